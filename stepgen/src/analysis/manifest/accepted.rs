//! Which values of one argument or global may let some goals succeed. It errs towards "any".

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use step_runtime::internal::{Operator, Tag, Term, Wanted};

use crate::ir::{Action, BlockKind, Goal, GoalKind, Local, Operand, Program, TaskId, Value};

/// How many calls deep a value is followed.
const MOST_DEPTH: usize = 8;
/// A set of more atoms than this is taken for any value.
const MOST_ATOMS: usize = 4096;

/// A set of values. `None` stands for all of them.
pub(super) type Accepted = Option<Rc<Values>>;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Values {
    /// Symbols, ints, booleans and null, as words.
    atoms: BTreeSet<u64>,
    has_numbers: bool,
    has_sequences: bool,
}

impl Values {
    pub fn numbers() -> Accepted {
        Some(Rc::new(Self { has_numbers: true, ..Self::default() }))
    }

    pub fn sequences() -> Accepted {
        Some(Rc::new(Self { has_sequences: true, ..Self::default() }))
    }

    pub fn of_constant(constant: Term) -> Accepted {
        match constant.tag() {
            Tag::Symbol | Tag::Int | Tag::Bool | Tag::Null => {
                Some(Rc::new(Self { atoms: [constant.word()].into(), ..Self::default() }))
            }
            Tag::Float => Self::numbers(),
            Tag::Tuple | Tag::Cons | Tag::Text | Tag::EmptyList => Self::sequences(),
            _ => None,
        }
    }

    pub fn len(&self) -> usize {
        self.atoms.len()
    }

    pub fn to_wanted(&self, program: &Program) -> Wanted {
        let (mut words, mut choices) = (BTreeSet::new(), BTreeSet::new());
        for atom in self.atoms.iter().map(|&word| Term::from_word(word)) {
            match atom.tag() {
                Tag::Symbol => words.insert(program.pool.spelling(atom).to_owned()),
                Tag::Int => !self.has_numbers && words.insert(atom.as_int().to_string()),
                Tag::Bool => choices.insert(Wanted::Bool),
                _ => choices.insert(Wanted::Null),
            };
        }
        choices.extend((!words.is_empty()).then_some(Wanted::Words(words)));
        choices.extend(self.has_numbers.then_some(Wanted::Number));
        choices.extend(self.has_sequences.then(|| Wanted::Items(Box::new(Wanted::Any))));
        Wanted::Either(choices.into_iter().collect())
    }
}

pub(super) fn union(sets: impl IntoIterator<Item = Accepted>) -> Accepted {
    let (mut all, mut last) = (Values::default(), None::<Rc<Values>>);
    for set in sets {
        let set = set?;
        if last.as_ref().is_none_or(|last| !Rc::ptr_eq(last, &set)) {
            all.atoms.extend(&set.atoms);
            (all.has_numbers, all.has_sequences) =
                (all.has_numbers || set.has_numbers, all.has_sequences || set.has_sequences);
        }
        last = Some(set).filter(|_| all.len() <= MOST_ATOMS);
        last.as_ref()?;
    }
    // A set that nothing has added to stays shared.
    Some(last.filter(|last| **last == all).unwrap_or_else(|| Rc::new(all)))
}

/// The value that is being followed through a method.
#[derive(Clone, Default)]
pub(super) struct Subject {
    /// The global that holds it, until that may have been assigned.
    pub slot: Option<u32>,
    pub locals: Vec<Local>,
}

impl Subject {
    pub fn is(&self, operand: Operand) -> bool {
        operand.local().is_some_and(|local| self.locals.contains(&local))
    }

    /// Notes where a goal puts the value. True if that is all that the goal does with it.
    pub fn follow(&mut self, goal: &Goal, head_variable: Option<Local>) -> bool {
        let alias = match &goal.kind {
            GoalKind::Let(local, Value::Global(slot) | Value::HeadGlobal(slot)) if self.slot == Some(*slot) => {
                Some(*local)
            }
            GoalKind::Act(Action::Unify, sides) if self.is(sides[0]) && sides[1].local() == head_variable => {
                head_variable
            }
            GoalKind::Act(Action::Assign(slot) | Action::Add(slot) | Action::RemoveNext(slot), _) => {
                self.slot.take_if(|own| own == slot);
                None
            }
            _ => None,
        };
        self.locals.extend(alias);
        alias.is_some()
    }
}

pub(super) struct Acceptance<'p> {
    program: &'p Program,
    by_parameter: FxHashMap<(TaskId, usize), Accepted>,
    /// How many more goals may be looked at.
    work_left: usize,
}

impl<'p> Acceptance<'p> {
    pub fn new(program: &'p Program, work: usize) -> Self {
        Self { program, by_parameter: FxHashMap::default(), work_left: work }
    }

    /// False once the work has run out.
    pub fn spend(&mut self, work: usize) -> bool {
        self.work_left = self.work_left.saturating_sub(work);
        self.work_left > 0
    }

    /// The values of one argument for which a task may succeed.
    pub fn of_parameter(&mut self, task: TaskId, position: usize, depth: usize) -> Accepted {
        if let Some(known) = self.by_parameter.get(&(task, position)) {
            return known.clone();
        }
        let info = self.program.task(task);
        let methods =
            info.methods().filter(|methods| depth < MOST_DEPTH && info.facts.is_none() && !methods.list.is_empty())?;
        // A call that comes round to itself takes anything.
        self.by_parameter.insert((task, position), None);
        let subject = Subject { slot: None, locals: vec![position as Local] };
        let accepted =
            union(methods.list.iter().map(|it| self.of_goals(&it.goals, it.head_length, subject.clone(), depth + 1)));
        self.spend(accepted.as_ref().map_or(0, |it| it.len()));
        self.by_parameter.insert((task, position), accepted.clone());
        accepted
    }

    /// The goals must all succeed, so the first that narrows the value will do. The first `head_length` match a head.
    pub fn of_goals(&mut self, goals: &[Goal], head_length: usize, mut subject: Subject, depth: usize) -> Accepted {
        for (position, goal) in goals.iter().enumerate() {
            if !self.spend(1) {
                return None;
            }
            let head_variable = match &goal.kind {
                GoalKind::Act(Action::Unify, sides) if position < head_length => sides[1].local(),
                _ => None,
            };
            if !subject.follow(goal, head_variable)
                && let Some(accepted) = self.of_goal(goal, &subject, depth)
            {
                return Some(accepted);
            }
        }
        None
    }

    pub fn of_goal(&mut self, goal: &Goal, subject: &Subject, depth: usize) -> Accepted {
        let has_subject = |operands: &[Operand]| operands.iter().any(|&operand| subject.is(operand));
        match &goal.kind {
            GoalKind::Act(Action::Unify, sides) if has_subject(sides) => {
                Values::of_constant(sides.iter().find_map(|side| side.constant())?)
            }
            GoalKind::Act(Action::Compare(_), sides) if has_subject(sides) => Values::numbers(),
            GoalKind::Let(_, Value::Compute(operator, sides))
                if has_subject(sides) && *operator != Operator::Identity =>
            {
                Values::numbers()
            }
            GoalKind::Match(matched, ..) if subject.is(*matched) => Values::sequences(),
            GoalKind::Call(task, arguments) => {
                self.of_parameter(*task, arguments.iter().position(|&it| subject.is(it))?, depth)
            }
            GoalKind::Block(
                BlockKind::FirstOf
                | BlockKind::Cases
                | BlockKind::Reordered(_)
                | BlockKind::Sequence(_)
                | BlockKind::Once,
                branches,
            ) => union(branches.iter().map(|branch| self.of_goals(branch, 0, subject.clone(), depth))),
            _ => None,
        }
    }
}
