//! Code as indented lines.

use std::fmt::{self, Display};

#[derive(Default)]
pub(super) struct Lines {
    lines: Vec<(usize, String)>,
    depth: usize,
}

impl Lines {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn line(&mut self, text: impl Into<String>) {
        self.lines.push((self.depth, text.into()));
    }

    /// Adds a line, and indents what follows.
    pub fn open(&mut self, text: impl Into<String>) {
        self.line(text);
        self.depth += 1;
    }

    pub fn close(&mut self, text: impl Into<String>) {
        self.depth -= 1;
        self.line(text);
    }

    /// Ends one indented part and starts another.
    pub fn reopen(&mut self, text: impl Into<String>) {
        self.close(text);
        self.depth += 1;
    }

    pub fn append(&mut self, other: Self) {
        self.lines.extend(other.lines.into_iter().map(|(depth, text)| (self.depth + depth, text)));
    }

    /// Adds `inside`, indented between two lines.
    pub fn enclose(&mut self, opening: impl Into<String>, inside: Self, closing: impl Into<String>) {
        self.open(opening);
        self.append(inside);
        self.close(closing);
    }

    /// Adds each line of a text, which has its own indentation.
    pub fn text(&mut self, text: &str) {
        text.lines().for_each(|line| self.line(line));
    }

    /// Adds an expression, with text before its first line and after its last.
    pub fn surround(&mut self, before: &str, mut expression: Self, after: &str) {
        expression.lines.first_mut().into_iter().for_each(|(_, text)| text.insert_str(0, before));
        expression.extend_last(after);
        self.append(expression);
    }

    pub fn extend_last(&mut self, text: &str) {
        self.lines.last_mut().into_iter().for_each(|(_, last)| last.push_str(text));
    }

    /// These lines and then the others, whose first goes on from the last of these.
    #[must_use]
    pub fn joined(mut self, between: &str, other: Self) -> Self {
        let mut others = other.lines.into_iter();
        self.extend_last(between);
        others.next().into_iter().for_each(|(_, first)| self.extend_last(&first));
        self.lines.extend(others);
        self
    }

    /// Turns a last statement `return x;` into `x`.
    pub fn make_last_return_a_result(&mut self) {
        let is_start = |(depth, text): &(usize, String)| *depth == self.depth && !text.starts_with('}');
        if let Some(start) =
            self.lines.iter().rposition(is_start).filter(|&start| self.lines[start].1.starts_with("return "))
        {
            self.lines[start].1.drain(.."return ".len());
            self.lines.last_mut().into_iter().for_each(|(_, text)| _ = text.pop());
        }
    }

    /// Whether any line has this text in it.
    pub fn mentions(&self, wanted: &str) -> bool {
        self.lines.iter().any(|(_, text)| text.contains(wanted))
    }
}

impl From<String> for Lines {
    fn from(line: String) -> Self {
        Self { lines: vec![(0, line)], depth: 0 }
    }
}

impl Display for Lines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, text) in &self.lines {
            (0..if text.is_empty() { 0 } else { *depth }).try_for_each(|_| f.write_str("    "))?;
            f.write_str(text)?;
            f.write_str("\n")?;
        }
        Ok(())
    }
}

/// `a, b, c`
pub(super) fn commas(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut text = String::new();
    for item in items {
        text.push_str(if text.is_empty() { "" } else { ", " });
        text.push_str(item.as_ref());
    }
    text
}

/// `, a, b, c`
pub(super) fn after_commas(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    items.into_iter().fold(String::new(), |text, item| text + ", " + item.as_ref())
}
