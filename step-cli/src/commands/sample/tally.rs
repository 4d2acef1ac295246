//! Counts the outcomes of runs, in bounded memory.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use step_runtime::Error;

const MOST_TEXTS: usize = 1_000_000;
/// Messages quote values, so a program can have a new one in every run.
const MOST_PROBLEMS: usize = 100;

#[derive(Default)]
pub struct Tally {
    pub runs: u64,
    pub succeeded: u64,
    /// In order of first appearance.
    pub problems: Vec<Problem>,
    /// The runs whose message came after `problems` was full.
    pub unlisted: u64,
    text_hashes: HashSet<u64>,
    has_uncounted_texts: bool,
}

/// The runs that ended with one message.
pub struct Problem {
    pub count: u64,
    /// The error of the first of them, and its seed.
    pub error: Error,
    pub seed: u64,
}

impl Tally {
    pub fn add(&mut self, seed: u64, outcome: Result<String, Error>) {
        self.runs += 1;
        match outcome {
            Ok(text) => self.add_text(&text),
            Err(error) => self.add_problem(seed, error),
        }
    }

    /// How many texts differ, and whether there are more than that.
    pub fn distinct_texts(&self) -> (usize, bool) {
        (self.text_hashes.len(), self.has_uncounted_texts)
    }

    fn add_text(&mut self, text: &str) {
        self.succeeded += 1;
        let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(text);
        if self.text_hashes.len() < MOST_TEXTS {
            self.text_hashes.insert(hash);
        } else {
            self.has_uncounted_texts |= !self.text_hashes.contains(&hash);
        }
    }

    fn add_problem(&mut self, seed: u64, error: Error) {
        let is_same = |known: &Problem| known.error.kind() == error.kind() && known.error.message() == error.message();
        match self.problems.iter().position(is_same) {
            Some(place) => self.problems[place].count += 1,
            None if self.problems.len() < MOST_PROBLEMS => self.problems.push(Problem { count: 1, error, seed }),
            None => self.unlisted += 1,
        }
    }
}
