//! Lowers terms: what must be computed, what must be built, and what can be matched without building it.

use step_runtime::internal::{Operator, Style, Tag, Term};

use super::body::MethodLowering;
use super::context::Lowering;
use crate::common::limits;
use crate::front::step::ast::{self, TermKind, Token};
use crate::front::step::scope::Meaning;
use crate::ir::{Action, GoalKind, LocalName, Operand, Part, Pattern, Value};

/// A term whose globals, formulas, structures and lambdas have been computed, and whose tuples are not yet built.
pub(super) enum Evaluated {
    Operand(Operand),
    /// A name that always means this. It is not a value yet, since a call needs none.
    Fixed(Meaning),
    Tuple(Vec<Evaluated>),
    /// Leading elements and a tail.
    Chain(Vec<Evaluated>, Box<Evaluated>),
}

impl Evaluated {
    pub fn constant(term: Term) -> Self {
        Self::Operand(Operand::Constant(term))
    }

    fn as_constant(&self) -> Option<Term> {
        if let Self::Operand(Operand::Constant(term)) = self { Some(*term) } else { None }
    }

    pub fn is_goal(&self) -> bool {
        matches!(self, Self::Tuple(elements) if !elements.is_empty())
    }
}

impl Lowering<'_> {
    /// The term for a constant that is written as one token or as quoted text.
    pub fn literal(&mut self, kind: &TermKind) -> Option<Term> {
        Some(match kind {
            TermKind::Null => Term::NULL,
            TermKind::Bool(value) => Term::bool(*value),
            TermKind::EmptyList => Term::EMPTY_LIST,
            TermKind::Int(value) => Term::int(*value),
            TermKind::Float(value) => Term::float(*value),
            TermKind::String(text) => self.program.pool.symbol(text),
            TermKind::Text(tokens) => self.text(tokens),
            _ => return None,
        })
    }

    pub fn text(&mut self, tokens: &[Token]) -> Term {
        let pool = &mut self.program.pool;
        let token = |token: &Token| match token {
            Token::Word(word, style) => (pool.symbol(word), *style),
            Token::Marker(marker) => (Term::marker(*marker), Style::PLAIN),
        };
        let tokens: Vec<_> = tokens.iter().take(limits::CONSTANT_PARTS).map(token).collect();
        self.program.pool.text(tokens)
    }
}

impl MethodLowering<'_, '_> {
    /// Adds the goals that compute a term's changing parts, left to right.
    pub fn evaluate(&mut self, term: &ast::Term) -> Evaluated {
        let value = match &term.kind {
            TermKind::Local(name) => return Evaluated::Operand(Operand::Local(self.named_local(name))),
            TermKind::Anonymous => return Evaluated::Operand(self.fresh()),
            TermKind::Global(name) => return self.global(name),
            TermKind::Tuple(elements, tail) => {
                let elements = self.evaluate_all(elements);
                return match tail {
                    Some(tail) => Evaluated::Chain(elements, Box::new(self.evaluate(tail))),
                    None => Evaluated::Tuple(elements),
                };
            }
            TermKind::Structure(features) => {
                self.fits("structure", "features", features.len(), limits::WIDTH);
                let mut cells = Vec::new();
                for (name, value) in features {
                    cells.extend([Operand::Constant(self.lowering.program.pool.symbol(name)), self.operand(value)]);
                }
                Value::Structure(cells)
            }
            TermKind::Lambda(patterns, goals) => Value::Lambda([patterns, goals].map(|terms| {
                let parts = self.evaluate_all(terms);
                self.build(Evaluated::Tuple(parts))
            })),
            TermKind::Formula(operator, operands) => return Evaluated::Operand(self.formula(*operator, operands)),
            literal => {
                if let TermKind::Text(tokens) = literal {
                    self.fits("text", "tokens", tokens.len(), limits::CONSTANT_PARTS);
                }
                return Evaluated::constant(self.lowering.literal(literal).unwrap_or(Term::NULL));
            }
        };
        Evaluated::Operand(self.hold(value))
    }

    pub fn evaluate_all(&mut self, terms: &[ast::Term]) -> Vec<Evaluated> {
        terms.iter().map(|term| self.evaluate(term)).collect()
    }

    pub fn fresh(&mut self) -> Operand {
        Operand::Local(self.new_local(LocalName::Anonymous))
    }

    pub fn global(&mut self, name: &str) -> Evaluated {
        match self.lowering.scope.fixed_meaning(name) {
            None | Some(Meaning::Nothing) => {
                let slot = self.lowering.global_slot(name);
                Evaluated::Operand(self.hold(Value::Global(slot)))
            }
            Some(meaning) => Evaluated::Fixed(meaning),
        }
    }

    fn formula(&mut self, operator: Operator, operands: &[ast::Term]) -> Operand {
        let Some((first, rest)) = operands.split_first() else { return Operand::Constant(Term::int(0)) };
        let first = self.operand(first);
        if rest.is_empty() {
            return self.hold(Value::Compute(operator, [first, first]));
        }
        rest.iter().fold(first, |total, operand| {
            let operand = self.operand(operand);
            self.hold(Value::Compute(operator, [total, operand]))
        })
    }

    pub fn operand(&mut self, term: &ast::Term) -> Operand {
        let term = self.evaluate(term);
        self.build(term)
    }

    /// Makes each part that holds no variable a constant.
    pub fn fold(&mut self, term: Evaluated) -> Evaluated {
        let mut fold_all = |terms: Vec<Evaluated>| terms.into_iter().map(|term| self.fold(term)).collect::<Vec<_>>();
        match term {
            Evaluated::Operand(_) => term,
            Evaluated::Fixed(meaning) => Evaluated::constant(self.lowering.value_of(meaning)),
            Evaluated::Tuple(elements) => {
                let elements = fold_all(elements);
                match elements.iter().map(Evaluated::as_constant).collect() {
                    Some(cells) => Evaluated::constant(self.constant(Tag::Tuple, cells)),
                    None => Evaluated::Tuple(elements),
                }
            }
            Evaluated::Chain(elements, tail) => Evaluated::Chain(fold_all(elements), Box::new(self.fold(*tail))),
        }
    }

    /// Adds the goals that build a term.
    pub fn build(&mut self, term: Evaluated) -> Operand {
        let term = self.fold(term);
        self.build_folded(term)
    }

    pub fn build_all(&mut self, terms: Vec<Evaluated>) -> Vec<Operand> {
        terms.into_iter().map(|term| self.build(term)).collect()
    }

    fn build_folded(&mut self, term: Evaluated) -> Operand {
        match term {
            Evaluated::Operand(operand) => operand,
            Evaluated::Fixed(_) => self.build(term),
            Evaluated::Tuple(elements) => {
                self.fits("tuple with variables", "elements", elements.len(), limits::WIDTH);
                let elements = elements.into_iter().map(|element| self.build_folded(element)).collect();
                self.hold(Value::Tuple(elements))
            }
            Evaluated::Chain(elements, tail) => {
                let tail = self.build_folded(*tail);
                elements.into_iter().rfold(tail, |tail, head| {
                    let head = self.build_folded(head);
                    self.hold(Value::Cons([head, tail]))
                })
            }
        }
    }

    /// Adds the goals that unify `subject` with a folded pattern, one level at a time.
    pub fn matching(&mut self, mut subject: Operand, pattern: Evaluated) {
        match pattern {
            Evaluated::Tuple(elements) => {
                self.fits("tuple with variables", "elements", elements.len(), limits::WIDTH);
                self.match_level(subject, Pattern::Tuple, elements);
            }
            Evaluated::Chain(mut elements, tail) => {
                let last = elements.pop();
                for head in elements {
                    let rest = self.fresh();
                    self.match_level(subject, Pattern::Cons, vec![head, Evaluated::Operand(rest)]);
                    subject = rest;
                }
                match last {
                    Some(head) => self.match_level(subject, Pattern::Cons, vec![head, *tail]),
                    None => self.matching(subject, *tail),
                }
            }
            simple => {
                let operand = self.build(simple);
                self.act(Action::Unify, vec![subject, operand]);
            }
        }
    }

    fn match_level(&mut self, subject: Operand, pattern: Pattern, elements: Vec<Evaluated>) {
        let mut nested = Vec::new();
        let part = |element| match element {
            Evaluated::Operand(operand) => Part::Is(operand),
            compound => {
                let inner = self.fresh();
                nested.push((inner, compound));
                Part::Is(inner)
            }
        };
        let parts = elements.into_iter().map(part).collect();
        self.add(GoalKind::Match(subject, pattern, parts));
        nested.into_iter().for_each(|(inner, compound)| self.matching(inner, compound));
    }
}
