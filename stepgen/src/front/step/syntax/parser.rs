//! The parser's place in the text, and the errors that all its parts share.

use std::collections::BTreeSet;

use super::lexer::{Kind, Lexeme, Lexer, Origin, is_space};
use crate::common::diagnostic::Outcome;
use crate::common::diagnostic::{Diagnostic, Diagnostics, allow_list};
use crate::common::limits;
use crate::common::options::Edition;
use crate::common::text::Span;

pub(super) struct Parser<'a> {
    pub lexer: Lexer<'a>,
    pub diagnostics: &'a mut Diagnostics,
    /// The first lexeme not yet taken.
    pub next: Lexeme<'a>,
    /// The last lexeme taken, line ends aside.
    pub previous: Span,
    /// Where that ended in the text being read.
    pub previous_end: usize,
    /// The offset of the line that `next` is on.
    pub line_start: usize,
    /// A bar string or tag that began on an earlier line and ended on this one.
    pub runaway: Option<Span>,
    /// Whether brackets and quotes must close on the line where they open.
    pub stays_on_line: bool,
    /// The lists in the `# allow(...)` comments so far. Going back takes some comments twice.
    pub allow_lists: BTreeSet<Span>,
    /// How many brackets and blocks are open.
    depth: usize,
    fresh_locals: usize,
}

/// A place to go back to.
pub(super) struct Bookmark<'a> {
    next: Lexeme<'a>,
    previous: Span,
    line_start: usize,
    runaway: Option<Span>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, origin: &'a Origin, edition: Edition, diagnostics: &'a mut Diagnostics) -> Self {
        let lexer = Lexer::new(text, origin, edition);
        let (next, previous) = (lexer.next(0), origin.span(0, 0));
        Self {
            lexer,
            diagnostics,
            next,
            previous,
            previous_end: 0,
            line_start: 0,
            runaway: None,
            stays_on_line: false,
            allow_lists: BTreeSet::new(),
            depth: 0,
            fresh_locals: 0,
        }
    }

    pub fn take(&mut self) -> Lexeme<'a> {
        let following = self.lexer.next(self.next.end);
        let taken = std::mem::replace(&mut self.next, following);
        if taken.is_line_end() {
            if let Some(comment) = taken.text.strip_prefix('#') {
                self.allow_lists.extend(allow_list(comment, self.lexer.span(taken.start + 1, taken.end)));
            }
            self.line_start = taken.end;
            self.runaway = None;
        } else {
            (self.previous, self.previous_end) = (taken.span, taken.end);
            if (taken.kind == Kind::BarString || taken.text.starts_with('<')) && taken.text.contains('\n') {
                self.runaway = Some(Span { end: taken.span.start + 1, ..taken.span });
            }
        }
        taken
    }

    /// Takes `next` as running text does, where that differs from code.
    pub fn reread_as_text(&mut self) {
        if let Some(lexeme) = (self.lexer.edition >= Edition::E2027).then(|| self.lexer.in_text(&self.next)).flatten() {
            self.next = lexeme;
        }
    }

    pub fn skip_line_ends(&mut self) {
        while self.next.is_line_end() {
            self.take();
        }
    }

    pub fn bookmark(&self) -> Bookmark<'a> {
        let Self { previous, line_start, runaway, .. } = *self;
        Bookmark { next: self.next.clone(), previous, line_start, runaway }
    }

    pub fn go_back(&mut self, bookmark: Bookmark<'a>) {
        Bookmark { next: self.next, previous: self.previous, line_start: self.line_start, runaway: self.runaway } =
            bookmark;
    }

    pub fn resume_at_line(&mut self, line_start: usize) {
        self.next = self.lexer.next(line_start);
        self.line_start = line_start;
        self.runaway = None;
    }

    /// The text from the start of the present line on.
    pub fn line(&self) -> &'a str {
        &self.lexer.text[self.line_start..]
    }

    /// Runs `read` one level further inside the bracket or block that opens at `opener`.
    pub fn nested<T>(&mut self, opener: Span, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth == limits::NESTING {
            let title = format!("brackets and blocks nest more than {} deep", limits::NESTING);
            return Err(mistake(opener, title, "move the inner part into a task or a variable of its own"));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// The name of a local that no author can write.
    pub fn fresh_local(&mut self) -> String {
        self.fresh_locals += 1;
        format!("_ {}", self.fresh_locals)
    }

    /// The error for a `next` that cannot stand anywhere here: a stray closer, or something unfinished.
    pub fn unexpected(&self) -> Box<Diagnostic> {
        let Lexeme { kind, text, span, .. } = &self.next;
        match (kind, &**text) {
            (Kind::Unfinished, "|") => self.unclosed_bar(),
            (Kind::Unfinished, "<") => {
                mistake(*span, "this tag is never closed", "end it with `>`, or put a space after the `<`")
            }
            (Kind::Unfinished, _) => mistake(*span, "nothing follows this backslash", r"write `\\` for a backslash"),
            _ => mistake(*span, format!("this `{text}` closes nothing"), "remove it, or add the bracket it closes"),
        }
    }

    fn unclosed_bar(&self) -> Box<Diagnostic> {
        let error = Diagnostic::error(self.next.span, "this bar string is never closed")
            .hint(r"end it with a second `|`, or write `\|` for the character");
        let line_so_far = self.lexer.text.get(self.line_start..self.next.start).unwrap_or_default();
        let after_lone_bar = line_so_far.contains("| ") || line_so_far.contains("|?");
        let is_lone_bar = self.lexer.text[self.next.end..].starts_with([' ', '?']);
        Box::new(match self.lexer.edition {
            Edition::E2023 if is_lone_bar => error.hint("list tails such as `[a | ?rest]` need `--edition 2026`"),
            Edition::E2020 | Edition::E2026 if after_lone_bar => {
                error.hint("a bar before a space or `?` opens a string only with `--edition 2023`")
            }
            _ => error,
        })
    }
}

/// How much white space a line starts with. A tab counts as one.
pub(crate) fn indentation(line: &str) -> usize {
    // Every definition on a line asks again, so an unbounded count could take quadratic time.
    const DEEPEST: usize = 1000;
    line.chars().take(DEEPEST).take_while(|&character| is_space(character)).count()
}

pub(super) fn mistake(span: Span, title: impl Into<String>, hint: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(span, title).hint(hint))
}

pub(super) fn check_argument_count(count: usize, span: Span) -> Outcome<()> {
    if count <= limits::ARGUMENTS {
        return Ok(());
    }
    let title = format!("{count} arguments are more than the limit of {}", limits::ARGUMENTS);
    Err(mistake(span, title, "gather some of them into a tuple"))
}
