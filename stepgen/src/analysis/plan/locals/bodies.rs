//! Follows a built-in or a block. A variable that its bodies share with what is outside them is either returned by
//! them, or made beforehand.

use step_runtime::internal::MOST_RETURNED;

use super::definer::Definer;
use crate::analysis::plan::outputs;
use crate::analysis::plan::shortcuts::Shortcut;
use crate::common::text::Span;
use crate::ir::builtins::HigherCode;
use crate::ir::{Action, BlockKind, Goal, GoalKind, Known, Local, Operand, Value};

impl Definer<'_, '_> {
    pub(super) fn compound(&mut self, mut goal: Goal, out: &mut Vec<Goal>) {
        let (span, inside) = (goal.span, operands_within(goal.bodies()));
        let output = self.take_sure_output(&mut goal.kind, &inside, span, out);
        let mut ends = Vec::new();
        let mut end = self.position;
        for body in goal.bodies() {
            body.iter().for_each(|goal| goal.walk(&mut |_| end += 1));
            ends.push(end);
        }
        let template = self.take_template(&mut goal.kind, end);
        goal.each_operand(&mut |operand| self.ensure(operand, span, out));
        let returned = match &goal.kind {
            // A negation binds nothing, so a variable is as new after it as before.
            GoalKind::Block(BlockKind::Not, _) => Vec::new(),
            GoalKind::Block(..) => self.share(&inside, end, MOST_RETURNED, span, out),
            GoalKind::Higher(higher, ..) if matches!(higher.code, HigherCode::Loop(_)) => {
                self.share(&inside, end, 0, span, out);
                return self.looping(goal, ends[0], out);
            }
            GoalKind::Higher(higher, ..) if template.is_some() && keeps_winner(higher.function) => {
                let others: Vec<Operand> = inside.iter().copied().filter(|it| it.local() != template).collect();
                template.into_iter().chain(self.share(&others, end, MOST_RETURNED - 1, span, out)).collect()
            }
            _ => {
                self.share(&inside, end, 0, span, out);
                Vec::from_iter(template)
            }
        };
        let mut known = vec![Known::Int; returned.len()];
        for body in goal.bodies_mut() {
            *body = self.body(std::mem::take(body), &returned, span);
            known.iter_mut().zip(&self.returned).for_each(|(all, &known)| *all = known.min(*all));
        }
        out.push(goal);
        for ((number, local), known) in (0..).zip(returned).zip(known) {
            if self.locals[local as usize].last_use > end {
                self.define(local, Value::Returned(number), known, span, out);
            }
        }
        if let Some((local, variable, known)) = output {
            self.define(local, Value::Resolved(variable), known, span, out);
        }
    }

    /// Follows a body, which then returns these locals.
    fn body(&mut self, mut goals: Vec<Goal>, returned: &[Local], span: Span) -> Vec<Goal> {
        // Backtracking may come back into the body after what follows has defined them, so it needs its own.
        let own = |&local: &Local| {
            let own = self.namesake(local);
            goals.iter_mut().for_each(|goal| goal.replace_local(local, own));
            Operand::Local(own)
        };
        let returned: Vec<Operand> = returned.iter().map(own).collect();
        let (outer, mut out) = (self.scope.len(), Vec::with_capacity(goals.len()));
        self.goals(goals, &mut out);
        if !returned.is_empty() {
            self.goal(GoalKind::Act(Action::Return, returned).at(span), &mut out);
            outputs::pass_straight_on(&mut out);
        }
        self.forget_since(outer);
        out
    }

    fn forget_since(&mut self, outer: usize) {
        self.scope.drain(outer..).for_each(|local| self.locals[local as usize].known = None);
    }

    /// Of the new variables among some operands that are used after the goal at `end`, gives at most so many to be
    /// returned, and makes the others.
    fn share(&mut self, operands: &[Operand], end: usize, most: usize, span: Span, out: &mut Vec<Goal>) -> Vec<Local> {
        let mut returned = Vec::new();
        for &operand in operands {
            let is_shared = |local: &Local| self.locals[*local as usize].last_use > end && !returned.contains(local);
            match self.is_new(operand).filter(is_shared) {
                Some(local) if self.setting.optimizations.outputs && returned.len() < most => returned.push(local),
                Some(_) => self.ensure(operand, span, out),
                None => {}
            }
        }
        returned
    }

    /// Gives a built-in that is sure to bind its last argument a variable of its own there. Gives the local that it
    /// stands for, the variable, and what will be known of it.
    fn take_sure_output(
        &mut self,
        goal: &mut GoalKind,
        inside: &[Operand],
        span: Span,
        out: &mut Vec<Goal>,
    ) -> Option<(Local, Operand, Known)> {
        let (function, arguments) = match goal {
            GoalKind::Builtin(builtin, arguments) => (builtin.function, arguments),
            GoalKind::Higher(higher, arguments, _) => (higher.function, arguments),
            _ => return None,
        };
        let (known, last) = (outputs::sure_output(function)?, *arguments.last()?);
        let local = self.is_output(last, arguments).filter(|_| !inside.contains(&last))?;
        let variable = Operand::Local(self.twin(local));
        self.ensure(variable, span, out);
        *arguments.last_mut()? = variable;
        Some((local, variable, known))
    }

    /// Puts a hole in the place of the new variable that a built-in reads at each solution, and gives that variable.
    fn take_template(&mut self, goal: &mut GoalKind, end: usize) -> Option<Local> {
        let GoalKind::Higher(higher, arguments, _) = goal else { return None };
        let place = outputs::template_of(higher.function)?;
        let is_free = |&local: &Local| keeps_winner(higher.function) || self.locals[local as usize].last_use <= end;
        let local = self.is_output(arguments[place], arguments).filter(is_free)?;
        arguments[place] = self.locals[local as usize].hole;
        Some(local)
    }

    /// Follows a loop, whose generator ends with the goal at `generator_end`.
    fn looping(&mut self, mut goal: Goal, generator_end: usize, out: &mut Vec<Goal>) {
        let (span, outer) = (goal.span, self.scope.len());
        let GoalKind::Higher(higher, arguments, bodies) = &mut goal.kind else { return };
        let [generator, body] = [0, 1].map(|number| std::mem::take(&mut bodies[number]));
        if higher.function == "goals::for_each" && self.is_plain_scan(&generator) {
            let mut goals = Vec::new();
            self.goals(generator.into_iter().chain(body), &mut goals);
            if let GoalKind::FirstRow(table, parts) = &mut goals[0].kind {
                goals[0].kind = GoalKind::Scan(*table, std::mem::take(parts));
            }
            self.forget_since(outer);
            return out.push(GoalKind::Block(BlockKind::EachRow, vec![goals]).at(span));
        }
        let returned =
            self.share(&operands_within(std::slice::from_ref(&generator)), generator_end, MOST_RETURNED, span, out);
        arguments.extend(returned.iter().map(|&local| self.locals[local as usize].hole));
        bodies[0] = self.body(generator, &returned, span);
        let outer = self.scope.len();
        for ((number, local), known) in (0..).zip(returned).zip(self.returned.clone()) {
            self.define(local, Value::Returned(number), known, span, &mut bodies[1]);
        }
        self.goals(body, &mut bodies[1]);
        self.forget_since(outer);
        out.push(goal);
    }

    /// Whether a generator only reads the rows of a table in order, and binds nothing.
    fn is_plain_scan(&self, generator: &[Goal]) -> bool {
        let [Goal { kind: GoalKind::Call(task, arguments), .. }] = generator else { return false };
        let Some(Shortcut::Scan(table)) = self.shortcuts.of(*task) else { return false };
        let binds_nothing = |&it: &Operand| self.known(it) >= Known::Settled || self.is_output(it, arguments).is_some();
        let optimizations = self.setting.optimizations;
        optimizations.row_loops
            && optimizations.first_occurrences
            && !self.shortcuts.tables[table as usize].random
            && arguments.iter().all(binds_nothing)
    }
}

fn keeps_winner(function: &str) -> bool {
    matches!(function, "goals::maximal" | "goals::minimal")
}

fn operands_within(bodies: &[Vec<Goal>]) -> Vec<Operand> {
    let mut operands = Vec::new();
    for goal in bodies.iter().flatten() {
        goal.walk(&mut |goal| goal.each_operand(&mut |operand| operands.extend(operand.local().map(Operand::Local))));
    }
    operands
}
