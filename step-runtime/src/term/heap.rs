//! The arena that compound terms and variables live in.

use std::ops::{Deref, DerefMut};

use super::{Tag, Term};

/// The program's constants, then what the state holds, then what the running call has built.
#[derive(Clone, Debug, Default)]
pub(crate) struct Heap(pub Vec<Term>);

impl Deref for Heap {
    type Target = Vec<Term>;

    #[inline]
    fn deref(&self) -> &Vec<Term> {
        &self.0
    }
}

impl DerefMut for Heap {
    #[inline]
    fn deref_mut(&mut self) -> &mut Vec<Term> {
        &mut self.0
    }
}

impl Heap {
    /// Follows bindings to a value or an unbound variable.
    #[inline]
    pub fn resolve(&self, mut term: Term) -> Term {
        while term.is_variable() {
            let next = self.0[term.index()];
            if next == term {
                break;
            }
            term = next;
        }
        term
    }

    #[inline]
    pub fn cells(&self, compound: Term) -> &[Term] {
        &self.0[compound.index()..compound.index() + compound.size()]
    }

    #[inline]
    pub fn cell(&self, compound: Term, offset: usize) -> Term {
        self.0[compound.index() + offset]
    }

    /// The first `N` cells.
    #[inline]
    pub fn fields<const N: usize>(&self, compound: Term) -> [Term; N] {
        // Checking the last cell first lets the optimiser drop the other checks.
        let _ = self.0[compound.index() + N - 1];
        std::array::from_fn(|offset| self.0[compound.index() + offset])
    }

    /// A compound of at most [`Term::MAX_SIZE`] cells. Each hole among them becomes a new variable.
    #[inline]
    pub fn build(&mut self, tag: Tag, cells: &[Term]) -> Term {
        let start = self.0.len();
        let term = cells.iter().fold(Term::compound(tag, start, cells.len()), |term, &cell| term.holding(cell));
        let filled = |(offset, &cell): (usize, &Term)| {
            if cell.is(Tag::Hole) { cell.variable_at(start + offset) } else { cell }
        };
        self.0.extend(cells.iter().enumerate().map(filled));
        term
    }

    /// The head and tail of a resolved, non-empty tuple, text or list.
    #[inline]
    pub fn split(&self, term: Term) -> Option<[Term; 2]> {
        if term.is(Tag::Cons) || term.is(Tag::List) {
            return Some(self.fields(term));
        }
        let tuple = match term.tag() {
            Tag::Tuple => term,
            Tag::Text => term.tokens(),
            _ => return None,
        };
        (tuple.size() > 0).then(|| [self.cell(tuple, 0), tuple.rest()])
    }

    /// The leading elements of a sequence. It is endless on a cyclic one.
    pub fn elements(&self, sequence: Term) -> impl Iterator<Item = Term> {
        let mut rest = sequence;
        std::iter::from_fn(move || {
            let [head, tail] = self.split(self.resolve(rest))?;
            rest = tail;
            Some(head)
        })
    }

    /// The name, the value and the next link of a feature, or `None` at the open end of a structure.
    pub fn feature(&self, link: Term) -> Option<[Term; 3]> {
        let node = self.resolve(link);
        (!node.is_variable()).then(|| self.fields(node))
    }
}
