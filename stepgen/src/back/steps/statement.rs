//! Writes statements.

use std::mem;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::expression::{LISTED_VALUES, is_join};
use super::names::{count, module_name, riser_name};
use super::variable;
use super::writer::Writer;
use crate::common::text::Span;
use crate::ir::building::ast::{Action, Block, Branch, Expression, Name, Statement};
use crate::ir::building::callee::{self, Callee};
use crate::ir::building::scopes::PROBLEM_MESSAGE;

impl<'p> Writer<'p, '_> {
    pub(super) fn block(&mut self, block: &'p Block) -> TokenStream {
        let mark = self.scopes.start_block();
        let code = block.iter().map(|statement| self.statement(statement)).collect();
        self.scopes.end_block(mark);
        code
    }

    fn statement(&mut self, Statement { action, span }: &'p Statement) -> TokenStream {
        let code = match action {
            Action::Set { target, value } => self.set(&target.text, value),
            Action::SetIndex { target, index, value } => {
                let (target, index, value) = (self.read(&target.text), self.borrowed(index), self.owned(value));
                quote!(rt::set_index(#target, #index, #value)?;)
            }
            Action::Add { item, list } => {
                let (item, list) = (self.owned(item), self.read(&list.text));
                quote!(rt::add_item(#item, #list)?;)
            }
            Action::Remove { item, list } => {
                let (item, list) = (self.borrowed(item), self.read(&list.text));
                quote!(rt::remove_item(#item, #list)?;)
            }
            Action::SetIterationLimit(limit) => self.hand_to_run("set_iteration_limit", limit),
            Action::Display(value) => self.hand_to_run("display", value),
            Action::Indicate(value) => self.hand_to_run("indicate", value),
            Action::ClearConsole => quote!(run.clear_console()?;),
            Action::Call { step, arguments, result } => self.call(step, arguments, result.as_ref()),
            Action::Return(value) => {
                let value = self.owned(value);
                self.give_back(&value)
            }
            Action::Exit => quote!(return Err(rt::Stop::exit());),
            Action::If { branches, otherwise } => return self.conditional(branches, otherwise),
            Action::RepeatTimes { count, body } => {
                let (count, body) = (self.borrowed(count), self.block(body));
                quote!(let count = rt::times(#count)?; for _ in 0..count { #body })
            }
            Action::RepeatWhile { condition, body } => self.repeat_while(condition, body, *span),
            Action::ForEach { item, collection, body } => self.for_each(item, collection, body),
            Action::Attempt { body, handler, afterwards } => self.attempt(body, handler, afterwards),
        };
        let at = self.at(*span);
        // Rustc nests a scope for each `let`, and recurses over the scopes.
        if code.clone().into_iter().next().is_some_and(|first| first.to_string() == "let") {
            return quote!(#at { #code });
        }
        quote!(#at #code)
    }

    fn set(&mut self, target: &'p str, value: &Expression) -> TokenStream {
        if let Expression::Chain(first, links) = value
            && matches!(&**first, Expression::Name(name) if name.text == target)
            && links.len() <= LISTED_VALUES
            && links.iter().all(is_join)
            && let Some(append) = self.append(target)
        {
            let (existing, parts) = (self.read(target), self.operands(links));
            return quote!(let _ = #existing; let more = rt::join(&[#(#parts),*])?; #append);
        }
        let value = self.owned(value);
        self.assign(target, &value)
    }

    /// The value comes first, since it may need `run` for `input`.
    fn hand_to_run(&mut self, method: &str, value: &Expression) -> TokenStream {
        let (method, value) = (format_ident!("{method}"), self.borrowed(value));
        quote!(let value = #value; run.#method(value)?;)
    }

    fn give_back(&self, value: &TokenStream) -> TokenStream {
        if self.is_in_closure { quote!(return Ok(Some(#value));) } else { quote!(return Ok(#value);) }
    }

    fn call(&mut self, name: &Name, arguments: &[Expression], result: Option<&'p Name>) -> TokenStream {
        let (name, arity) = (&*name.text, count(arguments.len()));
        let signature = callee::find(self.program, self.step, name);
        let call = match signature.map(|signature| (signature.mismatch(name, arguments.len()), signature.callee)) {
            None => quote!(rt::missing_step(#name)),
            Some((Some(message), _)) => quote!(rt::wrong_argument_count(#message)),
            Some((None, Callee::Library)) => {
                let function = format_ident!("{name}");
                quote!(library::#function(run, arguments))
            }
            Some((None, Callee::Step(number))) => {
                let (module, number) = (module_name(self.program, number), count(number));
                quote!(run.step(#number, #name, |run| #module::call(run, building, arguments)))
            }
            Some((None, Callee::Riser)) => {
                let (function, shared) = (riser_name(name), (!self.is_riser).then(|| self.shared_variables()));
                let shared = shared.map_or(quote!(step), |shared| quote!(&#shared));
                quote!(run.riser(|run| #function(run, building, #shared, arguments)))
            }
        };
        let arguments: Vec<_> = arguments.iter().map(|argument| self.owned(argument)).collect();
        let call = result.map_or_else(|| quote!(#call?;), |result| self.assign(&result.text, &quote!(#call?)));
        quote!(let arguments: [Value; #arity] = [#(#arguments),*]; #call)
    }

    fn conditional(&mut self, branches: &'p [Branch], otherwise: &'p Block) -> TokenStream {
        let mut branch = |Branch { condition, body, span }: &'p Branch| {
            (self.at(*span), self.condition(condition), self.block(body))
        };
        let (branches, otherwise) = (Vec::from_iter(branches.iter().map(&mut branch)), self.block(otherwise));
        if let [(at, condition, body)] = branches.as_slice() {
            let otherwise = (!otherwise.is_empty()).then(|| quote!(else { #otherwise }));
            return quote!(#at if #condition { #body } #otherwise);
        }
        // A chain of `else if` would be as deep as it is long.
        let branches = branches.iter().map(|(at, condition, body)| quote!(#at if #condition { #body break 'chosen; }));
        quote!('chosen: { #(#branches)* #otherwise })
    }

    fn repeat_while(&mut self, condition: &Expression, body: &'p Block, span: Span) -> TokenStream {
        let (condition, body, at) = (self.condition(condition), self.block(body), self.at(span));
        quote!(let mut passes = run.passes(); while #condition { #body #at passes.count()?; })
    }

    fn for_each(&mut self, item: &'p Name, collection: &Expression, body: &'p Block) -> TokenStream {
        let collection = self.borrowed(collection);
        self.scopes.enter_pass(&item.text, body);
        let item = variable::local(&item.text, self.scopes.innermost().0);
        let (slots, body) = (self.empty_slots(), self.block(body));
        self.scopes.leave();
        quote!(let items = rt::items_of(#collection)?; for mut #item in items { #slots #body })
    }

    fn attempt(&mut self, body: &'p Block, handler: &'p Block, afterwards: &'p Block) -> TokenStream {
        let body = self.catching(body);
        self.scopes.enter_handler();
        let (message, handler) = (variable::local(PROBLEM_MESSAGE, self.scopes.innermost().0), self.catching(handler));
        self.scopes.leave();
        let (afterwards, give_back) = (self.block(afterwards), self.give_back(&quote!(value)));
        quote! {
            let mut outcome = #body;
            if let Err(problem) = outcome {
                let mut #message = problem.problem_message();
                outcome = #handler;
            }
            #afterwards
            if let Some(value) = outcome? { #give_back }
        }
    }

    /// Runs a block, and gives any error that can be caught or any value that it returns.
    fn catching(&mut self, block: &'p Block) -> TokenStream {
        if block.is_empty() {
            return quote!(Outcome::<Option<Value>>::Ok(None));
        }
        self.parts += 4;
        let was_in_closure = mem::replace(&mut self.is_in_closure, true);
        let block = self.block(block);
        self.is_in_closure = was_in_closure;
        quote!(run.catch(|run| { #block Ok(None) })?)
    }
}
