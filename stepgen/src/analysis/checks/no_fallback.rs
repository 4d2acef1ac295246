//! Reports a task that must succeed, although each of its methods tests something that changes in play.
//!
//! The numbers and the state that would fail every test are not known, so this goes by the form of the tests. Two tests
//! of one thing may well cover every case between them, and so may what a caller has tested or changed.

use rustc_hash::FxHashMap;
use step_runtime::internal::{Term, Traits};

use super::checker::Checker;
use super::findings::Cause;
use crate::analysis::flow::domain::{Effects, Kinds, Node, Part, Place, Places, Source, Unknown};
use crate::analysis::flow::own_footprint;
use crate::analysis::flow::procedure::{Procedure, ProcedureId};
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::text::Span;
use crate::ir::{Action, BlockKind, Goal, GoalKind, Local, Method, Operand, TaskId, Value};

/// A task with more methods than this is a table, and not a chain of tests.
const MOST_METHODS: usize = 16;
/// How far up it is looked for what the callers have seen to.
const MOST_CALLERS: usize = 3;
/// Guards come early in a method.
const MOST_GOALS: usize = 32;
const MOST_SUBJECTS: usize = 16;

/// Something that changes in play.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    /// A number that has been worked out or declared, at this position of the call.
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
    /// The state that it looks at, with all that is tied to that.
    places: Places,
}

/// What the locals of a method follow from. Those that are missing follow from nothing that changes.
type Subjects = FxHashMap<Local, Vec<Subject>>;

/// What has been tested or changed before each goal, by its address.
type Touched = FxHashMap<*const Goal, Places>;

impl<'p> Checker<'_, 'p> {
    pub fn report_missing_fallbacks(&mut self) {
        let mut touched_before = Touched::default();
        for (id, procedure) in self.witnesses() {
            let (task, summary) = (procedure.key.task, &procedure.summary);
            if summary.may_run_out
                && summary.failure.is_none()
                && !self.flow.is_fallible(task)
                && !self.findings.is_told(Cause::Task(task))
                && let Some(guards) = self.guards_of_each_method(procedure)
                && leave_a_gap(&guards)
                && !self.is_seen_to(id, &guards, &mut touched_before)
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
        let guards =
            |method: &Method| Some(self.guards(method, &arguments, procedure)).filter(|guards| !guards.is_empty());
        (methods.len() <= MOST_METHODS).then(|| methods.iter().filter(fits).map(guards).collect())?
    }

    fn guards(&self, method: &Method, arguments: &[Node], caller: &Procedure<'p>) -> Vec<Guard> {
        let is_number = |&(_, node): &(usize, &Node)| {
            matches!(node, Node::Unknown(_, Unknown { source: Source::Computed | Source::Game, .. }))
                && node.kinds().is_within(Kinds::NUMBER)
        };
        let numbers = arguments.iter().enumerate().filter(is_number);
        let mut subjects: Subjects = numbers.map(|(at, _)| (at as Local, vec![Subject::Argument(at)])).collect();
        let mut guards = Vec::new();
        for goal in method.goals.iter().take(MOST_GOALS) {
            let mut read = Vec::new();
            goal.each_operand(&mut |operand| {
                read.extend(operand.local().and_then(|local| subjects.get(&local)).into_iter().flatten());
            });
            read.truncate(MOST_SUBJECTS);
            let is_constant = |operand: &Operand| operand.local().is_none();
            match &goal.kind {
                GoalKind::Let(local, value) => {
                    if let Value::Global(slot) | Value::HeadGlobal(slot) = value {
                        read.extend(self.flow.survey.assigned_in_play.get(slot).map(|&slot| Subject::Global(slot)));
                    }
                    subjects.insert(*local, read);
                    continue;
                }
                GoalKind::Act(Action::Compare(_), _) => {}
                GoalKind::Act(Action::Unify, sides) if sides.iter().any(is_constant) => {}
                // With no constant on either side, it most likely gives a variable its value.
                GoalKind::Act(Action::Unify, sides) => {
                    subjects.extend(sides.iter().filter_map(|side| Some((side.local()?, read.clone()))));
                    continue;
                }
                GoalKind::Call(..) if self.asks_about_state(caller, goal) => read = vec![Subject::Facts],
                GoalKind::Block(BlockKind::Not, bodies)
                    if bodies[0].iter().any(|goal| self.asks_about_state(caller, goal)) =>
                {
                    read = vec![Subject::Facts]
                }
                GoalKind::Call(task, operands) if !self.may_answer_again(caller, goal) => {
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
            let places = self.places_of(goal, &read);
            guards.extend((!read.is_empty()).then_some(Guard { span: goal.span, subjects: read, places }));
        }
        guards
    }

    fn places_of(&self, test: &Goal, subjects: &[Subject]) -> Places {
        let reads = |task: TaskId| self.flow.survey.footprint(task).reads;
        let mut places = subjects.iter().fold(Places::default(), |all, subject| match *subject {
            Subject::Global(slot) => all.with(Places::of(Place::Slot(slot))),
            Subject::Answer(task) => all.with(reads(task)),
            Subject::Argument(_) | Subject::Facts => all,
        });
        test.walk(&mut |goal| {
            if let GoalKind::Call(task, _) = goal.kind {
                places = places.with(reads(task));
            }
        });
        self.flow.ties.around(places)
    }

    /// Whether the callers may have made sure that some method passes, by testing or changing all that it tests.
    fn is_seen_to(&self, procedure: ProcedureId, methods: &[Vec<Guard>], touched_before: &mut Touched) -> bool {
        let calls = self.reach.way_to(procedure);
        let mut touched = Places::default();
        for (caller, edge) in calls.take(MOST_CALLERS) {
            let Some(call) = edge.goal else { continue };
            if !touched_before.contains_key(&std::ptr::from_ref(call)) {
                self.note_touched(self.procedure(caller).key.task, touched_before);
            }
            touched = touched.with(touched_before.get(&std::ptr::from_ref(call)).copied().unwrap_or(Places::ALL));
        }
        methods.iter().any(|guards| guards.iter().all(|guard| guard.places.meets(touched)))
    }

    /// Notes what a task may have tested or changed before each of its goals.
    fn note_touched(&self, task: TaskId, touched_before: &mut Touched) {
        let mut by_earlier_methods = Places::default();
        for method in self.program.task(task).methods().into_iter().flat_map(|methods| &methods.list) {
            let mut touched = by_earlier_methods;
            method.walk(&mut |goal| {
                touched_before.insert(goal, touched);
                let mut own = own_footprint(self.program, goal);
                if let GoalKind::Call(callee, _) = goal.kind {
                    let mut called = self.flow.survey.footprint(callee);
                    // What a command reads tells its caller nothing, unless it binds an argument.
                    if !self.flow.is_fallible(callee) && !self.is_given_variable(goal) {
                        called.reads = Places::default();
                    }
                    own = own.with(called);
                } else if matches!(goal.kind, GoalKind::CallValue(_)) {
                    own = own.with(self.flow.survey.dynamic);
                }
                // What a method has changed is undone when it fails.
                (touched, by_earlier_methods) = (touched.with(own.touches()), by_earlier_methods.with(own.reads));
            });
        }
    }

    fn is_given_variable(&self, call: &Goal) -> bool {
        let mut parts = self.reach.callees(call).iter().flat_map(|callee| callee.key.arguments.parts());
        parts.any(|part| matches!(part.node, Node::Variable(_)))
    }

    /// Whether a goal only asks if something holds of a fluent or a global, and may be told no.
    fn asks_about_state(&self, caller: &Procedure<'p>, goal: &Goal) -> bool {
        let GoalKind::Call(id, _) = goal.kind else { return false };
        let is_known = |part: &Part| {
            !matches!(part.node, Node::Variable(_) | Node::Unknown(_, Unknown { source: Source::Game, .. }))
        };
        let only_asks = |Procedure { key, summary, .. }: &Procedure<'_>| {
            key.arguments.parts().iter().all(is_known)
                && !summary.effects.has_any(Effects::PRINTS.with(Effects::CHANGES))
        };
        let task = self.program.task(id);
        task.is_fallible()
            && !task.traits.has(Traits::FUNCTION)
            && !self.flow.survey.footprint(id).reads.is_empty()
            && self.callees_of(caller, goal).any(|callee| callee.summary.may_run_out)
            && self.callees_of(caller, goal).all(only_asks)
    }

    fn may_answer_again(&self, caller: &Procedure<'p>, goal: &Goal) -> bool {
        let mut callees = self.callees_of(caller, goal).filter(|callee| !callee.key.mode.is_doubtful);
        callees.any(|callee| callee.summary.may_answer_again())
    }

    fn callees_of(&self, caller: &Procedure<'p>, goal: &Goal) -> impl Iterator<Item = &Procedure<'p>> {
        let edges = caller.edges.iter().filter(|edge| edge.goal.is_some_and(|own| std::ptr::eq(own, goal)));
        edges.map(|edge| self.procedure(edge.callee))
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
        finding = finding.hint(self.words.needs_fallback(task));
        self.findings.push(finding.hint(self.words.must_succeed(task)));
    }
}

/// Whether each method has a guard that no other method's can be the opposite of.
fn leave_a_gap(methods: &[Vec<Guard>]) -> bool {
    let may_be_opposite = |guard: &Guard, other: &Guard| {
        guard.places.meets(other.places) || other.subjects.iter().any(|subject| guard.subjects.contains(subject))
    };
    let stands_alone = |position: usize, guard: &Guard| {
        let others = methods.iter().enumerate().filter(|&(other, _)| other != position);
        !others.flat_map(|(_, guards)| guards).any(|other| may_be_opposite(guard, other))
    };
    !methods.is_empty()
        && methods.iter().enumerate().all(|(position, guards)| guards.iter().any(|guard| stands_alone(position, guard)))
}
