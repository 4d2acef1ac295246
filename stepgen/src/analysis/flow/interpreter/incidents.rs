//! Checks that a value suits what it is given to, and records it if it is sure not to.

use step_runtime::internal::{Tag, Term};

use super::context::Interpreter;
use super::goals::Step;
use crate::analysis::flow::domain::{Cell, Effects, Form, Kinds, Outcome, Path, Ref, Source, Unknown};
use crate::analysis::flow::procedure::{Incident, Problem};
use crate::ir::{Kind, Local, LocalName, Need};

/// How many one procedure keeps.
const MOST_INCIDENTS: usize = 32;

impl Interpreter<'_> {
    pub(super) fn report(&mut self, value: Ref, path: &Path, problem: impl FnOnce() -> Problem) {
        if path.is_doubtful || self.frame.incidents.len() >= MOST_INCIDENTS {
            return;
        }
        let (span, variable) = (self.here().span, self.name_of(value));
        let value = self.undoing(|this| this.heap.freeze(&[value]));
        if !self.frame.incidents.iter().any(|known| known.span == span && known.value == value) {
            self.frame.incidents.push(Incident { span, value, variable, problem: problem() });
        }
    }

    /// The variable by which the present goal names a value.
    fn name_of(&self, value: Ref) -> Option<Term> {
        let (method, mut name) = (self.frame.method?, None);
        self.frame.goal?.each_operand(&mut |operand| {
            let holds_it =
                |&local: &Local| self.heap.resolve(self.frame.locals[local as usize]) == self.heap.resolve(value);
            if let Some(LocalName::Named(symbol)) =
                operand.local().filter(holds_it).map(|local| method.locals[local as usize])
            {
                name = name.or(Some(symbol));
            }
        });
        name
    }

    /// Ends the path if a value cannot meet a need. `user` gives the name of what has the need.
    pub(super) fn require(
        &mut self,
        need: Need,
        value: Ref,
        path: &Path,
        user: &dyn Fn() -> String,
    ) -> Result<(), Outcome> {
        let (kinds, wanted) = (self.heap.kinds(value), Kinds::of(need.kinds));
        let problem = match self.heap.get(value) {
            Cell::Variable if need.unbound.is_none() => return Ok(()),
            Cell::Variable => Problem::Unbound { user: user() },
            _ if kinds.is_within(wanted) => return Ok(()),
            // A need does not say which of the rarer kinds it accepts, and the game may give `Out` for any type.
            Cell::Unknown(Unknown { source, .. })
                if kinds.meets(wanted.with(Kinds::one(Kind::Other)))
                    || source == Source::Game && need.unbound.is_none() =>
            {
                self.note(Effects::ERRS);
                return Ok(());
            }
            Cell::Compound(Form::Dictionary, ..) => {
                self.note(Effects::ERRS);
                return Ok(());
            }
            _ => Problem::WrongKind { user: user(), wanted: need.description.to_owned() },
        };
        self.report(value, path, || problem);
        Err(self.stop())
    }

    /// Ends the path if a value holds a variable. Past this, it is known to hold none.
    pub(super) fn require_ground(&mut self, value: Ref, user: &str, path: &Path) -> Step {
        for leaf in self.heap.leaves(value, false) {
            match self.heap.get(leaf) {
                Cell::Unknown(unknown) => {
                    self.note(Effects::ERRS);
                    let kinds = unknown.kinds.within(Kinds::BOUND);
                    self.heap.set(leaf, Cell::Unknown(Unknown::ground(kinds, unknown.source)));
                }
                _ => return Step::Ended(self.stop_at_variable(leaf, user, path)),
            }
        }
        Step::Passed
    }

    pub(super) fn stop_at_variable(&mut self, variable: Ref, user: &str, path: &Path) -> Outcome {
        self.report(variable, path, || Problem::Unbound { user: user.to_owned() });
        self.stop()
    }

    /// `Not` looks into tuples, but not into a bar list that is still open.
    pub(super) fn require_negatable(&mut self, value: Ref, path: &Path) -> Step {
        let (mut pending, mut allowance) = (vec![value], 256);
        while let Some(value) = pending.pop() {
            allowance -= 1;
            match self.heap.get(value) {
                Cell::Variable => return Step::Ended(self.stop_at_variable(value, "`Not`", path)),
                Cell::Compound(Form::Tuple, first, count) if allowance > 0 => pending.extend(first..first + count),
                Cell::Constant(constant) if !constant.is(Tag::Structure) => {}
                Cell::Unknown(Unknown { kinds, .. }) if !kinds.meets(Kinds::SEQUENCE) => {}
                _ => self.note(Effects::ERRS),
            }
        }
        Step::Passed
    }
}
