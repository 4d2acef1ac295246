//! Guesses what source that could not be read was about. It goes by single words, so that nothing can stop it.

use super::slips::head_shape;
use crate::common::text::Span;
use crate::front::step::ast::{Hole, Name, Term, TermKind};

/// The words that start a declaration, whose name is then the first word with a capital.
const KEYWORDS: [&str; 5] = ["extern", "task", "predicate", "fluent", "folder_structure"];

/// Whether a hole starts where a definition does, or part-way through one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum HoleStart {
    AtHead,
    InBody,
}

/// `text` is what `span` covers.
pub(crate) fn scan_hole(text: &str, span: Span, start: HoleStart) -> Hole {
    let mut hole = Hole { span, heads: Vec::new(), words: Vec::new(), terms: Vec::new(), changes_state: false };
    let (mut offset, mut awaits_head) = (span.start as usize, start == HoleStart::AtHead);
    for (number, line) in text.split_inclusive('\n').enumerate() {
        awaits_head |= number > 0 && !line.starts_with(char::is_whitespace) && head_shape(line).is_some();
        let mut is_declaration = false;
        for word in words(line.split('#').next().unwrap_or(line)) {
            let span = Span::new(span.file, offset + word.start, offset + word.start + word.text.len());
            // Several facts may share a line.
            awaits_head |=
                start == HoleStart::AtHead && word.follows_full_stop && word.text.starts_with(char::is_uppercase);
            let is_global =
                word.text.starts_with(char::is_uppercase) && (word.depth > 0 || matches!(word.mark, Some('^' | '/')));
            if word.mark == Some('?') {
                hole.terms.push(Term { kind: TermKind::Local(word.text.to_owned()), span });
            } else if is_global {
                hole.terms.push(Term { kind: TermKind::Global(word.text.to_owned()), span });
            } else if awaits_head && word.depth == 0 {
                is_declaration |= KEYWORDS.contains(&word.text);
                if word.text.starts_with(char::is_uppercase) || !is_declaration {
                    awaits_head = false;
                    hole.heads.push(Name { text: word.text.to_owned(), span });
                    continue;
                }
            }
            hole.changes_state |= word.depth > 0 && CHANGES.contains(&word.text);
            hole.words.push(word.text.to_owned());
        }
        offset += line.len();
    }
    hole
}

/// The statements by which a hole could give a value to a global, or facts to a task.
const CHANGES: [&str; 5] = ["set", "now", "inc", "dec", "add"];

struct Word<'t> {
    text: &'t str,
    /// Its offset in its line.
    start: usize,
    /// The character before it.
    mark: Option<char>,
    follows_full_stop: bool,
    /// How many square brackets are open on its line.
    depth: usize,
}

fn words(line: &str) -> Vec<Word<'_>> {
    let (mut words, mut start, mut mark, mut depth) = (Vec::new(), 0, None, 0_usize);
    let gaps = line.char_indices().filter(|&(_, character)| !character.is_alphanumeric() && character != '_');
    for (end, gap) in gaps.chain([(line.len(), ' ')]) {
        if end > start {
            let follows_full_stop = line[..start].trim_end().ends_with('.');
            words.push(Word { text: &line[start..end], start, mark, follows_full_stop, depth });
        }
        match gap {
            '[' => depth += 1,
            ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        (start, mark) = (end + gap.len_utf8(), Some(gap));
    }
    words
}
