//! Walks over the syntax tree. The parser bounds its depth, so they recurse freely.

use super::ast::{Call, Hole, Item, Method, Statement, StatementKind, Term, TermKind};

impl Term {
    /// Visits this term and every term inside it, in source order.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        visit(self);
        match &self.kind {
            TermKind::Tuple(elements, tail) => elements.iter().chain(tail.as_deref()).for_each(|term| term.walk(visit)),
            TermKind::Structure(features) => features.iter().for_each(|(_, term)| term.walk(visit)),
            TermKind::Lambda(patterns, goals) => patterns.iter().chain(goals).for_each(|term| term.walk(visit)),
            TermKind::Formula(_, operands) => operands.iter().for_each(|term| term.walk(visit)),
            _ => {}
        }
    }

    /// A copy in which `replace` has had the chance to change each term. What it changes is not looked into.
    pub fn rewritten(&self, replace: &mut dyn FnMut(&TermKind) -> Option<TermKind>) -> Term {
        let kind = replace(&self.kind).unwrap_or_else(|| {
            let mut all = |terms: &[Term]| terms.iter().map(|term| term.rewritten(replace)).collect();
            match &self.kind {
                TermKind::Tuple(elements, tail) => {
                    TermKind::Tuple(all(elements), tail.as_ref().map(|tail| Box::new(tail.rewritten(replace))))
                }
                TermKind::Lambda(patterns, goals) => TermKind::Lambda(all(patterns), all(goals)),
                TermKind::Formula(operator, operands) => TermKind::Formula(*operator, all(operands)),
                TermKind::Structure(features) => TermKind::Structure(
                    features.iter().map(|(name, value)| (name.clone(), value.rewritten(replace))).collect(),
                ),
                other => other.clone(),
            }
        });
        Term { kind, span: self.span }
    }

    /// The term as an annotation means it, where `?x` is a string.
    pub fn locals_as_strings(&self) -> Term {
        self.rewritten(&mut |kind| match kind {
            TermKind::Local(name) => Some(TermKind::String(format!("?{name}"))),
            TermKind::Anonymous => Some(TermKind::String("?".to_owned())),
            _ => None,
        })
    }

    pub fn global(&self) -> Option<&str> {
        if let TermKind::Global(name) = &self.kind { Some(name) } else { None }
    }

    /// Whether it is a local or `?`.
    pub fn is_variable(&self) -> bool {
        matches!(self.kind, TermKind::Local(_) | TermKind::Anonymous)
    }

    /// What a literal goal calls, and its arguments.
    pub fn goal(&self) -> Option<(&Term, &[Term])> {
        if let TermKind::Tuple(elements, None) = &self.kind { elements.split_first() } else { None }
    }

    /// The `F` of `[F a b]` or of `[Not [F a b]]`, as they stand after `now`.
    pub fn updated_task(&self) -> Option<&Term> {
        match self.goal()? {
            (task, [fact]) if task.global() == Some("Not") => Some(fact.goal()?.0),
            (task, _) => Some(task),
        }
    }
}

impl Call {
    /// The task and then the arguments.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        std::iter::once(&self.task).chain(&self.arguments)
    }
}

impl Statement {
    /// Visits this statement and every statement inside it, in source order.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Statement)) {
        visit(self);
        match &self.kind {
            StatementKind::Block(_, branches) => branches.iter().flatten().for_each(|inner| inner.walk(visit)),
            StatementKind::Case(_, branches) => {
                branches.iter().flat_map(|(_, body)| body).for_each(|inner| inner.walk(visit))
            }
            _ => {}
        }
    }

    /// The globals that it assigns to, and the tasks that it updates by name.
    pub fn changed_names(&self) -> impl Iterator<Item = &str> {
        let (target, collection, updates) = match &self.kind {
            StatementKind::Set(target, _) => (target.global(), None, &[][..]),
            StatementKind::Add(_, name) | StatementKind::RemoveNext(_, name) => {
                (None, Some(name.text.as_str()), &[][..])
            }
            StatementKind::Now(updates) => (None, None, &updates[..]),
            _ => (None, None, &[][..]),
        };
        target.into_iter().chain(collection).chain(updates.iter().filter_map(|update| update.updated_task()?.global()))
    }

    /// Visits the outermost terms of this statement, leaving out those of the statements inside it.
    pub fn each_term<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        match &self.kind {
            StatementKind::Call(call) => call.terms().for_each(visit),
            StatementKind::Substitution(value, stages) => {
                std::iter::once(value).chain(stages.iter().flatten()).for_each(visit)
            }
            StatementKind::Case(subject, branches) => {
                std::iter::once(subject)
                    .chain(branches.iter().flat_map(|(test, _)| test).flat_map(Call::terms))
                    .for_each(visit);
            }
            StatementKind::Set(target, value) => [target, value].into_iter().for_each(visit),
            StatementKind::Add(term, _) | StatementKind::RemoveNext(term, _) => visit(term),
            StatementKind::Now(updates) => updates.iter().for_each(visit),
            StatementKind::Text(_)
            | StatementKind::Block(..)
            | StatementKind::Cool(_)
            | StatementKind::Once
            | StatementKind::Hole(_) => {}
        }
    }
}

impl Item {
    pub fn defined_name(&self) -> Option<&str> {
        match self {
            Self::Method(method) => Some(&method.name.text),
            Self::Declaration(declaration) => Some(&declaration.name.text),
            Self::Extern(external) => Some(&external.name.text),
            Self::Initially(_) | Self::Hole(_) => None,
        }
    }

    /// What could not be read of it, if anything.
    pub fn hole(&self) -> Option<&Hole> {
        match self {
            Self::Hole(hole) => Some(hole),
            Self::Method(method) | Self::Initially(method) => method.hole(),
            Self::Declaration(_) | Self::Extern(_) => None,
        }
    }
}

impl Method {
    /// Its body, if that could not be read.
    pub fn hole(&self) -> Option<&Hole> {
        if let [Statement { kind: StatementKind::Hole(hole), .. }] = &self.body[..] { Some(hole) } else { None }
    }

    pub fn each_statement<'a>(&'a self, visit: &mut dyn FnMut(&'a Statement)) {
        self.body.iter().for_each(|statement| statement.walk(visit));
    }

    /// The first occurrence of each named local.
    pub fn variables(&self) -> Vec<&Term> {
        let (mut seen, mut firsts) = (std::collections::HashSet::new(), Vec::new());
        self.each_term(&mut |term| {
            firsts.extend(matches!(&term.kind, TermKind::Local(name) if seen.insert(name)).then_some(term))
        });
        firsts
    }

    /// Visits every term of the head, the guards and the body, at any depth.
    pub fn each_term<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        self.arguments.iter().chain(self.guards.iter().flat_map(Call::terms)).for_each(|term| term.walk(visit));
        self.each_statement(&mut |statement| statement.each_term(&mut |term| term.walk(visit)));
    }
}
