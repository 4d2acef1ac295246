//! Where terms wait on their way into a compound.

use crate::term::Term;

/// A stack that nested operations share.
///
/// Each user notes the [`height`](Self::height), pushes above it, and leaves it that high again unless it ends in an
/// error. Nothing below that base is its to touch.
#[derive(Default)]
pub(crate) struct TermStack(Vec<Term>);

impl TermStack {
    #[inline]
    pub fn height(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(self.0.as_slice())
    }

    #[inline]
    pub fn push(&mut self, term: Term) {
        self.0.push(term);
    }

    #[inline]
    pub fn extend(&mut self, terms: impl IntoIterator<Item = Term>) {
        self.0.extend(terms);
    }

    #[inline]
    pub fn extend_from_slice(&mut self, terms: &[Term]) {
        self.0.extend_from_slice(terms);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Term> {
        self.0.pop()
    }

    /// The top term, unless it is only `base` high.
    #[inline]
    pub fn pop_above(&mut self, base: usize) -> Option<Term> {
        if self.0.len() > base { self.0.pop() } else { None }
    }

    /// The terms that were pushed since it was `base` high.
    #[inline]
    pub fn above(&self, base: usize) -> &[Term] {
        &self.0[base..]
    }

    #[inline]
    pub fn above_mut(&mut self, base: usize) -> &mut [Term] {
        &mut self.0[base..]
    }

    /// Removes the terms above `base`, and gives them oldest first.
    #[inline]
    pub fn take_above(&mut self, base: usize) -> impl Iterator<Item = Term> {
        self.0.drain(base..)
    }

    #[inline]
    pub fn truncate(&mut self, base: usize) {
        self.0.truncate(base);
    }
}
