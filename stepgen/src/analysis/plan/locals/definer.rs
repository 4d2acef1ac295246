//! The locals of the method that is being followed.

use crate::analysis::plan::optimizations::Optimizations;
use crate::analysis::plan::shortcuts::Shortcuts;
use crate::common::text::Span;
use crate::ir::{Action, Goal, GoalKind, Known, Local, LocalName, Mode, Operand, Part, TaskId, Value};

#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub optimizations: Optimizations,
    pub may_parse: bool,
}

/// A call, as its caller sees it.
pub(crate) struct Site {
    pub task: TaskId,
    pub modes: Vec<Mode>,
    pub may_parse: bool,
    /// Whether it ends its method.
    pub is_last: bool,
}

/// What a call should call.
pub(crate) struct Callee {
    pub task: TaskId,
    /// The arguments that it returns, and what is known of each then.
    pub outputs: Vec<(usize, Known)>,
}

pub(crate) trait Callees {
    fn choose(&mut self, site: Site, shortcuts: &mut Shortcuts<'_>) -> Callee;
}

#[derive(Clone, Copy)]
pub(super) struct Usage {
    /// What a new variable is made from.
    pub hole: Operand,
    pub uses: u32,
    /// The position of the last goal that uses it. Goals are numbered from 1 in the order of `Goal::walk`.
    pub last_use: usize,
    /// What is known of it here, if it is defined here.
    pub known: Option<Known>,
    /// Whether it is a fresh variable with one use still to come.
    pub is_fresh: bool,
    /// The least that is known of it wherever it is defined.
    pub least: Option<Known>,
}

pub(super) struct Definer<'d, 't> {
    pub names: &'d mut Vec<LocalName>,
    pub locals: Vec<Usage>,
    pub position: usize,
    /// The position of the method's last goal, but for any that returns.
    pub last_position: usize,
    /// The locals defined so far, to forget at the end of their body.
    pub scope: Vec<Local>,
    /// What was known of the values that a body last returned.
    pub returned: Vec<Known>,
    pub setting: Setting,
    pub shortcuts: &'d mut Shortcuts<'t>,
    pub callees: &'d mut dyn Callees,
}

impl Definer<'_, '_> {
    pub fn known(&self, operand: Operand) -> Known {
        match operand {
            Operand::Constant(constant) => Known::of_constant(constant),
            Operand::Local(local) => self.locals[local as usize].known.unwrap_or_default(),
        }
    }

    pub fn is_new(&self, operand: Operand) -> Option<Local> {
        operand.local().filter(|&local| self.locals[local as usize].known.is_none())
    }

    /// A new variable that nothing else refers to.
    pub fn is_singleton(&self, operand: Operand) -> Option<Local> {
        let is_alone = |&local: &Local| self.locals[local as usize].uses == 1;
        self.is_new(operand).filter(is_alone).filter(|_| self.setting.optimizations.first_occurrences)
    }

    /// A new variable that stands just once among some operands.
    pub fn is_output(&self, operand: Operand, all: &[Operand]) -> Option<Local> {
        let is_alone = || all.iter().filter(|&&other| other == operand).count() == 1;
        self.is_new(operand).filter(|_| self.setting.optimizations.outputs && is_alone())
    }

    pub fn is_fresh(&self, operand: Operand) -> bool {
        operand.local().is_some_and(|local| self.locals[local as usize].is_fresh)
    }

    /// Notes that a local has just been defined as a fresh variable, which only its next use can spoil.
    pub fn note_fresh(&mut self, local: Local) {
        let usage = &mut self.locals[local as usize];
        usage.is_fresh = usage.uses == 2 && usage.last_use == self.last_position;
    }

    pub fn note_defined(&mut self, local: Local, known: Known) {
        let usage = &mut self.locals[local as usize];
        let known = if self.setting.optimizations.modes { known } else { Known::Nothing };
        (usage.known, usage.least) = (Some(known), Some(usage.least.map_or(known, |least| least.min(known))));
        self.scope.push(local);
    }

    pub fn define(&mut self, local: Local, value: Value, known: Known, span: Span, out: &mut Vec<Goal>) {
        self.note_defined(local, known);
        out.push(GoalKind::Let(local, value).at(span));
    }

    /// Makes a variable for an operand that has no value yet.
    pub fn ensure(&mut self, operand: Operand, span: Span, out: &mut Vec<Goal>) {
        if let Some(local) = self.is_new(operand) {
            self.define(local, Value::Variable(self.locals[local as usize].hole), Known::Nothing, span, out);
        }
    }

    /// A new local, whose variable would be named as this one's.
    pub fn twin(&mut self, local: Local) -> Local {
        self.names.push(LocalName::Temporary);
        self.locals.push(Usage { uses: 2, known: None, least: None, ..self.locals[local as usize] });
        self.names.len() as Local - 1
    }

    /// A new local with the name and the uses of this one, which a body will return after all of those.
    pub fn namesake(&mut self, local: Local) -> Local {
        self.names.push(self.names[local as usize]);
        let usage = self.locals[local as usize];
        self.locals.push(Usage { uses: usage.uses + 1, last_use: usize::MAX, known: None, least: None, ..usage });
        self.names.len() as Local - 1
    }

    /// Lets each new variable take what stands in its place, of which `known` tells. One that stands in two places is
    /// unified afterwards, by the goals that this gives. Unless `drops_singletons`, even those are defined.
    pub fn take_parts(&mut self, parts: &mut [Part], known: &[Known], drops_singletons: bool) -> Vec<GoalKind> {
        let (outer, mut repeats) = (self.scope.len(), Vec::new());
        for (part, &known) in parts.iter_mut().zip(known) {
            let Part::Is(operand @ Operand::Local(local)) = *part else { continue };
            if !self.setting.optimizations.first_occurrences {
                break;
            } else if drops_singletons && self.is_singleton(operand).is_some() {
                *part = Part::Any;
            } else if self.is_new(operand).is_some() {
                self.note_defined(local, known);
                *part = Part::New(local);
            } else if self.scope[outer..].contains(&local) {
                let again = self.twin(local);
                self.note_defined(again, known);
                *part = Part::New(again);
                repeats.push(GoalKind::Act(Action::Unify, vec![Operand::Local(again), operand]));
            }
        }
        repeats
    }
}
