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
pub fn is_opener(c: char) -> bool {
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

/// Whether `c` is a space that prints as itself: a non-breaking or an ideographic one.
pub fn is_fixed_space(c: char) -> bool {
    matches!(c, '\u{a0}' | '\u{2007}' | '\u{202f}' | '\u{3000}')
}

/// Whether `c` is Chinese or Japanese, which are written with no spaces. Their punctuation counts.
#[inline]
pub fn is_unspaced(c: char) -> bool {
    let is_kana_or_mark = matches!(c as u32, 0x2e80..=0x312f | 0x3190..=0x31ff | 0xfe30..=0xfe4f | 0xff01..=0xff9f);
    is_kana_or_mark || matches!(c as u32, 0x3400..=0x9fff | 0xf900..=0xfaff | 0x2_0000..=0x3_ffff)
}
