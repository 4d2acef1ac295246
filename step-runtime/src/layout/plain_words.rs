//! Lets most printed strings be written whole, as phrases are.

use super::{Layout, Phrase, Style, edges};

/// Which of a program's strings lay out like any ordinary word, and the edges that they share.
pub(crate) struct PlainWords {
    is_plain: Vec<bool>,
    /// As they are, and with a capital.
    edges: [u64; 2],
}

impl PlainWords {
    pub fn new<'s>(layout: Layout, strings: impl Iterator<Item = &'s str>) -> Self {
        let edges_of = |word: &str| Phrase::join(layout, &[(word, Style::PLAIN)]).edges;
        let ordinary = edges_of("word");
        let is_plain = |word: &str| {
            // Only a short word can be an abbreviation, perhaps once it has its capital.
            let is_abbreviation = || {
                edges_of(word) != ordinary
                    || edges_of(&(word[..1].to_ascii_uppercase() + &word[1..])) | edges::capitalized(0)
                        != edges::capitalized(ordinary)
            };
            word.len() > 1
                && word.bytes().all(|letter| letter.is_ascii_alphabetic())
                && (word.len() > 3 || !is_abbreviation())
        };
        Self { is_plain: strings.map(is_plain).collect(), edges: [ordinary, edges::capitalized(ordinary)] }
    }

    /// The edges of the string with this number, printed as a value.
    #[inline]
    pub fn edges(&self, string: usize, capital: bool) -> Option<u64> {
        self.is_plain.get(string)?.then_some(self.edges[usize::from(capital)])
    }
}
