//! What the tests share.

pub mod case;
pub mod engines;
pub mod game;
pub mod generator;
pub mod judge;
pub mod quiet;
pub mod shapes;
