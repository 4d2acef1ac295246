//! English spelling and sound, as far as articles, verb endings and plurals need them.

mod letters;
mod nouns;
mod sound;
mod spelling;
#[cfg(test)]
mod tests;
mod word_lists;

pub(crate) use letters::{lower, upper};
pub(crate) use nouns::{plural_of, singular_of};
pub(crate) use sound::starts_with_vowel_sound;
pub(crate) use spelling::third_person_of;
