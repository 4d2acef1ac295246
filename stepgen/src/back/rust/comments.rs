//! Makes script text safe to put in doc comments.

/// Script text with nothing in it that could end a comment, hide or reorder what a reader sees, or run on too long.
pub(crate) fn visible(text: &str, most: usize) -> String {
    let is_shown = |c: char| c.is_ascii_graphic() || c.is_alphanumeric() || "“”‘’—–…".contains(c);
    let words = text.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
    let mut shown = words.map(|c| if c == ' ' || is_shown(c) { c } else { '\u{fffd}' });
    let start: String = shown.by_ref().take(most).collect();
    if shown.next().is_some() { start + "..." } else { start }
}

pub(super) fn code_span(text: &str) -> String {
    format!("`{}`", visible(text, 160).replace('`', "'"))
}

/// A writer's words, with nothing in them taken as Markdown.
pub(super) fn prose(text: &str) -> String {
    let escape = |c: char| "\\`*_[]<>#~|&".contains(c).then_some('\\').into_iter().chain([c]);
    visible(text, 600).chars().flat_map(escape).collect()
}
