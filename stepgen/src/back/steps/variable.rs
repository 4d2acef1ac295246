//! Reads and writes variables.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::{identifier, kind};
use super::writer::Writer;
use crate::ir::building::ast::Type;
use crate::ir::building::scopes::Slots;

/// A name's slot in the scope at this depth.
pub(super) fn local(name: &str, depth: usize) -> Ident {
    if depth == 0 { identifier("v", name) } else { identifier(&format!("v{depth}"), name) }
}

/// A name's slot in `Building` or `Shared`.
pub(super) fn field(name: &str) -> Ident {
    identifier("v", name)
}

fn locals(name: &str, depths: &[usize]) -> Vec<Ident> {
    depths.iter().map(|&depth| local(name, depth)).collect()
}

fn checked(name: &str, fixed: Option<Type>, value: &TokenStream) -> TokenStream {
    fixed.map(kind).map_or_else(|| value.clone(), |kind| quote!(rt::fixed(#name, #kind, #value)?))
}

impl<'p> Writer<'p, '_> {
    /// Declares the slots of the innermost scope that start without a value.
    pub(super) fn empty_slots(&mut self) -> TokenStream {
        let (depth, scope) = self.scopes.innermost();
        self.parts += scope.len();
        let slots = scope.iter().filter(|(_, slot)| !slot.is_always_set).map(|(name, _)| local(name, depth));
        quote!(#(let mut #slots: Option<Value> = None;)*)
    }

    /// A `&Value`.
    pub(super) fn read(&mut self, name: &str) -> TokenStream {
        match self.scopes.slots(name) {
            Slots::Certain { depth, .. } => {
                let local = local(name, depth);
                quote!(&#local)
            }
            Slots::Possible { own, in_step, in_building } => {
                self.parts += own.len();
                let field = field(name);
                let outer = [in_step.then(|| quote!(step.#field)), in_building.map(|_| quote!(building.#field))];
                let slots =
                    locals(name, &own).into_iter().map(|local| quote!(#local)).chain(outer.into_iter().flatten());
                quote!(rt::read(#name, &[#(&#slots),*])?)
            }
        }
    }

    /// Statements that store a `Value`.
    pub(super) fn assign(&mut self, name: &'p str, value: &TokenStream) -> TokenStream {
        self.scopes.note_assigned(name);
        let (own, in_step, in_building) = match self.scopes.slots(name) {
            Slots::Certain { depth, fixed } => {
                let (local, value) = (local(name, depth), checked(name, fixed, value));
                return quote!(#local = #value;);
            }
            Slots::Possible { own, in_step, in_building } => (locals(name, &own), in_step, in_building),
        };
        self.parts += own.len() + 2;
        let field = field(name);
        let in_building_slot = |value: &TokenStream| {
            let value = checked(name, in_building.and_then(|slot| slot.fixed), value);
            quote!(building.#field = Some(#value);)
        };
        let in_own_slot = match own.as_slice() {
            [] => return in_building_slot(value),
            [only] if in_building.is_none() => return quote!(#only = Some(#value);),
            [only] => quote!(#only = Some(value);),
            [innermost, outer @ ..] => quote!(rt::store(value, &mut #innermost, &mut [#(&mut #outer),*]);),
        };
        if in_building.is_none() {
            return quote!(let value = #value; #in_own_slot);
        }
        let (not_the_steps, in_building_slot) =
            (in_step.then(|| quote!(&& step.#field.is_none())), in_building_slot(&quote!(value)));
        quote! {
            let value = #value;
            if building.#field.is_some() #(&& #own.is_none())* #not_the_steps { #in_building_slot } else { #in_own_slot }
        }
    }

    /// A statement that adds the text in `more` to a variable where it lies, if it is plain where that is.
    pub(super) fn append(&self, name: &str) -> Option<TokenStream> {
        let slot = match self.scopes.slots(name) {
            Slots::Certain { depth, fixed: None | Some(Type::Text) } => {
                let local = local(name, depth);
                return Some(quote!(rt::append(&mut #local, &more)?;));
            }
            Slots::Possible { own, in_step: false, in_building } => {
                match (locals(name, &own).as_slice(), in_building) {
                    ([only], None) => quote!(#only),
                    ([], Some(slot)) if matches!(slot.fixed, None | Some(Type::Text)) => {
                        let field = field(name);
                        quote!(building.#field)
                    }
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(quote!(if let Some(text) = &mut #slot { rt::append(text, &more)?; }))
    }

    /// What a step hands to a riser. A copy will do, since a riser cannot assign to the step's variables.
    pub(super) fn shared_variables(&mut self) -> TokenStream {
        self.parts += self.shared.len();
        let fields = self.shared.iter().map(|name| {
            let (field, value) = match self.scopes.slots(name) {
                Slots::Certain { depth, .. } => {
                    let local = local(name, depth);
                    (field(name), quote!(Some(#local.clone())))
                }
                Slots::Possible { own, .. } => match locals(name, &own).as_slice() {
                    [] => (field(name), quote!(None)),
                    [first, others @ ..] => (field(name), quote!(#first.as_ref() #(.or(#others.as_ref()))* .cloned())),
                },
            };
            quote!(#field: #value)
        });
        quote!(Shared { #(#fields),* })
    }
}
