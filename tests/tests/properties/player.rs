//! Compiles a generated program and runs its calls.

use std::sync::Arc;

use step_runtime::internal::{Executable, ModuleInternals};
use step_runtime::{Call, Error, Module};
use step_tests::generator::{Sample, is_descent};
use step_tests::judge::AnyScript;
use step_tests::quiet::without_warnings;
use stepgen::internal::{Checked, Optimizations};

/// Low, so that a call that backtracks without end costs little.
const MOST_CALLS: u64 = 5000;
/// Lower still, since many of those calls are meant to go on for ever.
const MOST_CALLS_IN_DESCENT: u64 = 300;
/// Each call runs this often, so that it also meets the state that later ones leave.
const ROUNDS: usize = 2;

/// The text of a call, or its error.
pub type Outcome = Result<String, Error>;

/// Compiles a sample, and panics with the diagnostics if it or one of its calls is refused.
pub fn compile(sample: &Sample, optimizations: Optimizations) -> Checked {
    let compilation = without_warnings(sample.builder()).optimizations(optimizations).compile();
    let Some(checked) = compilation.program() else {
        let errors = compilation.messages().filter(|message| message.is_error());
        panic!("{sample}\n{}", errors.map(|error| error.render(false) + "\n").collect::<String>());
    };
    if let Some(Err(error)) = checked.calls().iter().find(|call| call.is_err()) {
        panic!("{sample}\n{}", error.message);
    }
    checked.clone()
}

/// A module of a generated program, and the tasks that stand for its calls.
pub struct Player {
    pub module: Module<AnyScript>,
    tasks: Vec<String>,
}

impl Player {
    /// Runs `executable`, which must come from the same sample as `checked`, from its initial state.
    pub fn new(executable: Arc<Executable>, checked: &Checked, seed: u64) -> Self {
        let mut module = Module::from_program(executable, seed);
        module.limits_mut().calls = if is_descent(seed) { MOST_CALLS_IN_DESCENT } else { MOST_CALLS };
        Self { module, tasks: checked.calls().iter().flatten().cloned().collect() }
    }

    /// Runs a program on the evaluator.
    pub fn live(checked: &Checked, seed: u64) -> Self {
        Self::new(checked.to_program(), checked, seed)
    }

    /// How many turns it takes to run every call in each round.
    pub fn turns(&self) -> usize {
        ROUNDS * self.tasks.len()
    }

    /// Runs the call that is due on this turn, from 0.
    pub fn play(&mut self, turn: usize) -> Outcome {
        self.module.text(Call::named(&self.tasks[turn % self.tasks.len()], ()))
    }
}
