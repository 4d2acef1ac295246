//! Makes the declarations and the methods of a table.

use super::dialect::Table;
use super::flags::is_yes;
use super::heading::{self, Column};
use super::names::task_name;
use super::role::{Role, role};
use super::split::Cell;
use super::totals;
use super::value::Values;
use crate::common::diagnostic::{Diagnostics, Outcome};
use crate::common::limits;
use crate::common::options::Edition;
use crate::common::text::{FileId, Sources, Span};
use crate::front::step::ast::{Declaration, DeclarationKind, Hole, Item, Method, Name, Parameter, Term, WordForm};
use crate::front::step::syntax::{HoleStart, parse_body_at, scan_hole};

/// Adds the table's declarations, then its rows' methods.
///
/// `is_used` says whether the `.step` files use a task with a given number of arguments.
pub(crate) fn read(
    file: FileId,
    sources: &Sources,
    edition: Edition,
    is_used: &dyn Fn(&str, usize) -> bool,
    items: &mut Vec<Item>,
    words: &mut Vec<WordForm>,
    diagnostics: &mut Diagnostics,
) {
    let task = task_name(sources.name(file), edition);
    let prepared = Table::read(file, sources, edition, diagnostics).and_then(|table| {
        let columns = heading::columns(&table, &|count| is_used(&task, count))?;
        Ok((table, columns))
    });
    let (table, columns) = match prepared {
        Ok(prepared) => prepared,
        Err(error) => {
            diagnostics.push(*error);
            return items.push(unread_table(file, task, edition, sources));
        }
    };
    let values = Values::new(&table);
    let mut reader = Reader { task, table: &table, columns: &columns, values, edition, diagnostics };
    reader.declare(items);
    let mut errors = 0;
    for row in table.rows() {
        let Err(error) = reader.row(row, items) else { continue };
        errors += 1;
        let row = table.row_span(row);
        if errors == limits::ERRORS_PER_FILE {
            items.push(reader.hole(Span { end: sources.whole_file(file).end, ..row }, sources));
            let error = error.hint("this file has too many errors, so the rest of it was not read");
            return reader.diagnostics.push(error);
        }
        items.push(reader.hole(row, sources));
        reader.diagnostics.push(*error);
    }
    words.append(&mut reader.values.spellings);
    let warnings = reader.values.into_warnings();
    diagnostics.extend(warnings.chain(totals::warning(&table)));
}

/// Any word near the top may be a heading, and so name a task.
fn unread_table(file: FileId, task: String, edition: Edition, sources: &Sources) -> Item {
    const TOP_LINES: usize = 8;
    let (text, span) = (sources.text(file), sources.whole_file(file));
    let top = text.lines().take(TOP_LINES).flat_map(|line| line.split([',', ';', '\t', '|']));
    let headings = top.filter_map(|cell| role(cell.trim_matches([' ', '"']), edition).task().map(str::to_owned));
    let heads = std::iter::once(task).chain(headings).map(|text| Name { text, span: Span::new(file, 0, 0) }).collect();
    Item::Hole(Hole { heads, ..scan_hole(text, span, HoleStart::InBody) })
}

struct Reader<'a> {
    task: String,
    table: &'a Table<'a>,
    columns: &'a [Column],
    values: Values<'a>,
    edition: Edition,
    diagnostics: &'a mut Diagnostics,
}

impl Reader<'_> {
    /// Every task that the header names exists, even if no row gives it a method.
    fn declare(&self, items: &mut Vec<Item>) {
        let mut declare = |text: &str, span, parameters: &[Span]| {
            items.push(Item::Declaration(Declaration {
                annotations: Vec::new(),
                kind: DeclarationKind::Task,
                name: Name { text: text.to_owned(), span },
                parameters: parameters.iter().map(|&span| Parameter { name: None, type_term: None, span }).collect(),
            }));
        };
        let arguments = self.columns.iter().filter(|column| matches!(column.role, Role::Argument(_)));
        let arguments: Vec<_> = arguments.map(|column| column.span).collect();
        declare(&self.task, self.table.row_span(self.table.header()), &arguments);
        for Column { role, span } in self.columns {
            match role {
                Role::Flag(task) => declare(task, *span, &arguments[..1]),
                Role::Attribute(task, _) => declare(task, *span, &[arguments[0], *span]),
                Role::Weight | Role::Argument(_) | Role::Text | Role::Notes => {}
            }
        }
    }

    /// Rows that could not be read, which may have had a method for any task of the table.
    fn hole(&self, span: Span, sources: &Sources) -> Item {
        let described = self.columns.iter().filter_map(|column| column.role.task());
        let heads =
            std::iter::once(&*self.task).chain(described).map(|task| Name { text: task.to_owned(), span }).collect();
        Item::Hole(Hole { heads, ..scan_hole(sources.snippet(span), span, HoleStart::InBody) })
    }

    fn row(&mut self, cells: &[Cell], items: &mut Vec<Item>) -> Outcome<()> {
        self.table.check_width(cells, self.columns.len())?;
        let mut method = fact(&self.task, Vec::new(), self.table.row_span(cells));
        let mut facts = Vec::new();
        for (column, cell) in self.columns.iter().zip(cells) {
            let (text, span) = (cell.text(self.table.text), self.table.span(cell));
            match &column.role {
                Role::Notes => {}
                Role::Weight if text.is_empty() => {}
                Role::Weight => method.annotations.push(self.values.weight(&text, span)?),
                Role::Argument(reading) => method.arguments.push(self.values.cell(&text, *reading, span)?),
                Role::Text => {
                    let (text, origin) = cell.text_with_origin(self.table.text, span.file);
                    let text = if self.edition >= Edition::E2027 {
                        text.trim_end().to_owned()
                    } else {
                        text.replace('\n', " ")
                    };
                    method.body = parse_body_at(&text, &origin, self.edition, self.diagnostics)?;
                }
                Role::Flag(task) if is_yes(&text, self.edition, span)? => {
                    facts.push(fact(task, vec![method.arguments[0].clone()], span))
                }
                Role::Flag(_) => {}
                Role::Attribute(task, reading) => {
                    let value = self.values.cell(&text, *reading, span)?;
                    facts.push(fact(task, vec![method.arguments[0].clone(), value], span));
                }
            }
        }
        items.push(Item::Method(method));
        for fact in facts {
            items.push(Item::Method(fact));
        }
        Ok(())
    }
}

/// A method with no guards and no body, all of which stands at one place.
pub(crate) fn fact(task: &str, arguments: Vec<Term>, span: Span) -> Method {
    let name = Name { text: task.to_owned(), span };
    Method { annotations: Vec::new(), name, arguments, guards: Vec::new(), body: Vec::new(), span }
}
