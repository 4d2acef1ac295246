use std::path::Path;

use super::read;
use crate::common::options::Options;
use crate::front::step::syntax::outline;
use crate::front::{Context, Input, sort_by_language};
use crate::sources::{FileSystem, MemoryFiles};

struct Outcome {
    items: Vec<String>,
    diagnostics: Vec<String>,
    libraries: Vec<String>,
}

fn read_with(inputs: &[Input], files: &dyn FileSystem, library: &Path) -> Outcome {
    let options = Options { library: Some(library.into()), ..Options::default() };
    let mut context = Context::new(&options, files, |_| unreachable!("reading runs nothing"));
    let shares = sort_by_language(inputs, &mut context);
    let project = read(&shares[0].inputs, &mut context);
    let Context { sources, diagnostics, .. } = context;
    Outcome {
        items: project.items.iter().map(outline::item).collect(),
        diagnostics: outline::diagnostics(&diagnostics, &sources),
        libraries: project.library_files.iter().map(|&file| sources.name(file).to_owned()).collect(),
    }
}

/// Reads the folder `p`, whose library is `p/lib`.
fn read_folder(files: &[(&str, &str)]) -> Outcome {
    read_with(&[Input::Path("p".into())], &MemoryFiles::of(files.iter().copied()), Path::new("p/lib"))
}

#[test]
fn a_library_is_spliced_in_once() {
    let outcome = read_folder(&[
        ("p/a.step", "A.\nrequire x.\nB.\nrequire x."),
        ("p/lib/x.step", "require x.\nX."),
        ("p/lib/unused.step", "U."),
    ]);
    assert_eq!(outcome.items, ["A.", "X.", "B."]);
    assert_eq!(outcome.libraries, ["p/lib/x.step"]);
}

#[test]
fn a_long_chain_of_libraries_needs_no_stack() {
    let chain = (0..5000).map(|link| (format!("lib/x{link}.step"), format!("require x{}.\nX.", (link + 1) % 5000)));
    let outcome = read_with(&[Input::Path("lib/x0.step".into())], &MemoryFiles::of(chain), Path::new("lib"));
    assert_eq!((outcome.items.len(), outcome.libraries.len()), (5000, 4999));
}

#[test]
fn require_stays_in_the_library() {
    let outcome = read_folder(&[("p/a.step", "require |../a|.\nrequire /p/a.\nrequire y."), ("p/lib/x.step", "")]);
    let expected = [
        "1:9 `../a` is outside the library folder",
        "2:9 `/p/a` is outside the library folder",
        "3:9 there is no library `y`",
    ];
    assert_eq!(outcome.diagnostics, expected);
}

#[cfg(unix)]
#[test]
fn require_follows_no_link_out_of_the_library() {
    let root = tempfile::tempdir().unwrap();
    let library = root.path().join("lib");
    std::fs::create_dir(&library).unwrap();
    std::fs::write(root.path().join("private.step"), "P.").unwrap();
    std::os::unix::fs::symlink("../private.step", library.join("x.step")).unwrap();
    let text = Input::Text { name: "inline".into(), text: "require x.".into() };
    let outcome = read_with(&[text], &crate::driver::disk::Disk::default(), &library);
    assert_eq!(outcome.diagnostics, ["1:9 `x` is outside the library folder"]);
}

#[test]
fn inputs_load_in_order_and_once() {
    let table = Input::Text { name: "été.CSV".into(), text: "a\r\nx".into() };
    let inputs = [Input::Path("p/b.step".into()), table, Input::Path("p".into()), Input::Path("q".into())];
    let outcome = read_with(&inputs, &MemoryFiles::of([("p/a.step", "A."), ("p/b.step", "B.")]), Path::new("lib"));
    assert_eq!(outcome.items, ["B.", "Task Été/1", "Été x.", "A."]);
    assert_eq!(outcome.diagnostics, ["there is no file or folder `q`"]);
}

#[test]
fn a_table_sees_goals_in_later_files() {
    let outcome = read_folder(&[("p/T.csv", "#,a\n1,x"), ("p/z.step", "Z: [firstOf] [Not [T 1 ?]] [end]")]);
    assert_eq!(outcome.items[..2], ["Task T/2", "T 1 x."]);
}

#[test]
fn folders_become_facts_whose_weights_count_only_when_shuffled() {
    let facts = |later, weight| {
        let declaration = ("p/a.step", "[main] folder_structure F ?a ?b.");
        read_folder(&[declaration, ("p/b.step", later), ("p/7/in/x", ""), ("p/.d/x", ""), ("p/z/weight.txt", weight)])
    };
    let plain = ["[main] Predicate F/2", "F Null |7|.", "F |7| in.", "F Null z."];
    assert_eq!(facts("", "# c\n2.5\n").items, plain);
    assert_eq!(facts("[randomly] task F ? ?.", "# c\n2.5\n").items[3], "[2.5] F Null z.");
    assert_eq!(facts("", "lots").diagnostics, ["1:25 the weight of the folder `p/z` is not a number"]);
}
