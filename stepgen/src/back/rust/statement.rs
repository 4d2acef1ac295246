//! Writes the goals that the runtime does in one step.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use step_runtime::internal::Term;

use super::method_writer::{MethodWriter, operation};
use super::names::{number, variant};
use crate::ir::{Action, Operand, Part, Pattern, Value};

impl MethodWriter<'_, '_> {
    pub(super) fn value(&mut self, value: &Value) -> TokenStream {
        let (operation, arguments) = match value {
            Value::Copy(operand) => return self.operand(*operand),
            Value::Global(slot) => {
                let slot = self.generator.names.slot(*slot);
                return quote!(rt::read_global(m, #slot)?);
            }
            Value::HeadGlobal(slot) => {
                let slot = self.generator.names.slot(*slot);
                return quote!(rt::read_head_global(m, #slot)?);
            }
            Value::Structure(features) => {
                let features = self.list(features);
                return quote!(rt::new_structure(m, &[#features]));
            }
            Value::Lambda(parts) => {
                let parts = self.list(parts);
                return quote!(rt::new_lambda(m, #parts));
            }
            Value::Compute(operator, operands) => {
                let (operator, operands) = (variant(operator), self.list(operands));
                let computed = self.operation("compute", &quote!(Operator::#operator, #operands));
                return quote!(#computed?);
            }
            Value::Variable(hole) => ("new_variable", self.generator.names.term(*hole)),
            Value::Cons(cells) => ("new_cons", self.list(cells)),
            Value::Tuple(cells) => {
                let cells = self.list(cells);
                ("new_tuple", quote!(&[#cells]))
            }
        };
        self.operation(operation, &arguments)
    }

    pub(super) fn matching(&mut self, subject: Operand, pattern: Pattern, parts: &[Part]) -> TokenStream {
        let subject = self.operand(subject);
        if pattern == Pattern::Cons {
            let place = |part: &Part| match part.to_unify().map(|operand| self.operand(operand)) {
                Some(term) => quote!(Place::Is(#term)),
                None => quote!(Place::New),
            };
            let places: Vec<_> = parts.iter().map(place).collect();
            let matched = self.operation("match_cons", &quote!(#subject, #(#places),*));
            if self.rests.share_locals {
                let reads = self.definitions(parts, |index| quote!(row[#index]));
                return quote!(let row = #matched?; #reads);
            }
            let name = |part: &Part| {
                if let Part::New(local) = *part { self.operand(Operand::Local(local)) } else { quote!(_) }
            };
            let names = parts.iter().map(name);
            return quote!(let [#(#names),*] = #matched?;);
        }
        let size = number(parts.len());
        let (matched, reads) = (
            self.operation("match_tuple", &quote!(#subject, #size)),
            self.definitions(parts, |index| quote!(m.element(row, #index))),
        );
        let checks = parts.iter().enumerate().filter_map(|(index, part)| {
            let (index, operand) = (number(index), self.operand(part.to_unify()?));
            let unified = self.operation("unify", &quote!(element, #operand));
            Some(quote!(let element = m.element(row, #index); #unified?;))
        });
        quote!(let row = #matched?; #(#checks)* #reads)
    }

    pub(super) fn action(&mut self, action: Action, operands: &[Operand]) -> TokenStream {
        let (list, parses) = (self.list(operands), self.generator.program.parses);
        let (is_hot, names) = (self.is_hot, &mut self.generator.names);
        let on_slot = |name: &str, slot: TokenStream| {
            let name = format_ident!("{name}");
            quote!(rt::#name(m, #list, #slot))
        };
        let fallible = match action {
            Action::Unify if operands[1] == Operand::Constant(Term::NIL) => {
                operation(is_hot, "match_nil", &self.operand(operands[0]))
            }
            Action::Unify => operation(is_hot, "unify", &list),
            Action::Different => operation(is_hot, "different", &list),
            Action::Compare(comparison) => {
                let comparison = variant(comparison);
                operation(is_hot, "compare", &quote!(Comparison::#comparison, #list))
            }
            Action::Say(token) if parses => operation(false, "say_or_read", &names.term(token)),
            Action::Say(token) => return statement(&operation(is_hot, "say", &names.term(token))),
            Action::Conjugate(suffix, slot) => call_with_two("conjugate", &names.term(suffix), &names.slot(slot)),
            Action::Assign(slot) => call_with_two("assign", &names.slot(slot), &list),
            Action::Add(slot) => on_slot("add_to_collection", names.slot(slot)),
            Action::RemoveNext(slot) => on_slot("remove_next", names.slot(slot)),
            Action::Update(task, holds) => {
                call_with_two("update_fact", &names.task(task), &quote!(&mut [#list], #holds))
            }
            Action::UpdateGoal => quote!(rt::update_goal(m, #list)),
            Action::Cool(calls, ready, rest) => {
                let (ready, rest) = (names.slot(ready), rest.map_or_else(|| quote!(None), |rest| quote!(Some(#rest))));
                call_with_two("pass_cooldown", &names.slot(calls), &quote!(#ready, #rest))
            }
            Action::RequireGround => quote!(rt::require_ground(m, #list)),
            Action::RequireNegatable => quote!(rt::require_negatable(m, #list)),
            Action::RequireSet(slot) => operation(false, "require_set", &names.slot(slot)),
            Action::NoteCall(task) => {
                return statement(&call_with_two("note_call", &names.task(task), &quote!(&[#list])));
            }
            Action::EnterFrame(site) => return quote!(rt::enter_frame(m, #site);),
            Action::Cut => quote!(::core::compile_error!("stepgen took a cut for a plain step")),
            Action::Hole => quote!(::core::compile_error!("stepgen generated a program that it could not read")),
            Action::LeaveFrame => return quote!(rt::leave_frame(m);),
        };
        quote!(#fallible?;)
    }
}

fn call_with_two(name: &str, first: &TokenStream, second: &TokenStream) -> TokenStream {
    operation(false, name, &quote!(#first, #second))
}

fn statement(expression: &TokenStream) -> TokenStream {
    quote!(#expression;)
}
