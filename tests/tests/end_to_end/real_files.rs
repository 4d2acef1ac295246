//! Files as people save them give the same text as clean ones, or a message that names the cause and the mend.

use std::fs;
use std::path::Path;

use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, Module};
use step_tests::judge::AnyScript;
use stepgen::Builder;
use tempfile::TempDir;

mod encodings;
mod folders;
mod project_file;
mod tables;
mod tables_of_2027;
mod workbooks;

const SCRIPT: &str = "\
# The café's regulars.
predicate Guest ?name ?debt ?sober.
Motto \"drink up\".

Go:
    \"Welcome,\" says Zoë. [Motto \"drink up\"]

    [ForEach [Guest ?name ?debt ?sober] [Bill ?name ?debt ?sober]]
[end]

Bill ?name ?debt true: ?name owes [Write @(* 2 ?debt)].
Bill rené ? false: René sleeps.
";

const TABLE: &str = "\
name,debt,sober
old bo,1.25,true
rené,3,false
";

/// What the two give together. It depends on the type of each cell, and on accents matching across files.
const TEXT: &str = "“Welcome,” says Zoë.\n\nOld bo owes 2.5. René sleeps.";

/// What came of a build.
#[derive(Debug)]
struct Outcome {
    /// The text of `[Go]`, unless the program was refused.
    text: Option<String>,
    messages: String,
}

impl Outcome {
    fn of(builder: Builder) -> Self {
        let compilation = builder.call("[Go]").compile();
        let text = compilation.program().map(|checked| {
            let mut module = Module::<AnyScript>::from_program(checked.to_program(), 1);
            let task = checked.calls()[0].as_ref().expect("a call that compiles");
            module.text(Call::named(task, ())).expect("a call that succeeds")
        });
        Self { text, messages: compilation.messages().map(|message| message.render(false) + "\n").collect() }
    }

    #[track_caller]
    fn is_clean(&self) {
        assert_eq!((self.text.as_deref(), self.messages.as_str()), (Some(TEXT), ""));
    }

    /// The text is right, but something had to be guessed.
    #[track_caller]
    fn warns(&self, cause: &str, mend: &str) {
        assert_eq!(self.text.as_deref(), Some(TEXT), "{}", self.messages);
        self.says(cause, mend);
    }

    #[track_caller]
    fn is_refused(&self, cause: &str, mend: &str) {
        assert_eq!(self.text, None, "{}", self.messages);
        self.says(cause, mend);
    }

    #[track_caller]
    fn says(&self, cause: &str, mend: &str) {
        let mut hints = self.messages.lines().filter(|line| line.contains("help: "));
        assert!(self.messages.contains(cause) && hints.any(|hint| hint.contains(mend)), "{}", self.messages);
    }
}

fn write(root: &Path, name: &str, contents: impl AsRef<[u8]>) {
    let path = root.join(name);
    fs::create_dir_all(path.parent().expect("a file in a folder")).expect("a writable folder");
    fs::write(path, contents).expect("a writable file");
}

fn empty_folder() -> TempDir {
    tempfile::tempdir().expect("a temporary folder")
}

fn project(script: impl AsRef<[u8]>, table: impl AsRef<[u8]>) -> TempDir {
    let folder = empty_folder();
    write(folder.path(), "main.step", script);
    write(folder.path(), "guest.csv", table);
    folder
}

/// The same script and this table, in edition 2027.
fn with_table_of_2027(name: &str, table: impl AsRef<[u8]>) -> Outcome {
    let folder = empty_folder();
    write(folder.path(), "step.toml", "edition = \"2027\"");
    write(folder.path(), "main.step", SCRIPT);
    write(folder.path(), name, table);
    load(folder)
}

fn load(folder: impl AsRef<Path>) -> Outcome {
    Outcome::of(Builder::new(folder.as_ref()))
}

fn with_script(script: impl AsRef<[u8]>) -> Outcome {
    load(project(script, TABLE))
}

fn with_table(table: impl AsRef<[u8]>) -> Outcome {
    load(project(SCRIPT, table))
}

#[test]
fn the_clean_files() {
    with_script(SCRIPT).is_clean();
}
