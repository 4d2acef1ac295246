//! Turns items and entries into terms, checking everything that the machine takes on trust.

mod decoder;
mod entries;
mod queues;

pub(super) use decoder::{Decoder, Destination, Missing};
