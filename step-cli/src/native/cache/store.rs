//! The cache's folders and locks.
//!
//! ```text
//! entries/KEY/       finished builds; each comes and goes by one rename, so it is whole or absent
//! work/KEY.RANDOM/   builds under way, and what killed runs left behind
//! locks/use-XX       shared by those who use an entry, and taken whole to evict it
//! locks/build-XX     held by the one who builds an entry
//! ```
//!
//! `XX` is the start of the key. Keys share a fixed set of lock files because deleting one can never be made safe.

use std::fs::File;
use std::io;
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::TempDir;

use super::key::Key;
use super::privacy;

pub const ENTRIES: &str = "entries";
pub const WORK: &str = "work";
const LOCKS: &str = "locks";
/// The file in each entry whose time of change is the entry's last use.
pub const LAST_USED: &str = "last-used";

#[derive(Clone, Copy)]
pub enum Purpose {
    Use,
    Build,
}

#[derive(Debug)]
pub struct Store {
    folder: PathBuf,
}

impl Store {
    pub fn open(folder: &Path) -> Result<Self> {
        let folder = path::absolute(folder)?;
        privacy::create_or_verify(&folder)?;
        for part in [ENTRIES, WORK, LOCKS] {
            privacy::create_or_verify(&folder.join(part))?;
        }
        Ok(Self { folder })
    }

    /// An absolute path.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The lock lasts until the file is dropped or the process ends.
    pub fn lock(&self, purpose: Purpose, key: &Key, take: fn(&File) -> io::Result<()>) -> Result<File> {
        let purpose = match purpose {
            Purpose::Use => "use",
            Purpose::Build => "build",
        };
        let path = self.folder.join(LOCKS).join(format!("{purpose}-{}", &key.as_str()[..2]));
        let file = File::options().read(true).write(true).create(true).truncate(false).open(&path);
        file.and_then(|file| take(&file).map(|()| file)).with_context(|| format!("cannot lock `{}`", path.display()))
    }

    /// Never one that was used before, since a killed run's compiler may still be writing to that.
    pub fn work_folder(&self, key: &Key) -> io::Result<TempDir> {
        TempDir::with_prefix_in(format!("{}.", key.as_str()), self.folder.join(WORK))
    }
}
