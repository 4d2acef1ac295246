//! The case modes, and what each does to one word.

use super::sheet::Sheet;
use crate::english::{lower, upper};

/// The mode that a case marker selects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Case {
    Sentence,
    Verbatim,
    Title,
    CapitalizeAll,
    AllCaps,
    AllLower,
}

impl Case {
    /// Appends `word` in this case.
    #[inline]
    pub(super) fn write(self, word: &str, starts_sentence: bool, out: &mut Sheet) {
        if self == Self::Sentence && !starts_sentence {
            out.push_str(word);
        } else {
            self.write_converted(word, starts_sentence, out);
        }
    }

    fn write_converted(self, word: &str, starts_sentence: bool, out: &mut Sheet) {
        match self {
            Self::Verbatim => out.push_str(word),
            Self::Title if !starts_sentence && is_minor_word(word) => out.push_str(word),
            Self::Sentence | Self::Title | Self::CapitalizeAll => write_capitalized(word, out),
            Self::AllCaps => out.extend(word.chars().map(upper)),
            Self::AllLower => out.extend(word.chars().map(lower)),
        }
    }
}

fn write_capitalized(word: &str, out: &mut Sheet) {
    let mut chars = word.chars();
    if let Some(first) = chars.next() {
        out.push(upper(first));
        out.push_str(chars.as_str());
    }
}

/// Whether title case leaves this word alone inside a sentence.
#[rustfmt::skip]
fn is_minor_word(word: &str) -> bool {
    matches!(
        word,
        "a" | "an" | "and" | "any" | "as" | "at" | "but" | "by" | "cum" | "ere" | "for" | "if" | "in" | "nor" | "of"
            | "off" | "or" | "per" | "so" | "some" | "that" | "the" | "to" | "up" | "via" | "yet"
    )
}

/// The same for the natural layout, which knows more prepositions.
pub(super) fn is_small_in_title(word: &str) -> bool {
    is_minor_word(word) || matches!(word, "on" | "from" | "into" | "onto" | "upon" | "with")
}

/// Whether the first word of `text` is like `iPhone`.
pub(super) fn has_inner_capital(text: &str) -> bool {
    text.chars().take_while(|letter| letter.is_alphanumeric()).skip(1).any(char::is_uppercase)
}
