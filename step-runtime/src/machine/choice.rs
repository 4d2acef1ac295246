//! Trying alternatives, in order or at random.
//!
//! Compiled and evaluated code both draw through here, whatever the optimisations, so a seed gives one text.

use std::cell::Cell;

use super::{FAIL, Flow, Machine, Next, Stop, Traced, done, inline};
use crate::program::{Table, Traits};
use crate::term::{Tag, Term};

/// The methods of a table that have code, by number.
type Methods<'m> = &'m mut dyn FnMut(&mut Machine<'_>, usize, Next<'_>) -> Flow;
/// Tries the alternative with this number. `None` asks for the next one.
pub(crate) type Attempt<'t> = &'t mut dyn FnMut(&mut Machine<'_>, u32) -> Option<Flow>;
type Weight<'w> = &'w dyn Fn(u32) -> f32;

/// `k`, setting `succeeded` whenever it is called.
pub fn noting<'k>(succeeded: &'k Cell<bool>, k: Next<'k>) -> impl FnMut(&mut Machine<'_>) -> Flow + 'k {
    move |m| {
        succeeded.set(true);
        inline::succeed(m, k)
    }
}

/// What a `match` on an argument sees: a key itself, or else a stand-in for its kind.
pub mod shape {
    use crate::term::{Tag, Term};

    /// An unbound variable.
    pub const UNBOUND: Term = Term::HOLE;
    /// A non-empty tuple, text or list.
    pub const SEQUENCE: Term = Term::compound(Tag::Cons, 0, 2);

    /// The shape of a resolved term.
    #[inline(always)]
    pub fn of(term: Term) -> Term {
        if term.is_variable() {
            UNBOUND
        } else if !term.is_sequence() {
            term
        } else if term.size() == 0 {
            Term::NIL
        } else {
            SEQUENCE
        }
    }
}

/// `None` for failure, which asks for the next alternative.
#[inline]
pub(crate) fn unless_failed(flow: Flow) -> Option<Flow> {
    (flow != FAIL).then_some(flow)
}

impl Machine<'_> {
    /// Goes back to `mark` to try another branch of a block or another solution of a built-in.
    #[inline]
    pub fn retry(&mut self, mark: super::Mark) -> Flow {
        self.undo(mark);
        self.work(1)
    }

    /// Tries `attempt` on each item in turn, until one does not fail.
    #[inline]
    pub fn try_each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut attempt: impl FnMut(&mut Self, T) -> Flow,
    ) -> Flow {
        let mark = self.mark();
        for item in items {
            match attempt(self, item) {
                FAIL => self.retry(mark)?,
                flow => return flow,
            }
        }
        FAIL
    }

    /// The first draw among `count` alternatives of equal weight.
    #[inline]
    pub fn pick(&mut self, count: u32) -> usize {
        self.state.random.below(count.into()) as usize
    }

    /// The first draw among all the rows of a random table.
    #[inline]
    pub fn pick_row(&mut self, table: u32) -> usize {
        let table = &self.program.tables[table as usize];
        if table.weights.is_empty() { self.pick(table.len() as u32) } else { self.pick_weighted(table) }
    }

    fn pick_weighted(&mut self, table: &Table) -> usize {
        let sums = table.running_weights();
        let Some(&total) = sums.last().filter(|total| **total > 0.0) else { return 0 };
        let target = self.state.random.fraction() * total;
        sums.partition_point(|&sum| sum <= target && sum < total)
    }

    /// Prints one row, at random, of a table that has no arguments and no code.
    #[inline]
    pub fn say_any(&mut self, table: u32) {
        let row = self.pick_row(table);
        let action = self.program.tables[table as usize].cells[row];
        if action != Term::NULL {
            inline::say(self, action);
        }
    }

    /// `[firstOf]`: tries each of `count` branches in order.
    pub fn first_of(&mut self, count: u32, branch: &mut dyn FnMut(&mut Machine<'_>, usize) -> Flow) -> Flow {
        let mark = self.mark();
        for number in 0..count as usize {
            let flow = branch(self, number);
            if let Some(flow) = self.unless_retrying(flow) {
                return flow;
            }
            self.retry(mark)?;
        }
        FAIL
    }

    /// BotL's `!`, given how all that follows it has ended. The method or branch that holds it must be the next
    /// thing to hear of a failure, and must then ask [`Self::was_cut`].
    #[inline]
    pub fn cut(&mut self, rest: Flow) -> Flow {
        self.is_cut = rest == FAIL;
        rest
    }

    /// Whether a failure has just passed a cut.
    #[inline]
    pub fn was_cut(&mut self) -> bool {
        std::mem::take(&mut self.is_cut)
    }

    /// `None` for a failure that asks for the next method or branch.
    #[inline]
    fn unless_retrying(&mut self, flow: Flow) -> Option<Flow> {
        (flow != FAIL || self.was_cut()).then_some(flow)
    }

    /// `[randomly]` as a block: tries each of `count` branches, in random order.
    pub fn shuffle(&mut self, count: u32, branch: &mut dyn FnMut(&mut Machine<'_>, usize) -> Flow) -> Flow {
        self.draw(count, None, None, &mut |m, number| unless_failed(branch(m, number as usize)))
    }

    /// Tries the numbers below `count` in random order, drawing each when it is needed. Weights of 0 or less come
    /// last, in order. `first` is the first draw, if the caller has a quicker way to make it.
    pub(crate) fn draw(
        &mut self,
        count: u32,
        weight: Option<Weight<'_>>,
        first: Option<usize>,
        attempt: Attempt<'_>,
    ) -> Flow {
        if count == 0 {
            return FAIL;
        }
        let mark = self.mark();
        let mut place = first.unwrap_or_else(|| self.draw_one(count, weight, |place| place));
        if let Some(flow) = attempt(self, place as u32) {
            return flow;
        }
        self.with_buffer(|m, left: &mut Vec<u32>| {
            left.extend(0..count);
            m.work(left.len() / 8)?;
            m.holding(size_of_val(left.as_slice()), |m| {
                loop {
                    m.retry(mark)?;
                    if weight.is_some() {
                        left.remove(place);
                        m.work(left.len() / 8)?;
                    } else {
                        left.swap_remove(place);
                    }
                    if left.is_empty() {
                        return FAIL;
                    }
                    place = m.draw_one(left.len() as u32, weight, |place| left[place as usize]);
                    if let Some(flow) = attempt(m, left[place]) {
                        return flow;
                    }
                }
            })
        })
    }

    fn draw_one(&mut self, count: u32, weight: Option<Weight<'_>>, number_at: impl Fn(u32) -> u32) -> usize {
        let Some(weight) = weight else { return self.pick(count) };
        let share = |place: u32| f64::from(weight(number_at(place)).max(0.0));
        let total: f64 = (0..count).map(share).sum();
        if total <= 0.0 {
            return 0;
        }
        let (target, mut sum) = (self.state.random.fraction() * total, 0.0);
        let reaches_target = |&place: &u32| {
            sum += share(place);
            sum > target || sum >= total
        };
        (0..count).find(reaches_target).unwrap_or(0) as usize
    }

    /// Offers `attempt` each row that admits the resolved `arguments`, in the order that the table calls for.
    #[inline]
    fn try_rows(
        &mut self,
        table: &Table,
        arguments: &[Term],
        mut attempt: impl FnMut(&mut Machine<'_>, u32) -> Option<Flow>,
    ) -> Flow {
        if table.random {
            return self.draw_rows(table, arguments, &mut attempt);
        }
        let mark = self.mark();
        for row in table.candidates(arguments) {
            if Table::admits(table.row(row), arguments) {
                if let Some(flow) = attempt(self, row) {
                    return flow;
                }
                inline::undo(self, mark);
            }
            self.spend()?;
        }
        FAIL
    }

    fn draw_rows(&mut self, table: &Table, arguments: &[Term], attempt: Attempt<'_>) -> Flow {
        let mut draw_among = |m: &mut Self, rows: &[u32]| {
            let weight = |place: u32| table.weights[rows[place as usize] as usize];
            let weight = (!table.weights.is_empty()).then_some(&weight as Weight<'_>);
            let first = (weight.is_some() && rows.len() == table.len()).then(|| m.pick_weighted(table));
            m.draw(rows.len() as u32, weight, first, &mut |m, place| {
                attempt(m, rows[place as usize]).or_else(|| m.spend().err().map(Err))
            })
        };
        let candidates = table.candidates(arguments);
        match candidates.exactly() {
            Some(rows) => draw_among(self, rows),
            None => self.with_buffer(|m, rows: &mut Vec<u32>| {
                let mut scanned = 0;
                rows.extend(
                    candidates.inspect(|_| scanned += 1).filter(|&row| Table::admits(table.row(row), arguments)),
                );
                m.work(scanned)?;
                m.holding(size_of_val(rows.as_slice()), |m| draw_among(m, rows))
            }),
        }
    }

    /// Calls `task` by way of its method table. The arguments must be resolved.
    pub fn call_table(
        &mut self,
        task: Term,
        table: u32,
        arguments: &[Term],
        methods: Methods<'_>,
        k: Next<'_>,
    ) -> Flow {
        let (table, info) = (&self.program.tables[table as usize], &self.program.tasks[task.index()]);
        let promoted = info.facts.is_some_and(|facts| self.state.facts[facts as usize].is_fluent);
        let retriable = promoted || info.traits.has(Traits::RETRIABLE);
        let fallible = info.traits.has(Traits::FALLIBLE);
        if retriable && fallible {
            return self.try_rows(table, arguments, |m, row| {
                let flow = m.try_row(table, row, arguments, methods, k);
                m.unless_retrying(flow)
            });
        }
        let succeeded = Cell::new(false);
        let k = &mut noting(&succeeded, k);
        let flow = self.try_rows(table, arguments, |m, row| {
            unless_failed(m.try_row(table, row, arguments, methods, k))
                .or((succeeded.get() && !retriable).then_some(FAIL))
        });
        if flow == FAIL && !fallible && !succeeded.get() { self.call_failed(task, arguments) } else { flow }
    }

    /// Like [`Self::call_table`], for a task that leaves no choice point.
    pub fn call_table_once(
        &mut self,
        task: Term,
        table: u32,
        arguments: &[Term],
        methods: &mut dyn FnMut(&mut Machine<'_>, usize) -> Flow,
    ) -> Flow {
        let table = &self.program.tables[table as usize];
        let flow = self.try_rows(table, arguments, |m, row| {
            let action = table.row(row)[table.arity];
            let flow = match action.is(Tag::Int) {
                true => methods(m, action.index()).at(m, table.code_sites[action.index()]),
                false => m.answer(table, row, arguments),
            };
            m.unless_retrying(flow)
        });
        if flow == FAIL && !self.program.tasks[task.index()].traits.has(Traits::FALLIBLE) {
            return self.call_failed(task, arguments);
        }
        flow
    }

    #[inline]
    fn try_row(&mut self, table: &Table, row: u32, arguments: &[Term], methods: Methods<'_>, k: Next<'_>) -> Flow {
        let action = table.row(row)[table.arity];
        if action.is(Tag::Int) {
            return methods(self, action.index(), k).at_before(self, table.code_sites[action.index()], k);
        }
        self.answer(table, row, arguments)?;
        inline::succeed(self, k)
    }

    /// Matches a row that is all data, and prints its text.
    #[inline]
    fn answer(&mut self, table: &Table, row: u32, arguments: &[Term]) -> Flow {
        let cells = table.row(row);
        for (&cell, &argument) in cells.iter().zip(arguments) {
            if cell != argument && cell != Term::BLANK {
                inline::unify(self, argument, cell)?;
            }
        }
        if table.history {
            self.note_call(Term::task(table.task), arguments);
        }
        if let Some(&site) = table.row_sites.get(row as usize) {
            self.enter_frame(site);
            self.leave_frame();
        }
        match cells[table.arity] {
            Term::NULL => Ok(()),
            pieces if pieces.is(Tag::Text) => self.write_text(pieces, false),
            phrase => self.recite(phrase),
        }
    }

    /// [`inline::scan`], compiled once.
    pub fn scan(
        &mut self,
        table: u32,
        arguments: &[Term],
        visit: &mut dyn FnMut(&mut Machine<'_>, &[Term]) -> Flow,
    ) -> Flow {
        inline::scan(self, table, arguments, visit)
    }

    /// [`inline::scan`] for a random table, or when the stack is low.
    #[cold]
    pub(super) fn scan_slowly(
        &mut self,
        table: &Table,
        arguments: &[Term],
        visit: &mut dyn FnMut(&mut Machine<'_>, &[Term]) -> Flow,
    ) -> Flow {
        self.with_stack(|m| {
            m.try_rows(table, arguments, |m, row| {
                let cells = table.row(row);
                unless_failed(inline::match_fact(m, cells, arguments).and_then(|()| visit(m, cells)))
            })
        })
    }

    /// The first solution of a goal, or `false` if it has none; the caller undoes a failure.
    pub(crate) fn first_solution(&mut self, goal: super::Goal<'_>) -> Result<bool, Stop> {
        super::succeeds(goal(self, &mut done))
    }
}
