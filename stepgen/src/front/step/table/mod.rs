//! Reads a CSV file as the methods of the task that it is named after.
//!
//! `split` cuts the text into cells, `dialect` works out how the file was saved, `heading` gives each column its
//! job, `value` reads one cell, and `rows` makes the methods.

mod dialect;
mod heading;
mod role;
mod rows;
mod split;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use rows::{fact, is_table, read, task_name};
pub(crate) use value::weight_annotation;
