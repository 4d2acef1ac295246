//! The part of a module that does not depend on its script's type, and so is compiled once.

use std::sync::Arc;

use super::call::PassAll;
use super::host::perform_effects;
use super::reloads::Reloads;
use crate::error::{Error, ErrorKind};
use crate::program::register::CALL_LIMIT;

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
    pub reloads: Reloads,
    /// The limit on calls that the state has set, and the game's own, which that has taken the place of.
    limit_in_force: Option<(u64, u64)>,
    /// The same for a limit that `initially` has set.
    initial_limit: Option<(u64, u64)>,
    /// Why the program did not start.
    pub start_error: Option<Error>,
}

/// What to do with a solution, given the variables of the call's outputs.
pub(super) type Finish<'f> = &'f mut dyn FnMut(&mut Machine<'_>, &[Term]) -> Flow;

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
            reloads: Reloads::new(Arc::clone(&executable.program)),
            executable,
            state,
            workspace: Workspace::default(),
            limit_in_force: None,
            initial_limit: None,
            start_error: None,
        };
        // A game has had no chance to set a ceiling, and a draw may lead where the compiler's trial did not.
        let call_ceiling = if limits.call_ceiling == 0 { Limits::default().calls } else { limits.call_ceiling };
        runner.workspace.settings.limits = Limits { call_ceiling, ..limits };
        runner.start_error = Arc::clone(&runner.executable.program)
            .initially
            .iter()
            .try_for_each(|&task| runner.run_initially(task))
            .err();
        let settings = &mut runner.workspace.settings;
        settings.limits.call_ceiling = limits.call_ceiling;
        runner.initial_limit = (settings.limits.calls != limits.calls).then_some((settings.limits.calls, limits.calls));
        runner
    }

    /// Starts another program under the limits that the game has chosen, and none that this program has.
    pub fn successor(&self, executable: Arc<Executable>) -> Self {
        let present = self.limits_of_game();
        let calls = self.initial_limit.filter(|&(set, _)| set == present.calls).map_or(present.calls, |(_, own)| own);
        let mut next = Self::start(executable, self.state.random.clone(), Limits { calls, ..present });
        if let Some((set, _)) = self.initial_limit.filter(|&(set, _)| set != present.calls) {
            // The game has overruled `initially`, and still does.
            (next.workspace.settings.limits.calls, next.initial_limit) = (calls, Some((set, calls)));
        }
        next
    }

    fn run_initially(&mut self, task: u32) -> Result<(), Error> {
        self.transact(|m| {
            let fault = match succeeds(run_task(m, task, &[], &mut done))? {
                true if m.output.pieces().iter().all(|piece| piece.is_spacing()) => return Ok(()),
                true => (ErrorKind::Other, "`initially` must not print anything"),
                false => (ErrorKind::CallFailed, "`initially` failed"),
            };
            let site = m.program.sites.iter().position(|site| site.task == task).unwrap_or_default();
            m.raise(fault.0, fault.1);
            trace(m, site as u32, &[])
        })?;
        // A limit that `initially` sets is the one to go back to.
        self.limit_in_force = None;
        self.state.keep_globals_as_initial();
        self.workspace.untrailed.forget_varying_orders();
        Ok(())
    }

    /// Goes on from another state of the same program.
    pub fn replace_state(&mut self, state: State) {
        self.state = state;
        self.forget_old_state();
    }

    #[inline]
    pub fn reset(&mut self) {
        self.state.reset();
        self.forget_old_state();
    }

    #[inline]
    fn forget_old_state(&mut self) {
        self.workspace.untrailed.forget_varying_orders();
        self.reloads.set_aside = None;
        self.follow_script_limit();
    }

    /// The limits without any that the state has set.
    fn limits_of_game(&self) -> Limits {
        let mut limits = self.workspace.settings.limits;
        // Unless the game has set another since.
        limits.calls = self.limit_in_force.filter(|&(set, _)| set == limits.calls).map_or(limits.calls, |(_, own)| own);
        limits
    }

    #[inline]
    fn follow_script_limit(&mut self) {
        let wanted = Some(self.state.slots[CALL_LIMIT as usize])
            .filter(|limit| limit.is(Tag::Int))
            .map(|limit| limit.as_int() as u64);
        if wanted != self.limit_in_force.map(|(set, _)| set) {
            let own = self.limits_of_game().calls;
            self.workspace.settings.limits.calls = wanted.unwrap_or(own);
            self.limit_in_force = wanted.map(|wanted| (wanted, own));
        }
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
        drop(transaction);
        self.follow_script_limit();
        Ok(())
    }

    pub fn run(&mut self, request: &Request<'_>, finish: Finish<'_>) -> Result<bool, Error> {
        if self.start_error.is_some() {
            self.check_started()?;
        }
        let number = request.number.filter(|_| self.is_compiled);
        request.number.into_iter().for_each(|number| self.reloads.note_call(number, request.name));
        let (Executable { program, functions }, host) = (&*self.executable, Some(request.host));
        let mut transaction = Transaction::begin(program, functions, &mut self.state, &mut self.workspace, host);
        let m = &mut transaction.machine;
        let flow = with_terms(m, |m, terms| {
            with_terms(m, |m, outputs| {
                check_cancelled(m)?;
                let callee = entry_point(m, request.name, number)?;
                request.arguments.pass_all(m, terms, outputs)?;
                if request.exhaustive {
                    call_value(m, callee, terms, &mut |m| finish(m, outputs))?;
                } else {
                    call_for_first(m, callee, terms)?;
                    finish(m, outputs)?;
                }
                check_state_size(m)?;
                perform_effects(m)
            })
        });
        let held = succeeds(flow).map_err(|_| take_error(m))?;
        if held {
            transaction.commit();
        }
        drop(transaction);
        self.follow_script_limit();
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
