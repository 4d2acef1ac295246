//! What the compiler and the command can do with a module, and a game cannot.

use std::marker::PhantomData;
use std::sync::Arc;

use super::call::{Arguments, Call};
use super::host::Hosted;
use super::listing::list_state;
use super::module::Module;
use crate::error::Error;
use crate::machine::{Executable, Limits, test};
use crate::operations::{lay_out_output, notate_nested};
use crate::save::{LoadReport, SetAside};
use crate::state::Random;

/// The methods of [`Module`] that change with every release.
pub trait ModuleInternals<S>: Sized {
    /// A module that runs any program, whatever `S` is.
    fn from_program(executable: Arc<Executable>, seed: u64) -> Self {
        Self::from_program_within(executable, seed, Limits::default())
    }

    /// The same, with limits that already hold for `initially`.
    fn from_program_within(executable: Arc<Executable>, seed: u64, limits: Limits) -> Self;

    /// Why `initially` did not finish, if it did not.
    fn start_error(&self) -> Option<&Error>;

    /// Shows `accept` the text and the outputs' notations of each solution, until it takes one, whose state is kept.
    fn browse<A: Arguments<T>, T, H>(
        &mut self,
        call: Call<S, A, T, H>,
        accept: impl FnMut(&str, &[String]) -> bool,
    ) -> Result<bool, Error>
    where
        S: Hosted<H>;

    /// A line for each global that has been set, each stored fact and each exclusion-logic path.
    fn list_state(&mut self) -> Result<String, Error>;

    /// Moves the state and the settings to another program. After an error the module is as it was.
    fn replace_program(&mut self, executable: Arc<Executable>) -> Result<LoadReport, Error>;

    /// Keeps a report for the next replacement to give.
    fn postpone(&mut self, report: LoadReport);

    /// The number by which hot reload knows the scripts that this module was last offered. It starts at 0.
    fn version_mut(&mut self) -> &mut u64;

    /// Each task that does not fit the Rust that was written for the module's first program, and how.
    fn interface_mismatches(&self) -> Vec<(String, String)>;
}

impl<S> ModuleInternals<S> for Module<S> {
    fn from_program_within(executable: Arc<Executable>, seed: u64, limits: Limits) -> Self {
        Self::start(executable, Random::new(seed), limits)
    }

    fn start_error(&self) -> Option<&Error> {
        self.runner.start_error.as_ref()
    }

    fn browse<A: Arguments<T>, T, H>(
        &mut self,
        call: Call<S, A, T, H>,
        mut accept: impl FnMut(&str, &[String]) -> bool,
    ) -> Result<bool, Error>
    where
        S: Hosted<H>,
    {
        self.run(call, true, false, &mut |m, outputs| {
            let (mut text, mut values) = (String::new(), vec![String::new(); outputs.len()]);
            lay_out_output(m, 0, m.formatting, &mut text)?;
            outputs.iter().zip(&mut values).try_for_each(|(&output, value)| notate_nested(m, output, value))?;
            test(accept(&text, &values))
        })
    }

    fn list_state(&mut self) -> Result<String, Error> {
        list_state(&mut self.runner)
    }

    fn replace_program(&mut self, executable: Arc<Executable>) -> Result<LoadReport, Error> {
        let old = &mut self.runner;
        let mut new = Self { runner: old.successor(executable), script: PhantomData };
        new.runner.check_started()?;
        let (mut report, mut set_aside) = (LoadReport::default(), None);
        // A program that never started has no state worth keeping.
        if old.start_error.is_none() {
            let (earlier, state) = (old.reloads.set_aside.as_deref(), &new.runner.state);
            let (restored, left) = SetAside::carry_over(&old.state, earlier, state, new.limits().memory_bytes)?;
            new.runner.replace_state(restored.state);
            (report, set_aside) = (restored.report, left.map(Box::new));
        }
        report.dropped.splice(..0, std::mem::take(&mut old.reloads.unreported));
        std::mem::swap(&mut new.runner.reloads, &mut old.reloads);
        new.runner.reloads.set_aside = set_aside;
        new.runner.workspace.settings.cancel = old.workspace.settings.cancel.clone();
        new.runner.workspace.settings.listener = old.workspace.settings.listener.take();
        new.runner.workspace.formatting = std::mem::take(&mut old.workspace.formatting);
        *self = new;
        Ok(report)
    }

    fn postpone(&mut self, report: LoadReport) {
        self.runner.reloads.unreported = report.dropped;
    }

    fn version_mut(&mut self) -> &mut u64 {
        &mut self.runner.reloads.version
    }

    fn interface_mismatches(&self) -> Vec<(String, String)> {
        self.runner.reloads.mismatches(&self.runner.executable.program)
    }
}
