//! Puts fact tables and metatasks in front of the tasks that have them.
//!
//! A wrapper takes over the task's number, so that every call already lowered goes through it. What the task was
//! moves to a hidden task, the wrapper's `inner`.

use step_runtime::internal::Traits;

use super::body::{MethodLowering, parameters};
use super::context::Lowering;
use super::terms::Evaluated;
use crate::front::step::scope::Meaning;
use crate::ir::{self, Body, Methods, TaskId};

impl Lowering<'_> {
    /// For each task with a metatask, the method `[M extra... [T argument...]]`.
    pub fn metatask_calls(&mut self) -> Vec<(TaskId, ir::Method)> {
        let mut calls = Vec::new();
        for (id, task) in (0..).zip(&self.scope.tasks) {
            let Some(meta) = task.meta else { continue };
            let site = self.add_site(id, meta.span);
            let mut method = MethodLowering::new(self, task.arity, meta.span);
            let metatask = method.evaluate(&meta.terms[1]);
            let mut arguments: Vec<Evaluated> =
                meta.terms[2..].iter().map(|extra| method.evaluate(&extra.locals_as_strings())).collect();
            let call = std::iter::once(Evaluated::Fixed(Meaning::Task(id as usize)))
                .chain(parameters(0..task.arity).into_iter().map(Evaluated::Operand));
            arguments.push(Evaluated::Tuple(call.collect()));
            method.apply(metatask, arguments);
            calls.push((id, method.finish(site, meta.span)));
        }
        calls
    }

    pub fn add_fact_tables(&mut self) {
        for id in 0..self.scope.tasks.len() as TaskId {
            let task = self.program.task(id);
            let Some(methods) = task.methods() else { continue };
            let may_be_updated = self.updated.contains(&id) || self.has_computed_update && self.values.contains(&id);
            if !(may_be_updated || task.traits.has(Traits::FLUENT) || task.traits.has(Traits::REMEMBERED)) {
                continue;
            }
            // Running out of methods is for the wrapper to judge, since the table may have had a solution.
            let traits = Traits(task.traits.0 & Traits::RETRIABLE.0).with(Traits::FALLIBLE);
            let has_methods = !methods.list.is_empty();
            self.program.tasks[id as usize].facts = Some(self.program.fluents.len() as u32);
            self.program.fluents.push(id);
            if has_methods {
                self.wrap(id, traits, Body::Facts);
            } else {
                self.program.tasks[id as usize].body = Body::Facts;
            }
        }
    }

    pub fn add_metatasks(&mut self, calls: Vec<(TaskId, ir::Method)>) {
        for (id, method) in calls {
            let traits = self.program.task(id).traits;
            let inner = self.wrap(
                id,
                Traits(traits.0 & !Traits::SUFFIX.0),
                Body::Methods(Methods { list: vec![method], ..Methods::default() }),
            );
            if let Some(table) = self.program.task(id).facts {
                self.program.fluents[table as usize] = inner;
            }
            self.program.tasks[id as usize].traits =
                traits.with(Traits::META).with(Traits::FALLIBLE).with(Traits::RETRIABLE);
        }
    }

    /// Gives a task a new body, and moves its old one to a hidden task with these traits.
    fn wrap(&mut self, id: TaskId, traits: Traits, body: Body) -> TaskId {
        let inner = self.program.tasks.len() as TaskId;
        let task = &mut self.program.tasks[id as usize];
        let moved = ir::Task {
            traits: traits.with(Traits::HIDDEN),
            inner: task.inner.replace(inner),
            body: std::mem::replace(&mut task.body, body),
            slot: None,
            signature: None,
            variant: None,
            ..*task
        };
        self.program.tasks.push(moved);
        inner
    }
}
