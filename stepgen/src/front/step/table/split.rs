//! Cuts CSV text into rows and cells.
//!
//! Before edition 2027, Step's CSV is not RFC 4180, which is why no CSV library does this: commas and tabs separate
//! cells in the same file, and a quote may open anywhere in a cell.

use std::borrow::Cow;
use std::ops::Range;

use crate::common::text::FileId;
use crate::front::step::syntax::Origin;

/// The bytes that end a cell. A file with only one kind names it twice.
pub(super) type Separators = [u8; 2];

/// A cell's place in the file, quotes included.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub start: usize,
    pub end: usize,
    pub has_quotes: bool,
}

impl Cell {
    /// Unquoted and trimmed.
    pub fn text<'a>(&self, file_text: &'a str) -> Cow<'a, str> {
        if self.has_quotes {
            return Cow::Owned(self.unquoted(file_text).0.trim().to_owned());
        }
        let raw = &file_text[self.start..self.end];
        // Most cells need no trimming, and `trim` is slow in the unoptimised builds that build scripts get.
        let is_trim = matches!(raw.as_bytes(), [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] | []);
        Cow::Borrowed(if is_trim { raw } else { raw.trim() })
    }

    /// Unquoted, with the way back from that text to the file.
    pub fn text_with_origin(&self, file_text: &str, file: FileId) -> (String, Origin) {
        let raw = || (file_text[self.start..self.end].to_owned(), Vec::new());
        let (text, dropped) = if self.has_quotes { self.unquoted(file_text) } else { raw() };
        (text, Origin { file, start: self.start, dropped, is_cell: true })
    }

    pub fn is_empty(&self, file_text: &str) -> bool {
        self.text(file_text).is_empty()
    }

    /// The text, and the offsets in it where a quote was dropped.
    fn unquoted(&self, file_text: &str) -> (String, Vec<usize>) {
        let (mut text, mut dropped) = (String::with_capacity(self.end - self.start), Vec::new());
        let mut pieces = file_text[self.start..self.end].split('"').peekable();
        let mut quoted = false;
        while let Some(piece) = pieces.next() {
            text += piece;
            if pieces.peek().is_some() {
                dropped.push(text.len());
            }
            // An empty piece between two quotes, straight after quoted text, is a doubled quote.
            if !quoted && piece.is_empty() && dropped.len() > 1 && pieces.peek().is_some() {
                dropped.pop();
                text.push('"');
            }
            quoted = !quoted;
        }
        (text, dropped)
    }
}

/// The rows of a file that have something in them.
#[derive(Default)]
pub(super) struct Grid {
    pub cells: Vec<Cell>,
    rows: Vec<Range<usize>>,
    /// The offset of a quote that is never closed. The rows stop before it.
    pub unclosed_quote: Option<usize>,
    /// The offset of the first quote that opens in the middle of a cell and closes on a later line.
    pub stray_quote: Option<usize>,
}

impl Grid {
    pub fn split(text: &str, from: usize, [first, second]: Separators) -> Self {
        let mut grid = Self::default();
        let bytes = text.as_bytes();
        let (mut row_start, mut cell_start, mut has_quotes) = (0, from, false);
        let mut at = from;
        while at <= bytes.len() {
            let byte = if at < bytes.len() { bytes[at] } else { b'\n' };
            if byte == b'"' {
                let Some(closer) = closing_quote(bytes, at) else {
                    grid.unclosed_quote = Some(at);
                    break;
                };
                let is_mid_cell = at > cell_start && (has_quotes || !text[cell_start..at].trim().is_empty());
                if is_mid_cell && text[at..closer].contains('\n') {
                    grid.stray_quote.get_or_insert(at);
                }
                (at, has_quotes) = (closer, true);
            } else if byte == first || byte == second || byte == b'\n' {
                grid.cells.push(Cell { start: cell_start, end: at, has_quotes });
                (cell_start, has_quotes) = (at + 1, false);
                if byte == b'\n' {
                    grid.end_row(row_start, text);
                    row_start = grid.cells.len();
                }
            }
            at += 1;
        }
        grid
    }

    pub fn row(&self, index: usize) -> Option<&[Cell]> {
        self.rows.get(index).map(|row| &self.cells[row.clone()])
    }

    pub fn rows_from(&self, first: usize) -> impl Iterator<Item = &[Cell]> {
        self.rows.get(first..).unwrap_or_default().iter().map(|row| &self.cells[row.clone()])
    }

    pub fn end_row(&mut self, start: usize, text: &str) {
        if self.cells[start..].iter().all(|cell| cell.is_empty(text)) {
            self.cells.truncate(start);
        } else {
            self.rows.push(start..self.cells.len());
        }
    }
}

fn closing_quote(bytes: &[u8], opener: usize) -> Option<usize> {
    let mut at = opener + 1;
    while at < bytes.len() {
        if bytes[at] == b'"' {
            if bytes.get(at + 1) != Some(&b'"') {
                return Some(at);
            }
            at += 1;
        }
        at += 1;
    }
    None
}
