//! Fits a program's text, which may be anything, on part of one line.

const GAP: &str = "...";

/// At most `width` characters, from the start.
pub fn start(text: &str, width: usize) -> String {
    let characters = printable(text);
    if characters.len() <= width {
        return characters.into_iter().collect();
    }
    characters[..width.saturating_sub(GAP.len())].iter().copied().chain(GAP.chars()).collect()
}

/// At most `width` characters, from the end.
pub fn end(text: &str, width: usize) -> String {
    let characters = printable(text);
    if characters.len() <= width {
        return characters.into_iter().collect();
    }
    GAP.chars().chain(characters[characters.len() - width.saturating_sub(GAP.len())..].iter().copied()).collect()
}

fn printable(text: &str) -> Vec<char> {
    text.chars().map(|character| if character.is_control() { ' ' } else { character }).collect()
}
