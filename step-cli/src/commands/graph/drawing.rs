//! A directed graph, and its text in each format.
//!
//! Nodes are named by number and labels are escaped, so nothing in a program can be read as a directive.

use std::collections::BTreeSet;

use clap::ValueEnum;

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum Format {
    /// A Mermaid flowchart, as GitHub shows in Markdown
    #[default]
    Mermaid,
    /// Graphviz
    Dot,
}

#[derive(Debug, Default)]
pub struct Drawing {
    pub labels: Vec<String>,
    pub arrows: BTreeSet<Arrow>,
}

/// Its ends are places in [`Drawing::labels`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub is_dashed: bool,
}

impl Drawing {
    pub fn to_text(&self, format: Format) -> String {
        let node = |(number, label): (usize, &String)| match format {
            Format::Mermaid => format!("  n{number}[\"{}\"]\n", mermaid_label(label)),
            Format::Dot => format!("  n{number} [label=\"{}\"];\n", dot_label(label)),
        };
        let arrow = |&Arrow { from, to, is_dashed }: &Arrow| match format {
            Format::Mermaid => format!("  n{from} {} n{to}\n", if is_dashed { "-.->" } else { "-->" }),
            Format::Dot => format!("  n{from} -> n{to}{};\n", if is_dashed { " [style=dashed]" } else { "" }),
        };
        let lines: String = self.labels.iter().enumerate().map(node).chain(self.arrows.iter().map(arrow)).collect();
        match format {
            Format::Mermaid => format!("flowchart LR\n{lines}"),
            Format::Dot => format!("digraph {{\n  rankdir=LR;\n  node [shape=box];\n{lines}}}\n"),
        }
    }
}

/// Mermaid reads HTML, Markdown and some of its own syntax inside quotes, so all but plain words become entities.
fn mermaid_label(label: &str) -> String {
    let characters: Vec<char> = if label.is_empty() { vec![' '] } else { label.chars().collect() };
    let is_in_word =
        |index: Option<usize>| characters.get(index.unwrap_or(usize::MAX)).is_some_and(|c| c.is_alphanumeric());
    let mut escaped = String::new();
    for (index, &character) in characters.iter().enumerate() {
        let is_plain = match character {
            '_' | '-' | '.' => is_in_word(index.checked_sub(1)) && is_in_word(Some(index + 1)),
            // `direction LR` is a statement wherever it stands on a line.
            ' ' => index > 0 && !escaped.ends_with("direction"),
            _ => character.is_alphanumeric(),
        };
        if is_plain {
            escaped.push(character);
        } else {
            escaped += &format!("#{};", u32::from(character));
        }
    }
    escaped
}

fn dot_label(label: &str) -> String {
    let mut escaped = String::new();
    for character in label.chars() {
        match character {
            '"' | '\\' => escaped.extend(['\\', character]),
            // Graphviz expands entities even in a quoted label.
            '&' => escaped.push_str("&amp;"),
            '\n' => escaped.push_str("\\n"),
            _ if character.is_control() => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::{dot_label, mermaid_label};

    #[test]
    fn mermaid_keeps_words_and_escapes_the_rest() {
        assert_eq!(mermaid_label("old_mill 2.5 café"), "old_mill 2.5 café");
        assert_eq!(mermaid_label("\"]\n<b>`_x_`#1;%%"), "#34;#93;#10;#60;b#62;#96;#95;x#95;#96;#35;1#59;#37;#37;");
        assert_eq!(mermaid_label("direction TB"), "direction#32;TB");
        assert_eq!(mermaid_label(""), "#32;");
    }

    #[test]
    fn dot_escapes_quotes_backslashes_and_entities() {
        assert_eq!(dot_label("a \"b\" \\N &lt;\n\\"), r#"a \"b\" \\N &amp;lt;\n\\"#);
    }
}
