//! The arena that compound terms and variables live in.

use std::ops::{Deref, DerefMut};

use super::{Tag, Term};

/// How many parts of a term its hash covers, so that hashing ends on any term.
const HASHED_PARTS: u32 = 64;
/// How many cells it covers at each end of a string, since hashing counts as no work.
const HASHED_CELLS: usize = 64;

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

    /// A hash that equal terms share, wherever their cells lie.
    #[inline]
    pub fn hash(&self, terms: &[Term]) -> u32 {
        let mut hash = 0;
        for &term in terms {
            let term = self.resolve(term);
            if term.is_key() {
                hash = mix(hash, term.word());
            } else {
                hash = self.hash_parts(hash, term, &mut { HASHED_PARTS });
            }
        }
        (hash >> 32) as u32
    }

    /// The same hash, if every term is a key.
    #[inline(always)]
    pub fn hash_of_keys(&self, terms: &[Term]) -> Option<u32> {
        let mix_key =
            |hash, &term: &Term| Some(self.resolve(term)).filter(|term| term.is_key()).map(|key| mix(hash, key.word()));
        terms.iter().try_fold(0, mix_key).map(|hash| (hash >> 32) as u32)
    }

    fn hash_parts(&self, hash: u64, term: Term, budget: &mut u32) -> u64 {
        let term = self.resolve(term);
        match term.tag() {
            Tag::Float if term.as_float() == 0.0 => hash,
            Tag::Variable | Tag::Structure => hash,
            Tag::Dictionary | Tag::Queue | Tag::Lambda => mix(hash, self.cell(term, 0).word()),
            Tag::String => {
                let (start, rest) = self.cells(term).split_at(term.size().min(HASHED_CELLS));
                let ends = start.iter().chain(rest.iter().rev().take(HASHED_CELLS));
                ends.fold(mix(hash, term.size() as u64), |hash, cell| mix(hash, cell.word()))
            }
            Tag::Tuple | Tag::Text | Tag::Cons | Tag::List => self.hash_each(hash, self.elements(term), budget),
            _ if term.is_compound() => self.hash_each(hash, self.cells(term).iter().copied(), budget),
            _ => mix(hash, term.word()),
        }
    }

    fn hash_each(&self, mut hash: u64, parts: impl Iterator<Item = Term>, budget: &mut u32) -> u64 {
        for part in parts {
            let Some(left) = budget.checked_sub(1) else { break };
            *budget = left;
            hash = self.hash_parts(mix(hash, 1), part, budget);
        }
        hash
    }
}

#[inline]
fn mix(hash: u64, word: u64) -> u64 {
    (hash ^ word).rotate_left(32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
