//! A program's strings, phrases and constant terms, each held once.

use rustc_hash::FxHashMap;
use step_runtime::Layout;
use step_runtime::internal::{Lexicon, Phrase, Style, Tag, Term};

#[derive(Debug, Default)]
pub(crate) struct Pool {
    pub layout: Layout,
    pub lexicon: Lexicon,
    pub symbols: Vec<String>,
    pub phrases: Vec<Phrase>,
    pub constants: Vec<Term>,
    symbol_terms: FxHashMap<String, Term>,
    phrase_terms: FxHashMap<Phrase, Term>,
    compound_terms: FxHashMap<(u8, Vec<Term>), Term>,
}

impl Pool {
    pub fn symbol(&mut self, text: &str) -> Term {
        if let Some(&symbol) = self.symbol_terms.get(text) {
            return symbol;
        }
        let symbol = Term::symbol(self.symbols.len() as u32);
        self.symbols.push(text.to_owned());
        self.symbol_terms.insert(text.to_owned(), symbol);
        symbol
    }

    pub fn find_symbol(&self, text: &str) -> Option<Term> {
        self.symbol_terms.get(text).copied()
    }

    pub fn spelling(&self, symbol: Term) -> &str {
        &self.symbols[symbol.index()]
    }

    pub fn phrase(&mut self, words: &[(&str, Style)]) -> Term {
        *self.phrase_terms.entry(Phrase::join(self.layout, &self.lexicon, words)).or_insert_with_key(|phrase| {
            self.phrases.push(phrase.clone());
            Term::phrase(self.phrases.len() as u32 - 1)
        })
    }

    /// A compound of at most [`Term::MAX_SIZE`] cells, open if any of them is.
    pub fn compound(&mut self, tag: Tag, cells: Vec<Term>) -> Term {
        *self.compound_terms.entry((tag as u8, cells)).or_insert_with_key(|(_, cells)| {
            let term = Term::compound(tag, self.constants.len(), cells.len());
            self.constants.extend(cells);
            cells.iter().fold(term, |term, &cell| term.holding(cell))
        })
    }

    pub fn tuple(&mut self, elements: Vec<Term>) -> Term {
        self.compound(Tag::Tuple, elements)
    }

    /// What a constant sequence starts with.
    pub fn first_element(&self, sequence: Term) -> Option<Term> {
        let is_sequence = matches!(sequence.tag(), Tag::Tuple | Tag::Text | Tag::Cons) && sequence.size() > 0;
        is_sequence.then(|| self.constants[sequence.index()])
    }

    /// Text, from its tokens and their styles.
    pub fn text(&mut self, tokens: impl IntoIterator<Item = (Term, Style)>) -> Term {
        let (mut cells, styles): (Vec<Term>, Vec<Term>) =
            tokens.into_iter().map(|(token, style)| (token, Term::int(style.0.into()))).unzip();
        cells.extend(styles);
        self.compound(Tag::Text, cells)
    }
}
