//! Runs the goals of a method.

use std::cell::Cell;

use step_runtime::internal::{FAIL, Flow, Machine, Next, Place, Stop, Term, done, inline};

use super::{Evaluator, with_room};
use crate::ir::builtins::HigherCode;
use crate::ir::{Action, BlockKind, Goal, GoalKind, Operand, Part, Pattern, Value};

/// The locals of one entry into a method. Each is written again whenever backtracking passes its definition again.
pub(super) struct Frame<'f> {
    evaluator: &'f Evaluator,
    locals: &'f [Cell<Term>],
}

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
                    let flow = m.with_stack(|m| self.run(m, &goals[index + 1..], k));
                    return m.cut(flow);
                }
                GoalKind::Act(action, operands) => self.act(m, *action, operands)?,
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
                self.with_values(m, operands, |m, values| m.call(values[0], &values[1..], k))
            }
            GoalKind::Scan(table, parts) => self.scan(m, *table, parts, k),
            _ => m.with_stack(|m| self.nested(m, goal, k)),
        }
    }

    #[inline(never)]
    fn nested(&self, m: &mut Machine<'_>, goal: &Goal, k: Next<'_>) -> Flow {
        let bodies = goal.bodies();
        let mut branch =
            |m: &mut Machine<'_>, number: usize| bodies.get(number).map_or(FAIL, |body| self.run(m, body, k));
        match goal.kind {
            GoalKind::Block(BlockKind::FirstOf | BlockKind::Cases, _) => m.first_of(bodies.len() as u32, &mut branch),
            GoalKind::Block(BlockKind::Randomly, _) => m.shuffle(bodies.len() as u32, &mut branch),
            GoalKind::Block(BlockKind::Sequence(slot), _) => {
                let position = usize::try_from(m.advance(slot)).unwrap_or(usize::MAX);
                branch(m, position)
            }
            GoalKind::Block(BlockKind::IfBinary(task), _) => branch(m, usize::from(!m.is_binary(self.get(task)))),
            GoalKind::Block(BlockKind::Once, _) => branch(m, 0),
            GoalKind::Block(BlockKind::Not, _) => {
                let mark = m.mark();
                let flow = self.evaluator.within(m, "not", |m, k| self.run(m, &bodies[0], k), k);
                m.negate(mark, flow)
            }
            GoalKind::Higher(higher, ref arguments, _) => self.with_values(m, arguments, |m, arguments| {
                let first: step_runtime::internal::Goal<'_> =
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

    fn scan(&self, m: &mut Machine<'_>, table: u32, parts: &[Part], k: Next<'_>) -> Flow {
        with_room(m, parts.len(), |m, arguments| {
            for (argument, part) in arguments.iter_mut().zip(parts) {
                *argument = if let Part::Is(operand) = *part { m.resolve(self.get(operand)) } else { Term::BLANK };
            }
            m.scan(table, arguments, &mut |m, row| {
                self.define(parts, |column| row[column]);
                inline::succeed(m, k)
            })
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
        if let (Pattern::Cons, [head, tail]) = (pattern, parts) {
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
            Value::Variable(hole) => inline::variable(m, hole),
            Value::Global(slot) => m.global(slot)?,
            Value::HeadGlobal(slot) => m.head_global(slot)?,
            Value::Tuple(ref cells) => self.with_values(m, cells, |m, cells| m.tuple(cells)),
            Value::Cons([head, tail]) => m.cons(self.get(head), self.get(tail)),
            Value::Structure(ref features) => self.with_values(m, features, |m, features| m.structure(features)),
            Value::Lambda([patterns, goals]) => m.lambda(self.get(patterns), self.get(goals)),
            Value::Compute(operator, [a, b]) => inline::compute(m, operator, self.get(a), self.get(b))?,
        })
    }

    #[inline]
    fn act(&self, m: &mut Machine<'_>, action: Action, operands: &[Operand]) -> Flow {
        let operand = |index: usize| self.get(operands[index]);
        match action {
            Action::Unify => inline::unify(m, operand(0), operand(1))?,
            Action::Different => inline::different(m, operand(0), operand(1))?,
            Action::Compare(comparison) => inline::compare(m, comparison, operand(0), operand(1))?,
            Action::Say(token) => m.recite(token)?,
            Action::Conjugate(suffix, slot) => m.conjugate(suffix, slot)?,
            Action::Assign(slot) => m.assign(slot, operand(0))?,
            Action::Add(slot) => m.add(operand(0), slot)?,
            Action::RemoveNext(slot) => m.remove_next(operand(0), slot)?,
            Action::Update(task, holds) => {
                self.with_values(m, operands, |m, arguments| m.update(Term::task(task), arguments, holds))?
            }
            Action::UpdateGoal => m.update_goal(operand(0))?,
            Action::Cool(calls, ready, rest) => m.cool(calls, ready, rest)?,
            Action::RequireGround => m.require_ground(operand(0))?,
            Action::RequireNegatable => m.require_negatable(operand(0))?,
            Action::RequireSet(slot) => m.require_set(slot)?,
            Action::NoteCall(task) => {
                self.with_values(m, operands, |m, arguments| m.note_call(Term::task(task), arguments))
            }
            Action::EnterFrame(site) => m.enter_frame(site),
            Action::LeaveFrame => m.leave_frame(),
            // `run` has dealt with it.
            Action::Cut => {}
            Action::Hole => return FAIL,
        }
        Ok(())
    }
}
