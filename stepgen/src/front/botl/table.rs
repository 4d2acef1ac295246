//! Reads a CSV file as the rows of a BotL table.

use csv::{ReaderBuilder, StringRecord};

use super::ast::{self, Kind};
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::common::limits;
use crate::common::text::{FileId, Sources, Span};
use crate::index::{IndexBuilder, NameKind, Role};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    String,
    Symbol,
    Int,
    Float,
    List,
}

fn column(heading: &str) -> Column {
    // An East Asian keyboard types wide brackets.
    let heading = heading.trim_end().to_ascii_lowercase().replace('（', "(").replace('）', ")");
    let marks = [
        ("(symbol)", Column::Symbol),
        ("(int)", Column::Int),
        ("(integer)", Column::Int),
        ("(float)", Column::Float),
        ("(list)", Column::List),
    ];
    marks.into_iter().find(|(mark, _)| heading.ends_with(mark)).map_or(Column::String, |(_, column)| column)
}

struct Row {
    cells: StringRecord,
    /// Its first line.
    span: Span,
}

impl Row {
    /// How many cells it has, less the empty ones at its end.
    fn filled(&self) -> usize {
        self.cells.len() - self.cells.iter().rev().take_while(|cell| cell.trim().is_empty()).count()
    }
}

/// The rows that are neither empty nor comments.
fn split(file: FileId, text: &str, from: usize, separator: u8) -> impl Iterator<Item = Row> {
    let reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(&text.as_bytes()[from..]);
    // Reading text from memory, with rows of any length, cannot go wrong.
    let rows = reader.into_records().flatten().map(move |cells| {
        let after_last = from + cells.position().map_or(0, |position| position.byte() as usize);
        let start = text.len() - text[after_last..].trim_start_matches('\n').len();
        Row { cells, span: Span::new(file, start, text[start..].find('\n').map_or(text.len(), |end| start + end)) }
    });
    rows.filter(|row| row.filled() > 0)
}

/// The text with each comment line blanked, so that a quote in one opens nothing and every place stays as it is.
fn without_comments(text: &str) -> String {
    let (mut kept, mut is_quoted) = (String::with_capacity(text.len()), false);
    for line in text.split_inclusive('\n') {
        if !is_quoted && line.starts_with("//") {
            kept.extend(std::iter::repeat_n('\n', line.len()));
        } else {
            is_quoted ^= line.matches('"').count() % 2 == 1;
            kept.push_str(line);
        }
    }
    kept
}

/// The separator, and where the rows begin. A comma serves unless a spreadsheet has evidently used another.
fn dialect(file: FileId, text: &str) -> (u8, usize) {
    if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator @ (b'\t' | b' '..=b'~'), b'\n', ..] = text.as_bytes()
    {
        return (*separator, 6);
    }
    let width = |separator: u8| {
        let widths: Vec<usize> = split(file, text, 0, separator)
            .take(20)
            .map(|row| row.cells.len())
            .skip_while(|&width| width == 1)
            .collect();
        widths.first().copied().filter(|first| widths.iter().all(|width| width == first))
    };
    let has_commas =
        split(file, text, 0, b',').next().is_some_and(|header| header.cells.len() > 1) && width(b',').is_some();
    let is_in_header = |separator: u8| {
        split(file, text, 0, separator)
            .take(2)
            .any(|row| row.cells.len() > 1 && row.cells.iter().any(|cell| column(cell) != Column::String))
            || split(file, text, 0, separator).next().is_some_and(|header| header.cells.len() > 1)
    };
    (
        [b';', b'\t']
            .into_iter()
            .find(|&separator| !has_commas && width(separator).is_some() && is_in_header(separator))
            .unwrap_or(b','),
        0,
    )
}

/// The number of columns, and the rows.
pub(super) fn read(
    file: FileId,
    name: &str,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
    mut index: Option<&mut IndexBuilder>,
) -> Option<(usize, Vec<ast::Row>)> {
    let text = &without_comments(sources.text(file));
    let (separator, from) = dialect(file, text);
    let mut rows = split(file, text, from, separator).peekable();
    let Some(mut header) = rows.next() else {
        diagnostics.push(
            Diagnostic::error(Span::new(file, 0, 0), "this table is empty")
                .hint("its first row should have a heading for each column"),
        );
        return None;
    };
    let is_title = header.filled() == 1 && column(&header.cells[0]) == Column::String;
    if let Some(below) = rows.next_if(|below| {
        is_title && below.filled() > 1 && below.cells.iter().any(|cell| column(cell) != Column::String)
    }) {
        diagnostics.push(
            Diagnostic::lint(Lint::FileForm, header.span, "this was skipped as a title")
                .hint("delete the rows above the header"),
        );
        header = below;
    }
    let columns: Vec<Column> = header.cells.iter().take(header.filled()).map(column).collect();
    if columns.len() > limits::ARGUMENTS {
        diagnostics
            .push(Diagnostic::error(header.span, format!("this table has more than {} columns", limits::ARGUMENTS)));
        return None;
    }
    let (mut cells, mut errors) = (Vec::new(), 0);
    for row in rows {
        if let Some(index) = &mut index {
            index_row(name, &row, &columns, text, index);
        }
        match values(&row, &columns, separator) {
            Ok(values) => cells.push(ast::Row { cells: values, span: row.span }),
            Err(_) if errors == limits::ERRORS_PER_FILE => break,
            Err((title, hint)) => {
                errors += 1;
                diagnostics.push(Diagnostic::error(row.span, title).also(header.span, "the header").hint(hint));
            }
        }
    }
    Some((columns.len(), cells))
}

/// The reader gives no place for a cell, so each is looked for just after the one before.
fn index_row(name: &str, row: &Row, columns: &[Column], text: &str, index: &mut IndexBuilder) {
    index.add(NameKind::Task, &format!("{name}/{}", columns.len()), row.span, Role::Definition);
    let mut cell_start = row.span.start as usize;
    for (cell, column) in row.cells.iter().zip(columns) {
        let Some(rest) = text.get(cell_start..) else { return };
        let quotes = usize::from(rest.starts_with('"'));
        let written = if quotes > 0 { cell.replace('"', "\"\"") } else { cell.to_owned() };
        if !rest[quotes..].starts_with(&written) {
            return;
        }
        let start = cell_start + quotes;
        if *column == Column::Symbol && !cell.is_empty() {
            index.add(NameKind::Symbol, cell, Span::new(row.span.file, start, start + written.len()), Role::Use);
        }
        cell_start = start + written.len() + quotes + 1;
    }
}

fn values(row: &Row, columns: &[Column], separator: u8) -> Result<Vec<Kind>, (String, &'static str)> {
    if row.cells.len() < columns.len() || row.filled() > columns.len() {
        let title = format!("this row has {} cell(s), but the table has {} column(s)", row.cells.len(), columns.len());
        return Err((
            title,
            "give every column a cell, quote a cell that holds the separator, close every quote, and delete any title above the header",
        ));
    }
    let value = |(cell, column): (&str, &Column)| match (column, cell.trim()) {
        (Column::String, _) => Ok(Kind::String(cell.to_owned())),
        (Column::Symbol, _) => Ok(Kind::Symbol(cell.to_owned())),
        (Column::List, _) if cell.len() > limits::CONSTANT_PARTS => {
            Err(("this list is too long".to_owned(), "give each item a row"))
        }
        (Column::List, _) => {
            Ok(Kind::List(cell.split(',').map(str::trim).filter(|name| !name.is_empty()).map(str::to_owned).collect()))
        }
        (Column::Int, "") => Ok(Kind::Int(0)),
        (Column::Float, "") => Ok(Kind::Float(0.0)),
        (Column::Int, digits) => digits.parse().map(Kind::Int).or(Err((
            format!("`{digits}` is not an integer"),
            "write digits alone, or head the column with `(float)`",
        ))),
        (Column::Float, digits) => {
            // Beside another separator a comma is a decimal point, unless it could as well be marking thousands.
            let is_decimal_comma = separator != b','
                && digits
                    .rsplit_once(',')
                    .is_some_and(|(whole, fraction)| fraction.len() != 3 || whole.trim_start_matches('-') == "0");
            let number = if is_decimal_comma { digits.replace(',', ".") } else { digits.to_owned() };
            number.parse().map(Kind::Float).or(Err((
                format!("`{digits}` is not plainly a number"),
                "write it with a decimal point and nothing between the thousands",
            )))
        }
    };
    row.cells.iter().zip(columns).map(value).collect()
}
