//! Keeps the cache within its size. What cannot be removed now is left for the next build.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{Cache, ENTRIES, Key, LAST_USED, Purpose, WORK};

impl Cache {
    pub(super) fn tidy(&self) {
        self.remove_abandoned_work();
        self.evict_least_recently_used();
    }

    fn remove_abandoned_work(&self) {
        for (key, folder) in self.folders_in(WORK) {
            if let Ok(_nobody_is_building) = self.lock_if_free(Purpose::Build, &key) {
                let _ = fs::remove_dir_all(folder);
            }
        }
    }

    fn evict_least_recently_used(&self) {
        let mut entries: Vec<_> =
            self.folders_in(ENTRIES).map(|(key, folder)| (size_of(&folder), key, folder)).collect();
        let mut total: u64 = entries.iter().map(|(size, ..)| size).sum();
        entries
            .sort_by_cached_key(|(.., folder)| fs::metadata(folder.join(LAST_USED)).and_then(|it| it.modified()).ok());
        for (size, key, folder) in entries {
            if total > self.size_limit && self.evict(&key, &folder).is_ok() {
                total -= size;
            }
        }
    }

    fn evict(&self, key: &Key, entry: &Path) -> Result<()> {
        let _nobody_is_using = self.lock_if_free(Purpose::Use, key)?;
        let bin = self.work_folder(key)?;
        Ok(fs::rename(entry, bin.path().join("evicted"))?)
    }

    fn lock_if_free(&self, purpose: Purpose, key: &Key) -> Result<File> {
        self.lock(purpose, key, |file| Ok(file.try_lock()?))
    }

    /// Only those named after a key, in case the user keeps other things here.
    fn folders_in(&self, part: &str) -> impl Iterator<Item = (Key, PathBuf)> {
        let paths = fs::read_dir(self.folder.join(part)).into_iter().flatten().flatten().map(|child| child.path());
        paths.filter_map(|path| Some((Key::of_folder(&path)?, path)))
    }
}

/// Entries have no subfolders.
fn size_of(entry: &Path) -> u64 {
    let files = fs::read_dir(entry).into_iter().flatten().flatten();
    files.filter_map(|file| file.metadata().ok()).map(|file| file.len()).sum()
}
