//! Writes up a sample, for a person or for a tool.

use std::cmp::Reverse;

use serde_json::{Value, json};
use step_runtime::ErrorKind;
use stepgen::internal::WrittenMethod;

use super::tally::{Problem, Tally};
use crate::driver::kind_name;
use crate::excerpt;

const MOST_METHODS_SHOWN: usize = 50;
const SOURCE_WIDTH: usize = 70;

pub struct Report<'r> {
    pub tally: &'r Tally,
    pub first_seed: u64,
    /// Each with whether it was used.
    pub methods: &'r [(WrittenMethod<'r>, bool)],
    pub unused_branches: &'r [WrittenMethod<'r>],
    /// The command that repeats the run with a seed.
    pub replay: &'r dyn Fn(u64) -> String,
}

impl Report<'_> {
    pub fn to_text(&self) -> String {
        let mut sections = vec![self.summary()];
        sections.extend(self.problems().into_iter().map(|problem| self.describe(problem)));
        if self.tally.unlisted > 0 {
            sections.push(format!("{} ended with other messages.", counted(self.tally.unlisted, "more run")));
        }
        // With no success every method is unused, which tells nothing.
        sections.extend((self.tally.succeeded > 0).then(|| self.list_unused()));
        if !self.unused_branches.is_empty() {
            sections.push(list(
                format!("Branches never taken, {}:", self.unused_branches.len()),
                self.unused_branches.iter(),
            ));
        }
        sections.join("\n\n") + "\n"
    }

    pub fn to_json(&self) -> String {
        let problem = |Problem { count, error, seed }: &Problem| {
            let mut entry = json!({ "count": count, "seed": seed, "replay": (self.replay)(*seed) });
            if error.kind() == ErrorKind::Failed {
                entry["failed"] = true.into();
            } else {
                let trace = error.trace().iter().map(|frame| {
                    let mut entry = place(&frame.task, &frame.file, frame.line);
                    entry["arguments"] = frame.arguments.clone().into();
                    entry
                });
                entry["error"] = kind_name(error.kind()).into();
                entry["message"] = error.message().into();
                entry["trace"] = trace.collect();
            }
            entry
        };
        let (distinct_texts, has_more) = self.tally.distinct_texts();
        let listed = |unused: &WrittenMethod<'_>| place(unused.task, unused.file, unused.line);
        let report = json!({
            "runs": self.tally.runs,
            "seed": self.first_seed,
            "succeeded": self.tally.succeeded,
            "distinct_texts": distinct_texts,
            "distinct_texts_capped": has_more,
            "problems": self.problems().into_iter().map(problem).collect::<Value>(),
            "unlisted_problem_runs": self.tally.unlisted,
            "methods": self.methods.len(),
            "unused_methods": self.unused().map(listed).collect::<Value>(),
            "unused_branches": self.unused_branches.iter().map(listed).collect::<Value>(),
        });
        format!("{report}\n")
    }

    /// The commonest first.
    fn problems(&self) -> Vec<&Problem> {
        let mut problems: Vec<_> = self.tally.problems.iter().collect();
        problems.sort_by_key(|problem| Reverse(problem.count));
        problems
    }

    fn unused(&self) -> impl Iterator<Item = &WrittenMethod<'_>> {
        self.methods.iter().filter(|(_, is_used)| !is_used).map(|(method, _)| method)
    }

    fn summary(&self) -> String {
        let (Tally { runs, succeeded, .. }, (distinct_texts, has_more)) = (self.tally, self.tally.distinct_texts());
        format!(
            "{} from seed {}: {succeeded} succeeded, with {}{}.",
            counted(*runs, "run"),
            self.first_seed,
            if has_more { "more than " } else { "" },
            counted(distinct_texts as u64, "distinct text"),
        )
    }

    fn describe(&self, Problem { count, error, seed }: &Problem) -> String {
        let outcome = match error.kind() {
            ErrorKind::Failed => "the call failed".to_owned(),
            _ if error.message().is_empty() => {
                format!("bailed out after: {}", excerpt::start(error.printed(), SOURCE_WIDTH))
            }
            kind => format!("error[{}]: {error}", kind_name(kind)),
        };
        format!("{}: {outcome}\n  replay: {}", counted(*count, "run"), (self.replay)(*seed))
    }

    fn list_unused(&self) -> String {
        let count = self.unused().count();
        if count == 0 {
            return "Every method was used.".to_owned();
        }
        list(format!("Never used, {count} of {}:", counted(self.methods.len() as u64, "method")), self.unused())
    }
}

fn list<'w>(heading: String, mut unused: impl Iterator<Item = &'w WrittenMethod<'w>>) -> String {
    let line = |WrittenMethod { file, line, source, .. }: &WrittenMethod<'_>| {
        format!("  {file}:{line}  {}", excerpt::start(source, SOURCE_WIDTH))
    };
    let mut lines = vec![heading];
    lines.extend(unused.by_ref().take(MOST_METHODS_SHOWN).map(line));
    if let rest @ 1.. = unused.count() {
        lines.push(format!("  and {rest} more, which --json lists"));
    }
    lines.join("\n")
}

fn place(task: &str, file: &str, line: u32) -> Value {
    json!({ "task": task, "file": file, "line": line })
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
