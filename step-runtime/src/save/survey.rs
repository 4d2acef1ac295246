//! Finds the tails that a state's tuples and lists share, so that a save holds each of them once.

use std::collections::{HashMap, HashSet};

use crate::term::{Heap, Tag, Term};

/// Shorter tails are written out, which reads better and costs little.
const SHORTEST_SHARED_TAIL: usize = 9;

#[derive(Default)]
pub(super) struct Survey {
    /// The longest tuple that ends at each address. The others that end there are its tails.
    longest: HashMap<usize, Term>,
    /// The links of lists that can be reached in more than one way.
    junctions: HashSet<usize>,
}

impl Survey {
    pub fn new(heap: &Heap, mut pending: Vec<Term>) -> Self {
        let (mut survey, mut seen) = (Self::default(), HashSet::new());
        while let Some(term) = pending.pop() {
            let term = heap.resolve(term);
            if !term.is_compound() || term.size() == 0 {
                continue;
            }
            let unseen = match term.tag() {
                Tag::String | Tag::Text => 0,
                Tag::Tuple => survey.lengthen(term),
                _ if seen.insert(term.index()) => term.size(),
                _ => {
                    survey.junctions.insert(term.index());
                    0
                }
            };
            pending.extend(&heap.cells(term)[..unseen]);
        }
        survey
    }

    /// Notes a tuple, and returns how many of its leading cells are new.
    fn lengthen(&mut self, tuple: Term) -> usize {
        let longest = self.longest.entry(tuple.index() + tuple.size()).or_insert(Term::NIL);
        let unseen = tuple.size().saturating_sub(longest.size());
        if unseen > 0 {
            *longest = tuple;
        }
        unseen
    }

    /// The longer tuple that this one is best written as a tail of.
    pub fn whole_of(&self, tuple: Term) -> Option<Term> {
        let whole = *self.longest.get(&(tuple.index() + tuple.size()))?;
        (tuple.size() >= SHORTEST_SHARED_TAIL && whole.size() > tuple.size()).then_some(whole)
    }

    pub fn is_junction(&self, link: Term) -> bool {
        self.junctions.contains(&link.index())
    }
}
