//! Cuts the CSV text of edition 2027 into rows and cells, with the `csv` crate.

use csv::{ByteRecord, ReaderBuilder, Terminator};

use super::split::{Cell, Grid};

impl Grid {
    /// The crate gives no place for a cell and forgives a bad quote, so each cell is held against the text.
    pub fn read(text: &str, from: usize, separator: u8) -> Self {
        let (mut grid, mut record, bytes) = (Self::default(), ByteRecord::new(), text.as_bytes());
        let mut builder = ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(separator).terminator(Terminator::Any(b'\n'));
        let (mut reader, mut start) = (builder.from_reader(&bytes[from..]), from);
        while let Ok(true) = reader.read_byte_record(&mut record) {
            start += bytes[start.min(bytes.len())..].iter().take_while(|&&byte| byte == b'\n').count();
            let first = grid.cells.len();
            for field in &record {
                let has_quotes = bytes.get(start) == Some(&b'"');
                let Some(length) = typed_length(field, &bytes[start.min(bytes.len())..], has_quotes) else {
                    grid.unclosed_quote = Some(start);
                    return grid;
                };
                grid.cells.push(Cell { start, end: start + length, has_quotes });
                start += length + 1;
            }
            grid.end_row(first, text);
        }
        grid
    }
}

/// How much of `typed` stands for a field, unless its quotes do not enclose it.
fn typed_length(field: &[u8], typed: &[u8], has_quotes: bool) -> Option<usize> {
    if !has_quotes {
        return Some(field.len());
    }
    let mut rest = &typed[1..];
    for &byte in field {
        rest = if byte == b'"' { rest.strip_prefix(b"\"\"")? } else { rest.strip_prefix(&[byte])? };
    }
    Some(typed.len() - rest.strip_prefix(b"\"")?.len())
}
