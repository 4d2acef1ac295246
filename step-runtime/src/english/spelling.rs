//! How `s` is added to a word, which is the same for verbs and nouns.

use super::letters::{is_consonant, is_listed, last_word_is, letter_from_end};
use super::lexicon::{Lexicon, Trait};
use super::word_lists::{HARD_CH, O_TAKING_ES};

/// A change to the end of a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Ending {
    /// How many bytes come off. They are all ASCII.
    pub cut: usize,
    pub added: &'static str,
}

impl Ending {
    pub const S: Self = Self { cut: 0, added: "s" };
    const ES: Self = Self { cut: 0, added: "es" };

    /// The change between two entries of a word list. It spares the letters they share, and so any capital.
    pub fn between(from: &str, to: &'static str) -> Self {
        let shared = from.bytes().zip(to.bytes()).take_while(|(a, b)| a == b).count();
        Self { cut: from.len() - shared, added: &to[shared..] }
    }

    /// Appends the changed `word`. A word in capitals gets its ending in capitals.
    pub fn apply(self, word: &str, out: &mut String) {
        out.push_str(&word[..word.len() - self.cut]);
        let start = out.len();
        out.push_str(self.added);
        if matches!(word.as_bytes(), [.., b'A'..=b'Z', b'A'..=b'Z']) {
            out[start..].make_ascii_uppercase();
        }
    }
}

pub(super) fn regular_ending(word: &str) -> Ending {
    let from_end = |back: usize| letter_from_end(word, back);
    match (from_end(2), from_end(1)) {
        (b'c', b'h') if is_listed(word, HARD_CH) => Ending::S,
        (b'c' | b's', b'h') | (_, b's' | b'x') => Ending::ES,
        (_, b'z') if is_listed(word, &["quiz", "whiz"]) => Ending { cut: 0, added: "zes" },
        (_, b'z') => Ending::ES,
        (_, b'o') if is_listed(word, O_TAKING_ES) => Ending::ES,
        (before, b'y') if is_consonant(before) || (before, from_end(3)) == (b'u', b'q') => {
            Ending { cut: 1, added: "ies" }
        }
        _ => Ending::S,
    }
}

/// Appends the third person singular of `verb`. `prefers_es` settles the spelling after `o`, where usage varies.
pub(crate) fn third_person_of(verb: &str, prefers_es: bool, lexicon: &Lexicon, out: &mut String) {
    if lexicon.inflect(Trait::Present, verb, out) {
        return;
    }
    let ending = match verb.as_bytes() {
        [.., b'v' | b'V', _] if last_word_is(verb, "have") => Ending::between("have", "has"),
        [.., b'B', b'e'] if last_word_is(verb, "be") => Ending::between("be", "Is"),
        [.., b'b' | b'B', _] if last_word_is(verb, "be") => Ending::between("be", "is"),
        [.., before, b'o' | b'O'] if prefers_es && is_consonant(*before) => Ending::ES,
        _ => regular_ending(verb),
    };
    ending.apply(verb, out);
}
