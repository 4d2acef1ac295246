//! Keeps what was built, for any number of runs at once, any of which may be killed.
//!
//! ```text
//! entries/KEY/       finished builds; each comes and goes by one rename, so it is whole or absent
//! work/KEY.RANDOM/   builds under way, and what killed runs left behind
//! locks/use-XX       shared by those who use an entry, and taken whole to evict it
//! locks/build-XX     held by the one who builds an entry
//! ```
//!
//! `XX` is the start of the key. Keys share a fixed set of lock files because deleting one can never be made safe.

mod eviction;
mod privacy;
#[cfg(test)]
mod tests;

use std::fs::{self, File};
use std::path::{self, Path, PathBuf};
use std::time::SystemTime;
use std::{env, io};

use anyhow::{Context, Result};
use etcetera::BaseStrategy;
use sha2::{Digest, Sha256};
use tempfile::TempDir;

const SIZE_LIMIT: u64 = 512 << 20;
const ENTRIES: &str = "entries";
const WORK: &str = "work";
const LOCKS: &str = "locks";
/// The file in each entry whose time of change is the entry's last use.
const LAST_USED: &str = "last-used";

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
    fn of_folder(folder: &Path) -> Option<Self> {
        let stem = folder.file_stem()?.to_str()?;
        (stem.len() == Self::DIGITS && stem.bytes().all(|digit| digit.is_ascii_hexdigit()))
            .then(|| Self(stem.to_owned()))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// A finished build, which is not evicted while this lives.
#[derive(Debug)]
pub struct Entry {
    folder: PathBuf,
    _in_use: File,
}

impl Entry {
    pub fn folder(&self) -> &Path {
        &self.folder
    }
}

#[derive(Clone, Copy)]
enum Purpose {
    Use,
    Build,
}

#[derive(Debug)]
pub struct Cache {
    folder: PathBuf,
    size_limit: u64,
}

impl Cache {
    /// The cache that `STEPGEN_CACHE` names, or else the one in the platform's place for a user's caches.
    pub fn for_user() -> Result<Self> {
        let folder = match env::var_os("STEPGEN_CACHE").filter(|folder| !folder.is_empty()) {
            Some(folder) => PathBuf::from(folder),
            None => etcetera::base_strategy::choose_native_strategy()
                .context("there is no folder for the cache; name one with STEPGEN_CACHE, or use --live")?
                .cache_dir()
                .join("stepgen"),
        };
        Self::open(&folder, SIZE_LIMIT).with_context(|| {
            format!("cannot use the cache `{}` (name another with STEPGEN_CACHE, or use --live)", folder.display())
        })
    }

    fn open(folder: &Path, size_limit: u64) -> Result<Self> {
        let folder = path::absolute(folder)?;
        privacy::create_or_verify(&folder)?;
        for part in [ENTRIES, WORK, LOCKS] {
            privacy::create_or_verify(&folder.join(part))?;
        }
        Ok(Self { folder, size_limit })
    }

    /// An absolute path.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn find(&self, key: &Key) -> Result<Option<Entry>> {
        let entry = self.reserve(key)?;
        Ok(mark_used(&entry.folder).is_ok().then_some(entry))
    }

    /// Unless the entry exists, or another run is making it, calls `build` with two empty folders: one for scratch
    /// work, and one that becomes the entry.
    pub fn find_or_build(&self, key: &Key, build: impl FnOnce(&Path, &Path) -> Result<()>) -> Result<Entry> {
        let entry = self.reserve(key)?;
        let building = self.lock(Purpose::Build, key, File::lock)?;
        if mark_used(&entry.folder).is_ok() {
            return Ok(entry);
        }
        let work = self.work_folder(key).context("cannot write to the cache")?;
        let product = work.path().join("product");
        fs::create_dir(&product)?;
        build(work.path(), &product)?;
        File::create(product.join(LAST_USED))?;
        // Anything already there is what some cleaner of old files left of an entry.
        let _ = fs::remove_dir_all(&entry.folder);
        fs::rename(product, &entry.folder).context("cannot add to the cache")?;
        drop((work, building));
        self.tidy();
        Ok(entry)
    }

    /// Protects an entry from eviction, whether or not it exists yet.
    fn reserve(&self, key: &Key) -> Result<Entry> {
        let in_use = self.lock(Purpose::Use, key, File::lock_shared)?;
        Ok(Entry { folder: self.folder.join(ENTRIES).join(&key.0), _in_use: in_use })
    }

    /// The lock lasts until the file is dropped or the process ends.
    fn lock(&self, purpose: Purpose, key: &Key, take: fn(&File) -> io::Result<()>) -> Result<File> {
        let purpose = match purpose {
            Purpose::Use => "use",
            Purpose::Build => "build",
        };
        let path = self.folder.join(LOCKS).join(format!("{purpose}-{}", &key.0[..2]));
        let file = File::options().read(true).write(true).create(true).truncate(false).open(&path);
        file.and_then(|file| take(&file).map(|()| file)).with_context(|| format!("cannot lock `{}`", path.display()))
    }

    /// Never one that was used before, since a killed run's compiler may still be writing to that.
    fn work_folder(&self, key: &Key) -> io::Result<TempDir> {
        TempDir::with_prefix_in(format!("{}.", key.0), self.folder.join(WORK))
    }
}

fn mark_used(entry: &Path) -> io::Result<()> {
    File::options().write(true).open(entry.join(LAST_USED))?.set_modified(SystemTime::now())
}
