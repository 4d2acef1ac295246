//! Lowers every predicate and query of a program.

use std::collections::HashSet;

use step_runtime::internal::{Slot, Term, Traits};

use super::clause::ClauseLowering;
use super::context::{Lowering, Source};
use crate::common::diagnostic::Diagnostics;
use crate::common::options::Options;
use crate::common::text::{FileId, Sources, Span};
use crate::front::botl::ast::{Expr, Kind, Query, Time};
use crate::front::botl::builtins;
use crate::front::botl::declarations::{Clause, Predicate, Table};
use crate::index::IndexBuilder;
use crate::ir::{self, Body, ExternKind, GoalKind, LocalName, Methods, Operand, Parameter, Signature, TaskId, Type};

const PREDICATE: Traits = Traits::FALLIBLE.with(Traits::RETRIABLE);

pub(crate) fn lower(
    source: Source<'_>,
    program: &mut ir::Program,
    options: &Options,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
    index: Option<&mut IndexBuilder>,
) {
    let declarations = source.declarations;
    let is_callable =
        |(_, task): &(TaskId, &ir::Task)| !task.traits.has(Traits::HIDDEN) && !matches!(task.body, Body::Builtin(_));
    let step_tasks =
        (0..).zip(&program.tasks).filter(is_callable).map(|(id, _)| (program.task_name(id).to_owned(), id)).collect();
    let known: HashSet<String> = program.handle_types.iter().cloned().collect();
    program.handle_types.extend(declarations.externs.types.iter().filter(|name| !known.contains(*name)).cloned());
    program.has_botl = true;
    let (tasks, members, slots) = Default::default();
    let mut lowering = Lowering {
        source,
        index,
        declarations,
        sources,
        diagnostics,
        program,
        step_tasks,
        tasks,
        members,
        slots,
        calls_by_name: false,
        suggestions_left: 100,
    };
    lowering.declare();
    for (predicate, id) in declarations.predicates.iter().zip(lowering.tasks.clone()) {
        lowering.define(predicate, id);
    }
    source
        .queries
        .iter()
        .for_each(|Query { file, goal }| lowering.query(*file, goal.as_ref(), options.entries_take_variables));
    if lowering.calls_by_name {
        // Their clauses stand nowhere in the source.
        lowering.index = None;
        lowering.name_plain_builtins();
    }
}

impl Lowering<'_> {
    fn declare(&mut self) {
        let declarations = self.declarations;
        for (name, initial) in declarations
            .globals
            .iter()
            .filter(|(name, _)| !declarations.externs.members.contains_key(&format!("${name}")))
        {
            let (symbol, initial) =
                (self.program.pool.symbol(&format!("${name}")), self.constant(initial).unwrap_or(Term::NULL));
            self.slots.insert(name, self.program.add_slot(Slot::global(symbol, initial)));
        }
        for (name, member) in &declarations.externs.members {
            let kind = if member.has_result { ExternKind::Function } else { ExternKind::Effect };
            let signature = self.signature(name, member.types.clone(), member.span, None);
            let id = self.program.add_task(
                name,
                member.types.len(),
                Traits::FALLIBLE.with(Traits::BUILTIN),
                Body::Extern(ir::Extern { kind, signature }),
            );
            self.members.insert(name, id);
        }
        for predicate in &declarations.predicates {
            let id = match self.step_tasks.get(&predicate.indicator()) {
                Some(&declared) => declared,
                None => self.program.add_task(&predicate.indicator(), predicate.arity, PREDICATE, Body::Facts),
            };
            // Step's reflection does not look into BotL.
            let task = &mut self.program.tasks[id as usize];
            (task.traits, task.facts, task.signature) = (PREDICATE.with(Traits::BUILTIN), None, None);
            self.tasks.push(id);
        }
        // Rust calls a predicate by its own function, not by that of the Step method that stands for it.
        let files: HashSet<FileId> = declarations.predicates.iter().map(|predicate| predicate.span.file).collect();
        for task in &mut self.program.tasks {
            task.signature.take_if(|_| matches!(&task.body, Body::Methods(methods) if methods.list.first().is_some_and(|method| files.contains(&method.span.file))));
        }
    }

    fn signature(&self, name: &str, types: Vec<Type>, span: Span, clause: Option<&Clause>) -> Signature {
        let name_at = |place: usize| {
            clause.and_then(
                |clause| if let Kind::Variable(name) = &clause.head[place].kind { Some(name.clone()) } else { None },
            )
        };
        Signature {
            is_main: name == "main" && types.is_empty(),
            parameters: types
                .into_iter()
                .enumerate()
                .map(|(place, declared)| Parameter { name: name_at(place), declared })
                .collect(),
            description: String::new(),
            place: format!("{}:{}", self.sources.name(span.file), self.sources.line(span)),
            predicate: Some(name.to_owned()),
        }
    }

    fn define(&mut self, predicate: &Predicate, id: TaskId) {
        let Predicate { name, arity, span, clauses, .. } = predicate;
        let has_other_arity = (0..=crate::common::limits::TYPED_ARGUMENTS)
            .any(|other| other != *arity && self.declarations.predicate(name, other).is_some());
        let rust_name = if has_other_arity { predicate.indicator() } else { name.clone() };
        let list = match (&predicate.table, &predicate.external) {
            (Some(table), _) => vec![self.table(table, id, *arity, *span)],
            (_, Some((kind, types))) if clauses.is_empty() => {
                let signature = self.signature(&rust_name, types.clone(), *span, None);
                return self.program.tasks[id as usize].body = Body::Extern(ir::Extern { kind: *kind, signature });
            }
            _ => clauses
                .iter()
                .zip(1..)
                .map(|(clause, place)| ClauseLowering::lower(self, id, clause, place < clauses.len()))
                .collect(),
        };
        let signature =
            self.signature(&rust_name, self.declarations.structs.types(name, *arity), *span, clauses.last());
        let task = &mut self.program.tasks[id as usize];
        (task.body, task.signature) = (Body::Methods(Methods { list, ..Methods::default() }), Some(signature));
    }

    /// Gives a task its fact table, and returns the one method, which reads that.
    fn table(&mut self, table: &Table, id: TaskId, arity: usize, span: Span) -> ir::Method {
        let (number, mut seen) = (self.program.fluents.len() as u32, HashSet::new());
        self.program.fluents.push(id);
        let task = &mut self.program.tasks[id as usize];
        (task.facts, task.traits) = (Some(number), task.traits.with(Traits::TABLE));
        let has_facts = table.rows.iter().any(|(_, may_repeat)| !may_repeat);
        for (row, may_repeat) in &table.rows {
            let cells: Vec<Term> = row.cells.iter().filter_map(|cell| self.constant(cell)).collect();
            if !has_facts || seen.insert(cells.clone()) || *may_repeat {
                self.program.initial_rows.extend(std::iter::once(Term::int(number as i32)).chain(cells));
                self.program.initial_row_spans.push(row.span);
            }
        }
        let operands =
            std::iter::once(Operand::Constant(Term::task(id))).chain((0..arity as u32).map(Operand::Local)).collect();
        ir::Method::new(
            self.site(id, span),
            span,
            vec![LocalName::Temporary; arity],
            vec![GoalKind::Builtin(builtins::ROWS, operands).at(span)],
        )
    }

    fn query(&mut self, file: FileId, query: Option<&Expr>, takes_variables: bool) {
        let (mut head, mut names) = (Vec::new(), Vec::new());
        query.iter().filter(|_| takes_variables).for_each(|query| {
            query.walk(&mut |expr| {
                if let Kind::Variable(name) = &expr.kind
                    && !name.starts_with('_')
                    && names.len() < crate::common::limits::ARGUMENTS
                    && !names.contains(name)
                {
                    names.push(name.clone());
                    head.push(expr.clone());
                }
            });
        });
        let span = Span::new(file, 0, self.sources.text(file).len());
        let id = self.lone_clause(
            self.sources.name(file),
            &Clause { time: Time::MAX, span, head, body: query.cloned(), result: None },
        );
        self.program.entries.push((id, names));
    }

    fn lone_clause(&mut self, name: &str, clause: &Clause) -> TaskId {
        let id = self.program.add_task(name, clause.head.len(), PREDICATE.with(Traits::BUILTIN), Body::Facts);
        let list = vec![ClauseLowering::lower(self, id, clause, false)];
        self.program.tasks[id as usize].body = Body::Methods(Methods { list, ..Methods::default() });
        id
    }

    /// Gives each plain built-in a task, so that `call` can find it.
    fn name_plain_builtins(&mut self) {
        let Some(span) = self.declarations.predicates.first().map(|first| first.span).or(self
            .source
            .queries
            .first()
            .map(|query| Span::new(query.file, 0, 0)))
        else {
            return;
        };
        for (name, arity) in builtins::PLAIN
            .into_iter()
            .chain(builtins::LATER)
            .filter(|(name, arity)| self.declarations.predicate(name, *arity).is_none())
        {
            let head: Vec<Expr> =
                (0..arity).map(|place| Expr { kind: Kind::Variable(format!("A{place}")), span }).collect();
            let body = Some(Expr { kind: Kind::Call(name.to_owned(), head.clone()), span });
            self.lone_clause(&format!("{name}/{arity}"), &Clause { time: Time::MAX, span, head, body, result: None });
        }
    }
}
