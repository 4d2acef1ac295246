//! What the compiler works out from the IR.

pub(crate) mod plan;
