//! Watches a run, to test the flow analysis against it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use step_runtime::internal::{self as rt, FAIL, Machine, Next, Term};
use step_runtime::{Error, ErrorKind};

use crate::analysis::flow::observed::{Event, Observation, Seen, Terms};
use crate::analysis::flow::{Flow, Gaps, World};
use crate::back::evaluator::{MethodRun, Observer, load_observed, runtime_data};
use crate::driver::checked::Checked;
use crate::ir::{self, TaskId};

/// What has been observed of a program that the game does nothing to but make its calls.
pub struct Audit {
    program: Arc<ir::Program>,
    /// The task of each method, by its site.
    owners: HashMap<u32, TaskId>,
    record: Mutex<Record>,
}

#[derive(Default)]
struct Record {
    /// Each with whether it was made before the first call had ended.
    observations: HashMap<Observation, bool>,
    first_call: Option<TaskId>,
}

impl Checked {
    /// Like [`Self::to_program`]. Compile with no optimisations, so that every method runs as it is written.
    pub fn to_audited_program(&self) -> (Arc<rt::Executable>, Arc<Audit>) {
        let lists = self.program.method_lists();
        let owners =
            lists.flat_map(|(task, _, methods)| methods.list.iter().map(move |method| (method.site, task))).collect();
        let audit = Arc::new(Audit { program: Arc::clone(&self.program), owners, record: Mutex::default() });
        (Arc::new(load_observed(&self.program, runtime_data(&self.program), audit.clone())), audit)
    }
}

impl Audit {
    /// Notes what has come of the call with this index, from 0.
    pub fn note_call(&self, index: usize, result: &Result<String, Error>) {
        let task = self.program.entries[index].0;
        let event = match result {
            Ok(text) => (!text.is_empty()).then_some(Event::Printed),
            // An error with no trace is from laying out the text, which no task has a part in.
            Err(error) if error.trace().is_empty() => None,
            Err(error) => (!matches!(error.kind(), ErrorKind::Failed | ErrorKind::Limit)).then_some(Event::Erred),
        };
        event.into_iter().for_each(|event| self.note(task, &[], event));
        self.record().first_call.get_or_insert(task);
    }

    /// How many different things have been observed.
    pub fn count(&self) -> usize {
        self.record().observations.len()
    }

    /// Describes each observation that the analysis has ruled out. There is none if the analysis gave up.
    pub fn violations(&self) -> Option<Vec<String>> {
        let (program, record) = (&*self.program, self.record());
        let (open, closed) = (World::Open, World::Closed(Gaps::default()));
        let calls: Vec<TaskId> = program.entries.iter().map(|&(task, _)| task).collect();
        let mut flows = vec![
            ("any game", Flow::of(program, &open)?, false),
            ("any state", Flow::of_calls(program, &open, &calls, false)?, false),
        ];
        // The closed world leaves out that `PreviousCall` may bind a variable from afar.
        if program.method_lists().all(|(_, _, methods)| methods.history.is_none()) {
            flows.push(("these calls", Flow::of_calls(program, &closed, &calls, false)?, false));
            flows.push(("the first call", Flow::of_calls(program, &closed, record.first_call.as_slice(), true)?, true));
        }
        let mut violations = Vec::new();
        for (name, flow, is_for_first_call) in &flows {
            let applies = |&(_, &is_first): &(&Observation, &bool)| is_first || !is_for_first_call;
            for (Observation { task, arguments, event }, _) in
                record.observations.iter().filter(applies).filter(|(it, _)| !flow.allows(it))
            {
                violations.push(format!("for {name}: {} {arguments:?} {event:?}", program.task_name(*task)));
            }
        }
        violations.sort();
        Some(violations)
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn note(&self, task: TaskId, arguments: &[Seen], event: Event) {
        let mut record = self.record();
        let is_first = record.first_call.is_none();
        record.observations.entry(Observation { task, arguments: arguments.to_vec(), event }).or_insert(is_first);
    }
}

impl Terms for Machine<'_> {
    fn resolve(&self, term: Term) -> Term {
        Machine::resolve(self, term)
    }

    fn cell(&self, compound: Term, index: usize) -> Term {
        self.element(compound, index)
    }
}

impl Observer for Audit {
    fn method(&self, m: &mut Machine<'_>, attempt: &MethodRun<'_>, k: Next<'_>) -> rt::Flow {
        let id = self.owners[&attempt.method.site];
        let task = self.program.task(id);
        let look = |m: &Machine<'_>| Vec::from_iter(attempt.arguments.iter().map(|&argument| Seen::of(argument, m)));
        let is_only_method = task.methods().is_some_and(|methods| methods.list.len() == 1);
        let is_first_to_succeed = is_only_method || !task.is_retriable() && task.facts.is_none();
        let (arguments, mut has_succeeded) = (look(m), false);
        self.note(id, &arguments, Event::Called);
        let flow = attempt.match_head(m).and_then(|()| {
            attempt.run_body(m, &mut |m| {
                self.note(id, &arguments, Event::Solved(look(m), is_first_to_succeed && !has_succeeded));
                if std::mem::replace(&mut has_succeeded, true) {
                    self.note(id, &arguments, Event::SolvedAgain);
                }
                rt::succeed(m, k)
            })
        });
        if flow == FAIL && is_only_method && !has_succeeded {
            self.note(id, &arguments, Event::RanOut);
        }
        flow
    }
}
