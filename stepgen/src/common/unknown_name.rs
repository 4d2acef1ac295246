//! The error from parsing the name of an option's value.

use std::fmt;

/// The error from parsing an [`Edition`](crate::Edition) or a [`Lint`](crate::Lint). It prints the names that exist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownName(String);

impl UnknownName {
    pub(crate) fn find<T: Copy>(kind: &str, name: &str, all: &[T], name_of: fn(T) -> &'static str) -> Result<T, Self> {
        all.iter().copied().find(|&choice| name_of(choice) == name).ok_or_else(|| {
            let names: Vec<_> = all.iter().copied().map(name_of).collect();
            Self(format!("there is no {kind} `{name}`; the {kind}s are {}", names.join(", ")))
        })
    }
}

impl fmt::Display for UnknownName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for UnknownName {}
