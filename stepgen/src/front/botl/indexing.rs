//! Adds BotL's definitions and declarations to the index. Lowering adds the uses, since it is what resolves them.

use super::ast::{Expr, Kind, Statement, Time};
use super::declarations::{Declarations, indicator};
use crate::common::text::{Sources, Span};
use crate::index::{IndexBuilder, NameKind, Role};

pub(super) fn add_definitions(
    statements: &[Statement],
    declarations: &Declarations,
    sources: &Sources,
    index: &mut IndexBuilder,
) {
    let mut indexer = Indexer { declarations, sources, index };
    statements.iter().zip(1..).for_each(|(statement, time)| indexer.statement(statement, time));
}

struct Indexer<'i> {
    declarations: &'i Declarations,
    sources: &'i Sources,
    index: &'i mut IndexBuilder,
}

impl Indexer<'_> {
    fn statement(&mut self, statement: &Statement, time: Time) {
        match statement {
            Statement::Clause(clause) => self.clause(clause, time),
            Statement::Table(declared) | Statement::Function(declared) => {
                if let Ok((name, arity)) = indicator(declared) {
                    self.predicate(name, arity, declared.span, Role::Declaration);
                }
            }
            Statement::Signature(declared) | Statement::Extern(Some(_), declared) => {
                if let Some((name, types)) = declared.literal() {
                    let arity = self.declarations.structs.width(name, types.len(), time);
                    self.predicate(name, arity, declared.span, Role::Declaration);
                }
            }
            Statement::Global(declared) | Statement::Extern(None, declared) => self.global(declared),
            Statement::Rows { name, arity, span, .. } => self.predicate(name, *arity, *span, Role::Declaration),
            Statement::Require(_) | Statement::Struct(_) | Statement::Loaded => {}
        }
    }

    fn clause(&mut self, clause: &Expr, time: Time) {
        let head = if let Some(("<--", [head, _])) = clause.literal() { head } else { clause };
        let (head, result) =
            if let Some(("=", [head, result])) = head.literal() { (head, Some(result)) } else { (head, None) };
        let Some((name, arguments)) = head.literal() else { return };
        let arity = self.declarations.structs.width(name, arguments.len() + usize::from(result.is_some()), time);
        self.predicate(name, arity, head.span, Role::Definition);
        // A table's row is never lowered.
        let is_row = self
            .declarations
            .predicate(name, arity)
            .is_some_and(|number| self.declarations.predicates[number].table.is_some());
        arguments.iter().chain(result).filter(|_| is_row).for_each(|cell| self.symbols(cell));
    }

    /// `name = value`, or `$name : type`.
    fn global(&mut self, declared: &Expr) {
        let Some((operator, [subject, value])) = declared.literal() else { return };
        if let Kind::Symbol(name) | Kind::Variable(name) | Kind::Entity(name) = &subject.kind {
            self.add(NameKind::Global, &format!("${name}"), name, subject.span, Role::Declaration);
        }
        if operator == "=" {
            self.symbols(value);
        }
    }

    fn symbols(&mut self, value: &Expr) {
        value.walk(&mut |expr| {
            if let Kind::Symbol(name) = &expr.kind {
                self.add(NameKind::Symbol, name, name, expr.span, Role::Use);
            }
        });
    }

    fn predicate(&mut self, name: &str, arity: usize, within: Span, role: Role) {
        self.add(NameKind::Task, &format!("{name}/{arity}"), name, within, role);
    }

    fn add(&mut self, kind: NameKind, entity: &str, written: &str, within: Span, role: Role) {
        if let Some(span) = self.sources.spelling_in(within, written) {
            self.index.add(kind, entity, span, role);
        }
    }
}
