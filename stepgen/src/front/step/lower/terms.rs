//! Lowers terms: what must be computed, what must be built, and what can be matched without building it.

use step_runtime::internal::{Operator, Style, Tag, Term};

use super::Lowering;
use super::method::MethodLowering;
use crate::common::limits;
use crate::front::step::ast::{self, TermKind, Token};
use crate::front::step::scope::Meaning;
use crate::ir::{Action, GoalKind, LocalName, Operand, Part, Pattern, Value};

/// A term whose globals, formulas, structures and lambdas have been computed, and whose tuples are not yet built.
pub(super) enum Shape {
    Operand(Operand),
    /// A name that always means this. It is not a value yet, since a call needs none.
    Fixed(Meaning),
    Tuple(Vec<Shape>),
    /// Leading elements and a tail.
    Chain(Vec<Shape>, Box<Shape>),
}

impl Shape {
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
    pub fn evaluate(&mut self, term: &ast::Term) -> Shape {
        let value = match &term.kind {
            TermKind::Local(name) => return Shape::Operand(Operand::Local(self.named_local(name))),
            TermKind::Anonymous => return Shape::Operand(self.fresh()),
            TermKind::Global(name) => return self.global(name),
            TermKind::Tuple(elements, tail) => {
                let elements = self.evaluate_all(elements);
                return match tail {
                    Some(tail) => Shape::Chain(elements, Box::new(self.evaluate(tail))),
                    None => Shape::Tuple(elements),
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
                self.build(Shape::Tuple(parts))
            })),
            TermKind::Formula(operator, operands) => return Shape::Operand(self.formula(*operator, operands)),
            literal => {
                if let TermKind::Text(tokens) = literal {
                    self.fits("text", "tokens", tokens.len(), limits::CONSTANT_PARTS);
                }
                return Shape::constant(self.lowering.literal(literal).unwrap_or(Term::NULL));
            }
        };
        Shape::Operand(self.hold(value))
    }

    pub fn evaluate_all(&mut self, terms: &[ast::Term]) -> Vec<Shape> {
        terms.iter().map(|term| self.evaluate(term)).collect()
    }

    pub fn fresh(&mut self) -> Operand {
        Operand::Local(self.new_local(LocalName::Anonymous))
    }

    pub fn global(&mut self, name: &str) -> Shape {
        match self.lowering.scope.fixed_meaning(name) {
            None | Some(Meaning::Nothing) => {
                let slot = self.lowering.global_slot(name);
                Shape::Operand(self.hold(Value::Global(slot)))
            }
            Some(meaning) => Shape::Fixed(meaning),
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
        let shape = self.evaluate(term);
        self.build(shape)
    }

    /// Makes each part that holds no variable a constant.
    pub fn fold(&mut self, shape: Shape) -> Shape {
        let mut fold_all = |shapes: Vec<Shape>| shapes.into_iter().map(|shape| self.fold(shape)).collect::<Vec<_>>();
        match shape {
            Shape::Operand(_) => shape,
            Shape::Fixed(meaning) => Shape::constant(self.lowering.value_of(meaning)),
            Shape::Tuple(elements) => {
                let elements = fold_all(elements);
                match elements.iter().map(Shape::as_constant).collect() {
                    Some(cells) => Shape::constant(self.constant(Tag::Tuple, cells)),
                    None => Shape::Tuple(elements),
                }
            }
            Shape::Chain(elements, tail) => Shape::Chain(fold_all(elements), Box::new(self.fold(*tail))),
        }
    }

    /// Adds the goals that build a term.
    pub fn build(&mut self, shape: Shape) -> Operand {
        let shape = self.fold(shape);
        self.build_folded(shape)
    }

    pub fn build_all(&mut self, shapes: Vec<Shape>) -> Vec<Operand> {
        shapes.into_iter().map(|shape| self.build(shape)).collect()
    }

    fn build_folded(&mut self, shape: Shape) -> Operand {
        match shape {
            Shape::Operand(operand) => operand,
            Shape::Fixed(_) => self.build(shape),
            Shape::Tuple(elements) => {
                self.fits("tuple with variables", "elements", elements.len(), limits::WIDTH);
                let elements = elements.into_iter().map(|element| self.build_folded(element)).collect();
                self.hold(Value::Tuple(elements))
            }
            Shape::Chain(elements, tail) => {
                let tail = self.build_folded(*tail);
                elements.into_iter().rfold(tail, |tail, head| {
                    let head = self.build_folded(head);
                    self.hold(Value::Cons([head, tail]))
                })
            }
        }
    }

    /// Adds the goals that unify `subject` with a folded pattern, one level at a time.
    pub fn matching(&mut self, mut subject: Operand, pattern: Shape) {
        match pattern {
            Shape::Tuple(elements) => {
                self.fits("tuple with variables", "elements", elements.len(), limits::WIDTH);
                self.match_level(subject, Pattern::Tuple, elements);
            }
            Shape::Chain(mut elements, tail) => {
                let last = elements.pop();
                for head in elements {
                    let rest = self.fresh();
                    self.match_level(subject, Pattern::Cons, vec![head, Shape::Operand(rest)]);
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

    fn match_level(&mut self, subject: Operand, pattern: Pattern, elements: Vec<Shape>) {
        let mut nested = Vec::new();
        let part = |element| match element {
            Shape::Operand(operand) => Part::Is(operand),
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
