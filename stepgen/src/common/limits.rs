//! The sizes past which input is refused. Each is far above real use.

/// How deep brackets and blocks may nest, and how tall one expression may be. Later passes recurse over both.
pub(crate) const NESTING: usize = 64;

/// How many arguments a task may take, and a call may pass.
pub(crate) const ARGUMENTS: usize = 255;

/// The size of one source file. It keeps every offset within a `u32`, whatever decoding adds.
pub(crate) const FILE_BYTES: usize = 256 << 20;

/// How many errors one file reports before its reader gives up.
pub(crate) const ERRORS_PER_FILE: usize = 50;

/// How many findings of one lint are shown before the rest are only counted.
pub(crate) const FINDINGS_PER_LINT: usize = 100;

/// How many parameters have Rust types of their own, which is as far as Rust's tuples go.
pub(crate) const TYPED_ARGUMENTS: usize = 12;

/// How many branches a block may have, and how many parts a tuple or structure that holds variables. Each takes room
/// in one stack frame of the game.
pub(crate) const WIDTH: usize = step_runtime::internal::MOST_BRANCHES;

/// How many variables one method may name.
pub(crate) const VARIABLES: usize = 4096;

/// How many parts a constant tuple or quoted text may have.
pub(crate) const CONSTANT_PARTS: usize = 1 << 22;

/// How many task calls Step code may make while it runs inside the compiler.
pub(crate) const COMPILE_TIME_CALLS: u64 = 10_000_000;

/// How many definitions may be compiled in all for the sake of declaration groups.
pub(crate) const GROUP_ITEMS: usize = 2_000_000;

/// How many bytes a workbook may unpack to, and how many cells may lie between the corners of its sheets.
#[cfg(feature = "workbooks")]
pub(crate) const WORKBOOK_BYTES: u64 = 256 << 20;
#[cfg(feature = "workbooks")]
pub(crate) const WORKBOOK_CELLS: u64 = 4_000_000;
