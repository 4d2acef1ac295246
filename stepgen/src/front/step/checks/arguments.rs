//! Checks the kinds of arguments against what a built-in or a declaration asks for.

use step_runtime::ErrorKind;

use super::checker::Checker;
use super::globals::value_names;
use super::kinds::misfit;
use super::site::Site;
use crate::common::diagnostic::Written;
use crate::common::diagnostic::quoted;
use crate::front::step::ast::{Method, Term, TermKind};
use crate::front::step::scope::Task;
use crate::ir::builtins::{Builtin, Form};
use crate::ir::{ExternKind, Type};
use crate::ir::{Kind, Need, need};

const NOT_ANY: &str = "`NotAny` allows variables with no value; so does `Not` with `--edition 2020`";

impl<'a> Checker<'a> {
    pub(super) fn builtin_arguments(&mut self, builtin: &Builtin, name: &str, site: &Site<'a>) {
        for (position, argument) in site.arguments.iter().enumerate() {
            let Some(argument) = argument else { continue };
            if let Some(need) = need(builtin, position) {
                let is_unbound = self.locals.is_unbound(argument);
                self.require(need, argument, is_unbound, &|| (format!("`{name}`"), builtin.help()));
            }
            if matches!(builtin.form, Form::Not) && argument.goal().is_some() {
                self.require_ground(argument, "`Not` needs every variable to have one", Some(NOT_ANY));
            }
        }
    }

    /// Reports a term that cannot meet a need. `user` gives the name of what has the need, and a hint about it.
    pub(super) fn require(
        &mut self,
        need: Need,
        term: &'a Term,
        is_unbound: bool,
        user: &dyn Fn() -> (String, String),
    ) {
        if let Some(error) = need.unbound.filter(|_| is_unbound) {
            return self.unbound(error, term, &format!("{} needs {}", user().0, need.description), None);
        }
        let Some(kind) = Kind::of(term, self.scope).filter(|kind| !need.kinds.contains(kind)) else { return };
        let ((user, hint), shown) = (user(), quoted(self.sources, term.span));
        let title = format!("{user} needs {}, but {shown} is {}", need.description, kind.description());
        self.findings.certain(need.mismatch, term.span, title, |error, speller| {
            let TermKind::String(name) = &term.kind else { return error.hint(hint) };
            let variable = self.locals.has(name).then(|| format!("?{name}"));
            let near = variable.as_deref().or_else(|| speller.nearest(name, value_names(self.scope, &self.globals)));
            error.did_you_mean(Written { name, span: term.span, sources: self.sources }, near).hint(hint)
        });
    }

    /// Reports each variable in a term's tuples that has no value.
    pub(super) fn require_ground(&mut self, term: &'a Term, reason: &str, hint: Option<&str>) {
        if let TermKind::Tuple(elements, None) = &term.kind {
            elements.iter().for_each(|element| self.require_ground(element, reason, hint));
        } else if self.locals.is_unbound(term) {
            self.unbound(ErrorKind::Unbound, term, reason, hint);
            // One report for each variable is enough.
            self.locals.note_all(term);
        }
    }

    pub(super) fn head_against_declaration(&mut self, task: &Task<'_>, method: &'a Method) {
        for (position, argument) in method.arguments.iter().enumerate() {
            self.fits_declaration(task, position, argument);
        }
    }

    /// Returns whether every argument fits.
    pub(super) fn arguments_against_declaration(&mut self, task: &Task<'_>, arguments: &[Option<&'a Term>]) -> bool {
        let written = arguments.iter().enumerate().filter_map(|(position, argument)| Some((position, (*argument)?)));
        written.filter(|&(position, argument)| !self.fits_declaration(task, position, argument)).count() == 0
    }

    fn fits_declaration(&mut self, task: &Task<'_>, position: usize, argument: &Term) -> bool {
        let Some(written) = task.parameters.get(position).and_then(|parameter| parameter.type_term.as_ref()) else {
            return true;
        };
        let declared = &task.signature.parameters[position].declared;
        let is_rehearsal = self.has_stand_ins || self.findings.is_entry(argument.span.file);
        let Some((part, kind)) = misfit(argument, declared, self.scope, is_rehearsal) else { return true };
        let (wanted, shown) = (quoted(self.sources, written.span), quoted(self.sources, part.span));
        let title = format!("`{}` takes {wanted} here, but {shown} is {}", task.name.text, kind.description());
        let hint = match (declared, kind) {
            (Type::Handle(_), _) => "only the game can make a value of an extern type, so pass a variable",
            (Type::Text, Kind::String) => "text goes between double quotes",
            (Type::String, Kind::Int | Kind::Float | Kind::Bool | Kind::Task) => {
                "to make it a string, put it between bars"
            }
            (Type::Tuple(_), Kind::Tuple) => "a tuple must have one element for each type in the declaration",
            _ => "change the value, or the declaration",
        };
        self.findings.certain(ErrorKind::Type, part.span, title, |error, _| {
            error.also(written.span, "declared here").hint(hint)
        });
        false
    }

    /// The game cannot be handed an unbound variable, except where it expects one.
    pub(super) fn extern_inputs(&mut self, task: &Task<'_>, site: &Site<'a>) {
        let inputs = match task.external.filter(|_| task.methods.is_empty()) {
            None | Some(ExternKind::Relation) => return,
            Some(ExternKind::Function) => task.arity.saturating_sub(1),
            Some(_) => task.arity,
        };
        for (argument, parameter) in site.arguments.iter().zip(&task.signature.parameters).take(inputs) {
            if let Some(argument) =
                argument.filter(|term| parameter.declared != Type::Any && self.locals.is_unbound(term))
            {
                let reason = format!("the game's `{}` needs one", task.name.text);
                self.unbound(ErrorKind::Unbound, argument, &reason, Some("an `extern relation` can give values back"));
            }
        }
    }
}
