//! Declared types, and the tasks that the game supplies.

use super::context::{Interpreter, Next};
use crate::analysis::flow::domain::{Cell, Count, Effects, Kinds, Match, Outcome, Path, Ref, Source, Unknown};
use crate::analysis::flow::procedure::Problem;
use crate::ir::{Extern, ExternKind, Kind, Parameter, TaskId, Type};

/// A value that the game gives as this type.
pub(crate) fn from_game(declared: &Type) -> Unknown {
    let kinds = Kinds::of_type(declared);
    if *declared == Type::Any { Unknown::any(Source::Game) } else { Unknown::ground(kinds, Source::Game) }
}

impl<'p> Interpreter<'p> {
    /// Nothing checks these at run time until a value crosses to Rust, so the path goes on.
    pub(super) fn check_declared_types(&mut self, task: TaskId, arguments: &[Ref], path: &Path) {
        let parameters = self.program.task(task).signature.as_ref().map_or(&[][..], |signature| &signature.parameters);
        for (parameter, &argument) in parameters.iter().zip(arguments) {
            self.fits_declared_type(task, parameter, argument, path);
        }
    }

    fn fits_declared_type(
        &mut self,
        task: TaskId,
        Parameter { declared, .. }: &Parameter,
        value: Ref,
        path: &Path,
    ) -> bool {
        // With no game to make its own types, stand-ins pass anything for them.
        let wanted = Kinds::of_type(declared);
        if wanted.has(Kind::Other) || self.heap.kinds(value).meets(wanted) {
            return true;
        }
        let user = format!("`{}`", self.program.task_name(task));
        self.report(value, path, || Problem::WrongKind { user, wanted: declared.description() });
        false
    }

    pub(super) fn call_extern(
        &mut self,
        task: TaskId,
        external: &Extern,
        arguments: &[Ref],
        mut path: Path,
        k: Next<'_, 'p>,
    ) -> Outcome {
        let (kind, parameters) = (external.kind, &external.signature.parameters);
        let inputs = match kind {
            ExternKind::Relation => 0,
            ExternKind::Function => arguments.len().saturating_sub(1),
            _ => arguments.len(),
        };
        // The game may answer differently each time, as a draw does.
        self.note(Effects::ERRS.with(Effects::DRAWS));
        for (position, (parameter, &argument)) in parameters.iter().zip(arguments).enumerate() {
            if position < inputs && parameter.declared != Type::Any && self.heap.get(argument) == Cell::Variable {
                return self.stop_at_variable(
                    argument,
                    &format!("the game's `{}`", self.program.task_name(task)),
                    &path,
                );
            }
            if !self.fits_declared_type(task, parameter, argument, &path) && position < inputs && !self.world.is_open()
            {
                return self.stop();
            }
        }
        let step = match kind {
            ExternKind::Effect => {
                self.note(Effects::CHANGES);
                self.test(Match::Yes, &[], &mut path)
            }
            ExternKind::Text => self.print(&mut path),
            ExternKind::Function => self.test(Match::Yes, &[], &mut path),
            ExternKind::Predicate | ExternKind::Choice | ExternKind::Relation => {
                self.note(if kind == ExternKind::Choice { Effects::PRINTS } else { Effects::default() });
                self.test(Match::Maybe, &[], &mut path)
            }
        };
        let outputs: Vec<Ref> =
            parameters[inputs..].iter().map(|parameter| self.unknown(from_game(&parameter.declared))).collect();
        let outcome = self.after(step, path, &mut |this, path| this.unify_all(&arguments[inputs..], &outputs, path, k));
        self.repeated(outcome, if kind.searches() { Count::Many } else { Count::One })
    }
}
