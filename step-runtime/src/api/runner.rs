//! The part of a module that does not depend on its script's type, and so is compiled once.

use std::sync::Arc;

use super::call::PassAll;
use super::host::perform_effects;
use crate::error::{Error, ErrorKind};
use crate::formatting::Formatting;
use crate::machine::{ErasedHost, Executable, Flow, Limits, Machine, Stop, Transaction, Workspace, succeeds};
use crate::operations::{
    call_value, check_cancelled, check_state_size, done, read_global, run_task, take_error, task_value_named, trace,
    with_terms,
};
use crate::program::Traits;
use crate::state::{Random, State};
use crate::term::{Tag, Term};

/// Runs calls on one state.
pub(super) struct Runner {
    pub executable: Arc<Executable>,
    /// Whether tasks still have the numbers that the generated functions know.
    is_compiled: bool,
    pub state: State,
    pub workspace: Workspace,
    pub formatting: Formatting,
    /// Why the program did not start.
    pub start_error: Option<Error>,
}

/// What to do with a solution, given the variables of the call's outputs.
pub(super) type Finish<'f> = &'f mut dyn FnMut(&mut Machine<'_>, &Formatting, &[Term]) -> Flow;

/// A call with its types forgotten.
pub(super) struct Request<'r> {
    pub name: &'r str,
    pub number: Option<u32>,
    pub arguments: &'r dyn PassAll,
    pub host: &'r dyn ErasedHost,
    /// Whether `finish` sees each solution as it is found, and fails to ask for the next.
    pub exhaustive: bool,
}

impl Runner {
    pub fn start(executable: Arc<Executable>, random: Random, limits: Limits) -> Self {
        let state = State::new(Arc::clone(&executable.program), random);
        let mut runner = Self {
            is_compiled: executable.functions.evaluator.is_none(),
            executable,
            state,
            workspace: Workspace::default(),
            formatting: Formatting::default(),
            start_error: None,
        };
        runner.workspace.settings.limits = limits;
        runner.start_error = Arc::clone(&runner.executable.program)
            .initially
            .iter()
            .try_for_each(|&task| runner.run_initially(task))
            .err();
        runner
    }

    fn run_initially(&mut self, task: u32) -> Result<(), Error> {
        self.transact(|m| {
            let fault = match succeeds(run_task(m, task, &[], &mut done))? {
                true if m.output.pieces().is_empty() => return Ok(()),
                true => (ErrorKind::Other, "`initially` must not print anything"),
                false => (ErrorKind::CallFailed, "`initially` failed"),
            };
            let site = m.program.sites.iter().position(|site| site.task == task).unwrap_or_default();
            m.raise(fault.0, fault.1);
            trace(m, site as u32, &[])
        })?;
        self.state.keep_globals_as_initial();
        Ok(())
    }

    pub fn check_started(&self) -> Result<(), Error> {
        self.start_error.clone().map_or(Ok(()), |error| Err(error.within("the program did not start")))
    }

    pub fn slot_of(&self, name: &str) -> Result<u32, Error> {
        self.check_started()?;
        let missing = || Error::new(ErrorKind::Undefined, format!("the program has no global variable `{name}`"));
        self.executable.program.global_named(name).ok_or_else(missing)
    }

    /// Runs `work` on a machine, and keeps its changes if it succeeds.
    pub fn transact(&mut self, work: impl FnOnce(&mut Machine<'_>) -> Flow) -> Result<(), Error> {
        let Executable { program, functions } = &*self.executable;
        let mut transaction = Transaction::begin(program, functions, &mut self.state, &mut self.workspace, None);
        let m = &mut transaction.machine;
        work(m).map_err(|_| take_error(m))?;
        transaction.commit();
        Ok(())
    }

    pub fn run(&mut self, request: &Request<'_>, finish: Finish<'_>) -> Result<bool, Error> {
        if self.start_error.is_some() {
            self.check_started()?;
        }
        let number = request.number.filter(|_| self.is_compiled);
        let formatting = &self.formatting;
        let (Executable { program, functions }, host) = (&*self.executable, Some(request.host));
        let mut transaction = Transaction::begin(program, functions, &mut self.state, &mut self.workspace, host);
        let m = &mut transaction.machine;
        let flow = with_terms(m, |m, terms| {
            with_terms(m, |m, outputs| {
                check_cancelled(m)?;
                let callee = entry_point(m, request.name, number)?;
                request.arguments.pass_all(m, terms, outputs)?;
                if request.exhaustive {
                    call_value(m, callee, terms, &mut |m| finish(m, formatting, outputs))?;
                } else {
                    call_for_first(m, callee, terms)?;
                    finish(m, formatting, outputs)?;
                }
                check_state_size(m)?;
                perform_effects(m)
            })
        });
        let held = succeeds(flow).map_err(|_| take_error(m))?;
        if held {
            transaction.commit();
        }
        Ok(held)
    }
}

#[inline]
fn call_for_first(m: &mut Machine<'_>, callee: Term, arguments: &[Term]) -> Flow {
    let task = callee.is(Tag::Task).then(|| &m.program.tasks[callee.index()]);
    match task.filter(|task| usize::from(task.arity) == arguments.len() && !task.traits.has(Traits::SUFFIX)) {
        Some(task) => run_task(m, task.first.unwrap_or(callee.index() as u32), arguments, &mut done),
        None => call_value(m, callee, arguments, &mut done),
    }
}

/// What a task's name stands for now, since a script may assign to it.
#[inline]
fn entry_point(m: &mut Machine<'_>, name: &str, number: Option<u32>) -> Result<Term, Stop> {
    let task = match number {
        Some(number) => Term::task(number),
        None => match m.program.global_named(name) {
            Some(slot) => return read_global(m, slot),
            None => task_value_named(m, name)?,
        },
    };
    m.program.tasks[task.index()].slot.map_or(Ok(task), |slot| read_global(m, slot))
}
