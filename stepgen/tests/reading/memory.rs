use std::fs;

use step_runtime::Call;
use stepgen::live::{Dynamic, Scripts};
use stepgen::{Builder, MemoryFiles};

fn text_of(builder: Builder) -> String {
    Scripts::new(builder).module::<Dynamic>(1).unwrap().text(Call::named("Go", ())).unwrap()
}

#[test]
fn a_whole_project_can_be_in_memory() {
    let mut files = MemoryFiles::new();
    files.insert(
        "./story/main.step",
        "require manners.\nfolder_structure Room ?a ?b.\n[main] Go: [Bow] [Pet ?p] ?p [Room null ?r] ?r",
    );
    files.insert("story/attic/pet.csv", "name\notter");
    files.insert("story/../lib/manners.step", "Bow: hello");
    let builder = Builder::new("story").library("lib").files(files);
    assert!(builder.compile().files_read().is_empty() && builder.compile().folders_listed().is_empty());
    assert_eq!(text_of(builder), "Hello otter attic");
}

#[test]
fn files_in_memory_alone_hide_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.step"), "[main] Go: disk").unwrap();
    let compilation = Builder::new(folder.path()).files(MemoryFiles::new()).compile();
    assert!(compilation.messages().next().unwrap().title().starts_with("there is no file or folder"));
}

#[test]
fn an_overlay_replaces_files_and_adds_to_folders() {
    let folder = tempfile::tempdir().unwrap();
    let story = folder.path().join("story");
    fs::create_dir(&story).unwrap();
    fs::write(story.join("a.step"), "[main] Go: [Part] [DoAll [Extra]]\n[predicate] Extra: one").unwrap();
    fs::write(story.join("b.step"), "Part: saved").unwrap();
    let mut files = MemoryFiles::over_disk();
    files.insert(story.join("b.step"), "Part: unsaved");
    files.insert(story.join("new/c.step"), "Extra: two");
    // The build names the folder by another route than the overlay does.
    let builder = |files: &MemoryFiles| Builder::new(story.join("../story")).files(files.clone());
    assert_eq!(text_of(builder(&files)), "Unsaved one two");
    assert_eq!(builder(&files).compile().files_read(), [story.join("../story/a.step")]);
    assert!(files.remove(story.join("b.step")) && !files.remove(story.join("b.step")));
    assert_eq!(text_of(builder(&files)), "Saved one two");
}
