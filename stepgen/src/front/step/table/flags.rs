//! What a cell of a `Name?` column says.

use crate::common::diagnostic::{Diagnostic, Outcome};
use crate::common::options::Edition;
use crate::common::text::Span;

const YES: [&str; 5] = ["y", "t", "x", "yes", "true"];

/// Ticks, and TRUE as spreadsheets show it in other languages.
#[rustfmt::skip]
const LATER_YES: &[&str] = &[
    "1", "✓", "✔", "☑", "✅", "√", "🗸", "☒", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar", "sant", "sand",
    "sann", "tosi", "prawda", "pravda", "igaz", "doğru", "истина", "істина", "αληθες",
];

#[rustfmt::skip]
const NO: &[&str] = &[
    "", "0", "no", "n", "f", "false", "☐", "falsch", "faux", "falso", "onwaar", "falskt", "falsk", "usann", "epätosi",
    "fałsz", "nepravda", "hamis", "yanliş", "yanlış", "ложь", "хибність", "ψευδες",
];

pub(super) fn is_yes(cell: &str, edition: Edition, span: Span) -> Outcome<bool> {
    let is_yes = YES.iter().any(|word| cell.eq_ignore_ascii_case(word));
    if is_yes || cell.is_empty() || edition < Edition::E2027 {
        return Ok(is_yes);
    }
    // A tick may carry the selector that makes it an emoji.
    let word = cell.trim_end_matches('\u{fe0f}').to_lowercase();
    if LATER_YES.contains(&&*word) || NO.contains(&&*word) {
        return Ok(LATER_YES.contains(&&*word));
    }
    let error = Diagnostic::error(span, "this is neither yes nor no");
    Err(error.hint("in a `Name?` column, write `yes`, `x` or `1`, or else `no`, `0` or nothing").into())
}
