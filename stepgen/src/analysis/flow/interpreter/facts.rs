//! Fact tables: Step's fluents and remembered tasks, and BotL's tables.

use step_runtime::internal::{Tag, Term, Traits};

use super::choices::Choice;
use super::context::{Interpreter, Next};
use super::goals::Step;
use crate::analysis::flow::domain::{
    BagId, Cell, Count, Effects, Entry, Item, Kinds, Match, Origin, Outcome, Path, Place, Places, Ref, Shape, Source,
    Store, Unknown,
};
use crate::analysis::flow::heads::{Candidates, Heads};
use crate::ir::{Body, Kind, TaskId};

/// How many facts are looked at to tell what sort of value a function has.
const MOST_SAMPLED_FACTS: usize = 16;

impl<'p> Interpreter<'p> {
    /// `[now [task arguments...]]`, or its negation.
    pub(super) fn update(&mut self, id: TaskId, arguments: &[Ref], holds: bool, path: &mut Path) -> Step {
        let task = self.program.task(id);
        let Some(table) = task.facts.filter(|_| !task.traits.has(Traits::TABLE)) else {
            return Step::Ended(self.stop());
        };
        for &argument in arguments {
            if let ended @ Step::Ended(_) = self.require_ground(argument, "`now`", path) {
                return ended;
            }
        }
        self.note(Effects::CHANGES);
        if arguments.len() != usize::from(task.arity) {
            return Step::Passed;
        }
        self.check_declared_types(id, arguments, path);
        let fact = self.heap.freeze(arguments);
        self.store(if holds { Store::Facts(table) } else { Store::Denials(table) }, &fact, path);
        let place = Place::Table(table);
        path.state = match self.exact_key(id, arguments) {
            Some(key) => path.state.with_entry(Entry { place, key: Some(key), value: holds.then_some(fact) }),
            None => {
                path.has_assumed |= !path.state.is_loose(place);
                self.suspect(Places::of(place));
                path.state.loosened(Places::of(place))
            }
        };
        Step::Passed
    }

    /// The key of an entry, if it is all atoms. Other values can be equal without having the same shape.
    fn exact_key(&mut self, task: TaskId, arguments: &[Ref]) -> Option<Shape> {
        let is_function = self.program.task(task).traits.has(Traits::FUNCTION);
        let key = &arguments[..arguments.len().saturating_sub(usize::from(is_function))];
        let is_atom = |&part: &Ref| matches!(self.heap.get(part), Cell::Constant(constant) if constant.is_key());
        key.iter().all(is_atom).then(|| self.heap.freeze(key))
    }

    /// `[now update]`, for an update that is built at run time.
    pub(super) fn update_goal(&mut self, update: Ref, path: &mut Path) -> Step {
        let task_of = |this: &mut Self, goal: Ref| {
            let elements = this.heap.elements(goal)?;
            let Cell::Constant(task) = this.heap.get(*elements.first()?) else { return None };
            task.is(Tag::Task).then(|| (task.index() as TaskId, elements))
        };
        let fact = match task_of(self, update) {
            Some((task, elements)) if self.program.task(task).facts.is_none() && elements.len() == 2 => {
                // Any other task may have been assigned to `Not`.
                task_of(self, elements[1]).filter(|_| self.program.task_name(task) == "Not").map(|fact| (fact, false))
            }
            fact => fact.map(|fact| (fact, true)),
        };
        if let Some(((task, elements), holds)) = fact {
            return self.update(task, &elements[1..], holds, path);
        }
        self.update_every_table();
        self.note(Effects::CHANGES.with(Effects::ERRS));
        self.forget(Places::of_tables(self.program.fluents.len()), path);
        self.require_ground(update, "`now`", path)
    }

    /// Whether `now` may turn the task of this table into a fluent, although it is not declared one.
    pub(super) fn may_become_fluent(&self, table: Option<u32>) -> bool {
        self.world.is_open() || table.is_some_and(|table| self.survey.may_be_updated(table))
    }

    /// The body of a task that has a fact table: its entries, and then its methods as defaults.
    pub(super) fn consult_facts(&mut self, id: TaskId, arguments: &[Ref], path: &Path) -> Outcome {
        let task = self.program.task(id);
        let Some(table) = task.facts else { return self.abandon() };
        let is_plain_fluent = task.traits.has(Traits::FLUENT) && !task.traits.has(Traits::REMEMBERED);
        self.frame.is_in_head = true;
        if is_plain_fluent && !path.state.is_loose(Place::Table(table)) {
            return self.consult_exact_table(id, table, arguments, path);
        }
        if path.is_doubtful || !self.is_suspect_look_up(id, table, arguments, path) {
            return self.consult_loose_table(id, table, arguments, path);
        }
        // No symbol is a witness, but what follows is still checked, with a blurred one.
        let outcome = self.undoing(|this| this.consult_loose_table(id, table, arguments, &path.doubted()));
        if outcome.may_end() {
            let results = self.frame.answers.iter().filter_map(|answer| answer.values.values().last());
            let results = results.fold(Kinds::NONE, |all, value| all.with(value[0].node.kinds())).within(Kinds::BOUND);
            for (position, &argument) in arguments.iter().rev().enumerate() {
                let kinds = if position == 0 { results } else { Kinds::BOUND };
                self.heap.swallow(argument, Unknown::ground(kinds, Source::Blurred));
            }
            self.answer(arguments, &path.guessed());
        }
        outcome
    }

    fn consult_exact_table(&mut self, id: TaskId, table: u32, arguments: &[Ref], path: &Path) -> Outcome {
        let (place, key) = (Place::Table(table), self.exact_key(id, arguments));
        let answer: Next<'_, 'p> = &mut |this, path| this.answer(arguments, &path);
        let own_entry = key.as_ref().and_then(|key| path.state.entry(place, Some(key)));
        let entries = || path.state.entries().iter().filter(|entry| entry.place == place);
        let facts: Vec<&Shape> =
            entries().filter(|_| key.is_none()).chain(own_entry).filter_map(|entry| entry.value.as_ref()).collect();
        let methods = self.program.task(id).inner.filter(|_| own_entry.is_none());
        if facts.len() > 1 {
            self.note(Effects::DRAWS);
        }
        let choice = Choice { count: facts.len() + usize::from(methods.is_some()), drawn: facts.len(), commits: false };
        self.choose(choice, path, &mut |this, position, path, _| {
            let outcome = match (facts.get(position), methods) {
                (Some(fact), _) => {
                    let fact = this.heap.thaw(fact);
                    this.unify_all(arguments, &fact, path, answer)
                }
                (None, Some(methods)) => this.call_task(methods, arguments, path, &mut |this, path| {
                    // An entry overrides a method's solution.
                    match this.exact_key(id, arguments) {
                        Some(key)
                            if path.state.entry(place, Some(&key)).is_some()
                                && entries().any(|old| old.key.as_ref() == Some(&key)) =>
                        {
                            Outcome::EXHAUSTED
                        }
                        None if entries().next().is_some() => answer(this, path.guessed()).or_failing(),
                        _ => answer(this, path),
                    }
                }),
                (None, None) => Outcome::EXHAUSTED,
            };
            outcome.into()
        })
    }

    /// The bags of what is made true in a table, and of what is made false.
    fn watch_table(&mut self, table: u32, arity: usize) -> (BagId, BagId) {
        let [facts, denials] = [Store::Facts(table), Store::Denials(table)].map(|store| {
            let bag = self.watch(store);
            if self.world.is_open() {
                self.store_anything(store, arity);
            }
            bag
        });
        (facts, denials)
    }

    /// Whether a call asks a function for a symbol, after a test of another that may have ruled some symbols out.
    fn is_suspect_look_up(&mut self, id: TaskId, table: u32, arguments: &[Ref], path: &Path) -> bool {
        let own = Places::of(Place::Table(table));
        let gives_symbol = |item: &Item| {
            item.values.parts().last().and_then(|it| it.node.constant()).is_some_and(|it| it.is(Tag::Symbol))
        };
        path.has_assumed
            && self.key().suspects.has(Place::Table(table))
            && self.program.task(id).traits.has(Traits::FUNCTION)
            && self.ties.around(own).without(own).meets(self.survey.functions)
            && arguments.last().is_some_and(|&value| self.heap.get(value) == Cell::Variable)
            && self.bags.stored(Store::Facts(table)).iter().take(MOST_SAMPLED_FACTS).any(gives_symbol)
    }

    fn consult_loose_table(&mut self, id: TaskId, table: u32, arguments: &[Ref], path: &Path) -> Outcome {
        let task = self.program.task(id);
        let is_remembered = task.traits.has(Traits::REMEMBERED);
        let (facts, denials) = self.watch_table(table, arguments.len());
        let has_one_entry = self.exact_key(id, arguments).is_some();
        self.note(if has_one_entry { Effects::default() } else { Effects::DRAWS });
        self.note(if is_remembered { Effects::CHANGES.with(Effects::PRINTS) } else { Effects::default() });
        self.frame.tally.is_unordered = true;
        let stored = self
            .undoing(|this| this.one_of_bag(facts, arguments, path, &mut |this, path| this.answer(arguments, &path)));
        let stored = self.repeated(stored, if has_one_entry { Count::One } else { Count::Many });

        // A function's entry overrides the methods whatever its value is, so one for another value may deny them too.
        let is_function = task.traits.has(Traits::FUNCTION);
        let is_overridden = is_function && !(self.bags.items(facts).is_empty() && self.bags.items(denials).is_empty());
        let from_methods = task.inner.map_or(Outcome::EXHAUSTED, |methods| {
            let path = if stored.may_end() { path.guessed() } else { path.clone() };
            self.call_task(methods, arguments, path, &mut |this, path| {
                let fact = this.heap.freeze(arguments);
                if is_remembered {
                    this.store(Store::Facts(table), &fact.with_variables_unknown(), &path);
                }
                let is_denied = is_overridden
                    || this
                        .undoing(|this| this.one_of_bag(denials, arguments, &path, &mut |_, _| Outcome::ENDED))
                        .may_end();
                if is_denied {
                    this.answer(arguments, &path.guessed()).or_failing()
                } else {
                    this.answer(arguments, &path)
                }
            })
        });
        let total = stored.then(from_methods);
        let total =
            Outcome { ends: if has_one_entry { stored.ends.max(from_methods.ends) } else { total.ends }, ..total };
        if !task.is_fallible() && (is_overridden || self.may_become_fluent(Some(table))) {
            // Such a task can fail with no error, and callers are told so by `is_fallible`.
            return Outcome { failure: None, ..total.or_failing() };
        }
        total
    }

    /// Whether a call of a task may just fail.
    pub fn is_fallible(&self, id: TaskId) -> bool {
        let task = self.program.task(id);
        let has_entries = matches!(task.body, Body::Facts)
            && (task.traits.has(Traits::FUNCTION) || self.may_become_fluent(task.facts));
        task.is_fallible() || has_entries
    }

    /// A scan of one of BotL's tables. They are changed for good, so no path keeps track of them.
    pub(super) fn scan_table(&mut self, id: TaskId, pattern: &[Ref], path: &Path, k: Next<'_, 'p>) -> Outcome {
        let program = self.program;
        let Some(table) = program.task(id).facts else { return self.stop() };
        let (facts, denials) = self.watch_table(table, pattern.len());
        let rows = self.survey.initial_rows(table);
        let cells = move |&(start, _): &(usize, _)| &program.initial_rows[start..start + pattern.len()];
        // The task's one method is this scan, so its own heads are never looked up.
        let Candidates { numbers, others } =
            self.candidates(!id, || Heads::new(rows.iter().map(cells).collect(), true), pattern);
        let may_be_gone = !self.bags.items(denials).is_empty();
        let was_in_head = std::mem::replace(&mut self.frame.is_in_head, true);
        let choice = Choice::in_order(numbers.len() + 2);
        let outcome = self.choose(choice, path, &mut |this, position, path, _| {
            let go_on: Next<'_, 'p> = &mut |this, path| {
                this.is_only_way = false;
                k(this, path)
            };
            let outcome = match (numbers.get(position), &others) {
                (Some(&number), _) => {
                    let row = &rows[number as usize];
                    let row = this.heap.thaw(&Shape::of_constants(cells(row), Origin::at(row.1)));
                    let outcome = this.unify_all(pattern, &row, if may_be_gone { path.guessed() } else { path }, go_on);
                    Outcome { may_fail: outcome.may_fail || may_be_gone, ..outcome }
                }
                (None, Some(kinds)) if position == numbers.len() => this.match_other_rows(kinds, pattern, &path, go_on),
                (None, None) if position == numbers.len() => Outcome::EXHAUSTED,
                (None, _) => {
                    let outcome = this.one_of_bag(facts, pattern, &path, go_on);
                    if outcome.may_end() { this.repeated(outcome, Count::Many) } else { outcome }
                }
            };
            outcome.into()
        });
        self.frame.is_in_head = was_in_head;
        outcome
    }

    /// BotL's `assert`, `retract`, `retractall` and `set`, by the name of the function behind each.
    pub(super) fn change_table(&mut self, function: &str, id: TaskId, row: &[Ref], path: &mut Path) -> Step {
        let Some(table) = self.program.task(id).facts else { return Step::Ended(self.stop()) };
        self.note(Effects::CHANGES.with(Effects::ERRS));
        for &cell in row.iter().filter(|_| function != "retract_all") {
            if let ended @ Step::Ended(_) = self.require_ground(cell, "a change to a table", path) {
                return ended;
            }
        }
        let mut row = row.to_vec();
        if let ("set_adding" | "set_subtracting", Some(amount)) = (function, row.last_mut()) {
            if let Err(outcome) = self.require_number(*amount, "arithmetic", path) {
                return Step::Ended(outcome);
            }
            *amount = self.unknown(Unknown::ground(Kinds::one(Kind::Float), Source::Computed));
        }
        if function != "assert" {
            self.store_anything(Store::Denials(table), row.len());
        }
        if !function.starts_with("retract") {
            let fact = self.heap.freeze(&row);
            self.store(Store::Facts(table), &fact, path);
        }
        self.test(if matches!(function, "assert" | "retract_all") { Match::Yes } else { Match::Maybe }, &[], path)
    }

    /// BotL's `$name`. It is changed for good, so no path keeps track of it.
    pub(super) fn botl_global(&mut self, slot: Term) -> Ref {
        let slot = slot.index() as u32;
        let (initial, assigned) = (self.program.slot(slot).initial, self.watch(Store::Assigned(slot)));
        let stored = self.bags.items(assigned).iter().map(|item| item.values.parts()[0].node.kinds());
        let kinds = stored.fold(Kinds::of_constant(initial), Kinds::with);
        // A game may set it, most likely to a value like the first, unless that is only a placeholder.
        let is_anything = self.world.is_open() || initial == Term::NULL;
        let kinds = if is_anything {
            Kinds::BOUND
        } else if kinds.meets(Kinds::NUMBER) {
            kinds.with(Kinds::NUMBER)
        } else {
            kinds
        };
        self.unknown(Unknown::ground(kinds, Source::Blurred))
    }
}
