//! What a save knows a method by, so that its counters can be found again after an edit.
//!
//! Saves hold these hashes, so the first must never change, and a change in the others loses their use for older saves.

use std::collections::HashMap;

use crate::common::text::{Sources, Span};
use crate::front::step::ast::{Method, Rename, StatementKind, Term, TermKind, Token};
use crate::front::step::notation;

/// How many hashes a sketch has. The share that two sketches agree on estimates the share of words that they have in common.
const SKETCH_LENGTH: u64 = 16;

pub(super) struct Fingerprint {
    /// The arguments as they are written.
    pub head: String,
    /// Of the text as it is typed, and of its parts without the names that may change.
    pub hashes: String,
    /// Those, and a MinHash of its words and names.
    pub with_sketch: String,
}

pub(super) fn first_names(renames: &[Rename]) -> HashMap<&str, &str> {
    let mut first_names = HashMap::new();
    for Rename { old, new, .. } in renames {
        // They trade places, so that the old name is another thing's when it is used again.
        let [old_first, new_first] =
            [old, new].map(|name| first_names.get(name.text.as_str()).copied().unwrap_or(name.text.as_str()));
        first_names.extend([(new.text.as_str(), old_first), (old.text.as_str(), new_first)]);
    }
    first_names
}

impl Fingerprint {
    pub fn of(method: &Method, sources: &Sources, first_names: &HashMap<&str, &str>) -> Self {
        let spaced = |span: Span| sources.snippet(span).split_whitespace().collect::<Vec<_>>().join(" ");
        let head = Vec::from_iter(method.arguments.iter().map(|argument| spaced(argument.span))).join(" ");
        let mut parts = Parts { first_names, variables: HashMap::new(), all: String::new(), words: Vec::new() };
        parts.method(method);
        let hashes = format!("{:016x}/{:016x}", fnv(&spaced(method.span)), fnv(&parts.all));
        let least = |seed: u64| parts.words.iter().map(|&word| mixed(word ^ mixed(seed))).min().unwrap_or(0) as u8;
        let with_sketch =
            (1..=SKETCH_LENGTH).fold(format!("{hashes}/"), |text, seed| format!("{text}{:02x}", least(seed)));
        Self { head, hashes, with_sketch }
    }
}

struct Parts<'a> {
    first_names: &'a HashMap<&'a str, &'a str>,
    variables: HashMap<&'a str, usize>,
    /// A line for each part.
    all: String,
    words: Vec<u64>,
}

impl<'a> Parts<'a> {
    fn method(&mut self, method: &'a Method) {
        method.each_term(&mut |term| self.term(term));
        method.each_statement(&mut |statement| match &statement.kind {
            StatementKind::Text(tokens) => self.text(tokens),
            StatementKind::Call(call) => self.part(&format!("call {}", call.arguments.len())),
            StatementKind::Substitution(_, stages) => {
                self.part(&format!("say {:?}", Vec::from_iter(stages.iter().map(Vec::len))))
            }
            StatementKind::Block(kind, branches) => {
                self.part(&format!("{kind:?} {:?}", Vec::from_iter(branches.iter().map(Vec::len))))
            }
            StatementKind::Case(_, branches) => {
                self.part(&format!("case {:?}", Vec::from_iter(branches.iter().map(|it| it.1.len()))))
            }
            StatementKind::Cool(rest) => self.part(&format!("cool {rest}")),
            StatementKind::Once => self.part("once"),
            StatementKind::Set(..) => self.part("set"),
            StatementKind::Now(_) => self.part("now"),
            StatementKind::Add(_, name) | StatementKind::RemoveNext(_, name) => {
                self.part(if matches!(statement.kind, StatementKind::Add(..)) { "add" } else { "removeNext" });
                self.name(&name.text);
            }
            StatementKind::Hole(_) => {}
        });
    }

    fn term(&mut self, term: &'a Term) {
        match &term.kind {
            TermKind::Local(name) => {
                let next = self.variables.len();
                let number = *self.variables.entry(name).or_insert(next);
                self.part(&format!("?{number}"));
            }
            TermKind::Global(name) | TermKind::String(name) => self.name(name),
            TermKind::Text(tokens) => self.text(tokens),
            TermKind::Tuple(elements, _) | TermKind::Lambda(elements, _) => self.part(&format!("[{}", elements.len())),
            TermKind::Structure(features) => features.iter().for_each(|(name, _)| self.name(name)),
            TermKind::Formula(operator, _) => self.part(notation::operator(*operator)),
            constant => self.part(&format!("{constant:?}")),
        }
    }

    fn text(&mut self, tokens: &[Token]) {
        for token in tokens {
            match token {
                Token::Word(word, _) => self.word(word),
                Token::Marker(marker) => self.part(marker.name()),
            }
        }
    }

    fn name(&mut self, name: &str) {
        self.word(self.first_names.get(name).copied().unwrap_or(name));
    }

    fn word(&mut self, word: &str) {
        self.words.extend(word.contains(char::is_alphanumeric).then(|| fnv(&word.to_lowercase())));
        self.part(word);
    }

    fn part(&mut self, part: &str) {
        self.all.extend([part, "\n"]);
    }
}

fn fnv(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

/// Spreads each bit over all the others.
fn mixed(bits: u64) -> u64 {
    (0..3).fold(bits, |bits, _| (bits ^ bits >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15)).rotate_left(17)
}
