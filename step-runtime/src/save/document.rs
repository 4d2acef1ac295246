//! A whole save: making one from a state, and a state from one.

use super::damage::damaged;
use super::encode::Encoder;
use super::format::{Body, Record, VERSION};
use super::opened::Opened;
use super::restore::{Restored, restore};
use super::{botl, counters, exclusion, facts, globals, renaming};
use crate::program::{Manifest, register};
use crate::state::State;
use crate::term::Tag;
use crate::{Error, ErrorKind};

/// A module's state, described by names, so that it also fits later versions of the script.
///
/// [`State::to_save`] makes one and [`Module::load`](crate::Module::load) restores it. With the `serde` feature it can
/// be written and read in any serde format, and a [`State`] serialises as its save. Its other methods read and change
/// it before it is loaded.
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
    /// An older save takes the present version as it is read.
    pub(super) version: u32,
    /// Empty if the version is one that this release cannot read.
    pub(super) body: Body,
    /// Whether the body does not have the checksum that it was read with.
    pub(super) is_altered: bool,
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
        records.extend(renaming::save(&self.program));
        let limit = self.slots[register::CALL_LIMIT as usize];
        records.extend(limit.is(Tag::Int).then(|| Record::CallLimit(limit.as_int())));
        let generator = format!("{:032x}", self.random.0.state());
        Save::of(Body { generator, records, entries: encoder.finish() })
    }
}

impl Save {
    pub(super) fn of(body: Body) -> Self {
        Self { version: VERSION, body, is_altered: false }
    }

    /// Lets a save load although it does not match its checksum, as when someone has edited its JSON on purpose.
    /// Loading still refuses what could not be a state.
    pub fn accept_edits(&mut self) {
        self.is_altered = false;
    }

    /// The saved state, for the program of the running one.
    pub(crate) fn to_state(&self, running: &State, memory_bytes: usize) -> Result<Restored, Error> {
        let manifest = Manifest::unpack(&running.program.manifest);
        let (body, lost) = renaming::up_to_date(self.readable_body()?, &manifest.renames);
        let mut restored = restore(&body, running, &manifest.expectations, memory_bytes)?;
        restored.report.dropped.extend(lost);
        Ok(restored)
    }

    pub(super) fn readable_body(&self) -> Result<&Body, Error> {
        match self.version {
            VERSION if self.is_altered => {
                Err(damaged("it does not match its checksum; if it was edited on purpose, call `Save::accept_edits`"))
            }
            VERSION => Ok(&self.body),
            0 => Err(damaged("its version is 0")),
            newer => Err(Error::new(
                ErrorKind::Save,
                format!("the save is from a newer release: it has version {newer}, and this one reads up to {VERSION}"),
            )),
        }
    }
}
