//! Adds the sheets of an `.xlsx` or `.ods` file to the sources, as CSV whose lines are their rows.

#[cfg(feature = "workbooks")]
mod bounds;
mod refusal;
#[cfg(feature = "workbooks")]
mod sheets;

use self::refusal::Refusal;
#[cfg(feature = "workbooks")]
use self::sheets::read;
use super::names;
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint, Outcome};
use crate::common::text::{FileId, Sources};

/// Each sheet that has cells.
pub(crate) fn add_sheets(
    name: &str,
    bytes: &[u8],
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Outcome<Vec<FileId>> {
    let refuse =
        |(cause, hint): Refusal| Box::new(Diagnostic::placeless(format!("cannot read `{name}`: {cause}")).hint(hint));
    let sheets = read(bytes).map_err(refuse)?;
    let count = sheets.len();
    if count == 0 {
        return Err(refuse((
            "it has no cells".to_owned(),
            "the first row of a sheet should have a heading for each column",
        )));
    }
    // A second sheet changes what the first is named by.
    for (sheet, _) in sheets.iter().filter(|(sheet, _)| count > 1 && is_unnamed(sheet)) {
        let title = format!("`{name}` has several sheets, so `{sheet}` is a table of that name");
        diagnostics.push(Diagnostic::placeless(title).under(Lint::FileForm).hint("name the sheet after its task"));
    }
    let add = |(sheet, text): (String, String)| {
        sources.add(if count == 1 { name.to_owned() } else { names::of_sheet(name, &sheet) }, text)
    };
    Ok(sheets.into_iter().map(add).collect())
}

#[cfg(not(feature = "workbooks"))]
fn read(_: &[u8]) -> Result<Vec<(String, String)>, Refusal> {
    Err((
        "workbooks are not enabled".to_owned(),
        "turn on the `workbooks` feature of stepgen or step-macros in Cargo.toml, or export it as CSV",
    ))
}

/// Whether a sheet still has the name that a spreadsheet gave it.
fn is_unnamed(sheet: &str) -> bool {
    let word = sheet.trim_end_matches(|last: char| last.is_ascii_digit());
    word.len() < sheet.len()
        && ["Sheet", "Tabelle", "Feuil", "Feuille", "Hoja", "Foglio", "Planilha", "Blad", "Лист"]
            .contains(&word.trim_end())
}
