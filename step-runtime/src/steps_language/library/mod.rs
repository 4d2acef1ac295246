//! The standard library. Each step is a function of its own name that takes the run and then an array of arguments.

mod csv;
mod files;
mod layout;
mod lists;
mod numbers;
mod texts;

pub use csv::*;
pub use files::*;
pub use layout::*;
pub use lists::*;
pub use numbers::*;
pub use texts::*;
