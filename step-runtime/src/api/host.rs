//! How a running script reaches the game.

use std::borrow::Cow;
use std::cell::RefCell;
use std::marker::PhantomData;

use super::{Error, ErrorKind, FromStep, Text, ToStep};
use crate::machine::{Bridge, Flow, Machine, Next, Stop};
use crate::program::register::EFFECTS;
use crate::term::{Tag, Term};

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
pub trait Hosted<H> {
    /// Runs an extern. For an effect, that is checking its arguments and putting it off.
    #[doc(hidden)]
    fn ask(_host: &H, m: &mut Machine<'_>, task: Term, _arguments: &[Term], _k: Next<'_>) -> Flow {
        Err(m.no_host(task))
    }

    /// Runs an effect that was put off.
    #[doc(hidden)]
    fn perform(_host: &mut H, m: &mut Machine<'_>, task: Term, _arguments: &[Term]) -> Flow {
        Err(m.no_host(task))
    }
}

// With one impl to choose from, rustc would infer `H` from it and say "mismatched types" in place of the words above.
#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<S> Hosted<std::convert::Infallible> for S {}

/// Questions share the host while the search runs, and effects have it alone afterwards, so the cell never refuses.
pub(super) struct Lent<S, H>(pub RefCell<H>, pub PhantomData<S>);

impl<S: Hosted<H>, H> Bridge for Lent<S, H> {
    fn ask(&self, m: &mut Machine<'_>, task: Term, arguments: &[Term], k: Next<'_>) -> Flow {
        S::ask(&self.0.borrow(), m, task, arguments, k)
    }

    fn perform(&self, m: &mut Machine<'_>, task: Term, arguments: &[Term]) -> Flow {
        S::perform(&mut self.0.borrow_mut(), m, task, arguments)
    }
}

impl<'a> Machine<'a> {
    /// The error for an extern that nothing supplies.
    #[cold]
    pub fn no_host(&mut self, task: Term) -> Stop {
        let name = self.program.task_name(task.index() as u32);
        let message = format!(
            "`{name}` is an extern, and no game supplies it here; methods for it in an extra file can stand in"
        );
        self.raise(ErrorKind::Undefined, message)
    }

    /// Calls an extern.
    pub fn ask_host(&mut self, task: Term, arguments: &[Term], k: Next<'_>) -> Flow {
        match self.host {
            Some(host) => host.ask(self, task, arguments, k),
            None => {
                let reason = "`initially` cannot call an extern, since a host is lent only to a call";
                Err(self.about(task, Error::new(ErrorKind::Undefined, reason)))
            }
        }
    }

    fn about(&mut self, task: Term, error: Error) -> Stop {
        self.raise_error(error.within(&format!("`{}`", self.program.task_name(task.index() as u32))))
    }

    /// An argument of an extern, as a Rust value.
    pub fn input<T: FromStep>(&mut self, task: Term, argument: Term) -> Result<T, Stop> {
        self.export(argument, &mut 0).and_then(T::from_step).map_err(|error| self.about(task, error))
    }

    /// The same for a string, which is copied only if it was made at run time.
    pub fn input_str(&mut self, task: Term, argument: Term) -> Result<Cow<'a, str>, Stop> {
        match self.resolve(argument) {
            symbol if symbol.is(Tag::Symbol) => Ok(Cow::Borrowed(self.program.spelling(symbol))),
            other => self.input(task, other).map(Cow::Owned),
        }
    }

    /// What a host function returned, unless that is an error.
    pub fn returned<T>(&mut self, task: Term, result: HostResult<T>) -> Result<T, Stop> {
        result.map_err(|source| self.about(task, Error::new(ErrorKind::Host, source.to_string()).caused_by(source)))
    }

    /// Unifies an argument with a value from the host.
    pub fn output(&mut self, argument: Term, value: &dyn ToStep) -> Flow {
        let term = value.to_term(self)?;
        self.unify(argument, term)
    }

    /// Prints text from the host.
    pub fn print(&mut self, text: &str) -> Flow {
        let text = self.import_text(&Text::new(text))?;
        self.write_text(text, false)
    }

    /// Puts an effect off until the whole call has succeeded. Backtracking forgets it.
    pub fn put_off(&mut self, task: Term, arguments: &[Term]) -> Flow {
        let call = self.tuple(arguments);
        let call = self.cons(task, call);
        let call = self.store(call)?;
        let effects = self.cons(call, self.slot(EFFECTS));
        self.set_slot(EFFECTS, effects);
        Ok(())
    }

    #[inline]
    pub(super) fn perform_effects(&mut self) -> Flow {
        let Some(host) = self.host.filter(|_| self.slot(EFFECTS) != Term::NIL) else { return Ok(()) };
        self.with_terms(|m, effects| {
            effects.extend(m.heap.elements(m.slot(EFFECTS)));
            effects
                .iter()
                .rev()
                .try_for_each(|&call| m.with_goal(call, &[], |m, task, arguments| host.perform(m, task, arguments)))
        })
    }
}
