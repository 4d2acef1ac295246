//! A whole save: making one from a state, and a state from one.

use super::damage::damaged;
use super::encode::Encoder;
use super::format::{Body, VERSION};
use super::opened::Opened;
use super::report::LoadReport;
use super::restore::{initial_state, restore};
use super::{botl, counters, exclusion, facts, globals};
use crate::state::{Facts, State};
use crate::{Error, ErrorKind};

/// A module's state, described by names, so that it also fits later versions of the script.
///
/// [`State::to_save`] makes one and [`Module::load`](crate::Module::load) restores it. With the `serde` feature it can be written and read
/// in any serde format, and a [`State`] serialises as its save.
///
/// ```
/// # use step_runtime::{Error, Module};
/// /// Carries a game over to the script as the writers have now left it.
/// fn carry_over<Old, New>(old: &Module<Old>, new: &mut Module<New>) -> Result<(), Error> {
///     let report = new.load(&old.state().to_save())?;
///     if !report.is_empty() {
///         eprintln!("{report}");
///     }
///     Ok(())
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Save {
    pub(super) version: u32,
    /// Empty if the version is one that this release cannot read.
    pub(super) body: Body,
}

impl State {
    /// Describes the state in a form that does not depend on how the script was compiled.
    pub fn to_save(&self) -> Save {
        let opened = Opened::new(self);
        let mut encoder = Encoder::new(self, &opened);
        let mut records = globals::save(self, &mut encoder);
        records.extend(facts::save(self, &mut encoder));
        records.extend(counters::save(self));
        records.extend(exclusion::save(self, &mut encoder));
        records.extend(botl::save(self, &mut encoder));
        let generator = format!("{:032x}", self.random.0.state());
        Save { version: VERSION, body: Body { generator, records, entries: encoder.finish() } }
    }
}

impl Save {
    /// The saved state, for the program of the running one.
    pub(crate) fn to_state(&self, running: &State, memory_bytes: usize) -> Result<(State, LoadReport), Error> {
        let mut state = initial_state(running);
        let report = restore(self.readable_body()?, &mut state, memory_bytes)?;
        state.fact_bytes = state.facts.iter().map(Facts::bytes).sum();
        Ok((state, report))
    }

    pub(super) fn readable_body(&self) -> Result<&Body, Error> {
        match self.version {
            VERSION => Ok(&self.body),
            0 => Err(damaged("its version is 0")),
            newer => Err(Error::new(
                ErrorKind::Save,
                format!("the save is from a newer release: it has version {newer}, and this one reads {VERSION}"),
            )),
        }
    }
}
