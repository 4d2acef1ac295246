//! `stepgen run`

mod advice;
mod arguments;
mod watch;

use std::process::ExitCode;

use anyhow::Result;

pub use self::arguments::Run;
use crate::driver;
use crate::native::{self, Profile, entry};
use crate::program::{self, Accepted};

impl Run {
    pub fn execute(&self) -> Result<ExitCode> {
        let builder = self.builder()?;
        if let Some(seed) = self.advise {
            advice::show(self, &builder, driver::Settings { seed, ..self.calls.settings()? });
            return Ok(ExitCode::SUCCESS);
        }
        let compilation = builder.compile_any_language();
        if self.watch && compilation.building().is_none() {
            return watch::execute(self);
        }
        let profile = if self.release { Profile::Optimised } else { Profile::Quick };
        let checked = match program::accept_any_language(&builder, &compilation)? {
            Accepted::Tasks(checked) => checked,
            Accepted::Building(building) => {
                let live_flags = [("--live", self.live), ("--trace", self.trace), ("--watch", self.watch)];
                self.calls.refuse_for_building(&live_flags)?;
                return native::build(&building.to_rust(), &entry::for_building(self.calls.seed), profile)?.run(&[]);
            }
        };
        let main_task = self.calls.main_task(checked)?;
        let (requests, settings) = (self.calls.requests(checked, main_task.as_deref()), self.calls.settings()?);
        if self.live || self.trace {
            let status = driver::run(self.load(checked), &requests, settings);
            if driver::wants_advice(status, settings) {
                advice::show(self, &builder, settings);
            }
            return Ok(status);
        }
        let arguments =
            Vec::from_iter(settings.to_arguments().map(Into::into).into_iter().chain(advice::command(settings)));
        native::build(&checked.to_rust(), &entry::for_run(&requests), profile)?.run(&arguments)
    }
}
