//! How a running script reaches the game.

use std::borrow::Cow;
use std::cell::RefCell;
use std::convert::Infallible;
use std::marker::PhantomData;

use super::convert::{FromStep, ToStep};
use crate::error::{Error, ErrorKind};
use crate::machine::{ErasedHost, Flow, Machine, Next, Stop};
use crate::operations::{
    export_value, import_text, new_cons, new_tuple, set_slot, stored_form, unify, with_goal, with_terms, write_text,
};
use crate::program::register::EFFECTS;
use crate::term::{Tag, Term};
use crate::value::Text;

/// What a host function returns. An error ends the Step call with [`ErrorKind::Host`].
///
/// If an effect returns one, the module's state is undone and later effects are dropped, but earlier ones have run.
pub type HostResult<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Says that `H` can serve the externs of this script. The generated module implements it.
#[diagnostic::on_unimplemented(
    message = "this call's host does not suit its script",
    label = "the host is `{H}`",
    note = "if the script has `extern` declarations, implement its `Host` trait and pass `call.with(&mut host)`",
    note = "if it has none, leave out `.with(...)`"
)]
pub trait Hosted<H>: Externs<H> {}

/// How a script's externs reach a host of type `H`. Without these methods, each extern is an error.
pub trait Externs<H> {
    /// Runs an extern. For an effect, that is checking its arguments and deferring it.
    fn ask(_host: &H, m: &mut Machine<'_>, task: Term, _arguments: &[Term], _k: Next<'_>) -> Flow {
        Err(no_host_error(m, task))
    }

    /// Runs an effect that was deferred.
    fn perform(_host: &mut H, m: &mut Machine<'_>, task: Term, _arguments: &[Term]) -> Flow {
        Err(no_host_error(m, task))
    }
}

impl<S: ?Sized> Externs<()> for S {}
impl<S: ?Sized> Externs<Infallible> for S {}

// With one impl to choose from, rustc would infer `H` from it and say "mismatched types" in place of the words above.
#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<S> Hosted<Infallible> for S {}

/// Questions share the host while the search runs, and effects have it alone afterwards, so the cell never refuses.
pub(super) struct LentHost<S, H>(pub RefCell<H>, pub PhantomData<S>);

impl<S: Hosted<H>, H> ErasedHost for LentHost<S, H> {
    fn ask(&self, m: &mut Machine<'_>, task: Term, arguments: &[Term], k: Next<'_>) -> Flow {
        S::ask(&self.0.borrow(), m, task, arguments, k)
    }

    fn perform(&self, m: &mut Machine<'_>, task: Term, arguments: &[Term]) -> Flow {
        S::perform(&mut self.0.borrow_mut(), m, task, arguments)
    }
}

/// The error for an extern that nothing supplies.
#[cold]
pub fn no_host_error(m: &mut Machine<'_>, task: Term) -> Stop {
    let name = m.program.task_name(task.index() as u32);
    let message =
        format!("`{name}` is an extern, and no game supplies it here; methods for it in an extra file can stand in");
    m.raise(ErrorKind::Undefined, message)
}

/// Calls an extern.
pub fn ask_host(m: &mut Machine<'_>, task: Term, arguments: &[Term], k: Next<'_>) -> Flow {
    match m.host {
        Some(host) => host.ask(m, task, arguments, k),
        None => {
            let reason = "`initially` cannot call an extern, since a host is lent only to a call";
            Err(extern_error(m, task, Error::new(ErrorKind::Undefined, reason)))
        }
    }
}

fn extern_error(m: &mut Machine<'_>, task: Term, error: Error) -> Stop {
    m.raise_error(error.within(&format!("`{}`", m.program.task_name(task.index() as u32))))
}

/// An argument of an extern, as a Rust value.
pub fn host_input<T: FromStep>(m: &mut Machine<'_>, task: Term, argument: Term) -> Result<T, Stop> {
    export_value(m, argument, &mut 0).and_then(T::from_step).map_err(|error| extern_error(m, task, error))
}

/// The same for a string, which is copied only if it was made at run time.
pub fn host_input_str<'a>(m: &mut Machine<'a>, task: Term, argument: Term) -> Result<Cow<'a, str>, Stop> {
    match m.resolve(argument) {
        symbol if symbol.is(Tag::Symbol) => Ok(Cow::Borrowed(m.program.spelling(symbol))),
        other => host_input(m, task, other).map(Cow::Owned),
    }
}

/// What a host function returned, unless that is an error.
pub fn host_result<T>(m: &mut Machine<'_>, task: Term, result: HostResult<T>) -> Result<T, Stop> {
    result.map_err(|source| extern_error(m, task, Error::new(ErrorKind::Host, source.to_string()).caused_by(source)))
}

/// Unifies an argument with a value from the host.
pub fn unify_host_output(m: &mut Machine<'_>, argument: Term, value: &dyn ToStep) -> Flow {
    let term = value.to_term(m)?;
    unify(m, argument, term)
}

/// Prints text from the host.
pub fn print_host_text(m: &mut Machine<'_>, text: &str) -> Flow {
    let text = import_text(m, &Text::new(text))?;
    write_text(m, text, false)
}

/// Defers an effect until the whole call has succeeded. Backtracking forgets it.
pub fn defer_effect(m: &mut Machine<'_>, task: Term, arguments: &[Term]) -> Flow {
    let call = new_tuple(m, arguments);
    let call = new_cons(m, task, call);
    let call = stored_form(m, call)?;
    let effects = new_cons(m, call, m.slot(EFFECTS));
    set_slot(m, EFFECTS, effects);
    Ok(())
}

#[inline]
pub(super) fn perform_effects(m: &mut Machine<'_>) -> Flow {
    let Some(host) = m.host.filter(|_| m.slot(EFFECTS) != Term::NIL) else { return Ok(()) };
    with_terms(m, |m, effects| {
        effects.extend(m.heap.elements(m.slot(EFFECTS)));
        effects
            .iter()
            .rev()
            .try_for_each(|&call| with_goal(m, call, &[], |m, task, arguments| host.perform(m, task, arguments)))
    })
}
