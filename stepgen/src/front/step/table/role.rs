//! What a heading says that its column is for.

pub(super) enum Role {
    /// `[#]` or `#`
    Weight,
    Argument(Pieces),
    /// `[text]`
    Text,
    /// `Name?`
    Flag(String),
    /// `@Name`
    Attribute(String, Pieces),
}

impl Role {
    /// The task that the column gives facts to, if it is not the table's own.
    pub fn task(&self) -> Option<&str> {
        if let Self::Flag(task) | Self::Attribute(task, _) = self { Some(task) } else { None }
    }
}

/// How a cell is cut into the elements of a tuple.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pieces {
    Whole,
    /// `[]`
    AtSpaces,
    /// `[/]`
    AtSlashes,
}

/// Whether this is written as only a heading would be.
pub(super) fn is_marked(heading: &str) -> bool {
    matches!(heading, "#" | "[#]") || !matches!(role(heading), Role::Argument(Pieces::Whole))
}

pub(super) fn role(heading: &str) -> Role {
    let (name, pieces) = match (heading.strip_suffix("[]"), heading.strip_suffix("[/]")) {
        (Some(name), _) => (name, Pieces::AtSpaces),
        (_, Some(name)) => (name, Pieces::AtSlashes),
        _ => (heading, Pieces::Whole),
    };
    if heading.eq_ignore_ascii_case("[text]") {
        Role::Text
    } else if let Some(task) = heading.strip_suffix('?') {
        Role::Flag(task.trim().to_owned())
    } else if let Some(task) = name.strip_prefix('@') {
        Role::Attribute(task.trim().to_owned(), pieces)
    } else {
        Role::Argument(pieces)
    }
}
