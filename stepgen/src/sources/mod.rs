//! Finds files and decodes them. They come through [`FileSystem`], so nothing here or after it touches the disk.

mod cache;
mod decode;
mod file_system;
mod invisible;
mod load;
mod memory;
mod overlay;
mod paths;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use cache::Cache;
pub(crate) use decode::too_large;
pub(crate) use file_system::{FileSystem, Kind};
pub(crate) use load::{load, read_bytes};
pub use memory::MemoryFiles;
pub(crate) use overlay::Overlay;
pub(crate) use paths::{display, unreadable};
pub(crate) use walk::{Folder, Search, Tree, walk};
