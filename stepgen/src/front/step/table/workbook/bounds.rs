//! Measures what a workbook would unpack to, before calamine is asked to hold any of it.

use std::io::{Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::refusal::Refusal;
use crate::common::limits::{WORKBOOK_BYTES, WORKBOOK_CELLS};

pub(super) enum Format {
    Xlsx,
    Ods,
}

pub(super) fn too_large() -> Refusal {
    let cause = format!("it unpacks to more than {} MB or {WORKBOOK_CELLS} cells", WORKBOOK_BYTES >> 20);
    (cause, "clear any stray cell far from the table, or split the workbook")
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> Refusal {
    (format!("it is damaged ({cause})"), "open it in a spreadsheet, and save it again")
}

/// Tells the format by the contents, since a file may have been renamed.
pub(super) fn check(bytes: &[u8]) -> Result<Format, Refusal> {
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err((
            "it has a password, or is in the old `.xls` format".to_owned(),
            "save it as `.xlsx` with no password",
        ));
    } else if !bytes.starts_with(b"PK") {
        return Err(("it is not a workbook".to_owned(), "if it is text, give it a name that ends in `.csv`"));
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut size, mut part, mut format) = (Size::default(), Vec::new(), Format::Xlsx);
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        if entry.name_raw() == b"content.xml" {
            format = Format::Ods;
        }
        part.clear();
        // The size that the archive declares may be untrue.
        entry.take(WORKBOOK_BYTES + 1).read_to_end(&mut part).map_err(damaged)?;
        size.add_bytes(part.len() as u64)?;
        size.scan(&part)?;
    }
    Ok(format)
}

/// OpenDocument repeats a row, a cell or a space by giving a count.
#[derive(Default)]
struct Size {
    bytes: u64,
    /// Those of the sheets that have ended.
    cells: u64,
    /// How far the present sheet has got, and the furthest row and column that have something in them.
    place: [u64; 2],
    extent: [u64; 2],
    /// How often the present row and cell are repeated.
    repeats: [u64; 2],
}

impl Size {
    fn add_bytes(&mut self, bytes: u64) -> Result<(), Refusal> {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes > WORKBOOK_BYTES { Err(too_large()) } else { Ok(()) }
    }

    /// Counts the copies of something in the present cell.
    fn add_copies(&mut self, bytes: u64) -> Result<(), Refusal> {
        self.add_bytes(bytes.saturating_mul(self.repeats[0].saturating_mul(self.repeats[1]).saturating_sub(1)))
    }

    /// What is not XML, such as a picture, calamine does not read either.
    fn scan(&mut self, part: &[u8]) -> Result<(), Refusal> {
        let mut reader = quick_xml::Reader::from_reader(part);
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_unmatched_ends = true;
        loop {
            match reader.read_event() {
                Ok(Event::Start(element)) => self.element(&element, true)?,
                Ok(Event::Empty(element)) => self.element(&element, false)?,
                Ok(Event::Text(text)) => self.add_copies(text.len() as u64)?,
                Ok(Event::CData(text)) => self.add_copies(text.len() as u64)?,
                Ok(Event::End(element)) if element.local_name().as_ref() == "table-row" => self.repeats = [1, 1],
                Ok(Event::Eof) | Err(_) => return Ok(()),
                Ok(_) => {}
            }
        }
    }

    fn element(&mut self, element: &BytesStart<'_>, has_content: bool) -> Result<(), Refusal> {
        let value = |name: &str| {
            element
                .attributes()
                .with_checks(false)
                .flatten()
                .find(|it| it.key.local_name().as_ref() == name)
                .map(|it| it.value.into_owned())
        };
        let count = |name: &str| value(name).map_or(1, |digits| digits.trim().parse().unwrap_or(u64::MAX));
        match element.local_name().as_ref() {
            "sst" if count("uniqueCount") > WORKBOOK_CELLS => return Err(too_large()),
            "table" => (self.cells, self.place, self.extent) = (self.all_cells(), [0, 0], [0, 0]),
            "table-row" => {
                self.repeats = [count("number-rows-repeated"), 1];
                self.place = [self.place[0].saturating_add(self.repeats[0]), 0];
            }
            "table-cell" | "covered-table-cell" => {
                self.repeats[1] = count("number-columns-repeated");
                self.place[1] = self.place[1].saturating_add(self.repeats[1]);
                let has_value = element
                    .attributes()
                    .with_checks(false)
                    .flatten()
                    .any(|it| it.key.as_ref().contains("value") || it.key.as_ref().ends_with("formula"));
                if has_content || has_value {
                    self.extent = [self.place[0], self.extent[1].max(self.place[1])];
                    self.add_copies(element.len() as u64)?;
                }
            }
            "s" => {
                self.add_bytes(count("c"))?;
                self.add_copies(count("c"))?;
            }
            _ => {}
        }
        if self.all_cells() > WORKBOOK_CELLS { Err(too_large()) } else { Ok(()) }
    }

    fn all_cells(&self) -> u64 {
        self.cells.saturating_add(self.extent[0].saturating_mul(self.extent[1]))
    }
}
