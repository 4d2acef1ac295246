//! Works out what a program needs of the state that it is given, and what it shows to Rust. Loading a save or
//! reloading a script holds them against that.

mod accepted;
mod demands;

use step_runtime::internal::{Expectation, Traits, Wanted};

pub(crate) use demands::Demands;

use crate::ir::{Body, Extern, Program, Signature, Type};

/// Adds what the program declares to its manifest.
pub(crate) fn note_declarations(program: &mut Program) {
    let (mut expectations, mut interface) = (Vec::new(), Vec::new());
    for task in &program.tasks {
        let name = program.pool.spelling(task.name);
        let form = |signature: &Signature| {
            signature
                .parameters
                .iter()
                .fold(format!("[{name}"), |form, it| format!("{form} {}", it.declared.notation()))
                + "]"
        };
        if let Body::Extern(Extern { kind, signature }) = &task.body {
            interface
                .push((name.to_owned(), format!("extern {} {}", format!("{kind:?}").to_lowercase(), form(signature))));
        }
        let Some(signature) = task.signature.as_ref().filter(|signature| signature.is_for_game()) else { continue };
        interface.push((name.to_owned(), form(signature)));
        for (position, parameter) in
            (0..).zip(&signature.parameters).filter(|(_, it)| task.facts.is_some() && it.declared != Type::Any)
        {
            // BotL's `+=` stores a float in any column.
            let is_number = task.traits.has(Traits::TABLE) && parameter.declared == Type::Int;
            expectations.push(Expectation {
                name: name.to_owned(),
                argument: Some(position),
                pattern: Vec::new(),
                wanted: if is_number { Wanted::Number } else { wanted(&parameter.declared) },
                fault: format!("which is declared as `{}`", parameter.declared.notation()),
            });
        }
    }
    interface.sort_unstable();
    (program.manifest.expectations, program.manifest.interface) = (expectations, interface);
}

fn wanted(declared: &Type) -> Wanted {
    match declared {
        Type::Any => Wanted::Any,
        Type::Bool => Wanted::Bool,
        Type::Int => Wanted::Int,
        Type::Float => Wanted::Number,
        Type::String | Type::Quoted | Type::Text => Wanted::String,
        Type::Handle(name) => Wanted::Handle(name.clone()),
        Type::Option(item) => Wanted::Either(vec![Wanted::Null, wanted(item)]),
        Type::List(item) | Type::Set(item) | Type::Stack(item) | Type::Queue(item) => {
            Wanted::Items(Box::new(wanted(item)))
        }
        Type::Map(key, value) => Wanted::Map(Box::new([wanted(key), wanted(value)])),
        Type::Tuple(items) => Wanted::Tuple(items.iter().map(wanted).collect()),
    }
}
