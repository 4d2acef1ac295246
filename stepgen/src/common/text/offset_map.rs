//! How the offsets of a rewritten text correspond to those of the old one.

use std::ops::Range;

/// Built from the start of both texts to their ends, one piece at a time.
#[derive(Clone, Debug, Default)]
pub(crate) struct OffsetMap {
    /// In order of both offsets. Text that was dropped lies between two runs.
    runs: Vec<Run>,
    old_length: u32,
    new_length: u32,
}

/// A stretch in which every `old_step` bytes became `new_step` bytes. Neither is zero.
#[derive(Clone, Copy, Debug)]
struct Run {
    old_start: u32,
    new_start: u32,
    old_step: u32,
    new_step: u32,
    steps: u32,
}

impl Run {
    fn old_end(self) -> u32 {
        self.old_start + self.steps * self.old_step
    }
}

impl OffsetMap {
    /// Notes that the next bytes are the same in both texts.
    pub fn keep(&mut self, length: usize) {
        self.extend(1, 1, length as u32);
    }

    /// Notes that the next piece of the old text became one of this length, which may be zero.
    pub fn replace(&mut self, old_length: usize, new_length: usize) {
        self.extend(old_length as u32, new_length as u32, 1);
    }

    fn extend(&mut self, old_step: u32, new_step: u32, steps: u32) {
        let (old_start, new_start) = (self.old_length, self.new_length);
        match self.runs.last_mut() {
            _ if new_step == 0 || steps == 0 => {}
            Some(last) if (last.old_step, last.new_step, last.old_end()) == (old_step, new_step, old_start) => {
                last.steps += steps;
            }
            _ => self.runs.push(Run { old_start, new_start, old_step, new_step, steps }),
        }
        self.old_length += old_step * steps;
        self.new_length += new_step * steps;
    }

    /// The least of the old text that covers a range of the new. Dropped text at its edges is left out.
    pub fn old_range(&self, new: Range<u32>) -> Range<u32> {
        let last_run_before = |offset: u32| self.runs[..self.runs.partition_point(|run| run.new_start < offset)].last();
        let start = last_run_before(new.start + 1)
            .map_or(0, |run| run.old_start + (new.start - run.new_start) / run.new_step * run.old_step);
        let end = last_run_before(new.end)
            .filter(|_| !new.is_empty())
            .map_or(start, |run| run.old_start + (new.end - run.new_start).div_ceil(run.new_step) * run.old_step);
        start..end
    }

    /// The start of what the old byte at this offset became, or of what follows it if it was dropped.
    pub fn new_offset(&self, old: u32) -> u32 {
        let run = self.runs[..self.runs.partition_point(|run| run.old_start <= old)].last();
        run.map_or(0, |run| run.new_start + ((old - run.old_start) / run.old_step).min(run.steps) * run.new_step)
    }
}
