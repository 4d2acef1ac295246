//! Gives each column of a table its role, and checks their order.

use super::dialect::Table;
use super::role::{Role, role};
use super::split::Cell;
use crate::common::diagnostic::Diagnostic;
use crate::common::diagnostic::Outcome;
use crate::common::limits;
use crate::common::text::Span;

pub(super) struct Column {
    pub role: Role,
    pub span: Span,
}

/// `is_used_with` says whether the `.step` files use the table's task with that many arguments.
pub(super) fn columns(table: &Table<'_>, is_used_with: &dyn Fn(usize) -> bool) -> Outcome<Vec<Column>> {
    let headings = table.headings();
    let mut columns: Vec<_> = headings
        .iter()
        .map(|cell| Column {
            role: role(&cell.text(table.text).replace('\n', " "), table.edition),
            span: table.span(cell),
        })
        .collect();
    let first = columns.iter().position(|column| !matches!(column.role, Role::Notes)).unwrap_or(0);
    let first_heading = headings[first].text(table.text);

    // Spreadsheets pad every row to the widest column ever touched.
    let filled = |row: &[Cell]| row.iter().rposition(|cell| !cell.is_empty(table.text)).map_or(0, |at| at + 1);
    if filled(headings) < headings.len() {
        let may_be_weight = usize::from(matches!(&*first_heading, "#" | "[#]"));
        let is_meant = columns.iter().all(is_argument) && is_used_with(columns.len() - may_be_weight);
        if !is_meant {
            columns.truncate(table.rows().map(filled).fold(filled(headings), usize::max));
        }
    }

    let arguments = columns.iter().filter(|column| is_argument(column)).count();
    if first_heading == "[#]" || first_heading == "#" && !is_used_with(arguments) {
        columns[first].role = Role::Weight;
    }
    check(&columns)?;
    Ok(columns)
}

fn is_argument(column: &Column) -> bool {
    matches!(column.role, Role::Argument(_))
}

fn check(columns: &[Column]) -> Outcome<()> {
    let mut arguments = 0;
    // The first column after which only flags and attributes may come.
    let mut closing = None;
    for Column { role, span } in columns {
        let error = match (role, closing) {
            (Role::Argument(_) | Role::Text, Some(earlier)) => Diagnostic::error(*span, "this column is out of order")
                .also(earlier, "only `Name?` and `@Name` columns may follow this one")
                .hint("put the arguments first, then `[text]`, then the `Name?` and `@Name` columns"),
            (Role::Argument(_), _) if arguments == limits::ARGUMENTS => {
                Diagnostic::error(*span, format!("a table may have at most {} argument columns", limits::ARGUMENTS))
                    .hint("make some of them `@Name` columns")
            }
            (Role::Flag(task) | Role::Attribute(task, _), _) if task.is_empty() => {
                Diagnostic::error(*span, "this heading names no task").hint("write `Name?` or `@Name`")
            }
            (Role::Flag(_) | Role::Attribute(..), _) if arguments == 0 => {
                Diagnostic::error(*span, "this column describes a row's first argument, but there is none")
                    .hint("put a plain column, such as `name`, before it")
            }
            (Role::Weight | Role::Notes, _) => continue,
            (Role::Argument(_), _) => {
                arguments += 1;
                continue;
            }
            (Role::Text | Role::Flag(_) | Role::Attribute(..), _) => {
                closing.get_or_insert(*span);
                continue;
            }
        };
        return Err(error.into());
    }
    Ok(())
}
