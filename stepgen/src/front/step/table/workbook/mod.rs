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
use crate::common::diagnostic::{Diagnostic, Outcome};
use crate::common::text::{FileId, Sources};

/// Each sheet that has cells.
pub(crate) fn add_sheets(name: &str, bytes: &[u8], sources: &mut Sources) -> Outcome<Vec<FileId>> {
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
