//! The two ways in which a call reaches the game.

use super::{Flow, Machine, Next};
use crate::term::Term;
use crate::value::Value;

/// A message from a script, for [`Module::on_notice`](crate::Module::on_notice). Backtracking does not take it back.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Notice<'a> {
    /// The arguments of `Log` or `LogBack`, with spaces between.
    Log(&'a str),
    /// `[EnvironmentOption name value...]`
    Option {
        /// The first argument.
        name: &'a str,
        /// The others.
        values: &'a [Value],
    },
    /// What BotL's `write` or `writenl` printed.
    Output(&'a str),
}

pub(crate) type Listener = Box<dyn FnMut(Notice<'_>) + Send + Sync>;

/// A host with its type forgotten.
pub(crate) trait Bridge {
    fn ask(&self, m: &mut Machine<'_>, task: Term, arguments: &[Term], k: Next<'_>) -> Flow;
    fn perform(&self, m: &mut Machine<'_>, task: Term, arguments: &[Term]) -> Flow;
}
