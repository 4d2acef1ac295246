//! The one trail that undoes bindings and state.

use super::{Flow, Machine, Piece, Stop};
use crate::ErrorKind;
use crate::program::register;
use crate::state::{Entry, Truth};
use crate::term::Term;

/// On the trail, a variable means "unbind it", and this means "undo the last [`Change`]".
pub(super) const CHANGED: Term = Term::NULL;

/// A point that the machine can go back to.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub(crate) heap: u32,
    pub(crate) trail: u32,
    pub(crate) output: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    Slot {
        slot: u32,
        old: Term,
    },
    Fact {
        table: u32,
        row: u32,
    },
    /// The last piece of output was taken back.
    Unsaid {
        index: u32,
        piece: Piece,
    },
}

impl Machine<'_> {
    /// The present point.
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { heap: self.heap.len() as u32, trail: self.trail.len() as u32, output: self.output.len() as u32 }
    }

    /// Binds an unbound variable.
    #[inline]
    pub(crate) fn bind(&mut self, variable: Term, value: Term) {
        self.heap[variable.index()] = value;
        self.trail.push(variable);
    }

    /// Binds whichever of two different resolved terms is a variable. Of two variables the newer points to the
    /// older, so that a caller's variable stays itself.
    #[inline(always)]
    pub(super) fn bind_either(&mut self, a: Term, b: Term) {
        let is_b_bound = !a.is_variable() || b.is_variable() && b.index() > a.index();
        let (variable, value) = if is_b_bound { (b, a) } else { (a, b) };
        self.bind(variable, value);
    }

    #[inline]
    pub(super) fn record(&mut self, change: Change) {
        self.shop.changes.push(change);
        self.trail.push(CHANGED);
    }

    #[inline(never)]
    pub(super) fn undo_change(&mut self) {
        match self.shop.changes.pop() {
            Some(Change::Slot { slot, old }) => self.state.slots[slot as usize] = old,
            Some(Change::Fact { table, .. }) => self.state.pop_fact(table),
            Some(Change::Unsaid { index, piece }) => {
                self.output.truncate(index as usize);
                self.output.push(piece);
            }
            None => {}
        }
    }

    /// The word in a slot, whatever it is.
    #[inline]
    pub fn slot(&self, slot: u32) -> Term {
        self.state.slots[slot as usize]
    }

    /// Changes a slot until backtracking. A slot that is state takes only stored terms.
    #[inline]
    pub fn set_slot(&mut self, slot: u32, value: Term) {
        let old = std::mem::replace(&mut self.state.slots[slot as usize], value);
        if old != value {
            self.record(Change::Slot { slot, old });
        }
    }

    /// The value of a global.
    #[inline]
    pub fn global(&mut self, slot: u32) -> Result<Term, Stop> {
        let value = self.slot(slot);
        if value.is_open() { self.open_global(slot) } else { Ok(value) }
    }

    #[cold]
    fn open_global(&mut self, slot: u32) -> Result<Term, Stop> {
        match self.slot(slot) {
            Term::BLANK => {
                let name = self.program.slot_name(slot);
                Err(self.raise(ErrorKind::Undefined, format!("`{name}` is not a task and has not been given a value")))
            }
            value => self.renew(value),
        }
    }

    /// The value of a global that stands in a method's head.
    #[inline]
    pub fn head_global(&mut self, slot: u32) -> Result<Term, Stop> {
        let value = self.slot(slot);
        if value.is_open() { self.open_head_global(slot) } else { Ok(value) }
    }

    #[cold]
    fn open_head_global(&mut self, slot: u32) -> Result<Term, Stop> {
        if self.slot(slot) != Term::BLANK {
            return self.open_global(slot);
        }
        let name = self.program.slot_name(slot);
        let advice = "set it in `initially`, or use `--edition 2020`, in which the method just does not match";
        Err(self.raise(ErrorKind::Undefined, format!("`{name}` is in a head, but has no value yet; {advice}")))
    }

    /// Fails if a global has no value.
    pub fn require_set(&mut self, slot: u32) -> Flow {
        super::test(self.slot(slot) != Term::BLANK)
    }

    /// `[set G = value]`
    pub fn assign(&mut self, slot: u32, value: Term) -> Flow {
        let value = self.store(value)?;
        self.set_slot(slot, value);
        Ok(())
    }

    /// Adds one to a counter, and returns what it was: a `[sequence]` position or a call count.
    pub fn advance(&mut self, counter: u32) -> u64 {
        let count = self.slot(counter).as_bits();
        self.set_slot(counter, Term::bits(count + 1));
        count
    }

    /// `[cool N]`, or `[once]` if there is no `rest`.
    pub fn cool(&mut self, calls: u32, ready: u32, rest: Option<i32>) -> Flow {
        let count = self.slot(calls).as_bits();
        super::test(count > self.slot(ready).as_bits())?;
        self.set_slot(ready, Term::bits(rest.map_or(u64::MAX, |rest| count.saturating_add_signed(rest.into()))));
        Ok(())
    }

    /// The place in the change log that `mark` corresponds to.
    pub(super) fn first_change_since(&self, mark: Mark) -> usize {
        self.shop.changes.len() - self.trail[mark.trail as usize..].iter().filter(|entry| **entry == CHANGED).count()
    }

    /// The variables older than `mark` that have been bound since.
    pub(crate) fn bound_since(&self, mark: Mark) -> impl Iterator<Item = Term> {
        let is_old = move |entry: &Term| entry.is_variable() && entry.index() < mark.heap as usize;
        self.trail[mark.trail as usize..].iter().copied().filter(is_old)
    }

    /// Undoes the bindings made since `mark` and keeps text and state. No choice point may be newer than `mark`.
    pub(crate) fn forget_bindings(&mut self, mark: Mark) {
        let mut kept = mark.trail as usize;
        for index in mark.trail as usize..self.trail.len() {
            let entry = self.trail[index];
            if entry.is_variable() {
                self.heap[entry.index()] = entry;
            } else {
                self.trail[kept] = entry;
                kept += 1;
            }
        }
        self.trail.truncate(kept);
        if kept == mark.trail as usize && !self.output_since(mark).iter().any(|piece| piece.term.is_compound()) {
            self.heap.truncate(mark.heap as usize);
        }
    }

    /// Puts the state back as it was at `mark`, by further changes that backtracking undoes in turn.
    pub(crate) fn revert_state(&mut self, mark: Mark) -> Flow {
        self.work(self.trail.len() - mark.trail as usize)?;
        for index in (self.first_change_since(mark)..self.shop.changes.len()).rev() {
            match self.shop.changes[index] {
                Change::Slot { slot, old } if slot >= register::EFFECTS => self.set_slot(slot, old),
                Change::Fact { table, row } => self.with_terms(|m, arguments| {
                    let facts = &m.state.facts[table as usize];
                    let previous = facts.entry(row).previous;
                    arguments.extend_from_slice(facts.arguments(previous.unwrap_or(row)));
                    let absent = Entry { truth: Truth::Absent, text: Term::NIL, previous: None };
                    let entry = previous.map_or(absent, |previous| facts.entry(previous));
                    m.put_fact(table, arguments, entry.truth, entry.text)
                })?,
                _ => {}
            }
        }
        Ok(())
    }
}
