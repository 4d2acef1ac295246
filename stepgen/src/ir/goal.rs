//! The steps of a method. Each works on operands alone, so that it becomes one statement of Rust.

use step_runtime::internal::{Comparison, Operator, Term};

use super::builtins::{Builtin, Higher, HigherCode};
use crate::common::text::Span;

/// A task's place in [`Program::tasks`](super::Program::tasks).
pub(crate) type TaskId = u32;

/// A place in [`Method::locals`](super::Method::locals).
pub(crate) type Local = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    Constant(Term),
    Local(Local),
}

impl Operand {
    pub fn constant(self) -> Option<Term> {
        if let Self::Constant(constant) = self { Some(constant) } else { None }
    }

    pub fn local(self) -> Option<Local> {
        if let Self::Local(local) = self { Some(local) } else { None }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Copy(Operand),
    /// What a variable has been bound to.
    Resolved(Operand),
    /// A new unbound variable, from this hole.
    Variable(Operand),
    /// An output of the goal just before.
    Returned(u32),
    Global(u32),
    /// The same, with advice for a head if it has no value.
    HeadGlobal(u32),
    Tuple(Vec<Operand>),
    Cons([Operand; 2]),
    /// Names and values in turn.
    Structure(Vec<Operand>),
    /// The tuple of patterns and the tuple of goals.
    Lambda([Operand; 2]),
    /// An operator of one operand has it twice.
    Compute(Operator, [Operand; 2]),
}

/// One place in a pattern.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Part {
    /// Matches anything.
    Any,
    /// Unifies with this.
    Is(Operand),
    /// Defines the local as whatever is there.
    New(Local),
}

impl Part {
    /// What stands in this place must unify with, if anything.
    pub fn to_unify(self) -> Option<Operand> {
        if let Self::Is(operand) = self { Some(operand) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pattern {
    Tuple,
    Cons,
    /// The same, where the subject is a [fresh](super::Mode::Fresh) variable.
    FreshCons,
}

/// A step that the machine takes in one go. It has at most one solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Unify,
    /// Unifies its first operand with a structure of the others, which are names and values in turn.
    UnifyFeatures,
    /// Unifies, where its first operand is a [fresh](super::Mode::Fresh) variable.
    BindFresh,
    Different,
    Compare(Comparison),
    /// Prints a phrase or a marker.
    Say(Term),
    /// Prints `[s]` or `[es]`, unless the global in this slot is false.
    Conjugate(Term, u32),
    Assign(u32),
    Add(u32),
    RemoveNext(u32),
    /// `now`, with whether the fact holds.
    Update(TaskId, bool),
    /// Tests the fact table with this number, whose fluent has no methods, for ground operands.
    HasFact(u32),
    /// Prints a row of the table with this number, at random.
    SayAny(u32),
    /// Makes its operands the outputs of the body that it ends.
    Return,
    /// Tells the call that it is sure to succeed. Only code generation adds it.
    NoteSuccess,
    /// `now`, with an update that is built at run time.
    UpdateGoal,
    /// The slots of the call count and the ready time, and the rest; none for `[once]`.
    Cool(u32, u32, Option<i32>),
    RequireGround,
    RequireNegatable,
    /// Fails if the global in this slot has no value.
    RequireSet(u32),
    NoteCall(TaskId),
    EnterFrame(u32),
    LeaveFrame,
    /// Once past this, failing ends the choice among methods or branches that it stands directly in.
    #[cfg_attr(not(feature = "botl"), allow(dead_code))]
    Cut,
    /// Source that could not be read, which might do anything with its operands. Its program is never run.
    Hole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BlockKind {
    FirstOf,
    /// Like `FirstOf`, where every branch but the last has a cut.
    #[cfg_attr(not(feature = "botl"), allow(dead_code))]
    Cases,
    /// Like `FirstOf`, in another order.
    Reordered(BranchOrder),
    /// Runs the branch at the position in this slot.
    Sequence(u32),
    /// Runs the first branch if the operand is a task of two arguments, and else the second.
    IfBinary(Operand),
    /// Runs the first branch if the fact table with this number has had no entry, and else the second.
    IfNoFacts(u32),
    /// Keeps the first solution of its one branch.
    Once,
    /// Succeeds if its one branch has no solution.
    Not,
    /// Its one branch starts with a scan that binds nothing. Runs the rest once for each row, as `ForEach` does.
    EachRow,
}

/// The order in which a block tries its branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BranchOrder {
    Random,
    /// By this tuple of floats.
    Weighted(Term),
    /// From the position in this slot, round to the one before it.
    Cycle(u32),
    /// Likewise, through a new random order in each round.
    Shuffle(u32),
}

#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub kind: GoalKind,
    /// The call, statement or head argument that it comes from.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum GoalKind {
    Let(Local, Value),
    Match(Operand, Pattern, Vec<Part>),
    Act(Action, Vec<Operand>),
    /// A call with the right number of arguments. Each that the task returns is a hole, which names the variable.
    Call(TaskId, Vec<Operand>),
    /// A call of a predicate that is all ground rows, by its table, reading new locals straight from each row.
    Scan(u32, Vec<Part>),
    /// The same, where there can be no second row or nothing would ask for it.
    FirstRow(u32, Vec<Part>),
    Builtin(&'static Builtin, Vec<Operand>),
    /// Calls the first operand with the others.
    CallValue(Vec<Operand>),
    Block(BlockKind, Vec<Vec<Goal>>),
    /// A higher-order built-in, with its other arguments and its goals.
    Higher(&'static Higher, Vec<Operand>, Vec<Vec<Goal>>),
    /// The rest of a long body, which code generation has moved to a function with this number and these locals.
    Rest {
        number: usize,
        locals: Vec<Local>,
        searches: bool,
    },
}

impl GoalKind {
    pub fn at(self, span: Span) -> Goal {
        Goal { kind: self, span }
    }
}

impl Goal {
    pub fn is_cut(&self) -> bool {
        matches!(self.kind, GoalKind::Act(Action::Cut, _))
    }

    pub fn bodies(&self) -> &[Vec<Goal>] {
        match &self.kind {
            GoalKind::Block(_, bodies) | GoalKind::Higher(_, _, bodies) => bodies,
            _ => &[],
        }
    }

    pub fn bodies_mut(&mut self) -> &mut [Vec<Goal>] {
        match &mut self.kind {
            GoalKind::Block(_, bodies) | GoalKind::Higher(_, _, bodies) => bodies,
            _ => &mut [],
        }
    }

    /// Visits the operands that the goal itself reads, leaving out those of its bodies.
    pub fn each_operand(&self, visit: &mut dyn FnMut(Operand)) {
        let parts = |parts: &[Part], visit: &mut dyn FnMut(Operand)| {
            for part in parts {
                if let Part::Is(operand) = part {
                    visit(*operand);
                }
            }
        };
        let operands: &[Operand] = match &self.kind {
            GoalKind::Let(_, Value::Copy(operand) | Value::Resolved(operand) | Value::Variable(operand))
            | GoalKind::Block(BlockKind::IfBinary(operand), _) => std::slice::from_ref(operand),
            GoalKind::Let(_, Value::Tuple(operands) | Value::Structure(operands))
            | GoalKind::Act(_, operands)
            | GoalKind::Call(_, operands)
            | GoalKind::Builtin(_, operands)
            | GoalKind::CallValue(operands)
            | GoalKind::Higher(_, operands, _) => operands,
            GoalKind::Let(_, Value::Cons(operands) | Value::Lambda(operands) | Value::Compute(_, operands)) => operands,
            GoalKind::Match(subject, _, pattern) => {
                visit(*subject);
                return parts(pattern, visit);
            }
            GoalKind::Scan(_, pattern) | GoalKind::FirstRow(_, pattern) => return parts(pattern, visit),
            GoalKind::Rest { locals, .. } => return locals.iter().for_each(|&local| visit(Operand::Local(local))),
            GoalKind::Let(_, Value::Returned(_) | Value::Global(_) | Value::HeadGlobal(_)) | GoalKind::Block(..) => &[],
        };
        operands.iter().copied().for_each(visit);
    }

    /// Makes this goal and every goal inside it read another local in place of one.
    pub fn replace_local(&mut self, old: Local, new: Local) {
        let replace = |operand: &mut Operand| {
            if *operand == Operand::Local(old) {
                *operand = Operand::Local(new);
            }
        };
        let in_parts = |parts: &mut [Part]| {
            for part in parts {
                if let Part::Is(operand) = part {
                    replace(operand);
                }
            }
        };
        match &mut self.kind {
            GoalKind::Let(_, Value::Copy(operand) | Value::Resolved(operand) | Value::Variable(operand))
            | GoalKind::Block(BlockKind::IfBinary(operand), _) => replace(operand),
            GoalKind::Let(_, Value::Tuple(operands) | Value::Structure(operands))
            | GoalKind::Act(_, operands)
            | GoalKind::Call(_, operands)
            | GoalKind::Builtin(_, operands)
            | GoalKind::CallValue(operands)
            | GoalKind::Higher(_, operands, _) => operands.iter_mut().for_each(replace),
            GoalKind::Let(_, Value::Cons(operands) | Value::Lambda(operands) | Value::Compute(_, operands)) => {
                operands.iter_mut().for_each(replace)
            }
            GoalKind::Match(subject, _, parts) => {
                replace(subject);
                in_parts(parts);
            }
            GoalKind::Scan(_, parts) | GoalKind::FirstRow(_, parts) => in_parts(parts),
            GoalKind::Let(..) | GoalKind::Block(..) | GoalKind::Rest { .. } => {}
        }
        self.bodies_mut().iter_mut().flatten().for_each(|goal| goal.replace_local(old, new));
    }

    /// Visits the locals that the goal defines for those after it.
    pub fn each_definition(&self, visit: &mut dyn FnMut(Local)) {
        match &self.kind {
            GoalKind::Let(local, _) => visit(*local),
            GoalKind::Match(_, _, parts) | GoalKind::Scan(_, parts) | GoalKind::FirstRow(_, parts) => {
                for part in parts {
                    if let Part::New(local) = part {
                        visit(*local);
                    }
                }
            }
            _ => {}
        }
    }

    /// Visits this goal and every goal inside it, in source order.
    pub fn walk<'g>(&'g self, visit: &mut dyn FnMut(&'g Goal)) {
        visit(self);
        self.bodies().iter().flatten().for_each(|goal| goal.walk(visit));
    }

    /// Whether the goal may leave a choice point. `task_searches` is asked about each call whose choice points would
    /// escape, until the answer is known to be yes.
    pub fn searches(&self, task_searches: &mut dyn FnMut(TaskId) -> bool) -> bool {
        match &self.kind {
            GoalKind::Let(..)
            | GoalKind::Match(..)
            | GoalKind::Act(..)
            | GoalKind::FirstRow(..)
            | GoalKind::Block(BlockKind::Once | BlockKind::Not | BlockKind::EachRow, _) => false,
            GoalKind::Call(task, _) => task_searches(*task),
            GoalKind::Scan(..) | GoalKind::CallValue(_) => true,
            GoalKind::Builtin(builtin, _) => builtin.searches(),
            GoalKind::Higher(higher, ..) => matches!(higher.code, HigherCode::Around(_)),
            GoalKind::Block(BlockKind::FirstOf | BlockKind::Reordered(_), _) => true,
            GoalKind::Block(_, bodies) => bodies.iter().flatten().any(|goal| goal.searches(task_searches)),
            GoalKind::Rest { searches, .. } => *searches,
        }
    }
}
