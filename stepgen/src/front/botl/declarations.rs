//! What each name in a BotL program means, and from which statement on.

use std::collections::HashMap;

use super::ast::{Expr, Kind, Row, Statement, Time};
use super::builtins;
use super::externs::Externs;
use super::refusal::refusal;
use super::structs::Structs;
use crate::common::diagnostic::{Diagnostic, Diagnostics, Outcome};
use crate::common::limits;
use crate::common::options::Options;
use crate::common::text::Span;
use crate::ir::{ExternKind, Type};

pub(super) struct Clause {
    pub time: Time,
    pub span: Span,
    /// With its structs spread.
    pub head: Vec<Expr>,
    pub body: Option<Expr>,
    /// In `f(A) = E`, the `E`, which is the last argument and is computed after the body.
    pub result: Option<Expr>,
}

pub(super) struct Table {
    /// Clauses after this may use it.
    pub time: Time,
    /// The initial rows, each with whether it stays even if an earlier one is equal, as those of a CSV file do.
    pub rows: Vec<(Row, bool)>,
}

pub(super) struct Predicate {
    pub name: String,
    pub arity: usize,
    pub span: Span,
    pub clauses: Vec<Clause>,
    pub table: Option<Table>,
    pub external: Option<(ExternKind, Vec<Type>)>,
}

impl Predicate {
    /// `name/arity`, which is also the name of its task.
    pub fn indicator(&self) -> String {
        format!("{}/{}", self.name, self.arity)
    }
}

#[derive(Default)]
pub(super) struct Declarations {
    /// In order of first definition.
    pub predicates: Vec<Predicate>,
    numbers: HashMap<(String, usize), usize>,
    /// The predicates that are functions, by name and arity.
    functions: HashMap<(String, usize), Time>,
    /// In order, with their initial values.
    pub globals: Vec<(String, Kind)>,
    global_times: HashMap<String, Time>,
    pub structs: Structs,
    pub externs: Externs,
    /// Whether the statements now come from `load`.
    is_late: bool,
}

/// A statement that was left out.
pub(super) struct Refused {
    pub error: Diagnostic,
    pub span: Span,
    pub is_clause: bool,
    pub names_types: bool,
}

impl Declarations {
    pub fn gather(
        statements: Vec<Statement>,
        options: &Options,
        diagnostics: &mut Diagnostics,
    ) -> (Self, Vec<Refused>) {
        let (mut this, mut refused) = (Self::default(), Vec::new());
        for (name, initial) in [("time", Kind::Float(0.0)), ("this", Kind::Null), ("gameobject", Kind::Null)] {
            this.add_global(name, initial, 0);
        }
        for (statement, time) in statements.into_iter().zip(1..) {
            let (span, is_clause) = (statement.span(), matches!(statement, Statement::Clause(_)));
            let names_types = matches!(statement, Statement::Signature(_) | Statement::Extern(..));
            if let (Err(error), Some(span)) = (this.declare(statement, time), span) {
                refused.push(Refused { error: *error, span, is_clause, names_types });
            }
        }
        for predicate in this.predicates.iter().filter(|predicate| predicate.external.is_some() && !options.stand_ins) {
            if let Some(clause) = predicate.clauses.first() {
                let error = Diagnostic::error(
                    clause.span,
                    format!("`{}` is extern, so the game supplies it", predicate.indicator()),
                );
                diagnostics.push(error.hint(
                    "clauses may stand in for it under `stepgen run`; keep them in a file outside the game's folder",
                ));
            }
        }
        (this, refused)
    }

    pub fn predicate(&self, name: &str, arity: usize) -> Option<usize> {
        self.numbers.get(&(name.to_owned(), arity)).copied()
    }

    /// When the predicate behind a call with this many arguments was declared a function.
    pub fn function_time(&self, name: &str, count: usize, time: Time) -> Option<Time> {
        let spread = self.structs.width(name, count + 1, time);
        [count + 1, spread].into_iter().find_map(|arity| self.functions.get(&(name.to_owned(), arity)).copied())
    }

    pub fn is_function(&self, name: &str, count: usize, time: Time) -> bool {
        self.function_time(name, count, time).is_some_and(|declared| declared <= time)
    }

    pub fn global_time(&self, name: &str) -> Option<Time> {
        self.global_times.get(name).copied()
    }

    /// The arguments of a literal, with its structs spread.
    pub fn spread(&self, name: &str, arguments: &[Expr], time: Time) -> Outcome<Vec<Expr>> {
        let is_value = |name: &str, count| builtins::is_function(name, count) || self.is_function(name, count, time);
        self.structs.spread(name, arguments, time, &is_value)
    }

    fn add_global(&mut self, name: &str, initial: Kind, time: Time) {
        if self.global_times.contains_key(name) {
            self.globals.iter_mut().filter(|(known, _)| known == name).for_each(|global| global.1 = initial.clone());
        } else {
            self.global_times.insert(name.to_owned(), time);
            self.globals.push((name.to_owned(), initial));
        }
    }

    fn define(&mut self, name: &str, arity: usize, span: Span) -> Outcome<&mut Predicate> {
        if builtins::is_goal(name, arity) {
            return refusal(
                span,
                format!("`{name}/{arity}` is built in, and cannot be defined"),
                "choose another name, or put `<--` between a rule's head and its body",
            );
        }
        if arity > limits::ARGUMENTS {
            return refusal(
                span,
                format!("a predicate can have at most {} arguments", limits::ARGUMENTS),
                "split it into several",
            );
        }
        let number = *self.numbers.entry((name.to_owned(), arity)).or_insert_with(|| {
            self.predicates.push(Predicate {
                name: name.to_owned(),
                arity,
                span,
                clauses: Vec::new(),
                table: None,
                external: None,
            });
            self.predicates.len() - 1
        });
        Ok(&mut self.predicates[number])
    }

    fn declare(&mut self, statement: Statement, time: Time) -> Outcome<()> {
        match statement {
            Statement::Clause(clause) => self.clause(clause, time)?,
            Statement::Table(declared) => {
                let (name, arity) = indicator(&declared)?;
                self.table(name, arity, declared.span, if self.is_late { 0 } else { time })?;
            }
            Statement::Rows { name, arity, rows, span, is_late } => {
                let table = self.table(&name, arity, span, if is_late || self.is_late { 0 } else { time })?;
                table.rows.extend(rows.into_iter().map(|row| (row, true)));
            }
            Statement::Function(declared) => match indicator(&declared)? {
                (_, 0) => {
                    return refusal(
                        declared.span,
                        "a function needs an argument for its result",
                        "count the result too",
                    );
                }
                (name, arity) => drop(self.functions.entry((name.to_owned(), arity)).or_insert(time)),
            },
            Statement::Global(declared) => match declared.literal() {
                Some(("=", [Expr { kind: Kind::Symbol(name) | Kind::Variable(name), .. }, value]))
                    if value.is_constant() =>
                {
                    self.add_global(name, value.kind.clone(), time)
                }
                _ => {
                    return refusal(
                        declared.span,
                        "a global needs a name and a constant",
                        "for example `global turn = 0`, with no `$`",
                    );
                }
            },
            Statement::Struct(declared) => self.structs.declare(&declared)?,
            Statement::Signature(declared) => self.structs.sign(&declared, time, &self.externs)?,
            Statement::Extern(kind, declared) => {
                if let Some((name, kind, types)) = self.externs.declare(kind.as_deref(), &declared)? {
                    if kind == ExternKind::Function {
                        self.functions.entry((name.to_owned(), types.len())).or_insert(time);
                    }
                    let predicate = self.define(name, types.len(), declared.span)?;
                    if predicate.table.is_some() || predicate.external.replace((kind, types)).is_some() {
                        return refusal(
                            declared.span,
                            format!("`{}` is already declared", predicate.indicator()),
                            "remove one of the declarations",
                        );
                    }
                }
            }
            Statement::Loaded => self.is_late = true,
            Statement::Require(_) => {}
        }
        Ok(())
    }

    fn table(&mut self, name: &str, arity: usize, span: Span, time: Time) -> Outcome<&mut Table> {
        let predicate = self.define(name, arity, span)?;
        if !predicate.clauses.is_empty() || predicate.external.is_some() {
            let error = Diagnostic::error(
                span,
                format!("`{}` is already defined, so it cannot become a table", predicate.indicator()),
            );
            return Err(Box::new(error.also(predicate.span, "defined here").hint("declare the table above its rows")));
        }
        Ok(predicate.table.get_or_insert(Table { time, rows: Vec::new() }))
    }

    fn clause(&mut self, clause: Expr, time: Time) -> Outcome<()> {
        let span = clause.span;
        let (head, body) = sides(clause, "<--");
        let (head, mut result) = sides(head, "=");
        let Some((name, arguments)) = head.literal() else {
            return refusal(
                head.span,
                "this cannot be the head of a clause",
                "a head is a name in lower case, with any arguments in parentheses",
            );
        };
        let mut arguments = arguments.to_vec();
        if result.is_some() {
            self.functions.entry((name.to_owned(), arguments.len() + 1)).or_insert(time);
            // A constant is the same before the body as after, except that it may rule the clause out before a cut.
            arguments.push(
                result
                    .take_if(|value| value.is_constant() && body.is_none())
                    .unwrap_or_else(|| head.with(Kind::Anonymous)),
            );
        }
        let head = self.spread(name, &arguments, time)?;
        let predicate = self.define(name, head.len(), span)?;
        match &mut predicate.table {
            None => predicate.clauses.push(Clause { time, span, head, body, result }),
            Some(table) if body.is_none() && head.iter().all(Expr::is_constant) => {
                table.rows.push((Row { cells: head.into_iter().map(|cell| cell.kind).collect(), span }, false));
            }
            Some(_) => {
                return refusal(
                    span,
                    format!("`{name}` is a table, so it can have only rows of constants"),
                    "give the rule another name, or add rows with `assert`",
                );
            }
        }
        Ok(())
    }
}

/// The two sides of an operator, or else the whole expression.
fn sides(expr: Expr, operator: &str) -> (Expr, Option<Expr>) {
    match expr.kind {
        Kind::Call(name, operands) if name == operator && operands.len() == 2 => {
            let mut operands = operands.into_iter();
            (operands.next().unwrap_or(Expr { kind: Kind::Null, span: expr.span }), operands.next())
        }
        _ => (expr, None),
    }
}

pub(super) fn indicator(declared: &Expr) -> Outcome<(&str, usize)> {
    match declared.literal() {
        Some(("/", [Expr { kind: Kind::Symbol(name), .. }, Expr { kind: Kind::Int(arity @ 0..), .. }])) => {
            Ok((name, *arity as usize))
        }
        _ => refusal(declared.span, "expected a name and an argument count", "for example `owns/2`"),
    }
}
