//! Holds the analysis to what has been observed of a run, which must lie within it.

use step_runtime::internal::{Tag, Term};

use super::domain::{Count, Effects, Form, Kinds, Node, Part, Shape, values_of};
use super::procedure::Procedure;
use super::roots::Flow;
use crate::ir::{Kind, TaskId};

/// How much of a value is observed.
const MOST_DEPTH: usize = 8;
const MOST_PARTS: usize = 200;

/// A value at run time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Seen {
    Unbound,
    Atom(Term),
    /// The elements, and for a bar list that is not finished, its tail.
    Sequence(Kind, Vec<Self>, Option<Box<Self>>),
    Other(Kinds),
    /// Too deep or too long to have been looked at.
    Skipped,
}

/// What has happened to a call.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Event {
    Called,
    /// With the arguments as they then were. The flag says that it is sure to be the call's first solution.
    Solved(Vec<Seen>, bool),
    SolvedAgain,
    RanOut,
    Printed,
    Erred,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Observation {
    pub task: TaskId,
    pub arguments: Vec<Seen>,
    pub event: Event,
}

/// How to look into terms.
pub(crate) trait Terms {
    fn resolve(&self, term: Term) -> Term;
    fn cell(&self, compound: Term, index: usize) -> Term;
}

impl Terms for Vec<Term> {
    fn resolve(&self, term: Term) -> Term {
        term
    }

    fn cell(&self, compound: Term, index: usize) -> Term {
        self[compound.index() + index]
    }
}

impl Seen {
    pub fn of(term: Term, terms: &dyn Terms) -> Self {
        Self::within(term, terms, MOST_DEPTH, &mut { MOST_PARTS })
    }

    fn within(term: Term, terms: &dyn Terms, depth: usize, room: &mut usize) -> Self {
        let mut rest = terms.resolve(term);
        let kind = match rest.tag() {
            Tag::Variable => return Self::Unbound,
            Tag::Tuple | Tag::Cons => Kind::Tuple,
            Tag::List => Kind::List,
            _ if rest.is_key() || rest.is(Tag::Float) => return Self::Atom(rest),
            _ => return Self::Other(Kinds::of_constant(rest)),
        };
        let mut cells = Vec::new();
        while (rest.is(Tag::Cons) || rest.is(Tag::List)) && cells.len() <= *room {
            cells.push(terms.cell(rest, 0));
            rest = terms.resolve(terms.cell(rest, 1));
        }
        let length = if rest.is(Tag::Tuple) { rest.size() } else { 0 };
        if depth == 0 || cells.len() + length > *room || rest.is(Tag::Text) {
            return Self::Skipped;
        }
        cells.extend((0..length).map(|index| terms.cell(rest, index)));
        *room -= cells.len();
        let tail = (!rest.is(Tag::Tuple) && rest != Term::EMPTY_LIST)
            .then(|| Box::new(Self::within(rest, terms, depth - 1, room)));
        Self::Sequence(kind, cells.into_iter().map(|cell| Self::within(cell, terms, depth - 1, room)).collect(), tail)
    }

    fn kinds(&self) -> Kinds {
        match self {
            Self::Unbound => Kinds::ANY,
            Self::Atom(atom) => Kinds::of_constant(*atom),
            Self::Sequence(kind, ..) => Kinds::one(*kind),
            Self::Other(kinds) => *kinds,
            Self::Skipped => Kinds::NONE,
        }
    }

    fn is_ground(&self) -> bool {
        match self {
            Self::Sequence(_, elements, tail) => elements.iter().chain(tail.as_deref()).all(Self::is_ground),
            _ => *self != Self::Unbound,
        }
    }

    /// Whether nothing else could be taken for it.
    fn is_exact(&self) -> bool {
        match self {
            Self::Sequence(_, elements, tail) => elements.iter().chain(tail.as_deref()).all(Self::is_exact),
            _ => matches!(self, Self::Unbound | Self::Atom(_)),
        }
    }

    fn may_equal(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Skipped, _) | (_, Self::Skipped) => true,
            (Self::Sequence(_, own, None), Self::Sequence(_, others, None)) => {
                own.len() == others.len() && own.iter().zip(others).all(|(own, other)| own.may_equal(other))
            }
            (Self::Atom(a), Self::Atom(b)) if a.is(Tag::Float) && b.is(Tag::Float) => a.as_float() == b.as_float(),
            _ => self == other,
        }
    }
}

impl Flow<'_> {
    /// Whether some procedure allows for an observation, and so does each that claims to hold in any state.
    pub fn allows(&self, observation: &Observation) -> bool {
        let interpreter = &self.interpreter;
        let covering = || {
            let of_task = interpreter.procedures.iter().filter(|procedure| procedure.key.task == observation.task);
            of_task.filter(|procedure| self.covers_all(&procedure.key.arguments, &observation.arguments))
        };
        let is_unconditional = |Procedure { key, .. }: &&Procedure<'_>| {
            // Aliases among the arguments are not observed.
            let is_open = |part: &Part| matches!(part.node, Node::Variable(_) | Node::Unknown(..));
            let has_no_aliases = key.arguments.parts().iter().filter(|part| is_open(part)).count() <= 1;
            has_no_aliases && !interpreter.program.parses && interpreter.survey.footprint(key.task).reads.is_empty()
        };
        let allows = |procedure: &Procedure<'_>| self.procedure_allows(procedure, &observation.event);
        let is_exact = observation.arguments.iter().all(Seen::is_exact);
        covering().any(allows) && (!is_exact || covering().filter(is_unconditional).all(allows))
    }

    fn procedure_allows(&self, Procedure { key, summary, .. }: &Procedure<'_>, event: &Event) -> bool {
        match event {
            Event::Called => true,
            Event::Solved(_, false) if !key.mode.wants_all => true,
            Event::Solved(values, _) => summary.answers.iter().any(|answer| self.covers_all(&answer.values, values)),
            Event::SolvedAgain => summary.solutions == Count::Many || summary.has_untried,
            Event::RanOut => summary.may_run_out,
            Event::Printed => summary.effects.has_any(Effects::PRINTS),
            Event::Erred => summary.effects.has_any(Effects::ERRS),
        }
    }

    fn covers_all(&self, shape: &Shape, seen: &[Seen]) -> bool {
        shape.values().zip(seen).all(|(value, seen)| self.covers(value, seen))
    }

    fn covers(&self, value: &[Part], seen: &Seen) -> bool {
        match (value[0].node, seen) {
            (_, Seen::Skipped) | (Node::Variable(_), Seen::Unbound) => true,
            (Node::Constant(constant), _) => {
                Seen::of(constant, &self.interpreter.program.pool.constants).may_equal(seen)
            }
            (Node::Unknown(_, unknown), _) => {
                seen.kinds().is_within(unknown.kinds) && (!unknown.is_ground || seen.is_ground())
            }
            (Node::Compound(form @ (Form::Lambda | Form::Structure(_) | Form::Dictionary), _), _) => {
                *seen == Seen::Other(Kinds::one(form.kind()))
            }
            (Node::Compound(Form::Cons, _), Seen::Sequence(_, elements, tail)) if !elements.is_empty() => {
                let rest = match tail {
                    Some(tail) if elements.len() == 1 => (**tail).clone(),
                    _ => Seen::Sequence(Kind::Tuple, elements[1..].to_vec(), tail.clone()),
                };
                values_of(&value[1..]).zip([&elements[0], &rest]).all(|(value, seen)| self.covers(value, seen))
            }
            (Node::Compound(form, count), Seen::Sequence(kind, elements, None)) => {
                let is_alike = form.kind() == *kind && count as usize == elements.len();
                is_alike && values_of(&value[1..]).zip(elements).all(|(value, seen)| self.covers(value, seen))
            }
            (Node::Many(kind, bag), Seen::Sequence(seen_kind, elements, None)) => {
                let items = self.interpreter.bags.items(bag);
                kind == *seen_kind
                    && elements.iter().all(|seen| items.iter().any(|item| self.covers(item.values.parts(), seen)))
            }
            (Node::Many(Kind::List, _), _) => seen.kinds() == Kinds::one(Kind::List),
            _ => false,
        }
    }
}
