//! What the tests share.

pub mod case;
pub mod game;
pub mod judge;
