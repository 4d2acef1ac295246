//! Lowers values. Declared functions and aggregates run first, as goals; arithmetic and the rest come after.

use step_runtime::internal::{Operator, Term};

use super::clause::ClauseLowering;
use crate::common::diagnostic::Diagnostic;
use crate::common::limits;
use crate::common::text::Span;
use crate::front::botl::ast::{Expr, Kind};
use crate::front::botl::builtins;
use crate::front::botl::refusal::unsupported;
use crate::index::{NameKind, Role};
use crate::ir::builtins::Builtin;
use crate::ir::{GoalKind, Operand, Value};

/// An aggregate's arguments as a function, with a `Score:Generator` taken apart.
pub(super) fn aggregate_parts<'e>(name: &str, parts: &'e [Expr]) -> &'e [Expr] {
    match (name, parts) {
        ("sum" | "min" | "max", [only]) => {
            only.literal().filter(|(operator, _)| *operator == ":").map_or(parts, |(_, sides)| sides)
        }
        _ => parts,
    }
}

impl ClauseLowering<'_, '_> {
    pub fn value(&mut self, expr: &Expr) -> Operand {
        let hoisted = self.hoist(expr);
        self.compute(&hoisted)
    }

    /// The arguments of one literal.
    pub fn values(&mut self, exprs: &[Expr], span: Span) -> Vec<Operand> {
        self.fits(span, "arguments", exprs.len(), limits::WIDTH);
        self.hoist_all(exprs).iter().map(|expr| self.compute(expr)).collect()
    }

    /// The same, where each must already have a value.
    pub fn numbers(&mut self, exprs: &[Expr]) -> Vec<Operand> {
        self.hoist_all(exprs).iter().map(|expr| self.number(expr)).collect()
    }

    fn hoist_all(&mut self, exprs: &[Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.hoist(expr)).collect()
    }

    /// Adds a goal for each declared function and aggregate, inner ones first, and puts its result in its place.
    pub fn hoist(&mut self, expr: &Expr) -> Expr {
        expr.with(match &expr.kind {
            Kind::Call(name, arguments) if self.lowering.declarations.is_function(name, arguments.len(), self.time) => {
                let result = self.fresh();
                self.call(name, &[arguments.as_slice(), &[Self::held(expr, result)]].concat(), expr.span);
                Kind::Held(result)
            }
            Kind::Call(name, parts) if self.is_aggregate(name, parts) => {
                Kind::Held(self.aggregate(builtins::canonical(name), parts, expr.span))
            }
            Kind::Call(name, arguments) => Kind::Call(name.clone(), self.hoist_all(arguments)),
            Kind::New(name, arguments) => Kind::New(name.clone(), self.hoist_all(arguments)),
            Kind::Member(object, name, arguments) => Kind::Member(
                Box::new(self.hoist(object)),
                name.clone(),
                arguments.as_ref().map(|arguments| self.hoist_all(arguments)),
            ),
            Kind::Component(object, name) => Kind::Component(Box::new(self.hoist(object)), name.clone()),
            other => other.clone(),
        })
    }

    /// `min(A, B)` and `max(A, B)` are aggregates only when `B` is a query.
    fn is_aggregate(&self, name: &str, parts: &[Expr]) -> bool {
        let is_query = |expr: &Expr| match &expr.kind {
            Kind::Call(name, arguments) => {
                !builtins::is_function(name, arguments.len())
                    && !self.lowering.declarations.is_function(name, arguments.len(), self.time)
            }
            other => matches!(other, Kind::Symbol(_) | Kind::Bool(_)),
        };
        let parts = aggregate_parts(builtins::canonical(name), parts);
        builtins::aggregate(builtins::canonical(name), parts.len()).is_some()
            && (!matches!(name, "min" | "max") || is_query(&parts[1]))
    }

    /// Adds an aggregate, given its arguments as a function, and returns its result.
    pub fn aggregate(&mut self, name: &str, parts: &[Expr], span: Span) -> Operand {
        let parts = match (name, parts.first().and_then(Expr::literal)) {
            ("listof" | "setof", Some((":", sides @ [_, _]))) => sides,
            ("listof" | "setof", _) => {
                let hint =
                    format!("write `{name}(Element:Generator)`, with parentheses round a side that has an operator");
                return self.refuse(
                    Diagnostic::error(span, format!("`{name}` needs an element, a colon and a generator")).hint(hint),
                );
            }
            _ => aggregate_parts(name, parts),
        };
        let count = if name.ends_with("of") { 1 } else { parts.len() };
        let (Some(higher), Some((generator, yielded))) = (builtins::aggregate(name, count), parts.split_last()) else {
            return self.fresh();
        };
        let mut operands: Vec<Operand> = yielded.iter().map(|_| self.fresh()).collect();
        let body = self.body(|this| {
            let mut generator = this.body(|this| this.goal(generator));
            this.goals.append(&mut generator);
            this.values(yielded, span).into_iter().zip(&operands).for_each(|(value, &place)| this.unify(value, place));
        });
        let result = self.fresh();
        operands.push(result);
        self.add(GoalKind::Higher(higher, operands, vec![body]));
        result
    }

    /// `arg_min(Score, (A, B), Generator, (BestA, BestB))`, and likewise `arg_max`. The values travel as one tuple.
    pub fn best_of_several(&mut self, name: &str, [score, several, generator, results]: [&Expr; 4], span: Span) {
        let (Some((_, several)), Some(higher)) = (several.literal(), builtins::aggregate(name, 3)) else { return };
        let Some((",", results)) = results.literal().filter(|(_, results)| results.len() == several.len()) else {
            let error = Diagnostic::error(results.span, format!("`{name}` gives {} values here", several.len()));
            self.refuse(error.hint("write as many results in parentheses, such as `(A, B)`"));
            return;
        };
        let operands = vec![self.fresh(), self.fresh(), self.fresh()];
        let body = self.body(|this| {
            let mut generator = this.body(|this| this.goal(generator));
            this.goals.append(&mut generator);
            let (score, values) = (this.value(score), this.values(several, span));
            let tuple = this.hold(Value::Tuple(values));
            this.unify(score, operands[0]);
            this.unify(tuple, operands[1]);
        });
        let best = operands[2];
        self.add(GoalKind::Higher(higher, operands, vec![body]));
        let results = self.values(results, span);
        let results = self.hold(Value::Tuple(results));
        self.unify(best, results);
    }

    fn number(&mut self, expr: &Expr) -> Operand {
        let name = match &expr.kind {
            Kind::Variable(name) if !self.has_seen(name) => name,
            Kind::Anonymous => "_",
            _ => return self.compute(expr),
        };
        let error = Diagnostic::error(
            expr.span,
            format!("`{name}` has no value yet, so it cannot be computed with or compared"),
        );
        self.refuse(error.hint("put the goal that binds it first, or check its spelling"));
        self.compute(expr)
    }

    /// Computes an expression that has been hoisted.
    pub fn compute(&mut self, expr: &Expr) -> Operand {
        if let Kind::Symbol(name) = &expr.kind {
            self.lowering.note_name(NameKind::Symbol, || name.clone(), name, expr.span, Role::Use);
        }
        match &expr.kind {
            Kind::Held(operand) => *operand,
            Kind::Variable(name) => self.variable(name),
            Kind::Anonymous => self.fresh(),
            Kind::Call(name, arguments) => self.function(name, arguments, expr.span),
            Kind::Entity(name) => self.entity(name, expr.span),
            Kind::Member(..) | Kind::Component(..) | Kind::New(..) => self.member_value(expr),
            constant => Operand::Constant(self.lowering.constant(constant).unwrap_or(Term::NULL)),
        }
    }

    /// Calls a built-in that takes its result last.
    pub fn result_of(&mut self, builtin: &'static Builtin, mut operands: Vec<Operand>) -> Operand {
        let result = self.fresh();
        operands.push(result);
        self.add(GoalKind::Builtin(builtin, operands));
        result
    }

    fn function(&mut self, name: &str, arguments: &[Expr], span: Span) -> Operand {
        if let Some(operator) = builtins::operator(name, arguments.len()) {
            let mut left = self.number(&arguments[0]);
            let right = arguments.get(1).map_or(left, |right| self.number(right));
            // Step's division keeps an exact quotient an int, and BotL's never does.
            if operator == Operator::Divide {
                left = self.hold(Value::Compute(Operator::Multiply, [left, Operand::Constant(Term::float(1.0))]));
            }
            return self.hold(Value::Compute(operator, [left, right]));
        }
        let Some((builtin, wants_numbers)) = builtins::function(name, arguments.len()) else {
            return self.unknown_function(name, arguments.len(), span);
        };
        self.fits(span, "elements", arguments.len(), limits::WIDTH);
        let operands = arguments
            .iter()
            .map(|argument| if wants_numbers { self.number(argument) } else { self.compute(argument) })
            .collect();
        self.result_of(builtin, operands)
    }

    fn unknown_function(&mut self, name: &str, count: usize, span: Span) -> Operand {
        if builtins::unsupported(name).is_some() && self.lowering.declarations.predicate(name, count + 1).is_none() {
            return self.refuse(unsupported(name, span));
        }
        let (declarations, declaration) = (self.lowering.declarations, format!("`function {name}/{}`", count + 1));
        let error = Diagnostic::error(span, format!("`{name}` with {count} argument(s) is not a function here"));
        let hint = if declarations.function_time(name, count, self.time).is_some() {
            format!("move {declaration} above this clause")
        } else if builtins::is_goal(name, count) || declarations.predicate(name, count).is_some() {
            "this is a goal, and an argument must be a value".to_owned()
        } else if declarations.predicate(name, count + 1).is_some() {
            format!("declare {declaration} above this clause")
        } else {
            let known = declarations.predicates.iter().map(|predicate| predicate.name.as_str());
            let otherwise =
                format!("BotL has no compound terms: declare {declaration}, or a `struct` and a `signature`");
            let error = self.suggest(error, name, known, otherwise);
            return self.refuse(error);
        };
        self.refuse(error.hint(hint))
    }
}
