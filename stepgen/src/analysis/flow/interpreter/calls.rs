//! Calls a task: finds the procedure for what is known of the call, and goes on from each of its answers.

use std::rc::Rc;

use super::context::{Interpreter, Next};
use super::goals::Step;
use crate::analysis::flow::domain::{
    Certainty, Count, Effects, Match, Node, Outcome, Path, Places, Reason, Ref, Rest, Shape, Source, State, Unknown,
    Verdict,
};
use crate::analysis::flow::procedure::{Answer, Edge, Key, Mode, ProcedureId, Summary};
use crate::ir::{Body, Operand, TaskId};

/// In a body with more goals left than this, a call that is sure to give one answer takes no stack.
const MOST_NESTED_CALLS: usize = 8;
const MOST_SUSPECT_SETS: usize = 2;

struct Call {
    task: TaskId,
    procedure: ProcedureId,
    summary: Rc<Summary>,
    /// As the caller has them.
    arguments: Shape,
    is_fallible: bool,
    is_blurred: bool,
    reads_loose_state: bool,
}

impl Call {
    /// Whether its success tells the caller nothing about its arguments.
    fn is_command(&self) -> bool {
        !self.is_fallible && self.arguments.is_ground()
    }

    fn may_fail(&self) -> bool {
        self.is_fallible && self.summary.may_run_out
    }
}

impl<'p> Interpreter<'p> {
    pub(super) fn call_task(&mut self, task: TaskId, arguments: &[Ref], path: Path, k: Next<'_, 'p>) -> Outcome {
        match &self.program.task(task).body {
            Body::Builtin(builtin) => return self.call_builtin(builtin, arguments, path, k),
            Body::Extern(external) => return self.call_extern(task, external, arguments, path, k),
            Body::Methods(_) | Body::Facts => self.check_declared_types(task, arguments, &path),
        }
        let call = self.request(task, arguments, &path, path.wants_all);
        let (outcome, is_retried) = self.go_on_from(&call, arguments, &path, k);
        if path.wants_all || !is_retried || !call.summary.may_answer_again() {
            return outcome;
        }
        let call = self.request(task, arguments, &path, true);
        self.go_on_from(&call, arguments, &path, k).0
    }

    pub(super) fn call_without_nesting(
        &mut self,
        task: TaskId,
        operands: &[Operand],
        path: &mut Path,
        left: usize,
    ) -> Option<Step> {
        if left <= MOST_NESTED_CALLS || !matches!(self.program.task(task).body, Body::Methods(_)) {
            return None;
        }
        let arguments = self.values(operands);
        let call = self.request(task, &arguments, path, path.wants_all);
        let [answer] = &call.summary.answers[..] else { return None };
        if call.may_fail() || call.summary.may_answer_again() || !call.is_command() {
            return None;
        }
        self.check_declared_types(task, &arguments, path);
        *path = self.take_answer(&call, answer, &arguments, path)?;
        Some(Step::Passed)
    }

    fn request(&mut self, task: TaskId, values: &[Ref], path: &Path, wants_all: bool) -> Call {
        let arguments = self.heap.freeze(values);
        let key = self.admitted_key(task, &arguments, path, wants_all);
        let (is_blurred, reads_loose_state) =
            (key.mode.is_doubtful && !path.is_doubtful, !key.state.loose().is_empty());
        let (procedure, summary) = self.consult(key);
        let is_fallible = self.is_fallible(task);
        self.note(summary.effects);
        if summary.may_run_out && !self.program.task(task).is_fallible() {
            self.note(Effects::ERRS.with(Effects::STOPS));
        }
        if is_fallible || !arguments.is_ground() {
            self.suspect(self.survey.footprint(task).reads);
        }
        self.heap.work += 10;
        if self.frame.known_edges.insert((procedure, self.frame.goal.map(std::ptr::from_ref))) {
            let repeats =
                procedure == self.frame.procedure && !is_blurred && self.is_own_call(values, &arguments, path);
            self.frame.edges.push(Edge {
                callee: procedure,
                goal: self.frame.goal,
                arguments: arguments.clone(),
                repeats,
            });
        }
        Call { task, procedure, summary, arguments, is_fallible, is_blurred, reads_loose_state }
    }

    /// Whether a call with the present procedure's key has the very same values, before any solution has been given.
    fn is_own_call(&self, values: &[Ref], shape: &Shape, path: &Path) -> bool {
        let is_vague = shape.parts().iter().any(|part| matches!(part.node, Node::Unknown(..) | Node::Many(..)));
        let are_same = || {
            values.iter().zip(&self.frame.locals).all(|(&new, &old)| self.heap.resolve(new) == self.heap.resolve(old))
        };
        (!is_vague || are_same()) && (!path.wants_all || self.frame.answers.is_empty())
    }

    fn admitted_key(&mut self, task: TaskId, arguments: &Shape, path: &Path, wants_all: bool) -> Key {
        let footprint = self.survey.footprint(task);
        let state = path.state.restricted(footprint.reads);
        let mode = Mode {
            is_doubtful: path.is_doubtful,
            has_assumed: path.has_assumed && !state.loose().is_empty(),
            wants_all,
            is_parsing: path.is_parsing,
            is_starting: self.key().mode.is_starting && !footprint.touches().is_empty(),
        };
        let mut key = Key { task, arguments: arguments.clone(), state, mode, suspects: Places::default() };
        key.suspects = self.suspects_for(&key, Places::default());
        if self.numbers.contains_key(&key) {
            return key;
        }
        loop {
            let precision = self.effort.precision_of_calls(&key, self.heap.work);
            let admission = self.admissions.entry((task, key.mode, key.is_exact())).or_default();
            match admission.judge(arguments, &key.state, key.state.knows_any(footprint.reads), precision) {
                Verdict::Exact => return key,
                Verdict::Loosen => {
                    let lost = self.ties.around(key.state.known(footprint.reads));
                    (key.state, key.mode.has_assumed) =
                        (State::with_loose(footprint.reads), !footprint.reads.is_empty());
                    key.suspects = self.suspects_for(&key, lost);
                }
                Verdict::Blur(arguments) => {
                    return Key { arguments, mode: Mode { is_doubtful: true, ..key.mode }, ..key };
                }
            }
        }
    }

    /// The caller's suspects and some more, as far as they matter to a call. A task is told of only a few such sets.
    fn suspects_for(&mut self, key: &Key, more: Places) -> Places {
        let loose = if key.mode.has_assumed { key.state.loose() } else { Places::default() };
        let suspects = self.frame.suspects.with(more).within(loose);
        if suspects == loose || key.mode.is_doubtful {
            return loose;
        }
        let known = self.suspect_sets.entry(key.task).or_default();
        known.extend((known.len() < MOST_SUSPECT_SETS && !known.contains(&suspects)).then_some(suspects));
        if known.contains(&suspects) { suspects } else { loose }
    }

    /// What comes of the call and all that follows. The flag says whether what follows may come back for more.
    fn go_on_from(&mut self, call: &Call, arguments: &[Ref], path: &Path, k: Next<'_, 'p>) -> (Outcome, bool) {
        let summary = &*call.summary;
        let (mut each, mut is_sure, mut real_failure, mut has_gone_on) = (Outcome::NOTHING_YET, false, None, false);
        self.frame.tally.is_unordered |= summary.is_unordered;
        self.frame.tally.has_merged |= summary.has_merged;
        self.frame.tally.has_untried |= summary.has_untried;
        for (position, answer) in summary.answers.iter().enumerate() {
            if is_sure && !path.wants_all && !summary.is_unordered {
                self.frame.tally.has_untried = true;
                break;
            }
            // Whoever wants one solution gets this one only if it comes first, or if those before it lead nowhere.
            let is_rival = !path.wants_all
                && summary.answers.len() > 1
                && (summary.is_unordered || position > 0 && each.may_end());
            let outcome = self.undoing(|this| {
                let next = this.take_answer(call, answer, arguments, path)?;
                this.is_only_way = summary.answers.len() == 1 && (path.wants_all || !call.summary.may_answer_again());
                Some(k(this, if is_rival { next.at_most(Certainty::Possible) } else { next }))
            });
            let Some(outcome) = outcome else { continue };
            (each, has_gone_on) = (each.or(outcome), true);
            is_sure |= answer.certainty == Certainty::Certain && !outcome.may_fail;
            // With only one solution, a draw that leads nowhere is not made good by another.
            let is_real = answer.certainty <= Certainty::Possible
                && !answer.is_doubtful
                && !call.is_blurred
                && !call.summary.may_answer_again();
            real_failure = real_failure.or(outcome.failure.filter(|_| is_real));
        }
        let may_fail = !is_sure && (call.may_fail() || each.may_fail);
        let mut failure = real_failure.or(each.failure.filter(|_| has_gone_on)).filter(|_| may_fail);
        if may_fail && call.may_fail() && summary.failure.is_some() && !(call.is_blurred && has_gone_on) {
            failure = self.fail_for(Reason::Call(call.procedure, call.arguments.clone())).failure;
        }
        let ends = if summary.solutions == Count::Many { each.ends.plus(each.ends) } else { each.ends };
        (Outcome { may_fail, ends, failure }, each.may_fail && !is_sure)
    }

    /// Binds the arguments as an answer does, and gives the path from there. There is none if it does not fit them.
    fn take_answer(&mut self, call: &Call, answer: &Answer, arguments: &[Ref], path: &Path) -> Option<Path> {
        let is_command = call.is_command();
        if !is_command {
            let values = self.heap.thaw(&answer.values);
            let fits =
                arguments.iter().zip(values).all(|(&argument, value)| self.heap.unify(argument, value) != Match::No);
            for (element, _) in std::mem::take(&mut self.heap.pending_elements) {
                self.heap.swallow(element, Unknown::any(Source::Blurred));
            }
            if !fits {
                return None;
            }
        }
        let mut next = Path { state: path.state.overlaid(&answer.state), ..path.at_most(answer.certainty) };
        self.suspect(answer.state.loose());
        next.has_assumed |= !is_command
            && (answer.certainty == Certainty::Guessed
                || answer.certainty == Certainty::Possible && call.reads_loose_state);
        if (answer.is_doubtful || call.is_blurred) && !path.is_doubtful {
            if is_command {
                // It returns in any case, so only what it has done to the state is in doubt.
                next.state = path.state.clone();
                self.forget(self.survey.footprint(call.task).writes, &mut next);
            } else {
                next.is_doubtful = true;
            }
        }
        // A path that has lost track of some state no longer knows how that goes with the rest.
        next.has_assumed |= next.state.loose() != path.state.loose();
        if call.is_fallible && call.summary.wears_out {
            next.rest = next.rest.max(Some(Rest { calls: u32::MAX, slot: !call.task }));
        }
        Some(next)
    }
}
