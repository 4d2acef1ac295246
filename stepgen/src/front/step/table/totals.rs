//! Notices a last row that adds up the others, and so is probably no method.

use super::dialect::Table;
use super::split::Cell;
use crate::common::diagnostic::{Diagnostic, Lint};

#[rustfmt::skip]
const LABELS: &[&str] = &[
    "total", "totals", "grand total", "subtotal", "sum", "gesamt", "summe", "totale", "totaal", "somme", "suma",
    "razem", "итого", "合計", "合计", "총계",
];

pub(super) fn warning(table: &Table<'_>) -> Option<Diagnostic> {
    let (count, last) = (table.rows().count(), table.rows().last()?);
    let number =
        |cell: &Cell| cell.text(table.text).replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite());
    let label = last.iter().find(|cell| !cell.is_empty(table.text))?.text(table.text);
    let is_labelled = LABELS.contains(&label.trim_end_matches(':').to_lowercase().as_str());
    let is_sum = |(column, cell): (usize, &Cell)| {
        let sum = || table.rows().take(count - 1).filter_map(|row| number(row.get(column)?)).sum::<f64>();
        number(cell).is_some_and(|total| total != 0.0 && (sum() - total).abs() <= total.abs() * 1e-6)
    };
    let has_only_numbers = || {
        last.iter()
            .skip_while(|cell| cell.is_empty(table.text))
            .skip(usize::from(is_labelled))
            .all(|cell| cell.is_empty(table.text) || number(cell).is_some())
    };
    let is_totals = match is_labelled {
        true => {
            count > 1
                && last.iter().any(|cell| number(cell).is_some())
                && (has_only_numbers() || last.iter().enumerate().take(256).any(is_sum))
        }
        false => {
            count > 2
                && last[0].is_empty(table.text)
                && has_only_numbers()
                && last.iter().enumerate().take(256).any(is_sum)
        }
    };
    is_totals.then(|| {
        let warning = Diagnostic::lint(
            Lint::FileForm,
            table.row_span(last),
            "this row looks like totals, but is read like the others",
        );
        warning.hint("delete it, or keep the totals in another file")
    })
}
