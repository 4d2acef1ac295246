//! Cuts text into lexemes. It keeps no position, so the parser can resume anywhere.

use std::borrow::Cow;

use step_runtime::internal::{is_punctuation, is_symbol};
use unicode_normalization::char::is_combining_mark;

use crate::common::options::Edition;
use crate::common::text::{FileId, Span};

/// Where the text being read lies in its file.
pub(crate) struct Origin {
    pub file: FileId,
    pub start: usize,
    /// In order, the offsets in the text before each of which the file has one more byte, such as a CSV quote.
    pub dropped: Vec<usize>,
    pub is_cell: bool,
}

impl Origin {
    pub fn whole(file: FileId) -> Self {
        Self { file, start: 0, dropped: Vec::new(), is_cell: false }
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        let in_file = |offset| self.start + offset + self.dropped.partition_point(|&dropped| dropped <= offset);
        Span::new(self.file, in_file(start), in_file(end))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Square,
    Round,
    Curly,
    /// `@(`
    Formula,
    /// `!(`
    Lambda,
}

impl Bracket {
    pub fn closer(self) -> char {
        match self {
            Self::Square => ']',
            Self::Curly => '}',
            Self::Round | Self::Formula | Self::Lambda => ')',
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Also a tag, or one punctuation mark or symbol.
    Word,
    /// Running text of edition 2027 that has an escape, and so is never anything but a word.
    Escaped,
    Number,
    /// Its text is what stands between the bars.
    BarString,
    /// Its text is the curly quote that it counts as.
    Quote {
        straight: bool,
    },
    Open(Bracket),
    Close(char),
    LineEnd,
    /// The end of a line that a blank one follows.
    BlankLine,
    End,
    /// The bar, `<` or backslash of something that the text ends in the middle of.
    Unfinished,
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme<'a> {
    pub kind: Kind,
    /// With escapes resolved.
    pub text: Cow<'a, str>,
    /// Offsets in the text being read.
    pub start: usize,
    pub end: usize,
    pub span: Span,
}

impl Lexeme<'_> {
    pub fn is(&self, word: &str) -> bool {
        matches!(self.kind, Kind::Word) && self.text == word
    }

    pub fn is_line_end(&self) -> bool {
        matches!(self.kind, Kind::LineEnd | Kind::BlankLine)
    }

    pub fn ends_line_or_text(&self) -> bool {
        matches!(self.kind, Kind::LineEnd | Kind::BlankLine | Kind::End)
    }

    pub fn ends_head(&self) -> bool {
        self.is(":") || self.is(".")
    }
}

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub edition: Edition,
    pub origin: &'a Origin,
    /// No tag that opens after this can close. Knowing so keeps many unclosed tags from taking quadratic time.
    last_tag_end: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, origin: &'a Origin, edition: Edition) -> Self {
        Self { text, edition, origin, last_tag_end: text.rfind('>').unwrap_or(0) }
    }

    /// The first lexeme at or after `from`.
    pub fn next(&self, from: usize) -> Lexeme<'a> {
        let start = self.skip(from, is_space);
        let Some(first) = self.character(start) else { return self.plain(Kind::End, start, start) };
        let after = start + first.len_utf8();
        let has_new_forms = self.edition >= Edition::E2026;
        match (first, self.character(after)) {
            ('#' | '<' | '|', _) if self.edition >= Edition::E2027 && self.is_plain_mark(first, start) => {
                self.plain(Kind::Word, start, after)
            }
            ('\n', _) => self.line_end(start, after),
            ('#', _) => self.line_end(start, self.line_after(start)),
            ('@', Some('(')) if has_new_forms => self.plain(Kind::Open(Bracket::Formula), start, after + 1),
            ('!', Some('(')) if has_new_forms => self.plain(Kind::Open(Bracket::Lambda), start, after + 1),
            ('"', next) => self.lexeme(Kind::Quote { straight: true }, curl(next).into(), start, after),
            ('<', Some(next)) if next.is_alphabetic() || next == '/' => self.tag(start),
            ('<', Some('=' | '-')) | ('>', Some('=')) => self.plain(Kind::Word, start, after + 1),
            ('0'..='9' | '+' | '-', _) => self.number(start),
            ('|', Some(next)) if (is_space(next) || next == '?') && self.edition != Edition::E2023 => {
                self.plain(Kind::Word, start, after)
            }
            ('|', _) => self.bar_string(start),
            ('?' | '^', _) => self.word(start, after),
            _ if is_word_character(first) => self.word(start, start),
            _ => self.plain(kind_of_mark(first), start, after),
        }
    }

    /// Reads a lexeme again as running text of edition 2027.
    pub fn in_text(&self, lexeme: &Lexeme<'a>) -> Option<Lexeme<'a>> {
        let (start, typed) = (lexeme.start, &self.text[lexeme.start..lexeme.end]);
        let mark = || self.plain(Kind::Word, start, start + 1);
        Some(match (lexeme.kind, typed.as_bytes().first()?) {
            (Kind::Open(Bracket::Formula | Bracket::Lambda), _) | (Kind::Unfinished, b'|') => mark(),
            (Kind::Word, b'|') if !self.is_plain_bar(start) => {
                Some(self.bar_string(start)).filter(|it| it.kind == Kind::BarString)?
            }
            // An escape ends a variable's name.
            (Kind::Word, b'?' | b'^') => self.plain(Kind::Word, start, start + typed.find('\\')?),
            (Kind::Word, b'<') | (Kind::BarString, b'|') => return None,
            (Kind::Word | Kind::BarString, _) if typed.contains('\\') => {
                Lexeme { kind: Kind::Escaped, ..lexeme.clone() }
            }
            _ => return None,
        })
    }

    /// Whether edition 2027 takes a `#`, a `<` or a bar for itself, and not for the start of something longer.
    fn is_plain_mark(&self, mark: char, start: usize) -> bool {
        let (before, after) = (&self.text[..start], &self.text[start + 1..]);
        match mark {
            '#' if self.origin.is_cell => true,
            '#' => {
                !(self.starts_line(start)
                    || before.ends_with(is_space) && after.chars().next().is_none_or(char::is_whitespace))
            }
            '<' if after.starts_with(['=', '-']) => false,
            '<' => !after.trim_start_matches(|next| !matches!(next, '<' | '>' | '\n')).starts_with('>'),
            _ => self.is_plain_bar(start),
        }
    }

    fn is_plain_bar(&self, start: usize) -> bool {
        self.follows_letter(start) || self.character(start + 1).is_none_or(char::is_whitespace)
    }

    pub fn follows_letter(&self, offset: usize) -> bool {
        ends_with_letter(&self.text[..offset])
    }

    pub fn starts_line(&self, offset: usize) -> bool {
        self.text[..offset].trim_end_matches(is_space).chars().next_back().is_none_or(|last| last == '\n')
    }

    /// Reads a number again as running text of edition 2020, where it takes no sign and may start a word.
    pub fn number_in_old_text(&self, number: &Lexeme<'a>) -> Lexeme<'a> {
        if number.text.starts_with(['+', '-']) {
            self.plain(Kind::Word, number.start, number.start + 1)
        } else {
            self.word(number.start, number.end)
        }
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        self.origin.span(start, end)
    }

    /// The start of the next line, or the end of the text.
    pub fn line_after(&self, offset: usize) -> usize {
        self.text[offset..].find('\n').map_or(self.text.len(), |at| offset + at + 1)
    }

    fn character(&self, offset: usize) -> Option<char> {
        let bytes = self.text.as_bytes();
        if offset >= bytes.len() {
            None
        } else if bytes[offset] < 0x80 {
            Some(bytes[offset] as char)
        } else {
            self.text[offset..].chars().next()
        }
    }

    fn skip(&self, mut offset: usize, wanted: impl Fn(char) -> bool) -> usize {
        while let Some(character) = self.character(offset)
            && wanted(character)
        {
            offset += character.len_utf8();
        }
        offset
    }

    fn lexeme(&self, kind: Kind, text: Cow<'a, str>, start: usize, end: usize) -> Lexeme<'a> {
        Lexeme { kind, text, start, end, span: self.origin.span(start, end) }
    }

    pub fn plain(&self, kind: Kind, start: usize, end: usize) -> Lexeme<'a> {
        self.lexeme(kind, Cow::Borrowed(&self.text[start..end]), start, end)
    }

    fn line_end(&self, start: usize, end: usize) -> Lexeme<'a> {
        let next = if matches!(self.edition, Edition::E2020 | Edition::E2027) { self.skip(end, is_space) } else { end };
        self.plain(if self.character(next) == Some('\n') { Kind::BlankLine } else { Kind::LineEnd }, start, end)
    }

    fn tag(&self, start: usize) -> Lexeme<'a> {
        match self.text.get(start..=self.last_tag_end).and_then(|rest| rest.find('>')) {
            Some(length) => self.plain(Kind::Word, start, start + length + 1),
            None => self.plain(Kind::Unfinished, start, start + 1),
        }
    }

    fn number(&self, start: usize) -> Lexeme<'a> {
        let is_digit = |character: char| character.is_ascii_digit();
        let mut end = match self.text.as_bytes()[start..] {
            [b'0', b'x', ..] => self.skip(start + 2, |character| character.is_ascii_hexdigit()),
            [b'0', b'b', ..] => self.skip(start + 2, is_digit),
            _ => self.skip(start + 1, is_digit),
        };
        if let [b'.', b'0'..=b'9', ..] = self.text.as_bytes()[end..] {
            end = self.skip(end + 1, is_digit);
        }
        let is_lone_sign = matches!(&self.text[start..end], "+" | "-");
        self.plain(if is_lone_sign { Kind::Word } else { Kind::Number }, start, end)
    }

    fn bar_string(&self, start: usize) -> Lexeme<'a> {
        let ends_with_line = self.edition >= Edition::E2027;
        match self.skip_with_escapes(start + 1, |next| next != '|' && !(ends_with_line && next == '\n')) {
            Some((end, _)) if self.character(end) == Some('|') => {
                self.lexeme(Kind::BarString, self.resolved(start + 1, end).into(), start, end + 1)
            }
            _ => self.plain(Kind::Unfinished, start, start + 1),
        }
    }

    /// The text up to `known` is already part of the word.
    fn word(&self, start: usize, known: usize) -> Lexeme<'a> {
        let (end, has_escapes) = match self.skip_with_escapes(known, is_word_character) {
            Some(found) => found,
            None => return self.plain(Kind::Unfinished, self.text.len() - 1, self.text.len()),
        };
        if !has_escapes {
            return self.plain(Kind::Word, start, end);
        }
        if self.edition >= Edition::E2027 {
            let kind = if self.text[start..].starts_with('\\') { Kind::BarString } else { Kind::Word };
            return self.lexeme(kind, self.resolved(start, end).into(), start, end);
        }
        // A lexeme does not remember its escapes, so in the older editions it counts as whatever it spells.
        let mut text = self.resolved(start, end);
        let mut characters = text.chars();
        let kind = match (characters.next(), characters.next()) {
            (Some(' '), _) => {
                text.remove(0);
                Kind::BarString
            }
            (Some('\n'), None) => Kind::LineEnd,
            (Some(_), None) if self.text[start..end].ends_with('"') => Kind::Quote { straight: true },
            (Some(only), None) => kind_of_mark(only),
            _ => Kind::Word,
        };
        self.lexeme(kind, text.into(), start, end)
    }

    /// Where a stretch ends and whether it has escapes, or `None` if the text ends in a backslash.
    fn skip_with_escapes(&self, mut offset: usize, wanted: impl Fn(char) -> bool) -> Option<(usize, bool)> {
        let mut has_escapes = false;
        loop {
            offset = self.skip(offset, |character| character != '\\' && wanted(character));
            if self.character(offset) != Some('\\') {
                return Some((offset, has_escapes));
            }
            has_escapes = true;
            offset += 1 + self.character(offset + 1)?.len_utf8();
        }
    }

    /// The stretch without its backslashes, and with its straight quotes curled.
    fn resolved(&self, start: usize, end: usize) -> String {
        let mut text = String::with_capacity(end - start);
        let mut escaped = false;
        for (offset, character) in self.text[start..end].char_indices() {
            match character {
                '\\' if !escaped => {}
                '"' if !(escaped && self.edition >= Edition::E2027) => text += curl(self.character(start + offset + 1)),
                _ => text.push(character),
            }
            escaped = character == '\\' && !escaped;
        }
        text
    }
}

/// A digit counts, and an accent or a vowel sign is part of its letter.
pub(crate) fn ends_with_letter(text: &str) -> bool {
    text.ends_with(|last: char| last.is_alphanumeric() || is_combining_mark(last))
}

pub(super) fn is_space(character: char) -> bool {
    character == ' ' || character != '\n' && character.is_whitespace()
}

fn is_word_character(character: char) -> bool {
    match character {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '\\' => true,
        ' '..='~' => false,
        _ => !(character.is_whitespace() || is_punctuation(character) || is_symbol(character)),
    }
}

fn kind_of_mark(mark: char) -> Kind {
    match mark {
        '[' => Kind::Open(Bracket::Square),
        '(' => Kind::Open(Bracket::Round),
        '{' => Kind::Open(Bracket::Curly),
        ']' | ')' | '}' => Kind::Close(mark),
        '“' | '”' => Kind::Quote { straight: false },
        _ => Kind::Word,
    }
}

/// What a straight quote becomes before `next`.
fn curl(next: Option<char>) -> &'static str {
    let closes = next.is_none_or(|next| next.is_whitespace() || next != '"' && is_punctuation(next));
    if closes { "”" } else { "“" }
}
