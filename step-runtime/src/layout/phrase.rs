//! A run of literal words, laid out when the program is compiled.

use std::borrow::Cow;

use super::classic::Classic;
use super::natural::Natural;
use super::{Layout, Style, edges};
use crate::english::Lexicon;

/// A literal run of one or more words, joined ahead of time so that most runs are written with one copy.
///
/// The fields are public so that generated code can hold phrases in statics. Only [`Phrase::join`] makes them agree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Phrase {
    /// The run as it reads in the middle of a sentence, without any space before it.
    pub text: Cow<'static, str>,
    /// Each word as a letter for its style, its length in bytes, a colon and its text.
    pub tokens: Cow<'static, str>,
    /// What must come before `text` in each common context, and the context that it leaves.
    pub edges: u64,
}

/// The letter for [`Style::PLAIN`]; the other styles follow it.
const FIRST_STYLE: u8 = b'A';

impl Phrase {
    /// Joins `words` for a program that is built for `layout`.
    pub fn join(layout: Layout, lexicon: &Lexicon, words: &[(&str, Style)]) -> Self {
        let mut tokens = String::with_capacity(words.iter().map(|(word, _)| word.len() + 4).sum());
        for &(word, style) in words {
            tokens.push(char::from(style.0.wrapping_add(FIRST_STYLE)));
            push_length(word.len(), &mut tokens);
            tokens.push(':');
            tokens.push_str(word);
        }
        let (text, edges) = match layout {
            Layout::Natural => edges::join::<Natural>(words, lexicon),
            Layout::Classic => edges::join::<Classic>(words, lexicon),
        };
        Self { text: text.into(), tokens: tokens.into(), edges }
    }

    /// The words and styles that the phrase was joined from.
    pub fn words(&self) -> impl Iterator<Item = (&str, Style)> + Clone {
        let mut rest = &*self.tokens;
        std::iter::from_fn(move || take_word(&mut rest))
    }
}

fn push_length(length: usize, tokens: &mut String) {
    if length >= 10 {
        push_length(length / 10, tokens);
    }
    tokens.push(char::from(b'0' + (length % 10) as u8));
}

#[inline]
fn take_word<'a>(tokens: &mut &'a str) -> Option<(&'a str, Style)> {
    let mut chars = tokens.chars();
    let style = Style((chars.next()? as u8).wrapping_sub(FIRST_STYLE));
    let mut length = 0_usize;
    while let Some(digit) = chars.next()?.to_digit(10) {
        length = length.wrapping_mul(10).wrapping_add(digit as usize);
    }
    let (word, rest) = chars.as_str().split_at_checked(length)?;
    *tokens = rest;
    Some((word, style))
}
