//! What every part of the code generator shares.

use proc_macro2::TokenStream;

use super::names::{Function, Names};
use crate::common::text::Sources;
use crate::ir::Program;

pub(super) struct Generator<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    pub names: Names<'a>,
    /// The functions of each submodule.
    pub modules: Vec<TokenStream>,
    pub inlined_scans: usize,
}

impl Generator<'_> {
    /// Adds an item to the submodule of a function.
    pub fn add(&mut self, function: &Function, item: TokenStream) {
        if self.modules.len() <= function.module {
            self.modules.resize(function.module + 1, TokenStream::new());
        }
        self.modules[function.module].extend(item);
    }
}
