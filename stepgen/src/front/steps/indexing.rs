//! Adds a building's steps, risers and variables to the index.

use std::collections::HashSet;

use crate::index::{Entity, IndexBuilder, NameKind, Role};
use crate::ir::building::ast::{Action, Name, Program, Routine, Step, each_action};
use crate::ir::building::callee::{self, Callee};
use crate::ir::building::scopes::{self, INPUT, Scope};

pub(super) fn add(program: &Program, index: &mut IndexBuilder) {
    let mut indexer = Indexer { program, globals: scopes::outermost(&program.building), index };
    indexer.routine(&program.building, None);
    for step in &program.steps {
        indexer.task(&step.routine.name, None, Role::Definition);
        indexer.routine(&step.routine, Some(step));
        for riser in &step.risers {
            indexer.task(&riser.name, Some(step), Role::Definition);
            indexer.routine(riser, Some(step));
        }
    }
}

struct Indexer<'p, 'i> {
    program: &'p Program,
    /// The building's variables, which every step can see.
    globals: Scope<'p>,
    index: &'i mut IndexBuilder,
}

impl Indexer<'_, '_> {
    fn routine(&mut self, routine: &Routine, within: Option<&Step>) {
        let declared = || routine.parameters.iter().chain(routine.declarations.iter().map(|declared| &declared.name));
        let mut places: Vec<(&Name, Role)> = declared().map(|name| (name, Role::Declaration)).collect();
        each_action(&routine.body, &mut |action| {
            action.each_read(&mut |name| places.push((name, Role::Use)));
            places.extend(action.assigned().map(|name| (name, Role::Change)));
            match action {
                Action::Call { step, .. } => self.task(step, within, Role::Use),
                Action::ForEach { item, .. } => places.push((item, Role::Change)),
                _ => {}
            }
        });
        let own: HashSet<&str> = declared().map(|name| &*name.text).collect();
        let step_variables = within.map(|step| scopes::outermost(&step.routine)).unwrap_or_default();
        for (Name { text, span }, role) in places {
            let is_own = within.is_some() && own.contains(&**text);
            match within {
                _ if text == INPUT && !is_own => {}
                _ if !is_own && self.globals.contains_key(&**text) => {
                    self.index.add(NameKind::Global, text, *span, role)
                }
                Some(step) if !is_own && step_variables.contains_key(&**text) => {
                    self.index.add_variable(text, step.routine.name.span, *span);
                }
                _ => self.index.add_variable(text, routine.name.span, *span),
            }
        }
    }

    fn task(&mut self, name: &Name, within: Option<&Step>, role: Role) {
        let (kind, owner) = match callee::find(self.program, within, &name.text).map(|signature| signature.callee) {
            Some(Callee::Riser) => (NameKind::Task, within.map(|step| step.routine.name.span)),
            Some(Callee::Library) => (NameKind::Builtin, None),
            Some(Callee::Step(_)) | None => (NameKind::Task, None),
        };
        self.index.add_entity(Entity { kind, name: name.text.clone(), owner }, name.span, role);
    }
}
