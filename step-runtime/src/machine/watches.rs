//! Tells how far backtracking has gone, so that a copy of the machine's work can be kept up to date a little at a time.

use super::mark::Mark;

/// For each watcher, outermost first, the lowest point that has been gone back to since it last looked.
///
/// Backtracking tells only the innermost. That passes it on whenever it looks or ends.
#[derive(Default)]
pub(crate) struct Watches(Vec<Mark>);

impl Watches {
    const UNTOUCHED: Mark = Mark { heap: u32::MAX, trail: u32::MAX, output: u32::MAX, history: u32::MAX };

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds an innermost watcher.
    pub fn begin(&mut self) {
        self.0.push(Self::UNTOUCHED);
    }

    /// Adds a watcher outside all the others, which lasts as long as the call.
    pub fn begin_outermost(&mut self) {
        self.0.insert(0, Self::UNTOUCHED);
    }

    pub fn note(&mut self, mark: Mark) {
        if let Some(lowest) = self.0.last_mut() {
            *lowest = lowest.lowest(mark);
        }
    }

    /// Removes the innermost watcher, and gives what it has seen.
    pub fn end(&mut self) -> Mark {
        let lowest = self.0.pop().unwrap_or_default();
        self.note(lowest);
        lowest
    }

    /// What the innermost watcher has seen since it last looked.
    pub fn look(&mut self) -> Mark {
        let lowest = self.end();
        self.begin();
        lowest
    }

    /// The same for the outermost, which is also told what the others have yet to pass on.
    pub fn look_outermost(&mut self) -> Mark {
        let lowest = self.0.iter().fold(Self::UNTOUCHED, |lowest, &seen| lowest.lowest(seen));
        self.0.iter_mut().take(1).for_each(|seen| *seen = Self::UNTOUCHED);
        lowest
    }
}
