//! One method as it is being made: its goals so far, its locals and its counters.

use std::collections::HashMap;
use std::ops::Range;

use step_runtime::internal::{Tag, Term};

use super::context::Lowering;
use super::fingerprint::Fingerprint;
use crate::common::diagnostic::Diagnostic;
use crate::common::limits;
use crate::common::text::Span;
use crate::front::step::ast;
use crate::ir::{self, Action, Goal, GoalKind, Local, LocalName, Operand, Value};

pub(super) struct MethodLowering<'l, 'a> {
    pub lowering: &'l mut Lowering<'a>,
    pub goals: Vec<Goal>,
    pub locals: Vec<LocalName>,
    /// The call, statement or head argument that is being lowered.
    pub span: Span,
    named: HashMap<String, Local>,
    /// What the counters of this method are saved under, once one is needed.
    fingerprint: Option<Fingerprint>,
}

pub(super) fn parameters(positions: Range<usize>) -> Vec<Operand> {
    positions.map(|position| Operand::Local(position as Local)).collect()
}

impl<'l, 'a> MethodLowering<'l, 'a> {
    pub fn new(lowering: &'l mut Lowering<'a>, arity: usize, span: Span) -> Self {
        Self {
            lowering,
            goals: Vec::new(),
            locals: vec![LocalName::Temporary; arity],
            span,
            named: HashMap::new(),
            fingerprint: None,
        }
    }

    pub fn finish(self, site: u32, span: Span) -> ir::Method {
        ir::Method::new(site, span, self.locals, self.goals)
    }

    /// How many variables of the source it has met.
    pub fn variable_count(&self) -> usize {
        self.named.len()
    }

    pub fn new_local(&mut self, name: LocalName) -> Local {
        self.locals.push(name);
        self.locals.len() as Local - 1
    }

    pub fn named_local(&mut self, name: &str) -> Local {
        if let Some(&local) = self.named.get(name) {
            return local;
        }
        // A name with a space was made up for a guard's `?`.
        let label = if name.contains(' ') {
            LocalName::Anonymous
        } else {
            LocalName::Named(self.lowering.program.pool.symbol(name))
        };
        let local = self.new_local(label);
        self.named.insert(name.to_owned(), local);
        local
    }

    /// Computes a value now, into a new temporary.
    pub fn hold(&mut self, value: Value) -> Operand {
        let local = self.new_local(LocalName::Temporary);
        self.add(GoalKind::Let(local, value));
        Operand::Local(local)
    }

    /// Adds a goal, at the place that is being lowered.
    pub fn add(&mut self, goal: GoalKind) {
        self.goals.push(goal.at(self.span));
    }

    pub fn act(&mut self, action: Action, operands: Vec<Operand>) {
        self.add(GoalKind::Act(action, operands));
    }

    /// The goals that `lower` adds, as a body of their own.
    pub fn body(&mut self, lower: impl FnOnce(&mut Self)) -> Vec<Goal> {
        let (outer, span) = (std::mem::take(&mut self.goals), self.span);
        lower(self);
        self.span = span;
        std::mem::replace(&mut self.goals, outer)
    }

    pub fn constant(&mut self, tag: Tag, cells: Vec<Term>) -> Term {
        if self.fits("value", "parts", cells.len(), limits::CONSTANT_PARTS) {
            self.lowering.program.pool.compound(tag, cells)
        } else {
            Term::NIL
        }
    }

    pub fn fits(&mut self, what: &str, parts: &str, count: usize, limit: usize) -> bool {
        if count > limit {
            let error =
                Diagnostic::error(self.span, format!("this {what} has {count} {parts}, and the most is {limit}"));
            self.lowering.diagnostics.push(error.hint("make them methods of a task, or rows of a CSV file"));
        }
        count <= limit
    }

    /// A counter's slot. Its key survives moving the method, and holds enough to find it again after an edit.
    pub fn counter(&mut self, kind: &str, method: &ast::Method) -> u32 {
        let Lowering { sources, first_names, .. } = &*self.lowering;
        let fingerprint = self.fingerprint.get_or_insert_with(|| Fingerprint::of(method, sources, first_names));
        let hashes = if kind == "once" { &fingerprint.with_sketch } else { &fingerprint.hashes };
        self.lowering.counter_slot([&method.name.text, kind, &fingerprint.head, hashes])
    }
}
