//! The arguments of a method's head with their guards, and the parameters of a declaration.

use std::collections::HashSet;

use super::lexer::Bracket;
use super::parser::{Parser, mistake};
use super::term::{call, global_name, term, term_with};
use super::tree::{Group, Tree};
use crate::common::diagnostic::Outcome;
use crate::common::options::Edition;
use crate::front::step::ast::{Call, Parameter, Term, TermKind};

impl Parser<'_> {
    /// The arguments, and the guards in running order.
    pub fn head(&mut self, trees: &[Tree<'_>]) -> Outcome<(Vec<Term>, Vec<Call>)> {
        let mut arguments = Vec::with_capacity(trees.len());
        let (mut guards, mut inner_guards) = (Vec::new(), Vec::new());
        let mut guarded = HashSet::new();
        for tree in trees {
            arguments.push(match tree {
                Tree::Group(group) if group.bracket == Bracket::Round => {
                    let variable = new_variable(group, &mut guarded)?;
                    self.guard(group, variable, &mut guards)?
                }
                Tree::Group(group) if self.lexer.edition == Edition::E2020 && is_bracket_guard(group) => {
                    guarded.extend(local(&group.items[1]));
                    self.guard(group, 1, &mut guards)?
                }
                _ => self.pattern(tree, &mut inner_guards)?,
            });
        }
        guards.append(&mut inner_guards);
        Ok((arguments, guards))
    }

    /// Inside a pattern, round brackets are a guard if they name a task and a variable, and otherwise a tuple.
    fn pattern(&mut self, tree: &Tree<'_>, guards: &mut Vec<Call>) -> Outcome<Term> {
        if let Some(group) = tree.group(Bracket::Round)
            && let Some(task) = group.items.first().and_then(Tree::word)
            && mode_task(task).or(global_name(task)).is_some()
            && let Some(variable) = group.items.iter().position(|item| local(item).is_some())
        {
            return self.guard(group, variable, guards);
        }
        term_with(tree, &mut |part| self.pattern(part, guards))
    }

    /// Adds a guard, and gives the variable at the index `variable` of its group, for which it stands.
    fn guard(&mut self, group: &Group<'_>, variable: usize, guards: &mut Vec<Call>) -> Outcome<Term> {
        let mut guard = call(group)?;
        if let Some(task) = group.items[0].word().and_then(mode_task) {
            guard.task.kind = TermKind::Global(task.to_owned());
        }
        let variable = variable.checked_sub(1).map_or(&mut guard.task, |index| &mut guard.arguments[index]);
        if variable.kind == TermKind::Anonymous {
            variable.kind = TermKind::Local(self.fresh_local());
        }
        let argument = variable.clone();
        guards.push(guard);
        Ok(argument)
    }
}

pub(super) fn parameter(tree: &Tree<'_>) -> Parameter {
    let (type_tree, variable) = match tree.group(Bracket::Round).map(|group| &group.items[..]) {
        Some([type_tree, variable]) if local(variable).is_some() => (Some(type_tree), variable),
        _ => (None, tree),
    };
    let type_term = type_tree.and_then(|tree| term(tree).ok());
    Parameter {
        name: local(variable).filter(|name| !name.is_empty()).map(str::to_owned),
        type_term: type_term.filter(|term| matches!(term.kind, TermKind::Global(_) | TermKind::Tuple(..))),
        span: tree.span(),
    }
}

/// A local's name, which is empty for `?`.
fn local<'t>(tree: &'t Tree<'_>) -> Option<&'t str> {
    tree.word()?.strip_prefix('?')
}

fn mode_task(word: &str) -> Option<&'static str> {
    match word {
        "+" => Some("NonVar"),
        "-" => Some("Var"),
        "!" => Some("Ground"),
        _ => None,
    }
}

fn is_bracket_guard(group: &Group<'_>) -> bool {
    let [task, variable] = &group.items[..] else { return false };
    group.bracket == Bracket::Square && task.word().and_then(global_name).is_some() && local(variable).is_some()
}

/// The index of the one variable in a guard that no earlier guard stands for.
fn new_variable<'t>(group: &'t Group<'_>, guarded: &mut HashSet<&'t str>) -> Outcome<usize> {
    let variables = group.items.iter().enumerate().filter_map(|(index, item)| Some((index, local(item)?)));
    let mut candidates = variables.filter(|(_, name)| name.is_empty() || !guarded.contains(name));
    let Some((index, name)) = candidates.next() else {
        let hint = "a guard stands for one new variable, as in `(Number ?n)`; write a tuple in square brackets";
        return Err(mistake(group.span, "this guard has no variable of its own", hint));
    };
    if let Some((_, other)) = candidates.find(|&(_, other)| other != name || other.is_empty()) {
        let title = format!("this guard could stand for `?{name}` or for `?{other}`");
        return Err(mistake(group.span, title, "put a plain variable here, and call the test in the body"));
    }
    guarded.insert(name);
    Ok(index)
}
