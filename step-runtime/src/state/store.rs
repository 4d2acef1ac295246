//! The whole state of a module.

use std::fmt;
use std::sync::Arc;

use super::facts::{Entry, Facts};
use super::objects::{Kind, Objects};
use super::random::Random;
use crate::program::{Program, Traits, register};
use crate::term::{Heap, Tag, Term};

/// A module's globals, fluents, remembered results, cooldowns, sequence positions and random generator.
///
/// Clone it to keep a checkpoint, and hand it back with [`Module::set_state`](crate::Module::set_state).
#[derive(Clone)]
pub struct State {
    pub(crate) program: Arc<Program>,
    pub(crate) heap: Heap,
    pub(crate) slots: Vec<Term>,
    /// The slots as `initially` left them.
    pub(crate) initial: Vec<Term>,
    /// For each slot, whether play has given it a value.
    pub(crate) is_assigned: Vec<bool>,
    pub(crate) facts: Vec<Facts>,
    /// The arrays in the rows that BotL's tables start with, in order.
    pub(crate) initial_arrays: Vec<Term>,
    /// The sum of [`Facts::bytes`].
    pub(crate) fact_bytes: usize,
    pub(crate) objects: Objects,
    pub(crate) random: Random,
    /// The last identity given to a dictionary, queue or lambda.
    pub(crate) identities: u64,
    /// The arena size past which a collection is due.
    pub(crate) collect_above: usize,
}

impl State {
    /// Identities up to this one belong to the constant queues.
    const RESERVED_IDENTITIES: u64 = 15;

    /// The state before any `initially` has run.
    pub(crate) fn new(program: Arc<Program>, random: Random) -> Self {
        let mut slots = vec![Term::NIL; register::COUNT as usize];
        slots.extend(program.slots.iter().map(|slot| slot.initial));
        let facts = program.fluents.iter().map(|&task| Facts::new(&program.tasks[task as usize]));
        let mut state = Self {
            objects: Objects::default(),
            heap: Heap(program.constants.clone()),
            initial: slots.clone(),
            is_assigned: vec![false; slots.len()],
            initial_arrays: Vec::new(),
            slots,
            facts: facts.collect(),
            fact_bytes: 0,
            random,
            identities: Self::RESERVED_IDENTITIES,
            collect_above: program.constants.len(),
            program,
        };
        state.add_initial_arrays();
        state.add_initial_rows();
        state
    }

    /// Makes the present globals the initial ones, and drops all other state.
    pub(crate) fn keep_globals_as_initial(&mut self) {
        for (number, _) in self.program.numbered_slots().filter(|(_, slot)| !slot.is_counter) {
            self.initial[number as usize] = self.slots[number as usize];
        }
        self.objects.keep_as_initial();
        self.reset();
    }

    /// Goes back to the initial globals and empty tables. The generator runs on.
    pub(crate) fn reset(&mut self) {
        self.slots.copy_from_slice(&self.initial);
        self.is_assigned.fill(false);
        self.objects.reset();
        self.fact_bytes = 0;
        for (facts, &task) in self.facts.iter_mut().zip(&self.program.fluents) {
            facts.clear();
            facts.is_fluent = self.program.tasks[task as usize].traits.has(Traits::FLUENT);
        }
        self.add_initial_rows();
    }

    /// A program has no collections of its own, so it gives each as a tuple.
    fn add_initial_arrays(&mut self) {
        for &tuple in self.program.initial_rows.iter().filter(|cell| cell.is(Tag::Tuple)) {
            let array = self.objects.add(Kind::Array, 0);
            self.heap.cells(tuple).iter().for_each(|&element| self.objects.push(array, element));
            self.initial_arrays.push(array);
        }
    }

    fn add_initial_rows(&mut self) {
        let (mut arrays, mut filled) = (self.initial_arrays.iter(), Vec::new());
        for (table, mut row) in self.program.initial_rows() {
            if row.iter().any(|cell| cell.is(Tag::Tuple)) {
                filled.clear();
                filled
                    .extend(row.iter().filter_map(|cell| if cell.is(Tag::Tuple) { arrays.next() } else { Some(cell) }));
                row = &filled;
            }
            self.fact_bytes += self.facts[table].row_bytes();
            self.facts[table].append(&self.heap, row);
        }
    }

    /// Between calls, frees BotL's collections that nothing holds.
    pub(crate) fn collect_objects(&mut self) {
        let (mut objects, heap) = (std::mem::take(&mut self.objects), std::mem::take(&mut self.heap));
        let stored = heap[self.program.constants.len()..].iter().copied();
        objects.collect(self.roots().map(|root| *root).chain(stored));
        (self.objects, self.heap) = (objects, heap);
    }

    /// [`Facts::push`], keeping count of the memory.
    #[inline]
    pub(crate) fn push_fact(&mut self, table: u32, heap: &Heap, arguments: &[Term], entry: Entry) {
        let facts = &mut self.facts[table as usize];
        self.fact_bytes += facts.row_bytes();
        facts.push(heap, arguments, entry);
    }

    /// [`Facts::pop`], likewise.
    #[inline]
    pub(crate) fn pop_fact(&mut self, table: u32) {
        let facts = &mut self.facts[table as usize];
        self.fact_bytes -= facts.row_bytes();
        facts.pop();
    }

    /// [`Facts::tidy`], likewise.
    #[inline]
    pub(crate) fn tidy_facts(&mut self, table: u32, heap: &Heap) {
        let facts = &mut self.facts[table as usize];
        if facts.is_untidy() {
            self.fact_bytes -= facts.bytes();
            facts.tidy(heap);
            self.fact_bytes += facts.bytes();
        }
    }

    /// Every term that the state keeps alive.
    pub(super) fn roots(&mut self) -> impl Iterator<Item = &mut Term> {
        self.slots
            .iter_mut()
            .chain(&mut self.initial)
            .chain(&mut self.initial_arrays)
            .chain(self.facts.iter_mut().flat_map(Facts::roots))
    }
}

impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("State").finish_non_exhaustive()
    }
}
