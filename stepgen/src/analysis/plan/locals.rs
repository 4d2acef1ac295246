//! Defines each variable at its first occurrence.
//!
//! Where that occurrence would only bind it, the local simply takes the value, and needs no cell and no trail entry.

use step_runtime::internal::{Commit, Exhaustion, Tag, Term};

use super::optimizations::Optimizations;
use crate::common::text::Span;
use crate::ir::{
    Action, BlockKind, Body, Dispatch, Goal, GoalKind, Local, LocalName, Method, MethodTable, Operand, Part, Program,
    Value,
};

pub(super) fn define_locals(program: &mut Program, optimizations: Optimizations) {
    let scans: Vec<Option<u32>> =
        (0..program.tasks.len()).map(|task| scannable(program, task).filter(|_| optimizations.scans)).collect();
    for task in &mut program.tasks {
        let Body::Methods(methods) = &mut task.body else { continue };
        for method in methods.list.iter_mut().filter(|method| !method.goals.is_empty()) {
            define(method, &scans, optimizations.first_occurrences);
        }
    }
}

/// The table of a predicate that is nothing but ground facts.
fn scannable(program: &Program, task: usize) -> Option<u32> {
    let task = &program.tasks[task];
    let Dispatch::Table(MethodTable { number, .. }) = task.methods()?.dispatch else { return None };
    let table = &program.tables[number as usize];
    let is_fact = |row: &[Term]| row[table.arity] == Term::NULL && !row.iter().any(|cell| cell.is(Tag::Blank));
    let is_plain =
        task.commit == Commit::Never && task.exhaustion == Exhaustion::Fail && !table.history && !program.keeps_frames;
    (is_plain && table.cells.chunks(table.arity + 1).all(is_fact)).then_some(number)
}

fn define(method: &mut Method, scans: &[Option<u32>], shortcuts: bool) {
    let count = method.locals.len();
    let (mut uses, mut last_use, mut position) = (vec![0; count], vec![0; count], 0);
    method.walk(&mut |goal| {
        position += 1;
        goal.each_operand(&mut |operand| {
            if let Some(local) = operand.local() {
                uses[local as usize] += 1;
                last_use[local as usize] = position;
            }
        });
    });
    let defined = method.locals.iter().map(|name| *name == LocalName::Temporary).collect();
    let mut definer = Definer {
        names: &mut method.locals,
        uses,
        last_use,
        position: 0,
        defined,
        scope: Vec::new(),
        scans,
        shortcuts,
    };
    let mut goals = std::mem::replace(&mut method.goals, Vec::with_capacity(position)).into_iter();
    definer.goals(goals.by_ref().take(method.head_length), &mut method.goals);
    method.head_length = method.goals.len();
    definer.goals(goals, &mut method.goals);
}

struct Definer<'d> {
    names: &'d mut Vec<LocalName>,
    uses: Vec<u32>,
    /// The position of the last goal that uses each local. Goals are numbered from 1 in the order of `Goal::walk`.
    last_use: Vec<usize>,
    position: usize,
    defined: Vec<bool>,
    /// The locals defined so far, to forget at the end of their body.
    scope: Vec<Local>,
    scans: &'d [Option<u32>],
    shortcuts: bool,
}

impl Definer<'_> {
    fn body(&mut self, goals: Vec<Goal>) -> Vec<Goal> {
        let (outer, mut out) = (self.scope.len(), Vec::with_capacity(goals.len()));
        self.goals(goals, &mut out);
        self.scope.drain(outer..).for_each(|local| self.defined[local as usize] = false);
        out
    }

    fn goals(&mut self, goals: impl IntoIterator<Item = Goal>, out: &mut Vec<Goal>) {
        for goal in goals {
            self.position += 1;
            self.goal(goal, out);
        }
    }

    fn is_new(&self, operand: Operand) -> Option<Local> {
        operand.local().filter(|&local| !self.defined[local as usize])
    }

    /// A new variable that nothing else refers to.
    fn is_singleton(&self, operand: Operand) -> Option<Local> {
        self.is_new(operand).filter(|&local| self.shortcuts && self.uses[local as usize] == 1)
    }

    fn note_defined(&mut self, local: Local) {
        self.defined[local as usize] = true;
        self.scope.push(local);
    }

    fn ensure(&mut self, operand: Operand, span: Span, out: &mut Vec<Goal>) {
        if let Some(local) = self.is_new(operand) {
            self.note_defined(local);
            out.push(GoalKind::Let(local, Value::Variable(self.names[local as usize].hole())).at(span));
        }
    }

    fn goal(&mut self, mut goal: Goal, out: &mut Vec<Goal>) {
        let (mut repeats, span) = (Vec::new(), goal.span);
        match &mut goal.kind {
            GoalKind::Act(Action::Unify, sides)
                if self.shortcuts && sides.iter().any(|&side| self.is_new(side).is_some()) =>
            {
                let (new, value) =
                    if self.is_new(sides[1]).is_some() { (sides[1], sides[0]) } else { (sides[0], sides[1]) };
                self.ensure(value, span, out);
                if let Some(local) = self.is_new(new).filter(|_| self.is_singleton(new).is_none()) {
                    self.note_defined(local);
                    out.push(GoalKind::Let(local, Value::Copy(value)).at(span));
                }
                return;
            }
            GoalKind::Let(_, Value::Tuple(cells)) => self.make_holes(cells),
            GoalKind::Match(subject, _, parts) => {
                self.ensure(*subject, span, out);
                self.take_parts(parts, &mut repeats);
            }
            GoalKind::Call(task, arguments) => {
                if let Some(table) = self.scans[*task as usize] {
                    let mut parts: Vec<Part> = arguments.iter().copied().map(Part::Is).collect();
                    self.take_parts(&mut parts, &mut repeats);
                    goal.kind = GoalKind::Scan(table, parts);
                }
            }
            _ => {}
        }
        goal.each_operand(&mut |operand| self.ensure(operand, span, out));
        self.nested(&mut goal, out);
        out.push(goal);
        out.extend(repeats.into_iter().map(|repeat| repeat.at(span)));
    }

    fn make_holes(&mut self, cells: &mut [Operand]) {
        for cell in cells {
            if let Some(local) = self.is_singleton(*cell) {
                *cell = Operand::Constant(self.names[local as usize].hole());
            }
        }
    }

    /// Lets each new variable take what stands in its place. One that stands in two places is unified afterwards.
    fn take_parts(&mut self, parts: &mut [Part], repeats: &mut Vec<GoalKind>) {
        let outer = self.scope.len();
        for part in parts.iter_mut().filter(|_| self.shortcuts) {
            let Part::Is(operand @ Operand::Local(local)) = *part else { continue };
            if self.is_singleton(operand).is_some() {
                *part = Part::Any;
            } else if self.is_new(operand).is_some() {
                self.defined[local as usize] = true;
                self.scope.push(local);
                *part = Part::New(local);
            } else if self.scope[outer..].contains(&local) {
                let again = self.names.len() as Local;
                self.names.push(LocalName::Temporary);
                self.defined.push(true);
                *part = Part::New(again);
                repeats.push(GoalKind::Act(Action::Unify, vec![Operand::Local(again), operand]));
            }
        }
    }

    /// Makes the variables that a goal's bodies share with anything outside them, then goes into the bodies.
    fn nested(&mut self, goal: &mut Goal, out: &mut Vec<Goal>) {
        let mut ends = Vec::new();
        let mut end = self.position;
        for body in goal.bodies() {
            body.iter().for_each(|goal| goal.walk(&mut |_| end += 1));
            ends.push(end);
        }
        // A negation binds nothing, so a variable is as new after it as before.
        let leaks = !matches!(goal.kind, GoalKind::Block(BlockKind::Not, _));
        for (body, own_end) in goal.bodies().iter().zip(ends).filter(|_| leaks) {
            // Branches exclude each other, but a loop's body runs after its generator.
            let end = if matches!(goal.kind, GoalKind::Higher(..)) { own_end } else { end };
            let mut share = |operand: Operand| {
                if self.is_new(operand).is_some_and(|local| self.last_use[local as usize] > end) {
                    self.ensure(operand, goal.span, out);
                }
            };
            body.iter().for_each(|goal| goal.walk(&mut |goal| goal.each_operand(&mut share)));
        }
        for body in goal.bodies_mut() {
            *body = self.body(std::mem::take(body));
        }
    }
}
