//! Finds the noun that takes the plural in a phrase such as `potion of healing`.

use super::letters::{ends_with, is_listed};

/// What follows one of these describes the noun before it.
const PREPOSITIONS: &[&str] =
    &["of", "at", "in", "on", "from", "with", "without", "for", "to", "by", "under", "de", "du"];

/// Nouns and the adjectives that follow them.
#[rustfmt::skip]
const FOLLOWED: &[(&str, &str)] = &[
    ("attorney", "general"), ("governor", "general"), ("secretary", "general"), ("surgeon", "general"),
    ("court", "martial"), ("knight", "errant"), ("heir", "apparent"), ("notary", "public"), ("poet", "laureate"),
    ("passer", "by"), ("runner", "up"), ("hanger", "on"), ("looker", "on"),
];

/// Phrases whose first word is no noun, or that count as one word.
const HEADLESS: &[&str] = &["jack-in-the-box", "good-for-nothing", "free-for-all", "two-by-four", "will-of-the-wisp"];

/// Splits a phrase after its head noun.
#[inline]
pub(super) fn split_after_head(phrase: &str) -> (&str, &str) {
    if !phrase.bytes().any(|byte| matches!(byte, b' ' | b'_' | b'-')) {
        return (phrase, "");
    }
    let before_words = &phrase[..head_end(phrase, &[' ', '_'])];
    // Hyphens in an earlier word make an adjective, as in `walk-in closet`.
    let last = before_words.rfind([' ', '_']).map_or(0, |gap| gap + 1);
    let word = &before_words[last..];
    let is_headless = HEADLESS.iter().any(|headless| super::letters::starts_with(word, headless));
    phrase.split_at(last + if is_headless { word.len() } else { head_end(word, &['-']) })
}

fn head_end(phrase: &str, gaps: &[char]) -> usize {
    let is_description = |&(gap, _): &(usize, &str)| {
        let (before, after) = (&phrase[..gap], &phrase[gap + 1..]);
        let (word, is_last) = after.split_once(gaps).map_or((after, true), |(word, _)| (word, false));
        let is_adjective = |&(noun, adjective): &(&str, &str)| {
            word.eq_ignore_ascii_case(adjective) && ends_with(before.trim_end_matches('s'), noun)
        };
        let is_preposition = !is_last && !word.contains('-') && is_listed(word, PREPOSITIONS);
        gap > 0 && (is_preposition || word.starts_with(['(', '+']) || FOLLOWED.iter().any(is_adjective))
    };
    phrase.match_indices(gaps).find(is_description).map_or(phrase.len(), |(gap, _)| gap)
}
