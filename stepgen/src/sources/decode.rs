//! From the bytes that editors save to the text that front ends read.

#[cfg(test)]
mod tests;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::invisible;
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::common::limits;
use crate::common::text::{END_OF_FILE_MARK, FileId, OffsetMap, Sources, Span};

const SAVE_AS_UTF8: &str = "save the file as UTF-8";
/// The start of rich text, which TextEdit and WordPad save unless told otherwise.
const RICH_TEXT: &[u8] = b"{\\rtf1";

impl Sources {
    /// Adds a file in whichever encoding it has. `None` means that it is not text, which has been reported.
    pub fn add_bytes(&mut self, name: String, bytes: &[u8], diagnostics: &mut Diagnostics) -> Option<FileId> {
        if bytes.len() > limits::FILE_BYTES {
            diagnostics.push(too_large(&name));
            return None;
        }
        let mut add = |text: String, units: Units| {
            let map = units.map(&text, bytes);
            self.add_decoded(name.clone(), text, map)
        };
        match decode(bytes) {
            Decoded::Unicode(text, units) => {
                let file = add(text, units);
                invisible::warnings(self, file).for_each(|warning| diagnostics.push(warning));
                Some(file)
            }
            Decoded::Windows1252(text) => {
                let file = add(text, Units::Bytes);
                let span = self.first(file, |character| !character.is_ascii());
                diagnostics.push(
                    Diagnostic::lint(Lint::FileForm, span, "this file is not UTF-8, so it was read as Windows-1252")
                        .label(format!("read as `{}`", self.snippet(span)))
                        .hint(SAVE_AS_UTF8),
                );
                Some(file)
            }
            Decoded::Damaged(text, units, title) => {
                let file = add(text, units);
                let span = self.first(file, |character| character == char::REPLACEMENT_CHARACTER);
                let hint = format!("{SAVE_AS_UTF8}, and retype any characters that are damaged");
                diagnostics.push(Diagnostic::error(span, title).label("this cannot be read").hint(hint));
                None
            }
            Decoded::Binary => {
                let title = format!("`{name}` is not a text file");
                diagnostics.push(Diagnostic::placeless(title).hint(hint_for_binary(bytes)));
                None
            }
        }
    }

    fn first(&self, file: FileId, wanted: impl Fn(char) -> bool) -> Span {
        let (start, found) = self.text(file).match_indices(wanted).next().unwrap_or_default();
        Span::new(file, start, start + found.len())
    }
}

pub(crate) fn too_large(name: &str) -> Diagnostic {
    let megabytes = limits::FILE_BYTES >> 20;
    Diagnostic::placeless(format!("`{name}` is larger than the limit of {megabytes} MB"))
        .hint("split it into several files")
}

enum Decoded {
    Unicode(String, Units),
    Windows1252(String),
    /// The text with U+FFFD for what cannot be read, and what is wrong.
    Damaged(String, Units, &'static str),
    Binary,
}

/// What each character of decoded text was saved as.
#[derive(Clone, Copy)]
enum Units {
    Utf8,
    /// With U+FFFD for each stretch of bytes that is not UTF-8.
    DamagedUtf8,
    Bytes,
    Utf16,
    Utf32,
}

impl Units {
    /// There is none if the offsets in the text are those in the bytes.
    fn map(self, text: &str, bytes: &[u8]) -> Option<OffsetMap> {
        let mut map = OffsetMap::default();
        let mut by_character = |saved_length: fn(char) -> usize| {
            let mut left = bytes.len();
            for character in text.chars() {
                // The last unit of a damaged file may be cut short.
                let length = saved_length(character).min(left).max(1);
                left = left.saturating_sub(length);
                map.replace(length, character.len_utf8());
            }
        };
        match self {
            Self::Utf8 => return None,
            Self::Bytes => by_character(|_| 1),
            Self::Utf16 => by_character(|character| 2 * character.len_utf16()),
            Self::Utf32 => by_character(|_| 4),
            Self::DamagedUtf8 => {
                for chunk in bytes.utf8_chunks() {
                    map.keep(chunk.valid().len());
                    if !chunk.invalid().is_empty() {
                        map.replace(chunk.invalid().len(), char::REPLACEMENT_CHARACTER.len_utf8());
                    }
                }
            }
        }
        Some(map)
    }
}

fn decode(bytes: &[u8]) -> Decoded {
    let decoded = match bytes {
        _ if bytes.starts_with(RICH_TEXT) => Decoded::Binary,
        [0xff, 0xfe, 0, 0, ..] => {
            utf32(bytes, u32::from_le_bytes).map_or(Decoded::Binary, |text| Decoded::Unicode(text, Units::Utf32))
        }
        [0xff, 0xfe, ..] => utf16(bytes, UTF_16LE),
        [0xfe, 0xff, ..] => utf16(bytes, UTF_16BE),
        _ if bytes.contains(&0) => unmarked_wide_text(bytes),
        _ => narrow_text(bytes),
    };
    match decoded {
        Decoded::Unicode(text, _) | Decoded::Damaged(text, ..) if text.contains('\0') => Decoded::Binary,
        Decoded::Windows1252(text) | Decoded::Damaged(text, ..) if has_control_codes(&text) => Decoded::Binary,
        decoded => decoded,
    }
}

fn has_control_codes(text: &str) -> bool {
    text.chars().any(|character| character < ' ' && !character.is_whitespace() && character != END_OF_FILE_MARK)
}

fn utf32(bytes: &[u8], read: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks::<4>() else { return None };
    units.iter().map(|&unit| char::from_u32(read(unit))).collect()
}

fn utf16(bytes: &[u8], encoding: &'static encoding_rs::Encoding) -> Decoded {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    // Lines appended in a one-byte encoding pair up into valid characters, but leave their line feed in the last.
    let appended_to = encoding == UTF_16LE && matches!(bytes, [.., b'\r' | b' '..=b'~', b'\n']);
    match (damaged, appended_to) {
        (true, _) => {
            Decoded::Damaged(text.into_owned(), Units::Utf16, "this UTF-16 file is cut short or mixes encodings")
        }
        (_, true) => {
            Decoded::Damaged(text.into_owned(), Units::Utf16, "this UTF-16 file ends with lines in another encoding")
        }
        _ => Decoded::Unicode(text.into_owned(), Units::Utf16),
    }
}

/// Source code has plenty of ASCII, whose zero bytes give away the width and the byte order.
fn unmarked_wide_text(bytes: &[u8]) -> Decoded {
    let zeros_from = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros_from(0), zeros_from(1));
    let decoded = match utf32(bytes, u32::from_le_bytes).or_else(|| utf32(bytes, u32::from_be_bytes)) {
        Some(text) => Decoded::Unicode(text, Units::Utf32),
        None if even.abs_diff(odd) * 16 < bytes.len() => Decoded::Binary,
        None => utf16(bytes, if odd > even { UTF_16LE } else { UTF_16BE }),
    };
    match decoded {
        Decoded::Unicode(text, _) if has_control_codes(&text) => Decoded::Binary,
        decoded => decoded,
    }
}

fn narrow_text(bytes: &[u8]) -> Decoded {
    if let Ok(text) = str::from_utf8(bytes) {
        return Decoded::Unicode(text.to_owned(), Units::Utf8);
    }
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let text = String::from_utf8_lossy(bytes).into_owned();
        return Decoded::Damaged(text, Units::DamagedUtf8, "this file mixes UTF-8 with another encoding");
    }
    // The five bytes that Windows-1252 leaves unassigned decode to C1 controls.
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let unassigned = |character| ('\u{80}'..='\u{9f}').contains(&character);
    if text.contains(unassigned) {
        let text = text.replace(unassigned, "\u{fffd}");
        return Decoded::Damaged(text, Units::Bytes, "this file is neither Unicode nor Windows-1252");
    }
    Decoded::Windows1252(text.into_owned())
}

fn hint_for_binary(bytes: &[u8]) -> &'static str {
    const ZIP: &[u8] = b"PK\x03\x04";
    const OLD_OFFICE: &[u8] = b"\xd0\xcf\x11\xe0";
    if bytes.starts_with(ZIP) || bytes.starts_with(OLD_OFFICE) {
        "it looks like a renamed workbook or document; export it as CSV or as plain text"
    } else if bytes.starts_with(RICH_TEXT) {
        "it is rich text (RTF); save it as plain text"
    } else {
        "it holds zero bytes or control codes; save it as plain text in UTF-8"
    }
}
