//! Turns the source terms that reflection keeps into live ones.
//!
//! A template is a constant term. In it a hole stands for a local, numbered from 1 in its payload or 0 for a fresh
//! one; a structure's cells are its names and values; a lambda's are its patterns and goals; and a formula's are an
//! operator, its spelling and its operands. A template that needs no filling in is settled.

use crate::machine::{Machine, Stop};
use crate::operations::{
    Operator, compute, fresh_copy, new_compound, new_lambda, new_structure, new_variable, read_global, with_stack,
    with_terms,
};
use crate::term::{Tag, Term};

pub(super) struct Filler<'l> {
    /// The variable of each local so far; `None` makes every occurrence a fresh one.
    pub locals: Option<&'l mut Vec<Term>>,
    /// Whether globals have their initial values, and formulas are left uncomputed.
    pub is_static: bool,
}

impl Filler<'_> {
    /// Templates are only as deep as source may nest, so this recursion is bounded.
    pub fn fill(&mut self, m: &mut Machine<'_>, template: Term) -> Result<Term, Stop> {
        if !template.is_open() {
            return Ok(template);
        }
        match template.tag() {
            Tag::Hole => Ok(self.local(m, template)),
            Tag::Global if !self.is_static => read_global(m, template.index() as u32),
            Tag::Global => match m.state.initial[template.index()] {
                Term::BLANK => Ok(Term::atom(Tag::Global, template.index() as u32)),
                initial => fresh_copy(m, initial),
            },
            tag => with_terms(m, |m, parts| {
                for offset in 0..template.size() {
                    parts.push(with_stack(m, |m| self.fill(m, m.heap.cell(template, offset)))?);
                }
                match tag {
                    Tag::Structure => Ok(new_structure(m, parts)),
                    Tag::Lambda => Ok(new_lambda(m, parts[0], parts[1])),
                    Tag::Formula if self.is_static => new_compound(m, Tag::Tuple, &parts[1..]),
                    Tag::Formula => {
                        let (operator, first) = (Operator::ALL[parts[0].index()], parts[2]);
                        let rest = if parts.len() == 3 { &parts[2..] } else { &parts[3..] };
                        rest.iter().try_fold(first, |total, &operand| compute(m, operator, total, operand))
                    }
                    _ => new_compound(m, tag, parts),
                }
            }),
        }
    }

    fn local(&mut self, m: &mut Machine<'_>, hole: Term) -> Term {
        let (Some(locals), Some(number)) = (&mut self.locals, hole.index().checked_sub(1)) else {
            return new_variable(m, hole);
        };
        if locals.len() <= number {
            locals.resize(number + 1, Term::BLANK);
        }
        if locals[number] == Term::BLANK {
            locals[number] = new_variable(m, hole);
        }
        locals[number]
    }
}
