//! Tries the methods of a task, and gathers the answers that they end with.

use step_runtime::internal::{Term, Traits};

use super::choices::{Choice, Tried};
use super::context::{Interpreter, Next};
use crate::analysis::flow::domain::{
    Cell, Count, Effects, Kinds, Origin, Outcome, Path, Ref, Source, State, Unknown, Verdict,
};
use crate::analysis::flow::heads::{Candidates, Heads};
use crate::analysis::flow::procedure::Answer;
use crate::ir::{LocalName, Method, Methods, TaskId};

impl<'p> Interpreter<'p> {
    pub(super) fn try_methods(&mut self, id: TaskId, methods: &'p Methods, arguments: &[Ref], path: &Path) -> Outcome {
        let task = self.program.task(id);
        let heads = || {
            let are_rows = methods.list.iter().all(|method| method.row_text.is_some());
            Heads::new(methods.list.iter().map(|method| &method.head_cells[..]).collect(), are_rows)
        };
        let Candidates { mut numbers, others } = self.candidates(id, heads, arguments);
        let is_drawn = |&number: &u32| methods.random && methods.list[number as usize].weight > 0.0;
        numbers.sort_by_key(|number| !is_drawn(number));
        self.note(if methods.call_count.is_some() { Effects::CHANGES } else { Effects::default() });
        self.note(if methods.random { Effects::DRAWS } else { Effects::default() });

        // `now` makes the task that it updates retriable from then on.
        let may_be_promoted = !task.is_retriable()
            && task.facts.is_some()
            && task.traits.has(Traits::HIDDEN)
            && self.may_become_fluent(task.facts);
        let path = &if may_be_promoted && path.wants_all { path.guessed() } else { path.clone() };
        let choice = Choice {
            count: numbers.len() + usize::from(others.is_some()),
            drawn: numbers.iter().filter(|number| is_drawn(number)).count()
                + usize::from(methods.random && others.is_some()),
            commits: !task.is_retriable() && !may_be_promoted,
        };
        self.choose(choice, path, &mut |this, position, path, is_passed_over| match numbers.get(position) {
            Some(&number) => this.try_method(&methods.list[number as usize], arguments, path, is_passed_over),
            None => {
                this.note(Effects::PRINTS);
                let kinds = others.as_deref().unwrap_or_default();
                this.match_other_rows(kinds, arguments, &path, &mut |this, path| this.answer(arguments, &path)).into()
            }
        })
    }

    pub(super) fn candidates(
        &mut self,
        task: TaskId,
        heads: impl FnOnce() -> Heads<'p>,
        arguments: &[Ref],
    ) -> Candidates {
        let key = |&argument: &Ref| match self.heap.get(argument) {
            Cell::Constant(constant) if constant.is_key() => Some(constant),
            _ => None,
        };
        let keys: Vec<Option<Term>> = arguments.iter().map(key).collect();
        self.heads.entry(task).or_insert_with(heads).candidates(&keys, &mut self.heap.work)
    }

    /// The rows of a long table that are not followed one by one, by the kinds in their columns.
    pub(super) fn match_other_rows(
        &mut self,
        columns: &[Kinds],
        arguments: &[Ref],
        path: &Path,
        k: Next<'_, 'p>,
    ) -> Outcome {
        let cell = |&kinds: &Kinds| Unknown { kinds, is_ground: !kinds.may_be_unbound(), source: Source::Blurred };
        let row: Vec<Ref> = columns.iter().map(|kinds| self.unknown(cell(kinds))).collect();
        let outcome = self.unify_all(arguments, &row, path.doubted(), k).or_failing();
        self.repeated(outcome, Count::Many)
    }

    fn try_method(&mut self, method: &'p Method, arguments: &[Ref], path: Path, is_passed_over: bool) -> Tried {
        (self.frame.method, self.frame.goal) = (Some(method), None);
        self.frame.locals.clear();
        self.frame.locals.extend(arguments);
        for &name in &method.locals[arguments.len()..] {
            let name = if let LocalName::Named(symbol) = name { Some(symbol) } else { None };
            let variable = self.new_variable(Origin { name, ..Origin::at(method.span) });
            self.frame.locals.push(variable);
        }
        let arity = arguments.len();
        let branch = (&method.goals[..], method.head_length);
        self.try_branch(branch, path, is_passed_over, &mut |this, path| {
            let values = this.frame.locals[..arity].to_vec();
            this.answer(&values, &path)
        })
    }

    /// Records a solution of the present procedure.
    pub(super) fn answer(&mut self, values: &[Ref], path: &Path) -> Outcome {
        let (task, precision) = (self.key().task, self.own_precision());
        let footprint = self.survey.footprint(task);
        // What a test has found out about the state matters to its caller, but what a command has does not.
        let known = if self.is_fallible(task) { footprint.touches() } else { footprint.writes };
        let mut answer = Answer {
            values: self.heap.freeze(values),
            state: path.state.restricted(known).loose_only_within(footprint.writes),
            certainty: path.certainty,
            is_doubtful: path.is_doubtful,
        };
        let admission = &mut self.frame.answer_admissions[usize::from(path.is_doubtful)];
        loop {
            match admission.judge(&answer.values, &answer.state, !answer.state.entries().is_empty(), precision) {
                Verdict::Exact => break,
                Verdict::Loosen => answer.state = State::with_loose(footprint.writes),
                Verdict::Blur(values) => break (answer.values, answer.is_doubtful) = (values, true),
            }
        }
        if self.frame.rests.last() != Some(&path.rest) {
            self.frame.rests.push(path.rest);
        }
        self.add_answer(answer);
        Outcome::ENDED
    }

    fn add_answer(&mut self, new: Answer) {
        let frame = &mut self.frame;
        let position =
            *frame.answer_positions.entry((new.values.clone(), new.state.clone())).or_insert(frame.answers.len());
        let Some(old) = frame.answers.get_mut(position) else { return frame.answers.push(new) };
        frame.tally.has_merged = true;
        frame.tally.is_unordered |= new.certainty < old.certainty;
        let certainty = old.certainty.min(new.certainty);
        if old.is_doubtful && !new.is_doubtful {
            *old = new;
        }
        old.certainty = certainty;
    }
}
