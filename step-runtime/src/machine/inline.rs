//! The operations that search spends its time in, for generated code to inline.
//!
//! Inlining them everywhere would double the time that rustc takes, so each is also a method of [`Machine`] that is
//! compiled once. Unoptimised builds inline nothing, which keeps their frames small.

use super::{Comparison, FAIL, Flow, Machine, Mark, Next, Operator, Piece, Stop, test};
use crate::term::{Tag, Term};

/// One side of a `[head | tail]` pattern. Generated code writes these out, so inlining leaves only the case that applies.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    /// Matches anything, and is a new variable where the pattern is built.
    New,
    /// Unifies with this.
    Is(Term),
}

impl Place {
    /// The cell that stands at `address` when the pattern is built.
    #[inline(always)]
    fn cell(self, address: usize) -> Term {
        match self {
            Self::New => Term::HOLE.variable_at(address),
            Self::Is(term) => term,
        }
    }
}

macro_rules! operations {
    ($($(#[$doc:meta])* fn $name:ident($m:ident $(, $argument:ident: $type:ty)*) $(-> $result:ty)? $body:block)*) => {
        $(
            $(#[$doc])*
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $name($m: &mut Machine<'_> $(, $argument: $type)*) $(-> $result)? $body
        )*

        impl Machine<'_> {
            $(
                $(#[$doc])*
                pub fn $name(&mut self $(, $argument: $type)*) $(-> $result)? {
                    $name(self $(, $argument)*)
                }
            )*
        }
    };
}

/// Gives `visit` each row of a predicate that is all ground facts, where the row matches the resolved `arguments`.
/// A blank argument matches any cell, and `visit` reads that cell itself, so it needs no variable.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn scan(
    m: &mut Machine<'_>,
    table: u32,
    arguments: &[Term],
    mut visit: impl FnMut(&mut Machine<'_>, &[Term]) -> Flow,
) -> Flow {
    let table = &m.program.tables[table as usize];
    if table.random || m.stack_is_low() {
        return m.scan_slowly(table, arguments, &mut visit);
    }
    let mark = m.mark();
    for &row in table.ground_candidates(arguments) {
        let cells = &table.cells[row as usize * (arguments.len() + 1)..][..arguments.len()];
        match match_fact(m, cells, arguments).and_then(|()| visit(m, cells)) {
            FAIL => undo(m, mark),
            flow => return flow,
        }
        m.spend()?;
    }
    FAIL
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn match_fact(m: &mut Machine<'_>, cells: &[Term], arguments: &[Term]) -> Flow {
    for (&cell, &argument) in cells.iter().zip(arguments) {
        if argument != Term::BLANK && argument != cell {
            test(!argument.is_key())?;
            m.unify(argument, cell)?;
        }
    }
    Ok(())
}

operations! {
    /// Undoes everything since `mark`.
    fn undo(m, mark: Mark) {
        while m.trail.len() > mark.trail as usize {
            match m.trail.pop() {
                Some(variable) if variable.is_variable() => m.heap[variable.index()] = variable,
                _ => m.undo_change(),
            }
        }
        m.heap.truncate(mark.heap as usize);
        m.output.truncate(mark.output as usize);
    }

    /// Goes on with the continuation.
    fn succeed(m, k: Next<'_>) -> Flow {
        let flow = if m.stack_is_low() { m.grow_stack(&mut |m| k(m)) } else { k(m) };
        if flow == Err(Stop::Error) {
            m.note_called(k);
        }
        flow
    }

    /// Goes on with the continuation if a goal in direct style has succeeded.
    fn then(m, flow: Flow, k: Next<'_>) -> Flow {
        flow?;
        succeed(m, k)
    }

    /// A new variable that prints with the name in `hole`.
    fn variable(m, hole: Term) -> Term {
        let variable = hole.variable_at(m.heap.len());
        m.heap.push(variable);
        variable
    }

    /// `[a b ...]`, in which each hole becomes a new variable.
    fn tuple(m, elements: &[Term]) -> Term {
        m.heap.build(Tag::Tuple, elements)
    }

    /// `[head | tail]`
    fn cons(m, head: Term, tail: Term) -> Term {
        let address = m.heap.len();
        m.heap.extend([head, tail]);
        Term::compound(Tag::Cons, address, 2).holding(head).holding(tail)
    }

    /// Unifies two terms.
    fn unify(m, a: Term, b: Term) -> Flow {
        let (a, b) = (m.heap.resolve(a), m.heap.resolve(b));
        if a == b {
            Ok(())
        } else if a.is_variable() || b.is_variable() {
            m.bind_either(a, b);
            Ok(())
        } else if b.is_key() || a.is_key() {
            FAIL
        } else {
            m.unify_compounds(a, b)
        }
    }

    /// Unifies `term` with `[head | tail]`, and returns what stands in those places.
    fn match_cons(m, term: Term, head: Place, tail: Place) -> Result<[Term; 2], Stop> {
        let term = m.heap.resolve(term);
        if term.is_variable() {
            let parts = [head.cell(m.heap.len()), tail.cell(m.heap.len() + 1)];
            let built = cons(m, parts[0], parts[1]);
            m.bind(term, built);
            return Ok(parts);
        }
        let parts = m.heap.split(term).ok_or(Stop::Fail)?;
        if let Place::Is(head) = head {
            unify(m, parts[0], head)?;
        }
        if let Place::Is(tail) = tail {
            unify(m, parts[1], tail)?;
        }
        Ok(parts)
    }

    /// Unifies `term` with any tuple of this size, and returns a plain one to read with [`Machine::element`].
    fn match_tuple(m, term: Term, size: usize) -> Result<Term, Stop> {
        let term = m.heap.resolve(term);
        if term.is_tuple_of(size) { Ok(term) } else { m.match_other_tuple(term, size) }
    }

    /// Unifies `term` with `[]`.
    fn match_nil(m, term: Term) -> Flow {
        let term = m.heap.resolve(term);
        if term.is_variable() {
            m.bind(term, Term::NIL);
            return Ok(());
        }
        test(term == Term::NIL || term == Term::compound(Tag::Text, 0, 0))
    }

    /// `[Different a b]`
    fn different(m, a: Term, b: Term) -> Flow {
        let (a, b) = (m.heap.resolve(a), m.heap.resolve(b));
        test(a != b && !a.is_variable() && !b.is_variable() && (a.is_key() || b.is_key() || !m.equal(a, b)?))
    }

    /// `[< a b]` and its kin.
    fn compare(m, comparison: Comparison, a: Term, b: Term) -> Flow {
        let (a, b) = (m.heap.resolve(a), m.heap.resolve(b));
        if a.is(Tag::Int) && b.is(Tag::Int) {
            test(comparison.holds(a.as_int() as f32, b.as_int() as f32))
        } else {
            m.compare_mixed(comparison, a, b)
        }
    }

    /// One step of arithmetic. An operator of one operand takes it twice.
    fn compute(m, operator: Operator, a: Term, b: Term) -> Result<Term, Stop> {
        let (a, b) = (m.heap.resolve(a), m.heap.resolve(b));
        if a.is(Tag::Int) && b.is(Tag::Int) && let Some(result) = operator.on_ints(a.as_int(), b.as_int()) {
            return Ok(Term::int(result));
        }
        m.compute_mixed(operator, a, b)
    }

    /// Prints a phrase or a marker, in a program that never parses.
    fn say(m, token: Term) {
        m.output.push(Piece::of(token));
    }
}
