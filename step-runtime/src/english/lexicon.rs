//! The words for which a script overrules the rules of English.

use std::collections::BTreeMap;

use super::letters::upper;

/// What a script says about a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trait {
    /// Its article, `a` or `an`.
    Article,
    /// The plural of a noun.
    Plural,
    /// The singular of a noun.
    Singular,
    /// The third person singular of a verb.
    Present,
    /// The past tense of a verb.
    Past,
    /// That a full stop after it ends no sentence.
    Abbreviation,
    /// How a table's cell was typed, where its symbol does not say which underscores are spaces. It matches exactly.
    Spelling,
}

const TRAITS: [Trait; 7] =
    [Trait::Article, Trait::Plural, Trait::Singular, Trait::Present, Trait::Past, Trait::Abbreviation, Trait::Spelling];

/// No longer word is looked up.
const LONGEST: usize = 64;

/// A script's own words. They match in any case, and with underscores for spaces.
#[derive(Clone, Debug, Default)]
pub struct Lexicon([BTreeMap<String, String>; TRAITS.len()]);

impl Lexicon {
    /// Adds an entry, in the place of any earlier one. Returns false for a word that cannot have one.
    pub fn insert(&mut self, kind: Trait, word: &str, form: &str) -> bool {
        let key = if kind == Trait::Spelling {
            Some(word.to_owned())
        } else {
            key(word, &mut [0; LONGEST]).map(str::to_owned)
        };
        let key = key.filter(|key| !key.is_empty() && !word.contains('\0') && !form.contains('\0'));
        key.map(|key| self.0[kind as usize].insert(key, form.to_owned())).is_some()
    }

    /// Each entry's kind, word and form, with a NUL after each.
    pub fn pack(&self) -> String {
        let entries = self.0.iter().enumerate().flat_map(|(kind, words)| words.iter().map(move |entry| (kind, entry)));
        entries.map(|(kind, (word, form))| format!("{kind}\0{word}\0{form}\0")).collect()
    }

    pub(crate) fn unpack(text: &str) -> Self {
        let (mut lexicon, mut parts) = (Self::default(), text.split('\0'));
        while let (Some(kind), Some(word), Some(form)) = (parts.next(), parts.next(), parts.next()) {
            kind.parse()
                .ok()
                .and_then(|kind: usize| TRAITS.get(kind))
                .into_iter()
                .for_each(|&kind| _ = lexicon.insert(kind, word, form));
        }
        lexicon
    }

    pub(crate) fn spelling_of(&self, symbol: &str) -> Option<&str> {
        self.0[Trait::Spelling as usize].get(symbol).map(String::as_str)
    }

    #[inline]
    pub(crate) fn has_any(&self, kind: Trait) -> bool {
        !self.0[kind as usize].is_empty()
    }

    #[inline]
    pub(crate) fn get(&self, kind: Trait, word: &str) -> Option<&str> {
        if self.has_any(kind) { self.look_up(kind, word) } else { None }
    }

    #[inline(never)]
    fn look_up(&self, kind: Trait, word: &str) -> Option<&str> {
        self.0[kind as usize].get(key(word, &mut [0; LONGEST])?).map(String::as_str)
    }

    /// Appends `words` with the listed form of them all or of the last one, if there is such a form.
    #[inline]
    pub(super) fn inflect(&self, kind: Trait, words: &str, out: &mut String) -> bool {
        self.has_any(kind) && self.inflect_listed(kind, words, out)
    }

    fn inflect_listed(&self, kind: Trait, words: &str, out: &mut String) -> bool {
        let last = words.rfind([' ', '_', '-']).map_or(0, |gap| gap + 1);
        let listed = [0, last].into_iter().find_map(|start| Some((start, self.look_up(kind, &words[start..])?)));
        let Some((start, form)) = listed else { return false };
        out.push_str(&words[..start]);
        let has_capital = words[start..].starts_with(char::is_uppercase);
        out.extend(
            form.char_indices().map(|(place, letter)| if place == 0 && has_capital { upper(letter) } else { letter }),
        );
        true
    }
}

fn key<'b>(word: &str, buffer: &'b mut [u8; LONGEST]) -> Option<&'b str> {
    let mut length = 0;
    for letter in word.chars().map(|letter| if letter == '_' { ' ' } else { super::letters::lower(letter) }) {
        length += letter.encode_utf8(buffer.get_mut(length..length + letter.len_utf8())?).len();
    }
    str::from_utf8(&buffer[..length]).ok()
}
