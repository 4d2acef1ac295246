//! Writes the goals of a body. A goal that leaves no choice point is a statement, and a scan is a loop round the rest.
//! Any other that may leave some takes the rest as a closure.

use std::collections::BTreeSet;

use super::calls::Continuation;
use super::exit::{Again, Exit, Success};
use super::lines::{Lines, after_commas, commas};
use super::method_writer::{MethodWriter, Pending};
use crate::ir::{Action, Goal, GoalKind, Local, Operand};

impl MethodWriter<'_, '_> {
    /// Returns whether the code can fall through, which is to fail.
    pub(super) fn body(&mut self, goals: &[Goal], exit: &Exit, out: &mut Lines) -> bool {
        for (index, goal) in goals.iter().enumerate() {
            let (rest, searches) = (&goals[index + 1..], self.generator.program.searches(goal));
            match (&goal.kind, &exit.success) {
                (GoalKind::Call(_, arguments), Success::Again(again)) if rest.is_empty() => {
                    return self.last_call(goal, arguments, again, exit, out);
                }
                (GoalKind::Rest { number, locals, .. }, _) => return self.rest(*number, locals, exit, out),
                (GoalKind::Act(Action::Cut, _), _) => {
                    let (suffix, mut code) = (self.next_suffix(), Lines::default());
                    self.body(rest, &exit.failing_by(format!("break 'cut{suffix}")), &mut code);
                    out.enclose(format!("'cut{suffix}: {{"), code, "}");
                    out.line("rt::pass_cut(m);");
                    return true;
                }
                (GoalKind::Scan(table, parts), _) => {
                    self.row_loop(*table, parts, out, |this, next, _, code| {
                        _ = this.body(rest, &exit.failing_by(next.to_owned()), code)
                    });
                    return true;
                }
                (GoalKind::Block(kind, branches), _) if searches => {
                    if rest.is_empty() {
                        return self.choice(*kind, branches, exit, out);
                    }
                    let k = self.continuation(rest, exit.continues);
                    out.surround("let k: Next = ", k, ";");
                    return self.choice(*kind, branches, &Exit { continues: true, ..exit.clone() }, out);
                }
                _ if searches => {
                    let k = match rest {
                        [] if !exit.continues => Continuation::Done,
                        _ => Continuation::Expression(self.continuation(rest, exit.continues)),
                    };
                    return exit.end_with(self.any_call(goal, k), out);
                }
                (GoalKind::Call(..) | GoalKind::Builtin(..) | GoalKind::Higher(..), _)
                    if rest.is_empty() && !exit.continues =>
                {
                    return exit.end_with(self.any_call(goal, Continuation::Done), out);
                }
                _ => self.statement(goal, exit, out),
            }
        }
        if exit.continues {
            return exit.end_with(format!("{}(m, k)", self.operation("succeed")).into(), out);
        }
        out.line(format!("{};", exit.succeed()));
        false
    }

    /// A body as all that a function or a closure does.
    pub(super) fn whole(&mut self, goals: &[Goal], exit: &Exit) -> Lines {
        let mut code = Lines::default();
        if self.body(goals, exit, &mut code) {
            code.line("Err(m.stop())");
        } else {
            code.make_last_return_a_result();
        }
        code
    }

    /// A goal that leaves no choice point.
    fn statement(&mut self, goal: &Goal, exit: &Exit, out: &mut Lines) {
        match &goal.kind {
            GoalKind::Let(local, value) => self.binding(*local, value, exit, out),
            GoalKind::Match(subject, pattern, parts) => self.matching(*subject, *pattern, parts, exit, out),
            GoalKind::Act(action, operands) => self.action(*action, operands, exit, out),
            GoalKind::FirstRow(table, parts) => self.first_row(*table, parts, exit, out),
            GoalKind::Block(kind, branches) => self.closed_block(*kind, branches, exit, out),
            _ => {
                let call = self.any_call(goal, Continuation::Done);
                self.require("()", call, exit, out);
            }
        }
    }

    pub(super) fn any_call(&mut self, goal: &Goal, k: Continuation) -> Lines {
        let bodies = goal.bodies().iter().map(|body| self.closure("m, k", body, true)).collect();
        self.call(goal, bodies, k)
    }

    fn closure(&mut self, parameters: &str, goals: &[Goal], continues: bool) -> Lines {
        let mut closure = Lines::default();
        closure.enclose(format!("&mut |{parameters}| {{"), self.whole(goals, &Exit::of_function(continues)), "}");
        closure
    }

    /// An expression for what follows a goal that searches.
    fn continuation(&mut self, rest: &[Goal], continues: bool) -> Lines {
        let is_note = |goal: &Goal| matches!(goal.kind, GoalKind::Act(Action::NoteSuccess, _));
        let saves_time = self.generator.is_large && !self.task.is_busy && !self.rests.share_locals;
        match rest {
            [] => "k".to_owned().into(),
            [note] if is_note(note) => "&mut rt::noting_success(&succeeded, k)".to_owned().into(),
            _ if saves_time && continues && !rest.iter().any(is_note) => {
                let (function, locals) = (self.part_function(), free_locals(rest));
                let names = commas(locals.iter().map(|&local| &self.locals[local as usize]));
                let k = format!("&mut rt::resume({}, [{names}], k)", function.path);
                self.pending.push(Pending { function, goals: rest.to_vec(), locals, continues, is_resumed: true });
                k.into()
            }
            _ => self.closure("m", rest, continues),
        }
    }

    fn part_function(&mut self) -> super::names::Function {
        self.generator.names.function_in(self.owner.module, &format!("{}_rest", self.owner.name))
    }

    fn rest(&mut self, number: usize, locals: &[Local], exit: &Exit, out: &mut Lines) -> bool {
        let function = self.part_function();
        let names = after_commas(locals.iter().map(|&local| &self.locals[local as usize]));
        let passed = if self.rests.share_locals { ", locals" } else { &names };
        let call = format!("{}(m{passed}{})", function.path, if exit.continues { ", k" } else { "" });
        let goals = std::mem::take(&mut self.rests.bodies[number]);
        self.pending.push(Pending {
            function,
            goals,
            locals: locals.to_vec(),
            continues: exit.continues,
            is_resumed: false,
        });
        exit.end_with(call.into(), out)
    }

    /// The call of its own task that ends a method.
    fn last_call(&mut self, call: &Goal, arguments: &[Operand], again: &Again, exit: &Exit, out: &mut Lines) -> bool {
        let values = self.list(arguments);
        let Again::Turn { condition } = again else {
            out.line(format!("return Ok([{values}]);"));
            return false;
        };
        next_turn(&values, arguments.len(), condition.as_deref(), exit, out);
        let k = if exit.continues { Continuation::Expression("k".to_owned().into()) } else { Continuation::Done };
        condition.is_some() && exit.end_with(self.any_call(call, k), out)
    }
}

/// Goes round a task's loop again with other arguments, if the condition holds.
pub(super) fn next_turn(values: &str, arity: usize, condition: Option<&str>, exit: &Exit, out: &mut Lines) {
    let mut turn = Lines::default();
    if arity > 0 {
        turn.line(format!("[{}] = [{values}];", commas((0..arity).map(|index| format!("a{index}")))));
    }
    turn.line(format!("let Ok(()) = rt::charge_call(m) else {{ {} }};", exit.fail()));
    turn.line("continue 'call;");
    match condition {
        Some(condition) => out.enclose(format!("if {condition} {{"), turn, "}"),
        None => out.append(turn),
    }
}

/// The locals that some goals use and do not define.
fn free_locals(goals: &[Goal]) -> Vec<Local> {
    let mut free = BTreeSet::new();
    for goal in goals.iter().rev() {
        goal.each_definition(&mut |local| _ = free.remove(&local));
        goal.each_operand(&mut |operand| free.extend(operand.local()));
        goal.bodies().iter().for_each(|body| free.extend(free_locals(body)));
    }
    free.into_iter().collect()
}
