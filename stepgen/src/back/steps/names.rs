//! Rust names and literals for the parts of a building.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::ir::building::ast::{Program, Type};

/// A different Rust name for each name of the program. Only ASCII is sure to be allowed, and free of lints.
pub(super) fn identifier(prefix: &str, name: &str) -> Ident {
    if name.is_ascii() {
        return format_ident!("{prefix}_{name}");
    }
    let spell = |letter: char| match letter {
        _ if letter.is_ascii_alphanumeric() => letter.to_string(),
        _ => format!("_{:x}_", u32::from(letter)),
    };
    format_ident!("{prefix}u_{}", name.chars().map(spell).collect::<String>())
}

/// A step that another of its name hides is told apart by its number.
pub(super) fn module_name(program: &Program, number: usize) -> Ident {
    let name = &program.steps[number].routine.name.text;
    if program.step_numbers[name] == number {
        identifier("step", name)
    } else {
        identifier(&format!("step{number}"), name)
    }
}

pub(super) fn riser_name(name: &str) -> Ident {
    identifier("riser", name)
}

pub(super) fn kind(kind: Type) -> TokenStream {
    let variant = format_ident!("{}", format!("{kind:?}"));
    quote!(Type::#variant)
}

pub(super) fn count(count: usize) -> Literal {
    Literal::usize_unsuffixed(count)
}
