//! A program's tasks and globals, and what each name stands for.

use std::collections::{HashMap, HashSet};

use step_runtime::internal::{Discipline, Traits};

use crate::common::options::Edition;
use crate::front::step::ast::{Annotation, Method, Name, Parameter, Term};
use crate::ir::builtins::{self, Builtin};
use crate::ir::{ExternKind, Signature};

pub(crate) struct Scope<'a> {
    pub edition: Edition,
    /// In order of first definition. A task's place here is its number in the IR.
    pub tasks: Vec<Task<'a>>,
    pub initially: Vec<&'a Method>,
    /// The bodies given on the command line.
    pub entries: &'a [Method],
    /// The globals that the program assigns to, or that the game does.
    pub assigned: HashSet<&'a str>,
    /// The targets of `add`.
    pub added_to: HashSet<&'a str>,
    /// The names in `extern global` declarations.
    pub host_globals: Vec<&'a Name>,
    /// The names in `extern type` declarations.
    pub handle_types: Vec<&'a Name>,
    /// Every global that any term names.
    pub mentioned: HashSet<&'a str>,
    /// The methods that have no task to join, which has been reported.
    pub refused_methods: Vec<&'a Method>,
    pub(super) task_numbers: HashMap<&'a str, usize>,
    pub(super) builtins: HashMap<&'static str, &'static Builtin>,
}

/// A task of the program, gathered from wherever its parts were written.
pub(crate) struct Task<'a> {
    /// As it stands in the first definition.
    pub name: Name,
    pub arity: usize,
    /// Those that annotations give.
    pub traits: Traits,
    pub random: bool,
    pub is_main: bool,
    /// Whether only a `[meta]` names it, so that even its argument count is a guess.
    pub is_guess: bool,
    /// In load order, with their weights.
    pub methods: Vec<(&'a Method, f32)>,
    /// From the declaration that says most about them.
    pub parameters: &'a [Parameter],
    pub properties: Vec<(&'a str, &'a Term)>,
    /// The terms after `meta` are the metatask and its extra arguments.
    pub meta: Option<&'a Annotation>,
    /// Set if the game supplies it. It has methods only when they stand in for the game.
    pub external: Option<ExternKind>,
    pub signature: Signature,
}

/// What a global's name stands for until something is assigned to it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Meaning {
    /// A place in [`Scope::tasks`].
    Task(usize),
    Builtin(&'static Builtin),
    EmptyList,
    EmptyQueue(Discipline),
    Nothing,
}

impl<'a> Scope<'a> {
    pub fn meaning(&self, name: &str) -> Meaning {
        if let Some(&number) = self.task_numbers.get(name) {
            return Meaning::Task(number);
        }
        match self.builtins.get(name) {
            Some(builtin) if builtin.gives_way() && self.assigned.contains(name) => Meaning::Nothing,
            Some(_) if name == "Not" && self.edition == Edition::E2020 => Meaning::Builtin(&builtins::NOT_OF_2020),
            Some(builtin) => Meaning::Builtin(builtin),
            None => match name {
                "Mention" => Meaning::Builtin(self.builtins["Write"]),
                "Empty" => Meaning::EmptyList,
                "EmptyMaxQueue" => Meaning::EmptyQueue(Discipline::Highest),
                "EmptyMinQueue" => Meaning::EmptyQueue(Discipline::Lowest),
                _ if self.edition == Edition::E2020 && self.added_to.contains(name) => Meaning::EmptyList,
                _ => Meaning::Nothing,
            },
        }
    }

    /// What a name always stands for; `None` if that can change.
    pub fn fixed_meaning(&self, name: &str) -> Option<Meaning> {
        (!self.assigned.contains(name)).then(|| self.meaning(name))
    }

    /// The fact that an update after `now` makes false, if it is written as `[Not fact]`.
    pub fn denied_fact<'t>(&self, update: &'t Term) -> Option<&'t Term> {
        let (task, [fact]) = update.goal()? else { return None };
        (task.global() == Some("Not") && matches!(self.meaning("Not"), Meaning::Builtin(_))).then_some(fact)
    }

    /// Whether `V/T` takes it as a relation.
    pub fn is_binary(&self, meaning: Meaning) -> bool {
        match meaning {
            Meaning::Task(task) => self.tasks[task].arity == 2,
            Meaning::Builtin(builtin) => builtin.is_binary(),
            _ => false,
        }
    }

    /// Whether the program names any of these built-ins.
    pub fn uses(&self, builtins: &[&str]) -> bool {
        builtins.iter().any(|name| self.mentioned.contains(name) && matches!(self.meaning(name), Meaning::Builtin(_)))
    }

    /// Every method of every task, every `initially` and every entry.
    pub fn all_methods(&self) -> impl Iterator<Item = &'a Method> {
        let methods = self.tasks.iter().flat_map(|task| &task.methods).map(|(method, _)| *method);
        methods.chain(self.initially.iter().copied()).chain(self.entries)
    }
}
