//! Reads a table as the methods of the task that it is named after.
//!
//! `workbook` writes each sheet out as CSV. `split` and `rfc4180` cut the text into cells, `dialect` works out how the
//! file was saved, `heading` gives each column its job, `value` and `flags` read one cell, and `rows` makes the
//! methods.

mod dialect;
mod flags;
mod heading;
mod names;
mod rfc4180;
mod role;
mod rows;
mod split;
#[cfg(test)]
mod tests;
mod totals;
mod value;
mod workbook;

pub(crate) use names::{is_table, is_workbook, task_name};
pub(crate) use rows::{fact, read};
pub(crate) use value::weight_annotation;
pub(crate) use workbook::add_sheets;
