//! Lowers globals, and the fields, methods, components and constructors that the game supplies.

use step_runtime::ErrorKind;
use step_runtime::internal::Term;

use super::clause::ClauseLowering;
use crate::common::diagnostic::Diagnostic;
use crate::common::text::Span;
use crate::front::botl::ast::{Expr, Kind};
use crate::front::botl::builtins;
use crate::index::{NameKind, Role};
use crate::ir::{Action, GoalKind, Operand, TaskId};

impl ClauseLowering<'_, '_> {
    /// `$name`
    pub fn entity(&mut self, name: &str, span: Span) -> Operand {
        self.lowering.note_name(NameKind::Global, || format!("${name}"), name, span, Role::Use);
        if let Some(&task) = self.lowering.members.get(format!("${name}").as_str()) {
            let result = self.fresh();
            self.add(GoalKind::Call(task, vec![result]));
            return result;
        }
        match self
            .lowering
            .slots
            .get(name)
            .filter(|_| self.lowering.declarations.global_time(name).is_some_and(|time| time <= self.time))
        {
            Some(&slot) => self.result_of(builtins::GLOBAL, vec![Operand::Constant(Term::int(slot as i32))]),
            None => {
                let error =
                    self.suggest_global(Diagnostic::error(span, format!("`${name}` has not been declared")), name);
                self.refuse(error)
            }
        }
    }

    pub fn member_value(&mut self, expr: &Expr) -> Operand {
        let result = self.fresh();
        self.member(expr, result, true);
        result
    }

    /// A method with no result acts. Any other member holds if it is true.
    pub fn member_goal(&mut self, goal: &Expr) {
        let hoisted = self.hoist(goal);
        self.member(&hoisted, Operand::Constant(Term::TRUE), false);
    }

    fn member(&mut self, expr: &Expr, result: Operand, needs_result: bool) {
        let externs = &self.lowering.declarations.externs;
        let (receiver, suffix, arguments) = match &expr.kind {
            Kind::Member(object, name, arguments) => match &object.kind {
                Kind::Entity(owner) if externs.members.contains_key(&format!("${owner}.{name}")) => {
                    (None, format!("${owner}.{name}"), arguments.as_deref())
                }
                _ => (Some(object), format!(".{name}"), arguments.as_deref()),
            },
            Kind::Component(object, name) => (Some(object), format!("::{name}"), None),
            Kind::New(name, arguments) => (None, format!("new {name}"), Some(arguments.as_slice())),
            _ => return,
        };
        let operands: Vec<Operand> = receiver
            .map(|object| &**object)
            .into_iter()
            .chain(arguments.unwrap_or_default())
            .map(|part| self.compute(part))
            .collect();
        // With a receiver, each type that has such a member is a candidate, and the value decides among them.
        let owners: Vec<&str> =
            if receiver.is_some() { externs.types.iter().map(String::as_str).collect() } else { vec![""] };
        let candidate = |owner: &'_ str| -> Option<(Term, TaskId, bool)> {
            let (name, member) = externs.members.get_key_value(&format!("{owner}{suffix}"))?;
            let fits = member.types.len() == operands.len() + usize::from(member.has_result)
                && (member.has_result || !needs_result);
            fits.then(|| {
                (self.lowering.program.pool.symbol(owner), self.lowering.members[name.as_str()], member.has_result)
            })
        };
        let candidates: Vec<_> = owners.into_iter().filter_map(candidate).collect();
        let field = suffix.strip_prefix('.').filter(|_| arguments.is_none()).and_then(builtins::field);
        let count = candidates.len() + usize::from(field.is_some());
        if count == 0 {
            let known = externs.members.keys().map(|name| {
                name.find(['.', ':']).filter(|_| receiver.is_some()).map_or(name.as_str(), |at| &name[at..])
            });
            let otherwise =
                "declare it, with its argument types and any result: for example `extern Unit.near(Unit) : bool`";
            let error = Diagnostic::error(expr.span, format!("no `extern` declares `{suffix}` as it is used here"));
            let error = self.suggest(error.raising(ErrorKind::Undefined), &suffix, known, otherwise.to_owned());
            self.refuse(error);
            return;
        }
        self.disjunction(count, &|this, place| match candidates.get(place) {
            Some(&(owner, task, has_result)) => {
                if place + 1 < count {
                    this.add(GoalKind::Builtin(builtins::IS_OF_TYPE, vec![Operand::Constant(owner), operands[0]]));
                    this.add(GoalKind::Act(Action::Cut, Vec::new()));
                }
                this.add(GoalKind::Call(task, operands.iter().copied().chain(has_result.then_some(result)).collect()));
            }
            None => field.into_iter().for_each(|field| this.add(GoalKind::Builtin(field, vec![operands[0], result]))),
        });
    }
}
