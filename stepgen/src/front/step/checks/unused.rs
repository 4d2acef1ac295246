//! Finds tasks that nothing calls.

use std::collections::HashSet;

use super::checker::Checker;
use super::names::is_editor_task;
use crate::common::diagnostic::Lint;
use crate::common::text::FileId;
use crate::front::step::scope::Task;
use crate::front::step::table::is_table;

/// The tasks that the compiler, the runtime or an editor calls by name.
const HOOKS: [&str; 10] = [
    "Mention",
    "DeclarationGroup",
    "DeclarationExpansion",
    "Button",
    "HotKey",
    "Author",
    "Description",
    "MenuItem",
    "AfterProjectLoad",
    "ProcessCommand",
];

impl Checker<'_> {
    pub(super) fn report_unused_tasks(&mut self, library_files: &HashSet<FileId>) {
        let scope = self.scope;
        // With these a program can reach any task without naming it, and a missing file may name any.
        if scope.uses(&["CompoundTask", "TaskCalls"]) || self.links.is_incomplete {
            return;
        }
        let (reads_properties, reads_metatasks) = (scope.uses(&["TaskProperty"]), scope.uses(&["MetaTask"]));
        let is_wanted = |number: usize, task: &Task<'_>| {
            let (usage, name) = (self.usage[number], task.name.text.as_str());
            let is_for_rust = task.is_main || task.parameters.iter().any(|parameter| parameter.type_term.is_some());
            let is_reflected =
                reads_properties && !task.properties.is_empty() || reads_metatasks && task.meta.is_some();
            let is_supplied = task.external.is_some() || files(task).any(|file| library_files.contains(&file));
            let is_hook = HOOKS.contains(&name) || is_editor_task(name);
            // A hole may have held its `[main]`.
            let is_in_doubt = self.links.is_doubtful(name);
            usage.is_called
                || usage.is_value
                || task.is_guess
                || is_for_rust
                || is_reflected
                || is_supplied
                || is_hook
                || is_in_doubt
        };
        let (wanted, unwanted): (Vec<_>, Vec<_>) =
            scope.tasks.iter().enumerate().partition(|&(number, task)| is_wanted(number, task));

        // A table's columns stand or fall together, so it draws one warning at most.
        let sources = self.sources;
        let tables = |task| files(task).filter(|&file| is_table(sources.name(file), scope.edition));
        let mut settled: HashSet<FileId> = wanted.iter().flat_map(|&(_, task)| tables(task)).collect();
        for (number, task) in unwanted {
            if tables(task).any(|table| settled.contains(&table)) {
                continue;
            }
            settled.extend(tables(task));
            let name = &task.name.text;
            let title = match self.usage[number].is_updated {
                true => format!("`{name}` is updated, but nothing asks about it"),
                false => format!("nothing calls `{name}`"),
            };
            self.findings.report(Lint::NeverCalled, task.name.span, title, |warning, _| {
                let parameters = " ?".repeat(task.arity);
                warning.hint(match is_table(sources.name(task.name.span.file), scope.edition) {
                    true => format!("if the game calls it, write `[main] task {name}{parameters}.` in a `.step` file"),
                    false => "if the game calls it, mark it `[main]`".to_owned(),
                })
            });
        }
    }
}

/// The files that declare a task and give it methods, with repeats.
fn files<'t>(task: &'t Task<'_>) -> impl Iterator<Item = FileId> + 't {
    let runs = task.methods.chunk_by(|(a, _), (b, _)| a.span.file == b.span.file);
    std::iter::once(task.name.span.file).chain(runs.map(|run| run[0].0.span.file))
}
