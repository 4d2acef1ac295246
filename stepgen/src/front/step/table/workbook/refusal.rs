//! What every step of reading a workbook may end in.

/// Why a workbook cannot be read, and what to do about it.
pub(super) type Refusal = (String, &'static str);
