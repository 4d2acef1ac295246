//! The one intermediate form, which every front end produces and both back ends consume.
//!
//! It numbers things as the runtime does, so that its terms and tables pass through unchanged.

pub(crate) mod builtins;
mod goal;
mod interface;
mod pool;

pub(crate) use goal::{Action, BlockKind, Goal, Local, Operand, Part, Pattern, Value};
pub(crate) use interface::{Extern, ExternKind, Parameter, Signature, Type};
pub(crate) use pool::Pool;
use step_runtime::internal::{Site, Slot, Table, Term, Traits, register};

use crate::source::Span;

/// A task's place in [`Program::tasks`].
pub(crate) type TaskId = u32;

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub pool: Pool,
    pub tasks: Vec<Task>,
    pub slots: Vec<Slot>,
    /// The task that owns each fact table.
    pub fluents: Vec<TaskId>,
    pub initial_rows: Vec<Term>,
    /// Whether any of it is BotL.
    pub has_botl: bool,
    pub sites: Vec<Site>,
    pub initially: Vec<TaskId>,
    /// The task of each body given as a call, and the variables that are its arguments.
    pub entries: Vec<(TaskId, Vec<String>)>,
    pub mention: Option<TaskId>,
    pub reflection: Vec<Term>,
    /// The names of the game's opaque types.
    pub handle_types: Vec<String>,
    /// Whether printing may be reading, and so may fail.
    pub parses: bool,
    /// Whether methods make frames.
    pub keeps_frames: bool,
    /// Filled in by analysis.
    pub tables: Vec<Table>,
}

impl Program {
    pub fn task(&self, task: TaskId) -> &Task {
        &self.tasks[task as usize]
    }

    pub fn task_name(&self, task: TaskId) -> &str {
        self.pool.spelling(self.task(task).name)
    }

    pub fn add_task(&mut self, name: &str, arity: usize, traits: Traits, body: Body) -> TaskId {
        let (name, arity) = (self.pool.symbol(name), arity as u8);
        let (facts, inner, slot, signature) = (None, None, None, None);
        self.tasks.push(Task {
            name,
            arity,
            traits,
            facts,
            inner,
            slot,
            body,
            signature,
            searches: true,
            is_hot: false,
        });
        self.tasks.len() as TaskId - 1
    }

    pub fn add_slot(&mut self, slot: Slot) -> u32 {
        self.slots.push(slot);
        self.slots.len() as u32 - 1 + register::COUNT
    }

    pub fn slot_name(&self, slot: u32) -> &str {
        self.pool.spelling(self.slots[(slot - register::COUNT) as usize].name)
    }

    /// Each task that has methods, with them.
    pub fn method_lists(&self) -> impl Iterator<Item = (TaskId, &Task, &Methods)> {
        (0..).zip(&self.tasks).filter_map(|(id, task)| task.methods().map(|methods| (id, task, methods)))
    }

    /// Whether a goal may leave a choice point. Valid once analysis has set [`Task::searches`].
    pub fn searches(&self, goal: &Goal) -> bool {
        goal.searches(&mut |task| self.task(task).searches)
    }
}

/// The first six fields are those of the runtime's task.
#[derive(Debug)]
pub(crate) struct Task {
    pub name: Term,
    pub arity: u8,
    pub traits: Traits,
    pub facts: Option<u32>,
    pub inner: Option<TaskId>,
    pub slot: Option<u32>,
    pub body: Body,
    /// How Rust calls it, if it can.
    pub signature: Option<Signature>,
    /// Whether it may leave a choice point, and so takes a continuation.
    pub searches: bool,
    /// Whether its code is worth the build time of inlining.
    pub is_hot: bool,
}

impl Task {
    /// Whether a script defines it. A BotL predicate passes for a built-in, so that Step's reflection leaves it alone.
    pub fn is_written(&self) -> bool {
        !self.traits.has(Traits::BUILTIN)
            || self.signature.as_ref().is_some_and(|signature| signature.predicate.is_some())
    }

    pub fn methods(&self) -> Option<&Methods> {
        if let Body::Methods(methods) = &self.body { Some(methods) } else { None }
    }

    pub fn is_fallible(&self) -> bool {
        self.traits.has(Traits::FALLIBLE)
    }

    pub fn is_retriable(&self) -> bool {
        self.traits.has(Traits::RETRIABLE)
    }
}

#[derive(Debug)]
pub(crate) enum Body {
    Methods(Methods),
    /// Looks in its fact table, then calls `inner`.
    Facts,
    Builtin(&'static builtins::Builtin),
    Extern(Extern),
}

#[derive(Debug, Default)]
pub(crate) struct Methods {
    /// In the order they are tried, unless they are `random`.
    pub list: Vec<Method>,
    pub random: bool,
    /// The slot that counts calls, for cooldowns.
    pub call_count: Option<u32>,
    /// The name under which a matching method enters the call history, if the program keeps one.
    pub history: Option<TaskId>,
    pub dispatch: Dispatch,
}

/// How a call finds its methods.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dispatch {
    /// Each in turn, skipping those whose shapes rule the call out.
    #[default]
    InOrder,
    /// Through this table. Methods that are rows have no code.
    Table(u32),
    /// By one draw from this table, since there are no arguments and no method can fail.
    Draw(u32),
}

#[derive(Debug)]
pub(crate) struct Method {
    pub site: u32,
    pub span: Span,
    pub weight: f32,
    /// For each argument, a constant or a `shape` that it must be able to match, or else a blank.
    pub shapes: Vec<Term>,
    /// What it prints, if it is nothing but data: `shapes` then says all there is about its head.
    pub row_text: Option<Vec<Term>>,
    /// The name of each local, starting with one for each argument.
    pub locals: Vec<LocalName>,
    /// The head's matching and then the body. Empty once the method has become a row.
    pub goals: Vec<Goal>,
    /// How many of the goals match the head. None of those searches.
    pub head_length: usize,
    /// Whether the last goal calls the task again, and may do so by looping.
    pub loops: bool,
    /// Whether one of its own goals is a cut.
    pub cuts: bool,
}

impl Method {
    pub fn new(site: u32, span: Span, locals: Vec<LocalName>, goals: Vec<Goal>) -> Self {
        let (shapes, row_text) = (Vec::new(), None);
        Self { site, span, weight: 1.0, shapes, row_text, locals, goals, head_length: 0, loops: false, cuts: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LocalName {
    /// A variable of the source, by its symbol.
    Named(Term),
    Anonymous,
    /// An argument, or a value that the compiler holds on to. It is defined before it is used.
    Temporary,
}

impl LocalName {
    /// The hole from which such a variable is made.
    pub fn hole(self) -> Term {
        if let Self::Named(symbol) = self { Term::hole(symbol) } else { Term::HOLE }
    }
}
