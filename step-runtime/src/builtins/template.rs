//! Turns the source terms that reflection keeps into live ones.
//!
//! A template is a constant term. In it a hole stands for a local, numbered from 1 in its payload or 0 for a fresh
//! one; a structure's cells are its names and values; a lambda's are its patterns and goals; and a formula's are an
//! operator, its spelling and its operands. A template that needs no filling in is settled.

use crate::machine::{Machine, Operator, Stop};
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
            Tag::Global if !self.is_static => m.global(template.index() as u32),
            Tag::Global => match m.state.initial[template.index()] {
                Term::BLANK => Ok(Term::atom(Tag::Global, template.index() as u32)),
                initial => m.renew(initial),
            },
            tag => m.with_terms(|m, parts| {
                for offset in 0..template.size() {
                    parts.push(m.with_stack(|m| self.fill(m, m.heap.cell(template, offset)))?);
                }
                match tag {
                    Tag::Structure => Ok(m.structure(parts)),
                    Tag::Lambda => Ok(m.lambda(parts[0], parts[1])),
                    Tag::Formula if self.is_static => m.build(Tag::Tuple, &parts[1..]),
                    Tag::Formula => {
                        let (operator, first) = (Operator::ALL[parts[0].index()], parts[2]);
                        let rest = if parts.len() == 3 { &parts[2..] } else { &parts[3..] };
                        rest.iter().try_fold(first, |total, &operand| m.compute(operator, total, operand))
                    }
                    _ => m.build(tag, parts),
                }
            }),
        }
    }

    fn local(&mut self, m: &mut Machine<'_>, hole: Term) -> Term {
        let (Some(locals), Some(number)) = (&mut self.locals, hole.index().checked_sub(1)) else {
            return m.variable(hole);
        };
        if locals.len() <= number {
            locals.resize(number + 1, Term::BLANK);
        }
        if locals[number] == Term::BLANK {
            locals[number] = m.variable(hole);
        }
        locals[number]
    }
}
