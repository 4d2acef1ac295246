//! What is known about the method that is being written, and how its locals and operands are spelt.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::generator::Generator;
use super::names::{Function, number};
use super::split;
use crate::ir::{Ending, Local, Operand, Part};

pub(super) struct MethodWriter<'w, 'a> {
    pub generator: &'w mut Generator<'a>,
    pub is_hot: bool,
    pub locals: Vec<Ident>,
    /// For each local, whether it is a variable of the source that `shorten_chains` has yet to see.
    pub is_unresolved: Vec<bool>,
    pub owner: &'w Function,
    pub rests: split::Rests,
    /// The functions that rests have been given, still to be written.
    pub pending: Vec<(Function, usize, Vec<Local>, Ending)>,
}

/// A call of one of the runtime's `inline` operations, inlined or not.
pub(super) fn operation(is_hot: bool, name: &str, arguments: &TokenStream) -> TokenStream {
    let name = format_ident!("{name}");
    if is_hot { quote!(inline::#name(m, #arguments)) } else { quote!(rt::#name(m, #arguments)) }
}

impl MethodWriter<'_, '_> {
    pub fn define(&self, local: Local, value: &TokenStream) -> TokenStream {
        let (name, local) = (&self.locals[local as usize], number(local));
        if self.rests.share_locals { quote!(locals.set(#local, #value);) } else { quote!(let #name = #value;) }
    }

    pub fn operation(&self, name: &str, arguments: &TokenStream) -> TokenStream {
        operation(self.is_hot, name, arguments)
    }

    pub fn operand(&mut self, operand: Operand) -> TokenStream {
        match operand {
            Operand::Constant(term) => self.generator.names.term(term),
            Operand::Local(local) if self.rests.share_locals => {
                let local = number(local);
                quote!(locals.get(#local))
            }
            Operand::Local(local) => {
                let name = &self.locals[local as usize];
                quote!(#name)
            }
        }
    }

    /// `a, b, c`
    pub fn list(&mut self, operands: &[Operand]) -> TokenStream {
        let operands = operands.iter().map(|&operand| self.operand(operand));
        quote!(#(#operands),*)
    }

    pub fn definitions(&self, parts: &[Part], read: impl Fn(proc_macro2::Literal) -> TokenStream) -> TokenStream {
        let definition = |(index, part): (usize, &Part)| {
            let Part::New(local) = part else { return None };
            Some(self.define(*local, &read(number(index))))
        };
        parts.iter().enumerate().filter_map(definition).collect()
    }
}
