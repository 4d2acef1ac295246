//! Reading and updating the fact tables of fluent and remembered tasks.

use super::trail::Change;
use super::{FAIL, Flow, Machine, Next, Stop, test, unless_failed};
use crate::ErrorKind;
use crate::program::Traits;
use crate::state::{Entry, Truth};
use crate::term::{Tag, Term};

impl Machine<'_> {
    /// The current row with this ground key.
    #[inline(always)]
    fn current_row(&mut self, table: u32, key: &[Term]) -> Result<Option<u32>, Stop> {
        match self.state.facts[table as usize].row_of_atoms(&self.heap, key) {
            Some(found) => Ok(found),
            None => self.current_row_of_compounds(table, key),
        }
    }

    fn current_row_of_compounds(&mut self, table: u32, key: &[Term]) -> Result<Option<u32>, Stop> {
        let mut found = self.state.facts[table as usize].keys.first(self.heap.hash(key));
        'rows: while let Some(row) = found {
            for (column, &part) in key.iter().enumerate() {
                if !self.equal(self.state.facts[table as usize].arguments(row)[column], part)? {
                    self.work(1)?;
                    found = self.state.facts[table as usize].keys.next(row);
                    continue 'rows;
                }
            }
            break;
        }
        Ok(found)
    }

    /// The entry that a ground key had when the table was `length` rows long.
    #[inline]
    fn entry_as_of(&mut self, table: u32, key: &[Term], length: u32) -> Result<Option<u32>, Stop> {
        let mut found = self.current_row(table, key)?;
        let facts = &self.state.facts[table as usize];
        while let Some(row) = found.filter(|&row| row >= length) {
            found = facts.entry(row).previous;
        }
        Ok(found.filter(|&row| facts.entry(row).truth != Truth::Absent))
    }

    /// Replaces the entry for the key of these stored arguments, until backtracking.
    #[inline]
    pub(crate) fn put_fact(&mut self, table: u32, arguments: &[Term], truth: Truth, text: Term) -> Flow {
        let previous = self.current_row(table, &arguments[..self.state.facts[table as usize].key_length])?;
        if previous.is_some() || truth != Truth::Absent {
            let row = self.state.facts[table as usize].len();
            self.state.push_fact(table, &self.heap, arguments, Entry { truth, text, previous });
            self.record(Change::Fact { table, row });
        }
        Ok(())
    }

    /// `[now [task arguments...]]`, or its negation. The arguments become their stored forms.
    pub fn update(&mut self, task: Term, arguments: &mut [Term], holds: bool) -> Flow {
        let info = &self.program.tasks[task.index()];
        let Some(table) = info.facts.filter(|_| !info.traits.has(Traits::TABLE)) else {
            let call = self.show_call(task, arguments);
            return Err(
                self.raise(ErrorKind::Type, format!("`now` cannot update {call}: it is not a task of the program"))
            );
        };
        for argument in &mut *arguments {
            *argument = self.store(*argument)?;
        }
        let facts = &mut self.state.facts[table as usize];
        facts.is_fluent = true;
        // With another argument count, no call could ever match the entry.
        if arguments.len() != facts.arity {
            return Ok(());
        }
        // A false entry serves only to override methods, so without any it need not take up memory.
        let has_methods = self.program.tasks[self.program.fluents[table as usize] as usize].inner.is_some();
        let truth = if holds {
            Truth::True
        } else if has_methods {
            Truth::False
        } else {
            Truth::Absent
        };
        self.put_fact(table, arguments, truth, Term::NIL)
    }

    /// `[now update]`, for an update that is built at run time.
    pub fn update_goal(&mut self, update: Term) -> Flow {
        self.require_ground(update)?;
        let mut goal = self.expect_goal(update)?;
        let head = self.resolve(self.heap.cell(goal, 0));
        let negated = goal.size() == 2 && head.is(Tag::Task) && {
            let info = &self.program.tasks[head.index()];
            info.traits.has(Traits::BUILTIN) && self.program.spelling(info.name) == "Not"
        };
        if negated {
            goal = self.expect_goal(self.heap.cell(goal, 1))?;
        }
        self.with_terms(|m, call| {
            call.extend_from_slice(m.heap.cells(goal));
            match m.resolve(call[0]) {
                task if task.is(Tag::Task) => m.update(task, &mut call[1..], !negated),
                other => Err(m.wrong_type("`now`", "a task of the program", other)),
            }
        })
    }

    /// Calls a task that has a fact table: its entries first, then its methods as defaults.
    #[inline]
    pub fn consult(&mut self, task: Term, arguments: &[Term], k: Next<'_>) -> Flow {
        let info = &self.program.tasks[task.index()];
        let table = info.facts.ok_or(Stop::Fail)?;
        let facts = &self.state.facts[table as usize];
        // Most calls ask whether a plain fluent holds of some atoms.
        if facts.is_fluent
            && info.inner.is_none()
            && facts.key_length == arguments.len()
            && let Some(found) = facts.row_of_atoms(&self.heap, arguments)
        {
            test(found.is_some_and(|row| facts.entry(row).truth == Truth::True))?;
            return self.succeed(k);
        }
        self.consult_fully(task, table, arguments, k)
    }

    fn consult_fully(&mut self, task: Term, table: u32, arguments: &[Term], k: Next<'_>) -> Flow {
        let info = &self.program.tasks[task.index()];
        let facts = &self.state.facts[table as usize];
        let (key, length, is_fluent) = (&arguments[..facts.key_length], facts.len(), facts.is_fluent);
        let mut succeeded = false;
        if !self.all_ground(key)? {
            let flow = self.each_entry(table, arguments, &mut |m| {
                succeeded = true;
                m.succeed(k)
            });
            if flow != FAIL || succeeded && !is_fluent && !info.traits.has(Traits::RETRIABLE) {
                return flow;
            }
        } else if let Some(row) = self.entry_as_of(table, key, length)? {
            test(self.state.facts[table as usize].entry(row).truth == Truth::True)?;
            self.recall(table, row, arguments, key.len())?;
            return self.succeed(k);
        }
        let start = self.mark();
        if let Some(methods) = info.inner {
            let flow = self.run_task(methods, arguments, &mut |m| {
                test(!m.all_ground(key)? || m.entry_as_of(table, key, length)?.is_none())?;
                if info.traits.has(Traits::REMEMBERED) && m.all_ground(arguments)? {
                    m.remember(table, arguments, start)?;
                }
                succeeded = true;
                m.succeed(k)
            });
            if flow != FAIL {
                return flow;
            }
        }
        if succeeded || is_fluent || info.traits.has(Traits::FALLIBLE) {
            return FAIL;
        }
        self.undo(start);
        self.call_failed(task, arguments)
    }

    fn remember(&mut self, table: u32, arguments: &[Term], start: super::Mark) -> Flow {
        let text = self.pieces_since(start)?;
        self.with_terms(|m, stored| {
            for &argument in arguments {
                stored.push(m.renew(argument)?);
            }
            m.put_fact(table, stored, Truth::True, text)
        })
    }

    /// Unifies the arguments from `first` on with a row, and prints its text.
    #[inline]
    fn recall(&mut self, table: u32, row: u32, arguments: &[Term], first: usize) -> Flow {
        self.match_row(table, row, arguments, first)?;
        match self.state.facts[table as usize].entry(row).text {
            Term::NIL => Ok(()),
            text => self.write_text(text, false),
        }
    }

    #[inline]
    fn match_row(&mut self, table: u32, row: u32, arguments: &[Term], first: usize) -> Flow {
        for (column, &argument) in arguments.iter().enumerate().skip(first) {
            let value = self.renew(self.state.facts[table as usize].arguments(row)[column])?;
            self.unify(argument, value)?;
        }
        Ok(())
    }

    /// Each true entry that unifies with the arguments, in random order.
    fn each_entry(&mut self, table: u32, arguments: &[Term], k: Next<'_>) -> Flow {
        self.with_buffer(|m, rows: &mut Vec<u32>| {
            m.with_buffer(|m, ground: &mut Vec<u32>| {
                for (column, &argument) in (0..).zip(arguments) {
                    ground.extend(m.is_ground(argument)?.then_some(column));
                }
                m.state.facts[table as usize].find(&m.heap, arguments, ground, rows);
                m.work(rows.len())
            })?;
            // Drawing among the matches alone keeps the order independent of which index found them.
            let mut kept = 0;
            for place in 0..rows.len() {
                rows[kept] = rows[place];
                kept += usize::from(m.probe(|m| m.match_row(table, rows[place], arguments, 0))?);
            }
            m.holding(size_of_val(rows.as_slice()), |m| {
                m.draw(kept as u32, None, None, &mut |m, place| {
                    unless_failed(m.recall(table, rows[place as usize], arguments, 0).and_then(|()| m.succeed(k)))
                })
            })
        })
    }
}
