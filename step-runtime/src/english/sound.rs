//! Whether a word starts with a vowel when it is said aloud.

use super::letters::{is_consonant, is_vowel, lower, starts_with};
use super::lexicon::{Lexicon, Trait};

/// Beginnings that belie their first letter, with whether they start with a vowel sound. The first match wins.
#[rustfmt::skip]
const EXCEPTIONS: &[(&str, bool)] = &[
    ("hour", true), ("honest", true), ("honor", true), ("honour", true), ("heir", true),
    ("euler", true), ("eu", false), ("ewe", false),
    ("oner", true), ("onei", true), ("one", false), ("once", false), ("oui", false),
    ("unesco", false), ("unanim", false), ("unary", false), ("unidi", false), ("unimod", false),
    ("unid", true), ("unig", true), ("unill", true), ("unim", true), ("unin", true), ("unir", true), ("uniss", true),
    ("uni", false), ("un", true), ("up", true), ("uber", true), ("udon", true), ("umami", true), ("ukr", false),
];

/// Abbreviations that are spelt out although they could be pronounced.
#[rustfmt::skip]
const SPELT_OUT: &[&str] = &[
    "EU", "FAQ", "FYI", "HIV", "LAPD", "LED", "MIA", "MIT", "NAACP", "NYC", "NYPD", "NYSE", "NYU", "RAF", "ROTC", "SAS",
    "SEC", "SEO", "SOS", "STD", "SUV", "UCLA", "USSR",
];

/// Words that are said whole although they look like initials.
const SAID_WHOLE: &[&str] = &["mr", "mrs", "ms", "st", "sgt", "lt", "hmm", "shh", "urn", "ugh", "up", "us"];

/// Whether some words take `an` rather than `a`.
#[inline]
pub(crate) fn takes_an(words: &str, lexicon: &Lexicon) -> bool {
    let first = || words.split(|letter: char| !letter.is_alphanumeric()).next();
    let listed = lexicon
        .has_any(Trait::Article)
        .then(|| lexicon.get(Trait::Article, words).or(lexicon.get(Trait::Article, first()?)));
    listed.flatten().map_or_else(|| starts_with_vowel_sound(words), |article| article == "an")
}

pub(super) fn starts_with_vowel_sound(word: &str) -> bool {
    let Some(first) = word.chars().next().map(lower) else { return false };
    match first {
        '0'..='9' => is_vowel_number(word),
        'a' | 'i' => true,
        // These letters are consonants whether they are sounded or named.
        'b' | 'c' | 'd' | 'g' | 'j' | 'k' | 'p' | 'q' | 't' | 'v' | 'w' | 'z' => false,
        'y' => starts_with(word, "ytt"),
        'a'..='z' if is_spelt_out(word) => first != 'u',
        'e' | 'h' | 'o' | 'u' => listed_sound(word).unwrap_or_else(|| first != 'h' && !starts_with_long_u(word)),
        'x' => word.as_bytes().get(1).is_some_and(|&next| !is_sounded(next)),
        _ => "àáâãäåāæèéêëēìíîïīòóôõöøōœùúûüū".contains(first),
    }
}

fn listed_sound(word: &str) -> Option<bool> {
    let first = word.as_bytes()[0].to_ascii_lowercase();
    EXCEPTIONS
        .iter()
        .find(|(start, _)| start.as_bytes()[0] == first && starts_with(word, start))
        .map(|&(_, is_vowel)| is_vowel)
}

/// As in `useful` and `utopia`, where one consonant and a vowel follow.
fn starts_with_long_u(word: &str) -> bool {
    matches!(word.as_bytes(), [b'u' | b'U', second, third, ..] if is_consonant(*second) && is_vowel(*third))
}

/// Eight, eleven and eighteen, counting units, thousands or, as in years, hundreds.
fn is_vowel_number(word: &str) -> bool {
    let digits = word.bytes().take_while(u8::is_ascii_digit).count();
    word.starts_with('8') || ((word.starts_with("11") || word.starts_with("18")) && (digits % 3 == 2 || digits == 4))
}

fn is_sounded(letter: u8) -> bool {
    is_vowel(letter) || letter.eq_ignore_ascii_case(&b'y')
}

/// Whether `word` is read letter by letter, like `x`, `mph` and `FBI` but not `NATO` or `SWORD`.
fn is_spelt_out(word: &str) -> bool {
    let length = word.bytes().take_while(u8::is_ascii_alphabetic).count();
    let (letters, rest) = word.split_at(length);
    if rest.starts_with(char::is_alphabetic) {
        return false;
    }
    // A small `s` makes initials plural.
    let initials = letters.strip_suffix('s').unwrap_or(letters);
    let is_in_capitals = initials.len() > 1 && initials.bytes().all(|letter| letter.is_ascii_uppercase());
    if is_in_capitals && (SPELT_OUT.contains(&initials) || initials == "US") {
        return true;
    }
    let looks_like_initials = match initials.as_bytes() {
        _ if length == 1 || !letters.bytes().any(is_sounded) => true,
        _ if !is_in_capitals => false,
        [b'U', rest @ ..] => initials.len() <= 3 || !rest.iter().copied().any(is_sounded),
        [first, second, ..] => is_consonant(*first) && !is_sounded(*second) && !can_start_a_word(*first, *second),
        _ => false,
    };
    looks_like_initials && !SAID_WHOLE.iter().any(|whole| whole.eq_ignore_ascii_case(letters))
}

fn can_start_a_word(first: u8, second: u8) -> bool {
    match first {
        b'F' => b"JLR".contains(&second),
        b'R' => second == b'H',
        b'S' => b"CHKLMNPQTW".contains(&second),
        _ => false,
    }
}
