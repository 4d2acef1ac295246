//! Guesses a program's tasks from tokens with no line breaks, so that an editor can still resolve and complete them.
//!
//! The guess never runs: it comes with an error for rustc. Prose that looks like a head only adds a spare function.

use std::collections::HashSet;

use proc_macro2::{TokenStream, TokenTree};
use stepgen::Builder;

use super::bare::brackets;

/// How many times to drop the guesses that the compiler refuses.
const ATTEMPTS: usize = 4;

/// Adds the likely declarations and heads to a builder, which should be lenient.
pub(crate) fn guess_outline(builder: &Builder, file: &str, tokens: &TokenStream) -> Builder {
    let mut lines = definitions(&tokens.clone().into_iter().collect::<Vec<_>>());
    let with = |lines: &[String]| builder.clone().source(file, lines.join("\n"));
    for _ in 0..ATTEMPTS {
        let compilation = with(&lines).compile();
        let places = compilation.messages().filter(|message| message.is_error()).filter_map(|error| error.place());
        let refused: HashSet<u32> = places.filter(|place| place.0 == file).map(|(_, line, _)| line).collect();
        if refused.is_empty() {
            break;
        }
        lines = lines.into_iter().zip(1..).filter(|(_, number)| !refused.contains(number)).map(|kept| kept.0).collect();
    }
    with(&lines)
}

/// One for each name. A declaration is surer than a head before a colon, and that is surer than a fact.
fn definitions(tokens: &[TokenTree]) -> Vec<String> {
    let words: Vec<String> = tokens.iter().map(spell).collect();
    let mut guesses = Vec::new();
    for (end, terminator) in words.iter().enumerate().filter(|(_, word)| matches!(word.as_str(), ":" | ".")) {
        let is_boundary = |word: &String| is_name(word) || matches!(word.as_str(), ":" | ".");
        let Some(name) = words[..end].iter().rposition(is_boundary).filter(|&at| is_name(&words[at])) else { continue };
        let before: Vec<&str> = words[name.saturating_sub(2)..name].iter().map(String::as_str).collect();
        let (doubt, start) = match before[..] {
            ["extern", _] => (0, name - 2),
            [.., "task" | "predicate" | "fluent"] => (0, name - 1),
            [.., ":" | "?" | "^" | "/" | "[or]"] => continue,
            [.., block] if block.starts_with("[case") => continue,
            _ => (if terminator == ":" { 1 } else { 2 }, name),
        };
        guesses.push((doubt, words[name].clone(), join(&words[start..end]) + "."));
    }
    guesses.extend(tokens.iter().filter_map(assigned).map(|name| (1, name.clone(), format!("extern global {name}."))));
    guesses.sort_by_key(|(doubt, ..)| *doubt);
    let mut seen = HashSet::new();
    guesses.into_iter().filter_map(|(_, name, line)| seen.insert(name).then_some(line)).collect()
}

/// The global of a `[set Global = ...]`.
fn assigned(token: &TokenTree) -> Option<String> {
    let TokenTree::Group(group) = token else { return None };
    let mut words = group.stream().into_iter().map(|token| token.to_string());
    words.next().filter(|verb| verb == "set")?;
    words.next().filter(|name| is_name(name))
}

fn is_name(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

fn spell(token: &TokenTree) -> String {
    let TokenTree::Group(group) = token else { return token.to_string().replace('\n', " ") };
    let (opener, closer) = brackets(group.delimiter());
    let words: Vec<String> = group.stream().into_iter().map(|token| spell(&token)).collect();
    format!("{opener}{}{closer}", join(&words))
}

/// Puts spaces between words, except after what is most likely the start of a variable or a number.
fn join(words: &[String]) -> String {
    let mut text = String::new();
    for word in words {
        let continues = text.ends_with(['?', '^', '-']) && word.starts_with(char::is_alphanumeric);
        text.extend([if text.is_empty() || continues { "" } else { " " }, word]);
    }
    text
}
