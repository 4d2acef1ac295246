//! Runs the goals of a method.

use std::cell::Cell;

use step_runtime::internal::{self as rt, FAIL, Flow, Machine, Next, Place, Stop, Term, done, inline};

use super::definition::{Evaluator, Frame};
use super::room::with_room;
use crate::ir::builtins::HigherCode;
use crate::ir::{Action, BlockKind, BranchOrder, Goal, GoalKind, Operand, Part, Pattern, Value};

impl Evaluator {
    pub(super) fn frame<'f>(&'f self, locals: &'f mut [Term]) -> Frame<'f> {
        Frame { evaluator: self, locals: Cell::from_mut(locals).as_slice_of_cells() }
    }
}

impl Frame<'_> {
    #[inline]
    pub fn get(&self, operand: Operand) -> Term {
        match operand {
            Operand::Constant(term) => term,
            Operand::Local(local) => self.locals[local as usize].get(),
        }
    }

    #[inline]
    fn with_values<T>(
        &self,
        m: &mut Machine<'_>,
        operands: &[Operand],
        work: impl FnOnce(&mut Machine<'_>, &mut [Term]) -> T,
    ) -> T {
        with_room(m, operands.len(), |m, values| {
            values.iter_mut().zip(operands).for_each(|(place, &operand)| *place = self.get(operand));
            work(m, values)
        })
    }

    pub fn run(&self, m: &mut Machine<'_>, goals: &[Goal], k: Next<'_>) -> Flow {
        for (index, goal) in goals.iter().enumerate() {
            match &goal.kind {
                GoalKind::Let(local, value) => self.locals[*local as usize].set(self.value(m, value)?),
                GoalKind::Match(subject, pattern, parts) => self.matching(m, self.get(*subject), *pattern, parts)?,
                GoalKind::Act(Action::Cut, _) => {
                    let flow = rt::with_stack(m, |m| self.run(m, &goals[index + 1..], k));
                    return flow.inspect_err(|_| rt::pass_cut(m));
                }
                GoalKind::Act(action, operands) => self.act(m, *action, operands)?,
                GoalKind::FirstRow(table, parts) => self.with_key(m, parts, |m, key| {
                    let row = rt::first_row(m, *table, key).ok_or_else(|| m.stop())?;
                    self.define(parts, |column| row[column]);
                    Ok(())
                })?,
                _ if !self.evaluator.program.searches(goal) => self.call(m, goal, &mut done)?,
                _ if index + 1 == goals.len() => return self.call(m, goal, k),
                _ => return self.call(m, goal, &mut |m| self.run(m, &goals[index + 1..], k)),
            }
        }
        inline::succeed(m, k)
    }

    /// A goal that does not search is given `done`.
    #[inline(never)]
    fn call(&self, m: &mut Machine<'_>, goal: &Goal, k: Next<'_>) -> Flow {
        match &goal.kind {
            GoalKind::Call(task, arguments) => {
                self.with_values(m, arguments, |m, arguments| self.evaluator.task(m, *task, arguments, k))
            }
            GoalKind::Builtin(builtin, arguments) => {
                self.with_values(m, arguments, |m, arguments| self.evaluator.builtin(m, builtin, arguments, k))
            }
            GoalKind::CallValue(operands) => {
                self.with_values(m, operands, |m, values| rt::call_value(m, values[0], &values[1..], k))
            }
            _ => rt::with_stack(m, |m| self.nested(m, goal, k)),
        }
    }

    #[inline(never)]
    fn nested(&self, m: &mut Machine<'_>, goal: &Goal, k: Next<'_>) -> Flow {
        let bodies = goal.bodies();
        let mut branch = |m: &mut Machine<'_>, number: usize| match (bodies.get(number), &self.evaluator.observer) {
            (None, _) => FAIL,
            (Some(body), None) => self.run(m, body, k),
            (Some(body), Some(observer)) => observer.branch(m, goal, number, &mut |m, k| self.run(m, body, k), k),
        };
        match goal.kind {
            GoalKind::Block(BlockKind::FirstOf | BlockKind::Cases, _) => {
                let mark = m.mark();
                for number in 0..bodies.len() {
                    match branch(m, number) {
                        FAIL if !rt::was_cut(m) => rt::retry(m, mark)?,
                        flow => return flow,
                    }
                }
                FAIL
            }
            GoalKind::Block(BlockKind::Reordered(order), _) => reordered(m, order, bodies.len() as u32, &mut branch),
            GoalKind::Scan(table, ref parts) => self.scan(m, table, parts, k),
            GoalKind::Block(BlockKind::EachRow, _) => self.each_row(m, &bodies[0]),
            GoalKind::Block(BlockKind::Sequence(slot), _) => {
                let position = usize::try_from(rt::advance_counter(m, slot)).unwrap_or(usize::MAX);
                branch(m, position)
            }
            GoalKind::Block(BlockKind::IfBinary(task), _) => branch(m, usize::from(!rt::is_binary(m, self.get(task)))),
            GoalKind::Block(BlockKind::IfNoFacts(table), _) => branch(m, usize::from(!rt::has_no_facts(m, table))),
            GoalKind::Block(BlockKind::Once, _) => branch(m, 0),
            GoalKind::Block(BlockKind::Not, _) => {
                let mark = m.mark();
                match self.evaluator.within(m, "not", |m, k| self.run(m, &bodies[0], k), k) {
                    Ok(()) => FAIL,
                    Err(_) => rt::retry(m, mark),
                }
            }
            GoalKind::Higher(higher, ref arguments, _) => self.with_values(m, arguments, |m, arguments| {
                let first: rt::Solver<'_> =
                    &mut |m, k| self.evaluator.within(m, higher.function, |m, k| self.run(m, &bodies[0], k), k);
                match higher.code {
                    HigherCode::Gather(builtin) => builtin(m, arguments, first),
                    HigherCode::Loop(builtin) => builtin(m, arguments, first, &mut |m, k| self.run(m, &bodies[1], k)),
                    HigherCode::Around(builtin) => builtin(m, arguments, first, k),
                }
            }),
            _ => FAIL,
        }
    }

    /// Runs `work` on what a scan looks for.
    fn with_key(
        &self,
        m: &mut Machine<'_>,
        parts: &[Part],
        work: impl FnOnce(&mut Machine<'_>, &[Term]) -> Flow,
    ) -> Flow {
        with_room(m, parts.len(), |m, key| {
            for (argument, part) in key.iter_mut().zip(parts) {
                *argument = if let Part::Is(operand) = *part { m.resolve(self.get(operand)) } else { Term::BLANK };
            }
            work(m, key)
        })
    }

    fn scan(&self, m: &mut Machine<'_>, table: u32, parts: &[Part], k: Next<'_>) -> Flow {
        self.with_key(m, parts, |m, key| {
            let mut rows = rt::Rows::new(m, table, key);
            while let Some(row) = rows.next(m, key) {
                self.define(parts, |column| row[column]);
                if inline::succeed(m, k).is_ok() {
                    return Ok(());
                }
            }
            Err(m.stop())
        })
    }

    fn each_row(&self, m: &mut Machine<'_>, goals: &[Goal]) -> Flow {
        let [Goal { kind: GoalKind::Scan(table, parts), .. }, body @ ..] = goals else { return FAIL };
        self.with_key(m, parts, |m, key| {
            let mut rows = rt::Rows::new(m, *table, key);
            while let Some(row) = rows.next(m, key) {
                self.define(parts, |column| row[column]);
                if self.run(m, body, &mut done).is_ok() {
                    rows.keep(m);
                }
            }
            if m.has_erred() { Err(Stop::Error) } else { Ok(()) }
        })
    }

    #[inline]
    fn define(&self, parts: &[Part], read: impl Fn(usize) -> Term) {
        for (index, part) in parts.iter().enumerate() {
            if let Part::New(local) = *part {
                self.locals[local as usize].set(read(index));
            }
        }
    }

    #[inline]
    fn matching(&self, m: &mut Machine<'_>, subject: Term, pattern: Pattern, parts: &[Part]) -> Flow {
        let place = |part: &Part| part.to_unify().map_or(Place::New, |operand| Place::Is(self.get(operand)));
        if let (Pattern::FreshCons, [head, tail]) = (pattern, parts) {
            let found = inline::bind_cons(m, subject, place(head), place(tail));
            self.define(parts, |index| found[index]);
            return Ok(());
        } else if let (Pattern::Cons, [head, tail]) = (pattern, parts) {
            return inline::match_cons(m, subject, place(head), place(tail))
                .map(|found| self.define(parts, |index| found[index]));
        }
        let tuple = inline::match_tuple(m, subject, parts.len())?;
        for (index, part) in parts.iter().enumerate() {
            if let Part::Is(operand) = *part {
                inline::unify(m, m.element(tuple, index), self.get(operand))?;
            }
        }
        self.define(parts, |index| m.element(tuple, index));
        Ok(())
    }

    #[inline]
    fn value(&self, m: &mut Machine<'_>, value: &Value) -> Result<Term, Stop> {
        Ok(match *value {
            Value::Copy(operand) => self.get(operand),
            Value::Resolved(operand) => m.resolve(self.get(operand)),
            Value::Variable(hole) => inline::new_variable(m, self.get(hole)),
            Value::Returned(output) => m.returned(output as usize),
            Value::Global(slot) => rt::read_global(m, slot)?,
            Value::HeadGlobal(slot) => rt::read_head_global(m, slot)?,
            Value::Tuple(ref cells) => self.with_values(m, cells, |m, cells| {
                cells.iter_mut().for_each(|cell| *cell = m.resolve(*cell));
                rt::new_tuple(m, cells)
            }),
            Value::Cons([head, tail]) => rt::new_cons(m, m.resolve(self.get(head)), m.resolve(self.get(tail))),
            Value::Structure(ref features) => {
                self.with_values(m, features, |m, features| rt::new_structure(m, features))
            }
            Value::Lambda([patterns, goals]) => rt::new_lambda(m, self.get(patterns), self.get(goals)),
            Value::Compute(operator, [a, b]) => inline::compute(m, operator, self.get(a), self.get(b))?,
        })
    }

    #[inline]
    fn act(&self, m: &mut Machine<'_>, action: Action, operands: &[Operand]) -> Flow {
        let operand = |index: usize| self.get(operands[index]);
        match action {
            Action::Unify => inline::unify(m, operand(0), operand(1))?,
            Action::UnifyFeatures => {
                self.with_values(m, operands, |m, all| rt::unify_features(m, all[0], &all[1..]))?
            }
            Action::BindFresh => inline::bind_fresh(m, operand(0), operand(1)),
            Action::Different => inline::different(m, operand(0), operand(1))?,
            Action::Compare(comparison) => inline::compare(m, comparison, operand(0), operand(1))?,
            Action::Say(token) => rt::say_or_read(m, token)?,
            Action::Conjugate(suffix, slot) => rt::conjugate(m, suffix, slot)?,
            Action::Assign(slot) => rt::assign(m, slot, operand(0))?,
            Action::Add(slot) => rt::add_to_collection(m, operand(0), slot)?,
            Action::RemoveNext(slot) => rt::remove_next(m, operand(0), slot)?,
            Action::Update(task, holds) => {
                self.with_values(m, operands, |m, arguments| rt::update_fact(m, Term::task(task), arguments, holds))?
            }
            Action::HasFact(table) => {
                self.with_values(m, operands, |m, arguments| rt::has_fact(m, table, arguments))?
            }
            Action::SayAny(table) => rt::say_any(m, table),
            Action::Return => (0..operands.len()).for_each(|output| m.give(output, operand(output))),
            Action::UpdateGoal => rt::update_goal(m, operand(0))?,
            Action::Cool(calls, ready, rest) => rt::pass_cooldown(m, calls, ready, rest)?,
            Action::RequireGround => rt::require_ground(m, operand(0))?,
            Action::RequireNegatable => rt::require_negatable(m, operand(0))?,
            Action::RequireSet(slot) => rt::require_set(m, slot)?,
            Action::NoteCall(task) => {
                self.with_values(m, operands, |m, arguments| rt::note_any_call(m, Term::task(task), arguments))
            }
            Action::EnterFrame(site) => rt::enter_frame(m, site),
            Action::LeaveFrame => rt::leave_frame(m),
            // `run` deals with the first, and the second is for generated code alone.
            Action::Cut | Action::NoteSuccess => {}
            Action::Hole => return FAIL,
        }
        Ok(())
    }
}

fn reordered(
    m: &mut Machine<'_>,
    order: BranchOrder,
    count: u32,
    branch: &mut impl FnMut(&mut Machine<'_>, usize) -> Flow,
) -> Flow {
    fn try_each<T>(
        m: &mut Machine<'_>,
        mut order: T,
        next: impl Fn(&mut T, &mut Machine<'_>) -> Option<u32>,
        branch: &mut impl FnMut(&mut Machine<'_>, usize) -> Flow,
    ) -> Flow {
        while let Some(number) = next(&mut order, m) {
            if branch(m, number as usize).is_ok() {
                return Ok(());
            }
        }
        Err(m.stop())
    }
    match order {
        BranchOrder::Random | BranchOrder::Weighted(_) => {
            let shuffle = rt::Shuffle::new(m, count);
            let next = |shuffle: &mut rt::Shuffle, m: &mut Machine<'_>| {
                if let BranchOrder::Weighted(weights) = order {
                    shuffle.next_by_weights(m, weights)
                } else {
                    shuffle.next(m)
                }
            };
            try_each(m, shuffle, next, branch)
        }
        BranchOrder::Cycle(slot) | BranchOrder::Shuffle(slot) => {
            let turns = rt::Turns::new(m, slot, count);
            try_each(
                m,
                turns,
                if order == BranchOrder::Cycle(slot) { rt::Turns::next_in_cycle } else { rt::Turns::next_in_shuffle },
                branch,
            )
        }
    }
}
