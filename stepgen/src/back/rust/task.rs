//! Writes the function of each task, which carries out its plan.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use step_runtime::internal::Term;

use super::comments::{code_span, doc_line};
use super::generator::Generator;
use super::in_order::InOrderWriter;
use super::names::{Function, number, snake_case};
use crate::ir::{Body, Dispatch, Ending, Method, Methods, Task, TaskId};

/// The submodule for tasks that have no method to say which file they are from.
const DECLARED: &str = "declared tasks";

/// A random task with more texts than this leaves them in its table.
const MOST_LISTED_TEXTS: usize = 64;

/// The task that is being written.
struct CurrentTask<'a> {
    task: &'a Task,
    function: Function,
    /// Its constant in the `task` module.
    term: TokenStream,
    arguments: Vec<Ident>,
}

/// A method that has code.
struct MethodFunction<'a> {
    method: &'a Method,
    function: Function,
    ending: Ending,
}

impl<'a> Generator<'a> {
    pub(super) fn tasks(&mut self) {
        let program = self.program;
        for (id, task) in (0..).zip(&program.tasks) {
            let first_method = program.layers(id).find_map(|task| task.methods()?.list.first());
            let file = first_method.map_or(DECLARED, |method| self.sources.name(method.span.file));
            let has_function = !matches!(task.body, Body::Builtin(_));
            let function = has_function.then(|| self.names.function(file, &snake_case(program.task_name(id))));
            self.names.tasks.push(function);
        }
        (0..program.tasks.len() as TaskId).for_each(|id| self.task(id));
    }

    fn task(&mut self, id: TaskId) {
        let Some(function) = self.names.tasks[id as usize].clone() else { return };
        let task = self.program.task(id);
        let arguments = (0..task.arity).map(|index| format_ident!("a{index}")).collect();
        let current = CurrentTask { task, function, term: self.names.task(id), arguments };
        let CurrentTask { function, term, arguments, .. } = &current;
        let k = if task.searches { quote!(k) } else { quote!(&mut rt::done) };
        let method_functions = task.methods().map_or_else(Vec::new, |methods| self.method_functions(&current, methods));
        let body = match &task.body {
            Body::Methods(methods) => {
                let body = self.dispatch(&current, methods, &method_functions);
                quote! { if !rt::try_charge_call(m) { return rt::reenter(m, #term, &[#(#arguments),*], #k); } #body }
            }
            Body::Facts => quote!(rt::consult_facts(m, #term, &[#(#arguments),*], k)),
            _ => quote!(rt::ask_host(m, #term, &[#(#arguments),*], #k)),
        };
        let loops = task
            .methods()
            .is_some_and(|methods| matches!(&methods.dispatch, Dispatch::InOrder(plan) if plan.may_loop()));
        let (mutable, k) = (loops.then(|| quote!(mut)), task.searches.then(|| quote!(k: Next)));
        let (doc, name) = (doc_line(&format!("The task {}.", code_span(self.program.task_name(id)))), &function.name);
        self.add(
            function,
            quote! { #doc pub(super) fn #name(m: &mut Machine, #(#mutable #arguments: Term,)* #k) -> Flow { #body } },
        );
        for MethodFunction { method, function, ending } in method_functions {
            self.method(task, method, &function, ending);
        }
    }

    /// Names a function for each method that has code.
    fn method_functions(&mut self, current: &CurrentTask<'_>, methods: &'a Methods) -> Vec<MethodFunction<'a>> {
        let endings: Vec<(usize, Ending)> = match &methods.dispatch {
            Dispatch::InOrder(plan) => plan.attempts.iter().map(|attempt| attempt.ending).enumerate().collect(),
            Dispatch::Table(table) | Dispatch::Draw(table) => {
                let ending = if current.task.searches { Ending::Continue } else { Ending::Return };
                table.with_code.iter().map(|&place| (place, ending)).collect()
            }
        };
        let name_one = |(place, ending): (usize, Ending)| {
            let method = &methods.list[place];
            let name = format!("{}_{}", current.function.name.to_string().trim_end_matches('_'), place + 1);
            // Beside the task, rustc can inline a method. Through a table it cannot, so the method stays with its file.
            let function = match methods.dispatch {
                Dispatch::Table(_) => self.names.function(self.sources.name(method.span.file), &name),
                _ => self.names.function_in(current.function.module, &name),
            };
            MethodFunction { method, function, ending }
        };
        endings.into_iter().map(name_one).collect()
    }

    /// The part of a task's function that picks and runs its methods.
    fn dispatch(&mut self, current: &CurrentTask<'_>, methods: &Methods, called: &[MethodFunction<'_>]) -> TokenStream {
        let count_call =
            methods.call_count.map(|slot| self.names.slot(slot)).map(|slot| quote!(rt::advance_counter(m, #slot);));
        let body = match &methods.dispatch {
            Dispatch::InOrder(plan) => {
                let CurrentTask { task, function, term, arguments } = current;
                let methods = called.iter().map(|called| (&called.function, called.method.site)).collect();
                let writer = InOrderWriter { task, plan, function, term, arguments, methods };
                return writer.body(&mut self.names, count_call.as_ref());
            }
            Dispatch::Table(table) => self.through_table(current, table.number, called),
            Dispatch::Draw(table) => self.single_draw(table.number, current.task.is_hot, called),
        };
        quote!(#count_call #body)
    }

    fn through_table(&mut self, current: &CurrentTask<'_>, table: u32, called: &[MethodFunction<'_>]) -> TokenStream {
        let (CurrentTask { task, term, arguments, .. }, table) = (current, self.names.table(table));
        let (k, k_type) = task.searches.then(|| (quote!(k), quote!(Next))).unzip();
        let (list, run) = if called.is_empty() {
            (None, quote!(FAIL))
        } else {
            let (types, functions, count) = (
                arguments.iter().map(|_| quote!(Term)),
                called.iter().map(|called| &called.function),
                number(called.len()),
            );
            // Not a static, which rustc would start a walk from: see `image::pieces`.
            let list =
                quote!(const METHODS: &[fn(&mut Machine, #(#types,)* #k_type) -> Flow; #count] = &[#(#functions),*];);
            (Some(list), quote!(METHODS[method](m, #(#arguments,)* #k)))
        };
        let call = if task.searches { quote!(call_table) } else { quote!(call_table_once) };
        quote! { #list rt::#call(m, #term, #table, &[#(m.resolve(#arguments)),*], &mut |m, method, #k| #run, #k) }
    }

    fn single_draw(&mut self, table: u32, is_hot: bool, called: &[MethodFunction<'_>]) -> TokenStream {
        let (is_weighted, count) = (!self.program.tables[table as usize].weights.is_empty(), number(called.len()));
        let say_any = called.is_empty().then(|| self.say_any(table, is_hot));
        let table = self.names.table(table);
        if called.is_empty() {
            return quote!(#say_any Ok(()));
        }
        let arms = called.iter().enumerate().map(|(index, MethodFunction { method, function, .. })| {
            let (pattern, site) = (
                if index + 1 == called.len() { quote!(_) } else { quote::ToTokens::into_token_stream(number(index)) },
                number(method.site),
            );
            quote!(#pattern => #function(m).at(m, #site, []),)
        });
        let draw = if is_weighted { quote!(rt::draw_row(m, #table)) } else { quote!(rt::draw_number(m, #count)) };
        quote!(match #draw { #(#arms)* })
    }

    /// Prints one row of a table that is all text.
    fn say_any(&mut self, number_of_table: u32, is_hot: bool) -> TokenStream {
        let table = &self.program.tables[number_of_table as usize];
        if !is_hot
            || !table.weights.is_empty()
            || table.cells.len() > MOST_LISTED_TEXTS
            || table.cells.contains(&Term::NULL)
        {
            let table = self.names.table(number_of_table);
            return quote!(rt::say_any(m, #table););
        }
        let (count, texts) = (number(table.cells.len()), table.cells.iter().map(|&text| self.names.term(text)));
        quote! {
            static TEXTS: [Term; #count] = [#(#texts),*];
            let text = TEXTS[rt::draw_number(m, #count)];
            inline::say(m, text);
        }
    }
}
