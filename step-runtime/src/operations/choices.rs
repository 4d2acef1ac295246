//! Cuts.

use crate::machine::Machine;

/// BotL's `!`, once all that follows it has stopped. The method or branch that holds it must be the next thing to
/// hear of that, and must then ask [`was_cut`].
#[inline]
pub fn pass_cut(m: &mut Machine<'_>) {
    m.is_cut = !m.has_erred;
}

/// Whether a failure has just passed a cut.
#[inline]
pub fn was_cut(m: &mut Machine<'_>) -> bool {
    std::mem::take(&mut m.is_cut)
}
