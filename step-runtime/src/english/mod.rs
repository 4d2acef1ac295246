//! English spelling and sound, as far as articles, verb endings, plurals and numbers need them.

mod abbreviations;
mod heads;
mod letters;
mod lexicon;
mod nouns;
mod numerals;
mod past;
mod sound;
mod spelling;
#[cfg(test)]
mod tests;
mod word_lists;

pub(crate) use abbreviations::is_abbreviation;
pub(crate) use letters::{lower, upper};
pub use lexicon::{Lexicon, Trait};
pub(crate) use nouns::{plural_of, singular_of};
pub(crate) use numerals::{write_number_words, write_ordinal, write_ordinal_words};
pub(crate) use past::past_of;
pub(crate) use sound::takes_an;
pub(crate) use spelling::third_person_of;
