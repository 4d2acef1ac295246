//! The `english` lines of edition 2027, which overrule the rules for one word.

use step_runtime::internal::Lexicon;

use super::lexer::Kind;
use super::parser::{Parser, mistake};
use crate::common::diagnostic::Outcome;
use crate::front::step::ast::{Trait, WordForm};

const FORMS: [(&str, &str); 4] = [
    ("article", "english article an historic."),
    ("plural", "english plural cactus cactuses."),
    ("verb", "english verb dream dreams dreamt."),
    ("abbreviation", "english abbreviation Adm."),
];

impl Parser<'_> {
    /// Whether the word after `next` says what an `english` line is about.
    pub fn is_about_words(&self) -> bool {
        let kind = self.lexer.next(self.next.end);
        FORMS.iter().any(|(name, _)| kind.is(name))
    }

    pub fn word_forms(&mut self) -> Outcome<Vec<WordForm>> {
        let (start, kind, mut words) = (self.take().span, self.take(), Vec::new());
        while matches!(self.next.kind, Kind::Word | Kind::Number | Kind::BarString) && !self.next.ends_head() {
            words.push(self.take().text.into_owned());
        }
        let entries: Vec<(Trait, &str, &str)> = match (&*kind.text, &words[..]) {
            _ if !self.next.is(".") => Vec::new(),
            ("article", [article, word]) if article == "a" || article == "an" => vec![(Trait::Article, word, article)],
            ("plural", [one, many]) => vec![(Trait::Plural, one, many), (Trait::Singular, many, one)],
            ("verb", [verb, present, past]) => vec![(Trait::Present, verb, present), (Trait::Past, verb, past)],
            ("abbreviation", [word]) => vec![(Trait::Abbreviation, word.trim_end_matches('.'), "")],
            _ => Vec::new(),
        };
        if entries.is_empty() || !entries.iter().all(|&(kind, word, form)| Lexicon::default().insert(kind, word, form))
        {
            let form = FORMS.iter().find(|(name, _)| kind.is(name)).map_or("", |(_, form)| form);
            let error = mistake(
                start.to(self.previous),
                format!("expected a line like `{form}`"),
                "put several words, or one with a hyphen, between bars",
            );
            return Err(error.hint("a word may have at most 64 bytes").into());
        }
        self.take();
        Ok(entries
            .into_iter()
            .map(|(kind, word, form)| WordForm { kind, word: word.to_owned(), form: form.to_owned() })
            .collect())
    }
}
