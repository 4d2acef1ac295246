//! Letter case, one character to one, with no locale or context.

/// The upper-case form of `c`, or `c` itself if that would take several characters, as for `ß`.
#[inline]
pub(crate) fn upper(c: char) -> char {
    if c.is_ascii() { c.to_ascii_uppercase() } else { one_to_one(c, c.to_uppercase()) }
}

/// The lower-case form of `c`, or `c` itself if that would take several characters, as for `İ`.
#[inline]
pub(crate) fn lower(c: char) -> char {
    if c.is_ascii() { c.to_ascii_lowercase() } else { one_to_one(c, c.to_lowercase()) }
}

fn one_to_one(c: char, mut mapped: impl Iterator<Item = char>) -> char {
    mapped.next().filter(|_| mapped.next().is_none()).unwrap_or(c)
}

pub(super) fn is_vowel(letter: u8) -> bool {
    matches!(letter.to_ascii_lowercase(), b'a' | b'e' | b'i' | b'o' | b'u')
}

pub(super) fn is_consonant(letter: u8) -> bool {
    letter.is_ascii_alphabetic() && !is_vowel(letter)
}

/// Whether `word` starts with `prefix`, in any case.
pub(super) fn starts_with(word: &str, prefix: &str) -> bool {
    word.as_bytes().get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

/// Whether `word` ends with `ending`, in any case.
pub(super) fn ends_with(word: &str, ending: &str) -> bool {
    word.len().checked_sub(ending.len()).is_some_and(|at| word.as_bytes()[at..].eq_ignore_ascii_case(ending.as_bytes()))
}

/// Whether the last word of `name` is `entry`, in any case. An entry that starts with `-` also ends compounds.
#[inline]
pub(super) fn last_word_is(name: &str, entry: &str) -> bool {
    // Nearly every entry of a list is ruled out by its last two letters.
    let small = |letters: &[u8; 2]| u16::from_ne_bytes(*letters) | 0x2020;
    match (name.as_bytes().last_chunk(), entry.as_bytes().last_chunk()) {
        (Some(own), Some(listed)) if small(own) != small(listed) && listed[0] != b'-' => false,
        _ => ends_with_entry(name, entry),
    }
}

#[inline(never)]
fn ends_with_entry(name: &str, entry: &str) -> bool {
    match entry.strip_prefix('-') {
        Some(ending) => ends_with(name, ending),
        None => ends_with(name, entry) && !name[..name.len() - entry.len()].ends_with(char::is_alphabetic),
    }
}

pub(super) fn is_listed(name: &str, list: &[&str]) -> bool {
    list.iter().any(|entry| last_word_is(name, entry))
}

/// The byte `back` places from the end of `word`, in lower case, or 0 if the word is too short.
pub(super) fn letter_from_end(word: &str, back: usize) -> u8 {
    word.len().checked_sub(back).map_or(0, |at| word.as_bytes()[at].to_ascii_lowercase())
}
