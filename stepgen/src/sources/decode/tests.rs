use super::*;
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::common::text::normalize;

const TEXT: &str = "Café: “hi”\n\nEnd.";

/// A diagnostic with its line and column.
type Placed = (Diagnostic, Option<(u32, u32)>);

fn read(bytes: &[u8]) -> (Option<String>, Vec<Placed>) {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let file = sources.add_bytes("a.step".into(), bytes, &mut diagnostics);
    let place = |span| (sources.line(span), sources.column(span));
    let reported = diagnostics.iter().map(|diagnostic| (diagnostic.clone(), diagnostic.span.map(place)));
    (file.map(|file| sources.text(file).to_owned()), reported.collect())
}

#[test]
fn every_unicode_encoding_reads_alike_with_or_without_a_mark() {
    for text in [TEXT.to_owned(), format!("\u{feff}{TEXT}")] {
        let encodings: [Vec<u8>; 5] = [
            text.clone().into_bytes(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
            text.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect(),
        ];
        for bytes in encodings {
            assert_eq!(read(&bytes), (Some(TEXT.into()), vec![]), "{bytes:?}");
        }
    }
}

#[test]
fn line_ends_and_accents_are_normalised() {
    for line_end in ["\r\n", "\r", "\r\r\n"] {
        assert_eq!(normalize(TEXT.replace('\n', line_end)), TEXT);
    }
    assert_eq!(normalize(TEXT.replace('é', "e\u{301}") + "\u{1a}"), TEXT);
}

#[test]
fn windows_1252_loads_with_a_warning_at_the_first_guess() {
    let (text, reported) = read(b"Caf\xe9: \x93hi\x94\r\n\r\nEnd.");
    assert_eq!(text.as_deref(), Some(TEXT));
    let [(warning, place)] = &reported[..] else { panic!("{reported:?}") };
    assert_eq!((warning.lint, *place), (Some(Lint::FileForm), Some((1, 4))));
}

#[test]
fn what_is_not_text_in_one_encoding_is_refused() {
    let cases: [(&[u8], _, _); 6] = [
        (b"caf\xc3\xa9\r\nth\xe9", "mixes UTF-8", Some((2, 3))),
        (b"ab\x81", "neither Unicode nor", Some((1, 3))),
        (b"\xff\xfea\0b", "cut short", Some((1, 2))),
        (b"\xff\xfea\0\n\0more.\n", "another encoding", Some((1, 1))),
        (b"PK\x03\x04\0\0\x08\0\xff\x13", "not a text file", None),
        (b"a line of plain text\0with a zero in it", "not a text file", None),
    ];
    for (bytes, words, place) in cases {
        let (text, reported) = read(bytes);
        assert_eq!((text, reported[0].1), (None, place), "{words}");
        assert!(reported[0].0.is_error() && reported[0].0.title.contains(words), "{reported:?}");
    }
}

#[test]
fn places_count_lines_and_characters_from_one() {
    let mut sources = Sources::default();
    let file = sources.add("a".into(), "ab\néz\n".into());
    let place = |at| (sources.line(Span::new(file, at, at)), sources.column(Span::new(file, at, at)));
    assert_eq!([0, 2, 3, 5, 7].map(place), [(1, 1), (1, 3), (2, 1), (2, 2), (3, 1)]);
    assert_eq!(sources.snippet(Span::new(file, 5, 6).to(Span::new(file, 1, 2))), "b\néz");
}
