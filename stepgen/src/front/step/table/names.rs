//! Which files are tables, and the task that each is named after.

use crate::common::options::Edition;
use crate::common::text::normalize;

const WORKBOOKS: [&str; 2] = ["xlsx", "ods"];

/// The name among the sources of one sheet of several.
pub(super) fn of_sheet(workbook: &str, sheet: &str) -> String {
    format!("{workbook}[{sheet}]")
}

/// The file's own name, and the sheet's if it has one.
fn split(name: &str) -> (&str, Option<&str>) {
    let sheet = name.strip_suffix(']').and_then(|name| name.rsplit_once('[')).filter(|(file, _)| is_workbook(file));
    sheet.map_or((name, None), |(file, sheet)| (file, Some(sheet)))
}

fn has_any(name: &str, extensions: &[&str]) -> bool {
    name.rsplit_once('.').is_some_and(|(_, own)| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

pub(crate) fn is_workbook(name: &str) -> bool {
    has_any(name, &WORKBOOKS)
}

pub(crate) fn is_table(name: &str, edition: Edition) -> bool {
    has_any(split(name).0, edition.table_extensions())
}

/// The separator that a table's name settles. A sheet is written out with commas.
pub(super) fn separator(name: &str) -> Option<u8> {
    if has_any(name, &["tsv"]) { Some(b'\t') } else { is_workbook(split(name).0).then_some(b',') }
}

/// The name of the sheet, or of the file without its folder and extension, with a capital.
pub(crate) fn task_name(name: &str, edition: Edition) -> String {
    let (path, sheet) = split(name);
    let file_name = path.rsplit('/').next().unwrap_or(path);
    let stem = file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem);
    // Google Sheets adds the name of the sheet to that of its export.
    let stem = stem.split_once(" - ").filter(|_| edition >= Edition::E2027).map_or(stem, |(book, _)| book);
    let stem = normalize(sheet.map_or(stem, str::trim).to_owned());
    let mut characters = stem.chars();
    match characters.next().map(char::to_uppercase) {
        Some(capital) if capital.len() == 1 => capital.chain(characters).collect(),
        _ => stem,
    }
}
