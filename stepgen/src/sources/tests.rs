use std::cell::RefCell;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::*;
use crate::common::diagnostic::Diagnostics;
use crate::driver::disk::Disk;

fn search(files: &dyn FileSystem, root: &Path, lower_case_only: bool) -> (Vec<String>, Vec<String>) {
    let mut diagnostics = Diagnostics::default();
    let search = Search { extensions: &["step", "csv"], lower_case_only };
    let found = search.run(&Tree::list(files, root, Some(Path::new("p/lib")), &mut diagnostics), &mut diagnostics);
    let names = found.iter().map(|path| display(path.strip_prefix(root).unwrap()));
    (names.collect(), diagnostics.iter().map(|diagnostic| diagnostic.title.clone()).collect())
}

fn search_names(names: &[&str], lower_case_only: bool) -> (Vec<String>, Vec<String>) {
    let files = MemoryFiles::of(names.iter().map(|name| (format!("p/{name}"), "")));
    search(&Listings(files, RefCell::default()), Path::new("p"), lower_case_only)
}

#[test]
fn files_come_in_code_point_order_before_subfolders() {
    let names = ["Z.step", "a10.step", "a2.csv", "é é.step", ".d/x.step", "A/z.step", "A/deep/x.step", "b/a.step"];
    assert_eq!(search_names(&names, false), (names.map(String::from).into(), vec![]));
}

#[test]
fn lock_files_backups_and_the_library_are_left_out() {
    let names =
        ["x.step", "~$x.csv", ".#x.step", "#x.step#", "x.step~", ".~lock.x.csv#", "step", "lib/y.step", ".git/z.step"];
    assert_eq!(search_names(&names, false), (vec!["x.step".into()], vec![]));
}

#[test]
fn near_misses_are_skipped_with_a_warning() {
    let names = ["a.step", "b.STEP", "c.step.txt"];
    assert_eq!(search_names(&names, false).0, ["a.step", "b.STEP"]);
    assert_eq!(search_names(&names, true).1, ["`p/b.STEP` was skipped", "`p/c.step.txt` was skipped"]);
}

#[test]
fn an_empty_or_missing_folder_is_named() {
    assert_eq!(search_names(&["notes.txt"], false).1, ["the folder `p` has no source files"]);
    assert_eq!(search_names(&[], false).1, ["there is no file or folder `p`"]);
}

/// Lists backwards, so that nothing passes by relying on the order, and notes each listing.
struct Listings(MemoryFiles, RefCell<Vec<PathBuf>>);

impl FileSystem for Listings {
    fn kind(&self, path: &Path) -> io::Result<Kind> {
        self.0.kind(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        self.1.borrow_mut().push(folder.to_owned());
        Ok(self.0.list(folder)?.into_iter().rev().collect())
    }

    fn read(&self, file: &Path) -> io::Result<Arc<[u8]>> {
        self.0.read(file)
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.0.canonical(path)
    }
}

#[test]
fn a_cache_lists_each_folder_once() {
    let files = Listings(MemoryFiles::of([("p/a.step", ""), ("p/q/b.step", "")]), RefCell::default());
    let mut cache = Cache::default();
    for _ in 0..2 {
        assert_eq!(search(&cache.over(&files), Path::new("p"), false).0, ["a.step", "q/b.step"]);
    }
    assert_eq!(*files.1.borrow(), ["p", "p/q"].map(PathBuf::from));
}

#[cfg(unix)]
mod on_disk {
    use std::fs;
    use std::os::unix::fs::symlink;

    use super::*;
    use crate::common::limits;
    use crate::common::text::Sources;

    fn refusal(path: &Path) -> String {
        let mut diagnostics = Diagnostics::default();
        assert_eq!(load(&Disk::default(), path, &mut Sources::default(), &mut diagnostics), None);
        diagnostics.iter().map(|diagnostic| &*diagnostic.title).collect()
    }

    #[test]
    fn a_folder_is_entered_once_and_a_loop_is_named() {
        let root = tempfile::tempdir().unwrap();
        let root = root.path();
        fs::create_dir(root.join("a")).unwrap();
        fs::write(root.join("a/x.step"), "").unwrap();
        symlink("a", root.join("b")).unwrap();
        symlink("..", root.join("a/up")).unwrap();
        let disk = Disk::default();
        let (found, reported) = search(&disk, root, false);
        assert_eq!(found, ["a/x.step"]);
        assert_eq!(reported, [format!("`{}/a/up` is a link to a folder that contains it", display(root))]);
        disk.read(&root.join("a/x.step")).unwrap();
        let visits = disk.into_visits();
        assert_eq!(visits.folders_listed(), [root.to_owned(), root.join("a")]);
        assert_eq!(visits.files_read(), [root.join("a/x.step")]);
    }

    #[test]
    fn what_cannot_be_read_is_refused_without_waiting() {
        let root = tempfile::tempdir().unwrap();
        let [pipe, link, huge] = ["pipe.step", "link.step", "huge.step"].map(|name| root.path().join(name));
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        symlink("link.step", &link).unwrap();
        fs::File::create(&huge).unwrap().set_len(limits::FILE_BYTES as u64 + 1).unwrap();
        assert!(refusal(&pipe).contains("pipe.step` cannot be read: it is a pipe"));
        assert!(refusal(&link).contains("link.step` cannot be read"));
        assert!(refusal(&huge).contains("huge.step` is larger than the limit of 256 MB"));
    }
}
