//! Source text, and places in it.

use unicode_normalization::{UnicodeNormalization, is_nfc};

const BYTE_ORDER_MARK: char = '\u{feff}';
/// Control-Z, with which some DOS tools end a file.
pub(crate) const END_OF_FILE_MARK: char = '\u{1a}';

/// A file in [`Sources`]. Files are numbered in the order they were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FileId(pub u32);

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The file size limit keeps offsets within 32 bits.
    pub fn new(file: FileId, start: usize, end: usize) -> Self {
        Self { file, start: start as u32, end: end as u32 }
    }

    /// The smallest span that covers both, or this one if they are in different files.
    pub fn to(self, other: Self) -> Self {
        if self.file != other.file {
            return self;
        }
        Self { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// Every text that a compilation has read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    files: Vec<File>,
}

#[derive(Clone, Debug)]
struct File {
    name: String,
    text: String,
    line_starts: Vec<u32>,
}

impl Sources {
    /// Stores the text in its [`normalize`]d form, which is what spans refer to.
    pub fn add(&mut self, name: String, text: String) -> FileId {
        let text = normalize(text);
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(at, _)| at as u32 + 1));
        self.files.push(File { name, text, line_starts });
        FileId(self.files.len() as u32 - 1)
    }

    pub fn name(&self, file: FileId) -> &str {
        &self.file(file).name
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.file(file).text
    }

    pub fn snippet(&self, span: Span) -> &str {
        self.text(span.file).get(span.start as usize..span.end as usize).unwrap_or_default()
    }

    /// The line on which the span starts, from 1.
    pub fn line(&self, span: Span) -> u32 {
        self.file(span.file).line_starts.partition_point(|&start| start <= span.start) as u32
    }

    /// The character at which the span starts in its line, from 1.
    pub fn column(&self, span: Span) -> u32 {
        let before = Span { end: span.start, ..self.whole_line(span) };
        self.snippet(before).chars().count() as u32 + 1
    }

    /// The line on which the span starts, without its line break.
    pub fn whole_line(&self, span: Span) -> Span {
        let File { text, line_starts, .. } = self.file(span.file);
        let line = self.line(span) as usize;
        let end = line_starts.get(line).map_or(text.len() as u32, |next| next - 1);
        Span { file: span.file, start: line_starts[line - 1], end }
    }

    fn file(&self, file: FileId) -> &File {
        &self.files[file.0 as usize]
    }
}

/// Drops byte-order marks, makes every line end in LF, and composes accents (NFC).
pub(crate) fn normalize(mut text: String) -> String {
    if text.contains('\r') {
        // CR CR LF is what converting a file to CRLF twice leaves.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    text.truncate(text.trim_end_matches(END_OF_FILE_MARK).len());
    if !text.is_ascii() {
        // Joining files leaves marks in the middle too.
        text = text.replace(BYTE_ORDER_MARK, "");
        if !is_nfc(&text) {
            text = text.nfc().collect();
        }
    }
    text
}
