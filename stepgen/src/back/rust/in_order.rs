//! Writes the body of a task that tries its methods one after another.

use step_runtime::internal::{Commit, Exhaustion, FEW, selector};

use super::body::next_turn;
use super::exit::{Again, Exit, Success};
use super::generator::Generator;
use super::lines::{Lines, after_commas, commas};
use super::method::Prepared;
use super::method_writer::operation;
use super::names::Function;
use super::split::MOST_WEIGHT;
use crate::ir::{
    Action, Attempt, Ending, GoalKind, InOrder, Known, Looping, MethodSet, Methods, Mode, Operand, Order, Retry,
    Switch, Task, TaskId,
};

const MARK: &str = "let mark = m.mark();";
/// If no more methods than this need a choice point, each that a switch may rule out makes its own.
const MOST_MARKS: usize = 2;

pub(super) struct InOrderWriter<'w, 'a> {
    pub generator: &'w mut Generator<'a>,
    pub id: TaskId,
    pub task: &'a Task,
    pub methods: &'a Methods,
    pub plan: &'a InOrder,
    pub function: &'w Function,
    pub arguments: &'w [String],
}

impl<'a> InOrderWriter<'_, 'a> {
    pub fn body(&mut self) -> Lines {
        let (mut code, plan) = (Lines::default(), self.plan);
        if let Some(slot) = self.methods.call_count {
            code.line(format!("rt::advance_counter(m, {});", self.generator.constants.slot(slot)));
        }
        self.resolve_arguments(&mut code);
        if plan.notes_success {
            code.line("let succeeded = ::core::cell::Cell::new(false);");
        }
        for (index, switch) in plan.switches.iter().enumerate() {
            self.switch(switch, if index == 0 { "let methods: u64 =" } else { "let methods = methods &" }, &mut code);
        }
        for (index, switch) in plan.sieve.iter().enumerate() {
            self.switch(switch, if index == 0 { "let viable: u64 =" } else { "let viable = viable &" }, &mut code);
        }
        if self.attempts(&mut code) {
            code.line(format!("return {};", self.exhaustion()));
        }
        if !plan.may_loop() {
            code.make_last_return_a_result();
            return code;
        }
        let mut looped = Lines::default();
        looped.enclose("'call: loop {", code, "}");
        looped
    }

    /// In hot code, so that later uses need not follow a binding again.
    fn resolve_arguments(&self, code: &mut Lines) {
        for (index, argument) in self.arguments.iter().enumerate() {
            let is_switched = self.plan.switches.iter().chain(&self.plan.sieve).any(|switch| switch.argument == index);
            let is_bound = self
                .methods
                .list
                .first()
                .is_none_or(|method| method.known(Operand::Local(index as u32)) >= Known::Bound);
            let is_output =
                self.task.variant.as_ref().is_some_and(|variant| !matches!(variant.modes[index], Mode::In(_)));
            if !is_bound && !is_output && (is_switched || self.task.is_hot) {
                code.line(format!(
                    "{}{argument} = m.resolve({argument});",
                    if self.plan.may_loop() { "" } else { "let " }
                ));
            }
        }
    }

    /// A `match` that gives a bit for each method that the argument lets through.
    fn switch(&mut self, switch: &Switch, start: &str, code: &mut Lines) {
        let argument = &self.arguments[switch.argument];
        let subject = if switch.is_inside {
            format!("selector::of_first(m, {argument})")
        } else {
            format!("selector::of({argument})")
        };
        code.open(format!("{start} match {subject} {{"));
        for &(case, methods) in &switch.cases {
            let pattern = if case == selector::SEQUENCE {
                "selector::SEQUENCE".to_owned()
            } else {
                self.generator.constants.pattern(case)
            };
            code.line(format!("{pattern} => {},", self.bits(methods)));
        }
        code.line(format!("selector::UNBOUND => {},", self.bits(MethodSet::first(self.methods.list.len()))));
        code.line(format!("_ => {},", self.bits(switch.otherwise)));
        code.close("};");
    }

    fn bits(&self, MethodSet(bits): MethodSet) -> String {
        format!("0b{bits:0width$b}", width = self.methods.list.len())
    }

    /// Tries the candidates. Returns whether they can run out.
    fn attempts(&mut self, code: &mut Lines) -> bool {
        let (plan, count, mut room) = (self.plan, self.methods.list.len(), MOST_WEIGHT);
        let all = if plan.switches.is_empty() { self.bits(MethodSet::first(count)) } else { "methods".to_owned() };
        let (start, next) = match &plan.order {
            Order::Written if count <= FEW => return self.attempts_as_written(code),
            Order::Written => (all, "rt::take_first(&mut methods)".to_owned()),
            Order::Random if plan.switches.is_empty() => {
                (format!("<rt::Few>::below({count})"), "methods.draw(m)".to_owned())
            }
            Order::Random => ("<rt::Few>::among(methods)".to_owned(), "methods.draw(m)".to_owned()),
            Order::Weighted(weights) => {
                let weight = |weight: &f32| {
                    if weight.is_finite() {
                        format!("{weight:?}")
                    } else {
                        format!("f32::from_bits({})", weight.to_bits())
                    }
                };
                (all, format!("rt::take_weighted(m, &mut methods, &[{}])", commas(weights.iter().map(weight))))
            }
        };
        if plan.attempts.iter().any(|attempt| attempt.needs_undo) {
            code.line(MARK);
        }
        code.line(format!("let mut methods = {start};"));
        code.open(format!("while let Some(method) = {next} {{"));
        if !plan.sieve.is_empty() {
            code.line("if viable >> method & 1 == 0 { continue }");
        }
        code.open("match method {");
        for place in 0..count {
            code.line(self.generator.source_of(&self.methods.list[place]));
            code.open(if place + 1 < count { format!("{place} => {{") } else { "_ => {".to_owned() });
            self.attempt(place, &mut room, code);
            code.close("}");
        }
        code.close("}");
        code.close("}");
        true
    }

    fn attempts_as_written(&mut self, code: &mut Lines) -> bool {
        let (mut room, mut has_mark) = (MOST_WEIGHT, false);
        let share_one = self.plan.attempts.iter().filter(|attempt| attempt.needs_undo).count() > MOST_MARKS;
        for (place, method) in self.methods.list.iter().enumerate() {
            let wants_mark = self.plan.attempts[place].needs_undo && !has_mark;
            if wants_mark && (share_one || self.plan.always_tries(place)) {
                code.line(MARK);
                has_mark = true;
            }
            code.line(self.generator.source_of(method));
            if !self.plan.always_tries(place) {
                code.open(format!("if methods & {} != 0 {{", self.bits(MethodSet::from_iter([place]))));
                if wants_mark && !has_mark {
                    code.line(MARK);
                }
                self.attempt(place, &mut room, code);
                code.close("}");
            } else if !self.attempt(place, &mut room, code) {
                return false;
            }
        }
        true
    }

    /// Tries a method, and leaves the task's function unless the next is due. Returns whether that can be so.
    ///
    /// The method is written here if the function has `room` for it.
    fn attempt(&mut self, place: usize, room: &mut usize, code: &mut Lines) -> bool {
        let (attempt, method) = (self.plan.attempts[place], &self.methods.list[place]);
        let mut prepared = self.generator.prepare(self.task, method, matches!(attempt.ending, Ending::Again(_)));
        let (exit, mut inside) = (self.exit(place), Lines::default());
        let notes_success = self.plan.notes_success && exit.continues && attempt.retry != Retry::Never;
        let is_inlined =
            prepared.rests.bodies.is_empty() && (prepared.weight <= *room || self.methods.list.len() == 1 && *room > 0);
        let falls_through = if is_inlined {
            *room = room.saturating_sub(prepared.weight);
            if notes_success {
                prepared
                    .goals
                    .insert(attempt.sure_from, GoalKind::Act(Action::NoteSuccess, Vec::new()).at(method.span));
            }
            self.generator.inner_method(prepared, self.function, &exit, &mut inside)
        } else {
            self.call_method(prepared, place, notes_success, &exit, &mut inside)
        };
        if !falls_through && !inside.mentions("break 'method") {
            code.append(inside);
            return false;
        }
        code.enclose("'method: {", inside, "}");
        let (site, arguments) = (self.generator.constants.site(method.site), commas(self.arguments));
        code.line(match exit.continues {
            true => format!("if m.has_erred() {{ return rt::trace_before(m, {site}, &[{arguments}], k) }}"),
            false => format!("if m.has_erred() {{ return rt::trace(m, {site}, &[{arguments}]) }}"),
        });
        match attempt.retry {
            Retry::Never => code.line("return FAIL;"),
            Retry::UnlessSucceeded => code.line("if succeeded.get() { return FAIL }"),
            Retry::UnlessCut => code.line("if rt::was_cut(m) { return FAIL }"),
            Retry::Always | Retry::UnlessReturned => {}
        }
        if attempt.needs_undo {
            code.line(format!("{}(m, mark);", operation(self.task, "undo")));
        }
        attempt.retry != Retry::Never
    }

    fn exit(&self, place: usize) -> Exit {
        let Attempt { ending, retry, .. } = self.plan.attempts[place];
        let is_last_to_hear =
            self.task.searches && ending == Ending::Return && matches!(retry, Retry::UnlessReturned | Retry::Never);
        let success = match ending {
            Ending::Again(Looping::Always) => Success::Again(Again::Turn { condition: None }),
            Ending::Again(Looping::IfLastCandidate) => {
                let later = if self.methods.list.len() <= FEW {
                    format!("methods >> {}", place + 1)
                } else {
                    "methods".to_owned()
                };
                Success::Again(Again::Turn { condition: Some(later + " == 0") })
            }
            _ if is_last_to_hear => Success::Run(format!("return {}(m, k)", operation(self.task, "succeed"))),
            _ => Success::Return,
        };
        Exit { success, failure: Some("break 'method".to_owned()), continues: self.task.searches && !is_last_to_hear }
    }

    /// Gives a method a function of its own, and calls that. Returns whether the code can fall through.
    fn call_method(
        &mut self,
        prepared: Prepared<'a>,
        place: usize,
        notes_success: bool,
        exit: &Exit,
        code: &mut Lines,
    ) -> bool {
        let arguments = after_commas(self.arguments);
        let k = match (exit.continues, notes_success) {
            (false, _) => "",
            (true, false) => ", k",
            (true, true) => ", &mut rt::noting_success(&succeeded, k)",
        };
        let Success::Again(Again::Turn { condition }) = &exit.success else {
            let method =
                self.generator.method_function(prepared, self.function, place, &Exit::of_function(exit.continues));
            return exit.end_with(format!("{}(m{arguments}{k})", method.path).into(), code);
        };
        let returning = Exit { success: Success::Again(Again::Return), ..Exit::of_function(false) };
        let method = self.generator.method_function(prepared, self.function, place, &returning);
        let values = || (0..self.arguments.len()).map(|index| format!("next[{index}]"));
        code.line(format!("let Ok(next) = {}(m{arguments}) else {{ {} }};", method.path, exit.fail()));
        next_turn(&commas(values()), self.arguments.len(), condition.as_deref(), exit, code);
        condition.is_some()
            && exit.end_with(format!("{}(m{}{k})", self.function.path, after_commas(values())).into(), code)
    }

    /// What the call does when its methods have run out.
    fn exhaustion(&mut self) -> String {
        if self.task.exhaustion == Exhaustion::Fail {
            return "FAIL".to_owned();
        }
        let error =
            format!("rt::call_failed(m, {}, &[{}])", self.generator.constants.task(self.id), commas(self.arguments));
        let may_have_succeeded = self.plan.notes_success && self.task.commit == Commit::Never;
        if may_have_succeeded { format!("if succeeded.get() {{ FAIL }} else {{ {error} }}") } else { error }
    }
}
