//! The choices of how text looks.

use std::borrow::Cow;

/// The rules by which tokens become a string. A program is built for one of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Spacing as the author typed it, with English articles and spelling.
    #[default]
    Natural,
    /// Byte for byte what the C# interpreter prints.
    Classic,
}

/// How the host wants text laid out. Programs cannot change these options.
///
/// Start from [`Formatting::default`] and set the fields that should differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formatting {
    /// Whether sentences get a capital letter. When off, text starts out in `[verbatimCase]`. On by default.
    pub capitalize: bool,
    /// Whether the classic layout adds a second space after a full stop. The natural one never does. On by default.
    pub double_space: bool,
    /// What `[NewLine]` and `[FreshLine]` write. One line feed by default.
    pub line_separator: Cow<'static, str>,
    /// What `[Paragraph]` and a blank line write. Two line feeds by default.
    pub paragraph_marker: Cow<'static, str>,
    /// Whether breaks before the first word are dropped. On by default.
    pub suppress_leading_breaks: bool,
    /// Whether `[a]` and `[an]` become articles. When off, they are dropped. On by default.
    pub articles: bool,
    /// Whether `[is]`, `[has]`, `[was]`, `[s]`, `[es]` and `[ed]` are conjugated. When off, they are dropped. On by
    /// default.
    pub verbs: bool,
    /// Whether `WriteList` puts a comma before the last of three or more items. Off by default.
    pub serial_comma: bool,
}

impl Default for Formatting {
    fn default() -> Self {
        Self {
            capitalize: true,
            double_space: true,
            line_separator: Cow::Borrowed("\n"),
            paragraph_marker: Cow::Borrowed("\n\n"),
            suppress_leading_breaks: true,
            articles: true,
            verbs: true,
            serial_comma: false,
        }
    }
}
