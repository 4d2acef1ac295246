//! How Step and BotL name each other's predicates: `can_see` in BotL is `CanSee` in Step.

use std::collections::{HashMap, HashSet};

use super::Unit;
use crate::front::step::ast::{
    Annotation, Call, Declaration, DeclarationKind, Item, Method, Name, Parameter, Term, TermKind,
};
use crate::ir::builtins;

/// The Step name for a BotL name.
pub(super) fn step_name(name: &str) -> String {
    let capitalized =
        |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect::<String>();
    name.split('_').map(capitalized).collect()
}

impl Unit {
    /// The Step names of all that BotL might be calling.
    pub fn mentions(&self) -> HashSet<String> {
        let mut names = HashSet::new();
        let clauses = self.declarations.predicates.iter().flat_map(|predicate| &predicate.clauses);
        for expr in clauses.flat_map(|clause| clause.head.iter().chain(&clause.body).chain(&clause.result)) {
            expr.walk(&mut |expr| names.extend(expr.literal().map(|(name, _)| name)));
        }
        names.into_iter().map(step_name).collect()
    }

    /// For each predicate that Step mentions and has no methods for, a Step method that calls it. A name with several
    /// argument counts is `Name_2` and so on.
    pub fn items_for_step(&self, items: &[Item], entries: &[Method]) -> Vec<Item> {
        let mut mentioned = HashSet::new();
        let mut defined: HashSet<&str> = builtins::ALL.iter().map(|builtin| builtin.name).collect();
        entries.iter().for_each(|entry| entry.each_term(&mut |term| mentioned.extend(term.global())));
        for item in items {
            match item {
                Item::Method(method) | Item::Initially(method) => {
                    defined.insert(&method.name.text);
                    method.each_term(&mut |term| mentioned.extend(term.global()));
                }
                Item::Extern(external) => drop(defined.insert(&external.name.text)),
                Item::Declaration(_) => {}
            }
        }
        let mut arities = HashMap::<&str, usize>::new();
        self.declarations.predicates.iter().for_each(|predicate| *arities.entry(&predicate.name).or_default() += 1);
        let mut added = Vec::new();
        for predicate in &self.declarations.predicates {
            let plain = step_name(&predicate.name);
            let names = [
                Some(format!("{plain}_{}", predicate.arity)),
                (arities[predicate.name.as_str()] == 1).then_some(plain),
            ];
            for text in names
                .into_iter()
                .flatten()
                .filter(|name| mentioned.contains(name.as_str()) && !defined.contains(name.as_str()))
            {
                let span = predicate.span;
                let term = |kind| Term { kind, span };
                let arguments: Vec<Term> =
                    (1..=predicate.arity).map(|place| term(TermKind::Local(format!("argument{place}")))).collect();
                let (name, parameters) = (
                    Name { text: predicate.indicator(), span },
                    vec![Parameter { name: None, type_term: None, span }; predicate.arity],
                );
                let guards =
                    vec![Call { task: term(TermKind::Global(name.text.clone())), arguments: arguments.clone(), span }];
                let annotations =
                    vec![Annotation { terms: vec![term(TermKind::String("predicate".to_owned()))], span }];
                // Lowering BotL fills this declared task in.
                added.push(Item::Declaration(Declaration {
                    annotations: Vec::new(),
                    kind: DeclarationKind::Predicate,
                    name,
                    parameters,
                }));
                added.push(Item::Method(Method {
                    annotations,
                    name: Name { text, span },
                    arguments,
                    guards,
                    body: Vec::new(),
                    span,
                }));
            }
        }
        added
    }
}
