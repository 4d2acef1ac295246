//! Reads the cells of a workbook with calamine, and writes each sheet as CSV.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::panic;

use calamine::{Data, ExcelDateTime, Ods, Reader, SheetType, Xlsx};

use super::bounds::{self, Format, damaged, too_large};
use super::refusal::Refusal;
use crate::common::limits::{WORKBOOK_BYTES, WORKBOOK_CELLS};

/// The name and the text of each sheet that has cells.
pub(super) fn read(bytes: &[u8]) -> Result<Vec<(String, String)>, Refusal> {
    let format = bounds::check(bytes)?;
    let read = || {
        let mut book = Book::default();
        match format {
            Format::Xlsx => book.xlsx(bytes),
            Format::Ods => book.ods(bytes),
        }
        .map(|()| book.sheets)
    };
    // calamine makes no promise about damaged files.
    panic::catch_unwind(read).unwrap_or_else(|_| Err(damaged("its parts contradict each other")))
}

#[derive(Default)]
struct Book {
    sheets: Vec<(String, String)>,
    /// Those of the present sheet, by row and column.
    cells: BTreeMap<(u32, u32), String>,
    cell_count: u64,
    byte_count: u64,
}

impl Book {
    /// Cell by cell, since a range would take room for all that lies between two far corners.
    fn xlsx(&mut self, bytes: &[u8]) -> Result<(), Refusal> {
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        for sheet in workbook.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
            let mut reader = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
            while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
                let value = Data::from(cell.value);
                if cell.formula.is_some() && value == Data::Empty {
                    let cause = format!(
                        "a formula in row {} of `{}` has no stored value",
                        u64::from(cell.pos.0) + 1,
                        sheet.name
                    );
                    return Err((cause, "open it in a spreadsheet and save it, so that the formulas are worked out"));
                }
                self.add_cell(cell.pos, &value)?;
            }
            self.end_sheet(sheet.name)?;
        }
        Ok(())
    }

    fn ods(&mut self, bytes: &[u8]) -> Result<(), Refusal> {
        let mut workbook = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
        for name in workbook.sheet_names() {
            let range = workbook.worksheet_range(&name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                self.add_cell((top + row as u32, left + column as u32), value)?;
            }
            self.end_sheet(name)?;
        }
        Ok(())
    }

    fn add_cell(&mut self, place: (u32, u32), value: &Data) -> Result<(), Refusal> {
        let text = match value {
            Data::Float(number) => shown_number(*number),
            Data::Bool(truth) => truth.to_string().to_uppercase(),
            Data::DateTime(moment) => iso_form(moment),
            Data::DateTimeIso(moment) => moment.trim_end_matches("T00:00:00").to_owned(),
            Data::DurationIso(time) => time.trim_start_matches("PT").trim_end_matches('S').replace(['H', 'M'], ":"),
            other => other.to_string(),
        };
        self.byte_count += text.len() as u64;
        self.cells.extend((!text.trim().is_empty()).then_some((place, text)));
        if self.byte_count > WORKBOOK_BYTES { Err(too_large()) } else { Ok(()) }
    }

    fn end_sheet(&mut self, name: String) -> Result<(), Refusal> {
        let cells = std::mem::take(&mut self.cells);
        let columns = || cells.keys().map(|&(_, column)| column);
        let (Some(&(last_row, _)), Some(left), Some(right)) =
            (cells.keys().next_back(), columns().min(), columns().max())
        else {
            return Ok(());
        };
        self.cell_count =
            self.cell_count.saturating_add((u64::from(last_row) + 1).saturating_mul(u64::from(right - left) + 1));
        if self.cell_count > WORKBOOK_CELLS {
            return Err(too_large());
        }
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in 0..=last_row {
            writer
                .write_record((left..=right).map(|column| cells.get(&(row, column)).map_or("", String::as_str)))
                .map_err(damaged)?;
        }
        self.sheets.push((name, String::from_utf8(writer.into_inner().map_err(damaged)?).map_err(damaged)?));
        Ok(())
    }
}

/// To the fifteen digits that a spreadsheet shows, so that `0.1 + 0.2` is `0.3`.
fn shown_number(number: f64) -> String {
    (format!("{number:.14e}").parse().unwrap_or(number) + 0.0).to_string()
}

fn iso_form(moment: &ExcelDateTime) -> String {
    const SECONDS_IN_DAY: f64 = 86_400.0;
    const LAST_DAY: f64 = 2_958_466.0;
    let seconds = (moment.as_f64() * SECONDS_IN_DAY).round();
    let time = |seconds: u64| format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if !(0.0..LAST_DAY).contains(&moment.as_f64()) {
        return shown_number(moment.as_f64());
    } else if moment.is_duration() || seconds < SECONDS_IN_DAY {
        return time(seconds as u64);
    }
    match moment.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
        }
    }
}
