//! Writes the goals that the runtime does in one step.

use step_runtime::internal::{Term, Traits};

use super::exit::Exit;
use super::lines::{Lines, commas};
use super::method_writer::MethodWriter;
use crate::ir::{Action, Known, Local, Operand, Part, Pattern, Value};

/// A random task with more texts than this leaves them in its table.
const MOST_LISTED_TEXTS: usize = 32;

impl MethodWriter<'_, '_> {
    pub(super) fn binding(&mut self, local: Local, value: &Value, exit: &Exit, out: &mut Lines) {
        let fallible = match value {
            Value::Global(slot) => format!("rt::read_global(m, {})", self.generator.constants.slot(*slot)),
            Value::HeadGlobal(slot) => format!("rt::read_head_global(m, {})", self.generator.constants.slot(*slot)),
            Value::Compute(operator, operands) if !(operator.keeps_ints() && self.are_ints(operands)) => {
                format!("{}(m, Operator::{operator:?}, {})", self.operation("compute"), self.list(operands))
            }
            _ => {
                let value = self.value(value);
                return self.define(local, &value, out);
            }
        };
        if self.rests.share_locals {
            self.require("element", fallible.into(), exit, out);
            self.define(local, "element", out);
        } else {
            self.require(&self.locals[local as usize], fallible.into(), exit, out);
        }
    }

    fn are_ints(&self, operands: &[Operand]) -> bool {
        operands.iter().all(|&operand| self.method.known(operand) == Known::Int)
    }

    /// A value that raises no error.
    fn value(&mut self, value: &Value) -> String {
        let mut resolved = |cells: &[Operand]| commas(cells.iter().map(|&cell| self.resolved(cell)));
        let (operation, arguments) = match value {
            Value::Cons(cells) => ("new_cons", resolved(cells)),
            Value::Tuple(cells) => ("new_tuple", format!("&[{}]", resolved(cells))),
            Value::Variable(hole) => ("new_variable", self.operand(*hole)),
            Value::Copy(operand) => return self.operand(*operand),
            Value::Resolved(operand) => return self.resolved(*operand),
            Value::Returned(output) => return format!("m.returned({output})"),
            Value::Structure(features) => return format!("rt::new_structure(m, &[{}])", self.list(features)),
            Value::Lambda(parts) => return format!("rt::new_lambda(m, {})", self.list(parts)),
            Value::Compute(operator, operands) => {
                return format!("Operator::{operator:?}.of_ints({})", self.list(operands));
            }
            Value::Global(_) | Value::HeadGlobal(_) => return mistake("took a global for a sure value"),
        };
        format!("{}(m, {arguments})", self.operation(operation))
    }

    pub(super) fn matching(
        &mut self,
        subject: Operand,
        pattern: Pattern,
        parts: &[Part],
        exit: &Exit,
        out: &mut Lines,
    ) {
        let subject = self.operand(subject);
        if pattern != Pattern::Tuple {
            let place = |part: &Part| {
                part.to_unify().map_or("Place::New".to_owned(), |it| format!("Place::Is({})", self.operand(it)))
            };
            let places = commas(parts.iter().map(place));
            if pattern == Pattern::FreshCons {
                out.line(format!("let row = {}(m, {subject}, {places});", self.operation("bind_cons")));
            } else {
                self.require(
                    "row",
                    format!("{}(m, {subject}, {places})", self.operation("match_cons")).into(),
                    exit,
                    out,
                );
            }
            return self.definitions(parts, |index| format!("row[{index}]"), out);
        }
        self.require(
            "row",
            format!("{}(m, {subject}, {})", self.operation("match_tuple"), parts.len()).into(),
            exit,
            out,
        );
        for (index, operand) in parts.iter().enumerate().filter_map(|(index, part)| Some((index, part.to_unify()?))) {
            let unified = self.unification(&format!("m.element(row, {index})"), operand);
            self.require("()", unified.into(), exit, out);
        }
        self.definitions(parts, |index| format!("m.element(row, {index})"), out);
    }

    fn unification(&mut self, subject: &str, other: Operand) -> String {
        match other {
            Operand::Constant(Term::NIL) => format!("{}(m, {subject})", self.operation("match_nil")),
            Operand::Constant(key) if key.is_key() && self.task.is_hot => {
                format!("inline::unify_key(m, {subject}, {})", self.operand(other))
            }
            _ => format!("{}(m, {subject}, {})", self.operation("unify"), self.operand(other)),
        }
    }

    /// The condition under which a test fails, if it needs no more than the words of its operands.
    fn plain_failure(&mut self, action: Action, operands: &[Operand]) -> Option<String> {
        let is_key = |&it: &Operand| self.method.known(it) == Known::Int || it.constant().is_some_and(Term::is_key);
        let are_words = operands.iter().all(|&it| self.is_bound(it)) && operands.iter().any(is_key);
        Some(match action {
            Action::Unify if are_words => self.operands(operands).join(" != "),
            Action::Different if are_words => self.operands(operands).join(" == "),
            Action::Compare(comparison) if self.are_ints(operands) => {
                format!("!Comparison::{comparison:?}.of_ints({})", self.list(operands))
            }
            _ => return None,
        })
    }

    pub(super) fn action(&mut self, action: Action, operands: &[Operand], exit: &Exit, out: &mut Lines) {
        if let Some(condition) = self.plain_failure(action, operands) {
            return self.fail_if(&condition, exit, out);
        }
        if let Some(statement) = self.sure_action(action, operands) {
            return out.line(statement);
        }
        let (list, constants) = (self.list(operands), &mut self.generator.constants);
        let fallible = match action {
            Action::Unify => {
                let subject = self.operand(operands[0]);
                self.unification(&subject, operands[1])
            }
            Action::Different => format!("{}(m, {list})", self.operation("different")),
            Action::Compare(comparison) => {
                format!("{}(m, Comparison::{comparison:?}, {list})", self.operation("compare"))
            }
            Action::Say(token) => format!("rt::say_or_read(m, {})", constants.term(token)),
            Action::Conjugate(suffix, slot) => {
                format!("rt::conjugate(m, {}, {})", constants.term(suffix), constants.slot(slot))
            }
            Action::Assign(slot) => {
                let slot = constants.slot(slot);
                format!("{}(m, {slot}, {list})", self.operation("assign"))
            }
            Action::Add(slot) => format!("rt::add_to_collection(m, {list}, {})", constants.slot(slot)),
            Action::RemoveNext(slot) => format!("rt::remove_next(m, {list}, {})", constants.slot(slot)),
            Action::Update(id, holds) => {
                let task = self.generator.program.task(id);
                let is_declared = task.traits.has(Traits::FLUENT) && usize::from(task.arity) == operands.len();
                match (task.facts.filter(|_| is_declared), operands.len()) {
                    (Some(table), 1) => format!("rt::update_one(m, {}, {list}, {holds})", constants.facts(table)),
                    (Some(table), 2) => format!("rt::update_two(m, {}, {list}, {holds})", constants.facts(table)),
                    _ => format!("rt::update_fact(m, {}, &mut [{list}], {holds})", constants.task(id)),
                }
            }
            Action::UnifyFeatures => {
                format!("rt::unify_features(m, {}, &[{}])", self.operand(operands[0]), self.list(&operands[1..]))
            }
            Action::UpdateGoal => format!("rt::update_goal(m, {list})"),
            Action::HasFact(table) => {
                let table = constants.facts(table);
                format!("{}(m, {table}, &[{list}])", self.operation("has_fact"))
            }
            Action::Cool(calls, ready, rest) => {
                format!("rt::pass_cooldown(m, {}, {}, {rest:?})", constants.slot(calls), constants.slot(ready))
            }
            Action::RequireGround => format!("rt::require_ground(m, {list})"),
            Action::RequireNegatable => format!("rt::require_negatable(m, {list})"),
            Action::RequireSet(slot) => format!("rt::require_set(m, {})", constants.slot(slot)),
            _ => mistake("generated a step that it cannot run"),
        };
        self.require("()", fallible.into(), exit, out);
    }

    /// The statement of an action that neither fails nor errs.
    fn sure_action(&mut self, action: Action, operands: &[Operand]) -> Option<String> {
        Some(match action {
            Action::Say(token) if !self.task.may_parse => {
                format!("{}(m, {});", self.operation("say"), self.generator.constants.term(token))
            }
            Action::BindFresh => format!("{}(m, {});", self.operation("bind_fresh"), self.list(operands)),
            Action::SayAny(table) => self.say_any(table),
            Action::Return => {
                let values = self.operands(operands).into_iter().enumerate();
                Vec::from_iter(values.map(|(output, value)| format!("m.give({output}, {value});"))).join(" ")
            }
            Action::NoteCall(task) => {
                format!(
                    "{}(m, {}, &[{}]);",
                    self.operation("note_call"),
                    self.generator.constants.task(task),
                    self.list(operands)
                )
            }
            Action::NoteSuccess => "succeeded.set(true);".to_owned(),
            Action::EnterFrame(site) => format!("rt::enter_frame(m, {});", self.generator.constants.site(site)),
            Action::LeaveFrame => "rt::leave_frame(m);".to_owned(),
            _ => return None,
        })
    }

    fn say_any(&mut self, number: u32) -> String {
        let table = &self.generator.program.tables[number as usize];
        let is_even = table.weights.is_empty() && !table.cells.contains(&Term::NULL);
        let listed = (self.task.is_busy && is_even && table.cells.len() <= MOST_LISTED_TEXTS)
            .then(|| self.generator.static_texts(number));
        match listed.flatten() {
            Some(texts) => format!("rt::say_one_of(m, &{texts});"),
            None => format!("rt::say_any(m, {});", self.generator.constants.table(number)),
        }
    }
}

/// An expression that stops the build, for what the plan never leaves to this back end.
pub(super) fn mistake(what: &str) -> String {
    format!("::core::compile_error!(\"stepgen {what}\")")
}
