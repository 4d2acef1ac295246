//! The machine that one top-level call runs on.
//!
//! A failing operation need not clean up: whoever has another choice to try undoes to its own [`Mark`].

mod arithmetic;
mod call;
mod choice;
mod collections;
mod copy;
mod distinct;
pub mod exclusion;
mod fault;
mod fluent;
mod frontier;
mod game;
mod history;
pub mod inline;
mod inspect;
mod limits;
mod locals;
mod memory;
mod notation;
mod output;
mod pool;
mod reading;
mod snapshot;
mod stash;
mod terms;
mod trail;
mod unify;

pub use arithmetic::{Comparison, Operator};
pub(crate) use choice::unless_failed;
pub use choice::{noting, shape};
pub(crate) use copy::Sharing;
pub(crate) use distinct::{Distinct, Order};
pub use fault::Traced;
pub(crate) use frontier::{Frontier, Queued};
pub use game::Notice;
pub(crate) use game::{Bridge, Listener};
pub use limits::{Cancel, Limits};
pub use locals::Locals;
pub(crate) use memory::MOST_MEMORY;
pub(crate) use output::{Piece, Spelling};
pub(crate) use pool::Pools;
pub(crate) use snapshot::Snapshot;
pub(crate) use stash::Stash;
pub(crate) use stash::moved;
pub use trail::Mark;
pub(crate) use unify::succeeds;

use std::collections::HashMap;

use crate::program::{Program, register};
use crate::state::{Collector, State};
use crate::term::{Heap, Term};

/// Why a goal did not succeed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It has no more solutions.
    Fail,
    /// It raised the error that now waits in the machine.
    Error,
}

/// The end of a goal. `Ok` means that it succeeded, and so did its continuation if it had one.
pub type Flow = Result<(), Stop>;

/// Failure.
pub const FAIL: Flow = Err(Stop::Fail);

/// What to do on each success.
pub type Next<'k> = &'k mut dyn FnMut(&mut Machine<'_>) -> Flow;

/// A goal that a built-in runs as it sees fit.
pub type Goal<'g> = &'g mut dyn FnMut(&mut Machine<'_>, Next<'_>) -> Flow;

/// The continuation that stops at the first solution.
pub fn done(_: &mut Machine<'_>) -> Flow {
    Ok(())
}

/// Runs a goal in a scope of its own, so that its failure can be caught.
#[inline]
pub fn attempt(m: &mut Machine<'_>, goal: Next<'_>) -> Flow {
    goal(m)
}

/// Succeeds if `condition` holds.
#[inline]
pub fn test(condition: bool) -> Flow {
    if condition { Ok(()) } else { FAIL }
}

/// What a module keeps between calls besides its state: settings, and buffers that are warm.
#[derive(Default)]
pub(crate) struct Workshop {
    pub limits: Limits,
    pub cancel: Cancel,
    pub listener: Option<Listener>,
    pub pools: Pools,
    /// Terms on their way into a compound. Each user pushes above what is there, and pops what it pushed.
    pub stack: Vec<Term>,
    pub orders: distinct::Orders,
    layout: Option<Box<crate::layout::Scratch>>,
    trail: Vec<Term>,
    output: Vec<Piece>,
    changes: Vec<trail::Change>,
    fault: fault::Fault,
    collector: Collector,
    printed_variables: HashMap<Term, i32>,
}

/// The state of one top-level call. Dropping it without committing, as a panic does, undoes the call.
pub struct Machine<'a> {
    // These three are moved in for the call, so that the hottest operations reach them through one pointer.
    pub(crate) heap: Heap,
    trail: Vec<Term>,
    pub(crate) output: Vec<Piece>,
    budget: limits::Budget,
    start: Mark,
    /// Whether the failure on its way back has passed a cut, which ends the choice that it is heading for.
    is_cut: bool,
    pub(crate) program: &'a Program,
    pub(crate) state: &'a mut State,
    pub(crate) shop: &'a mut Workshop,
    pub(crate) host: Option<&'a dyn Bridge>,
}

impl<'a> Machine<'a> {
    #[inline]
    pub(crate) fn new(program: &'a Program, state: &'a mut State, shop: &'a mut Workshop) -> Self {
        shop.stack.clear();
        shop.printed_variables.clear();
        let heap = std::mem::take(&mut state.heap);
        Self {
            start: Mark { heap: heap.len() as u32, trail: 0, output: 0 },
            heap,
            trail: std::mem::take(&mut shop.trail),
            output: std::mem::take(&mut shop.output),
            budget: limits::Budget::new(&shop.limits),
            program,
            state,
            shop,
            host: None,
            is_cut: false,
        }
    }

    /// The program that is running.
    pub fn program(&self) -> &'a Program {
        self.program
    }

    /// Makes the call's changes to the state permanent.
    #[inline]
    pub(crate) fn commit(mut self) {
        self.trail.clear();
        if self.shop.changes.is_empty() {
            return;
        }
        self.state.slots[..register::TREE as usize].fill(Term::NIL);
        // Nothing is copied out: if the state points into the call's cells they all stay, until the next collection.
        if self.heap.len() > self.start.heap as usize && self.state_points_from(self.start.heap as usize) {
            self.start.heap = self.heap.len() as u32;
        }
        for change in self.shop.changes.drain(..) {
            if let trail::Change::Fact { table, .. } = change {
                self.state.tidy_facts(table, &self.heap);
            }
        }
    }

    fn state_points_from(&self, address: usize) -> bool {
        self.shop.changes.iter().any(|change| match *change {
            trail::Change::Slot { slot, .. } => self.state.slots[slot as usize].points_from(address),
            trail::Change::Fact { table, row } => {
                let facts = &self.state.facts[table as usize];
                facts.arguments(row).iter().chain([&facts.entry(row).text]).any(|term| term.points_from(address))
            }
            trail::Change::Unsaid { .. } => false,
        })
    }
}

impl Drop for Machine<'_> {
    #[inline]
    fn drop(&mut self) {
        self.undo(self.start);
        std::mem::swap(&mut self.state.heap, &mut self.heap);
        std::mem::swap(&mut self.shop.trail, &mut self.trail);
        std::mem::swap(&mut self.shop.output, &mut self.output);
        self.shop.collector.collect_if_due(self.state, self.shop.limits.memory_bytes);
        if cfg!(feature = "botl") {
            if self.state.objects.is_due() {
                self.state.collect_objects();
            }
            if std::thread::panicking() {
                self.state.facts.iter_mut().for_each(|facts| facts.scans = 0);
            }
        }
        if self.budget.ran_away {
            self.release_buffers();
        }
    }
}
