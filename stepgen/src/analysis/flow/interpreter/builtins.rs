//! What each plain built-in does with values that are partly known. One that is not named here may do anything with
//! its arguments, which is never wrong.

use step_runtime::internal::{Tag, Term};

use super::choices::Choice;
use super::collections::Membership;
use super::context::{Interpreter, Next};
use super::goals::Step;
use crate::analysis::flow::domain::{
    Cell, Certainty, Count, Effects, Form as Compound, Kinds, Match, Outcome, Path, Ref, Source, Store, Unknown,
};
use crate::analysis::flow::procedure::Problem;
use crate::ir::builtins::{Builtin, Form};
use crate::ir::{Kind, TaskId, need};

/// A draw among more integers than this is not followed for each.
const MOST_FACES: i64 = 24;

impl<'p> Interpreter<'p> {
    pub(super) fn call_builtin(
        &mut self,
        builtin: &Builtin,
        arguments: &[Ref],
        mut path: Path,
        k: Next<'_, 'p>,
    ) -> Outcome {
        if let Some(function) = builtin.botl_function() {
            return self.call_botl_builtin(function, builtin, arguments, path, k);
        }
        for (position, &argument) in arguments.iter().enumerate() {
            if let Some(Err(outcome)) = need(builtin, position)
                .map(|need| self.require(need, argument, &path, &|| format!("`{}`", builtin.name)))
            {
                return outcome;
            }
        }
        let step = match (builtin.form, arguments) {
            (Form::Unify, &[a, b]) => self.unify_step(a, b, &mut path),
            (Form::Different, &[a, b]) => self.different(a, b, &mut path),
            (Form::Compare(comparison), &[a, b]) => self.compare(comparison, [a, b], &mut path),
            (Form::Marker(_), _) => self.print(&mut path),
            (Form::Prints, _) => self.write(builtin, arguments, &mut path),
            _ if builtin.calls_values() => return self.call_with_goals(builtin, arguments, path, k),
            _ => return self.call_plain_builtin(builtin, arguments, path, k),
        };
        self.after(step, path, k)
    }

    fn write(&mut self, builtin: &Builtin, arguments: &[Ref], path: &mut Path) -> Step {
        for &argument in arguments {
            match self.heap.get(argument) {
                Cell::Constant(_) if builtin.name.starts_with("Write") => {}
                Cell::Variable if path.is_parsing && arguments.len() == 1 => {
                    self.heap.set(argument, Cell::Unknown(Unknown::ground(Kinds::BOUND, Source::Game)));
                }
                Cell::Variable => self.report(argument, path, || Problem::PrintsUnbound),
                // A value may be cyclic.
                _ => self.note(Effects::ERRS),
            }
        }
        self.print(path)
    }

    fn call_plain_builtin(&mut self, builtin: &Builtin, arguments: &[Ref], mut path: Path, k: Next<'_, 'p>) -> Outcome {
        let string = Kinds::one(Kind::String);
        let step = match (builtin.function, arguments) {
            ("fail", _) => self.test(Match::No, &[], &mut path),
            ("throw" | "bail_out", _) => return self.stop(),
            ("pass" | "log", _) => Step::Passed,
            ("is_variable" | "is_bound" | "is_ground" | "is_nonground", &[value]) => {
                self.test_binding(builtin.function, value, &mut path)
            }
            ("is_string", &[value]) => self.test_kind(value, string, &mut path),
            ("is_number", &[value]) => self.test_kind(value, Kinds::NUMBER, &mut path),
            ("is_tuple", &[value]) => self.test_kind(value, Kinds::of(&[Kind::Tuple, Kind::Text]), &mut path),
            ("is_structure", &[value]) => self.test_kind(value, Kinds::one(Kind::Structure), &mut path),
            ("is_binary_task", &[value]) => {
                let result = self.is_binary(value);
                self.test(result, arguments, &mut path)
            }
            ("parse_mode", _) => self.test(Match::when(path.is_parsing), &[], &mut path),
            ("copy_term", &[value, result]) => {
                self.note(Effects::ERRS);
                let copy = self.copy(value);
                self.unify_step(result, copy, &mut path)
            }
            ("hashtable", &[ref entries @ .., result]) => match self.dictionary(entries) {
                Some(dictionary) => self.unify_step(result, dictionary, &mut path),
                None => return self.call_unmodelled(builtin, arguments, path, k),
            },
            ("member", &[value, sequence]) => return self.member(Membership::Unifying, [value, sequence], path, k),
            ("list_item", &[sequence, value, place]) => {
                self.give(place, Kinds::one(Kind::Int), &mut path);
                return self.member(Membership::Unifying, [value, sequence], path, k);
            }
            ("fast_member", &[value, sequence]) => return self.member(Membership::Equal, [value, sequence], path, k),
            ("random_element", &[sequence, value]) => {
                return self.member(Membership::EqualAtRandom, [value, sequence], path, k);
            }
            ("length", &[sequence, result]) => match self.heap.elements(sequence) {
                Some(elements) => {
                    let length =
                        self.heap.add(Cell::Constant(Term::int(elements.len() as i32)), self.computed_origin());
                    self.unify_step(result, length, &mut path)
                }
                None => self.give(result, Kinds::one(Kind::Int), &mut path),
            },
            ("nth", &[sequence, index, value]) if self.heap.kinds(index) == Kinds::one(Kind::Int) => {
                return self.nth([sequence, index, value], path, k);
            }
            ("cons", &[head, tail, whole])
                if self
                    .heap
                    .sequence(whole)
                    .or(self.heap.sequence(tail))
                    .is_some_and(|(kind, _)| kind == Kind::Tuple) =>
            {
                self.note(Effects::ERRS);
                let joined = self.heap.compound(Compound::Cons, &[head, tail], self.here());
                self.unify_step(whole, joined, &mut path)
            }
            ("downcased" | "upcased" | "capitalized" | "string_form" | "format", &[.., result]) => {
                self.give(result, string, &mut path)
            }
            ("noun_singular_plural", &[one, many])
                if self.heap.get(one) == Cell::Variable || self.heap.get(many) == Cell::Variable =>
            {
                // Not every word has the other form.
                self.give(if self.heap.get(many) == Cell::Variable { many } else { one }, string, &mut path);
                self.test(Match::Maybe, arguments, &mut path)
            }
            ("linear_interpolate" | "random_float" | "gaussian", &[.., result]) => {
                self.note(Effects::DRAWS);
                self.give(result, Kinds::one(Kind::Float), &mut path)
            }
            ("random_integer_inclusive", &[low, high, result]) => return self.roll([low, high, result], 1, path, k),
            ("random_integer_exclusive", &[low, high, result]) => return self.roll([low, high, result], 0, path, k),
            ("count_attempts", &[counter, ref limit @ ..]) => return self.count_attempts(counter, limit, path, k),
            ("contains" | "starts_with_vowel" | "bit_sets_intersect", _) => {
                arguments.iter().for_each(|&argument| self.heap.blur_game_values(argument));
                self.test(Match::Maybe, arguments, &mut path)
            }
            ("el_store" | "el_delete" | "environment_option", _) => {
                self.note(Effects::CHANGES.with(Effects::ERRS));
                Step::Passed
            }
            _ => return self.call_unmodelled(builtin, arguments, path, k),
        };
        self.after(step, path, k)
    }

    fn call_unmodelled(&mut self, builtin: &Builtin, arguments: &[Ref], path: Path, k: Next<'_, 'p>) -> Outcome {
        // What it finds may differ from call to call, as a draw does.
        self.note(Effects::ERRS.with(Effects::DRAWS));
        self.do_anything(arguments, if builtin.searches() { Count::Many } else { Count::One }, path, k)
    }

    /// Unifies a result with a value that is computed.
    fn give(&mut self, result: Ref, kinds: Kinds, path: &mut Path) -> Step {
        self.note(Effects::ERRS);
        let value = self.unknown(Unknown::ground(kinds, Source::Computed));
        self.unify_step(result, value, path)
    }

    fn test_binding(&mut self, function: &str, value: Ref, path: &mut Path) -> Step {
        let leaves = if function.ends_with("ground") { self.heap.leaves(value, true) } else { vec![value] };
        let is_unbound = |leaf: Ref| match self.heap.get(leaf) {
            Cell::Variable => Match::Yes,
            // The game may give `Out` for a parameter of any type, and a feature structure may gain variables.
            Cell::Unknown(unknown)
                if unknown.kinds.may_be_unbound() || unknown.source == Source::Game || function.ends_with("ground") =>
            {
                Match::Maybe
            }
            Cell::Many(..) if function.ends_with("ground") => Match::Maybe,
            _ => Match::No,
        };
        let has_variable = leaves.into_iter().map(is_unbound).max().unwrap_or(Match::No);
        let result = match (has_variable, matches!(function, "is_variable" | "is_nonground")) {
            (Match::Maybe, _) => Match::Maybe,
            (known, wants_variable) => Match::when((known == Match::Yes) == wants_variable),
        };
        self.test(result, &[value], path)
    }

    fn test_kind(&mut self, value: Ref, wanted: Kinds, path: &mut Path) -> Step {
        let kinds = self.heap.kinds(value);
        let result = match self.heap.get(value) {
            Cell::Variable => Match::No,
            _ if !kinds.meets(wanted) => Match::No,
            // A bar list is a tuple only once it is finished.
            Cell::Compound(Compound::Cons, ..) if self.heap.elements(value).is_none() => Match::Maybe,
            Cell::Unknown(unknown) if !kinds.is_within(wanted) || wanted.meets(Kinds::SEQUENCE) => {
                self.heap.set(value, Cell::Unknown(Unknown { kinds: kinds.within(wanted), ..unknown }));
                Match::Maybe
            }
            _ => Match::Yes,
        };
        self.test(result, &[value], path)
    }

    fn nth(&mut self, [sequence, index, value]: [Ref; 3], path: Path, k: Next<'_, 'p>) -> Outcome {
        let (Some(elements), Some(index)) = (self.heap.elements(sequence), self.heap.number(index)) else {
            return self
                .member(
                    Membership::Unifying,
                    [value, sequence],
                    Path { wants_all: true, ..path.guessed() },
                    &mut |this, found| k(this, Path { wants_all: path.wants_all, ..found }).or_failing(),
                )
                .or_failing();
        };
        match usize::try_from(index.as_int()).ok().and_then(|index| elements.get(index)) {
            Some(&element) => self.unify_all(&[value], &[element], path, k),
            None => self.fail(&[sequence]),
        }
    }

    /// A random integer. `past_high` is 1 if the upper bound may be drawn.
    fn roll(&mut self, [low, high, result]: [Ref; 3], past_high: i64, mut path: Path, k: Next<'_, 'p>) -> Outcome {
        self.note(Effects::DRAWS);
        let bound = |value: Ref| self.heap.number(value).map(|number| i64::from(number.as_int()));
        let faces = bound(low).zip(bound(high)).map(|(low, high)| low..high + past_high);
        if let Some(faces) = faces.as_ref().filter(|faces| faces.end < faces.start) {
            self.report(high, &path, || Problem::EmptyRange { lowest: faces.start });
            return self.stop();
        }
        let Some(faces) = faces.filter(|faces| (1..=MOST_FACES).contains(&(faces.end - faces.start))) else {
            let step = self.give(result, Kinds::one(Kind::Int), &mut path);
            return self.after(step, path, k);
        };
        let (mut each, mut real_failure) = (Outcome::NOTHING_YET, None);
        for face in faces {
            let outcome = self.undoing(|this| {
                let face = this.heap.add(Cell::Constant(Term::int(face as i32)), this.computed_origin());
                this.unify_all(&[result], &[face], path.at_most(Certainty::Possible), &mut |this, path| {
                    this.is_only_way = false;
                    k(this, path)
                })
            });
            (each, real_failure) = (each.or(outcome), real_failure.or(outcome.failure));
        }
        Outcome { failure: real_failure.filter(|_| !path.is_doubtful).or(each.failure), ..each }
    }

    fn count_attempts(&mut self, counter: Ref, limit: &[Ref], path: Path, k: Next<'_, 'p>) -> Outcome {
        self.note(Effects::ERRS);
        let known =
            limit.first().and_then(|&limit| self.heap.number(limit)).map(|limit| i64::from(limit.as_int().max(0)));
        if let Some(count @ ..=MOST_FACES) = known {
            return self.choose(Choice::in_order(count as usize), &path, &mut |this, number, path, _| {
                let number = this.heap.add(Cell::Constant(Term::int(number as i32)), this.computed_origin());
                let outcome = this.unify_all(&[counter], &[number], path, &mut |this, path| {
                    this.is_only_way = false;
                    k(this, path)
                });
                // Another attempt draws afresh.
                Outcome { failure: outcome.failure.filter(|_| !outcome.may_end()), ..outcome }.into()
            });
        }
        let number = self.unknown(Unknown::ground(Kinds::one(Kind::Int), Source::Computed));
        let outcome = self.unify_all(&[counter], &[number], path.at_most(Certainty::Guessed), k);
        let may_fail = !limit.is_empty() && (outcome.may_fail || known.is_none());
        // With no limit it never runs out, and something other than a failure has to end it.
        self.note(Effects::STOPS);
        self.repeated(
            Outcome { may_fail, failure: outcome.failure.filter(|_| may_fail && !outcome.may_end()), ..outcome },
            Count::Many,
        )
    }

    fn call_botl_builtin(
        &mut self,
        function: &str,
        builtin: &Builtin,
        arguments: &[Ref],
        mut path: Path,
        k: Next<'_, 'p>,
    ) -> Outcome {
        let first = arguments
            .first()
            .and_then(|&first| if let Cell::Constant(constant) = self.heap.get(first) { Some(constant) } else { None });
        let table = first.filter(|constant| constant.is(Tag::Task)).map(|task| task.index() as TaskId);
        let step = match (function, arguments, first, table) {
            ("raise" | "throw_values", ..) => return self.stop(),
            ("log_values", ..) => {
                self.note(Effects::ERRS);
                Step::Passed
            }
            ("apply", ..) => return self.call_anything(arguments, &path, k),
            ("random_integer" | "random_float" | "atan2", [inputs @ .., result], ..) => {
                self.note(if function == "atan2" { Effects::default() } else { Effects::DRAWS });
                let user = format!("`{}`", function.trim_end_matches('2'));
                match inputs.iter().try_for_each(|&input| self.require_number(input, &user, &path)) {
                    Ok(()) => self.give(*result, Kinds::NUMBER, &mut path),
                    Err(outcome) => return outcome,
                }
            }
            ("rows", [_, pattern @ ..], _, Some(table)) => return self.scan_table(table, pattern, &path, k),
            (
                "assert" | "retract" | "retract_all" | "set" | "set_adding" | "set_subtracting",
                [_, row @ ..],
                _,
                Some(table),
            ) => self.change_table(function, table, row, &mut path),
            ("global", &[_, result], Some(slot), _) => {
                let value = self.botl_global(slot);
                self.unify_step(result, value, &mut path)
            }
            ("set_slot" | "set_global", &[_, value], ..) => {
                self.note(Effects::CHANGES.with(Effects::ERRS));
                let step = self.require_ground(value, "a global", &path);
                let shape = self.heap.freeze(&[value]);
                match first.filter(|_| function == "set_slot") {
                    Some(slot) => self.store(Store::Assigned(slot.index() as u32), &shape, &path),
                    None => self.assign_every_slot(),
                }
                step
            }
            ("call", [_, rest @ ..], name, _) => return self.call_by_name(name, rest, path, k),
            ("write" | "write_line", &[value], ..) => {
                if self.heap.get(value) == Cell::Variable {
                    self.report(value, &path, || Problem::PrintsUnbound);
                }
                self.note(Effects::PRINTS.with(Effects::ERRS));
                Step::Passed
            }
            ("is_integer", &[value], ..) => self.test_kind(value, Kinds::one(Kind::Int), &mut path),
            ("is_float", &[value], ..) => self.test_kind(value, Kinds::one(Kind::Float), &mut path),
            ("is_symbol" | "is_string" | "is_missing" | "is_of_type", ..) => {
                self.test(Match::Maybe, arguments, &mut path)
            }
            (
                "abs" | "floor" | "ceiling" | "sqrt" | "exp" | "log" | "sin" | "cos" | "tan" | "atan" | "pow",
                [inputs @ .., result],
                ..,
            ) => {
                match inputs.iter().try_for_each(|&input| self.require_number(input, &format!("`{function}`"), &path)) {
                    Ok(()) => self.give(*result, Kinds::NUMBER, &mut path),
                    Err(outcome) => return outcome,
                }
            }
            ("length" | "count_field" | "length_field", &[_, result], ..) => {
                self.give(result, Kinds::one(Kind::Int), &mut path)
            }
            _ => {
                self.note(Effects::CHANGES);
                return self.call_unmodelled(builtin, arguments, path, k);
            }
        };
        self.after(step, path, k)
    }

    /// BotL's `call`, whose first argument is a symbol.
    fn call_by_name(&mut self, name: Option<Term>, arguments: &[Ref], path: Path, k: Next<'_, 'p>) -> Outcome {
        let Some(name) = name.filter(|name| name.is(Tag::Symbol)) else {
            return self.call_anything(arguments, &path, k);
        };
        let indicator =
            self.program.pool.find_symbol(&format!("{}/{}", self.program.pool.spelling(name), arguments.len()));
        self.heap.work += self.program.tasks.len() / 16;
        match self.program.tasks.iter().position(|task| Some(task.name) == indicator) {
            Some(task) => self.deeper(|this| this.call_task_value(task as TaskId, arguments, path, k)),
            None => self.stop(),
        }
    }
}
