//! Lets Step call the tasks of another language, through methods that stand for them.

use std::collections::HashSet;

use super::ast::{Annotation, Call, Declaration, DeclarationKind, Item, Method, Name, Parameter, Term, TermKind};
use crate::front::Offer;
use crate::ir::builtins;

/// For each alias that Step mentions and has no methods for, a method that calls the offered task.
pub(super) fn items(offers: &[Offer], items: &[Item], entries: &[Method]) -> Vec<Item> {
    if offers.is_empty() {
        return Vec::new();
    }
    let mut mentioned = HashSet::new();
    let mut defined: HashSet<&str> =
        builtins::ALL.iter().filter(|builtin| !builtin.is_later()).map(|builtin| builtin.name).collect();
    entries.iter().for_each(|entry| entry.each_term(&mut |term| mentioned.extend(term.global())));
    for item in items {
        match item {
            Item::Method(method) | Item::Initially(method) => {
                defined.insert(&method.name.text);
                method.each_term(&mut |term| mentioned.extend(term.global()));
            }
            Item::Extern(external) => drop(defined.insert(&external.name.text)),
            Item::Declaration(_) | Item::Hole(_) => {}
        }
    }
    let mut added = Vec::new();
    for offer in offers {
        for alias in
            offer.aliases.iter().filter(|alias| mentioned.contains(alias.as_str()) && !defined.contains(alias.as_str()))
        {
            added.extend([declaration(offer), forwarding_method(alias, offer)]);
        }
    }
    added
}

/// The other language gives this task its methods, once Step has been lowered.
fn declaration(&Offer { ref task, arity, span, .. }: &Offer) -> Item {
    Item::Declaration(Declaration {
        annotations: Vec::new(),
        kind: DeclarationKind::Predicate,
        name: Name { text: task.clone(), span },
        parameters: vec![Parameter { name: None, type_term: None, span }; arity],
    })
}

fn forwarding_method(alias: &str, &Offer { ref task, arity, span, .. }: &Offer) -> Item {
    let term = |kind: TermKind| Term { kind, span };
    let arguments: Vec<Term> = (1..=arity).map(|place| term(TermKind::Local(format!("argument{place}")))).collect();
    Item::Method(Method {
        annotations: vec![Annotation { terms: vec![term(TermKind::String("predicate".to_owned()))], span }],
        name: Name { text: alias.to_owned(), span },
        guards: vec![Call { task: term(TermKind::Global(task.clone())), arguments: arguments.clone(), span }],
        arguments,
        body: Vec::new(),
        span,
    })
}
