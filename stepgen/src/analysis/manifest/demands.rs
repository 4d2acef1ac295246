//! Finds where a value from a global or a fact raises an error unless it is one of a few.
//!
//! A method is read on its own, so a caller's test may be keeping other values away. The flow analysis knows which
//! values the program stores by itself, and those are always let through.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use step_runtime::internal::{Expectation, Traits, Wanted};

use super::accepted::{Acceptance, Accepted, Subject, Values, union};
use crate::analysis::flow::Flow;
use crate::analysis::flow::domain::{Kinds, Node, Source, Store};
use crate::ir::{Action, Goal, GoalKind, Method, Operand, Program, TaskId, Value};

/// How many goals and atoms may be looked at, and how many more for each method.
const WORK: usize = 200_000;
const WORK_PER_METHOD: usize = 100;
/// How many different sets one place is held to.
const MOST_SETS: usize = 8;

/// Where a value is kept.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Global(u32),
    /// An argument of the facts whose other arguments are among these, and whether the method is given any of those.
    Argument(TaskId, usize, Vec<Accepted>, bool),
}

/// For each place, the sets that its value must be in, and the task that needs each.
pub(crate) struct Demands(BTreeMap<Place, BTreeMap<Rc<Values>, TaskId>>);

impl Demands {
    pub fn of(program: &Program) -> Self {
        let acceptance = Acceptance::new(program, WORK + WORK_PER_METHOD * program.sites.len());
        let mut finder = Finder { program, acceptance, task: 0, demands: Self(BTreeMap::new()) };
        for (task, _, methods) in
            program.method_lists().filter(|(task, info, _)| info.is_written() && !program.initially.contains(task))
        {
            finder.task = task;
            finder.methods(&methods.list, methods.random);
        }
        finder.demands
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn into_expectations(self, program: &Program, flow: &Flow<'_>) -> Vec<Expectation> {
        let mut expectations = Vec::new();
        for (place, sets) in self.0 {
            let (name, argument, pattern) = match &place {
                Place::Global(slot) => (program.slot_name(*slot), None, &[][..]),
                Place::Argument(task, position, pattern, _) => {
                    (program.task_name(*task), Some(*position as u32), &pattern[..])
                }
            };
            let stored = stored_values(&place, program, flow);
            for (set, task) in sets {
                expectations.extend(union([Some(set), stored.clone()]).map(|wanted| {
                    Expectation {
                        name: name.to_owned(),
                        argument,
                        pattern: pattern
                            .iter()
                            .map(|like| like.as_ref().map_or(Wanted::Any, |it| it.to_wanted(program)))
                            .collect(),
                        wanted: wanted.to_wanted(program),
                        fault: format!("which `{}` cannot handle", program.task_name(task)),
                    }
                }));
            }
        }
        expectations
    }
}

/// What the program may put in a place by itself, leaving out what the game hands it.
fn stored_values(place: &Place, program: &Program, flow: &Flow<'_>) -> Accepted {
    let (stores, position) = match *place {
        Place::Global(slot) => (vec![Store::Initial(slot), Store::Assigned(slot)], 0),
        Place::Argument(task, position, ..) => (vec![Store::Facts(program.task(task).facts?)], position),
    };
    let items = stores.into_iter().flat_map(|store| flow.interpreter.bags.stored(store));
    let nodes = items.filter_map(|item| Some(item.values.values().nth(position)?[0].node));
    // A method that is given its key may never meet what the game has stored under another.
    let is_picked = matches!(place, Place::Argument(.., true));
    union(nodes.filter(|node| is_picked || !matches!(node, Node::Unknown(_, it) if it.source == Source::Game)).map(
        |node| match node {
            Node::Constant(constant) => Values::of_constant(constant),
            _ if node.kinds().is_within(Kinds::NUMBER) => Values::numbers(),
            _ if node.kinds().is_within(Kinds::SEQUENCE) => Values::sequences(),
            _ => None,
        },
    ))
}

struct Finder<'p> {
    program: &'p Program,
    acceptance: Acceptance<'p>,
    task: TaskId,
    demands: Demands,
}

impl Finder<'_> {
    fn must_succeed(&self, task: TaskId) -> bool {
        !self.program.task(task).is_fallible()
    }

    fn note(&mut self, place: &Place, accepted: Accepted, user: TaskId) {
        let Some(set) = accepted.filter(|set| self.acceptance.spend(set.len() / 8)) else { return };
        let sets = self.demands.0.entry(place.clone()).or_default();
        if sets.len() < MOST_SETS {
            sets.entry(set).or_insert(user);
        }
    }

    fn methods(&mut self, methods: &[Method], is_random: bool) {
        let mut tested = FxHashSet::default();
        for method in methods {
            let mut slots = Vec::new();
            method.walk(&mut |goal| {
                if let GoalKind::Let(_, Value::Global(slot) | Value::HeadGlobal(slot)) = goal.kind {
                    slots.push(slot);
                }
            });
            // An earlier method that reads a global may have taken some of its values for itself.
            for slot in slots.into_iter().filter(|&slot| tested.insert(slot)) {
                let (place, subject) = (Place::Global(slot), Subject { slot: Some(slot), locals: Vec::new() });
                self.until_tested(&place, &mut method.goals.iter(), subject.clone());
                if self.must_succeed(self.task) {
                    let accepted =
                        union(methods.iter().map(|it| self.acceptance.of_goals(&it.goals, 0, subject.clone(), 0)));
                    self.note(&place, accepted, self.task);
                }
            }
            if is_random {
                tested.clear();
            }
            self.facts(&Vec::from_iter(&method.goals), &mut FxHashSet::default());
        }
    }

    /// Follows each value that a call of a fluent gives to a new variable. `seen` has the locals that are not new.
    fn facts(&mut self, goals: &[&Goal], seen: &mut FxHashSet<u32>) {
        for (index, goal) in goals.iter().enumerate() {
            if let GoalKind::Call(task, arguments) = &goal.kind
                && self.program.task(*task).facts.is_some()
                && !self.program.task(*task).traits.has(Traits::META)
            {
                let pattern = Vec::from_iter(arguments.iter().map(|it| it.constant().and_then(Values::of_constant)));
                let is_picked = arguments.iter().any(|it| it.local().is_some_and(|it| seen.contains(&it)));
                let new = arguments
                    .iter()
                    .enumerate()
                    .filter_map(|(position, it)| Some((position, it.local().filter(|it| !seen.contains(it))?)));
                for (position, local) in new {
                    let subject = Subject { slot: None, locals: vec![local] };
                    self.until_tested(
                        &Place::Argument(*task, position, pattern.clone(), is_picked),
                        &mut goals[index + 1..].iter().copied(),
                        subject,
                    );
                }
            }
            match &goal.kind {
                // A loop's body follows its generator.
                GoalKind::Higher(_, _, bodies) => self.facts(&Vec::from_iter(bodies.iter().flatten()), seen),
                _ => goal.bodies().iter().for_each(|body| self.facts(&Vec::from_iter(body), seen)),
            }
            goal.each_operand(&mut |operand| seen.extend(operand.local()));
            goal.each_definition(&mut |local| _ = seen.insert(local));
        }
    }

    /// Notes each goal that raises an error for some values, up to the first that may fail for them instead.
    fn until_tested(&mut self, place: &Place, goals: &mut dyn Iterator<Item = &Goal>, mut subject: Subject) {
        for goal in goals {
            if !self.acceptance.spend(1) {
                return;
            }
            let mut uses_subject = false;
            goal.walk(&mut |inner| {
                inner.each_operand(&mut |operand: Operand| uses_subject |= subject.is(operand));
                uses_subject |=
                    matches!(inner.kind, GoalKind::Let(_, Value::Global(slot)) if subject.slot == Some(slot));
            });
            if subject.follow(goal, None) || !uses_subject {
                continue;
            }
            let user = match &goal.kind {
                GoalKind::Call(task, _) if self.must_succeed(*task) => *task,
                GoalKind::Let(_, Value::Compute(..)) | GoalKind::Act(Action::Compare(_), _) => self.task,
                GoalKind::Builtin(builtin, _) if builtin.function.starts_with("write") => continue,
                GoalKind::Act(Action::Assign(_) | Action::Update(..) | Action::NoteCall(_), _) => continue,
                GoalKind::Higher(_, _, bodies) => {
                    return self.until_tested(place, &mut bodies.iter().flatten(), subject);
                }
                GoalKind::Block(_, branches) => {
                    return self.until_tested(place, &mut branches.iter().take(1).flatten(), subject);
                }
                _ => return,
            };
            let accepted = self.acceptance.of_goal(goal, &subject, 0);
            self.note(place, accepted, user);
        }
    }
}
