//! Makes text the same however it was saved.

use std::iter;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc, is_nfc_quick};

use super::OffsetMap;

const BYTE_ORDER_MARK: &str = "\u{feff}";
/// Control-Z, with which some DOS tools end a file.
pub(crate) const END_OF_FILE_MARK: char = '\u{1a}';

/// Drops byte-order marks, makes every line end in LF, and composes accents (NFC).
pub(crate) fn normalize(text: String) -> String {
    normalize_with_maps(text, &mut Vec::new())
}

/// The same, adding a map for each step that moves any text.
pub(super) fn normalize_with_maps(mut text: String, maps: &mut Vec<OffsetMap>) -> String {
    if text.contains('\r') {
        // CR CR LF is what converting a file to CRLF twice leaves.
        text = replace_all(text, "\r\r\n", "\n", maps);
        text = replace_all(text, "\r\n", "\n", maps).replace('\r', "\n");
    }
    text.truncate(text.trim_end_matches(END_OF_FILE_MARK).len());
    if !text.is_ascii() {
        // Joining files leaves marks in the middle too.
        text = replace_all(text, BYTE_ORDER_MARK, "", maps);
        if !is_nfc(&text) {
            text = compose_accents(&text, maps);
        }
    }
    text
}

fn replace_all(text: String, old: &str, new: &str, maps: &mut Vec<OffsetMap>) -> String {
    if !text.contains(old) {
        return text;
    }
    let (mut replaced, mut map) = (String::with_capacity(text.len()), OffsetMap::default());
    for (index, kept) in text.split(old).enumerate() {
        if index > 0 {
            replaced += new;
            map.replace(old.len(), new.len());
        }
        replaced += kept;
        map.keep(kept.len());
    }
    maps.push(map);
    replaced
}

/// Composes each letter with its accents apart from the others, so that the map is exact to the letter.
fn compose_accents(text: &str, maps: &mut Vec<OffsetMap>) -> String {
    let (mut composed, mut map) = (String::with_capacity(text.len()), OffsetMap::default());
    let letter_starts = text.char_indices().skip(1).filter(|&(_, character)| joins_nothing_before(character));
    let mut start = 0;
    for end in letter_starts.map(|(offset, _)| offset).chain([text.len()]) {
        let (letter, length_before) = (&text[start..end], composed.len());
        if letter.is_ascii() {
            composed += letter;
        } else {
            composed.extend(letter.nfc());
        }
        if composed[length_before..] == *letter {
            map.keep(letter.len());
        } else {
            map.replace(letter.len(), composed.len() - length_before);
        }
        start = end;
    }
    maps.push(map);
    composed
}

fn joins_nothing_before(character: char) -> bool {
    character.is_ascii()
        || canonical_combining_class(character) == 0 && is_nfc_quick(iter::once(character)) == IsNormalized::Yes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn composing_letter_by_letter_is_composing_the_whole() {
        let pieces =
            ["e", "\u{301}", "\u{323}", "\u{1100}", "\u{1161}", "\u{11a8}", "\u{212b}", "\u{958}", "\u{f73}", "é"];
        for number in 0..pieces.len().pow(4) {
            let text: String = (0..4).map(|place| pieces[number / pieces.len().pow(place) % pieces.len()]).collect();
            assert_eq!(normalize(text.clone()), text.nfc().collect::<String>(), "{text:?}");
        }
    }
}
