//! A running instance of a script.

use std::cell::RefCell;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::call::{Answer, Arguments, Call, PassAll};
use super::convert::{FromStep, ToStep};
use super::host::{Hosted, LentHost};
use super::runner::{Finish, Request, Runner};
use crate::error::{Error, ErrorKind};
use crate::formatting::Formatting;
use crate::machine::{Cancel, Executable, FAIL, Limits, Machine, Notice, Stop};
use crate::operations::{assign, export_stored, export_value, lay_out_output, require_room};
use crate::save::{LoadReport, Restored, Save};
use crate::state::{Random, State};
use crate::term::Term;

/// A compiled Step program. Each generated module has a type `Script` that implements this.
pub trait Script: Compiled + 'static {}

/// The part of [`Script`] that changes with every release.
pub trait Compiled {
    /// The program, which is unpacked once.
    fn executable() -> Arc<Executable>;
}

/// The name of a global variable of the script `S`. The generated module's `global` has a constant for each.
#[derive(Debug)]
pub struct Global<'n, S>(&'n str, PhantomData<fn() -> S>);

impl<'n, S> Global<'n, S> {
    /// The global with this name, checked only when it is used.
    pub const fn named(name: &'n str) -> Self {
        Self(name, PhantomData)
    }
}

impl<S> Clone for Global<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Global<'_, S> {}

/// One instance of the script `S`: its state, its random generator and its buffers.
///
/// A call that succeeds hands its state to the next. One that fails or errs leaves the state as it was, although the
/// generator runs on and BotL's changes stand. The generated module names this type `Module`.
///
/// ```
/// step_macros::step! {
///     mod ferry;
///     initially: [set Fares = 0]
///
///     [main]
///     Board ?who: [inc Fares] ?who climbs aboard.
/// }
///
/// let mut tale = ferry::Module::with_seed(7);
/// assert_eq!(tale.text(ferry::board("Wren"))?, "Wren climbs aboard.");
/// assert_eq!(tale.get::<i32>(ferry::global::FARES)?, 1);
/// # Ok::<(), step_runtime::Error>(())
/// ```
pub struct Module<S> {
    pub(super) runner: Runner,
    pub(super) script: PhantomData<fn() -> S>,
}

impl<S: Script> Module<S> {
    /// A module in its initial state. The same seed and calls give the same text everywhere.
    ///
    /// This runs the script's `initially` code. If that goes wrong, every call returns the error.
    pub fn with_seed(seed: u64) -> Self {
        Self::start(S::executable(), Random::new(seed), Limits::default())
    }
}

impl<S> Module<S> {
    pub(super) fn start(executable: Arc<Executable>, random: Random, limits: Limits) -> Self {
        Self { runner: Runner::start(executable, random, limits), script: PhantomData }
    }

    /// Runs a call and returns its text.
    ///
    /// # Errors
    /// Any error that the script raises, or [`ErrorKind::Failed`] if a fallible task fails.
    pub fn text<A: Arguments<T>, T, H>(&mut self, call: Call<S, A, T, H>) -> Result<String, Error>
    where
        S: Hosted<H>,
    {
        let mut text = String::new();
        self.text_into(call, &mut text).map(|()| text)
    }

    /// Runs a call and appends its text to `buffer`. Once warmed up, this allocates nothing.
    ///
    /// # Errors
    /// As for [`text`](Self::text). The buffer is then as it was.
    pub fn text_into<A: Arguments<T>, T, H>(&mut self, call: Call<S, A, T, H>, buffer: &mut String) -> Result<(), Error>
    where
        S: Hosted<H>,
    {
        let length = buffer.len();
        let outcome = self.run(call, false, true, &mut |m, _| lay_out_output(m, 0, m.formatting, buffer));
        outcome.map(drop).inspect_err(|_| buffer.truncate(length))
    }

    /// Runs a call and says whether it succeeded. Its text is dropped.
    ///
    /// # Errors
    /// Any error that the script raises.
    pub fn holds<A: Arguments<T>, T, H>(&mut self, call: Call<S, A, T, H>) -> Result<bool, Error>
    where
        S: Hosted<H>,
    {
        self.run(call, false, false, &mut |_, _| Ok(()))
    }

    /// Runs a call and returns what its [`Out`](crate::Out) arguments are in the first solution. Its text is dropped.
    ///
    /// # Errors
    /// As for [`text`](Self::text), or if an output is not of the type asked for.
    pub fn value<R, A: Arguments<T>, T, H>(&mut self, call: Call<S, A, T, H>) -> Result<R, Error>
    where
        A::Outputs: Answer<R>,
        S: Hosted<H>,
    {
        let mut answer = None;
        self.run(call, false, true, &mut |m, outputs| {
            answer = Some(read::<A::Outputs, R>(m, outputs, &mut 0)?);
            Ok(())
        })?;
        answer.ok_or_else(|| Error::new(ErrorKind::Failed, "the call failed"))
    }

    /// Returns what a call's [`Out`](crate::Out) arguments are in each solution. Like `FindAll`, it keeps no text, no
    /// change of state and no effect.
    ///
    /// # Errors
    /// Any error that the script raises, or if an output is not of the type asked for.
    pub fn all<R, A: Arguments<T>, T, H>(&mut self, call: Call<S, A, T, H>) -> Result<Vec<R>, Error>
    where
        A::Outputs: Answer<R>,
        S: Hosted<H>,
    {
        let (mut answers, mut bytes) = (Vec::new(), 0);
        self.run(call, true, false, &mut |m, outputs| {
            answers.push(read::<A::Outputs, R>(m, outputs, &mut bytes)?);
            require_room(m, bytes + size_of_val(answers.as_slice())).and(FAIL)
        })?;
        Ok(answers)
    }

    pub(super) fn run<A: PassAll, T, H>(
        &mut self,
        call: Call<S, A, T, H>,
        exhaustive: bool,
        must_hold: bool,
        finish: Finish<'_>,
    ) -> Result<bool, Error>
    where
        S: Hosted<H>,
    {
        let host = &LentHost::<S, H>(RefCell::new(call.host), PhantomData);
        let request = Request { name: &call.name, number: call.number, arguments: &call.arguments, host, exhaustive };
        match self.runner.run(&request, finish)? {
            false if must_hold => Err(Error::new(ErrorKind::Failed, format!("the call of `{}` failed", call.name))),
            held => Ok(held),
        }
    }

    /// The value of a global.
    ///
    /// # Errors
    /// If it has none, or it is not of the type asked for.
    pub fn get<R: FromStep>(&self, global: Global<'_, S>) -> Result<R, Error> {
        let value = match self.runner.state.slots[self.runner.slot_of(global.0)? as usize] {
            Term::BLANK => Err(Error::new(ErrorKind::Undefined, "it has not been given a value")),
            term => export_stored(&self.runner.state, term),
        };
        value.and_then(R::from_step).map_err(|error| error.within(&format!("`{}`", global.0)))
    }

    /// Sets a global, as `[set G = value]` would.
    ///
    /// # Errors
    /// If the script has no such global, or Step cannot hold the value.
    pub fn set(&mut self, global: Global<'_, S>, value: impl ToStep) -> Result<(), Error> {
        let slot = self.runner.slot_of(global.0)?;
        self.runner.transact(|m| value.to_term(m).and_then(|term| assign(m, slot, term)))
    }

    /// The present state, to clone or to save.
    pub fn state(&self) -> &State {
        &self.runner.state
    }

    /// Goes back to a state that was cloned from a module of the same script.
    ///
    /// # Errors
    /// If it comes from another script, or from before a reload.
    pub fn set_state(&mut self, state: State) -> Result<(), Error> {
        if !Arc::ptr_eq(&state.program, &self.runner.executable.program) {
            return Err(Error::new(
                ErrorKind::Save,
                "the state belongs to another program; load it as a `Save` instead",
            ));
        }
        self.runner.replace_state(state);
        Ok(())
    }

    /// Replaces the whole state, the generator included, with a saved one.
    ///
    /// The script may have been edited since. Whatever the save does not mention starts afresh, and the report lists
    /// whatever the script no longer has a place for, or may not be able to use.
    ///
    /// ```
    /// # use step_runtime::{Error, Module, Save};
    /// # fn resume<S>(tale: &mut Module<S>, save: Save) -> Result<(), Error> {
    /// for dropped in tale.load(&save)?.dropped {
    ///     eprintln!("warning: {dropped}");
    /// }
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Save`] if the save is damaged or comes from a newer release, and [`ErrorKind::Limit`] if it
    /// does not fit in the module's memory limit. The state is then as it was.
    pub fn load(&mut self, save: &Save) -> Result<LoadReport, Error> {
        self.runner.check_started()?;
        let Restored { state, report, .. } = save.to_state(&self.runner.state, self.limits().memory_bytes)?;
        self.runner.replace_state(state);
        Ok(report)
    }

    /// Goes back to the initial state. The generator runs on.
    pub fn reset(&mut self) {
        self.runner.reset();
    }

    /// Starts the generator again from a seed.
    pub fn reseed(&mut self, seed: u64) {
        self.runner.state.random = Random::new(seed);
    }

    /// How text is laid out.
    pub fn formatting(&self) -> &Formatting {
        &self.runner.workspace.formatting
    }

    /// How text is laid out, to change.
    pub fn formatting_mut(&mut self) -> &mut Formatting {
        &mut self.runner.workspace.formatting
    }

    /// The bounds on each call.
    pub fn limits(&self) -> &Limits {
        &self.runner.workspace.settings.limits
    }

    /// The bounds on each call, to change.
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.runner.workspace.settings.limits
    }

    /// A switch by which another thread can stop this module's calls.
    pub fn cancel_handle(&self) -> Cancel {
        self.runner.workspace.settings.cancel.clone()
    }

    /// Sets what hears the script's `Log`, `EnvironmentOption` and BotL's `write`. Without it they go unheard, as
    /// they always do in `initially`.
    pub fn on_notice(&mut self, listener: impl FnMut(Notice<'_>) + Send + Sync + 'static) {
        self.runner.workspace.settings.listener = Some(Box::new(listener));
    }
}

fn read<Outputs: Answer<R>, R>(m: &mut Machine<'_>, outputs: &[Term], bytes: &mut usize) -> Result<R, Stop> {
    let answer = Outputs::read(&mut outputs.iter().map(|&output| export_value(m, output, bytes)));
    answer.map_err(|error| m.raise_error(error.within("an output of the call")))
}

impl<S> fmt::Debug for Module<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Module").field("program", &self.runner.executable.program).finish_non_exhaustive()
    }
}
