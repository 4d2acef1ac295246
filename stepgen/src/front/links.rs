//! What the languages of one program know of each other. Names here are spelt as in Step.

use std::collections::HashSet;

use crate::common::text::Span;

/// Filled in as each language is read, and consulted as each is checked.
#[derive(Debug, Default)]
pub(crate) struct Links {
    /// The tasks that Step may call in other languages.
    pub offers: Vec<Offer>,
    /// Every name that another language, or source which could not be read, might be using.
    pub mentioned: HashSet<String>,
    /// The names that source which could not be read may define, or give more methods.
    pub doubtful: HashSet<String>,
    /// Whether a whole file is missing, so that any name may be defined or used there.
    pub is_incomplete: bool,
}

impl Links {
    /// `Name_2` is how Step tells BotL's predicates of one name apart, so it is as doubtful as `Name`.
    pub fn is_doubtful(&self, name: &str) -> bool {
        let without_count = name.trim_end_matches(|character: char| character.is_ascii_digit()).trim_end_matches('_');
        self.is_incomplete || self.doubtful.contains(name) || self.doubtful.contains(without_count)
    }
}

#[derive(Debug)]
#[cfg_attr(not(feature = "botl"), allow(dead_code))]
pub(crate) struct Offer {
    /// The name of its task in the IR.
    pub task: String,
    /// The names by which Step may call it.
    pub aliases: Vec<String>,
    pub arity: usize,
    pub span: Span,
}
