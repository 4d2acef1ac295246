//! What a line asks for.

use std::fmt::Write;

use anyhow::{Context, Result, bail};

/// The line that asks for another solution.
pub const MORE: &str = ";";
pub const DEFINE: &str = ":define";

/// The name, the argument and the purpose of each command.
pub const COMMANDS: [(&str, &str, &str); 7] = [
    (DEFINE, "METHOD", "Add a method or a declaration for this session"),
    (":reload", "", "Read the files again, keeping the state"),
    (":reset", "", "Go back to the initial state"),
    (":seed", "N", "Start the random choices again from N; alone, show the last seed"),
    (":state", "", "Show the globals and the facts that calls have stored"),
    (":help", "", "Show this list"),
    (":quit", "", "Leave, as Ctrl-D does"),
];

#[derive(Debug, PartialEq)]
pub enum Directive<'l> {
    Nothing,
    Body(&'l str),
    More,
    Define(&'l str),
    Reload,
    Reset,
    Seed(Option<u64>),
    State,
    Help,
    Quit,
}

impl<'l> Directive<'l> {
    pub fn parse(line: &'l str) -> Result<Self> {
        let line = line.trim();
        let (name, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        Ok(match (name, argument.trim_start()) {
            _ if line.is_empty() || line.starts_with('#') => Self::Nothing,
            (MORE, "") => Self::More,
            ("help" | "?", "") => Self::Help,
            ("quit" | "exit", "") => Self::Quit,
            _ if !line.starts_with(':') => Self::Body(line),
            (DEFINE, "") => bail!("`:define` needs a method, as in `:define Greet ?who: hello, ?who.`"),
            (DEFINE, method) => Self::Define(method),
            (":reload", "") => Self::Reload,
            (":reset", "") => Self::Reset,
            (":seed", "") => Self::Seed(None),
            (":seed", seed) => Self::Seed(Some(seed.parse().with_context(|| format!("`{seed}` is not a seed"))?)),
            (":state", "") => Self::State,
            (":help", "") => Self::Help,
            (":quit", "") => Self::Quit,
            _ if COMMANDS.iter().any(|&(known, ..)| known == name) => bail!("`{name}` takes no argument"),
            _ => bail!("there is no command `{name}`; `:help` lists them"),
        })
    }
}

pub fn help() -> String {
    let basics = [
        ("BODY", "", "Run a one-line method body, and show its text and its variables"),
        (MORE, "", "Undo the solution just shown, and show the next"),
    ];
    let keys = [("Tab", "", "Complete a name"), ("Ctrl-C", "", "Stop the running call, or clear the line")];
    let mut text = "At the prompt:".to_owned();
    for (name, argument, purpose) in basics.iter().chain(&COMMANDS).chain(&keys) {
        let _ = write!(text, "\n  {:16}{purpose}", format!("{name} {argument}"));
    }
    text
}
