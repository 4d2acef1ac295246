//! The switches of the optimisations.

/// The optimisations, each of which can be switched off to test that it changes no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::struct_excessive_bools)]
pub struct Optimizations {
    /// Facts and text-only methods become rows of tables.
    pub tables: bool,
    /// Tables are indexed on the arguments that calls bind.
    pub indexes: bool,
    /// A call of a table of facts reads its outputs straight from the rows.
    pub scans: bool,
    /// A variable's first occurrence takes a value where it can, in place of being made and then bound.
    pub first_occurrences: bool,
    /// Tasks that leave no choice point take no continuation.
    pub direct_style: bool,
    /// A `match` on a bound argument picks the methods to try.
    pub method_selection: bool,
    /// A random task that cannot fail is one draw and a jump.
    pub single_draws: bool,
    /// A task's last call of itself is a loop.
    pub loops: bool,
    /// The tasks most likely to be busy inline the runtime's operations.
    pub inlining: bool,
    /// A method with one solution returns, even in a task that takes a continuation.
    pub returning_methods: bool,
}

impl Optimizations {
    /// How many there are.
    pub const COUNT: usize = 10;

    /// Those for whose number, in the order of the fields, `is_on` holds.
    pub fn from_fn(is_on: impl FnMut(usize) -> bool) -> Self {
        let [
            tables,
            indexes,
            scans,
            first_occurrences,
            direct_style,
            method_selection,
            single_draws,
            loops,
            inlining,
            returning_methods,
        ] = std::array::from_fn::<_, { Self::COUNT }, _>(is_on);
        Self {
            tables,
            indexes,
            scans,
            first_occurrences,
            direct_style,
            method_selection,
            single_draws,
            loops,
            inlining,
            returning_methods,
        }
    }
}

impl Default for Optimizations {
    fn default() -> Self {
        Self::from_fn(|_| true)
    }
}
