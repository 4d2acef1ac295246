//! Chooses the arguments by which a call rules methods out before trying any.

use std::cmp::Reverse;

use step_runtime::internal::{Tag, Term, selector};

use crate::ir::{Method, MethodSet, Switch};

/// Beyond this many switches, letting a head fail is quicker than looking at another argument.
const MOST_FOR_SPEED: usize = 2;

/// The switches for a task's methods: the most telling one or two, and every other that can rule out one of the
/// `obstacles` to a loop. Leaving one of those out would cost stack, and not just time.
pub(super) fn choose(methods: &[Method], arity: usize, obstacles: &[Method]) -> Vec<Switch> {
    let mut chosen = most_telling(methods, arity);
    for argument in 0..arity {
        if !chosen.contains(&argument) && obstacles.iter().any(|method| selector_at(method, argument).is_some()) {
            chosen.push(argument);
        }
    }
    chosen.into_iter().map(|argument| switch_on(methods, argument)).collect()
}

/// Whether some value of some argument shows that the method cannot match.
pub(super) fn can_be_ruled_out(method: &Method) -> bool {
    (0..method.head_cells.len()).any(|argument| selector_at(method, argument).is_some())
}

/// The selector that a bound argument must have for the method to match, if one selector says.
fn selector_at(method: &Method, argument: usize) -> Option<Term> {
    let cell = *method.head_cells.get(argument)?;
    (cell.is_key() || matches!(cell.tag(), Tag::Tuple | Tag::Text | Tag::Cons)).then(|| selector::of(cell))
}

/// The different selectors that the methods have for an argument.
fn selectors(methods: &[Method], argument: usize) -> Vec<Term> {
    let mut found: Vec<Term> = methods.iter().filter_map(|method| selector_at(method, argument)).collect();
    found.sort_by_key(|selector| selector.word());
    found.dedup();
    found
}

fn most_telling(methods: &[Method], arity: usize) -> Vec<usize> {
    let differs = |&argument: &usize| {
        methods.windows(2).any(|pair| selector_at(&pair[0], argument) != selector_at(&pair[1], argument))
    };
    let mut arguments: Vec<usize> = (0..arity).filter(differs).collect();
    arguments.sort_by_cached_key(|&argument| Reverse(selectors(methods, argument).len()));
    let tells_all_apart = |&argument: &usize| selectors(methods, argument).len() == methods.len();
    arguments.truncate(if arguments.first().is_some_and(tells_all_apart) { 1 } else { MOST_FOR_SPEED });
    arguments
}

fn switch_on(methods: &[Method], argument: usize) -> Switch {
    let let_through = |found: Option<Term>| -> MethodSet {
        let fits = |&place: &usize| selector_at(&methods[place], argument).is_none_or(|wanted| Some(wanted) == found);
        (0..methods.len()).filter(fits).collect()
    };
    let cases = selectors(methods, argument).into_iter().map(|case| (case, let_through(Some(case)))).collect();
    Switch { argument, cases, otherwise: let_through(None) }
}
