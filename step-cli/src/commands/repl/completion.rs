//! What Tab offers.

use std::collections::BTreeSet;

use rustyline::completion::Completer;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::directive::COMMANDS;

/// The program's tasks and globals, and the built-ins.
#[derive(Default)]
pub struct Names(pub BTreeSet<String>);

impl Names {
    /// Where the word at the end of `typed` starts, and what it may become.
    fn endings(&self, typed: &str) -> (usize, Vec<String>) {
        let before = typed.trim_end_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
        let word = &typed[before.len()..];
        if before.trim_start() == ":" {
            let commands = COMMANDS.iter().map(|(name, ..)| &name[1..]);
            return (before.len(), commands.filter(|name| name.starts_with(word)).map(Into::into).collect());
        }
        if before.ends_with('?') || word.is_empty() && !before.ends_with('[') {
            return (before.len(), Vec::new());
        }
        let mut names: Vec<_> = self.0.iter().filter(|name| name.starts_with(word)).cloned().collect();
        if names.is_empty() {
            let word = word.to_lowercase();
            names.extend(self.0.iter().filter(|name| name.to_lowercase().starts_with(&word)).cloned());
        }
        (before.len(), names)
    }
}

impl Completer for Names {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.endings(line.get(..cursor).unwrap_or(line)))
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}
impl Validator for Names {}
impl Helper for Names {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_commands_are_completed_but_not_variables() {
        let names = Names(["Greet", "Grudge", "Écho"].map(String::from).into());
        let offered = |typed| {
            let (start, endings) = names.endings(typed);
            (start, endings.join(" "))
        };
        assert_eq!(offered("é [Gr"), (4, "Greet Grudge".into()));
        assert_eq!(offered("?who/éc"), (5, "Écho".into()));
        assert_eq!(offered("["), (1, "Greet Grudge Écho".into()));
        assert_eq!(offered(":re"), (1, "reload reset".into()));
        assert_eq!(offered("[Greet ?Gr").1, "");
    }
}
