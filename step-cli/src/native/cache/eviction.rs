//! Keeps the cache within its size. What cannot be removed now is left for the next build.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::key::Key;
use super::store::{ENTRIES, LAST_USED, Purpose, Store, WORK};

pub fn tidy(store: &Store, size_limit: u64) {
    remove_abandoned_work(store);
    evict_least_recently_used(store, size_limit);
}

fn remove_abandoned_work(store: &Store) {
    for (key, folder) in folders_in(store, WORK) {
        if let Ok(_nobody_is_building) = lock_if_free(store, Purpose::Build, &key) {
            let _ = fs::remove_dir_all(folder);
        }
    }
}

fn evict_least_recently_used(store: &Store, size_limit: u64) {
    let mut entries: Vec<_> = folders_in(store, ENTRIES).map(|(key, folder)| (size_of(&folder), key, folder)).collect();
    let mut total: u64 = entries.iter().map(|(size, ..)| size).sum();
    entries.sort_by_cached_key(|(.., folder)| fs::metadata(folder.join(LAST_USED)).and_then(|it| it.modified()).ok());
    for (size, key, folder) in entries {
        if total > size_limit && evict(store, &key, &folder).is_ok() {
            total -= size;
        }
    }
}

fn evict(store: &Store, key: &Key, entry: &Path) -> Result<()> {
    let _nobody_is_using = lock_if_free(store, Purpose::Use, key)?;
    let bin = store.work_folder(key)?;
    Ok(fs::rename(entry, bin.path().join("evicted"))?)
}

fn lock_if_free(store: &Store, purpose: Purpose, key: &Key) -> Result<File> {
    store.lock(purpose, key, |file| Ok(file.try_lock()?))
}

/// Only those named after a key, in case the user keeps other things here.
fn folders_in(store: &Store, part: &str) -> impl Iterator<Item = (Key, PathBuf)> {
    let paths = fs::read_dir(store.folder().join(part)).into_iter().flatten().flatten().map(|child| child.path());
    paths.filter_map(|path| Some((Key::of_folder(&path)?, path)))
}

/// Entries have no subfolders.
fn size_of(entry: &Path) -> u64 {
    let files = fs::read_dir(entry).into_iter().flatten().flatten();
    files.filter_map(|file| file.metadata().ok()).map(|file| file.len()).sum()
}
