//! What the fuzz targets share. Each check panics when it finds a fault.

pub mod compiling;
pub mod mutating;
pub mod running;
