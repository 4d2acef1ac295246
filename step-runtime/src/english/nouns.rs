//! Singular and plural nouns, for `NounSingularPlural`.

use super::heads::split_after_head;
use super::letters::{ends_with, is_consonant, is_listed, last_word_is};
use super::lexicon::{Lexicon, Trait};
use super::spelling::{Ending, regular_ending};
use super::word_lists::{
    ENDING_IN_S, INVARIANT_NOUNS, IRREGULAR_NOUNS, KEEPING_E, O_TAKING_ES, PLURAL_AFTER_VOWEL, SINGULAR_IN_MEN,
};
use crate::formatting::Layout;

const CLASSIC_WORDS: &[(&str, &str)] = &[("child", "children"), ("human", "humans")];

#[rustfmt::skip]
const CLASSIC_ENDINGS: &[(&str, &str)] = &[
    ("man", "men"), ("mouse", "mice"), ("louse", "lice"), ("tooth", "teeth"), ("goose", "geese"), ("foot", "feet"),
    ("ch", "ches"), ("sh", "shes"), ("ss", "sses"),
    ("ay", "ays"), ("ey", "eys"), ("iy", "iys"), ("oy", "oys"), ("uy", "uys"), ("y", "ies"), ("", "s"),
];

/// Appends the plural of `noun`.
pub(crate) fn plural_of(layout: Layout, lexicon: &Lexicon, noun: &str, out: &mut String) {
    match layout {
        _ if lexicon.inflect(Trait::Plural, noun, out) => {}
        Layout::Classic => {
            swap_classic(noun, |&(one, many)| (one, many), out);
        }
        Layout::Natural => {
            let (head, rest) = split_after_head(noun);
            if !lexicon.inflect(Trait::Plural, head, out) {
                match plural_ending(head) {
                    _ if lexicon.get(Trait::Singular, head).is_some() => out.push_str(head),
                    // Not `apply`, which would give `NPCS`.
                    Ending::S => out.extend([head, "s"]),
                    ending => ending.apply(head, out),
                }
            }
            out.push_str(rest);
        }
    }
}

/// Appends the singular of `noun`. Returns false, with nothing appended, if `noun` is no known kind of plural.
pub(crate) fn singular_of(layout: Layout, lexicon: &Lexicon, noun: &str, out: &mut String) -> bool {
    match layout {
        _ if lexicon.inflect(Trait::Singular, noun, out) => true,
        Layout::Classic => swap_classic(noun, |&(one, many)| (many, one), out),
        Layout::Natural => {
            let (head, rest) = split_after_head(noun);
            let is_plural = lexicon.inflect(Trait::Singular, head, out)
                || singular_ending(head).map(|ending| ending.apply(head, out)).is_some();
            out.extend(is_plural.then_some(rest));
            is_plural
        }
    }
}

type Pair = (&'static str, &'static str);

fn swap_classic(noun: &str, direction: fn(&Pair) -> Pair, out: &mut String) -> bool {
    let whole = CLASSIC_WORDS.iter().map(direction).find(|&(from, _)| from == noun).map(|(_, to)| ["", to]);
    let by_ending =
        || CLASSIC_ENDINGS.iter().map(direction).find_map(|(from, to)| Some([noun.strip_suffix(from)?, to]));
    whole.or_else(by_ending).map(|parts| out.extend(parts)).is_some()
}

const fn cut(count: usize) -> Ending {
    Ending { cut: count, added: "" }
}

/// The one listed singular that has fewer than three letters.
const SHORTEST_LISTED: &str = "ox";

/// By [`ending_number`], whether some listed singular may end so. That spares most nouns a search of the lists.
const LISTED_ENDINGS: [bool; 1024] = {
    let (mut endings, mut place) = ([false; 1024], 0);
    while place < INVARIANT_NOUNS.len() + IRREGULAR_NOUNS.len() {
        let entry = match place.checked_sub(INVARIANT_NOUNS.len()) {
            Some(place) => IRREGULAR_NOUNS[place].0,
            None => INVARIANT_NOUNS[place],
        };
        match *entry.as_bytes() {
            [.., a, b, c] => endings[ending_number([a, b, c])] = true,
            _ => assert!(matches!(entry.as_bytes(), b"ox")),
        }
        place += 1;
    }
    endings
};

/// A hash of three letters, in any case.
const fn ending_number([a, b, c]: [u8; 3]) -> usize {
    ((a as usize & 31) * 197 + (b as usize & 31) * 31 + (c as usize & 31)) % 1024
}

fn plural_ending(noun: &str) -> Ending {
    let may_be_listed = noun.as_bytes().last_chunk().is_none_or(|&[a, b, c]| LISTED_ENDINGS[ending_number([a, b, c])])
        || ends_with(noun, SHORTEST_LISTED);
    if noun.is_empty() || may_be_listed && is_listed(noun, INVARIANT_NOUNS) {
        cut(0)
    } else if may_be_listed && let Some((one, many)) = IRREGULAR_NOUNS.iter().find(|(one, _)| last_word_is(noun, one)) {
        Ending::between(one, many)
    } else if is_plural(noun) {
        cut(0)
    } else if ends_with(noun, "sis") {
        Ending::between("sis", "ses")
    } else {
        regular_ending(noun)
    }
}

#[inline]
fn is_plural(noun: &str) -> bool {
    match noun.as_bytes() {
        [.., b's' | b'S', b's' | b'S'] | [] | [_] => false,
        [.., b'u' | b'i' | b'U' | b'I', b's' | b'S'] => is_listed(noun, PLURAL_AFTER_VOWEL),
        [.., b's' | b'S'] => !is_listed(noun, ENDING_IN_S),
        // Every irregular plural with no `s` ends in one of these.
        [.., b'e', b'n']
        | [.., b'c' | b'l' | b'a', b'e']
        | [.., b'i' | b'a']
        | [.., b'e', b'e', _]
        | [.., b'e', b'e', _, _] => {
            IRREGULAR_NOUNS.iter().any(|(_, many)| last_word_is(noun, many)) && !is_listed(noun, SINGULAR_IN_MEN)
        }
        _ => false,
    }
}

fn singular_ending(noun: &str) -> Option<Ending> {
    if let Some((one, many)) = IRREGULAR_NOUNS.iter().find(|(_, many)| last_word_is(noun, many)) {
        Some(Ending::between(many, one))
    } else if is_listed(noun, INVARIANT_NOUNS) || ends_with(noun, "ss") {
        Some(cut(0))
    } else if !ends_with(noun, "s") {
        None
    } else if !ends_with(noun, "es") || is_listed(&noun[..noun.len() - 1], KEEPING_E) {
        Some(cut(1))
    } else if ends_with(noun, "ies") && noun.len() > "ies".len() {
        Some(Ending::between("ies", "y"))
    } else {
        Some(cut(if took_es(&noun[..noun.len() - 2]) { 2 } else { 1 }))
    }
}

/// Whether `stem` plus `es` is likelier the plural of `stem` than of `stem` plus `e`.
fn took_es(stem: &str) -> bool {
    let is_latin = ends_with(stem, "us") && matches!(stem.as_bytes(), [.., c, _, _] if is_consonant(*c) || *c == b'i');
    is_latin
        || is_listed(stem, &["-ch", "-sh", "-ss", "-x", "-zz", "-tz", "topaz"])
        || is_listed(stem, O_TAKING_ES)
        || is_listed(stem, ENDING_IN_S)
}
