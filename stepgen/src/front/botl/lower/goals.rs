//! Lowers goals: control, calls and updates.

use step_runtime::ErrorKind;
use step_runtime::internal::Term;

use super::clause::ClauseLowering;
use super::values::aggregate_parts;
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::limits;
use crate::common::text::Span;
use crate::front::botl::ast::{Expr, Kind};
use crate::front::botl::bridge::step_name;
use crate::front::botl::builtins;
use crate::front::botl::refusal::unsupported;
use crate::index::{NameKind, Role};
use crate::ir::{Action, BlockKind, GoalKind, Operand, TaskId};

impl<'l, 'a> ClauseLowering<'l, 'a> {
    pub fn goal(&mut self, goal: &Expr) {
        let outer = std::mem::replace(&mut self.span, goal.span);
        match (&goal.kind, goal.literal()) {
            (_, Some((name, arguments))) => self.literal(name, arguments, goal),
            (Kind::Bool(true), _) => {}
            (Kind::Hole, _) => self.hole(),
            (Kind::Bool(false), _) => self.add(GoalKind::Builtin(builtins::FAIL, Vec::new())),
            (Kind::Member(..), _) => self.member_goal(goal),
            (kind, _) => {
                let hint = if let Kind::Variable(name) = kind {
                    format!("to run the predicate that it names, write `call({name})`")
                } else {
                    "a goal is a call of a predicate, or a comparison".to_owned()
                };
                self.refuse(Diagnostic::error(goal.span, "this is a value, not a goal").hint(hint));
            }
        }
        self.span = outer;
    }

    fn cut(&mut self) {
        self.add(GoalKind::Act(Action::Cut, Vec::new()));
    }

    fn committed(&mut self, goal: &Expr) {
        let body = self.body(|this| this.goal(goal));
        self.add(GoalKind::Block(BlockKind::Once, vec![body]));
        self.cut();
    }

    fn check(&mut self, goal: &Expr) {
        let body = self.body(|this| this.goal(goal));
        self.add(GoalKind::Higher(builtins::CHECK, Vec::new(), vec![body]));
    }

    fn block(&mut self, kind: BlockKind, lower: impl FnOnce(&mut Self)) {
        let body = self.body(lower);
        self.add(GoalKind::Block(kind, vec![body]));
    }

    pub fn disjunction(&mut self, count: usize, lower: &dyn Fn(&mut Self, usize)) {
        let (branches, cuts): (Vec<_>, Vec<_>) =
            (0..count).map(|place| self.scope(place + 1 < count, |this| lower(this, place))).unzip();
        let is_exclusive = cuts.iter().rev().skip(1).all(|&cuts| cuts);
        self.add(GoalKind::Block(if is_exclusive { BlockKind::Cases } else { BlockKind::FirstOf }, branches));
    }

    /// Runs `then` after the first solution of `condition`, or else `otherwise`.
    fn conditional(&mut self, condition: &Expr, [then, otherwise]: [Option<&Expr>; 2]) {
        self.disjunction(2, &|this, place| {
            if place == 0 {
                this.committed(condition);
            }
            [then, otherwise][place].iter().for_each(|goal| this.goal(goal));
        });
    }

    fn literal(&mut self, written: &str, arguments: &[Expr], whole: &Expr) {
        let (span, count) = (whole.span, arguments.len());
        let is_defined = self
            .lowering
            .declarations
            .predicate(written, self.lowering.declarations.structs.width(written, count, self.time))
            .is_some();
        // Step's tasks keep the names that BotL has gained since.
        let is_defined = is_defined
            || matches!(written, "apply" | "doall" | "throw" | "log") && self.step_task(written, count).is_some();
        match (if is_defined { "" } else { builtins::canonical(written) }, arguments) {
            (",", [_, _, ..]) => arguments.iter().for_each(|goal| self.goal(goal)),
            ("|", [_, _, ..]) => {
                self.fits(span, "branches", count, limits::WIDTH);
                self.disjunction(count, &|this, place| this.goal(&arguments[place]));
            }
            ("->", [condition, then]) => {
                self.goal(condition);
                self.cut();
                self.goal(then);
            }
            ("!", []) => self.cut(),
            ("true", []) => {}
            ("not", [goal]) => self.block(BlockKind::Not, |this| this.goal(goal)),
            ("once", [goal]) => self.block(BlockKind::Once, |this| this.goal(goal)),
            ("ignore", [goal]) => self.conditional(goal, [None, None]),
            ("when", [condition, then]) => self.conditional(condition, [Some(then), None]),
            ("unless", [condition, otherwise]) => self.conditional(condition, [None, Some(otherwise)]),
            ("check", [goal]) => self.check(goal),
            ("{}", goals) => goals.iter().for_each(|goal| self.check(goal)),
            ("doall", [generator, action]) => self.block(BlockKind::Not, |this| {
                let mut generator = this.body(|this| this.goal(generator));
                this.goals.append(&mut generator);
                this.block(BlockKind::Once, |this| this.goal(action));
                this.add(GoalKind::Builtin(builtins::FAIL, Vec::new()));
            }),
            ("apply", [_, _]) => {
                self.lowering.calls_by_name = true;
                let operands = self.values(arguments, span);
                self.add(GoalKind::Builtin(builtins::APPLY, operands));
            }
            ("forall", [generator, test]) => self.block(BlockKind::Not, |this| {
                let mut generator = this.body(|this| this.goal(generator));
                this.goals.append(&mut generator);
                this.block(BlockKind::Not, |this| this.goal(test));
            }),
            ("call", [Expr { kind: Kind::Symbol(name), .. }, rest @ ..])
                if !builtins::is_goal(name, rest.len()) || builtins::PLAIN.contains(&(name, rest.len())) =>
            {
                self.literal(name, rest, whole)
            }
            ("call", [_, ..]) => {
                self.lowering.calls_by_name = true;
                let operands = self.values(arguments, span);
                self.add(GoalKind::Builtin(builtins::CALL, operands));
            }
            ("=", [left, right]) => self.equation(left, right),
            (name @ ("assert" | "retract" | "retractall"), [row]) => self.update(name, row, None),
            ("set", [change]) => self.set(change),
            ("set_global", [Expr { kind: Kind::Symbol(name), span }, value]) => self.set_global(name, *span, value),
            ("load" | "load_table", [path]) => self.load(path),
            (name @ ("arg_min" | "arg_max"), [score, several, generator, results])
                if matches!(several.literal(), Some((",", _))) =>
            {
                self.best_of_several(name, [score, several, generator, results], span)
            }
            (name, [parts @ .., result]) if builtins::aggregate(name, aggregate_parts(name, parts).len()).is_some() => {
                let (found, result) = (self.aggregate(name, parts, span), self.value(result));
                self.unify(found, result);
            }
            (name, _) => self.plain(name, written, arguments, span),
        }
    }

    /// A goal whose arguments are all values.
    fn plain(&mut self, builtin: &str, written: &str, arguments: &[Expr], span: Span) {
        let goal = match (builtins::comparison(builtin), builtins::goal(builtin, arguments.len())) {
            (Some(comparison), _) if arguments.len() == 2 => {
                GoalKind::Act(Action::Compare(comparison), self.numbers(arguments))
            }
            (_, Some(builtin)) => GoalKind::Builtin(builtin, self.values(arguments, span)),
            _ if builtin == "\\=" && arguments.len() == 2 => {
                GoalKind::Act(Action::Different, self.values(arguments, span))
            }
            _ => return self.call(written, arguments, span),
        };
        self.lowering.note_name(
            NameKind::Builtin,
            || format!("{builtin}/{}", arguments.len()),
            written,
            span,
            Role::Use,
        );
        self.add(goal);
    }

    pub fn call(&mut self, name: &str, arguments: &[Expr], span: Span) {
        let arguments = self.accept(self.lowering.declarations.spread(name, arguments, self.time));
        let operands = self.values(&arguments, span);
        match self.resolve(name, operands.len(), span, Role::Use) {
            Some(task) if self.lowering.program.task(task).traits.has(step_runtime::internal::Traits::SUFFIX) => {
                self.add(GoalKind::CallValue(
                    std::iter::once(Operand::Constant(Term::task(task))).chain(operands).collect(),
                ));
            }
            Some(task) => self.add(GoalKind::Call(task, operands)),
            None => self.undefined(name, operands.len(), span),
        }
    }

    fn step_task(&self, name: &str, arity: usize) -> Option<TaskId> {
        let task = self.lowering.step_tasks.get(&step_name(name)).copied();
        task.filter(|&task| usize::from(self.lowering.program.task(task).arity) == arity)
    }

    /// The task of a predicate, or else the Step task of the matching name.
    fn resolve(&mut self, name: &str, arity: usize, span: Span, role: Role) -> Option<TaskId> {
        let declarations = self.lowering.declarations;
        let Some(number) = declarations.predicate(name, arity) else {
            let task = self.step_task(name, arity);
            let entity = || if task.is_some() { step_name(name) } else { format!("{name}/{arity}") };
            self.lowering.note_name(NameKind::Task, entity, name, span, role);
            return task;
        };
        self.lowering.note_name(NameKind::Task, || format!("{name}/{arity}"), name, span, role);
        let predicate = &declarations.predicates[number];
        if predicate.table.as_ref().is_some_and(|table| table.time > self.time) {
            let error = Diagnostic::error(
                predicate.span,
                format!("the table `{}` is declared after it is used", predicate.indicator()),
            );
            self.refuse(error.also(span, "used here").hint("move the declaration above this clause"));
        }
        Some(self.lowering.tasks[number])
    }

    fn undefined(&mut self, name: &str, arity: usize, span: Span) {
        let predicates = &self.lowering.declarations.predicates;
        let other_arity = (0..=limits::TYPED_ARGUMENTS).find(|&other| {
            self.lowering.declarations.predicate(name, other).is_some() || builtins::is_goal(name, other)
        });
        let error = |lint: Lint| Diagnostic::lint(lint, span, format!("there is no predicate `{name}/{arity}`"));
        let error = match other_arity {
            None if builtins::unsupported(name).is_some() => unsupported(name, span).under(Lint::UndefinedTask),
            None if name.starts_with(char::is_uppercase) => error(Lint::UndefinedTask)
                .hint(format!("to run the predicate that a variable names, write `call({name}, ...)`")),
            Some(other) => error(Lint::ArgumentCount)
                .hint(format!("there is `{name}/{other}`; a conjunction as one argument needs its own parentheses")),
            None => {
                let known = predicates.iter().map(|predicate| predicate.name.as_str());
                let known = known.chain(builtins::PLAIN.iter().map(|(name, _)| *name));
                let otherwise = format!("give it a clause, or declare `table {name}/{arity}`");
                self.suggest(error(Lint::UndefinedTask), name, known, otherwise)
            }
        };
        self.foresee(ErrorKind::Undefined, error);
    }

    /// `f(A) = V`, either way round, is `f(A, V)`.
    fn equation(&mut self, left: &Expr, right: &Expr) {
        for (side, other) in [(right, left), (left, right)] {
            if let Kind::Call(name, arguments) = &side.kind
                && self.lowering.declarations.is_function(name, arguments.len(), self.time)
            {
                // With a function on each side, the left one still runs first.
                let other = self.hoist(other);
                return self.call(name, &[arguments.as_slice(), &[other]].concat(), side.span);
            }
        }
        // `List[Index] = V` is `item(List, Index, V)`, which can find the index.
        for (side, other) in [(left, right), (right, left)] {
            if let (Some(("[]" | "item", [list, index])), Some(item)) = (side.literal(), builtins::goal("item", 3))
                && !self.lowering.declarations.is_function("item", 2, self.time)
                && (matches!(other.kind, Kind::Variable(_)) || other.is_constant())
            {
                let operands = self.values(&[list.clone(), index.clone(), other.clone()], side.span);
                return self.add(GoalKind::Builtin(item, operands));
            }
        }
        let sides = self.values(&[left.clone(), right.clone()], left.span);
        self.add(GoalKind::Act(Action::Unify, sides));
    }

    /// `assert`, `retract` or `retractall` of a row; or `set` by an operator, with the value of the last column.
    fn update(&mut self, how: &str, row: &Expr, last: Option<&Expr>) {
        let (Some((name, arguments)), Some(builtin)) = (row.literal(), builtins::update(how)) else {
            self.refuse(
                Diagnostic::error(row.span, "expected a row of a table").hint("for example `owns(Who, sword)`"),
            );
            return;
        };
        let arguments: Vec<Expr> = arguments.iter().chain(last).cloned().collect();
        let arguments = self.accept(self.lowering.declarations.spread(name, &arguments, self.time));
        let (operands, declarations) = (self.values(&arguments, row.span), self.lowering.declarations);
        let is_table = declarations
            .predicate(name, operands.len())
            .is_some_and(|number| declarations.predicates[number].table.is_some());
        match self.resolve(name, operands.len(), row.span, Role::Change).filter(|_| is_table) {
            Some(task) => self.add(GoalKind::Builtin(
                builtin,
                std::iter::once(Operand::Constant(Term::task(task))).chain(operands).collect(),
            )),
            None => {
                let indicator = format!("{name}/{}", operands.len());
                let lint = Diagnostic::lint(
                    Lint::CertainError,
                    row.span,
                    format!("`{indicator}` is not a table, so it cannot be changed"),
                );
                self.foresee(ErrorKind::Type, lint.hint(format!("declare `table {indicator}` above its first use")));
            }
        }
    }

    fn set(&mut self, change: &Expr) {
        let Some((operator @ ("=" | "+=" | "-="), [target, value])) = change.literal() else {
            self.refuse(
                Diagnostic::error(change.span, "`set` needs `=`, `+=` or `-=`")
                    .hint("for example `set(health(Who) -= 2)`"),
            );
            return;
        };
        match &target.kind {
            Kind::Entity(name) if operator == "=" => self.set_global(name, target.span, value),
            Kind::Entity(name) => {
                let float =
                    change.with(Kind::Call("*".to_owned(), vec![target.clone(), change.with(Kind::Float(1.0))]));
                self.set_global(
                    name,
                    target.span,
                    &change.with(Kind::Call(operator[..1].to_owned(), vec![float, value.clone()])),
                );
            }
            _ => self.update(operator, target, Some(value)),
        }
    }

    fn set_global(&mut self, name: &str, span: Span, value: &Expr) {
        let value = self.value(value);
        self.lowering.note_name(NameKind::Global, || format!("${name}"), name, span, Role::Change);
        match self.lowering.slots.get(name) {
            Some(&slot) => {
                self.add(GoalKind::Builtin(builtins::SET_SLOT, vec![Operand::Constant(Term::int(slot as i32)), value]))
            }
            None => {
                let lint = Diagnostic::lint(Lint::UnsetGlobal, span, format!("there is no global `{name}` to set"));
                let lint = self.suggest_global(lint, name);
                self.foresee(ErrorKind::Undefined, lint);
            }
        }
    }

    pub fn suggest_global(&mut self, error: Diagnostic, name: &str) -> Diagnostic {
        let known = self.lowering.declarations.globals.iter().map(|(known, _)| known.as_str());
        let otherwise = format!(
            "declare it above its first use: `global {name} = 0`, or `extern ${name} : int` if the game supplies it"
        );
        self.suggest(error, name, known, otherwise)
    }

    /// What would be loaded has been compiled in, so all that is left is the error if it could not be.
    fn load(&mut self, path: &Expr) {
        let (kind, title) = match &path.kind {
            Kind::String(path) if self.lowering.source.loaded.contains(path) => return,
            Kind::String(path) => (ErrorKind::Other, format!("there is no file `{path}` to load")),
            _ => (ErrorKind::Type, "the path of a file to load must be written out as a string".to_owned()),
        };
        self.foresee(
            kind,
            Diagnostic::lint(Lint::CertainError, path.span, title)
                .hint("files are read when the program is built, from the main file's folder"),
        );
    }
}
