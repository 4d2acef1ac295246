//! What editors and word processors do to any file.

use super::*;

/// Saves each file in the same way, and leaves the other clean.
fn each_saved_as<T: AsRef<[u8]>>(save: impl Fn(&str) -> T) -> [Outcome; 2] {
    [with_script(save(SCRIPT)), with_table(save(TABLE))]
}

#[track_caller]
fn reads_alike<T: AsRef<[u8]>>(save: impl Fn(&str) -> T) {
    for outcome in each_saved_as(save) {
        outcome.is_clean();
    }
}

/// The samples hold nothing past U+00FF, where Windows-1252 and Unicode agree.
fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).expect("a Latin-1 character")).collect()
}

#[test]
fn a_byte_order_mark() {
    reads_alike(|text| format!("\u{feff}{text}"));
}

#[test]
fn utf_16_in_either_order_with_or_without_a_mark() {
    for mark in ["\u{feff}", ""] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            reads_alike(|text| format!("{mark}{text}").encode_utf16().flat_map(to_bytes).collect::<Vec<_>>());
        }
    }
}

#[test]
fn windows_1252_is_a_guess() {
    for outcome in each_saved_as(windows_1252) {
        outcome.warns("read as Windows-1252", "save the file as UTF-8");
    }
}

#[test]
fn two_encodings_in_one_file() {
    for outcome in each_saved_as(|text| [text.as_bytes(), &windows_1252("é")].concat()) {
        outcome.is_refused("mixes UTF-8 with another encoding", "save the file as UTF-8");
    }
}

#[test]
fn crlf() {
    reads_alike(|text| text.replace('\n', "\r\n"));
}

#[test]
fn lone_cr() {
    reads_alike(|text| text.replace('\n', "\r"));
}

#[test]
fn no_final_newline() {
    reads_alike(|text| text.trim_end().to_owned());
}

#[test]
fn non_breaking_spaces() {
    reads_alike(|text| text.replace(' ', "\u{a0}"));
    with_table(TABLE.replace(',', "\u{a0},\u{a0}")).is_clean();
}

#[test]
fn curly_quotes_match_straight_ones() {
    let script = SCRIPT.replace("\"Welcome,\"", "“Welcome,”").replacen("\"drink up\"", "“drink up”", 1);
    with_script(script).is_clean();
}

#[test]
fn curly_quotes_do_not_hold_a_cell_together() {
    with_table(TABLE.replace("old bo", "“bo, old”")).is_refused("this row has 4 cells", "between straight quotes");
}

#[test]
fn decomposed_accents_match_composed_ones() {
    reads_alike(|text| text.replace('é', "e\u{301}").replace('ë', "e\u{308}"));
}

#[test]
fn line_breaks_from_a_word_processor() {
    for line_break in ['\u{b}', '\u{85}', '\u{2028}', '\u{2029}'] {
        let outcome = with_script(SCRIPT.replace("says ", &format!("says{line_break}")));
        outcome.warns("may look like a line break, but is read as a space", "an ordinary line break");
    }
}

#[test]
fn a_zero_width_space_from_a_web_page() {
    with_table(TABLE.replace("debt", "debt\u{200b}")).warns("zero-width space", "delete it");
    with_table(TABLE.replace("debt", "หนี้\u{200b}สิน")).is_clean();
}

#[test]
fn rich_text() {
    let script = format!("{{\\rtf1\\ansi {}}}", SCRIPT.replace('\n', "\\par\n"));
    with_script(script).is_refused("main.step` is not a text file", "rich text (RTF); save it as plain text");
}

#[test]
fn a_renamed_workbook() {
    with_table(b"PK\x03\x04\x14\0\x06\0\x08\0\xff\x13").is_refused("guest.csv` is not a text file", "export it as CSV");
}
