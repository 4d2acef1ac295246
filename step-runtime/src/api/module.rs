//! A running instance of a script.

use std::cell::RefCell;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::call::PassAll;
use super::host::Lent;
use super::{Answer, Arguments, Bridge, Call, Error, ErrorKind, FromStep, Hosted, Notice, ToStep, export};
use crate::layout::Formatting;
use crate::machine::{Cancel, FAIL, Flow, Limits, Machine, Stop, Workshop, done, succeeds};
use crate::program::Program;
use crate::state::{Random, State};
use crate::term::Term;

/// A compiled Step program. Each generated module has a type `Script` that implements this.
pub trait Script: 'static {
    #[doc(hidden)]
    fn program() -> Arc<Program>;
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
    pub(crate) core: Core,
    pub(super) script: PhantomData<fn() -> S>,
}

/// The part of a module that is compiled once for all scripts.
pub(crate) struct Core {
    pub program: Arc<Program>,
    /// Whether tasks still have the numbers that the generated functions know.
    pub is_compiled: bool,
    pub state: State,
    pub shop: Workshop,
    pub formatting: Formatting,
    /// Why the program did not start.
    pub start_error: Option<Error>,
}

/// What to do with a solution, given the variables of the call's outputs.
type Finish<'f> = &'f mut dyn FnMut(&mut Machine<'_>, &Formatting, &[Term]) -> Flow;

/// A call with its types forgotten.
struct Request<'r> {
    name: &'r str,
    number: Option<u32>,
    arguments: &'r dyn PassAll,
    host: &'r dyn Bridge,
    /// Whether `finish` sees each solution as it is found, and fails to ask for the next.
    exhaustive: bool,
}

impl<S: Script> Module<S> {
    /// A module in its initial state. The same seed and calls give the same text everywhere.
    ///
    /// This runs the script's `initially` code. If that goes wrong, every call returns the error.
    pub fn with_seed(seed: u64) -> Self {
        Self::from_program(S::program(), seed)
    }
}

impl<S> Module<S> {
    #[doc(hidden)]
    pub fn from_program(program: Arc<Program>, seed: u64) -> Self {
        Self::from_program_within(program, seed, Limits::default())
    }

    #[doc(hidden)]
    pub fn from_program_within(program: Arc<Program>, seed: u64, limits: Limits) -> Self {
        Self { core: Core::start(program, Random::new(seed), limits), script: PhantomData }
    }

    /// Why `initially` did not finish, if it did not.
    #[doc(hidden)]
    pub fn start_error(&self) -> Option<&Error> {
        self.core.start_error.as_ref()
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
        let outcome = self.run(call, false, true, &mut |m, formatting, _| m.lay_out(0, formatting, buffer));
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
        self.run(call, false, false, &mut |_, _, _| Ok(()))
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
        self.run(call, false, true, &mut |m, _, outputs| {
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
        self.run(call, true, false, &mut |m, _, outputs| {
            answers.push(read::<A::Outputs, R>(m, outputs, &mut bytes)?);
            m.make_room(bytes + size_of_val(answers.as_slice())).and(FAIL)
        })?;
        Ok(answers)
    }

    /// Shows `accept` the text and the outputs' notations of each solution, until it takes one, whose state is kept.
    #[doc(hidden)]
    pub fn browse<A: Arguments<T>, T, H>(
        &mut self,
        call: Call<S, A, T, H>,
        mut accept: impl FnMut(&str, &[String]) -> bool,
    ) -> Result<bool, Error>
    where
        S: Hosted<H>,
    {
        self.run(call, true, false, &mut |m, formatting, outputs| {
            let (mut text, mut values) = (String::new(), vec![String::new(); outputs.len()]);
            m.lay_out(0, formatting, &mut text)?;
            outputs.iter().zip(&mut values).try_for_each(|(&output, value)| m.notate_nested(output, value))?;
            crate::machine::test(accept(&text, &values))
        })
    }

    fn run<A: PassAll, T, H>(
        &mut self,
        call: Call<S, A, T, H>,
        exhaustive: bool,
        must_hold: bool,
        finish: Finish<'_>,
    ) -> Result<bool, Error>
    where
        S: Hosted<H>,
    {
        let host = &Lent::<S, H>(RefCell::new(call.host), PhantomData);
        let request = Request { name: &call.name, number: call.number, arguments: &call.arguments, host, exhaustive };
        match self.core.run(&request, finish)? {
            false if must_hold => Err(Error::new(ErrorKind::Failed, format!("the call of `{}` failed", call.name))),
            held => Ok(held),
        }
    }

    /// The value of a global.
    ///
    /// # Errors
    /// If it has none, or it is not of the type asked for.
    pub fn get<R: FromStep>(&self, global: Global<'_, S>) -> Result<R, Error> {
        let value = match self.core.state.slots[self.core.slot_of(global.0)? as usize] {
            Term::BLANK => Err(Error::new(ErrorKind::Undefined, "it has not been given a value")),
            term => export(&self.core.state, term),
        };
        value.and_then(R::from_step).map_err(|error| error.within(&format!("`{}`", global.0)))
    }

    /// Sets a global, as `[set G = value]` would.
    ///
    /// # Errors
    /// If the script has no such global, or Step cannot hold the value.
    pub fn set(&mut self, global: Global<'_, S>, value: impl ToStep) -> Result<(), Error> {
        let slot = self.core.slot_of(global.0)?;
        self.core.transact(|m| value.to_term(m).and_then(|term| m.assign(slot, term)))
    }

    /// The present state, to clone or to save.
    pub fn state(&self) -> &State {
        &self.core.state
    }

    /// Goes back to a state that was cloned from a module of the same script.
    ///
    /// # Errors
    /// If it comes from another script, or from before a reload.
    pub fn set_state(&mut self, state: State) -> Result<(), Error> {
        if !Arc::ptr_eq(&state.program, &self.core.program) {
            return Err(Error::new(
                ErrorKind::Save,
                "the state belongs to another program; load it as a `Save` instead",
            ));
        }
        self.core.state = state;
        Ok(())
    }

    /// Goes back to the initial state. The generator runs on.
    pub fn reset(&mut self) {
        self.core.state.reset();
    }

    /// Starts the generator again from a seed.
    pub fn reseed(&mut self, seed: u64) {
        self.core.state.random = Random::new(seed);
    }

    /// How text is laid out.
    pub fn formatting(&self) -> &Formatting {
        &self.core.formatting
    }

    /// How text is laid out, to change.
    pub fn formatting_mut(&mut self) -> &mut Formatting {
        &mut self.core.formatting
    }

    /// The bounds on each call.
    pub fn limits(&self) -> &Limits {
        &self.core.shop.limits
    }

    /// The bounds on each call, to change.
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.core.shop.limits
    }

    /// A switch by which another thread can stop this module's calls.
    pub fn cancel_handle(&self) -> Cancel {
        self.core.shop.cancel.clone()
    }

    /// Sets what hears the script's `Log`, `EnvironmentOption` and BotL's `write`. Without it they go unheard, as
    /// they always do in `initially`.
    pub fn on_notice(&mut self, listener: impl FnMut(Notice<'_>) + Send + Sync + 'static) {
        self.core.shop.listener = Some(Box::new(listener));
    }
}

fn read<Outputs: Answer<R>, R>(m: &mut Machine<'_>, outputs: &[Term], bytes: &mut usize) -> Result<R, Stop> {
    let answer = Outputs::read(&mut outputs.iter().map(|&output| m.export(output, bytes)));
    answer.map_err(|error| m.raise_error(error.within("an output of the call")))
}

impl Core {
    pub fn start(program: Arc<Program>, random: Random, limits: Limits) -> Self {
        let state = State::new(Arc::clone(&program), random);
        let mut core = Self {
            is_compiled: program.evaluator.is_none(),
            program,
            state,
            shop: Workshop::default(),
            formatting: Formatting::default(),
            start_error: None,
        };
        core.shop.limits = limits;
        core.start_error =
            Arc::clone(&core.program).initially.iter().try_for_each(|&task| core.run_initially(task)).err();
        core
    }

    fn run_initially(&mut self, task: u32) -> Result<(), Error> {
        self.transact(|m| {
            let fault = match succeeds(m.run_task(task, &[], &mut done))? {
                true if m.output.is_empty() => return Ok(()),
                true => (ErrorKind::Other, "`initially` must not print anything"),
                false => (ErrorKind::CallFailed, "`initially` failed"),
            };
            let site = m.program.sites.iter().position(|site| site.task == task).unwrap_or_default();
            crate::machine::Traced::at(Err(m.raise(fault.0, fault.1)), m, site as u32)
        })?;
        self.state.keep_globals_as_initial();
        Ok(())
    }

    pub fn check_started(&self) -> Result<(), Error> {
        self.start_error.clone().map_or(Ok(()), |error| Err(error.within("the program did not start")))
    }

    fn slot_of(&self, name: &str) -> Result<u32, Error> {
        self.check_started()?;
        let missing = || Error::new(ErrorKind::Undefined, format!("the program has no global variable `{name}`"));
        self.program.global_named(name).ok_or_else(missing)
    }

    /// Runs `work` on a machine, and keeps its changes if it succeeds.
    pub fn transact(&mut self, work: impl FnOnce(&mut Machine<'_>) -> Flow) -> Result<(), Error> {
        let mut m = Machine::new(&self.program, &mut self.state, &mut self.shop);
        work(&mut m).map_err(|_| m.take_error())?;
        m.commit();
        Ok(())
    }

    fn run(&mut self, request: &Request<'_>, finish: Finish<'_>) -> Result<bool, Error> {
        if self.start_error.is_some() {
            self.check_started()?;
        }
        let number = request.number.filter(|_| self.is_compiled);
        let formatting = &self.formatting;
        let mut m = Machine::new(&self.program, &mut self.state, &mut self.shop);
        m.host = Some(request.host);
        let flow = m.with_terms(|m, terms| {
            m.with_terms(|m, outputs| {
                m.check_cancelled()?;
                let callee = m.entry_point(request.name, number)?;
                request.arguments.pass_all(m, terms, outputs)?;
                if request.exhaustive {
                    m.call(callee, terms, &mut |m| finish(m, formatting, outputs))?;
                } else {
                    m.call(callee, terms, &mut done)?;
                    finish(m, formatting, outputs)?;
                }
                m.check_state_size()?;
                m.perform_effects()
            })
        });
        let held = succeeds(flow).map_err(|_| m.take_error())?;
        if held {
            m.commit();
        }
        Ok(held)
    }
}

impl Machine<'_> {
    /// What a task's name stands for now, since a script may assign to it.
    #[inline]
    fn entry_point(&mut self, name: &str, number: Option<u32>) -> Result<Term, Stop> {
        let task = match number {
            Some(number) => Term::task(number),
            None => match self.program.global_named(name) {
                Some(slot) => return self.global(slot),
                None => self.task_named(name)?,
            },
        };
        self.program.tasks[task.index()].slot.map_or(Ok(task), |slot| self.global(slot))
    }
}

impl<S> fmt::Debug for Module<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Module").field("program", &self.core.program).finish_non_exhaustive()
    }
}
