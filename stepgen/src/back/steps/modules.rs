//! Writes the modules of a building, and the function of each routine in them.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{count, kind, module_name, riser_name};
use super::variable;
use super::writer::Writer;
use crate::common::text::Sources;
use crate::ir::building::ast::{Program, Routine};
use crate::ir::building::scopes::{self, Scope, Scopes};

/// More than the stack that one statement, operand or variable takes in an unoptimised build.
const FRAME_BYTES_PER_PART: usize = 384;

/// The items of a generated module. `runtime` is the path of the `step_runtime` crate.
pub(crate) fn generate(program: &Program, sources: &Sources, runtime: &TokenStream) -> TokenStream {
    let variables = scopes::outermost(&program.building);
    let shared = BTreeSet::new();
    let mut writer = Writer::new(program, sources, None, &shared, Scopes::of_building(&variables));
    let body = writer.block(&program.building.body);
    let mut most_parts = writer.parts + variables.len();

    let modules = program.steps.iter().enumerate();
    let modules: Vec<_> =
        modules.map(|(number, _)| step_module(program, sources, number, &variables, &mut most_parts)).collect();
    let fields = variables.keys().map(|name| variable::field(name));
    let declarations = program.building.declarations.iter().map(|declaration| {
        let (field, kind) = (variable::field(&declaration.name.text), kind(declaration.kind));
        quote!(building.#field = Some(#kind.initial());)
    });
    let file = sources.name(program.building.name.span.file);
    let (steps, frame_bytes) = (count(program.steps.len()), count(most_parts * FRAME_BYTES_PER_PART));
    quote! {
        #[allow(unused_imports)]
        pub use self::compiled::*;

        // The lints of the crate around it are for code that people write, and change from release to release.
        #[allow(unused, nonstandard_style, unreachable_pub, unused_qualifications, unused_results, trivial_casts)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        mod compiled {
            use #runtime::steps_language::Error;
            use #runtime::internal::steps::{self as rt, Outcome, Run, Type, Value, library};

            /// Runs the building, with the lines of `input` for it to read and `output` for what it displays.
            ///
            /// The output is flushed before each read and at the end.
            ///
            /// # Errors
            ///
            /// If the building raises an error that it does not catch, reads past the end of `input`, or cannot write.
            pub fn run(mut input: impl ::std::io::BufRead, mut output: impl ::std::io::Write) -> Result<(), Error> {
                PROGRAM.run(&mut input, &mut output, None)
            }

            #[doc(hidden)]
            pub const PROGRAM: rt::Program = rt::Program { steps: #steps, frame_bytes: #frame_bytes, main };

            const FILE: &str = #file;

            /// The building's variables, which every step can see.
            #[derive(Default)]
            struct Building { #(#fields: Option<Value>,)* }

            fn main(run: &mut Run<'_>) -> Outcome<Value> {
                let building = &mut Building::default();
                #(#declarations)*
                #body
                Ok(Value::Nothing)
            }

            #(#modules)*
        }
    }
}

fn step_module<'p>(
    program: &'p Program,
    sources: &Sources,
    number: usize,
    variables: &Scope<'p>,
    most_parts: &mut usize,
) -> TokenStream {
    let step = &program.steps[number];
    let shared = scopes::shared_with_risers(step);
    let mut function = |routine: &'p Routine, is_riser: bool| {
        let scopes = Scopes::of_call(routine, is_riser.then_some((step, &shared)), variables);
        let mut writer = Writer { is_riser, ..Writer::new(program, sources, Some(step), &shared, scopes) };
        let function = writer.function(routine);
        *most_parts = writer.parts.max(*most_parts);
        function
    };
    let own = function(&step.routine, false);
    let risers: Vec<_> = step.risers.iter().map(|riser| function(riser, true)).collect();
    let fields = shared.iter().map(|name| variable::field(name));
    let shared = (!risers.is_empty()).then(|| {
        quote! {
            /// The step's variables as its risers see them.
            struct Shared { #(#fields: Option<Value>,)* }
        }
    });
    let (module, file) = (module_name(program, number), sources.name(step.routine.name.span.file));
    quote! {
        mod #module {
            use super::*;
            const FILE: &str = #file;
            #own
            #shared
            #(#risers)*
        }
    }
}

impl<'p> Writer<'p, '_> {
    fn function(&mut self, routine: &'p Routine) -> TokenStream {
        let parameters = routine.parameters.iter().map(|name| variable::local(&name.text, 0));
        let is_parameter = |name: &str| routine.parameters.iter().any(|parameter| parameter.text == name);
        let declared = routine.declarations.iter().filter(|declaration| !is_parameter(&declaration.name.text));
        let declarations = declared.map(|declaration| {
            let (local, kind) = (variable::local(&declaration.name.text, 0), kind(declaration.kind));
            quote!(let mut #local = #kind.initial();)
        });
        self.parts += routine.declarations.len();
        let (arity, slots, body) = (count(routine.parameters.len()), self.empty_slots(), self.block(&routine.body));
        let (heading, shared) = if self.is_riser {
            let name = riser_name(&routine.name.text);
            (quote!(fn #name), quote!(step: &Shared,))
        } else {
            (quote!(pub(super) fn call), quote!())
        };
        quote! {
            #heading(
                run: &mut Run<'_>, building: &mut Building, #shared [#(mut #parameters),*]: [Value; #arity]
            ) -> Outcome<Value> {
                #(#declarations)*
                #slots
                #body
                Ok(Value::Nothing)
            }
        }
    }
}
