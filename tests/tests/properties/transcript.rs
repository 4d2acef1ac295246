//! Runs the calls of a generated program, and compares one run with another.

use std::sync::Arc;

use step_runtime::internal::{Executable, ModuleInternals};
use step_runtime::{Call, ErrorKind, Module, Save};
use step_tests::generator::Sample;
use step_tests::judge::AnyScript;
use stepgen::internal::{Checked, Optimizations};

use crate::contents::contents;

/// Low, so that a call that backtracks without end costs little.
const MOST_CALLS: u64 = 5000;
/// Each call runs this often, so that it also meets the state that later ones leave.
pub const ROUNDS: usize = 2;

/// What one call gave, and the state that it left.
#[derive(Debug)]
pub struct Turn {
    /// The text, without the names of unbound variables.
    pub result: Result<String, ErrorKind>,
    pub state: Save,
}

/// Compiles a sample, and panics with the diagnostics if it or one of its calls is refused.
pub fn compile(sample: &Sample, optimizations: Optimizations) -> Checked {
    let compilation = sample.builder().optimizations(optimizations).compile();
    let Some(checked) = compilation.program() else {
        let errors = compilation.messages().filter(|message| message.is_error());
        panic!("{sample}\n{}", errors.map(|error| error.render(false) + "\n").collect::<String>());
    };
    if let Some(Err(error)) = checked.calls().iter().find(|call| call.is_err()) {
        panic!("{sample}\n{}", error.message);
    }
    checked.clone()
}

/// A module of a generated program, in its initial state.
pub fn start(program: Arc<Executable>, seed: u64) -> Module<AnyScript> {
    let mut module = Module::from_program(program, seed);
    module.limits_mut().calls = MOST_CALLS;
    module
}

/// Runs the call with this index, from 0. `None` if it cannot be compared with another run of it.
pub fn turn(module: &mut Module<AnyScript>, checked: &Checked, index: usize) -> Option<Turn> {
    let result = match module.text(Call::named(checked.calls()[index].as_ref().expect("a call that compiles"), ())) {
        Ok(text) => Ok(without_variable_names(&text)),
        // Optimisations change where a limit falls, and whether a loop has to copy a cyclic value and so finds it.
        Err(error) if error.kind() == ErrorKind::Limit || error.message() == "a value contains itself" => return None,
        Err(error) => Err(error.kind()),
    };
    Some(Turn { result, state: module.state().to_save() })
}

/// Runs the calls in [`ROUNDS`], and stops before one that cannot be compared.
pub fn run(program: Arc<Executable>, checked: &Checked, seed: u64) -> Vec<Turn> {
    let (mut module, count) = (start(program, seed), checked.calls().len());
    (0..ROUNDS * count).map_while(|index| turn(&mut module, checked, index % count)).collect()
}

/// Compiles a sample and runs it on the evaluator.
pub fn evaluate(sample: &Sample, optimizations: Optimizations) -> Vec<Turn> {
    let checked = compile(sample, optimizations);
    run(checked.to_program(), &checked, sample.seed)
}

/// Counts the turns that were compared, to show that few were left out.
#[derive(Debug, Default)]
pub struct Tally {
    possible: usize,
    compared: usize,
}

impl Tally {
    pub fn count(&mut self, compared: usize, possible: usize) {
        self.compared += compared;
        self.possible += possible;
    }

    /// Panics unless two runs agree as far as both go. `change` says how the second differs from the first.
    pub fn assert_same(&mut self, sample: &Sample, change: &str, first: &[Turn], second: &[Turn]) {
        for (number, (first, second)) in (1..).zip(first.iter().zip(second)) {
            assert_eq!(first.result, second.result, "{sample}\nthe result of turn {number} differs {change}");
            if first.state != second.state {
                let (first, second) = (contents(&first.state), contents(&second.state));
                assert_eq!(first, second, "{sample}\nthe state after turn {number} differs {change}");
            }
        }
        self.count(first.len().min(second.len()), ROUNDS * sample.calls.len());
    }

    pub fn assert_few_left_out(&self) {
        let Self { possible, compared } = *self;
        assert!(compared > 0 && compared * 100 >= possible * 95, "only {compared} of {possible} were compared");
    }
}

/// Which of two aliased variables lends its name depends on the optimisations.
fn without_variable_names(text: &str) -> String {
    let mut pieces = text.split('?');
    let start = pieces.next().unwrap_or_default();
    let rest = pieces.map(|piece| piece.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_'));
    std::iter::once(start).chain(rest).collect::<Vec<_>>().join("?")
}
