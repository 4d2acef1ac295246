//! Finds what would go wrong when a statement ran. The language makes most of that a run-time error, so these only warn.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::project::{Project, Unlisted};
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint, Speller, Written};
use crate::common::limits;
use crate::common::text::Sources;
use crate::ir::building::ast::{Action, Block, Name, Routine, Step};
use crate::ir::building::callee;
use crate::ir::building::scopes::{self, PROBLEM_MESSAGE, Scopes, Slots};
use crate::sources;

struct Checker<'p, 'd> {
    project: &'p Project,
    sources: &'p Sources,
    /// For each riser's name, a step that has such a riser.
    riser_owners: HashMap<&'p str, &'p str>,
    speller: Speller,
    /// How many findings each lint has had. `None` counts the errors.
    findings: BTreeMap<Option<Lint>, usize>,
    diagnostics: &'d mut Diagnostics,
}

/// The building, step or riser that is being checked.
struct Within<'p, 's> {
    step: Option<&'p Step>,
    scopes: Scopes<'p, 's>,
    reported: HashSet<&'p str>,
}

pub(super) fn check(project: &Project, sources: &Sources, diagnostics: &mut Diagnostics) {
    let program = &project.program;
    let owned = program.steps.iter().flat_map(|step| step.risers.iter().map(move |riser| (riser, &step.routine)));
    let riser_owners = owned.map(|(riser, owner)| (&*riser.name.text, &*owner.name.text)).collect();
    let mut checker =
        Checker { project, sources, riser_owners, speller: Speller::default(), findings: BTreeMap::new(), diagnostics };
    let building = scopes::outermost(&program.building);
    checker.routine(&program.building, None, Scopes::of_building(&building));
    for step in &program.steps {
        checker.routine(&step.routine, Some(step), Scopes::of_call(&step.routine, None, &building));
        let shared = scopes::shared_with_risers(step);
        if shared.len() > limits::ARGUMENTS {
            let title = format!("the risers of this step use more than {} of its variables", limits::ARGUMENTS);
            checker.report(Diagnostic::error(step.routine.name.span, title).code("E101").hint("keep them in a table"));
        }
        for riser in &step.risers {
            checker.routine(riser, Some(step), Scopes::of_call(riser, Some((step, &shared)), &building));
        }
    }
}

impl<'p> Checker<'p, '_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        let count = self.findings.entry(diagnostic.lint).or_default();
        *count += 1;
        match *count {
            ..limits::FINDINGS_PER_LINT => self.diagnostics.push(diagnostic),
            limits::FINDINGS_PER_LINT => self.diagnostics.push(diagnostic.hint("no more of these will be shown")),
            _ => {}
        }
    }

    fn routine(&mut self, routine: &'p Routine, step: Option<&'p Step>, scopes: Scopes<'p, '_>) {
        let mut within = Within { step, scopes, reported: HashSet::new() };
        routine.declarations.iter().for_each(|declaration| self.target(&declaration.name, &within));
        self.block(&routine.body, &mut within);
    }

    fn block(&mut self, block: &'p Block, within: &mut Within<'p, '_>) {
        for action in block.iter().map(|statement| &statement.action) {
            action.each_read(&mut |name| self.read(name, within));
            action.assigned().into_iter().for_each(|name| self.target(name, within));
            match action {
                Action::Call { step, arguments, .. } => self.call(step, arguments.len(), within.step),
                Action::SetIndex { target, .. }
                | Action::Add { list: target, .. }
                | Action::Remove { list: target, .. } => {
                    self.target(target, within);
                }
                Action::ForEach { item, body, .. } => {
                    self.target(item, within);
                    within.scopes.enter_pass(&item.text, body);
                    self.block(body, within);
                    within.scopes.leave();
                }
                Action::Attempt { body, handler, afterwards } => {
                    self.block(body, within);
                    within.scopes.enter_handler();
                    self.block(handler, within);
                    within.scopes.leave();
                    self.block(afterwards, within);
                }
                _ => action.blocks().into_iter().for_each(|inner| self.block(inner, within)),
            }
        }
    }

    fn target(&mut self, name: &Name, within: &Within<'p, '_>) {
        if within.scopes.is_input(&name.text) {
            let error = Diagnostic::error(name.span, "`input` reads a line, so it cannot be a variable");
            self.report(error.code("E101").hint("choose another name, such as `answer`"));
        }
    }

    fn read(&mut self, Name { text, span }: &'p Name, within: &mut Within<'p, '_>) {
        let has_no_slot = matches!(within.scopes.slots(text), Slots::Possible { own, in_step: false, in_building: None } if own.is_empty());
        if !has_no_slot
            || self.project.is_building_unread
            || within.scopes.is_input(text)
            || !within.reported.insert(text)
        {
            return;
        }
        let near = self.speller.nearest(text, within.scopes.names()).filter(|_| text != PROBLEM_MESSAGE);
        let hint = if text == PROBLEM_MESSAGE {
            "it exists only under `if unsuccessful:`".to_owned()
        } else if let Some(meant) = near {
            format!("did you mean `{meant}`?")
        } else if callee::find(&self.project.program, within.step, text).is_some() {
            format!("`{text}` is a step; use it with `call {text} ... storing result in` a variable")
        } else {
            "`set` it first; a step cannot see its caller's variables, \
             and those first set inside `repeat for each` last for one pass"
                .to_owned()
        };
        let warning =
            Diagnostic::lint(Lint::UnsetGlobal, *span, format!("nothing sets the variable `{text}` for this line"));
        self.report(
            warning.code("E301").hint(hint).respell(Written { name: text, span: *span, sources: self.sources }, near),
        );
    }

    fn call(&mut self, name: &Name, given: usize, within: Option<&'p Step>) {
        if self.project.unread_steps.contains(&name.text) {
            return;
        }
        let Some(signature) = callee::find(&self.project.program, within, &name.text) else {
            let diagnostic = self.unknown_step(name, within);
            return self.report(diagnostic);
        };
        if let Some(title) = signature.mismatch(&name.text, given) {
            let warning = Diagnostic::lint(Lint::ArgumentCount, name.span, title);
            self.report(warning.hint("after `with`, give one value for each name that the step expects"));
        }
    }

    fn unknown_step(&mut self, Name { text, span }: &Name, within: Option<&'p Step>) -> Diagnostic {
        let error = Diagnostic::lint(Lint::UndefinedTask, *span, format!("there is no step `{text}`")).code("E302");
        let hint = match (self.project.unlisted.get(text), self.riser_owners.get(&**text)) {
            (Some(Unlisted { path, has_floor_file: false }), _) => {
                let title = format!("`{}` is in a folder that has no floor file", sources::display(path));
                let hint = format!(
                    "steps are kept in a subfolder such as `tools`, with a file `tools.floor` that has \
                     `floor: tools` and, indented under it, `step: {text}`"
                );
                return Diagnostic::error(*span, title).code("E402").hint(hint);
            }
            (Some(Unlisted { path, .. }), _) => {
                format!("add `step: {text}` to the floor file beside `{}`", sources::display(path))
            }
            (_, Some(owner)) => format!("it is a riser of `{owner}`, and only that step can call it"),
            _ => match self.speller.nearest(text, callee::names(&self.project.program, within)) {
                Some(meant) => {
                    return error.did_you_mean(Written { name: text, span: *span, sources: self.sources }, Some(meant));
                }
                None => format!("write it in a file `{text}.step`, and list it in that folder's floor file"),
            },
        };
        error.hint(hint)
    }
}
