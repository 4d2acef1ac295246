//! The languages that can be written inline.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Language {
    Step,
    Botl,
}
