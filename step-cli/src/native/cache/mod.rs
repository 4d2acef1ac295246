//! Keeps what was built, for any number of runs at once, any of which may be killed.

mod eviction;
mod key;
mod privacy;
mod store;
#[cfg(test)]
mod tests;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, io};

use anyhow::{Context, Result};
use etcetera::BaseStrategy;

pub use self::key::Key;
use self::store::{ENTRIES, LAST_USED, Purpose, Store};

const SIZE_LIMIT: u64 = 512 << 20;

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

#[derive(Debug)]
pub struct Cache {
    store: Store,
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
        Ok(Self { store: Store::open(folder)?, size_limit })
    }

    /// An absolute path.
    pub fn folder(&self) -> &Path {
        self.store.folder()
    }

    pub fn find(&self, key: &Key) -> Result<Option<Entry>> {
        let entry = self.reserve(key)?;
        Ok(mark_used(&entry.folder).is_ok().then_some(entry))
    }

    /// Unless the entry exists, or another run is making it, calls `build` with two empty folders: one for scratch
    /// work, and one that becomes the entry.
    pub fn find_or_build(&self, key: &Key, build: impl FnOnce(&Path, &Path) -> Result<()>) -> Result<Entry> {
        let entry = self.reserve(key)?;
        let building = self.store.lock(Purpose::Build, key, File::lock)?;
        if mark_used(&entry.folder).is_ok() {
            return Ok(entry);
        }
        let work = self.store.work_folder(key).context("cannot write to the cache")?;
        let product = work.path().join("product");
        fs::create_dir(&product)?;
        build(work.path(), &product)?;
        File::create(product.join(LAST_USED))?;
        // Anything already there is what some cleaner of old files left of an entry.
        let _ = fs::remove_dir_all(&entry.folder);
        fs::rename(product, &entry.folder).context("cannot add to the cache")?;
        drop((work, building));
        eviction::tidy(&self.store, self.size_limit);
        Ok(entry)
    }

    /// Protects an entry from eviction, whether or not it exists yet.
    fn reserve(&self, key: &Key) -> Result<Entry> {
        let in_use = self.store.lock(Purpose::Use, key, File::lock_shared)?;
        Ok(Entry { folder: self.folder().join(ENTRIES).join(key.as_str()), _in_use: in_use })
    }
}

fn mark_used(entry: &Path) -> io::Result<()> {
    File::options().write(true).open(entry.join(LAST_USED))?.set_modified(SystemTime::now())
}
