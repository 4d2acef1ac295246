//! Chooses the arguments by which a call rules methods out before trying any.

use std::cmp::Reverse;

use step_runtime::internal::{Tag, Term, selector};

use crate::ir::{GoalKind, Known, Method, MethodSet, Operand, Part, Pool, Program, Switch};

/// Beyond this many switches, letting a head fail is quicker than looking at another argument.
const MOST_FOR_SPEED: usize = 2;

/// Makes each head cell that stands for a pattern say which key the pattern starts with.
pub(super) fn note_first_elements(program: &mut Program) {
    let methods = program.tasks.iter_mut().filter_map(|task| task.methods_mut()).flat_map(|methods| &mut methods.list);
    for method in methods.filter(|method| method.row_text.is_none()) {
        for goal in &method.goals[..method.head_length] {
            if let GoalKind::Match(Operand::Local(argument), _, parts) = &goal.kind
                && let Some(cell) =
                    method.head_cells.get_mut(*argument as usize).filter(|cell| **cell == selector::SEQUENCE)
            {
                let first = parts.first().copied().and_then(Part::to_unify).and_then(Operand::constant);
                let first = first.filter(|first| first.is_key()).unwrap_or(Term::BLANK);
                *cell = program.pool.compound(Tag::Cons, vec![first, Term::BLANK]);
            }
        }
    }
}

/// What a switch looks at.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Argument(usize),
    /// The same, where only a key in a head may rule a method out.
    Key(usize),
    FirstElement(usize),
}

impl Subject {
    /// The selector that a bound argument must have for the method to match, if one selector says.
    fn selector(self, pool: &Pool, method: &Method) -> Option<Term> {
        let (Self::Argument(argument) | Self::Key(argument) | Self::FirstElement(argument)) = self;
        let cell = *method.head_cells.get(argument)?;
        match self {
            Self::FirstElement(_) => pool.first_element(cell).filter(|first| first.is_key()),
            Self::Argument(_) if matches!(cell.tag(), Tag::Tuple | Tag::Text | Tag::Cons) => Some(selector::of(cell)),
            _ => cell.is_key().then_some(cell),
        }
    }

    /// The different selectors that the methods have.
    fn selectors(self, pool: &Pool, methods: &[Method]) -> Vec<Term> {
        let mut found: Vec<Term> = methods.iter().filter_map(|method| self.selector(pool, method)).collect();
        found.sort_by_key(|selector| selector.word());
        found.dedup();
        found
    }

    fn switch(self, pool: &Pool, methods: &[Method]) -> Switch {
        let let_through = |found: Option<Term>| -> MethodSet {
            let fits = |&place: &usize| self.selector(pool, &methods[place]).is_none_or(|wanted| Some(wanted) == found);
            (0..methods.len()).filter(fits).collect()
        };
        let cases = self.selectors(pool, methods).into_iter().map(|case| (case, let_through(Some(case)))).collect();
        let (Self::Argument(argument) | Self::Key(argument) | Self::FirstElement(argument)) = self;
        Switch { argument, is_inside: self == Self::FirstElement(argument), cases, otherwise: let_through(None) }
    }
}

/// The switches for a task's methods: the most telling few, and every other that can rule out one of the `obstacles`
/// to a loop. Leaving one of those out would cost stack, and not just time.
pub(super) fn choose(pool: &Pool, methods: &[Method], arity: usize, obstacles: &[Method]) -> Vec<Switch> {
    let mut chosen = most_telling(pool, methods, arity);
    for subject in (0..arity).map(Subject::Argument) {
        if !chosen.contains(&subject) && obstacles.iter().any(|method| subject.selector(pool, method).is_some()) {
            chosen.push(subject);
        }
    }
    let is_telling = |subject: &Subject| subject.selectors(pool, methods).len() > 1;
    chosen.extend((0..arity).map(Subject::FirstElement).filter(is_telling).take(MOST_FOR_SPEED));
    chosen.into_iter().map(|subject| subject.switch(pool, methods)).collect()
}

/// The switches of a random task, which leave exactly the methods that its table would draw among.
pub(super) fn for_draw(pool: &Pool, methods: &[Method], arity: usize) -> Vec<Switch> {
    let switches = (0..arity).map(|argument| Subject::Key(argument).switch(pool, methods));
    switches.filter(|switch| !switch.cases.is_empty()).collect()
}

/// The switches that rule out more of a random task's methods than those [for its draw](for_draw) do.
pub(super) fn sieve(pool: &Pool, methods: &[Method], arity: usize) -> Vec<Switch> {
    let tells_more = |&argument: &usize| {
        Subject::Argument(argument).selectors(pool, methods) != Subject::Key(argument).selectors(pool, methods)
    };
    let subject = |argument: usize| match Subject::FirstElement(argument).selectors(pool, methods).len() {
        0 | 1 => Subject::Argument(argument),
        _ => Subject::FirstElement(argument),
    };
    (0..arity).filter(tells_more).take(MOST_FOR_SPEED).map(|argument| subject(argument).switch(pool, methods)).collect()
}

/// Whether some value of some argument shows that the method cannot match.
pub(super) fn can_be_ruled_out(pool: &Pool, method: &Method) -> bool {
    (0..method.head_cells.len()).any(|argument| Subject::Argument(argument).selector(pool, method).is_some())
}

/// Whether a call that matches one method need not try the other, nor count it in a draw.
pub(super) fn excludes(pool: &Pool, method: &Method, other: &Method, is_random: bool) -> bool {
    let bound = (0..method.head_cells.len()).filter(|&argument| is_bound(method, argument));
    bound.map(if is_random { Subject::Key } else { Subject::Argument }).any(|subject| {
        subject.selector(pool, method).zip(subject.selector(pool, other)).is_some_and(|(one, other)| one != other)
    })
}

/// Whether a switch makes sure that no method after the one in this place is a candidate along with it.
pub(super) fn leaves_no_later(switches: &[Switch], method: &Method, place: usize) -> bool {
    switches.iter().filter(|switch| !switch.is_inside && is_bound(method, switch.argument)).any(|switch| {
        let mut sets = switch.cases.iter().map(|&(_, set)| set).chain([switch.otherwise]);
        sets.all(|set| !set.contains(place) || set.0 >> place == 1)
    })
}

fn is_bound(method: &Method, argument: usize) -> bool {
    method.known(Operand::Local(argument as u32)) >= Known::Bound
}

fn most_telling(pool: &Pool, methods: &[Method], arity: usize) -> Vec<Subject> {
    let differs = |&argument: &usize| {
        let selector = |method: &Method| Subject::Argument(argument).selector(pool, method);
        methods.windows(2).any(|pair| selector(&pair[0]) != selector(&pair[1]))
    };
    let count = |argument: usize| Subject::Argument(argument).selectors(pool, methods).len();
    let mut arguments: Vec<usize> = (0..arity).filter(differs).collect();
    arguments.sort_by_cached_key(|&argument| Reverse((is_bound(&methods[0], argument), count(argument))));
    let tells_all_apart = |&argument: &usize| count(argument) == methods.len();
    arguments.truncate(if arguments.first().is_some_and(tells_all_apart) { 1 } else { MOST_FOR_SPEED });
    arguments.into_iter().map(Subject::Argument).collect()
}
