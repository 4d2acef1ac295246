//! Copying terms, with their bindings filled in.

use super::{Machine, Mark, Stop};
use crate::term::{Tag, Term};

/// What a copy shares with its original. Each field is an arena address.
#[derive(Clone, Copy)]
pub(crate) struct Sharing {
    /// Settled compounds below this are shared.
    settled: usize,
    /// Open compounds below this are shared.
    open: usize,
    /// Unbound variables below this stay themselves.
    variables: usize,
}

impl Sharing {
    /// Every unbound variable is replaced by a new one.
    const FRESH: Self = Self { settled: usize::MAX, open: 0, variables: 0 };

    /// For a value that must outlive undoing to `mark`.
    pub fn value_at(mark: Mark) -> Self {
        Self { settled: mark.heap as usize, open: 0, variables: mark.heap as usize }
    }

    /// The same, when every binding made since `mark` will be made again.
    pub fn binding_at(mark: Mark) -> Self {
        Self { open: mark.heap as usize, ..Self::value_at(mark) }
    }
}

impl Machine<'_> {
    /// A copy with a new variable for each unbound one, and a new structure for each structure.
    #[inline]
    pub(crate) fn renew(&mut self, term: Term) -> Result<Term, Stop> {
        let term = self.resolve(term);
        if !term.is_open() {
            return Ok(term);
        }
        let mut copy = [term];
        self.copy(&mut copy, Sharing::FRESH)?;
        Ok(copy[0])
    }

    /// A ground value in the form that state holds, which depends on no binding.
    #[inline(always)]
    pub(crate) fn store(&mut self, term: Term) -> Result<Term, Stop> {
        let term = self.resolve(term);
        if !term.is_open() {
            return Ok(term);
        }
        self.store_open(term)
    }

    fn store_open(&mut self, term: Term) -> Result<Term, Stop> {
        self.require_ground(term)?;
        self.renew(term)
    }

    /// Replaces each term by its copy. The copies share new variables as the originals shared old ones.
    pub(crate) fn copy(&mut self, terms: &mut [Term], sharing: Sharing) -> super::Flow {
        // While the copy runs, a replaced variable is bound to its replacement.
        let start = self.mark();
        for term in terms {
            *term = self.copy_part(*term, sharing, start.heap as usize)?;
        }
        self.undo(Mark { heap: self.heap.len() as u32, ..start });
        Ok(())
    }

    fn copy_part(&mut self, term: Term, sharing: Sharing, start: usize) -> Result<Term, Stop> {
        let term = self.resolve(term);
        if term.is_variable() {
            if !(sharing.variables..start).contains(&term.index()) {
                return Ok(term);
            }
            let fresh = self.variable(term);
            self.bind(term, fresh);
            return Ok(fresh);
        }
        if !Self::needs_copy(term, sharing) {
            return Ok(term);
        }
        // The arena grows as parts are copied, so a cycle is judged by its size at the start.
        if self.budget.nesting > start {
            return Err(self.cyclic());
        }
        self.descend(|m| m.copy_compound(term, sharing, start))
    }

    fn needs_copy(term: Term, sharing: Sharing) -> bool {
        term.is_compound() && term.points_from(if term.is_open() { sharing.open } else { sharing.settled })
    }

    fn copy_compound(&mut self, term: Term, sharing: Sharing, start: usize) -> Result<Term, Stop> {
        let base = self.shop.stack.len();
        let push_copy =
            |m: &mut Self, part: Term| m.copy_part(part, sharing, start).map(|copy| m.shop.stack.push(copy));
        let copy = match term.tag() {
            Tag::Cons | Tag::List => {
                let (mut rest, mut steps) = (term, 0);
                while steps == 0 || rest.is(Tag::Cons) && Self::needs_copy(rest, sharing) {
                    let [head, tail] = self.heap.fields(rest);
                    push_copy(self, head)?;
                    rest = self.resolve(tail);
                    if steps > start {
                        return Err(self.cyclic());
                    }
                    self.stride(&mut steps)?;
                }
                let tail = self.copy_part(rest, sharing, start)?;
                if tail == Term::NIL && term.is(Tag::Cons) {
                    return self.build_from_stack(Tag::Tuple, base);
                }
                let heads = self.shop.stack[base..].iter().rev();
                heads.fold(tail, |tail, &head| self.heap.build(Tag::Cons, &[head, tail])).retagged(term.tag())
            }
            Tag::Structure => {
                let mut link = self.heap.cell(term, 0);
                while let Some([name, value, next]) = self.heap.feature(link) {
                    push_copy(self, name)?;
                    push_copy(self, value)?;
                    self.work(2)?;
                    link = next;
                }
                self.with_terms(|m, features| {
                    features.extend(m.shop.stack.drain(base..));
                    m.structure(features)
                })
            }
            tag => {
                for offset in 0..term.size() {
                    push_copy(self, self.heap.cell(term, offset))?;
                }
                return self.build_from_stack(tag, base);
            }
        };
        self.shop.stack.truncate(base);
        Ok(copy)
    }
}
