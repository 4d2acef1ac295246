//! Writes the function of each task that needs one, which carries out its plan.

use super::comments::code_span;
use super::constants::full_name;
use super::generator::Generator;
use super::in_order::InOrderWriter;
use super::lines::{Lines, after_commas, commas};
use super::names::{Function, snake_case};
use super::table_methods::signature;
use crate::ir::{Body, Dispatch, Known, Mode, Task, TaskId};

/// The submodule for tasks that have no method to say which file they are from.
const DECLARED: &str = "declared tasks";
/// A hot task with no more goals than this is worth copying into its callers.
const MOST_GOALS_COPIED: usize = 16;

impl<'a> Generator<'a> {
    pub(super) fn tasks(&mut self) {
        let program = self.program;
        for (id, task) in (0..).zip(&program.tasks) {
            let first_method = program.layers(id).find_map(|task| task.methods()?.list.first());
            let file = first_method.map_or(DECLARED, |method| self.sources.name(method.span.file));
            let has_function = match &task.body {
                Body::Methods(methods) => methods.table().is_none_or(|table| !table.with_code.is_empty()),
                Body::Extern(_) => true,
                Body::Facts | Body::Builtin(_) => false,
            };
            let function = has_function.then(|| self.names.function(file, &snake_case(&full_name(program, id))));
            self.names.tasks.push(function);
        }
        for (id, task) in (0..).zip(&program.tasks) {
            if let Some(function) = self.names.tasks[id as usize].clone() {
                let item = self.task(id, task, &function);
                self.add(&function, item);
            }
        }
    }

    fn task(&mut self, id: TaskId, task: &'a Task, function: &Function) -> Lines {
        let mut item = Lines::from(format!("/// {}", self.description(id, task)));
        let arguments: Vec<String> = (0..task.arity).map(|index| format!("a{index}")).collect();
        let (k, k_parameter) = if task.searches { ("k", ", k: Next") } else { ("&mut rt::done", "") };
        let (mut code, mut mutable) = (Lines::default(), "");
        match task.methods().map(|methods| (methods, &methods.dispatch)) {
            Some((methods, Dispatch::Table(table))) => {
                item.enclose(signature(task, function), self.table_methods(task, methods, table, function), "}");
                return item;
            }
            Some((methods, Dispatch::InOrder(plan))) => {
                let term = self.constants.task(id);
                code.line(format!(
                    "if !rt::try_charge_call(m) {{ return rt::reenter(m, {term}, &[{}], {k}) }}",
                    commas(&arguments)
                ));
                code.append(
                    InOrderWriter { generator: self, id, task, methods, plan, function, arguments: &arguments }.body(),
                );
                mutable = if plan.may_loop() { "mut " } else { "" };
                if task.is_hot && methods.list.iter().map(|method| method.size()).sum::<usize>() <= MOST_GOALS_COPIED {
                    item.line("#[inline]");
                }
            }
            None => code.line(format!("rt::ask_host(m, {}, &[{}], {k})", self.constants.task(id), commas(&arguments))),
        }
        let parameters = after_commas(arguments.iter().map(|name| format!("{mutable}{name}: Term")));
        item.enclose(
            format!("pub(super) fn {}(m: &mut Machine{parameters}{k_parameter}) -> Flow {{", function.name),
            code,
            "}",
        );
        item
    }

    fn description(&self, id: TaskId, task: &Task) -> String {
        let name = code_span(self.program.task_name(id));
        let Some(variant) = &task.variant else { return format!("The task {name}.") };
        let mode = |(index, mode): (usize, &Mode)| match mode {
            Mode::In(Known::Nothing) => None,
            Mode::In(Known::Bound) => Some(format!("`a{index}` is bound")),
            Mode::In(Known::Settled) => Some(format!("`a{index}` is ground")),
            Mode::In(Known::Int) => Some(format!("`a{index}` is an int")),
            Mode::Out => Some(format!("`a{index}` is returned")),
            Mode::Fresh => Some(format!("`a{index}` is a new variable")),
        };
        let modes = commas(variant.modes.iter().enumerate().filter_map(mode));
        let purpose = if variant.is_first { "The first solution of" } else { "A busy form of" };
        format!("{purpose} {name}{}{modes}.", if modes.is_empty() { "" } else { ", where " })
    }
}
