use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use anyhow::bail;
use tempfile::TempDir;

use super::store::WORK;
use super::*;

const ENTRY_BYTES: usize = 100;

fn cache_for(entries: usize) -> (TempDir, Cache) {
    let root = TempDir::new().unwrap();
    let cache = Cache::open(&root.path().join("cache"), (entries * ENTRY_BYTES) as u64).unwrap();
    (root, cache)
}

fn fill(_scratch: &Path, product: &Path) -> Result<()> {
    Ok(fs::write(product.join("program"), [0; ENTRY_BYTES])?)
}

fn add(cache: &Cache, name: &str, days_ago: u64) -> Entry {
    let entry = cache.find_or_build(&Key::of(&[name]), fill).unwrap();
    let last_used = File::options().write(true).open(entry.folder().join(LAST_USED)).unwrap();
    last_used.set_modified(SystemTime::now() - Duration::from_secs(days_ago * 86_400)).unwrap();
    entry
}

fn has(cache: &Cache, name: &str) -> bool {
    cache.find(&Key::of(&[name])).unwrap().is_some()
}

fn work_folders(cache: &Cache) -> usize {
    fs::read_dir(cache.folder().join(WORK)).unwrap().count()
}

#[test]
fn a_key_depends_on_where_its_parts_end() {
    assert_ne!(Key::of(&["ab", "c"]), Key::of(&["a", "bc"]));
}

#[test]
fn runs_at_once_build_an_entry_once() {
    let (_root, cache) = cache_for(1);
    let builds = AtomicUsize::new(0);
    let build = |scratch: &Path, product: &Path| {
        builds.fetch_add(1, Ordering::Relaxed);
        fill(scratch, product)
    };
    thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                assert!(cache.find_or_build(&Key::of(&["a"]), build).unwrap().folder().join("program").exists())
            });
        }
    });
    assert_eq!(builds.into_inner(), 1);
}

#[test]
fn a_failed_build_leaves_nothing() {
    let (_root, cache) = cache_for(1);
    assert!(cache.find_or_build(&Key::of(&["a"]), |_, _| bail!("no linker")).is_err());
    assert!(!has(&cache, "a"));
    assert_eq!(work_folders(&cache), 0);
}

#[test]
fn the_least_recently_used_entry_goes_first() {
    let (_root, cache) = cache_for(2);
    add(&cache, "oldest but used again", 9);
    add(&cache, "old", 5);
    assert!(has(&cache, "oldest but used again"));
    add(&cache, "new", 0);
    assert_eq!(["oldest but used again", "old", "new"].map(|name| has(&cache, name)), [true, false, true]);
    assert_eq!(work_folders(&cache), 0);
}

#[test]
fn an_entry_in_use_is_not_evicted() {
    let (_root, cache) = cache_for(2);
    let _running = add(&cache, "running", 9);
    add(&cache, "idle", 5);
    add(&cache, "new", 0);
    assert_eq!(["running", "idle", "new"].map(|name| has(&cache, name)), [true, false, true]);
}

#[test]
fn abandoned_work_is_removed_but_not_work_under_way_or_strangers() {
    let (_root, cache) = cache_for(9);
    let abandoned = cache.store.work_folder(&Key::of(&["killed"])).unwrap().keep();
    let stranger = cache.folder().join(WORK).join("thesis");
    fs::create_dir(&stranger).unwrap();
    let slow = cache.find_or_build(&Key::of(&["slow"]), |scratch, product| {
        add(&cache, "quick", 0);
        fill(scratch, product)
    });
    assert!(slow.is_ok());
    assert!(!abandoned.exists());
    assert!(stranger.exists());
}

#[test]
fn an_emptied_entry_is_built_again() {
    let (_root, cache) = cache_for(9);
    fs::remove_file(add(&cache, "a", 0).folder().join(LAST_USED)).unwrap();
    assert!(!has(&cache, "a"));
    add(&cache, "a", 0);
    assert!(has(&cache, "a"));
}

#[cfg(unix)]
#[test]
fn the_cache_is_private() {
    use std::os::unix::fs::PermissionsExt;

    let (_root, cache) = cache_for(1);
    assert_eq!(fs::metadata(cache.folder()).unwrap().permissions().mode() & 0o777, 0o700);
    for shared in [0o770, 0o707] {
        fs::set_permissions(cache.folder(), fs::Permissions::from_mode(shared)).unwrap();
        assert!(Cache::open(cache.folder(), 0).unwrap_err().to_string().contains("other users can write"));
    }
}
