//! Reports a task that must succeed, although each of its methods tests something that changes in play.
//!
//! The numbers and the state that would fail every test are not known, so this goes by the form of the tests. Two tests
//! of one thing may well cover every case between them, and are left alone.

use rustc_hash::{FxHashMap, FxHashSet};
use step_runtime::internal::{Comparison, Term, Traits};

use super::checker::Checker;
use super::findings::Cause;
use crate::analysis::flow::domain::{Count, Effects, Node, Part, Place, Source, Unknown};
use crate::analysis::flow::procedure::{Procedure, ProcedureId};
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::text::Span;
use crate::ir::{Action, BlockKind, Body, Goal, GoalKind, Local, Method, Operand, TaskId, Value};

/// A task with more methods than this is a table, and not a chain of tests.
const MOST_METHODS: usize = 16;

/// Something that changes in play.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    /// A number that has been worked out, at this position of the call.
    Argument(usize),
    Global(u32),
    /// What this task looks up.
    Answer(TaskId),
    /// Whether some fact holds. Any two facts may be each other's opposite.
    Facts,
}

/// A test that fails for some value of its subjects, with nothing before it to offer other values.
struct Guard {
    span: Span,
    subjects: Vec<Subject>,
    /// For a comparison of one subject with a constant, whether it is high values that pass.
    wants_more: Option<bool>,
}

/// What the locals of a method follow from. Those that are missing follow from nothing that changes.
type Subjects = FxHashMap<Local, Vec<Subject>>;

impl<'p> Checker<'_, 'p> {
    pub fn report_missing_fallbacks(&mut self) {
        for (id, procedure) in self.witnesses() {
            let (task, summary) = (procedure.key.task, &procedure.summary);
            if summary.may_run_out
                && summary.failure.is_none()
                && !self.flow.is_fallible(task)
                && !self.findings.is_told(Cause::Task(task))
                && let Some(guards) = self.guards_of_each_method(procedure)
                && leave_a_gap(&guards)
                && !is_precondition(&guards, procedure)
            {
                self.missing_fallback(id, task, &guards);
            }
        }
    }

    /// There are none if some method that fits the call has no guard.
    fn guards_of_each_method(&self, procedure: &Procedure<'p>) -> Option<Vec<Vec<Guard>>> {
        let arguments: Vec<Node> = procedure.key.arguments.values().map(|value: &[Part]| value[0].node).collect();
        let fits = |method: &&Method| {
            let differ = |(&cell, node): (&Term, &Node)| cell.is_key() && node.constant().is_some_and(|it| it != cell);
            !method.head_cells.iter().zip(&arguments).any(differ)
        };
        let methods = &self.program.task(procedure.key.task).methods()?.list;
        let guards = |method: &Method| Some(self.guards(method, &arguments)).filter(|guards| !guards.is_empty());
        (methods.len() <= MOST_METHODS).then(|| methods.iter().filter(fits).map(guards).collect())?
    }

    fn guards(&self, method: &Method, arguments: &[Node]) -> Vec<Guard> {
        let is_computed = |&(_, node): &(usize, &Node)| matches!(node, Node::Unknown(_, Unknown { source: Source::Computed, kinds, .. }) if kinds.is_number());
        let computed = arguments.iter().enumerate().filter(is_computed);
        let mut subjects: Subjects = computed.map(|(at, _)| (at as Local, vec![Subject::Argument(at)])).collect();
        let mut guards = Vec::new();
        for goal in &method.goals {
            let mut read = Vec::new();
            goal.each_operand(&mut |operand| {
                read.extend(operand.local().and_then(|local| subjects.get(&local)).into_iter().flatten());
            });
            read.truncate(MOST_METHODS);
            let is_constant = |operand: &Operand| operand.local().is_none();
            let mut wants_more = None;
            match &goal.kind {
                GoalKind::Let(local, value) => {
                    if let Value::Global(slot) | Value::HeadGlobal(slot) = value {
                        read.extend(self.flow.survey.assigned_in_play.get(slot).map(|&slot| Subject::Global(slot)));
                    }
                    subjects.insert(*local, read);
                    continue;
                }
                GoalKind::Act(Action::Compare(comparison), sides)
                    if read.len() == 1 && sides.iter().any(is_constant) =>
                {
                    let is_upwards = matches!(comparison, Comparison::Greater | Comparison::AtLeast);
                    wants_more = Some(is_upwards == is_constant(&sides[1]));
                }
                GoalKind::Act(Action::Compare(_), _) => {}
                GoalKind::Act(Action::Unify, sides) if sides.iter().any(is_constant) => {}
                // With no constant on either side, it most likely gives a variable its value.
                GoalKind::Act(Action::Unify, sides) => {
                    subjects.extend(sides.iter().filter_map(|side| Some((side.local()?, read.clone()))));
                    continue;
                }
                GoalKind::Call(task, _) if self.asks_about_state(goal, *task) => read = vec![Subject::Facts],
                GoalKind::Block(BlockKind::Not, bodies) if self.is_question(&bodies[0]) => read = vec![Subject::Facts],
                GoalKind::Call(task, operands) if !self.may_answer_again(goal) => {
                    read.extend(
                        (!self.flow.survey.footprint(*task).reads.is_empty()).then_some(Subject::Answer(*task)),
                    );
                    for local in operands
                        .iter()
                        .filter_map(|operand| operand.local())
                        .filter(|&it| it as usize >= arguments.len())
                    {
                        subjects.entry(local).or_insert_with(|| read.clone());
                    }
                    continue;
                }
                GoalKind::Act(..) | GoalKind::Match(..) => continue,
                // Whatever follows may be tried again with other values.
                _ if guards.is_empty() => break,
                _ => continue,
            }
            guards.extend((!read.is_empty()).then_some(Guard { span: goal.span, subjects: read, wants_more }));
        }
        guards
    }

    /// Whether a call only asks whether something holds of a fluent or a global, and may be told no.
    fn asks_about_state(&self, goal: &Goal, id: TaskId) -> bool {
        let (task, callees) = (self.program.task(id), self.reach.callees(goal));
        let is_known = |part: &Part| {
            !matches!(part.node, Node::Variable(_) | Node::Unknown(_, Unknown { source: Source::Game, .. }))
        };
        task.is_fallible()
            && !(matches!(task.body, Body::Facts) && task.traits.has(Traits::FUNCTION))
            && !self.flow.survey.footprint(id).reads.is_empty()
            && callees.iter().any(|callee| callee.summary.may_run_out)
            && !callees.iter().any(|callee| callee.summary.effects.has_any(Effects::PRINTS.with(Effects::CHANGES)))
            && callees.iter().all(|callee| callee.key.arguments.parts().iter().all(is_known))
    }

    fn is_question(&self, body: &[Goal]) -> bool {
        body.iter().any(|goal| matches!(goal.kind, GoalKind::Call(task, _) if self.asks_about_state(goal, task)))
    }

    fn may_answer_again(&self, goal: &Goal) -> bool {
        let has_more = |callee: &&Procedure<'_>| callee.summary.has_untried || callee.summary.solutions == Count::Many;
        self.reach.callees(goal).iter().filter(|callee| !callee.key.mode.is_doubtful).any(has_more)
    }

    fn missing_fallback(&mut self, procedure: ProcedureId, task: TaskId, guards: &[Vec<Guard>]) {
        let places: Vec<Span> = guards.iter().rev().map(|guards| guards[0].span).collect();
        let call = self.calls_to(procedure).iter().find_map(|call| call.span);
        let goals = places.iter().chain(&call).map(|&span| Cause::Goal(span));
        if !self.findings.admit(Lint::UnhandledValue, &places, &Vec::from_iter(goals.chain([Cause::Task(task)]))) {
            return;
        }
        let name = self.words.task(task);
        let which = if places.len() == 1 { "this test fails" } else { "all its tests fail" };
        let title = format!("`{name}` must succeed, but has no method for when {which}");
        let mut finding = Diagnostic::lint(Lint::UnhandledValue, places[0], title).label("this can fail");
        for &other in &places[1..] {
            finding = finding.also(other, "so can this");
        }
        finding = call.into_iter().fold(finding, |finding, call| finding.also(call, "it is called here"));
        finding = finding.hint(format!("give `{name}` a last method that can always be used"));
        self.findings.push(finding.hint(self.words.must_succeed(task)));
    }
}

/// Whether each method has a guard that no other method's can be the opposite of.
fn leave_a_gap(methods: &[Vec<Guard>]) -> bool {
    let may_be_opposite = |guard: &Guard, other: &Guard| {
        let subjects: FxHashSet<_> = guard.subjects.iter().collect();
        other.subjects.iter().any(|subject| subjects.contains(subject))
            && (guard.wants_more.is_none() || guard.wants_more != other.wants_more)
    };
    let stands_alone = |position: usize, guard: &Guard| {
        let others = methods.iter().enumerate().filter(|&(other, _)| other != position);
        !others.flat_map(|(_, guards)| guards).any(|other| may_be_opposite(guard, other))
    };
    !methods.is_empty()
        && methods.iter().enumerate().all(|(position, guards)| guards.iter().any(|guard| stands_alone(position, guard)))
}

/// Whether the tests of a task's one method may only repeat what its caller has seen to.
fn is_precondition(methods: &[Vec<Guard>], procedure: &Procedure<'_>) -> bool {
    let may_be_known = |subject: &Subject| match *subject {
        Subject::Global(slot) => {
            procedure.key.suspects.has(Place::Slot(slot)) || !procedure.key.state.is_loose(Place::Slot(slot))
        }
        Subject::Facts => true,
        Subject::Argument(_) | Subject::Answer(_) => false,
    };
    matches!(methods, [only] if only.iter().all(|guard| guard.subjects.iter().any(may_be_known)))
}
