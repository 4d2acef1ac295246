//! The character classes that the lexer and the layouts share.

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

/// Step classifies UTF-16 units, so it sees no category beyond this character.
const LAST_CLASSIFIED: char = '\u{FFFF}';

/// Whether `c` is in a Unicode punctuation category (P\*), as `_` and `\` are. Nothing above U+FFFF counts.
#[inline]
pub fn is_punctuation(c: char) -> bool {
    if c.is_ascii() {
        c.is_ascii_punctuation() && !is_ascii_symbol(c)
    } else {
        is_in_group(c, GeneralCategoryGroup::Punctuation)
    }
}

/// Whether `c` is in a Unicode symbol category (S\*). Nothing above U+FFFF counts.
#[inline]
pub fn is_symbol(c: char) -> bool {
    if c.is_ascii() { is_ascii_symbol(c) } else { is_in_group(c, GeneralCategoryGroup::Symbol) }
}

fn is_ascii_symbol(c: char) -> bool {
    matches!(c, '$' | '+' | '<' | '=' | '>' | '^' | '`' | '|' | '~')
}

fn is_in_group(c: char, group: GeneralCategoryGroup) -> bool {
    c <= LAST_CLASSIFIED && c.general_category_group() == group
}

/// Whether `c` is an opening bracket or quote.
pub(super) fn is_opener(c: char) -> bool {
    match c {
        '(' | '[' | '{' | '¿' | '¡' => true,
        _ if c.is_ascii() => false,
        _ => matches!(c.general_category(), GeneralCategory::OpenPunctuation | GeneralCategory::InitialPunctuation),
    }
}

/// Whether `c` is a closing bracket or quote.
pub(super) fn is_closer(c: char) -> bool {
    match c {
        ')' | ']' | '}' => true,
        _ if c.is_ascii() => false,
        _ => matches!(c.general_category(), GeneralCategory::ClosePunctuation | GeneralCategory::FinalPunctuation),
    }
}

/// The character of a one-character string.
pub(super) fn only_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.as_str().is_empty())
}
