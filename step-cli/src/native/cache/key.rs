//! The names of entries.

use std::path::Path;

use sha2::{Digest, Sha256};

/// The name of an entry: a hash of all that went into it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Key(String);

impl Key {
    /// 160 bits of SHA-256, which leaves room in a Windows path for cargo's folders.
    const DIGITS: usize = 40;

    pub fn of(parts: &[&str]) -> Self {
        let mut hash = Sha256::new();
        for part in parts {
            hash.update((part.len() as u64).to_le_bytes());
            hash.update(part);
        }
        Self(format!("{:x}", hash.finalize())[..Self::DIGITS].to_owned())
    }

    /// The key that an entry or a work folder is named after.
    pub(super) fn of_folder(folder: &Path) -> Option<Self> {
        let stem = folder.file_stem()?.to_str()?;
        (stem.len() == Self::DIGITS && stem.bytes().all(|digit| digit.is_ascii_hexdigit()))
            .then(|| Self(stem.to_owned()))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}
