//! Lowers one method: its head, and the frame around its body.

use step_runtime::internal::{Term, selector};

use super::body::{MethodLowering, parameters};
use super::context::Lowering;
use super::terms::Evaluated;
use crate::common::diagnostic::Diagnostic;
use crate::common::limits;
use crate::common::options::Edition;
use crate::front::step::ast::{self, TermKind};
use crate::front::step::notation;
use crate::ir::{self, Action, Goal, GoalKind, Operand, TaskId, Value};

/// Lowers a method of `task`. Only one that `is_recorded` enters the history and makes a frame.
pub(super) fn lower(
    lowering: &mut Lowering<'_>,
    task: TaskId,
    method: &ast::Method,
    is_recorded: bool,
    call_count: &mut Option<u32>,
) -> ir::Method {
    let (arity, site) = (method.arguments.len(), lowering.add_site(task, method.span));
    let (keeps_history, keeps_frames) =
        (is_recorded && lowering.keeps_history, is_recorded && lowering.program.keeps_frames);
    if lowering.shows_methods && lowering.program.method_heads.len() == site as usize {
        let head = lowering.program.pool.symbol(&format!("[{}]", notation::head(method)));
        lowering.program.method_heads.push(head.index() as u32);
    }
    let mut this = MethodLowering::new(lowering, arity, method.span);
    let (head_cells, head_is_data) = this.head(method);
    this.span = method.name.span;
    if keeps_history {
        this.act(Action::NoteCall(task), parameters(0..arity));
    }
    if keeps_frames {
        this.act(Action::EnterFrame(site), Vec::new());
    }
    let body_start = this.goals.len();
    method.guards.iter().for_each(|guard| this.call(guard, None));
    this.statements(&method.body, &mut super::statements::Owner { method, call_count });
    let text = |goal: &Goal| if let GoalKind::Act(Action::Say(token), _) = goal.kind { Some(token) } else { None };
    let row_text = if head_is_data { this.goals[body_start..].iter().map(text).collect() } else { None };
    if keeps_frames {
        this.act(Action::LeaveFrame, Vec::new());
    }
    if this.variable_count() > limits::VARIABLES {
        let error =
            Diagnostic::error(method.name.span, format!("this method has more than {} variables", limits::VARIABLES));
        this.lowering.diagnostics.push(error.hint("split it into several tasks"));
    }
    ir::Method { head_cells, row_text, head_length: body_start, ..this.finish(site, method.span) }
}

impl MethodLowering<'_, '_> {
    /// Matches each argument in turn. Returns the head's cells, and whether they say all there is to say.
    fn head(&mut self, method: &ast::Method) -> (Vec<Term>, bool) {
        let (mut head_cells, mut is_data, mut may_have_erred) =
            (Vec::with_capacity(method.arguments.len()), true, false);
        for (position, argument) in (0..).zip(&method.arguments) {
            self.span = argument.span;
            if self.lowering.scope.edition == Edition::E2020 {
                self.require_globals(argument);
            }
            let (goals, locals) = (self.goals.len(), self.locals.len());
            let pattern = self.evaluate(argument);
            // Reading a global or computing can raise an error, which skipping the method would hide.
            may_have_erred |= self.goals.len() > goals;
            let pattern = self.fold(pattern);
            head_cells.push(match &pattern {
                _ if may_have_erred => Term::BLANK,
                Evaluated::Operand(Operand::Constant(constant)) => *constant,
                Evaluated::Tuple(_) | Evaluated::Chain(..) => selector::SEQUENCE,
                _ => Term::BLANK,
            });
            is_data &= !may_have_erred
                && match pattern {
                    Evaluated::Operand(Operand::Local(local)) => local as usize >= locals,
                    Evaluated::Operand(Operand::Constant(_)) => true,
                    _ => false,
                };
            self.matching(Operand::Local(position), pattern);
        }
        for goal in &mut self.goals {
            if let GoalKind::Let(local, Value::Global(slot)) = goal.kind {
                goal.kind = GoalKind::Let(local, Value::HeadGlobal(slot));
            }
        }
        (head_cells, is_data)
    }

    fn require_globals(&mut self, argument: &ast::Term) {
        argument.walk(&mut |term| {
            if let TermKind::Global(name) = &term.kind
                && matches!(self.lowering.scope.meaning(name), crate::front::step::scope::Meaning::Nothing)
            {
                let slot = self.lowering.global_slot(name);
                self.act(Action::RequireSet(slot), Vec::new());
            }
        });
    }
}
