//! Follows the goals of a method in turn.

use step_runtime::internal::{Tag, Term};

use super::definer::{Callees, Definer, Setting, Usage};
use crate::analysis::plan::outputs;
use crate::analysis::plan::shortcuts::Shortcuts;
use crate::ir::{Action, Goal, GoalKind, Known, Local, LocalName, Method, Mode, Operand, Part, Pattern, Value};

/// Rewrites a method for calls in these modes. Gives what is known of each value that it returns.
pub(crate) fn define(
    method: &mut Method,
    modes: &[Mode],
    setting: Setting,
    shortcuts: &mut Shortcuts<'_>,
    callees: &mut dyn Callees,
) -> Vec<Known> {
    if method.goals.is_empty() {
        return Vec::new();
    }
    let returned: Vec<usize> = (0..modes.len()).filter(|&argument| modes[argument] == Mode::Out).collect();
    let named_by_caller = if returned.is_empty() { Vec::new() } else { outputs::return_arguments(method, &returned) };
    let usage = |name: &LocalName| {
        let known = (*name == LocalName::Temporary).then_some(Known::Nothing);
        Usage { hole: Operand::Constant(name.hole()), uses: 0, last_use: 0, known, is_fresh: false, least: None }
    };
    let (mut locals, mut position) = (Vec::from_iter(method.locals.iter().map(usage)), 0);
    method.walk(&mut |goal| {
        position += 1;
        goal.each_operand(&mut |operand| {
            if let Some(usage) = operand.local().map(|local| &mut locals[local as usize]) {
                (usage.uses, usage.last_use) = (usage.uses + 1, position);
            }
        });
    });
    named_by_caller.into_iter().rev().for_each(|(local, hole)| locals[local as usize].hole = hole);
    let mut definer = Definer {
        names: &mut method.locals,
        locals,
        position: 0,
        last_position: position - usize::from(!returned.is_empty()),
        scope: Vec::new(),
        returned: Vec::new(),
        setting,
        shortcuts,
        callees,
    };
    for (argument, mode) in (0..).zip(modes) {
        definer.note_defined(argument, if let Mode::In(known) = *mode { known } else { Known::Nothing });
    }
    for argument in (0..modes.len()).filter(|&argument| modes[argument] == Mode::Fresh) {
        (definer.locals[argument].is_fresh, method.head_cells[argument], method.row_text) = (true, Term::BLANK, None);
    }
    let mut goals = std::mem::replace(&mut method.goals, Vec::with_capacity(position)).into_iter();
    definer.goals(goals.by_ref().take(method.head_length), &mut method.goals);
    method.head_length = method.goals.len();
    definer.goals(goals, &mut method.goals);
    outputs::pass_straight_on(&mut method.goals);
    method.known = definer.locals.iter().map(|usage| usage.least.unwrap_or_default()).collect();
    definer.returned
}

impl Definer<'_, '_> {
    pub(super) fn goals(&mut self, goals: impl IntoIterator<Item = Goal>, out: &mut Vec<Goal>) {
        for goal in goals {
            self.position += 1;
            self.goal(goal, out);
        }
    }

    pub(super) fn goal(&mut self, mut goal: Goal, out: &mut Vec<Goal>) {
        let (mut repeats, span) = (Vec::new(), goal.span);
        match &mut goal.kind {
            GoalKind::Act(Action::Unify, sides)
                if self.setting.optimizations.first_occurrences
                    && sides.iter().any(|&side| self.is_new(side).is_some()) =>
            {
                let (new, value) =
                    if self.is_new(sides[1]).is_some() { (sides[1], sides[0]) } else { (sides[0], sides[1]) };
                self.ensure(value, span, out);
                if let Some(local) = self.is_new(new).filter(|_| self.is_singleton(new).is_none()) {
                    self.define(local, Value::Copy(value), self.known(value), span, out);
                    if self.is_fresh(value) {
                        self.note_fresh(local);
                    }
                }
                return;
            }
            GoalKind::Act(action @ Action::Unify, sides) if self.is_fresh(sides[0]) => *action = Action::BindFresh,
            GoalKind::Act(Action::RequireGround | Action::RequireNegatable, operands)
                if self.known(operands[0]) >= Known::Settled =>
            {
                return;
            }
            GoalKind::Act(Action::Unify, sides) if self.setting.optimizations.feature_patterns => {
                if let Some(operands) = self.take_feature_pattern(sides, out) {
                    goal.kind = GoalKind::Act(Action::UnifyFeatures, operands);
                }
            }
            GoalKind::Let(_, Value::Tuple(cells)) => self.make_holes(cells),
            GoalKind::Match(subject, pattern, parts) => {
                self.ensure(*subject, span, out);
                let known = if self.known(*subject) >= Known::Settled { Known::Settled } else { Known::Nothing };
                let known = vec![known; parts.len()];
                repeats = self.take_parts(parts, &known, true);
                if *pattern == Pattern::Cons && self.is_fresh(*subject) {
                    *pattern = Pattern::FreshCons;
                    for part in parts {
                        if let Part::New(local) = *part {
                            self.note_fresh(local);
                        }
                    }
                }
            }
            GoalKind::Call(task, arguments) => return self.call(*task, std::mem::take(arguments), span, out),
            GoalKind::Builtin(..) | GoalKind::Higher(..) | GoalKind::Block(..) => return self.compound(goal, out),
            _ => {}
        }
        goal.each_operand(&mut |operand| self.ensure(operand, span, out));
        match &goal.kind {
            GoalKind::Let(local, value) => self.note_defined(*local, self.known_of(value)),
            GoalKind::Act(Action::Return, values) => self.returned = values.iter().map(|&it| self.known(it)).collect(),
            _ => {}
        }
        out.push(goal);
        out.extend(repeats.into_iter().map(|repeat| repeat.at(span)));
    }

    /// Takes back the goal before a unification, if that only builds a structure for it. Gives the other side, and then
    /// the names and values.
    fn take_feature_pattern(&self, sides: &[Operand], out: &mut Vec<Goal>) -> Option<Vec<Operand>> {
        const MOST_FEATURES: usize = 16;
        let GoalKind::Let(built, Value::Structure(features)) = &out.last()?.kind else { return None };
        let side = sides.iter().position(|&side| side == Operand::Local(*built))?;
        let names = || features.iter().step_by(2);
        let is_plain =
            |name: &Operand| name.constant().is_some_and(Term::is_key) && names().filter(|&it| it == name).count() == 1;
        let has_hole = features.iter().any(|it| it.constant().is_some_and(|constant| constant.is(Tag::Hole)));
        if self.locals[*built as usize].uses != 1 || names().len() > MOST_FEATURES || has_hole || !names().all(is_plain)
        {
            return None;
        }
        let operands = std::iter::once(sides[1 - side]).chain(features.iter().copied()).collect();
        out.pop();
        Some(operands)
    }

    fn known_of(&self, value: &Value) -> Known {
        let all = |operands: &[Operand], wanted: Known| operands.iter().all(|&operand| self.known(operand) >= wanted);
        match value {
            Value::Copy(operand) => self.known(*operand),
            Value::Compute(operator, operands) if operator.keeps_ints() && all(operands, Known::Int) => Known::Int,
            Value::Compute(..) => Known::Settled,
            Value::Tuple(cells) if all(cells, Known::Settled) => Known::Settled,
            Value::Cons(cells) if all(cells, Known::Settled) => Known::Settled,
            Value::Variable(_) | Value::Returned(_) | Value::Resolved(_) => Known::Nothing,
            _ => Known::Bound,
        }
    }

    fn make_holes(&mut self, cells: &mut [Operand]) {
        for cell in cells {
            let hole = |local: Local| self.locals[local as usize].hole;
            *cell = self.is_singleton(*cell).map_or(*cell, hole);
        }
    }
}
