//! `ForEach` and its kin.
//!
//! The generator must not see the bodies' changes, and the bodies must not see the generator's. So the two run on
//! separate timelines from the same mark: the generator's solutions are set aside, and bodies run in batches while it
//! is paused. Batches grow, which keeps the pauses cheap and still lets a body end an endless generator.

use crate::machine::{FAIL, Flow, MOST_RETURNED, Machine, Mark, Snapshot, Solver, Stash, Stop, test};
use crate::operations::{
    Sharing, begin_watch, bind, borrow_buffer, calls_since, capture, charge_work, empty_stash, end_watch,
    first_solution, keep_round, new_variable, note_calls, replay, return_buffer, set_slot, stash_terms, take_error,
    type_error, undo, unstash, with_buffer, with_terms, write_text,
};
use crate::program::register::FRAMES;
use crate::term::{Tag, Term};

/// Past this many records on the generator's trail, only the new ones are read at each solution.
const MOST_READ_AGAIN: usize = 64;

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
    /// How many values the generator returns, for the body to take.
    output_count: usize,
    /// For each of those, the one variable that stands for it in every round that leaves it unbound.
    unbound: [Term; MOST_RETURNED],
    /// Each variable from before the loop that the generator had bound at its last solution, after its place in the
    /// trail.
    bound: Vec<Term>,
    /// How long the trail was then, if a watch tells how much of that is left.
    watched_trail: Option<usize>,
    /// Each record is the generator's calls and frames, its outputs, and the address and the value of each binding.
    waiting: Stash,
    waiting_count: usize,
    finished_count: usize,
    /// The bodies' timeline, while the generator runs.
    progress: Box<Snapshot>,
    /// Where in the output the last separator lies.
    separator: Option<(usize, usize)>,
    has_item: bool,
}

/// Among `arguments` is a hole for each output of the generator.
fn run(m: &mut Machine<'_>, rule: Rule, arguments: &[Term], generator: Solver<'_>, body: Solver<'_>) -> Flow {
    let (mut unbound, mut output_count) = ([Term::NULL; MOST_RETURNED], 0);
    for (variable, &hole) in unbound.iter_mut().zip(arguments.iter().filter(|argument| argument.is(Tag::Hole))) {
        (*variable, output_count) = (new_variable(m, hole), output_count + 1);
    }
    let (start, waiting, progress) = (m.mark(), borrow_buffer(m), borrow_buffer(m));
    let mut rounds = Loop {
        rule,
        body,
        start,
        output_count,
        unbound,
        bound: borrow_buffer(m),
        watched_trail: None,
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
    return_buffer(m, rounds.bound);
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
        if self.watched_trail.is_some() {
            end_watch(m);
        }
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
        for output in 0..self.output_count {
            let value = m.resolve(m.returned(output));
            if value.is_variable() && value.index() >= self.start.heap as usize {
                bind(m, value, self.unbound[output]);
            }
        }
        self.find_bound_variables(m)?;
        let calls = if m.history == self.start.history { Term::NIL } else { calls_since(m, self.start.history)? };
        with_terms(m, |m, record| {
            record.extend([calls, m.slot(FRAMES)]);
            record.extend(m.returned[..self.output_count].iter().copied());
            for &[_, variable] in self.bound.as_chunks().0 {
                record.extend([Term::bits(variable.index() as u64), m.heap[variable.index()]]);
            }
            stash_terms(m, &mut self.waiting, self.start, record, Sharing::binding_at(self.start))
        })
    }

    fn find_bound_variables(&mut self, m: &mut Machine<'_>) -> Flow {
        let start = self.start.trail as usize;
        let known = self.watched_trail.map_or(start, |length| length.min(m.scratch.watches.look().trail as usize));
        while self.bound.as_chunks::<2>().0.last().is_some_and(|[place, _]| place.as_bits() as usize >= known) {
            self.bound.truncate(self.bound.len() - 2);
        }
        for (place, variable) in m.trail.placed_bindings_since(known) {
            if variable.index() < self.start.heap as usize {
                self.bound.extend([Term::bits(place as u64), variable]);
            }
        }
        if self.watched_trail.is_none() && m.trail.len() > start + MOST_READ_AGAIN {
            begin_watch(m);
        } else if self.watched_trail.is_none() {
            return Ok(());
        }
        self.watched_trail = Some(m.trail.len());
        charge_work(m, (m.trail.len() - known) / 8)
    }

    fn pause_for_bodies(&mut self, m: &mut Machine<'_>) -> Flow {
        with_buffer(m, |m, generator: &mut Box<Snapshot>| {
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
        let (mut place, frames) = (0, m.slot(FRAMES));
        while place < self.waiting.end() {
            let round = m.mark();
            place = self.restore_solution(m, place);
            if self.run_body(m)? {
                set_slot(m, FRAMES, frames);
                keep_round(m, round);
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

    /// Makes the solution that waits at `place` the present one, and returns the next place.
    fn restore_solution(&self, m: &mut Machine<'_>, place: usize) -> usize {
        let base = m.stack.height();
        let next = unstash(m, &self.waiting, self.start, place);
        let (calls, frames) = (m.stack.above(base)[0], m.stack.above(base)[1]);
        note_calls(m, calls);
        set_slot(m, FRAMES, frames);
        (0..self.output_count).for_each(|output| m.give(output, m.stack.above(base)[2 + output]));
        for offset in (2 + self.output_count..m.stack.height() - base).step_by(2) {
            let record = m.stack.above(base);
            let (variable, value) = (m.heap[record[offset].as_bits() as usize], record[offset + 1]);
            bind(m, variable, value);
        }
        m.stack.truncate(base);
        next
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
pub fn for_each(m: &mut Machine<'_>, outputs: &[Term], generator: Solver<'_>, body: Solver<'_>) -> Flow {
    run(m, Rule::SkipFailures, outputs, generator, body)
}

/// `[Every generator goal...]`
pub fn every(m: &mut Machine<'_>, outputs: &[Term], generator: Solver<'_>, body: Solver<'_>) -> Flow {
    run(m, Rule::RequireAll, outputs, generator, body)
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
    run(m, Rule::Separate { between, last }, arguments, generator, body)
}
