//! What the compiler works out from the IR.

pub(crate) mod checks;
pub(crate) mod flow;
pub(crate) mod manifest;
pub(crate) mod plan;
