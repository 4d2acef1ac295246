//! Writes blocks, as labelled blocks and loops of Rust.

use super::calls::Continuation;
use super::exit::{Exit, Success};
use super::lines::Lines;
use super::method_writer::MethodWriter;
use crate::ir::{BlockKind, BranchOrder, Goal, GoalKind};

impl MethodWriter<'_, '_> {
    /// A block that leaves no choice point, as a statement.
    pub(super) fn closed_block(&mut self, kind: BlockKind, branches: &[Vec<Goal>], exit: &Exit, out: &mut Lines) {
        match (kind, branches.first().map_or(&[][..], Vec::as_slice)) {
            (
                BlockKind::Once,
                [call @ Goal { kind: GoalKind::Call(..) | GoalKind::CallValue(_) | GoalKind::Builtin(..), .. }],
            ) => {
                let call = self.any_call(call, Continuation::Done);
                self.require("()", call, exit, out);
            }
            (BlockKind::Not, goals) => self.negation(goals, exit, out),
            (BlockKind::EachRow, [Goal { kind: GoalKind::Scan(table, parts), .. }, goals @ ..]) => {
                self.row_loop(*table, parts, out, |this, next, keep, code| {
                    let success = Success::Run(format!("{keep} {next}"));
                    this.body(goals, &Exit { success, failure: Some(next.to_owned()), continues: false }, code);
                });
                out.line(format!("if m.has_erred() {{ {} }}", exit.fail()));
            }
            _ => {
                let (suffix, mut code) = (self.next_suffix(), Lines::default());
                let inner =
                    Exit { success: Success::Run(format!("break 'block{suffix}")), continues: false, ..exit.clone() };
                if self.choice(kind, branches, &inner, &mut code) {
                    code.line(format!("{};", exit.fail()));
                }
                out.enclose(format!("'block{suffix}: {{"), code, "}");
            }
        }
    }

    fn negation(&mut self, goals: &[Goal], exit: &Exit, out: &mut Lines) {
        let (suffix, mut code) = (self.next_suffix(), Lines::default());
        let success = Success::Run(exit.failure.clone().unwrap_or_else(|| "return FAIL".to_owned()));
        self.body(goals, &Exit { success, failure: Some(format!("break 'not{suffix}")), continues: false }, &mut code);
        if goals.iter().all(|goal| self.generator.program.is_test(self.method, goal)) {
            out.enclose(format!("'not{suffix}: {{"), code, "}");
            return out.line(format!("if m.has_erred() {{ {} }}", exit.fail()));
        }
        out.line(format!("let before{suffix} = m.mark();"));
        out.enclose(format!("'not{suffix}: {{"), code, "}");
        self.require("()", format!("{}(m, before{suffix})", self.operation("retry")).into(), exit, out);
    }

    /// Tries the branches of a block, each with the same exit. Returns whether the code can fall through.
    pub(super) fn choice(&mut self, kind: BlockKind, branches: &[Vec<Goal>], exit: &Exit, out: &mut Lines) -> bool {
        match (kind, branches) {
            (BlockKind::FirstOf | BlockKind::Cases, _) => return self.first_of(branches, exit, out),
            (BlockKind::Reordered(order), _) => {
                let (suffix, count, constants) = (self.next_suffix(), branches.len(), &mut self.generator.constants);
                let start = match order {
                    BranchOrder::Random | BranchOrder::Weighted(_) => format!("rt::Shuffle::new(m, {count})"),
                    BranchOrder::Cycle(slot) | BranchOrder::Shuffle(slot) => {
                        format!("rt::Turns::new(m, {}, {count})", constants.slot(slot))
                    }
                };
                let next = match order {
                    BranchOrder::Random => "next(m)".to_owned(),
                    BranchOrder::Weighted(weights) => format!("next_by_weights(m, {})", constants.term(weights)),
                    BranchOrder::Cycle(_) => "next_in_cycle(m)".to_owned(),
                    BranchOrder::Shuffle(_) => "next_in_shuffle(m)".to_owned(),
                };
                out.line(format!("let mut order{suffix} = {start};"));
                out.open(format!("'branch{suffix}: while let Some(branch) = order{suffix}.{next} {{"));
                self.arms("branch", branches, &exit.failing_by(format!("continue 'branch{suffix}")), out);
                out.close("}");
            }
            (BlockKind::Sequence(slot), _) => {
                let position = format!("rt::advance_counter(m, {})", self.generator.constants.slot(slot));
                self.arms(&position, branches, exit, out);
            }
            (BlockKind::IfBinary(task), _) => {
                let branch = format!("usize::from(!rt::is_binary(m, {}))", self.operand(task));
                self.arms(&branch, branches, exit, out);
            }
            (BlockKind::IfNoFacts(table), [first, second]) => {
                out.open(format!("if rt::has_no_facts(m, {}) {{", self.generator.constants.facts(table)));
                self.body(first, exit, out);
                out.reopen("} else {");
                self.body(second, exit, out);
                out.close("}");
            }
            (_, [only, ..]) => return self.body(only, exit, out),
            (_, []) => {}
        }
        true
    }

    fn arms(&mut self, subject: &str, branches: &[Vec<Goal>], exit: &Exit, out: &mut Lines) {
        out.open(format!("match {subject} {{"));
        for (number, branch) in branches.iter().enumerate() {
            out.open(format!("{number} => {{"));
            self.body(branch, exit, out);
            out.close("}");
        }
        out.line("_ => {}");
        out.close("}");
    }

    fn first_of(&mut self, branches: &[Vec<Goal>], exit: &Exit, out: &mut Lines) -> bool {
        let Some((last, others)) = branches.split_last() else { return true };
        let suffix = self.next_suffix();
        out.line(format!("let before{suffix} = m.mark();"));
        for branch in others {
            out.open(format!("'branch{suffix}: {{"));
            self.body(branch, &exit.failing_by(format!("break 'branch{suffix}")), out);
            out.close("}");
            if self.generator.program.has_botl {
                self.fail_if("rt::was_cut(m)", exit, out);
            }
            self.require("()", format!("{}(m, before{suffix})", self.operation("retry")).into(), exit, out);
        }
        self.body(last, exit, out)
    }
}
