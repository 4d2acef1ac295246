//! The choices that affect compilation.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use step_runtime::Layout;

use crate::common::diagnostic::{Level, Lint};
use crate::common::unknown_name::UnknownName;

/// The version of Step that a program is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Edition {
    /// The language of the 2020 paper: guards in square brackets, and bodies that end by indentation.
    E2020,
    /// The language before list tails, `@(...)` and lambdas: every bar opens a string.
    E2023,
    /// The language of the C# interpreter today.
    #[default]
    E2026,
    /// That language, changed so that text prints as it was typed.
    E2027,
}

impl Edition {
    /// Every edition, oldest first.
    pub const ALL: &[Self] = &[Self::E2020, Self::E2023, Self::E2026, Self::E2027];

    /// The extensions of the tables that it reads.
    pub(crate) fn table_extensions(self) -> &'static [&'static str] {
        if self >= Self::E2027 { &["csv", "tsv", "xlsx", "ods"] } else { &["csv"] }
    }

    /// The year, as written after `--edition`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::E2020 => "2020",
            Self::E2023 => "2023",
            Self::E2026 => "2026",
            Self::E2027 => "2027",
        }
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Edition {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find("edition", name, Self::ALL, Self::name)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Mistakes that are certain to be run-time errors only warn.
    pub lenient: bool,
    pub edition: Edition,
    pub layout: Layout,
    /// The folder that `require` searches.
    pub library: Option<PathBuf>,
    /// Of several levels for one lint, the last counts.
    pub lints: Vec<(Lint, Level)>,
    /// Whether methods may stand in for an extern.
    pub stand_ins: bool,
    /// Whether the variables of a body given as a call are its task's arguments, so that their values can be shown.
    pub entries_take_variables: bool,
    /// Whether a body given as a call may leave out its brackets, as in `Greet world`.
    pub entries_may_be_bare: bool,
    pub given: Given,
}

/// Which options were chosen in code or on the command line, and so outrank `step.toml`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Given {
    pub lenient: bool,
    pub edition: bool,
    pub layout: bool,
}

impl Options {
    pub fn level(&self, lint: Lint) -> Level {
        match self.lints.iter().rfind(|(named, _)| *named == lint) {
            Some(&(_, level)) => level,
            None if self.lenient => Level::Warn,
            None => lint.default_level(),
        }
    }
}
