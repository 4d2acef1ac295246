//! Reports a symbol that reaches a task and misses one of its heads or facts by a letter, where nothing fails for it.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use step_runtime::internal::{Tag, Term};

use super::checker::Checker;
use super::findings::Cause;
use crate::analysis::flow::domain::{Node, Part};
use crate::analysis::flow::procedure::ProcedureId;
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::text::Span;
use crate::ir::TaskId;

/// Shorter words differ by one letter all the time.
const SHORTEST_WORD: usize = 5;
/// And these do by one that is changed, as `mouse` and `moose` do.
const SHORTEST_CHANGED_WORD: usize = 7;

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
                if !self.column(task, position).has(symbol)
                    && let Some(near) = self.near_in_column(symbol, task, position)
                    && !arrivals.all.contains(&near.0)
                    && self.is_slip(symbol, near.0)
                {
                    self.near_miss(task, procedure, value, near);
                }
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

    fn near_miss(&mut self, task: TaskId, procedure: ProcedureId, value: Part, near: (Term, Span)) {
        let trail = self.trace(value, &self.calls_to(procedure));
        let places: Vec<_> = trail.places().collect();
        let causes =
            [Cause::of(trail.value), Cause::Gap(task, value.node), Cause::Value(near.1, Node::Constant(near.0))];
        if !self.findings.admit(Lint::NeverPasses, &places, &causes) {
            return;
        }
        let (name, shown) = (self.words.task(task), self.words.value(&[value]));
        let title = format!("`{name}` is given {shown}, which never matches its {}", self.words.atom(near.0));
        let finding = self.show_trail(Diagnostic::lint(Lint::NeverPasses, places[0], title), &trail, &shown);
        self.findings.push(self.suggest_spelling(finding, trail.value, near));
    }
}
