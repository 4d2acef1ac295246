//! Writes the `Host` trait of a program's externs, and the glue that calls it.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::api::{documentation, parameter_names};
use super::comments::code_span;
use super::generator::Generator;
use super::names::{Namer, snake_case};
use crate::ir::{Body, Extern, ExternKind, Type};

fn doc_line(text: &str) -> TokenStream {
    let text = format!(" {text}");
    quote!(#[doc = #text])
}

/// One parameter of an extern.
struct HostParameter {
    name: Ident,
    /// The variable that holds its term.
    term: Ident,
    owned: TokenStream,
    is_string: bool,
}

impl HostParameter {
    fn input_type(&self) -> TokenStream {
        if self.is_string { quote!(&str) } else { self.owned.clone() }
    }

    fn read(&self) -> TokenStream {
        let Self { name, term, owned, is_string } = self;
        if *is_string {
            quote!(let #name = rt::host_input_str(m, task, #term)?;)
        } else {
            quote!(let #name: #owned = rt::host_input(m, task, #term)?;)
        }
    }

    fn passed(&self) -> TokenStream {
        let name = &self.name;
        if self.is_string { quote!(&#name) } else { quote!(#name) }
    }
}

/// The trait's methods, and the arms that call them.
#[derive(Default)]
struct Glue {
    namer: Namer,
    methods: TokenStream,
    questions: TokenStream,
    effects: TokenStream,
}

/// The extern that is being written.
struct CurrentExtern<'c> {
    name: &'c str,
    doc: TokenStream,
    parameters: &'c [HostParameter],
}

impl CurrentExtern<'_> {
    /// The same, with a second paragraph of documentation.
    fn with_note(&self, note: &str) -> Self {
        let (doc, note) = (&self.doc, doc_line(note));
        Self { doc: quote!(#doc #[doc = ""] #note), ..*self }
    }
}

impl Generator<'_> {
    pub(super) fn host(&self) -> TokenStream {
        let mut glue = Glue::default();
        for (id, task) in self.tasks_by_name() {
            if let Body::Extern(external) = &task.body {
                self.external(self.program.task_name(id), external, &mut glue);
            }
        }
        let (Glue { methods, questions, effects, .. }, handles) =
            (glue, self.program.handle_types.iter().map(|name| self.handle(name)));
        if methods.is_empty() {
            return quote!(#(#handles)* impl runtime::Hosted<()> for Script {});
        }
        // Externs are found by name, so that the same glue serves a reloaded program.
        quote! {
            #(#handles)*

            /// What the script asks of the game. Lend an implementation to a call with `call.with(&mut host)`.
            /// Questions take `&self` and may be asked again after backtracking; effects take `&mut self` and run
            /// once, after the whole call has succeeded.
            pub trait Host { #methods }

            impl<H: Host + ?Sized> runtime::Hosted<&mut H> for Script {}

            impl<H: Host + ?Sized> rt::Externs<&mut H> for Script {
                fn ask(host: &&mut H, m: &mut Machine, task: Term, arguments: &[Term], k: Next) -> Flow {
                    match (m.program().task_name(task.index() as u32), arguments) { #questions _ => Err(rt::no_host_error(m, task)), }
                }

                fn perform(host: &mut &mut H, m: &mut Machine, task: Term, arguments: &[Term]) -> Flow {
                    match (m.program().task_name(task.index() as u32), arguments) { #effects _ => Err(rt::no_host_error(m, task)), }
                }
            }
        }
    }

    fn handle(&self, name: &str) -> TokenStream {
        let (doc, ident) = (
            doc_line(&format!("The script's {}: whatever number the game knows such a value by.", code_span(name))),
            format_ident!("{}", self.names.handle_type(name)),
        );
        quote! {
            #doc
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            #[allow(non_camel_case_types)]
            pub struct #ident(pub u64);

            impl runtime::ToStep for #ident {
                fn to_step(&self) -> Result<runtime::Value, runtime::Error> {
                    Ok(runtime::Value::Handle(runtime::Handle { kind: #name.into(), bits: self.0 }))
                }
            }

            impl runtime::FromStep for #ident {
                fn from_step(value: runtime::Value) -> Result<Self, runtime::Error> {
                    rt::handle_bits(#name, value).map(Self)
                }
            }
        }
    }

    fn external(&self, name: &str, external: &Extern, glue: &mut Glue) {
        let declared = parameter_names(&external.signature).into_iter().zip(&external.signature.parameters).enumerate();
        let describe = |(index, (name, parameter)): (usize, (String, &crate::ir::Parameter))| {
            // A name that `snake_case` never gives, so no parameter can shadow it.
            let term = format_ident!("_{index}th");
            HostParameter {
                name: format_ident!("{name}"),
                term,
                owned: self.rust_type(&parameter.declared).parse().unwrap_or_default(),
                is_string: parameter.declared == Type::String,
            }
        };
        let parameters: Vec<HostParameter> = declared.map(describe).collect();
        let (current, all) = (
            CurrentExtern {
                name: external.signature.predicate.as_deref().unwrap_or(name),
                doc: doc_line(&documentation(name, &external.signature)),
                parameters: &parameters,
            },
            parameters.iter().collect::<Vec<_>>(),
        );
        let terms: Vec<&Ident> = parameters.iter().map(|parameter| &parameter.term).collect();
        let pattern = quote!((#name, &[#(#terms),*]));
        let answer = match (external.kind, all.as_slice()) {
            (ExternKind::Function, [inputs @ .., HostParameter { term, owned, .. }]) => {
                let call = glue.call(&current, "", &quote!(&self), inputs, owned);
                quote!(#call rt::unify_host_output(m, #term, &found)?; rt::succeed(m, k))
            }
            (ExternKind::Text, _) => {
                let call = glue.call(&current, "", &quote!(&self), &all, &quote!(String));
                quote!(#call rt::print_host_text(m, &found)?; rt::succeed(m, k))
            }
            (ExternKind::Choice, _) => {
                let call = glue.call(&current, "", &quote!(&self), &all, &quote!(impl IntoIterator<Item = String>));
                quote!(#call rt::try_each(m, found, |m, text| { rt::print_host_text(m, &text)?; rt::succeed(m, k) }))
            }
            (ExternKind::Effect, _) => {
                let (call, checks) = (
                    glue.call(&current, "", &quote!(&mut self), &all, &quote!(())),
                    parameters.iter().map(HostParameter::read),
                );
                glue.effects.extend(quote!(#pattern => { #call Ok(()) }));
                quote!(#(#checks)* rt::defer_effect(m, task, arguments)?; rt::succeed(m, k))
            }
            (ExternKind::Relation, [_] | [_, _]) => glue.relation_by_mode(&current),
            (ExternKind::Relation, [_, ..]) => glue.general_relation(&current),
            _ => glue.test(&current),
        };
        glue.questions.extend(quote!(#pattern => { #answer }));
    }
}

impl Glue {
    fn declare(
        &mut self,
        current: &CurrentExtern<'_>,
        suffix: &str,
        parameters: &TokenStream,
        result: &TokenStream,
    ) -> Ident {
        let (doc, method) = (&current.doc, format_ident!("{}", self.namer.fresh(&(snake_case(current.name) + suffix))));
        self.methods.extend(quote!(#doc fn #method(#parameters) -> runtime::HostResult<#result>;));
        method
    }

    /// Declares a method, and returns the statements that call it and leave its result in `found`.
    fn call(
        &mut self,
        current: &CurrentExtern<'_>,
        suffix: &str,
        receiver: &TokenStream,
        inputs: &[&HostParameter],
        result: &TokenStream,
    ) -> TokenStream {
        let (names, types) = (inputs.iter().map(|input| &input.name), inputs.iter().map(|input| input.input_type()));
        let method = self.declare(current, suffix, &quote!(#receiver, #(#names: #types),*), result);
        let (reads, passed) = (inputs.iter().map(|input| input.read()), inputs.iter().map(|input| input.passed()));
        quote!(#(#reads)* let found = rt::host_result(m, task, <H as Host>::#method(host, #(#passed),*))?;)
    }

    fn test(&mut self, current: &CurrentExtern<'_>) -> TokenStream {
        let call =
            self.call(current, "", &quote!(&self), &current.parameters.iter().collect::<Vec<_>>(), &quote!(bool));
        quote!(#call rt::test(found)?; rt::succeed(m, k))
    }

    /// A method for each way that the arguments can be bound.
    fn relation_by_mode(&mut self, current: &CurrentExtern<'_>) -> TokenStream {
        let count = current.parameters.len();
        let arms = (0..1 << count).map(|mode: usize| {
            let unbound: Vec<bool> = (0..count).rev().map(|bit| mode >> bit & 1 == 1).collect();
            let side = |wanted: bool| {
                current
                    .parameters
                    .iter()
                    .zip(&unbound)
                    .filter(|(_, is)| **is == wanted)
                    .map(|(parameter, _)| parameter)
                    .collect::<Vec<_>>()
            };
            let answer = if mode == 0 {
                self.test(current)
            } else {
                let suffix: String = unbound.iter().map(|&is_output| if is_output { "_out" } else { "_in" }).collect();
                let outputs = side(true);
                let (item, each) = solutions(&outputs);
                let wanted: Vec<String> = outputs.iter().map(|output| format!("`{}`", output.name)).collect();
                let current = current.with_note(&format!("Gives each {} for which it holds.", wanted.join(" and ")));
                let call = self.call(&current, &suffix, &quote!(&self), &side(false), &item);
                quote!(#call #each)
            };
            quote!([#(#unbound),*] => { #answer })
        });
        let (arms, terms): (TokenStream, _) =
            (arms.collect(), current.parameters.iter().map(|parameter| &parameter.term));
        quote!(match [#(m.resolve(#terms).is_variable()),*] { #arms })
    }

    /// One method, which is given each bound argument and gives whole rows.
    fn general_relation(&mut self, current: &CurrentExtern<'_>) -> TokenStream {
        let (item, each) = solutions(&current.parameters.iter().collect::<Vec<_>>());
        let (names, types) = (
            current.parameters.iter().map(|parameter| &parameter.name),
            current.parameters.iter().map(HostParameter::input_type),
        );
        let noted = current.with_note("An unbound argument is `None`. Rows that do not match the others are skipped.");
        let method = self.declare(&noted, "", &quote!(&self, #(#names: Option<#types>),*), &item);
        let reads = current.parameters.iter().map(|parameter| {
            let (HostParameter { name, term, .. }, read) = (parameter, parameter.read());
            quote!(let #name = if m.resolve(#term).is_variable() { None } else { #read Some(#name) };)
        });
        let passed = current.parameters.iter().map(
            |HostParameter { name, is_string, .. }| if *is_string { quote!(#name.as_deref()) } else { quote!(#name) },
        );
        quote!(#(#reads)* let found = rt::host_result(m, task, <H as Host>::#method(host, #(#passed),*))?; #each)
    }
}

/// The type of the iterator that gives these outputs, and the code that tries each of its items.
fn solutions(outputs: &[&HostParameter]) -> (TokenStream, TokenStream) {
    let (names, types, terms): (Vec<_>, Vec<_>, Vec<_>) =
        outputs.iter().map(|parameter| (&parameter.name, &parameter.owned, &parameter.term)).collect();
    let (item, pattern) = if outputs.len() == 1 {
        (quote!(#(#types)*), quote!(#(#names)*))
    } else {
        (quote!((#(#types),*)), quote!((#(#names),*)))
    };
    (
        quote!(impl IntoIterator<Item = #item>),
        quote!(rt::try_each(m, found, |m, #pattern| { #(rt::unify_host_output(m, #terms, &#names)?;)* rt::succeed(m, k) })),
    )
}
