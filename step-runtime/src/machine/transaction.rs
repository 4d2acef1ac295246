//! Sets a machine up for one top-level call, and keeps or undoes what the call did.

use std::mem;

use super::budget::Budget;
use super::definition::{ErasedHost, Functions, MOST_RETURNED, Machine};
use super::output::Output;
use super::pending_error::PendingError;
use super::scratch::Scratch;
use super::settings::Settings;
use super::term_stack::TermStack;
use super::trail::{Change, Trail};
use super::untrailed::Untrailed;
use crate::formatting::Formatting;
use crate::program::{Program, register};
use crate::state::{Collector, Facts, State};
use crate::term::Term;

/// What a module keeps between calls besides its state: its settings, and the parts of the machine, which stay warm.
#[derive(Default)]
pub(crate) struct Workspace {
    pub settings: Settings,
    pub formatting: Formatting,
    pub untrailed: Untrailed,
    trail: Trail,
    output: Output,
    stack: TermStack,
    scratch: Scratch,
    error: PendingError,

    collector: Collector,
}

/// One top-level call. Dropping it without committing, as a panic does, undoes the call.
pub(crate) struct Transaction<'a> {
    pub machine: Machine<'a>,
    /// How much of the arena outlives the call.
    lasting_cells: usize,
    /// Where the machine's trail and output go back to.
    idle_trail: &'a mut Trail,
    idle_output: &'a mut Output,
    collector: &'a mut Collector,
}

impl<'a> Transaction<'a> {
    #[inline(always)]
    pub fn begin(
        program: &'a Program,
        functions: &'a Functions,
        state: &'a mut State,
        workspace: &'a mut Workspace,
        host: Option<&'a dyn ErasedHost>,
    ) -> Self {
        let Workspace { settings, trail, output, stack, scratch, error, untrailed, formatting, collector } = workspace;
        stack.truncate(0);
        scratch.begin_call();
        let machine = Machine {
            young_cells: state.heap.len() as u32,
            heap: mem::take(&mut state.heap),
            trail: mem::take(trail),
            output: mem::take(output),
            budget: Budget::new(&settings.limits),
            is_cut: false,
            has_erred: false,
            is_watched: false,
            history: 0,
            returned: [Term::NULL; MOST_RETURNED],
            program,
            functions,
            state,
            settings,
            stack,
            scratch,
            error,
            untrailed,
            formatting,
            host,
        };
        Self { lasting_cells: machine.heap.len(), machine, idle_trail: trail, idle_output: output, collector }
    }

    /// Makes the call's changes to the state permanent. Nothing more may run on the machine.
    #[inline]
    pub fn commit(&mut self) {
        if !self.machine.trail.changes().is_empty() {
            self.keep_changes();
        }
        self.machine.trail.clear();
        self.machine.untrailed.commit();
    }

    fn keep_changes(&mut self) {
        let Machine { heap, trail, state, .. } = &mut self.machine;
        state.slots[..register::TREE as usize].fill(Term::NIL);
        // Nothing is copied out: if the state points into the call's cells they all stay, until the next collection.
        let points_into_call = |change: &Change| changed_part_points_from(state, change, self.lasting_cells);
        if heap.len() > self.lasting_cells && trail.changes().iter().any(points_into_call) {
            self.lasting_cells = heap.len();
        }
        for change in trail.changes() {
            match *change {
                Change::Slot { slot, .. } => state.is_assigned[slot as usize] = true,
                Change::Fact { table, .. } => state.tidy_facts(table, heap),
                Change::Retracted { .. } => {}
            }
        }
    }

    /// Frees what a runaway call made the buffers grow to.
    #[cold]
    fn release_buffers(&mut self) {
        *self.idle_trail = Trail::default();
        *self.idle_output = Output::default();
        *self.collector = Collector::default();
        let Machine { state, stack, scratch, error, .. } = &mut self.machine;
        **stack = TermStack::default();
        **scratch = Scratch::default();
        **error = PendingError::default();
        state.heap.shrink_to_fit();
        state.facts.iter_mut().for_each(Facts::shrink);
    }
}

/// Whether the part of the state that was changed now refers to cells at or above `address`.
fn changed_part_points_from(state: &State, change: &Change, address: usize) -> bool {
    match *change {
        Change::Slot { slot, .. } => state.slots[slot as usize].points_from(address),
        Change::Fact { table, row } => {
            let facts = &state.facts[table as usize];
            facts.arguments(row).iter().chain([&facts.entry(row).text]).any(|term| term.points_from(address))
        }
        Change::Retracted { .. } => false,
    }
}

impl Drop for Transaction<'_> {
    #[inline]
    fn drop(&mut self) {
        let Machine { heap, trail, output, budget, state, settings, untrailed, .. } = &mut self.machine;
        untrailed.undo(state);
        if trail.len() > 0 {
            trail.undo_to(0, heap, state, output);
        }
        heap.truncate(self.lasting_cells);
        output.clear();
        mem::swap(&mut state.heap, heap);
        mem::swap(self.idle_trail, trail);
        mem::swap(self.idle_output, output);
        self.collector.collect_if_due(state, settings.limits.memory_bytes);
        if cfg!(feature = "botl") {
            if state.objects.is_due() {
                state.collect_objects();
            }
            if std::thread::panicking() {
                state.facts.iter_mut().for_each(|facts| facts.scans = 0);
            }
        }
        if budget.was_exceeded() {
            self.release_buffers();
        }
    }
}
