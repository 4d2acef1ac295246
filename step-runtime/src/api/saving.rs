//! Gives a module a saved state, or another program.

use std::marker::PhantomData;
use std::sync::Arc;

use super::module::Core;
use super::{Error, Module};
use crate::program::Program;
use crate::save::{LoadReport, Save};

impl<S> Module<S> {
    /// Replaces the whole state, the generator included, with a saved one.
    ///
    /// The script may have been edited since. Whatever the save does not mention starts afresh, and the report lists
    /// whatever the script no longer has a place for.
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
    /// [`ErrorKind::Save`](crate::ErrorKind::Save) if the save is damaged or comes from a newer release, and [`ErrorKind::Limit`](crate::ErrorKind::Limit) if it does
    /// not fit in the module's memory limit. The state is then as it was.
    pub fn load(&mut self, save: &Save) -> Result<LoadReport, Error> {
        self.core.check_started()?;
        let (state, report) = save.to_state(&self.core.state, self.limits().memory_bytes)?;
        self.core.state = state;
        Ok(report)
    }

    /// Moves the state and the settings to another program. After an error the module is as it was.
    #[doc(hidden)]
    pub fn replace_program(&mut self, program: Arc<Program>) -> Result<LoadReport, Error> {
        let mut new = Self {
            core: Core::start(program, self.core.state.random.clone(), self.core.shop.limits),
            script: PhantomData,
        };
        // A program that never started has no state worth keeping.
        let report = match self.core.start_error {
            Some(_) => new.core.check_started().map(|()| LoadReport::default()),
            None => new.load(&self.core.state.to_save()),
        }?;
        new.core.shop.cancel = self.cancel_handle();
        new.core.shop.listener = self.core.shop.listener.take();
        new.core.formatting = std::mem::take(&mut self.core.formatting);
        *self = new;
        Ok(report)
    }
}
