//! Lists every slip of each kind that a program has room for.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use rand::RngExt;
use rand_pcg::Pcg32;
use stepgen::internal::{Analysis, NameKind, Occurrence, Role};

use crate::extent::{self, Form};
use crate::program::Program;

/// A kind of mistake that writers make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// One occurrence of a local variable is misspelt.
    MisspeltVariable,
    /// Two neighbouring arguments of a call change places.
    SwappedArguments,
    /// One occurrence of a symbol is misspelt, in code or in a table.
    MisspeltSymbol,
    /// A method, a clause or a row is deleted.
    Deletion,
    /// An annotation or a declaration that lets a task fail is left out.
    ForgottenPredicate,
}

impl Kind {
    /// Every kind, and its heading in a table.
    pub const ALL: [(Self, &str); 5] = [
        (Self::MisspeltVariable, "Misspelt variable"),
        (Self::SwappedArguments, "Swapped arguments"),
        (Self::MisspeltSymbol, "Misspelt symbol"),
        (Self::Deletion, "Deleted method or row"),
        (Self::ForgottenPredicate, "Forgotten predicate"),
    ];
}

/// One change to one file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slip {
    /// What sort of mistake it is.
    pub kind: Kind,
    /// The file that it changes.
    pub file: PathBuf,
    /// The line on which it starts, from 1.
    pub line: usize,
    /// The text that it takes out.
    pub old: String,
    /// The text that it puts in.
    pub new: String,
    start: usize,
}

impl Slip {
    /// The program with the slip in it. The lines after it keep their numbers.
    pub fn applied_to(&self, program: &Program) -> Option<Program> {
        let mut text = program.text(&self.file)?;
        let lost_lines = self.old.matches('\n').count().saturating_sub(self.new.matches('\n').count());
        let range = self.start..self.start + self.old.len();
        text.get(range.clone())?;
        text.replace_range(range, &(self.new.clone() + &"\n".repeat(lost_lines)));
        let mut changed = program.clone();
        changed.texts.insert(self.file.clone(), text);
        Some(changed)
    }
}

/// In order of file. The generator chooses how each word is misspelt.
pub fn possible_slips(program: &Program, random: &mut Pcg32) -> Vec<Slip> {
    let analysis = Analysis::of(&program.for_checking());
    let names: HashSet<&str> = analysis.occurrences().map(Occurrence::name).collect();
    let mut by_file: BTreeMap<&str, Vec<Occurrence<'_>>> = BTreeMap::new();
    analysis.occurrences().for_each(|occurrence| by_file.entry(occurrence.place().file).or_default().push(occurrence));

    let mut slips = Vec::new();
    for (name, occurrences) in by_file {
        let Some(text) = program.text(Path::new(name)) else { continue };
        let mut file = File { name, text: &text, form: Form::of(name), occurrences: &occurrences, slips: &mut slips };
        file.misspell(&names, random);
        file.swap_arguments();
        file.delete_definitions();
        file.forget_predicates();
    }
    slips
}

struct File<'f> {
    name: &'f str,
    text: &'f str,
    form: Form,
    occurrences: &'f [Occurrence<'f>],
    slips: &'f mut Vec<Slip>,
}

impl File<'_> {
    fn add(&mut self, kind: Kind, range: Range<usize>, new: &str) {
        let (line, old) = (self.text[..range.start].matches('\n').count() + 1, self.text[range.clone()].to_owned());
        let slip = Slip { kind, file: self.name.into(), line, old, new: new.to_owned(), start: range.start };
        // Each column of a table's row defines a task, but the row can be deleted only once.
        if slip.old != slip.new && self.slips.last() != Some(&slip) {
            self.slips.push(slip);
        }
    }

    fn misspell(&mut self, names: &HashSet<&str>, random: &mut Pcg32) {
        for occurrence in self.occurrences {
            let kind = match occurrence.kind() {
                NameKind::Variable => Kind::MisspeltVariable,
                NameKind::Symbol => Kind::MisspeltSymbol,
                _ => continue,
            };
            let range = occurrence.place().bytes;
            let word = &self.text[range.clone()];
            if word.starts_with(char::is_alphabetic) {
                let mut typos = typos(word);
                typos.retain(|typo| typo != word && !names.contains(typo.as_str()));
                if !typos.is_empty() {
                    self.add(kind, range, &typos[random.random_range(0..typos.len())]);
                }
            }
        }
    }

    fn swap_arguments(&mut self) {
        let is_call = |it: &&Occurrence<'_>| {
            matches!(it.kind(), NameKind::Task | NameKind::Builtin) && matches!(it.role(), Role::Use | Role::Change)
        };
        for call in self.occurrences.iter().filter(is_call) {
            for pair in extent::arguments(self.text, call.place().bytes, self.form).unwrap_or_default().windows(2) {
                let (first, second) = (pair[0].clone(), pair[1].clone());
                let swapped = [second.clone(), first.end..second.start, first.clone()].map(|part| &self.text[part]);
                self.add(Kind::SwappedArguments, first.start..second.end, &swapped.concat());
            }
        }
    }

    fn delete_definitions(&mut self) {
        let is_head = |it: &&Occurrence<'_>| {
            it.role() == Role::Declaration || it.kind() == NameKind::Task && it.role() == Role::Definition
        };
        let (text, heads) = (self.text, self.occurrences.iter().filter(is_head).collect::<Vec<_>>());
        for (index, head) in heads.iter().enumerate().filter(|(_, head)| head.role() == Role::Definition) {
            let (name_start, next) = (head.place().bytes.start, heads.get(index + 1));
            let next_start = next.map_or(text.len(), |next| next.place().bytes.start);
            let start = match self.form {
                Form::Table if head.place().line == 1 => continue,
                Form::Table => extent::line_start(text, name_start),
                Form::Botl => name_start,
                // The task's annotations pass to its next method, and would go astray if there were none.
                Form::Step if next.is_some_and(|next| next.name() == head.name()) => weight_start(text, name_start),
                Form::Step => extent::annotations_start(text, name_start),
            };
            self.add(Kind::Deletion, start..extent::definition_end(text, name_start, next_start, self.form), "");
        }
    }

    fn forget_predicates(&mut self) {
        if self.form != Form::Step {
            return;
        }
        let text = self.text;
        for annotation in ["[predicate]", "[fallible]", "[generator]"] {
            let is_code = |&(start, _): &(usize, &str)| !text[extent::line_start(text, start)..start].contains('#');
            for (start, _) in text.match_indices(annotation).filter(is_code) {
                self.add(Kind::ForgottenPredicate, start..start + annotation.len(), "");
            }
        }
        for declared in self.occurrences.iter().filter(|occurrence| occurrence.role() == Role::Declaration) {
            let name = declared.place().bytes;
            let Some(before) = text[..name.start].trim_end().strip_suffix("predicate") else { continue };
            let Some(full_stop) = text[name.end..].find('.') else { continue };
            let start = before.len();
            if before.trim_end_matches([' ', '\t']).ends_with("extern") {
                continue;
            }
            // Its other annotations need a declaration to stand on.
            match text[extent::annotations_start(text, start)..start].trim() {
                "" => self.add(Kind::ForgottenPredicate, start..name.end + full_stop + 1, ""),
                _ => self.add(Kind::ForgottenPredicate, start..start + "predicate".len(), "task"),
            }
        }
    }
}

/// The start of the weight just before a method's name, or of the name.
fn weight_start(text: &str, name_start: usize) -> usize {
    let inside = text[..name_start].trim_end().strip_suffix(']').and_then(|before| before.rsplit_once('['));
    inside.filter(|(_, weight)| weight.parse::<f32>().is_ok()).map_or(name_start, |(before, _)| before.len())
}

/// The word with a letter doubled, dropped or swapped with the next. The first stays, since it decides what a word is.
fn typos(word: &str) -> Vec<String> {
    let letters: Vec<char> = word.chars().collect();
    let changed = |change: &dyn Fn(&mut Vec<char>)| {
        let mut letters = letters.clone();
        change(&mut letters);
        String::from_iter(letters)
    };
    let mut typos = Vec::new();
    for (at, &letter) in letters.iter().enumerate().filter(|(_, letter)| letter.is_alphabetic()) {
        typos.push(changed(&|letters| letters.insert(at, letter)));
        if at > 0 {
            typos.push(changed(&|letters| _ = letters.remove(at)));
        }
        if at > 0 && letters.get(at + 1).is_some_and(|next| next.is_alphabetic()) {
            typos.push(changed(&|letters| letters.swap(at, at + 1)));
        }
    }
    typos
}
