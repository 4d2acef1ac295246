//! Step's quoted text as a Rust value.

use std::fmt;

use crate::english::Lexicon;
use crate::layout::{
    Formatting, Item, Items, Layout, LayoutBuffers, Marker, Style, flag_split_markup, is_punctuation, is_symbol,
    lay_out, starts_by_closing,
};

/// One element of text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Token {
    /// A word, a number or a mark of punctuation, and how it was typed.
    Word(String, Style),
    /// An instruction to the layout.
    Marker(Marker),
}

/// A run of words and punctuation, like `"go north"` in a script.
///
/// Use it for what a player types: `Parse` can read it, and it prints as it was typed, underscores included. Nothing
/// in it is ever taken as a call, a variable or a marker.
///
/// ```
/// let order = step_runtime::Text::new("take 3 [arrows]!");
/// assert_eq!(order.words().collect::<Vec<_>>(), ["take", "3", "[", "arrows", "]", "!"]);
/// assert_eq!(order.to_string(), "take 3 [arrows]!");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Text(pub(crate) Vec<Token>);

impl Text {
    /// Splits a string into words, numbers and punctuation. Any run of white space becomes one space.
    pub fn new(text: &str) -> Self {
        let mut tokens = Vec::new();
        for mut chunk in text.split_whitespace() {
            let mut style = if tokens.is_empty() { opening_style(chunk) } else { Style::INSIDE_RUN };
            while !chunk.is_empty() {
                let (word, rest) = chunk.split_at(token_length(chunk));
                tokens.push(Token::Word(
                    word.to_owned(),
                    if rest.is_empty() { style } else { style.with(Style::TOUCHES_RIGHT) },
                ));
                (chunk, style) = (rest, Style::INSIDE_RUN.with(Style::TOUCHES_LEFT));
            }
        }
        flag_markup(&mut tokens);
        Self(tokens)
    }

    /// The words and punctuation, without any layout markers that a script put in.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|token| match token {
            Token::Word(word, _) => Some(word.as_str()),
            Token::Marker(_) => None,
        })
    }
}

/// Flags the tokens that BBCode or a placeholder has been cut into.
pub fn flag_markup(tokens: &mut [Token]) {
    if !tokens.iter().any(|token| matches!(token, Token::Word(word, _) if word.contains(['[', '{']))) {
        return;
    }
    for run in tokens.split_mut(|token| matches!(token, Token::Marker(_))) {
        let words = run
            .iter_mut()
            .filter_map(|token| if let Token::Word(word, style) = token { Some((word.as_str(), style)) } else { None });
        flag_split_markup(&mut Vec::from_iter(words));
    }
}

/// Text with exactly these tokens.
pub fn text_from_tokens(tokens: Vec<Token>) -> Text {
    Text(tokens)
}

/// The tokens of text, with its markers.
pub fn text_into_tokens(text: Text) -> Vec<Token> {
    text.0
}

/// Splitting hides from the layout that the mark in `?x` belongs to what follows it.
fn opening_style(chunk: &str) -> Style {
    let leads_word = starts_by_closing(&chunk[..token_length(chunk)]) && !starts_by_closing(chunk);
    if leads_word { Style::LEADS_WORD } else { Style::PLAIN }
}

/// The length of the token that starts a non-empty chunk, as a script's text would be split.
fn token_length(chunk: &str) -> usize {
    let run = |from: usize, belongs: fn(char) -> bool| {
        chunk[from..].find(|c| !belongs(c)).map_or(chunk.len(), |end| from + end)
    };
    let is_digit = |c: char| c.is_ascii_digit();
    let sign = usize::from(chunk.starts_with(['+', '-']));
    let whole = run(sign, is_digit);
    if whole > sign {
        let fraction = if chunk[whole..].starts_with('.') { run(whole + 1, is_digit) } else { whole };
        return if fraction > whole + 1 { fraction } else { whole };
    }
    match run(0, |c| c == '_' || !(is_punctuation(c) || is_symbol(c))) {
        0 => chunk.chars().next().map_or(0, char::len_utf8),
        length => length,
    }
}

impl Items for Text {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn get<'a>(&'a self, index: usize, _: &'a mut String) -> Item<'a> {
        match &self.0[index] {
            Token::Word(word, style) => Item::Word(word, *style),
            Token::Marker(marker) => Item::Marker(*marker),
        }
    }
}

/// The natural layout, with no capital added.
impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (formatting, mut text) = (Formatting { capitalize: false, ..Formatting::default() }, String::new());
        if lay_out(self, Layout::Natural, &formatting, &Lexicon::default(), &mut LayoutBuffers::default(), &mut text)
            .is_err()
        {
            text = self.words().collect::<Vec<_>>().join(" ");
        }
        f.pad(&text)
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}
