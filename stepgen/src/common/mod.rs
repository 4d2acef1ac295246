//! What every pass uses: source text and places in it, diagnostics, options and limits.

pub(crate) mod diagnostic;
pub(crate) mod extension;
pub(crate) mod limits;
pub(crate) mod options;
pub(crate) mod text;
pub(crate) mod unknown_name;
