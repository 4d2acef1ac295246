//! A task and its methods.

use step_runtime::internal::{Commit, Exhaustion, Term, Traits};

use super::{Dispatch, Extern, Goal, Known, MethodTable, Operand, Signature, TaskId, Variant, builtins};
use crate::common::text::Span;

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
    /// When a call commits. The plan sets this and the fields below.
    pub commit: Commit,
    pub exhaustion: Exhaustion,
    /// Whether it may leave a choice point, and so takes a continuation.
    pub searches: bool,
    /// Whether it may fail without ever having succeeded.
    pub can_fail: bool,
    /// Whether it may run while printing is reading, and so may fail.
    pub may_parse: bool,
    /// Whether the game's likely calls reach it, so that it is worth more code.
    pub is_busy: bool,
    /// Whether its code is worth the build time of inlining.
    pub is_hot: bool,
    pub variant: Option<Variant>,
    /// Its variant for a call from the game that wants the first solution.
    pub first: Option<TaskId>,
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

    pub fn methods_mut(&mut self) -> Option<&mut Methods> {
        if let Body::Methods(methods) = &mut self.body { Some(methods) } else { None }
    }

    /// A hidden task like this one, with other methods.
    pub fn copy(&self, variant: Variant, methods: Methods) -> Self {
        let (traits, body) = (self.traits.with(Traits::HIDDEN), Body::Methods(methods));
        Self { traits, body, slot: None, signature: None, variant: Some(variant), first: None, ..*self }
    }

    /// Its fact table, if it is a declared fluent that has no methods and is not remembered.
    pub fn plain_facts(&self) -> Option<u32> {
        let is_plain = self.traits.has(Traits::FLUENT) && !self.traits.has(Traits::REMEMBERED);
        self.facts.filter(|_| is_plain && self.inner.is_none() && matches!(self.body, Body::Facts))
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
    /// Set by the plan.
    pub dispatch: Dispatch,
}

impl Methods {
    /// Other methods of the same task, not yet planned.
    pub fn with_list(&self, list: Vec<Method>) -> Self {
        Self { list, dispatch: Dispatch::default(), ..*self }
    }

    pub fn table(&self) -> Option<&MethodTable> {
        if let Dispatch::Table(table) = &self.dispatch { Some(table) } else { None }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Method {
    pub site: u32,
    pub span: Span,
    pub weight: f32,
    /// For each argument, a constant or `selector::SEQUENCE` that it must be able to match, or else a blank. The plan
    /// turns the second into a bar list of blanks, whose head is the key that the pattern starts with if it has one.
    pub head_cells: Vec<Term>,
    /// What it prints, if it is nothing but data: `head_cells` then says all there is about its head.
    pub row_text: Option<Vec<Term>>,
    /// The name of each local, starting with one for each argument.
    pub locals: Vec<LocalName>,
    /// What the plan has proved of each local.
    pub known: Vec<Known>,
    /// The head's matching and then the body. Empty once the method has become a row.
    pub goals: Vec<Goal>,
    /// How many of the goals match the head. None of those searches.
    pub head_length: usize,
    /// Whether one of its own goals is a cut.
    pub cuts: bool,
}

impl Method {
    pub fn new(site: u32, span: Span, locals: Vec<LocalName>, goals: Vec<Goal>) -> Self {
        let (head_cells, row_text) = (Vec::new(), None);
        Self {
            site,
            span,
            weight: 1.0,
            head_cells,
            row_text,
            locals,
            known: Vec::new(),
            goals,
            head_length: 0,
            cuts: false,
        }
    }

    pub fn known(&self, operand: Operand) -> Known {
        match operand {
            Operand::Constant(constant) => Known::of_constant(constant),
            Operand::Local(local) => self.known.get(local as usize).copied().unwrap_or_default(),
        }
    }

    /// How many goals it has, at any depth.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

    /// Visits each of its goals, and every goal inside them, in source order.
    pub fn walk<'m>(&'m self, visit: &mut dyn FnMut(&'m Goal)) {
        self.goals.iter().for_each(|goal| goal.walk(visit));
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
