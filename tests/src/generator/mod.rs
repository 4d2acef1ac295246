//! Makes a Step program, and calls to run on it, from a seed. The build script uses it too.
//!
//! Every variable has a known sort, and whatever may fail has something to fall back on, so most calls succeed and
//! print. Each program draws on only some topics, since using one can change how all the rest is compiled.
//!
//! One seed in ten gives another kind of program, which is about looping: see `descents`.

mod bodies;
mod descents;
mod goals;
mod tasks;
mod terms;
mod topics;

use std::fmt;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use stepgen::internal::Optimizations;
use stepgen::{Builder, Layout};

use tasks::Task;
use terms::Scope;
use topics::Topic;

const CALLS: usize = 6;

/// A program and its calls. It displays as their source.
#[derive(Clone, Debug)]
pub struct Sample {
    /// What it was made from.
    pub seed: u64,
    /// Names and texts, starting with the script.
    pub files: Vec<(String, String)>,
    /// One-line bodies, to run in order on one state.
    pub calls: Vec<String>,
    layout: Layout,
    has_mistakes: bool,
}

impl Sample {
    /// The sample for a seed.
    pub fn new(seed: u64) -> Self {
        Writer::new(seed, false).sample(seed)
    }

    /// The same sample, except that each goal is first built as a term and then called.
    pub fn on_terms(seed: u64) -> Self {
        Writer::new(seed, true).sample(seed)
    }

    /// A builder with each call as an entry. It is lenient only if the program has mistakes on purpose.
    pub fn builder(&self) -> Builder {
        let builder = Builder::empty().layout(self.layout).lenient(self.has_mistakes);
        let builder = self.files.iter().fold(builder, |builder, (name, text)| builder.source(name, text));
        self.calls.iter().fold(builder, Builder::call)
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "# Seed {}, {:?} layout", self.seed, self.layout)?;
        self.files.iter().try_for_each(|(name, text)| writeln!(f, "# {name}\n{text}"))?;
        (1..).zip(&self.calls).try_for_each(|(number, call)| writeln!(f, "# Call {number}: {call}"))
    }
}

/// Whether the sample for a seed is about looping, and so errs and reaches limits on purpose.
pub fn is_descent(seed: u64) -> bool {
    seed % 10 == 9
}

/// Every optimisation, none, and a mix that depends on the seed.
pub fn settings(seed: u64) -> [Optimizations; 3] {
    let mut random = Pcg64Mcg::seed_from_u64(!seed);
    [Optimizations::default(), Optimizations::from_fn(|_| false), Optimizations::from_fn(|_| random.random())]
}

struct Writer {
    random: Pcg64Mcg,
    topics: Vec<&'static Topic>,
    /// The tasks so far. A task calls only those before it, and itself on something smaller, so every call ends.
    tasks: Vec<Task>,
    tables: Vec<(String, String)>,
    scope: Scope,
    /// How many goals and blocks enclose what is being written.
    depth: usize,
    /// Whether the task being written is to leave no choice point.
    is_direct: bool,
    is_on_terms: bool,
}

impl Writer {
    fn new(seed: u64, is_on_terms: bool) -> Self {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let topics = topics::ALL.iter().filter(|topic| random.random_ratio(topic.percent, 100)).collect();
        let (tasks, tables, scope) = (Vec::new(), Vec::new(), Scope::default());
        Self { random, topics, tasks, tables, scope, depth: 0, is_direct: false, is_on_terms }
    }

    fn sample(mut self, seed: u64) -> Sample {
        if is_descent(seed) {
            let (script, calls) = self.descents();
            let files = vec![("main.step".to_owned(), script)];
            return Sample { seed, files, calls, layout: Layout::Natural, has_mistakes: true };
        }
        let mut script: String = self.topics.clone().iter().map(|topic| self.fill(topic.definitions) + "\n").collect();
        if self.chance(50) {
            script += &self.grammar();
        }
        for _ in 0..self.between(4, 8) {
            script += &self.task();
        }
        if self.chance(15) {
            script += &self.long_task();
        }
        let calls = (0..CALLS).map(|_| self.call_body()).collect();
        let layout = self.choose(&[Layout::Natural, Layout::Classic]);
        let has_mistakes = self.topics.iter().any(|topic| topic.has_mistakes);
        let files = std::iter::once(("main.step".to_owned(), script)).chain(self.tables).collect();
        Sample { seed, files, calls, layout, has_mistakes }
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.random.random_ratio(percent, 100)
    }

    fn between(&mut self, least: usize, most: usize) -> usize {
        self.random.random_range(least..=most)
    }

    fn choose<T: Clone>(&mut self, choices: &[T]) -> T {
        choices.choose(&mut self.random).expect("something to choose").clone()
    }

    /// Between `least` and `most` pieces, with spaces between them.
    fn several(&mut self, least: usize, most: usize, mut piece: impl FnMut(&mut Self) -> String) -> String {
        (0..self.between(least, most)).map(|_| piece(self)).collect::<Vec<_>>().join(" ")
    }
}
