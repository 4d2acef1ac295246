//! Follows a call: to its task's data, or to a variant of the task.

use step_runtime::internal::MOST_RETURNED;

use super::definer::{Callee, Definer, Site};
use crate::analysis::plan::shortcuts::Shortcut;
use crate::common::text::Span;
use crate::ir::{Action, BlockKind, Goal, GoalKind, Known, Mode, Operand, Part, TaskId, Value};

impl Definer<'_, '_> {
    pub(super) fn call(&mut self, task: TaskId, mut arguments: Vec<Operand>, span: Span, out: &mut Vec<Goal>) {
        let settled = arguments.iter().take_while(|&&it| self.known(it) >= Known::Settled).count();
        let mode = |&argument: &Operand| {
            let given = if self.is_fresh(argument) { Mode::Fresh } else { Mode::In(self.known(argument)) };
            self.is_output(argument, &arguments).map_or(given, |_| Mode::Out)
        };
        let (modes, shortcut): (Vec<Mode>, _) = (arguments.iter().map(mode).collect(), self.shortcuts.of(task));
        let callee = match shortcut {
            Some(Shortcut::Scan(table)) => return self.scan(table, arguments, span, out),
            Some(Shortcut::Draw(table)) if !self.setting.may_parse => {
                return out.push(GoalKind::Act(Action::SayAny(table), Vec::new()).at(span));
            }
            Some(Shortcut::Facts(table)) if settled == arguments.len() => {
                return out.push(GoalKind::Act(Action::HasFact(table), arguments).at(span));
            }
            Some(Shortcut::Facts(_) | Shortcut::Function) => {
                let outputs = (0..modes.len()).filter(|&argument| modes[argument] == Mode::Out).take(MOST_RETURNED);
                Callee { task, outputs: outputs.map(|argument| (argument, Known::Bound)).collect() }
            }
            _ => {
                let (may_parse, is_last) = (self.setting.may_parse, self.position == self.last_position);
                self.callees.choose(Site { task, modes, may_parse, is_last }, self.shortcuts)
            }
        };
        let has_one_answer = matches!(shortcut, Some(Shortcut::Function)) && settled + 1 >= arguments.len();
        let mut outputs = Vec::new();
        for (number, (argument, known)) in (0..).zip(callee.outputs) {
            let Some(local) = arguments[argument].local() else { continue };
            arguments[argument] = self.locals[local as usize].hole;
            outputs.extend((self.locals[local as usize].uses > 1).then_some((local, number, known)));
        }
        arguments.iter().for_each(|&argument| self.ensure(argument, span, out));
        let call = GoalKind::Call(callee.task, arguments).at(span);
        out.push(if has_one_answer { GoalKind::Block(BlockKind::Once, vec![vec![call]]).at(span) } else { call });
        for (local, number, known) in outputs {
            self.define(local, Value::Returned(number), known, span, out);
        }
    }

    fn scan(&mut self, table: u32, arguments: Vec<Operand>, span: Span, out: &mut Vec<Goal>) {
        let history = self.shortcuts.tables[table as usize].history;
        let bound = (0..arguments.len()).filter(|&column| self.known(arguments[column]) >= Known::Bound).collect();
        let has_one_row = self.setting.optimizations.single_answers && self.shortcuts.has_one_row(table, bound);
        let known: Vec<Known> = (0..arguments.len()).map(|column| self.shortcuts.column(table, column)).collect();
        let mut parts: Vec<Part> = arguments.iter().copied().map(Part::Is).collect();
        let repeats = self.take_parts(&mut parts, &known, history.is_none());
        let goal = if has_one_row { GoalKind::FirstRow(table, parts) } else { GoalKind::Scan(table, parts) }.at(span);
        goal.each_operand(&mut |operand| self.ensure(operand, span, out));
        out.push(goal);
        let note = history.map(|task| GoalKind::Act(Action::NoteCall(task), arguments));
        out.extend(repeats.into_iter().chain(note).map(|goal| goal.at(span)));
    }
}
