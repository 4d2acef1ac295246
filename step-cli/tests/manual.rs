//! Runs the commands in the README and `docs`, and follows their links. `tests/manual` runs their Rust.
//!
//! Each page has a folder, into which a block is saved if it names a file: in a first-line comment (`# story/a.step`) or
//! after its language (`csv story/b.csv`). A page that names none gets the `story` of `stepgen new`. In a `console`
//! block, each `$ stepgen …` must print the lines below it; `$ cd` works, and `> ` starts a line typed into `repl`.
//! A `step` block with no name must parse. `ignore` after the language leaves a block out.

#[allow(dead_code)]
#[path = "../../tests/manual/src/page.rs"]
mod page;

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use page::{Block, Page};
use tempfile::TempDir;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

#[test]
fn commands_print_what_the_pages_show() {
    let (mut commands, mut problems) = (0, Vec::new());
    for page in page::all(root()) {
        let folder = TempDir::new().unwrap();
        let mut reader = Reader { folder: folder.path().to_owned(), commands: 0 };
        if page.blocks.iter().all(|block| block.file().is_none()) {
            assert!(reader.stepgen(&["new", "game"], "").0);
            reader.folder.push("game");
        }
        for block in &page.blocks {
            let place = format!("{}:{}", page.name(), block.line);
            problems.extend(reader.follow(block).into_iter().map(|problem| format!("{place}: {problem}")));
        }
        commands += reader.commands;
    }
    assert!(problems.is_empty(), "\n{}", problems.join("\n"));
    assert!(commands > 0, "no page shows a command");
}

#[test]
fn relative_links_resolve() {
    let (mut links, mut broken) = (0, Vec::new());
    for page in page::all(root()) {
        for link in page.links.iter().filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
            if !(target.exists() && (anchor.is_empty() || Page::read(target).anchors.iter().any(|a| a == anchor))) {
                broken.push(format!("{}: {link}", page.name()));
            }
            links += 1;
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
    assert!(links > 0, "no page has a link");
}

/// Someone who does as a page says.
struct Reader {
    folder: PathBuf,
    commands: usize,
}

impl Reader {
    /// Returns each way in which the block is wrong.
    fn follow(&mut self, block: &Block) -> Vec<String> {
        block.save_in(&self.folder);
        match block.language.as_str() {
            "console" => {
                let session = format!("\n{}", block.text);
                session.split("\n$ ").skip(1).filter_map(|exchange| self.replay(exchange).err()).collect()
            }
            "step" if block.file().is_none() => {
                fs::write(self.folder.join("fragment.step"), &block.text).unwrap();
                let (parses, printed) = self.stepgen(&["check", "--lenient", "fragment.step"], "");
                if parses { Vec::new() } else { vec![printed] }
            }
            _ => Vec::new(),
        }
    }

    /// Runs the command on the first line, and compares its output with the other lines.
    fn replay(&mut self, exchange: &str) -> Result<(), String> {
        let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
        let words = shlex::split(command).ok_or_else(|| format!("`{command}` has an unclosed quote"))?;
        let mut arguments = match words.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
            ["cd", folder] => {
                self.folder.push(folder);
                return Ok(());
            }
            ["stepgen", arguments @ ..] if !arguments.is_empty() => arguments.to_vec(),
            _ => return Err(format!("cannot run `{command}`; show it in an `sh` or `console ignore` block")),
        };
        // The evaluator prints what native code does, and needs no rustc.
        if arguments[0] == "run" && !arguments.contains(&"--live") {
            arguments.push("--live");
        }
        let (typed, shown): (Vec<_>, Vec<_>) =
            shown.trim_end().lines().partition(|line| arguments[0] == "repl" && line.starts_with("> "));
        let input: String = typed.iter().flat_map(|line| [&line[2..], "\n"]).collect();
        let (_, printed) = self.stepgen(&arguments, &input);
        self.commands += 1;
        let portable = |line: &str| line.trim_end().replace('\\', "/");
        if printed.trim_end().lines().map(portable).eq(shown.into_iter().map(portable)) {
            return Ok(());
        }
        Err(format!("`{command}` prints\n{printed}"))
    }

    /// Whether the command succeeded, and both of its streams as a terminal would show them.
    fn stepgen(&self, arguments: &[&str], input: &str) -> (bool, String) {
        let located = |word: &&str| if word.starts_with("examples/") { root().join(word) } else { word.into() };
        let (mut output, writer) = io::pipe().unwrap();
        let mut child = Command::new(env!("CARGO_BIN_EXE_stepgen"))
            .args(arguments.iter().map(located))
            .current_dir(&self.folder)
            .env_remove("CLICOLOR_FORCE")
            .stdin(Stdio::piped())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        // A command that stops before reading its input shows why in its output.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let mut printed = String::new();
        output.read_to_string(&mut printed).unwrap();
        (child.wait().unwrap().success(), printed)
    }
}
