//! Has the Rust back ends write a checked program.

use proc_macro2::TokenStream;

use super::checked::Checked;
use super::compilation::Compilation;
use crate::back::rust;

impl Compilation {
    /// The items of the generated module, formatted, whatever the language.
    pub fn to_rust(&self) -> Option<String> {
        #[cfg(feature = "steps")]
        if let Some(building) = self.building() {
            return Some(building.to_rust());
        }
        self.program().map(Checked::to_rust)
    }
}

impl Checked {
    /// The items of the generated module, given the path of the runtime crate.
    pub fn to_tokens(&self, runtime: &TokenStream) -> TokenStream {
        rust::to_tokens(&self.program, &self.sources, runtime)
    }

    /// The items of the generated module, formatted.
    pub fn to_rust(&self) -> String {
        rust::to_text(&self.program, &self.sources)
    }
}

#[cfg(feature = "steps")]
impl super::checked::Building {
    /// The items of the generated module, formatted.
    pub fn to_rust(&self) -> String {
        use std::{panic, thread};

        use quote::quote;

        /// Enough for the formatter, unoptimised, at the deepest nesting that the parser lets through.
        const FORMATTER_STACK: usize = 128 << 20;

        let write =
            || rust::format(crate::back::steps::generate(&self.program, &self.sources, &quote!(::step_runtime)));
        thread::scope(|scope| match thread::Builder::new().stack_size(FORMATTER_STACK).spawn_scoped(scope, write) {
            Ok(writer) => writer.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
            Err(_) => write(),
        })
    }
}
