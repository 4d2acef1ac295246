//! What a save held that its script no longer has a place for.

use std::fmt;

use super::format::{Key, Record};

/// What a load has had no place for so far.
#[derive(Default)]
pub(super) struct Losses {
    pub dropped: Vec<Dropped>,
    /// The globals, facts and counters themselves, for hot reload to try again.
    pub records: Vec<Record>,
    /// The exclusion-logic tree, with whether each key was lost. It is empty if none was.
    pub keys: Vec<(Key, bool)>,
}

/// What [`Module::load`](crate::Module::load) had to leave out, or has loaded with doubts. It displays as one line for
/// each thing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LoadReport {
    /// Empty if the whole save fits.
    pub dropped: Vec<Dropped>,
}

impl LoadReport {
    /// Whether the whole save fits.
    pub fn is_empty(&self) -> bool {
        self.dropped.is_empty()
    }
}

/// One part of a save that no longer fits the script. It was left out, unless its variant says that it was kept.
///
/// Each `missing` is a phrase that names what a value refers to and the script lacks, such as ``the task `Greet` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dropped {
    /// The script has no such global.
    #[non_exhaustive]
    Global {
        /// Its name.
        name: String,
    },
    /// A global's value refers to something that is gone, so it has its initial value.
    #[non_exhaustive]
    Value {
        /// The global's name.
        global: String,
        /// What is gone.
        missing: String,
    },
    /// A task is gone, or is no longer remembered, a fluent or updated by `now`.
    #[non_exhaustive]
    Table {
        /// Its name.
        task: String,
        /// How many facts it had.
        rows: usize,
    },
    /// A task takes another number of arguments, so none of its facts fit.
    #[non_exhaustive]
    ArgumentCount {
        /// Its name.
        task: String,
        /// How many facts it had.
        rows: usize,
        /// How many arguments it took.
        saved: usize,
        /// How many it takes.
        now: usize,
    },
    /// Some of a task's facts refer to something that is gone. The others were loaded.
    #[non_exhaustive]
    Facts {
        /// Its name.
        task: String,
        /// How many were dropped.
        rows: usize,
        /// What is gone.
        missing: String,
    },
    /// A task has become a `[function]`, so only the newest fact for each key was loaded.
    #[non_exhaustive]
    Superseded {
        /// Its name.
        task: String,
        /// How many were dropped.
        rows: usize,
    },
    /// A sequence position, a cooldown or a call count has no certain match in the script.
    #[non_exhaustive]
    Counter {
        /// The name of its task.
        task: String,
        /// `sequence`, `cycle`, `shuffle`, `cool`, `once` or `calls`.
        kind: String,
        /// The arguments of its method, as they were written.
        head: String,
    },
    /// Keys of the exclusion-logic tree refer to something that is gone. Whatever was below them went too.
    #[non_exhaustive]
    ExclusionKeys {
        /// What is gone.
        missing: String,
    },
    /// An element of a BotL collection refers to something that is gone. The others were loaded.
    #[non_exhaustive]
    Element {
        /// What is gone.
        missing: String,
    },
    /// Renaming made two keys of a structure, a dictionary or the exclusion-logic tree equal, and their values differ.
    /// The first was loaded.
    #[non_exhaustive]
    MergedKeys {},
    /// A sequence position, a cooldown or a `[once]` was kept, although the text of its method has changed.
    #[non_exhaustive]
    MovedCounter {
        /// The name of its task.
        task: String,
        /// `sequence`, `cycle`, `shuffle`, `cool` or `once`.
        kind: String,
        /// The arguments of its method, as they were written.
        head: String,
    },
    /// A value was kept, although it contradicts a declared type or the script has no way to handle it.
    #[non_exhaustive]
    Unfit {
        /// The name of the global, or of the facts' task.
        name: String,
        /// Which argument of the facts it is, from 0. A global has none.
        argument: Option<usize>,
        /// The value, or a description of it.
        value: String,
        /// What is wrong with it, such as ``which `Describe` does not handle``.
        fault: String,
    },
}

impl fmt::Display for LoadReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, rest)) = self.dropped.split_first() else { return f.write_str("the whole save fits") };
        write!(f, "{first}")?;
        rest.iter().try_for_each(|dropped| write!(f, "\n{dropped}"))
    }
}

impl fmt::Display for Dropped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let facts = |rows: &usize, task| format!("{rows} fact{} of `{task}`", if *rows == 1 { "" } else { "s" });
        f.write_str(if matches!(self, Self::MovedCounter { .. } | Self::Unfit { .. }) { "kept " } else { "dropped " })?;
        match self {
            Self::Global { name } => write!(f, "`{name}`: the script has no such global"),
            Self::Value { global, missing } => write!(f, "the value of `{global}`: the script lacks {missing}"),
            Self::Table { task, rows } => write!(f, "{}: the script keeps no facts for it", facts(rows, task)),
            Self::ArgumentCount { task, rows, saved, now } => {
                write!(f, "{}: its argument count has changed from {saved} to {now}", facts(rows, task))
            }
            Self::Facts { task, rows, missing } => write!(f, "{}: the script lacks {missing}", facts(rows, task)),
            Self::Superseded { task, rows } => write!(f, "{}: newer ones have the same keys", facts(rows, task)),
            Self::Counter { task, kind, .. } if kind == "calls" => {
                write!(f, "the call count of `{task}`: the script has no cooldown in it")
            }
            Self::Counter { task, kind, head } => {
                let method = format!("{task} {head}");
                write!(f, "a [{kind}] of `{}`: the script has no certain match for it", method.trim_end())
            }
            Self::MovedCounter { task, kind, head } => {
                write!(
                    f,
                    "a [{kind}] of `{}`, although the method's text has changed",
                    format!("{task} {head}").trim_end()
                )
            }
            Self::Unfit { name, argument: None, value, fault } => write!(f, "{value} in `{name}`, {fault}"),
            Self::Unfit { name, argument: Some(argument), value, fault } => {
                write!(f, "{value} as argument {} of `{name}`, {fault}", argument + 1)
            }
            Self::MergedKeys {} => f.write_str("the second value of a key: renaming has made two keys one"),
            Self::Element { missing } => write!(f, "an element of a collection: the script lacks {missing}"),
            Self::ExclusionKeys { missing } => write!(f, "exclusion-logic keys: the script lacks {missing}"),
        }
    }
}
