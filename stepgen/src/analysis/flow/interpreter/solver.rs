//! Follows each procedure again whenever something that it went by has changed.
//!
//! A procedure starts with no answers and no way to fail, and callers go by that until it has been followed.

use std::rc::Rc;

use super::context::{Frame, Interpreter};
use super::stack::{MOST_DEPTH_OF_CALL, with_room};
use crate::analysis::flow::domain::{BagId, Certainty, Item, Outcome, Path, Precision, Rest, Shape, Store};
use crate::analysis::flow::procedure::{Key, Procedure, ProcedureId, Summary};
use crate::ir::Body;

/// A summary that has changed this often is made to allow anything, so that the analysis ends.
const MOST_CHANGES: u32 = 24;

impl Interpreter<'_> {
    /// The procedure for a key. If it is new, it is followed by the next [`Self::settle`].
    pub fn root(&mut self, key: Key) -> ProcedureId {
        let (procedure, is_new) = self.find_or_add(key);
        if is_new {
            self.agenda.queue(procedure);
        }
        procedure
    }

    /// Goes on until nothing changes. False if that takes too much work.
    pub fn settle(&mut self) -> bool {
        while let Some(procedure) = self.agenda.next() {
            if self.effort.is_hopeless(self.heap.work) {
                return false;
            }
            with_room(|| self.follow(procedure));
        }
        true
    }

    /// The work on the present procedure so far, without that on its callees.
    pub(super) fn own_work(&self) -> usize {
        self.heap.work - self.frame.other_work
    }

    pub(super) fn own_precision(&self) -> Precision {
        self.effort.precision_within(self.frame.procedure, self.own_work(), self.heap.work)
    }

    /// The procedure for a call, with its summary so far. The caller is followed again if that changes.
    pub(super) fn consult(&mut self, key: Key) -> (ProcedureId, Rc<Summary>) {
        let (callee, is_new) = self.find_or_add(key);
        if is_new && self.depth < MOST_DEPTH_OF_CALL {
            let work_before = self.heap.work;
            with_room(|| self.follow(callee));
            // It has called itself.
            while self.agenda.take(callee) {
                with_room(|| self.follow(callee));
            }
            self.frame.other_work += self.heap.work - work_before;
        } else if is_new {
            self.agenda.queue(callee);
        }
        self.agenda.note_dependent(callee, self.frame.procedure);
        (callee, Rc::clone(&self.procedures[callee as usize].summary))
    }

    /// The bag of a store. The present procedure is followed again if it grows.
    pub(super) fn watch(&mut self, store: Store) -> BagId {
        let bag = self.bags.of(store);
        self.bags.note_reader(bag, self.frame.procedure);
        bag
    }

    pub(super) fn store(&mut self, store: Store, values: &Shape, path: &Path) {
        self.store_item(store, Item { values: values.without_computed_numbers(), is_doubtful: path.is_doubtful });
    }

    pub(super) fn store_item(&mut self, store: Store, item: Item) {
        let bag = self.bags.of(store);
        self.bags.add(bag, item).into_iter().for_each(|reader| self.agenda.queue_for_later(reader));
    }

    fn find_or_add(&mut self, key: Key) -> (ProcedureId, bool) {
        let next = self.procedures.len() as ProcedureId;
        let procedure = *self.numbers.entry(key).or_insert_with_key(|key| {
            let (summary, edges, incidents) = Default::default();
            self.procedures.push(Procedure { key: key.clone(), summary, edges, incidents, is_opaque: false });
            self.agenda.add_procedure();
            self.effort.note_procedure(key);
            next
        });
        (procedure, procedure == next)
    }

    fn follow(&mut self, procedure: ProcedureId) {
        let key = self.procedures[procedure as usize].key.clone();
        let outer = std::mem::replace(
            &mut self.frame,
            Frame {
                procedure,
                depth: self.depth,
                other_work: self.heap.work,
                suspects: key.suspects,
                ..Frame::default()
            },
        );
        // A procedure costs about as much as this many cells.
        self.heap.work += 50;
        self.depth += 1;
        let outcome = self.undoing(|this| this.follow_body(&key));
        if self.frame.is_abandoned {
            self.assume_worst_of_body(key.task);
        }
        self.depth -= 1;
        if !self.frame.is_abandoned && self.own_precision() != Precision::Full {
            self.frame.keep_witnesses_of(&mut self.procedures[procedure as usize]);
        }
        self.effort.charge(&key, self.own_work());
        let frame = std::mem::replace(&mut self.frame, outer);
        self.publish(frame, outcome);
    }

    fn follow_body(&mut self, key: &Key) -> Outcome {
        let arguments = self.heap.thaw(&key.arguments);
        let path = Path {
            state: key.state.clone(),
            certainty: Certainty::Certain,
            is_doubtful: key.mode.is_doubtful,
            has_assumed: key.mode.has_assumed,
            wants_all: key.mode.wants_all,
            is_parsing: key.mode.is_parsing,
            rest: None,
            scope: 0,
        };
        match &self.program.task(key.task).body {
            _ if self.world.lacks_task(key.task) => self.abandon(),
            Body::Methods(methods) => self.try_methods(key.task, methods, &arguments, &path),
            Body::Facts => self.consult_facts(key.task, &arguments, &path),
            Body::Builtin(_) | Body::Extern(_) => {
                self.call_task(key.task, &arguments, path, &mut |this, path| this.answer(&arguments, &path))
            }
        }
    }
}

impl<'p> Interpreter<'p> {
    fn publish(&mut self, frame: Frame<'p>, outcome: Outcome) {
        let number = frame.procedure as usize;
        let is_opaque = frame.is_abandoned || self.agenda.changes(frame.procedure) >= MOST_CHANGES;
        let summary = if is_opaque {
            self.opaque_summary(&self.procedures[number].key)
        } else {
            Summary {
                answers: frame.answers,
                solutions: outcome.ends,
                may_run_out: outcome.may_fail,
                failure: outcome.failure.filter(|_| outcome.may_fail),
                wears_out: can_all_be_resting(frame.rests),
                effects: frame.effects,
                has_untried: frame.tally.has_untried,
                is_unordered: frame.tally.is_unordered,
                has_merged: frame.tally.has_merged,
            }
        };
        let procedure = &mut self.procedures[number];
        let has_changed = !summary.is_like(&procedure.summary);
        (procedure.summary, procedure.is_opaque) = (Rc::new(summary), is_opaque);
        (procedure.edges, procedure.incidents) = (frame.edges, frame.incidents);
        self.agenda.note_followed(frame.procedure, has_changed);
    }
}

/// Whether every answer rests after use, for so long that a run of calls can leave them all resting at once.
fn can_all_be_resting(rests: Vec<Option<Rest>>) -> bool {
    let Some(mut rests) = rests.into_iter().collect::<Option<Vec<_>>>() else { return false };
    rests.sort_unstable();
    rests.dedup();
    // The one that was used longest ago needs the longest rest.
    !rests.is_empty() && rests.iter().zip(1..).all(|(rest, calls_ago)| rest.calls >= calls_ago)
}
