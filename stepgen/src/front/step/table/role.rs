//! What a heading says that its column is for.

use crate::common::options::Edition;

pub(super) enum Role {
    /// `[#]` or `#`
    Weight,
    Argument(Reading),
    /// `[text]`
    Text,
    /// `Name?`
    Flag(String),
    /// `@Name`
    Attribute(String, Reading),
    /// `// anything`
    Notes,
}

impl Role {
    /// The task that the column gives facts to, if it is not the table's own.
    pub fn task(&self) -> Option<&str> {
        if let Self::Flag(task) | Self::Attribute(task, _) = self { Some(task) } else { None }
    }
}

/// How a column's cells become values.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub pieces: Pieces,
    /// Whether a piece may be a variable, a global or a tuple, as any may before edition 2027.
    pub is_code: bool,
}

/// How a cell is cut into the elements of a tuple.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pieces {
    Whole,
    /// `[]`
    AtSpaces,
    /// `[/]`
    AtSlashes,
    /// `[:]`
    AtColons,
}

/// Whether this is written as only a heading would be.
pub(super) fn is_marked(heading: &str, edition: Edition) -> bool {
    matches!(heading, "#" | "[#]")
        || !matches!(role(heading, edition), Role::Argument(Reading { pieces: Pieces::Whole, .. }))
}

pub(super) fn role(heading: &str, edition: Edition) -> Role {
    let is_new = edition >= Edition::E2027;
    let without_code = heading.strip_suffix("[code]").filter(|_| is_new);
    let name = without_code.unwrap_or(heading);
    let endings = [("[]", Pieces::AtSpaces), ("[/]", Pieces::AtSlashes)]
        .into_iter()
        .chain(is_new.then_some(("[:]", Pieces::AtColons)));
    let (name, pieces) = endings
        .into_iter()
        .find_map(|(ending, pieces)| Some((name.strip_suffix(ending)?, pieces)))
        .unwrap_or((name, Pieces::Whole));
    let reading = Reading { pieces, is_code: !is_new || without_code.is_some() };
    if is_new && heading.starts_with("//") {
        Role::Notes
    } else if heading.eq_ignore_ascii_case("[text]") {
        Role::Text
    } else if let Some(task) = heading.strip_suffix('?') {
        Role::Flag(task.trim().to_owned())
    } else if let Some(task) = name.strip_prefix('@') {
        Role::Attribute(task.trim().to_owned(), reading)
    } else {
        Role::Argument(reading)
    }
}
