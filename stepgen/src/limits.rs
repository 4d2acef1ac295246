//! The sizes past which input is refused. Each is far above real use.

/// How deep brackets and blocks may nest, and how tall one expression may be. Later passes recurse over both.
pub(crate) const NESTING: usize = 64;

/// How many arguments a task may take, and a call may pass.
pub(crate) const ARGUMENTS: usize = 255;

/// The size of one source file. It keeps every offset within a `u32`, whatever decoding adds.
pub(crate) const FILE_BYTES: usize = 256 << 20;

/// How many errors one file reports before its reader gives up.
pub(crate) const ERRORS_PER_FILE: usize = 50;
