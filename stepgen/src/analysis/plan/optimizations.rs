//! The switches of the optimisations.

macro_rules! switches {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// The optimisations, each of which can be switched off to test that it changes no result.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(clippy::struct_excessive_bools)]
        pub struct Optimizations {
            $($(#[$doc])* pub $name: bool,)*
        }

        impl Optimizations {
            /// How many there are.
            pub const COUNT: usize = [$(stringify!($name)),*].len();

            /// Those for whose number, in the order of the fields, `is_on` holds.
            pub fn from_fn(is_on: impl FnMut(usize) -> bool) -> Self {
                let [$($name),*] = std::array::from_fn::<_, { Self::COUNT }, _>(is_on);
                Self { $($name),* }
            }
        }
    };
}

switches! {
    /// Facts and text-only methods become rows of tables.
    tables,
    /// Tables are indexed on the arguments that calls bind.
    indexes,
    /// A call of a table of facts reads its outputs straight from the rows.
    scans,
    /// A variable's first occurrence takes a value where it can, in place of being made and then bound.
    first_occurrences,
    /// Tasks that leave no choice point take no continuation.
    direct_style,
    /// A `match` on a bound argument picks the methods to try.
    method_selection,
    /// A call of a random task that is all text is one draw.
    single_draws,
    /// A task's last call of itself is a loop.
    loops,
    /// The tasks most likely to be busy inline the runtime's operations.
    inlining,
    /// A method with one solution returns, even in a task that takes a continuation.
    returning_methods,
    /// A busy task has a variant for what is known of its arguments.
    modes,
    /// A new variable that a goal would bind is returned, and needs no cell.
    outputs,
    /// A new variable that cannot be returned is bound with no test, as a loop builds a list.
    fresh_variables,
    /// A goal after which nothing can fail takes no continuation.
    first_solutions,
    /// A busy task selects its methods and reads small tables by `match`, and not through the runtime.
    busy_code,
    /// A look-up that can match one row or one fact leaves no choice point.
    single_answers,
    /// `ForEach` over a table of facts is a plain loop.
    row_loops,
    /// Only the tasks that something can ask about enter the call history.
    narrow_history,
    /// A method that can fail only in tests needs no choice point.
    clean_failures,
    /// A structure that is written only to be matched is not built.
    feature_patterns,
    /// A call of a predicate that `now` might update goes straight to its methods until that happens.
    unchanged_predicates,
}

impl Default for Optimizations {
    fn default() -> Self {
        Self::from_fn(|_| true)
    }
}
