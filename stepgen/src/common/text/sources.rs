//! The text of every file that a compilation has read.

use std::ops::Range;

use super::normalize::normalize_with_maps;
use super::{FileId, OffsetMap, Span};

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
    /// A map for each rewriting on the way from the saved bytes to `text`, in order.
    rewritings: Vec<OffsetMap>,
}

impl Sources {
    /// Stores the text in its [normalised](super::normalize()) form, which is what spans refer to.
    pub fn add(&mut self, name: String, text: String) -> FileId {
        self.add_decoded(name, text, None)
    }

    /// The same, for text whose saved bytes are not UTF-8.
    pub fn add_decoded(&mut self, name: String, text: String, decoding: Option<OffsetMap>) -> FileId {
        let mut rewritings = Vec::from_iter(decoding);
        let text = normalize_with_maps(text, &mut rewritings);
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(at, _)| at as u32 + 1));
        self.files.push(File { name, text, line_starts, rewritings });
        FileId(self.files.len() as u32 - 1)
    }

    pub fn find(&self, name: &str) -> Option<FileId> {
        self.files.iter().position(|file| file.name == name).map(|number| FileId(number as u32))
    }

    pub fn name(&self, file: FileId) -> &str {
        &self.file(file).name
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.file(file).text
    }

    pub fn whole_file(&self, file: FileId) -> Span {
        Span::new(file, 0, self.text(file).len())
    }

    /// The bytes of the saved file that a span was read from.
    pub fn saved_range(&self, span: Span) -> Range<usize> {
        let maps = self.file(span.file).rewritings.iter().rev();
        let range = maps.fold(span.start..span.end, |range, map| map.old_range(range));
        range.start as usize..range.end as usize
    }

    /// The place in the text that a byte of the saved file was read into.
    pub fn at_saved_offset(&self, file: FileId, offset: usize) -> Span {
        let File { text, rewritings, .. } = self.file(file);
        let offset = u32::try_from(offset).unwrap_or(u32::MAX);
        let offset = rewritings.iter().fold(offset, |offset, map| map.new_offset(offset)) as usize;
        let start = (0..=offset.min(text.len())).rfind(|&start| text.is_char_boundary(start)).unwrap_or(0);
        Span::new(file, start, start)
    }

    /// The part of a span that spells `name`, leaving out a `?`, a `^`, bars or quotes. There is none if the name was
    /// written in another way, such as with escapes.
    pub fn spelling_in(&self, span: Span, name: &str) -> Option<Span> {
        let text = self.snippet(span);
        let is_whole_word = |&(start, _): &(usize, &str)| {
            let is_letter = |character: char| character.is_alphanumeric() || character == '_';
            let runs_on_before = name.starts_with(is_letter) && text[..start].ends_with(is_letter);
            let runs_on_after = name.ends_with(is_letter) && text[start + name.len()..].starts_with(is_letter);
            !runs_on_before && !runs_on_after
        };
        let start = span.start as usize + text.match_indices(name).find(is_whole_word)?.0;
        Some(Span::new(span.file, start, start + name.len()))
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
