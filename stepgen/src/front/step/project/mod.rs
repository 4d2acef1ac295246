//! Reads a whole program: its files in loading order, the libraries they require, its tables and its folders.

mod folders;
mod loader;
#[cfg(test)]
mod tests;
mod usage;

pub(crate) use loader::{Project, read};
