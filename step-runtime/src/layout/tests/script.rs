//! A small stand-in for the compiler, so that tests can be written as text.
//!
//! `[name]` is a marker and `{text}` is a call that prints one value. The rest is tokenised much as a body is.

use crate::english::Lexicon;
use crate::layout::passes::UnmatchedRestoreCase;
use crate::layout::*;

#[derive(Clone, Debug)]
pub enum Entry {
    Phrase(Phrase),
    Word(String, Style),
    Marker(Marker),
}

impl Items for Vec<Entry> {
    fn len(&self) -> usize {
        self.as_slice().len()
    }

    fn get<'a>(&'a self, index: usize, spill: &'a mut String) -> Item<'a> {
        match &self[index] {
            Entry::Phrase(phrase) => Item::Phrase(phrase),
            Entry::Word(word, style) => {
                spill.clone_from(word);
                Item::Word(spill, *style)
            }
            Entry::Marker(marker) => Item::Marker(*marker),
        }
    }
}

/// Lays `entries` out after some earlier text, which must survive.
pub fn render(entries: &impl Items, layout: Layout, formatting: &Formatting) -> Result<String, UnmatchedRestoreCase> {
    const EARLIER: &str = "earlier Dr ";
    let mut out = String::from(EARLIER);
    let result = lay_out(entries, layout, formatting, &Lexicon::default(), &mut LayoutBuffers::default(), &mut out);
    assert!(out.starts_with(EARLIER) && (result.is_ok() || out == EARLIER));
    result.map(|()| out.split_off(EARLIER.len()))
}

pub fn check(layout: Layout, cases: &[(&str, &str)]) {
    for (body, expected) in cases {
        assert_eq!(text_with(layout, &Formatting::default(), body), *expected, "{body}");
    }
}

/// The text of `body`, which must be the same whether or not its runs are joined.
pub fn text_with(layout: Layout, formatting: &Formatting, body: &str) -> String {
    let words = tokenise(body);
    let is_same_run = |_: &Entry, next: &Entry| matches!(next, Entry::Word(_, style) if style.has(Style::INSIDE_RUN));
    let joined: Vec<_> = words.chunk_by(is_same_run).map(|run| join(layout, run)).collect();
    let text = render(&words, layout, formatting).unwrap();
    assert_eq!(render(&joined, layout, formatting).as_ref(), Ok(&text), "{body}");
    text
}

/// A phrase of the words in `run`, or else its first entry.
pub fn join(layout: Layout, run: &[Entry]) -> Entry {
    let words = run.iter().map(|entry| match entry {
        Entry::Word(word, style) => Some((word.as_str(), *style)),
        _ => None,
    });
    words
        .collect::<Option<Vec<_>>>()
        .map_or_else(|| run[0].clone(), |words| Entry::Phrase(Phrase::join(layout, &Lexicon::default(), &words)))
}

fn tokenise(body: &str) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut rest = body;
    let (mut in_run, mut touches_left) = (false, false);
    while let Some(first) = rest.chars().next() {
        let (token, after) = rest.split_at(token_length(rest, first));
        let touches_right = !after.is_empty() && !after.starts_with(' ');
        let flag = |is_set, style: Style| if is_set { style } else { Style::PLAIN };
        let style = flag(in_run, Style::INSIDE_RUN)
            .with(flag(touches_left, Style::TOUCHES_LEFT))
            .with(flag(touches_right, Style::TOUCHES_RIGHT));
        let inside = || &token[1..token.len() - 1];
        entries.push(match first {
            '[' => Entry::Marker(Marker::named(inside()).unwrap()),
            '{' => Entry::Word(inside().into(), Style::PLAIN),
            '|' => Entry::Word(format!(" {}", inside()), style.with(Style::BAR_STRING)),
            '"' => {
                let closes = !touches_right || after.starts_with(|c| c != '"' && is_punctuation(c));
                Entry::Word(if closes { "”" } else { "“" }.into(), style.with(Style::STRAIGHT_QUOTE))
            }
            _ => Entry::Word(token.replace('\\', ""), style),
        });
        (in_run, touches_left) = (!matches!(first, '[' | '{'), touches_right);
        rest = after.trim_start_matches(' ');
    }
    entries
}

fn token_length(text: &str, first: char) -> usize {
    let through = |closer| text[1..].find(closer).unwrap() + 2;
    let until = |ends: fn(char) -> bool| text.find(ends).unwrap_or(text.len());
    match first {
        '[' => through(']'),
        '{' => through('}'),
        '|' => through('|'),
        '<' => through('>'),
        '0'..='9' => until(|c| !c.is_ascii_digit()),
        _ if !first.is_alphabetic() => first.len_utf8(),
        _ if text[until(|c| !c.is_alphanumeric())..].starts_with('\\') => until(|c| c == ' '),
        _ => until(|c| !c.is_alphanumeric()),
    }
}
