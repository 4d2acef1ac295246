//! Lowers one clause: its variables, its head and its cuts.

use std::collections::HashMap;

use step_runtime::ErrorKind;
use step_runtime::internal::Term;
use step_runtime::internal::builtins::botl::FORESEEN;

use super::context::Lowering;
use crate::common::diagnostic::{Diagnostic, Lint, Outcome, Written, nearest};
use crate::common::limits;
use crate::common::text::Span;
use crate::front::botl::ast::{Expr, Kind, Time};
use crate::front::botl::builtins;
use crate::front::botl::declarations::Clause;
use crate::ir::{self, Action, BlockKind, Goal, GoalKind, Local, LocalName, Operand, TaskId, Value};

pub(super) struct ClauseLowering<'l, 'a> {
    pub lowering: &'l mut Lowering<'a>,
    pub time: Time,
    /// The goals so far of the innermost body. A cut among them has yet to commit to those before it.
    pub goals: Vec<Goal>,
    /// The goal or head argument that is being lowered.
    pub span: Span,
    locals: Vec<LocalName>,
    named: HashMap<String, Local>,
}

impl<'l, 'a> ClauseLowering<'l, 'a> {
    /// A cut matters to the task only if the clause `has_later` ones to rule out.
    pub fn lower(lowering: &'l mut Lowering<'a>, task: TaskId, clause: &Clause, has_later: bool) -> ir::Method {
        let site = lowering.site(task, clause.span);
        let mut this = Self {
            lowering,
            time: clause.time,
            goals: Vec::new(),
            span: clause.span,
            locals: vec![LocalName::Temporary; clause.head.len()],
            named: HashMap::new(),
        };
        let (mut head_cells, mut is_data) = (Vec::new(), clause.body.is_none() && clause.result.is_none());
        let mut head_length = 0;
        let (goals, cuts) = this.scope(has_later, |this| {
            let mut has_computed = false;
            for (position, argument) in (0..).zip(&clause.head) {
                this.span = argument.span;
                let (goals, locals) = (this.goals.len(), this.locals.len());
                let operand = this.value(argument);
                // Computing may raise an error or change a table, which skipping the clause would hide.
                has_computed |= this.goals.len() > goals;
                head_cells.push(if let (Operand::Constant(constant), false) = (operand, has_computed) {
                    constant
                } else {
                    Term::BLANK
                });
                is_data &= !has_computed && operand.local().is_none_or(|local| local as usize >= locals);
                this.unify(Operand::Local(position), operand);
            }
            head_length = this.goals.iter().take_while(|goal| !goal.searches(&mut |_| true)).count();
            clause.body.iter().for_each(|body| this.goal(body));
            // A hole may have bound the variables that the result needs.
            let is_whole = clause.body.as_ref().is_none_or(|body| body.kind != Kind::Hole);
            if let Some(result) = clause.result.as_ref().filter(|_| is_whole) {
                this.span = result.span;
                let value = this.value(result);
                this.unify(Operand::Local(clause.head.len() as Local - 1), value);
            }
        });
        this.check_variables(clause);
        ir::Method {
            head_cells,
            cuts,
            head_length,
            row_text: is_data.then(Vec::new),
            ..ir::Method::new(site, clause.span, this.locals, goals)
        }
    }

    fn check_variables(&mut self, clause: &Clause) {
        self.fits(clause.span, "variables in one clause", self.named.len(), limits::VARIABLES);
        let mut uses: HashMap<&str, (usize, Span)> = HashMap::new();
        for part in clause.head.iter().chain(&clause.body).chain(&clause.result) {
            part.walk(&mut |expr| {
                if let Kind::Variable(name) = &expr.kind {
                    let written = name.split(' ').next().unwrap_or(name);
                    uses.entry(written).or_insert((0, expr.span)).0 += 1;
                    self.lowering
                        .index
                        .iter_mut()
                        .for_each(|index| index.add_variable(written, clause.span, expr.span));
                }
            });
        }
        if clause.body.as_ref().is_some_and(|body| body.kind == Kind::Hole) {
            return;
        }
        for (name, (_, span)) in uses.into_iter().filter(|(name, (count, _))| *count == 1 && !name.starts_with('_')) {
            let warning =
                Diagnostic::lint(Lint::SingletonVariable, span, format!("`{name}` occurs only once in its clause"));
            self.lowering
                .diagnostics
                .push(warning.hint(format!("check its spelling, or write `_` or `_{name}` if any value will do")));
        }
    }

    /// The goals that `lower` adds, as a body that keeps its cuts to itself. If it `has_alternatives`, its first cut
    /// stays to rule them out, and the flag says whether there was one.
    pub fn scope(&mut self, has_alternatives: bool, lower: impl FnOnce(&mut Self)) -> (Vec<Goal>, bool) {
        let outer = std::mem::take(&mut self.goals);
        lower(self);
        let (mut closed, mut committed, mut cuts) = (Vec::<Goal>::new(), 0, false);
        for goal in std::mem::replace(&mut self.goals, outer) {
            if !matches!(goal.kind, GoalKind::Act(Action::Cut, _)) {
                closed.push(goal);
                continue;
            }
            if let Some(first) = closed[committed..].iter().position(|goal| goal.searches(&mut |_| true)) {
                let choices = closed.split_off(committed + first);
                let span = choices[0].span.to(goal.span);
                closed.push(GoalKind::Block(BlockKind::Once, vec![choices]).at(span));
            }
            if has_alternatives && !std::mem::replace(&mut cuts, true) {
                closed.push(goal);
            }
            committed = closed.len();
        }
        (closed, cuts)
    }

    pub fn body(&mut self, lower: impl FnOnce(&mut Self)) -> Vec<Goal> {
        self.scope(false, lower).0
    }

    pub fn fresh(&mut self) -> Operand {
        self.new_local(LocalName::Anonymous)
    }

    fn new_local(&mut self, name: LocalName) -> Operand {
        self.locals.push(name);
        Operand::Local(self.locals.len() as Local - 1)
    }

    pub fn has_seen(&self, name: &str) -> bool {
        self.named.contains_key(name)
    }

    pub fn variable(&mut self, name: &str) -> Operand {
        if !self.has_seen(name) {
            self.named.insert(name.to_owned(), self.locals.len() as Local);
            let symbol = self.lowering.program.pool.symbol(name);
            self.new_local(LocalName::Named(symbol));
        }
        Operand::Local(self.named[name])
    }

    /// Adds a goal, at the place that is being lowered.
    pub fn add(&mut self, goal: GoalKind) {
        self.goals.push(goal.at(self.span));
    }

    pub fn hold(&mut self, value: Value) -> Operand {
        self.add(GoalKind::Let(self.locals.len() as Local, value));
        self.new_local(LocalName::Temporary)
    }

    pub fn unify(&mut self, a: Operand, b: Operand) {
        self.add(GoalKind::Act(Action::Unify, vec![a, b]));
    }

    /// Reports what does not compile. The result stands in for the value that it would have had.
    pub fn refuse(&mut self, error: Diagnostic) -> Operand {
        self.lowering.diagnostics.push(error);
        Operand::Constant(Term::NULL)
    }

    pub fn accept<T: Default>(&mut self, outcome: Outcome<T>) -> T {
        outcome.map_err(|error| self.refuse(*error)).unwrap_or_default()
    }

    pub fn fits(&mut self, span: Span, what: &str, count: usize, limit: usize) {
        if count > limit {
            self.refuse(
                Diagnostic::error(span, format!("there are {count} {what}, and the most is {limit}"))
                    .hint("move some of them to a table or another predicate"),
            );
        }
    }

    /// Reports a lint, and adds the goal that raises its error.
    pub fn foresee(&mut self, kind: ErrorKind, mut lint: Diagnostic) {
        let kind_number = Term::int(FORESEEN.iter().position(|known| *known == kind).unwrap_or_default() as i32);
        let message = self.lowering.program.pool.symbol(&lint.title);
        self.add(GoalKind::Builtin(builtins::RAISE, [kind_number, message].map(Operand::Constant).to_vec()));
        lint.raises = Some(kind);
        self.lowering.diagnostics.push(lint);
    }

    /// Offers a known name that is like the misspelt one, or else gives the other hint.
    pub fn suggest<'n>(
        &mut self,
        error: Diagnostic,
        name: &str,
        known: impl IntoIterator<Item = &'n str>,
        otherwise: String,
    ) -> Diagnostic {
        let may_look = self.lowering.suggestions_left > 0;
        self.lowering.suggestions_left -= usize::from(may_look);
        match (may_look.then(|| nearest(name, known)).flatten(), error.span) {
            (near @ Some(_), Some(span)) => {
                error.did_you_mean(Written { name, span, sources: self.lowering.sources }, near)
            }
            _ => error.hint(otherwise),
        }
    }

    /// A body that could not be read, which might bind any variable of the head.
    pub fn hole(&mut self) {
        let mut variables: Vec<Local> = self.named.values().copied().collect();
        variables.sort_unstable();
        self.add(GoalKind::Act(Action::Hole, variables.into_iter().map(Operand::Local).collect()));
    }

    pub fn held(expr: &Expr, operand: Operand) -> Expr {
        expr.with(Kind::Held(operand))
    }
}
