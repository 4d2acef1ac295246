//! Writes what a game calls: the module type, a function for each task and a constant for each global.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use step_runtime::internal::Term;

use super::comments::{code_span, doc_line, prose};
use super::generator::Generator;
use super::names::{Namer, number, snake_case, upper_case};
use crate::common::limits::TYPED_ARGUMENTS;
use crate::ir::{Signature, Task, TaskId, Type};

/// A Rust name for each parameter.
pub(super) fn parameter_names(signature: &Signature) -> Vec<Ident> {
    let mut namer = Namer::reserving("m k task host arguments found");
    let names = signature.parameters.iter().zip(1..);
    names
        .map(|(parameter, place): (_, u32)| {
            namer.fresh(&parameter.name.as_deref().map_or_else(|| format!("argument_{place}"), snake_case))
        })
        .collect()
}

/// The call pattern, the writer's comment and the place, as a doc comment.
pub(super) fn documentation(name: &str, signature: &Signature) -> TokenStream {
    let names = signature.parameters.iter().map(|parameter| parameter.name.as_deref());
    let pattern = if signature.predicate.is_some() {
        let name = name.rsplit_once('/').map_or(name, |(name, _)| name);
        format!("{name}({})", names.map(|name| name.unwrap_or("_")).collect::<Vec<_>>().join(", "))
    } else {
        format!("[{name}{}]", names.map(|name| format!(" ?{}", name.unwrap_or_default())).collect::<String>())
    };
    doc_line(
        format!("{}, from {}. {}", code_span(&pattern), code_span(&signature.place), prose(&signature.description))
            .trim_end(),
    )
}

impl Generator<'_> {
    pub(super) fn api(&mut self) -> TokenStream {
        let mut namer = Namer::default();
        let signatures = self.tasks_by_name().filter_map(|(id, task)| Some((id, task.signature.as_ref()?)));
        let functions = signatures.map(|(id, signature)| self.function(id, signature, &mut namer));
        let globals = self.globals();
        quote! {
            pub use runtime::{Any, Out};

            /// This Step program, as a type.
            #[derive(Clone, Copy, Debug)]
            pub struct Script;

            /// One running instance of this program. Make one with `Module::with_seed`.
            pub type Module = runtime::Module<Script>;

            /// A call of a task of this program. `Call::named` makes one from a name known only at run time.
            pub type Call<A, T = runtime::Untyped> = runtime::Call<Script, A, T>;

            impl runtime::Script for Script {}

            impl rt::Compiled for Script {
                fn executable() -> ::std::sync::Arc<rt::Executable> {
                    static EXECUTABLE: ::std::sync::OnceLock<::std::sync::Arc<rt::Executable>> = ::std::sync::OnceLock::new();
                    EXECUTABLE.get_or_init(|| ::std::sync::Arc::new(IMAGE.load())).clone()
                }
            }

            #(#functions)*

            /// The program's global variables, for `Module::get` and `Module::set`.
            pub mod global {
                #globals
            }
        }
    }

    /// Clashing Rust names are numbered in this order, so that reordering a script cannot redirect a call from Rust.
    pub(super) fn tasks_by_name(&self) -> impl Iterator<Item = (TaskId, &Task)> {
        let mut tasks: Vec<(TaskId, &Task)> = (0..).zip(&self.program.tasks).collect();
        tasks.sort_by_key(|&(id, _)| self.program.task_name(id));
        tasks.into_iter()
    }

    fn function(&self, id: TaskId, signature: &Signature, namer: &mut Namer) -> TokenStream {
        let (task, id) = (self.program.task_name(id), number(id));
        let (doc, name) =
            (documentation(task, signature), namer.fresh(&snake_case(signature.predicate.as_deref().unwrap_or(task))));
        if signature.parameters.len() > TYPED_ARGUMENTS {
            let count = number(signature.parameters.len());
            let arguments = quote!([runtime::Value; #count]);
            return quote!(#doc pub fn #name(arguments: #arguments) -> Call<#arguments> { rt::numbered_call(#id, #task, arguments) });
        }
        let parameters = parameter_names(signature);
        let generics: Vec<Ident> = ('A'..).take(parameters.len()).map(|letter| format_ident!("{letter}")).collect();
        let declared = signature
            .parameters
            .iter()
            .map(|parameter| (parameter.declared != Type::Any).then(|| self.rust_type(&parameter.declared)));
        let declared: Vec<Option<TokenStream>> = declared.collect();
        let bounds = declared.iter().map(|declared| {
            declared.as_ref().map_or_else(|| quote!(runtime::Arg), |declared| quote!(runtime::Arg<#declared>))
        });
        let types = declared.iter().any(Option::is_some).then(|| {
            let types = declared.iter().map(|declared| declared.clone().unwrap_or_else(|| quote!(runtime::Untyped)));
            quote!(, (#(#types,)*))
        });
        quote! {
            #doc
            #[inline]
            pub fn #name<#(#generics: #bounds),*>(#(#parameters: #generics),*) -> Call<(#(#generics,)*) #types> {
                rt::numbered_call(#id, #task, (#(#parameters,)*))
            }
        }
    }

    fn globals(&self) -> TokenStream {
        let mut names: Vec<&str> =
            (self.program.slots.iter().filter(|slot| !slot.is_counter).map(|slot| self.spelling(slot.name))).collect();
        // Sorted, so that which of two clashing names gets a number does not depend on where each is first used.
        names.sort_unstable();
        let mut namer = Namer::default();
        let constant = |name: &str| {
            let (doc, ident) = (doc_line(&code_span(name)), namer.fresh(&upper_case(name)));
            quote!(#doc pub const #ident: super::runtime::Global<'static, super::Script> = super::runtime::Global::named(#name);)
        };
        names.into_iter().map(constant).collect()
    }

    fn spelling(&self, symbol: Term) -> &str {
        self.program.pool.spelling(symbol)
    }

    pub(super) fn rust_type(&self, declared: &Type) -> TokenStream {
        let of = |container: TokenStream, items: &[&Type]| {
            let items = items.iter().map(|item| self.rust_type(item));
            quote!(#container<#(#items),*>)
        };
        match declared {
            Type::Any => quote!(runtime::Value),
            Type::Bool => quote!(bool),
            Type::Int => quote!(i32),
            Type::Float => quote!(f32),
            Type::String => quote!(String),
            Type::Quoted => quote!(runtime::Quoted),
            Type::Text => quote!(runtime::Text),
            Type::Handle(name) => quote::ToTokens::into_token_stream(self.names.handle_type(name)),
            Type::Option(item) => of(quote!(Option), &[item]),
            Type::List(item) => of(quote!(Vec), &[item]),
            Type::Set(item) => of(quote!(::std::collections::BTreeSet), &[item]),
            Type::Stack(item) => of(quote!(runtime::Stack), &[item]),
            Type::Queue(item) => of(quote!(::std::collections::VecDeque), &[item]),
            Type::Map(key, value) => of(quote!(::std::collections::BTreeMap), &[key, value]),
            Type::Tuple(items) => {
                let items = items.iter().map(|item| self.rust_type(item));
                quote!((#(#items,)*))
            }
        }
    }
}
