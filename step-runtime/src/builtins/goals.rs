//! Higher-order built-ins whose goals are closures. The slice holds their other arguments, in order.

pub use super::gather::*;
pub use super::loops::*;
