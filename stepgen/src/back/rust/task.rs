//! Writes the function of each task: how it picks its methods, and what it does when they run out.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use step_runtime::internal::{Term, selector};

use super::body::{Ending, operation};
use super::names::{Function, number, snake_case};
use super::{Generator, code_span, doc_line};
use crate::analysis::plan::can_fail;
use crate::ir::{Body, Dispatch, Method, Methods, Task, TaskId};

/// The submodule for tasks that have no method to say which file they are from.
const DECLARED: &str = "declared tasks";

/// A random task with more texts than this leaves them in its table.
const MOST_LISTED_TEXTS: usize = 64;

/// The task that is being written.
struct Current<'a> {
    task: &'a Task,
    function: Function,
    /// Its constant in the `task` module.
    term: TokenStream,
    arguments: Vec<Ident>,
}

impl<'a> Generator<'a> {
    pub(super) fn tasks(&mut self) {
        let program = self.program;
        for (id, task) in (0..).zip(&program.tasks) {
            let first_method = std::iter::successors(Some(task), |task| task.inner.map(|inner| program.task(inner)))
                .find_map(|task| task.methods()?.list.first());
            let file = first_method.map_or(DECLARED, |method| self.sources.name(method.span.file));
            let has_function = !matches!(task.body, Body::Builtin(_));
            let function = has_function.then(|| self.names.function(file, &snake_case(program.task_name(id))));
            self.names.tasks.push(function);
        }
        (0..program.tasks.len() as TaskId).for_each(|id| self.task(id));
    }

    pub(super) fn add(&mut self, function: &Function, item: TokenStream) {
        if self.modules.len() <= function.module {
            self.modules.resize(function.module + 1, TokenStream::new());
        }
        self.modules[function.module].extend(item);
    }

    fn task(&mut self, id: TaskId) {
        let Some(function) = self.names.tasks[id as usize].clone() else { return };
        let task = self.program.task(id);
        let arguments = (0..task.arity).map(|index| format_ident!("a{index}")).collect();
        let current = Current { task, function, term: self.names.task(id), arguments };
        let Current { function, term, arguments, .. } = &current;
        let k = if task.searches { quote!(k) } else { quote!(&mut rt::done) };
        let mut method_functions = Vec::new();
        let body = match &task.body {
            Body::Methods(methods) => {
                let body = self.methods(&current, methods, &mut method_functions);
                quote! { if !rt::try_charge_call(m) { return rt::reenter(m, #term, &[#(#arguments),*], #k); } #body }
            }
            Body::Facts => quote!(rt::consult_facts(m, #term, &[#(#arguments),*], k)),
            _ => quote!(rt::ask_host(m, #term, &[#(#arguments),*], #k)),
        };
        let loops = task.methods().is_some_and(|methods| methods.list.iter().any(|method| method.loops));
        let (mutable, k) = (loops.then(|| quote!(mut)), task.searches.then(|| quote!(k: Next)));
        let (doc, name) = (doc_line(&format!("The task {}.", code_span(self.program.task_name(id)))), &function.name);
        self.add(
            function,
            quote! { #doc pub(super) fn #name(m: &mut Machine, #(#mutable #arguments: Term,)* #k) -> Flow { #body } },
        );
        for (method, function, ending) in method_functions {
            self.method(task, method, &function, ending);
        }
    }

    /// The body of a task's function. The methods that it calls are added to `called`.
    fn methods(
        &mut self,
        current: &Current<'a>,
        methods: &'a Methods,
        called: &mut Vec<(&'a Method, Function, Ending)>,
    ) -> TokenStream {
        let in_order = methods.dispatch == Dispatch::InOrder;
        for (method, place) in methods.list.iter().zip(1..).filter(|(method, _)| in_order || method.row_text.is_none())
        {
            let name = format!("{}_{place}", current.function.name.to_string().trim_end_matches('_'));
            // Beside the task, rustc can inline a method. Through a table it cannot, so the method stays with its file.
            let function = match methods.dispatch {
                Dispatch::Table(_) => self.names.function(self.sources.name(method.span.file), &name),
                _ => self.names.function_in(current.function.module, &name),
            };
            let ending = match () {
                () if method.loops => Ending::Again,
                () if current.task.searches
                    && (!in_order || method.cuts || method.goals.iter().any(|goal| self.program.searches(goal))) =>
                {
                    Ending::Continue
                }
                () => Ending::Return,
            };
            called.push((method, function, ending));
        }
        let count_call =
            methods.call_count.map(|slot| self.names.slot(slot)).map(|slot| quote!(rt::advance_counter(m, #slot);));
        let body = match methods.dispatch {
            Dispatch::InOrder => return self.in_order(current, count_call.as_ref(), called),
            Dispatch::Table(table) => self.through_table(current, table, called),
            Dispatch::Draw(table) => self.single_draw(table, current.task.is_hot, called),
        };
        quote!(#count_call #body)
    }

    fn through_table(
        &mut self,
        current: &Current<'_>,
        table: u32,
        called: &[(&Method, Function, Ending)],
    ) -> TokenStream {
        let (Current { task, term, arguments, .. }, table) = (current, self.names.table(table));
        let (k, k_type) = task.searches.then(|| (quote!(k), quote!(Next))).unzip();
        let (list, run) = if called.is_empty() {
            (None, quote!(FAIL))
        } else {
            let (types, functions, count) = (
                arguments.iter().map(|_| quote!(Term)),
                called.iter().map(|(_, function, _)| function),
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

    fn single_draw(&mut self, table: u32, is_hot: bool, called: &[(&Method, Function, Ending)]) -> TokenStream {
        let (is_weighted, count) = (!self.program.tables[table as usize].weights.is_empty(), number(called.len()));
        let say_any = called.is_empty().then(|| self.say_any(table, is_hot));
        let table = self.names.table(table);
        if called.is_empty() {
            return quote!(#say_any Ok(()));
        }
        let arms = called.iter().enumerate().map(|(index, (method, function, _))| {
            let (pattern, site) = (
                if index + 1 == called.len() { quote!(_) } else { quote::ToTokens::into_token_stream(number(index)) },
                number(method.site),
            );
            quote!(#pattern => #function(m).at(m, #site),)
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

    fn in_order(
        &mut self,
        current: &Current<'_>,
        count_call: Option<&TokenStream>,
        called: &[(&Method, Function, Ending)],
    ) -> TokenStream {
        let Current { task, term, arguments, .. } = current;
        let keeps_searching = |(_, _, ending): &(&Method, Function, Ending)| *ending == Ending::Continue;
        let commits_late = !task.is_retriable() && called.iter().rev().skip(1).any(keeps_searching);
        let notes_success = task.searches
            && (commits_late || !task.is_fallible() && (task.is_retriable() || called.iter().any(keeps_searching)));
        let noting = notes_success.then(|| {
            quote! {
                let succeeded = ::core::cell::Cell::new(false);
                let k: Next = &mut rt::noting_success(&succeeded, k);
            }
        });
        let (selection, is_selected) = self.selection(current, called);
        let (mut attempts, mut needs_mark) = (TokenStream::new(), false);
        let mut exhausted = match (task.is_fallible(), notes_success) {
            (true, _) => quote!(FAIL),
            (false, true) => quote!(if succeeded.get() { FAIL } else { rt::call_failed(m, #term, &[#(#arguments),*]) }),
            (false, false) => quote!(rt::call_failed(m, #term, &[#(#arguments),*])),
        };
        for (index, entry) in called.iter().enumerate() {
            let is_last = index + 1 == called.len();
            let is_final = task.is_fallible() || !task.searches && !can_fail(self.program, &entry.0.goals);
            if is_last && is_final && !is_selected[index] && !entry.0.loops {
                exhausted = solutions(current, entry);
                continue;
            }
            let later_methods = match () {
                () if is_last || !task.is_fallible() => Later::None,
                () if is_selected[index + 1..].iter().all(|&selected| selected) => Later::Selected(index + 1),
                () => Later::Always,
            };
            let undo =
                if is_last && task.is_fallible() { quote!({}) } else { operation(task.is_hot, "undo", &quote!(mark)) };
            needs_mark |= !(is_last && task.is_fallible());
            let attempt = attempt(current, entry, later_methods, notes_success, &undo);
            let bit = bits(1 << index, called.len());
            attempts.extend(if is_selected[index] { quote!(if methods & #bit != 0 { #attempt }) } else { attempt });
        }
        let mark = needs_mark.then(|| quote!(let mark = m.mark();));
        if called.iter().any(|(method, ..)| method.loops) {
            return quote!(loop { #count_call #mark #selection #attempts return #exhausted; });
        }
        quote!(#noting #count_call #mark #selection #attempts #exhausted)
    }

    /// A `match` on the most telling argument or two, which leaves in `methods` a bit for each that may match.
    /// Also returns which methods can be ruled out.
    fn selection(&mut self, current: &Current<'_>, called: &[(&Method, Function, Ending)]) -> (TokenStream, Vec<bool>) {
        let shape_at = |(method, ..): &(&Method, Function, Ending), column: usize| {
            method.shapes.get(column).copied().unwrap_or(Term::BLANK)
        };
        let shapes_in = |column: usize| {
            let mut shapes: Vec<Term> = called.iter().map(|entry| shape_at(entry, column)).collect();
            shapes.sort_by_key(|shape| shape.word());
            shapes.dedup();
            shapes
        };
        let mut columns: Vec<usize> =
            (0..current.arguments.len()).filter(|&column| shapes_in(column).len() > 1).collect();
        columns.sort_by_key(|&column| {
            std::cmp::Reverse(shapes_in(column).iter().filter(|shape| **shape != Term::BLANK).count())
        });
        let tells_all =
            |&column: &usize| shapes_in(column).iter().filter(|shape| **shape != Term::BLANK).count() == called.len();
        columns.truncate(if columns.first().is_some_and(tells_all) { 1 } else { 2 });
        let mut selection = TokenStream::new();
        for (place, &column) in columns.iter().enumerate() {
            let mask = |wanted: Option<Term>| {
                let fits = |entry| wanted.is_none_or(|wanted| [wanted, Term::BLANK].contains(&shape_at(entry, column)));
                bits(
                    called.iter().enumerate().map(|(index, entry)| u32::from(fits(entry)) << index).sum(),
                    called.len(),
                )
            };
            let arms = shapes_in(column).into_iter().filter(|shape| *shape != Term::BLANK).map(|wanted| {
                let (pattern, mask) = (self.shape_pattern(wanted), mask(Some(wanted)));
                quote!(#pattern => #mask,)
            });
            let arms: TokenStream = arms.collect();
            let (argument, all, others, earlier) = (
                &current.arguments[column],
                mask(None),
                mask(Some(Term::BLANK)),
                (place > 0).then(|| quote!(methods &)),
            );
            selection.extend(quote!(let methods: u32 = #earlier match selector::of(m.resolve(#argument)) { #arms selector::UNBOUND => #all, _ => #others, };));
        }
        (
            selection,
            called.iter().map(|entry| columns.iter().any(|&column| shape_at(entry, column) != Term::BLANK)).collect(),
        )
    }

    fn shape_pattern(&mut self, wanted: Term) -> TokenStream {
        if wanted == selector::SEQUENCE { quote!(selector::SEQUENCE) } else { self.names.pattern(wanted) }
    }
}

/// Whether methods after this one may still be tried if it fails.
#[derive(Clone, Copy)]
enum Later {
    None,
    /// Only if their bits, from this one on, are set.
    Selected(usize),
    Always,
}

fn bits(mask: u32, width: usize) -> Literal {
    format!("0b{mask:0width$b}").parse().unwrap_or_else(|_| number(mask))
}

/// A call of a method, which passes each solution to `k` if the task has one.
fn solutions(current: &Current<'_>, (method, function, ending): &(&Method, Function, Ending)) -> TokenStream {
    let (arguments, site) = (&current.arguments, number(method.site));
    match ending {
        Ending::Continue => quote!(#function(m, #(#arguments,)* k).at_before(m, #site, k)),
        Ending::Return if current.task.searches => {
            let then = operation(current.task.is_hot, "then", &quote!(flow, k));
            quote!({ let flow = #function(m, #(#arguments),*).at(m, #site); #then })
        }
        _ => quote!(#function(m, #(#arguments),*).at(m, #site)),
    }
}

/// Tries a method, and leaves the task's function unless the next method is due.
fn attempt(
    current: &Current<'_>,
    entry: &(&Method, Function, Ending),
    later: Later,
    notes_success: bool,
    undo: &TokenStream,
) -> TokenStream {
    let (task, arguments, site) = (current.task, &current.arguments, number(entry.0.site));
    let (function, call) = (&entry.1, solutions(current, entry));
    match entry.2 {
        Ending::Again => {
            let again = quote!({ [#(#arguments),*] = next; rt::charge_call(m).at(m, #site)?; continue; });
            let (this, indexes) = (&current.function, (0..arguments.len()).map(number));
            let recursion = if task.searches {
                quote!(#this(m, #(next[#indexes],)* k).at_before(m, #site, k))
            } else {
                quote!(#this(m, #(next[#indexes]),*).at(m, #site))
            };
            let recursion = quote!(Ok(next) => match #recursion { FAIL => #undo, flow => return flow, },);
            let success = match later {
                Later::None => quote!(Ok(next) => #again),
                Later::Selected(first) => {
                    let first = number(first);
                    quote!(Ok(next) if methods >> #first == 0 => #again #recursion)
                }
                Later::Always => recursion,
            };
            quote!(match #call { #success Err(Stop::Fail) => #undo, Err(stop) => return Err(stop), })
        }
        Ending::Return if task.searches && !task.is_retriable() => {
            let then = operation(task.is_hot, "then", &quote!(flow, k));
            quote!(match #function(m, #(#arguments),*).at(m, #site) { FAIL => #undo, flow => return #then, })
        }
        _ => {
            let uncommitted = (notes_success && !task.is_retriable()).then(|| quote!(if !succeeded.get()));
            let uncommitted = uncommitted.or_else(|| entry.0.cuts.then(|| quote!(if !rt::was_cut(m))));
            quote!(match #call { FAIL #uncommitted => #undo, flow => return flow, })
        }
    }
}
