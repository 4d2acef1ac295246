//! Names, clutter and trouble in a project's folder.

use super::*;

#[test]
fn upper_case_extensions_load() {
    let folder = empty_folder();
    write(folder.path(), "MAIN.STEP", SCRIPT);
    write(folder.path(), "guest.Csv", TABLE);
    load(&folder).is_clean();
}

#[test]
fn a_lenient_build_skips_upper_case_extensions() {
    let folder = project(SCRIPT, TABLE);
    write(folder.path(), "A.STEP", "Go: an old draft");
    Outcome::of(Builder::new(&folder).lenient(true)).warns("A.STEP` was skipped", "rename the file");
}

#[test]
fn an_extension_that_an_editor_added() {
    let folder = project(SCRIPT, TABLE);
    write(folder.path(), "more.step.txt", "Go: more");
    load(&folder).warns("more.step.txt` was skipped", "if an editor added the `.txt`, remove it");
}

#[test]
fn spaces_and_accents_in_paths() {
    let folder = empty_folder();
    write(folder.path(), "Mes récits/acte 1/la scène.step", SCRIPT.replace("Guest", "Invité"));
    // Some file systems store names with their accents decomposed.
    write(folder.path(), "Mes récits/les données/invite\u{301}.csv", TABLE);
    load(folder.path().join("Mes récits")).is_clean();
}

#[test]
fn lock_and_backup_files() {
    let folder = project(SCRIPT, TABLE);
    let scripts = ["#main.step#", "main.step~", "main.step.bak", "main.step.orig", ".main.step.swp", "._main.step"];
    for name in scripts.into_iter().chain(["~$guest.csv", ".~lock.guest.csv#", ".DS_Store", "Thumbs.db"]) {
        write(folder.path(), name, b"\0\x05[ not source");
    }
    // Emacs locks a file with a link that leads nowhere.
    #[cfg(unix)]
    link("writer@desk.1234", &folder, ".#main.step");
    load(&folder).is_clean();
}

#[test]
fn a_missing_folder() {
    load(empty_folder().path().join("stroy")).is_refused("there is no file or folder", "check the spelling");
}

#[test]
fn an_empty_folder() {
    load(empty_folder()).is_refused("has no source files", "`.step` or `.csv`");
}

#[cfg(unix)]
fn link(target: &str, folder: &TempDir, name: &str) {
    std::os::unix::fs::symlink(target, folder.path().join(name)).expect("a folder that can hold links");
}

#[cfg(unix)]
#[test]
fn a_file_without_permission_to_read() {
    use std::os::unix::fs::PermissionsExt;

    let folder = project(SCRIPT, TABLE);
    let table = folder.path().join("guest.csv");
    fs::set_permissions(&table, fs::Permissions::from_mode(0o000)).expect("a file of our own");
    // Permissions do not stop root.
    match fs::read(&table) {
        Ok(_) => load(&folder).is_clean(),
        Err(_) => load(&folder).is_refused("guest.csv` cannot be read", "check its permissions"),
    }
}

#[cfg(unix)]
#[test]
fn a_file_that_not_even_root_can_read() {
    let folder = project(SCRIPT, TABLE);
    link("knot.step", &folder, "knot.step");
    let outcome = load(&folder);
    assert!(outcome.text.is_none() && outcome.messages.contains("knot.step` cannot be read: "), "{outcome:?}");
}

#[cfg(unix)]
#[test]
fn a_link_that_leads_nowhere() {
    let folder = project(SCRIPT, TABLE);
    link("moved.step", &folder, "more.step");
    load(&folder).is_refused("more.step`", "where any link leads");
}

#[cfg(unix)]
#[test]
fn a_loop_of_links() {
    let folder = project(SCRIPT, TABLE);
    write(folder.path(), "inner/notes.txt", "");
    link("..", &folder, "inner/back");
    load(&folder).is_refused("inner/back` is a link to a folder that contains it", "remove the link");
}

#[cfg(unix)]
#[test]
fn a_file_with_two_routes_to_it_loads_once() {
    let folder = project(SCRIPT, TABLE);
    fs::create_dir(folder.path().join("shortcuts")).expect("a writable folder");
    link("../guest.csv", &folder, "shortcuts/guest.csv");
    load(&folder).is_clean();
}
