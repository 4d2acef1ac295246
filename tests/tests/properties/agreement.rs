//! Runs a sample in two ways side by side, and requires each call to come out the same.

use step_runtime::{Error, ErrorKind, Limits, State, TraceFrame};
use step_tests::generator::{Sample, is_descent};

use crate::contents::contents;
use crate::player::{Outcome, Player};

/// The most methods that a trace names.
const TRACE_LENGTH: usize = 12;
/// By how much the limit on calls is raised for a second try. Without an index, one call may try some seventy rows.
const SECOND_TRY: u64 = 200;

/// How two runs of a sample differ, which settles how alike they must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Difference {
    /// They carry out one plan. Everything is the same, down to which limit is reached and where. Only the depth at
    /// which the stack runs out may differ.
    Engine,
    /// They have other optimisations. These change what counts towards a limit, which of two aliased variables lends
    /// its name, whether a last call loops and so leaves no line in a trace, and whether an output is returned and so
    /// shows there as a variable.
    Plan,
    /// The second builds its goals as terms, so its messages and the names of its cooldowns differ too.
    Source,
}

/// Counts what became of the turns, to show that the comparisons had something to compare.
#[derive(Debug, Default)]
pub struct Tally {
    pub compared: usize,
    /// Those of which no more could be required than that both runs gave up.
    left_out: usize,
    /// The messages of the limits that both runs reached.
    pub limits: Vec<String>,
}

impl Tally {
    /// The calls of a descent reach limits on purpose, so they say nothing about how much was compared.
    pub fn leave_out(&mut self, sample: &Sample) {
        self.left_out += usize::from(!is_descent(sample.seed));
    }

    pub fn assert_few_left_out(&self) {
        let Self { compared, left_out, .. } = *self;
        assert!(compared > 0 && left_out * 100 <= compared * 5, "{left_out} were left out, and {compared} compared");
    }
}

pub struct Pair<'s> {
    pub sample: &'s Sample,
    pub players: [Player; 2],
    pub difference: Difference,
    /// Says how the second run differs from the first.
    pub change: String,
}

impl Pair<'_> {
    pub fn assert_agreement(mut self, tally: &mut Tally) {
        (0..self.players[0].turns()).for_each(|turn| self.assert_turn_agrees(turn, tally));
    }

    /// Plays one turn on both. Afterwards they are in step again, even if the turn had to be left out.
    pub fn assert_turn_agrees(&mut self, turn: usize, tally: &mut Tally) {
        let before = self.players.each_ref().map(|player| player.module.state().clone());
        let mut outcomes = self.play(turn);
        if self.difference != Difference::Engine && is_limit(&outcomes[0]) != is_limit(&outcomes[1]) {
            // One run has finished, so with room to spare the other must too.
            self.go_back(&before);
            outcomes = self.play_with_more_calls(turn);
        }
        if let [Err(first), Err(second)] = &outcomes
            && first.kind() == ErrorKind::Limit
            && first.message() == second.message()
        {
            tally.limits.push(first.message().to_owned());
        }
        if self.difference == Difference::Engine
            && outcomes.iter().all(|outcome| error_mentions(outcome, "stack limit"))
        {
            // Their frames differ in size, so they got to different depths, and may have drawn different numbers.
            tally.compared += 1;
            return self.go_back(&before);
        }
        if self.difference != Difference::Engine && depend_on_plan(&outcomes) {
            tally.leave_out(self.sample);
            return self.go_back(&before);
        }
        tally.compared += 1;
        let (Self { sample, change, .. }, number) = (&*self, turn + 1);
        let [first, second] = self.comparable_forms(&outcomes);
        assert_eq!(first, second, "{sample}\nturn {number} differs {change}");
        let [first, second] = self.players.each_ref().map(|player| player.module.state().to_save());
        if self.difference != Difference::Source && first != second {
            assert_eq!(contents(&first), contents(&second), "{sample}\nthe state after turn {number} differs {change}");
        }
    }

    fn play(&mut self, turn: usize) -> [Outcome; 2] {
        self.players.each_mut().map(|player| player.play(turn))
    }

    fn play_with_more_calls(&mut self, turn: usize) -> [Outcome; 2] {
        self.players.each_mut().map(|player| {
            let usual: Limits = *player.module.limits();
            player.module.limits_mut().calls *= SECOND_TRY;
            let outcome = player.play(turn);
            *player.module.limits_mut() = usual;
            outcome
        })
    }

    fn go_back(&mut self, states: &[State; 2]) {
        for (player, state) in self.players.iter_mut().zip(states) {
            player.module.set_state(state.clone()).expect("the module's own state");
        }
    }

    /// As much of each outcome as must be the same.
    fn comparable_forms(&self, outcomes: &[Outcome; 2]) -> [String; 2] {
        let frames = outcomes.iter().filter_map(|outcome| outcome.as_ref().err()).map(frames_known).min().unwrap_or(0);
        let traces = outcomes.iter().filter_map(|outcome| outcome.as_ref().err()).map(without_self_calls);
        let unbound: Vec<(usize, usize)> = traces.flat_map(unbound_arguments).collect();
        outcomes.each_ref().map(|outcome| match (self.difference, outcome) {
            (Difference::Engine, _) => format!("{outcome:?}"),
            (_, Ok(text)) => without_variable_names(text),
            (Difference::Plan, Err(error)) => {
                let mut trace: Vec<TraceFrame> = without_self_calls(error).take(frames).cloned().collect();
                for &(frame, argument) in &unbound {
                    let shown = trace.get_mut(frame).and_then(|frame| frame.arguments.get_mut(argument));
                    shown.into_iter().for_each(String::clear);
                }
                without_variable_names(&format!("{:?}: {} {trace:?}", error.kind(), error.message()))
            }
            (Difference::Source, Err(error)) => format!("{:?}", error.kind()),
        })
    }
}

/// Whether nothing more can be required of two outcomes under different plans. Besides where a limit falls, a plan
/// changes whether a loop has to copy a cyclic value, and so finds it.
fn depend_on_plan(outcomes: &[Outcome; 2]) -> bool {
    outcomes.iter().all(is_limit) || outcomes.iter().any(|outcome| error_mentions(outcome, "a value contains itself"))
}

pub fn is_limit(outcome: &Outcome) -> bool {
    outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit)
}

fn error_mentions(outcome: &Outcome, words: &str) -> bool {
    outcome.as_ref().is_err_and(|error| error.message().contains(words))
}

/// The trace without the methods that were waiting on a call of their own task, as if every such call had looped.
fn without_self_calls(error: &Error) -> impl Iterator<Item = &TraceFrame> {
    let ran_out = error.message().strip_prefix("no method of `[").and_then(|call| call.split([' ', ']']).next());
    let callees = std::iter::once(ran_out).chain(error.trace().iter().map(|frame| Some(frame.task.as_str())));
    error
        .trace()
        .iter()
        .zip(callees)
        .filter(|(frame, callee)| Some(frame.task.as_str()) != *callee)
        .map(|(frame, _)| frame)
}

/// The places of the arguments that a trace shows as variables, by method.
fn unbound_arguments<'t>(trace: impl Iterator<Item = &'t TraceFrame>) -> impl Iterator<Item = (usize, usize)> {
    trace.enumerate().flat_map(|(place, frame)| {
        let variables = frame.arguments.iter().enumerate().filter(|(_, argument)| argument.starts_with('?'));
        variables.map(move |(argument, _)| (place, argument))
    })
}

/// How many of those methods an error can tell, if its trace may have been cut short.
fn frames_known(error: &Error) -> usize {
    if error.trace().len() < TRACE_LENGTH { usize::MAX } else { without_self_calls(error).count() }
}

fn without_variable_names(text: &str) -> String {
    let mut pieces = text.split('?');
    let start = pieces.next().unwrap_or_default();
    let rest = pieces.map(|piece| piece.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_'));
    std::iter::once(start).chain(rest).collect::<Vec<_>>().join("?")
}
