//! Works out how a table was saved: what separates its cells, and which row is its header.
//!
//! A file that makes a proper table by Step's own rules is read by them. Only otherwise are other forms tried.

use super::names;
use super::role::is_marked;
use super::split::{Cell, Grid, Separators};
use crate::common::diagnostic::Outcome;
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::common::options::Edition;
use crate::common::text::{FileId, Sources, Span};

const STANDARD: Separators = [b',', b'\t'];
/// Each may be the only separator of a file whose cells hold unquoted commas.
const ALTERNATIVES: [u8; 3] = [b';', b'\t', b'|'];
/// How many one-cell rows above the header may be a title.
const TITLE_ROWS: usize = 5;

pub(super) struct Table<'a> {
    file: FileId,
    pub text: &'a str,
    pub edition: Edition,
    separators: Separators,
    grid: Grid,
    /// How many rows stand above the header.
    title_rows: usize,
    /// How many cells each row after the first has, if they agree.
    common_width: Option<usize>,
}

impl<'a> Table<'a> {
    pub fn read(file: FileId, sources: &'a Sources, edition: Edition, diagnostics: &mut Diagnostics) -> Outcome<Self> {
        let text = sources.text(file);
        let table =
            match declared_separator(text).or(names::separator(sources.name(file)).map(|separator| (separator, 0))) {
                Some((separator, from)) => Self::split(file, text, edition, from, [separator; 2]),
                None => Self::detect(file, text, edition, diagnostics),
            };
        let quote = |at| Span::new(file, at, at + 1);
        let quote_hint = "to keep a quote, double it and put the whole cell in quotes: `\"a 6\"\" nail\"`";
        if let Some(at) = table.grid.unclosed_quote {
            let title = if edition >= Edition::E2027 {
                "this quote is not closed at the end of its cell"
            } else {
                "this quote is never closed"
            };
            return Err(Diagnostic::error(quote(at), title).hint(quote_hint).into());
        }
        let Some(first_row) = table.grid.row(0) else {
            let error = Diagnostic::error(Span::new(file, 0, 0), "this table is empty");
            return Err(error.hint("its first row should have a heading for each column").into());
        };
        if let Some(at) = table.grid.stray_quote {
            let warning = Diagnostic::lint(Lint::FileForm, quote(at), "this quote joins its row to a later one");
            diagnostics.push(warning.hint(quote_hint));
        }
        if table.title_rows > 0 {
            let warning = Diagnostic::lint(Lint::FileForm, table.row_span(first_row), "this was skipped as a title")
                .also(table.row_span(table.header()), "this was taken as the header")
                .hint("delete the rows above the header");
            diagnostics.push(warning);
        } else if table.may_have_unseen_title() {
            let warning = Diagnostic::lint(Lint::FileForm, table.row_span(first_row), "this was taken as the header");
            diagnostics.push(warning.hint("delete it if it is a title, and otherwise the empty row below it"));
        } else if table.header_looks_like_a_comment() {
            let warning = Diagnostic::lint(Lint::FileForm, table.row_span(first_row), "this was taken as the header");
            diagnostics.push(warning.hint("a table has no comments; delete any rows above the header"));
        }
        Ok(table)
    }

    pub fn header(&self) -> &[Cell] {
        self.grid.row(self.title_rows).unwrap_or_default()
    }

    /// The header, without the empty cell that one separator at its end leaves.
    pub fn headings(&self) -> &[Cell] {
        match self.header() {
            [headings @ .., last] if last.is_empty(self.text) => headings,
            headings => headings,
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Cell]> {
        self.grid.rows_from(self.title_rows + 1)
    }

    /// Spreadsheets separate cells with something else where numbers are written with a decimal comma.
    pub fn may_have_decimal_commas(&self) -> bool {
        !self.separators.contains(&b',')
    }

    pub fn span(&self, cell: &Cell) -> Span {
        Span::new(self.file, cell.start, cell.end)
    }

    pub fn row_span(&self, row: &[Cell]) -> Span {
        Span::new(self.file, row[0].start, row[row.len() - 1].end)
    }

    pub fn check_width(&self, row: &[Cell], columns: usize) -> Outcome<()> {
        if self.has_width(row, columns) {
            return Ok(());
        }
        let count = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let title =
            format!("this row has {}, but the table has {}", count(row.len(), "cell"), count(columns, "column"));
        let error = Diagnostic::error(self.row_span(row), title).also(self.row_span(self.header()), "the header");
        let separator = match self.separators[0] {
            b'\t' => "a tab".to_owned(),
            separator => format!("`{}`", separator as char),
        };
        Err(Box::new(if row.len() < columns {
            error.hint(format!("give every column a cell, if only an empty one, with {separator} between them"))
        } else if row.len() == self.header().len() {
            error.hint("give the last column a heading, or clear its cells")
        } else {
            let tab_follows = |cell: &Cell| self.text.as_bytes().get(cell.end) == Some(&b'\t');
            let has_stray_tab = row.iter().any(tab_follows) && !self.header().iter().any(tab_follows);
            let culprit = if has_stray_tab { "a tab" } else { &separator };
            error
                .hint(format!("put a cell that contains {culprit} between straight quotes"))
                .hint("the header must be the first row and name every column; delete any title above it")
        }))
    }

    fn split(file: FileId, text: &'a str, edition: Edition, from: usize, separators: Separators) -> Self {
        let grid = if edition >= Edition::E2027 {
            Grid::read(text, from, separators[0])
        } else {
            Grid::split(text, from, separators)
        };
        let mut table = Self { file, text, edition, separators, grid, title_rows: 0, common_width: None };
        let common_width = table
            .rows()
            .map(<[Cell]>::len)
            .try_fold(None, |common, width| common.is_none_or(|common| common == width).then_some(Some(width)));
        table.common_width = common_width.flatten();
        let titles = table.grid.rows_from(0).take(TITLE_ROWS + 1).take_while(|row| table.is_title(row)).count();
        if (1..=TITLE_ROWS).contains(&titles) && !table.is_regular() {
            table.title_rows = titles;
            if !(table.is_regular() && table.has_evident_header()) {
                table.title_rows = 0;
            }
        }
        table
    }

    fn detect(file: FileId, text: &'a str, edition: Edition, diagnostics: &mut Diagnostics) -> Self {
        let standard = Self::split(file, text, edition, 0, STANDARD);
        let top_rows_end = standard.grid.rows_from(0).take(TITLE_ROWS + 1).last().map(|row| row[row.len() - 1].end);
        // In edition 2027, a quoted first cell makes no row at all unless its own separator follows.
        let top_rows = &text[..top_rows_end.unwrap_or(text.len())];
        for separator in ALTERNATIVES.into_iter().filter(|&separator| top_rows.contains(separator as char)) {
            let other = Self::split(file, text, edition, 0, [separator; 2]);
            // A header alone is no evidence against a one-column table that has rows.
            let is_evident = other.header().len() > 1 && other.rows().next().is_none_or(|row| row.len() > 1);
            if !is_evident || separator == b'\t' && edition < Edition::E2027 && standard.is_regular() {
                continue;
            }
            let is_one_column = standard.headings().len() <= 1;
            if separator != b'|' && (is_one_column || other.is_regular() && !standard.is_regular()) {
                return other;
            }
            if other.is_regular() {
                diagnostics.push(other.doubt_about(separator as char));
            }
        }
        standard
    }

    fn doubt_about(&self, separator: char) -> Diagnostic {
        let title = format!("this table was split at commas, but `{separator}` would fit too");
        Diagnostic::lint(Lint::FileForm, self.row_span(self.header()), title)
            .hint(format!("say which is meant with a first line of `sep={separator}` or `sep=,`"))
    }

    /// Whether every row has one cell for each heading.
    fn is_regular(&self) -> bool {
        let columns = self.headings().len();
        self.rows().all(|row| self.has_width(row, columns))
    }

    /// A row may have as many empty cells at its end as the header. Before edition 2027 it may have one too many, and
    /// from then on as many as every other row.
    fn has_width(&self, row: &[Cell], columns: usize) -> bool {
        let most = if self.edition >= Edition::E2027 { self.common_width.unwrap_or(0) } else { columns + 1 };
        row.len() == columns
            || (columns..=self.header().len().max(most)).contains(&row.len())
                && row[columns..].iter().all(|cell| cell.is_empty(self.text))
    }

    fn is_title(&self, row: &[Cell]) -> bool {
        row.iter().filter(|cell| !cell.is_empty(self.text)).count() == 1
    }

    /// In a one-column table a title fits as well as a header. Only its wording and an empty row hint at it.
    fn may_have_unseen_title(&self) -> bool {
        let is_phrase = matches!(self.headings(), [only] if only.text(self.text).contains(char::is_whitespace));
        is_phrase && (0..TITLE_ROWS).any(|row| self.has_empty_row_below(row))
    }

    fn header_looks_like_a_comment(&self) -> bool {
        matches!(self.headings(), [only] if only.text(self.text).starts_with("# "))
    }

    fn has_empty_row_below(&self, row: usize) -> bool {
        let (Some([.., above]), Some([below, ..])) = (self.grid.row(row), self.grid.row(row + 1)) else { return false };
        below.start > above.end + 1
    }

    /// Tells a title above a header from a one-column header above rows that are too long.
    fn has_evident_header(&self) -> bool {
        let (Some(title), Some(first_row)) = (self.grid.row(self.title_rows - 1), self.rows().next()) else {
            return false;
        };
        let is_number = |cell: &Cell| cell.text(self.text).starts_with(|first: char| first.is_ascii_digit());
        let is_set_apart = title.len() > 1
            || title[0].text(self.text).contains(char::is_whitespace)
            || self.has_empty_row_below(self.title_rows - 1);
        let has_marked_heading = self.headings().iter().any(|cell| is_marked(&cell.text(self.text), self.edition));
        !self.headings().iter().any(is_number)
            && (is_set_apart || has_marked_heading || first_row.iter().any(is_number))
    }
}

/// The separator named by a first line such as `sep=;`, and where the next line starts.
fn declared_separator(text: &str) -> Option<(u8, usize)> {
    let line = text.split_inclusive('\n').next()?;
    let (keyword, rest) = line.trim_matches(['"', ' ', '\n']).split_at_checked(4)?;
    let (&separator, padding) = rest.as_bytes().split_first()?;
    let is_separator = separator == b'\t' || separator.is_ascii_punctuation() && separator != b'"';
    (keyword.eq_ignore_ascii_case("sep=") && is_separator && padding.iter().all(|&byte| byte == separator))
        .then_some((separator, line.len()))
}
