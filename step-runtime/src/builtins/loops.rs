//! `ForEach` and its kin.
//!
//! The generator must not see the bodies' changes, and the bodies must not see the generator's. So the two run on
//! separate timelines from the same mark: the generator's solutions are set aside, and bodies run in batches while it
//! is paused. Batches grow, which keeps the pauses cheap and still lets a body end an endless generator.

use crate::machine::{FAIL, Flow, Machine, Mark, Snapshot, Solver, Stash, Stop, test};
use crate::operations::{
    Sharing, bind, borrow_buffer, bound_since, capture, empty_stash, first_solution, forget_bindings, replay,
    return_buffer, set_slot, stash_terms, take_error, type_error, undo, unstash, with_buffer, with_terms, write_text,
};
use crate::program::register::{FRAMES, HISTORY};
use crate::term::{Tag, Term};

/// The registers whose values at a solution its body sees.
const CARRIED: [u32; 2] = [HISTORY, FRAMES];

#[derive(Clone, Copy)]
enum Rule {
    SkipFailures,
    RequireAll,
    Separate { between: Term, last: Term },
}

struct Loop<'b> {
    rule: Rule,
    body: Solver<'b>,
    start: Mark,
    /// Each record is the carried registers, then the address and the value of each binding.
    waiting: Stash,
    waiting_count: usize,
    finished_count: usize,
    /// The bodies' timeline, while the generator runs.
    progress: Snapshot,
    /// Where in the output the last separator lies.
    separator: Option<(usize, usize)>,
    has_item: bool,
}

fn run(m: &mut Machine<'_>, rule: Rule, generator: Solver<'_>, body: Solver<'_>) -> Flow {
    let (start, waiting, progress) = (m.mark(), borrow_buffer(m), borrow_buffer(m));
    let mut rounds = Loop {
        rule,
        body,
        start,
        waiting,
        waiting_count: 0,
        finished_count: 0,
        progress,
        separator: None,
        has_item: false,
    };
    let flow = rounds.run(m, generator);
    return_buffer(m, rounds.progress);
    return_buffer(m, rounds.waiting);
    flow
}

impl Loop<'_> {
    fn run(&mut self, m: &mut Machine<'_>, generator: Solver<'_>) -> Flow {
        let mut verdict = Ok(());
        let generated = generator(m, &mut |m| {
            self.set_aside(m)?;
            test(self.waiting_count >= self.batch_size())?;
            verdict = self.pause_for_bodies(m);
            test(verdict.is_err())
        });
        verdict?;
        // Bodies that were due before the generator's error still come first, and may end the loop without it.
        let error = (generated == Err(Stop::Error)).then(|| take_error(m));
        undo(m, self.start);
        replay(m, &self.progress);
        self.run_bodies(m)?;
        match error {
            Some(error) => Err(m.raise_error(error)),
            None => self.place_last_separator(m),
        }
    }

    fn batch_size(&self) -> usize {
        match self.rule {
            Rule::RequireAll => 1 + self.finished_count / 16,
            _ => self.finished_count.max(256),
        }
    }

    fn set_aside(&mut self, m: &mut Machine<'_>) -> Flow {
        self.waiting_count += 1;
        with_terms(m, |m, record| {
            record.extend(CARRIED.map(|register| m.slot(register)));
            for variable in bound_since(m, self.start) {
                record.extend([Term::bits(variable.index() as u64), m.heap[variable.index()]]);
            }
            stash_terms(m, &mut self.waiting, self.start, record, Sharing::binding_at(self.start))
        })
    }

    fn pause_for_bodies(&mut self, m: &mut Machine<'_>) -> Flow {
        with_buffer(m, |m, generator: &mut Snapshot| {
            capture(m, generator, self.start)?;
            undo(m, self.start);
            replay(m, &self.progress);
            self.run_bodies(m)?;
            capture(m, &mut self.progress, self.start)?;
            undo(m, self.start);
            replay(m, generator);
            Ok(())
        })
    }

    fn run_bodies(&mut self, m: &mut Machine<'_>) -> Flow {
        let (mut place, registers) = (0, CARRIED.map(|register| m.slot(register)));
        while place < self.waiting.end() {
            let (round, base) = (m.mark(), m.stack.height());
            place = unstash(m, &self.waiting, self.start, place);
            for (offset, register) in CARRIED.into_iter().enumerate() {
                set_slot(m, register, m.stack.above(base)[offset]);
            }
            for offset in (CARRIED.len()..m.stack.height() - base).step_by(2) {
                let record = m.stack.above(base);
                let (variable, value) = (m.heap[record[offset].as_bits() as usize], record[offset + 1]);
                bind(m, variable, value);
            }
            m.stack.truncate(base);
            if self.run_body(m)? {
                CARRIED.into_iter().zip(registers).for_each(|(register, value)| set_slot(m, register, value));
                forget_bindings(m, round);
            } else if matches!(self.rule, Rule::RequireAll) {
                return FAIL;
            } else {
                undo(m, round);
            }
        }
        self.finished_count += std::mem::take(&mut self.waiting_count);
        empty_stash(m, &mut self.waiting);
        Ok(())
    }

    fn run_body(&mut self, m: &mut Machine<'_>) -> Result<bool, Stop> {
        let Rule::Separate { between, .. } = self.rule else { return first_solution(m, self.body) };
        let start = m.output.len();
        if self.has_item {
            write_text(m, between, false)?;
        }
        let end = m.output.len();
        let succeeded = first_solution(m, self.body)?;
        if succeeded && std::mem::replace(&mut self.has_item, true) {
            self.separator = Some((start, end));
        }
        Ok(succeeded)
    }

    fn place_last_separator(&mut self, m: &mut Machine<'_>) -> Flow {
        let (Rule::Separate { last, .. }, Some((start, end))) = (self.rule, self.separator) else { return Ok(()) };
        // A [suffix] task may have eaten into the separator, or even into the text from before the loop.
        let length = m.output.len();
        if start >= self.start.output as usize && end <= length {
            write_text(m, last, false)?;
            m.output.replace_with_tail(start..end, length);
        }
        Ok(())
    }
}

/// `[ForEach generator goal...]`
pub fn for_each(m: &mut Machine<'_>, _: &[Term], generator: Solver<'_>, body: Solver<'_>) -> Flow {
    run(m, Rule::SkipFailures, generator, body)
}

/// `[Every generator goal...]`
pub fn every(m: &mut Machine<'_>, _: &[Term], generator: Solver<'_>, body: Solver<'_>) -> Flow {
    run(m, Rule::RequireAll, generator, body)
}

/// `[AccumulateOutputWithSeparators generator goal separator last]`
pub fn accumulate_output_with_separators(
    m: &mut Machine<'_>,
    arguments: &[Term],
    generator: Solver<'_>,
    body: Solver<'_>,
) -> Flow {
    let [between, last] = [arguments[0], arguments[1]].map(|separator| m.resolve(separator));
    if let Some(other) = [between, last].into_iter().find(|separator| !separator.is(Tag::Text)) {
        return Err(type_error(m, "`AccumulateOutputWithSeparators`", "quoted text as each separator", other));
    }
    run(m, Rule::Separate { between, last }, generator, body)
}
