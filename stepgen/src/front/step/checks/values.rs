//! Checks terms that are data: the globals that they read, their arithmetic and their lambdas.

use step_runtime::ErrorKind;

use super::checker::Checker;
use super::globals::Use;
use super::site::Site;
use crate::front::step::ast::{Operator, Term, TermKind};
use crate::ir::{Kind, NUMBER};

impl<'a> Checker<'a> {
    pub(super) fn values(&mut self, terms: &[Option<&'a Term>]) {
        terms.iter().flatten().for_each(|term| self.value(term));
    }

    /// Checks a term, after which its variables may have values.
    pub(super) fn value(&mut self, term: &'a Term) {
        match &term.kind {
            TermKind::Local(name) => self.locals.note(name),
            TermKind::Global(name) => self.global(name, term.span, Use::Value),
            TermKind::Tuple(elements, tail) => elements.iter().chain(tail.as_deref()).for_each(|part| self.value(part)),
            TermKind::Structure(features) => features.iter().for_each(|(_, value)| self.value(value)),
            TermKind::Formula(operator, operands) => self.formula(*operator, operands),
            TermKind::Lambda(patterns, goals) => self.deferred(|this| {
                patterns.iter().for_each(|pattern| this.value(pattern));
                let outer = Site::new(term.span, Vec::new());
                goals.iter().for_each(|goal| this.goal(Some(goal), &[], &outer));
            }),
            _ => {}
        }
    }

    /// A value that a statement keeps, and that must therefore hold no unbound variable.
    pub(super) fn stored_value(&mut self, user: &str, term: &'a Term) {
        if matches!(term.kind, TermKind::Local(_) | TermKind::Anonymous | TermKind::Tuple(..)) {
            self.require_ground(term, &format!("{user} needs one"), None);
        }
        self.value(term);
    }

    fn formula(&mut self, operator: Operator, operands: &'a [Term]) {
        let divides = matches!(operator, Operator::Divide | Operator::Quotient | Operator::Remainder);
        // A float divided by zero is no error, so only a sure int counts.
        let mut is_int = false;
        for (index, operand) in operands.iter().enumerate() {
            let is_unbound = self.locals.was_unbound_before_step(operand);
            if is_unbound && !self.locals.is_unbound(operand) {
                let hint = "`@(...)` is worked out before the call around it starts; move it into a task of its own";
                self.unbound(ErrorKind::Unbound, operand, "arithmetic needs a number", Some(hint));
            }
            let user =
                || ("arithmetic".to_owned(), "a variable starts with `?`, and a global with a capital".to_owned());
            self.require(NUMBER.bound(), operand, is_unbound, &user);
            if divides && is_int && operand.kind == TermKind::Int(0) {
                self.findings.certain(ErrorKind::Other, operand.span, "this divides by zero".to_owned(), |error, _| {
                    error.hint("a whole number cannot be divided by 0; dividing by `0.0` gives infinity")
                });
            }
            let is_int_operand = divides && Kind::of(operand, self.scope) == Some(Kind::Int);
            is_int = match operator {
                _ if index == 0 => is_int_operand,
                Operator::Quotient => true,
                Operator::Remainder => is_int && is_int_operand,
                _ => false,
            };
            self.value(operand);
        }
    }
}
