//! Tells how far backtracking has gone, so that a copy of the machine's work can be kept up to date a little at a time.

use super::mark::Mark;

/// For each watcher, the lowest point that has been gone back to since it last looked.
#[derive(Default)]
pub(crate) struct Watches {
    /// Outermost first. Backtracking tells only the innermost, which passes that on whenever it looks or ends.
    nested: Vec<Mark>,
    /// One that lasts as long as the call.
    lasting: Option<Mark>,
}

impl Watches {
    const UNTOUCHED: Mark = Mark { heap: u32::MAX, trail: u32::MAX, output: u32::MAX, history: u32::MAX };

    pub fn is_empty(&self) -> bool {
        self.nested.is_empty() && self.lasting.is_none()
    }

    pub fn clear(&mut self) {
        self.nested.clear();
        self.lasting = None;
    }

    /// Adds an innermost watcher.
    pub fn begin(&mut self) {
        self.nested.push(Self::UNTOUCHED);
    }

    #[inline]
    pub fn note(&mut self, mark: Mark) {
        self.nested.last_mut().into_iter().for_each(|lowest| *lowest = lowest.lowest(mark));
        self.lasting = self.lasting.map(|lowest| lowest.lowest(mark));
    }

    /// Removes the innermost watcher, and gives what it has seen.
    pub fn end(&mut self) -> Mark {
        let seen = self.nested.pop().unwrap_or_default();
        self.nested.last_mut().into_iter().for_each(|lowest| *lowest = lowest.lowest(seen));
        seen
    }

    /// What the innermost watcher has seen since it last looked.
    pub fn look(&mut self) -> Mark {
        let lowest = self.end();
        self.begin();
        lowest
    }

    /// The same for the lasting one, which starts when it first looks.
    pub fn look_lasting(&mut self) -> Mark {
        self.lasting.replace(Self::UNTOUCHED).unwrap_or(Self::UNTOUCHED)
    }
}
