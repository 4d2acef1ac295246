//! CSV files as lists of tables.

use std::mem;

use super::files::{contents, save};
use crate::steps_language::collections::{list, table};
use crate::steps_language::error::{Outcome, Stop};
use crate::steps_language::run::Run;
use crate::steps_language::value::Value;
use crate::steps_language::{limits, notation};

/// A table of texts for each row, keyed by the header. A short row is filled with empty texts.
pub fn read_csv(_: &mut Run<'_>, [path]: [Value; 1]) -> Outcome<Value> {
    let path = path.text_for("read_csv")?;
    let text = contents(path)?;
    limits::check_texts(text.matches([',', '\n']).count())?;
    let mut rows = rows(&text).into_iter();
    let header: Vec<_> = rows.next().unwrap_or_default().into_iter().map(Value::from).collect();
    limits::check_items(rows.len().saturating_mul(header.len()))?;
    let tables = rows.zip(2..).map(|(mut row, number)| {
        if row.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
            let message = format!("row {number} of {path:?} has more cells than the header");
            return Err(Stop::failure(message, "put quotes around a cell that holds a comma"));
        }
        row.resize(header.len(), String::new());
        table(header.iter().zip(row).flat_map(|(key, cell)| [key.clone(), Value::from(cell)]).collect())
    });
    tables.collect::<Outcome<_>>().and_then(list)
}

/// Blank lines are left out.
fn rows(text: &str) -> Vec<Vec<String>> {
    let (mut rows, mut row, mut cell) = (Vec::new(), Vec::new(), String::new());
    let (mut characters, mut is_started) = (text.chars().peekable(), false);
    loop {
        let character = characters.next();
        match character {
            Some('"') if !is_started => {
                while let Some(inner) = characters.next() {
                    if inner == '"' && characters.next_if_eq(&'"').is_none() {
                        break;
                    }
                    cell.push(inner);
                }
            }
            Some(',') => row.push(mem::take(&mut cell)),
            Some('\r' | '\n') | None if is_started || !row.is_empty() => {
                row.push(mem::take(&mut cell));
                rows.push(mem::take(&mut row));
            }
            Some('\r' | '\n') => {}
            Some(other) => cell.push(other),
            None => return rows,
        }
        is_started = !matches!(character, Some(',' | '\r' | '\n') | None);
    }
}

/// Writes a list of tables, under the keys of the first.
pub fn write_csv(_: &mut Run<'_>, [path, rows]: [Value; 2]) -> Outcome<Value> {
    let (path, rows) = (path.text_for("write_csv")?, rows.list_for("write_csv")?.items.borrow());
    let (mut text, mut header) = (String::new(), Vec::new());
    for (position, row) in rows.iter().enumerate() {
        let Value::Table(row) = row else { return Err(Stop::wrong_type("write_csv", "a table for each row", row)) };
        if position == 0 {
            header.extend(row.entries().iter().map(|(key, _)| key.clone()));
            write_row(&header, &mut text)?;
        }
        let cells: Vec<_> = header.iter().map(|key| key.as_str().and_then(|key| row.get(key))).collect();
        if cells.iter().flatten().count() < row.entries().len() {
            let message = format!("the table at position {position} has a key that the first table lacks");
            return Err(Stop::failure(message, "the first table's keys become the header, so give it every key"));
        }
        write_row(&Vec::from_iter(cells.into_iter().map(|cell| cell.unwrap_or(Value::Literal(&"")))), &mut text)?;
    }
    save(path, &text, false)
}

fn write_row(cells: &[Value], out: &mut String) -> Outcome<()> {
    for (position, cell) in cells.iter().enumerate() {
        let cell = notation::shown(cell)?;
        if position > 0 {
            out.push(',');
        }
        // A lone empty cell would look like a blank line.
        if cell.contains([',', '"', '\r', '\n']) || cell.is_empty() && cells.len() == 1 {
            out.extend(["\"", &cell.replace('"', "\"\""), "\""]);
        } else {
            out.push_str(&cell);
        }
        limits::check_text(out.len())?;
    }
    out.push_str("\r\n");
    Ok(())
}
