//! How Step and BotL name each other's predicates: `can_see` in BotL is `CanSee` in Step.

use std::collections::{HashMap, HashSet};

use super::declarations::Declarations;
use crate::front::{Links, Offer};

/// The Step name for a BotL name.
pub(super) fn step_name(name: &str) -> String {
    let capitalized =
        |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect::<String>();
    name.split('_').map(capitalized).collect()
}

/// Tells Step what BotL offers it, and what BotL might be calling there.
pub(super) fn link(declarations: &Declarations, links: &mut Links) {
    let mut names = HashSet::new();
    let clauses = declarations.predicates.iter().flat_map(|predicate| &predicate.clauses);
    for expr in clauses.flat_map(|clause| clause.head.iter().chain(&clause.body).chain(&clause.result)) {
        expr.walk(&mut |expr| names.extend(expr.literal().map(|(name, _)| name)));
    }
    links.mentioned.extend(names.into_iter().map(step_name));

    let mut arities = HashMap::<&str, usize>::new();
    declarations.predicates.iter().for_each(|predicate| *arities.entry(&predicate.name).or_default() += 1);
    for predicate in &declarations.predicates {
        // A name with several argument counts is only `Name_2` and so on.
        let plain = step_name(&predicate.name);
        let mut aliases = vec![format!("{plain}_{}", predicate.arity)];
        aliases.extend((arities[predicate.name.as_str()] == 1).then_some(plain));
        links.offers.push(Offer { task: predicate.indicator(), aliases, arity: predicate.arity, span: predicate.span });
    }
}
