//! The words after which a full stop ends no sentence.

use super::lexicon::{Lexicon, Trait};

/// Whether `word`, which lacks its last full stop, is an abbreviation.
#[inline]
pub(crate) fn is_abbreviation(word: &str, lexicon: &Lexicon) -> bool {
    is_common(word.as_bytes()) || is_initials(word) || lexicon.get(Trait::Abbreviation, word).is_some()
}

/// Those that are also words, such as `no` and `fig`, are left out.
#[rustfmt::skip]
fn is_common(word: &[u8]) -> bool {
    let mut small = [0; 6];
    let Some(small) = small.get_mut(..word.len()) else { return false };
    small.iter_mut().zip(word).for_each(|(small, letter)| *small = letter.to_ascii_lowercase());
    match &*small {
        b"mr" | b"mrs" | b"dr" | b"st" | b"vs" | b"jr" | b"sr" | b"mt" | b"lt" | b"sgt" | b"cpl" | b"capt" | b"prof"
        | b"mme" | b"mlle" | b"messrs" | b"etc" | b"approx" | b"cf" | b"viz" | b"ft" | b"lb" | b"lbs" | b"oz" | b"yd"
        | b"yds" | b"tsp" | b"tbsp" | b"dept" | b"inc" | b"ltd" | b"blvd" | b"ph.d" => true,
        // Lower-case `ms` is more often milliseconds.
        b"ms" => word[0] == b'M',
        _ => false,
    }
}

/// As in `a.m` and `U.S.A`.
fn is_initials(word: &str) -> bool {
    let is_letter = |part: &str| part.chars().count() == 1 && part.starts_with(char::is_alphabetic);
    word.len() > 2 && word.contains('.') && word.split('.').all(is_letter)
}
