//! What is known about the function that is being written.

use std::collections::BTreeSet;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::back::rust::comments::visible;
use crate::common::text::{Sources, Span};
use crate::ir::building::ast::{Program, Step};
use crate::ir::building::scopes::Scopes;

/// The characters of a statement that its run-time errors show.
const QUOTED_LENGTH: usize = 160;

/// Writes the function of a building, a step or a riser.
pub(super) struct Writer<'p, 's> {
    pub program: &'p Program,
    pub sources: &'s Sources,
    pub step: Option<&'p Step>,
    /// The step's variables that its risers use.
    pub shared: &'s BTreeSet<&'p str>,
    pub is_riser: bool,
    pub scopes: Scopes<'p, 's>,
    /// Whether this is inside the closure of an `attempt`, which has to pass a `return` on.
    pub is_in_closure: bool,
    /// How many statements, operands and variables have been written.
    pub parts: usize,
}

impl<'p, 's> Writer<'p, 's> {
    pub fn new(
        program: &'p Program,
        sources: &'s Sources,
        step: Option<&'p Step>,
        shared: &'s BTreeSet<&'p str>,
        scopes: Scopes<'p, 's>,
    ) -> Self {
        Self { program, sources, step, shared, is_riser: false, scopes, is_in_closure: false, parts: 0 }
    }

    /// Tells the runtime, and a reader, which statement comes next.
    pub fn at(&mut self, span: Span) -> TokenStream {
        self.parts += 2;
        let [line, column] = [self.sources.line(span), self.sources.column(span)].map(Literal::u32_unsuffixed);
        let text = visible(self.sources.snippet(span), QUOTED_LENGTH);
        quote!(run.at(&(FILE, #line, #column, #text));)
    }
}
