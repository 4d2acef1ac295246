//! A save's globals as Rust types.

use super::convert::{FromStep, ToStep};
use crate::{Error, Save};

impl Save {
    /// The saved value of a global.
    ///
    /// ```
    /// step_macros::step! {
    ///     mod purse;
    ///     initially: [set Gold = 7]
    /// }
    ///
    /// let mut tale = purse::Module::with_seed(1);
    /// let mut save = tale.state().to_save();
    /// let gold: i32 = save.get("Gold")?;
    /// save.set("Gold", 100 * gold)?;
    /// tale.load(&save)?;
    /// assert_eq!(tale.get::<i32>(purse::global::GOLD)?, 700);
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the save is damaged or from a newer release, lacks the global, or has a value of another type.
    pub fn get<R: FromStep>(&self, global: &str) -> Result<R, Error> {
        self.global(global).and_then(R::from_step).map_err(|error| error.within(&format!("`{global}`")))
    }

    /// Gives a global another value, as if play had assigned it.
    ///
    /// # Errors
    /// If the save is damaged or from a newer release, or Step cannot hold the value.
    pub fn set(&mut self, global: &str, value: impl ToStep) -> Result<(), Error> {
        self.set_global(global, &value.to_step()?)
    }
}
