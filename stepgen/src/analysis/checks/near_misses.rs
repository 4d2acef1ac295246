//! Reports a symbol that reaches a task and misses one of its heads or facts by a letter, where nothing fails for it.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use step_runtime::internal::{Tag, Term};

use super::checker::Checker;
use super::findings::Cause;
use super::outline::globals_read_by;
use super::witness::Trail;
use crate::analysis::flow::domain::{Node, Origin, Part};
use crate::analysis::flow::procedure::ProcedureId;
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::text::Span;
use crate::ir::{GoalKind, TaskId};

/// Shorter words differ by one letter all the time.
const SHORTEST_WORD: usize = 5;
/// And these do by one that is changed, as `mouse` and `moose` do.
const SHORTEST_CHANGED_WORD: usize = 7;
const MOST_VALUES_OF_GLOBAL: usize = 100;

/// What is given to a task at one position.
#[derive(Default)]
struct Arrivals {
    /// Those that have a witness, in order.
    witnessed: Vec<(ProcedureId, Part)>,
    all: FxHashSet<Term>,
}

impl Checker<'_, '_> {
    pub fn report_near_misses(&mut self) {
        for ((task, position), arrivals) in self.arrivals() {
            let mut seen = FxHashSet::default();
            for &(procedure, value) in &arrivals.witnessed {
                let Some(symbol) = value.node.constant().filter(|&symbol| seen.insert(symbol)) else { continue };
                if self.column(task, position).has(symbol) {
                    continue;
                }
                if let Some(twin) = self.twin_in_column(symbol, task, position).filter(|it| !arrivals.all.contains(it))
                {
                    self.string_for_symbol(task, &self.trace(value, &self.calls_to(procedure)), twin);
                } else if let Some(near) = self.near_in_column(symbol, task, position)
                    && !arrivals.all.contains(&near.0)
                    && self.is_slip(symbol, near.0)
                {
                    self.near_miss(task, &self.trace(value, &self.calls_to(procedure)), near);
                }
            }
        }
    }

    /// A global that is not followed value by value may still be given to a task that has its word misspelt.
    pub fn report_near_misses_of_globals(&mut self) {
        let mut seen = FxHashSet::default();
        for method in self.program.methods() {
            let globals = globals_read_by(method);
            method.walk(&mut |goal| {
                let GoalKind::Call(task, operands) = &goal.kind else { return };
                for (position, operand) in operands.iter().enumerate() {
                    if let Some(&slot) = operand.local().and_then(|local| globals.get(&local))
                        && !self.flow.is_fallible(*task)
                        && seen.insert((slot, *task, position))
                    {
                        self.near_miss_of_global(slot, goal.span, *task, position);
                    }
                }
            });
        }
    }

    fn near_miss_of_global(&mut self, slot: u32, call: Span, task: TaskId, position: usize) {
        let Some(values) = self.values_of_global(slot) else { return };
        for &(symbol, span) in values.atoms.iter().take(MOST_VALUES_OF_GLOBAL) {
            if self.column(task, position).refuses(symbol)
                && let Some(near) = self.near_in_column(symbol, task, position)
                && !values.has(near.0)
                && self.outline.is_lone(near.0)
            {
                let value = Part { node: Node::Constant(symbol), origin: Origin::at(span) };
                self.near_miss(task, &Trail { value, calls: vec![(call, task)] }, near);
            }
        }
    }

    fn arrivals(&self) -> BTreeMap<(TaskId, usize), Arrivals> {
        let mut arrivals: BTreeMap<_, Arrivals> = BTreeMap::new();
        let is_symbol = |&(_, value): &(usize, &[Part])| value[0].node.constant().is_some_and(|it| it.is(Tag::Symbol));
        for (id, procedure) in self.witnesses() {
            for (position, value) in procedure.key.arguments.values().enumerate().filter(is_symbol) {
                arrivals.entry((procedure.key.task, position)).or_default().witnessed.push((id, value[0]));
            }
        }
        for procedure in &self.flow.procedures {
            for (position, value) in procedure.key.arguments.values().enumerate().filter(is_symbol) {
                arrivals.entry((procedure.key.task, position)).or_default().all.extend(value[0].node.constant());
            }
        }
        arrivals
    }

    /// Whether two symbols are one letter apart, and one of them is written nowhere else.
    pub fn is_slip(&self, a: Term, b: Term) -> bool {
        let (Some(first), Some(second)) = (self.words.spelling(a), self.words.spelling(b)) else { return false };
        let letters = |word: &str| word.chars().filter(|letter| letter.is_alphabetic()).collect::<String>();
        let (first, second) = (letters(first), letters(second));
        // `door1` and `door2` are two things, and so are `guardA` and `guardB`, or `key` and `keys`.
        let stem = |word: &str| word.char_indices().last().map_or(String::new(), |(last, _)| word[..last].to_owned());
        let is_series = stem(&first) == stem(&second)
            || stem(&first) == second && first.ends_with('s')
            || stem(&second) == first && second.ends_with('s');
        let is_changed = strsim::hamming(&first, &second).is_ok_and(|distance| distance == 1);
        let shortest = if is_changed { SHORTEST_CHANGED_WORD } else { SHORTEST_WORD };
        let is_close = strsim::osa_distance(&first, &second) == 1
            && first.len().max(second.len()) >= shortest
            && first.chars().next() == second.chars().next();
        is_close && !is_series && (self.outline.is_lone(a) || self.outline.is_lone(b))
    }

    /// BotL's string of the same letters as a symbol, or the other way round, if a column takes that and not this.
    fn twin_in_column(&mut self, symbol: Term, task: TaskId, position: usize) -> Option<Term> {
        let plain = Term::symbol(symbol.index() as u32);
        let (twin, column) = (if symbol == plain { plain.quoted() } else { plain }, self.column(task, position));
        (column.has(twin) && column.refuses(symbol)).then_some(twin)
    }

    fn string_for_symbol(&mut self, task: TaskId, trail: &Trail, twin: Term) {
        let places: Vec<_> = trail.places().collect();
        if !self.findings.admit(Lint::NeverPasses, &places, &[Cause::Goal(places[0]), Cause::of(trail.value)]) {
            return;
        }
        let (name, shown) = (self.words.task(task), self.words.value(&[trail.value]));
        let title = format!("`{name}` is given {shown}, which never matches its {}", self.words.atom(twin));
        let finding = self.show_trail(Diagnostic::lint(Lint::NeverPasses, places[0], title), trail, &shown);
        let hint = if self.words.is_in_table(trail.value.origin.span) {
            "a string is not a symbol; a table's cells are symbols only under a header such as `Name (symbol)`"
        } else {
            "a string is not a symbol; write both with double quotes, or both without"
        };
        self.findings.push(finding.hint(hint));
    }

    fn near_miss(&mut self, task: TaskId, trail: &Trail, near: (Term, Span)) {
        let value = trail.value;
        let places: Vec<_> = trail.places().collect();
        let causes =
            [Cause::of(trail.value), Cause::Gap(task, value.node), Cause::Value(near.1, Node::Constant(near.0))];
        if !self.findings.admit(Lint::NeverPasses, &places, &causes) {
            return;
        }
        let (name, shown) = (self.words.task(task), self.words.value(&[value]));
        let title = format!("`{name}` is given {shown}, which never matches its {}", self.words.atom(near.0));
        let finding = self.show_trail(Diagnostic::lint(Lint::NeverPasses, places[0], title), trail, &shown);
        self.findings.push(self.suggest_spelling(finding, trail.value, near));
    }
}
