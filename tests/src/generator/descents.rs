//! Writes programs whose tasks count down by calling themselves last, among methods that may keep that from looping.
//!
//! Whether a call loops shows only in its trace and in the stack that it takes, so many of the calls end in an error or
//! go very deep.

use super::Writer;

const TASKS: usize = 8;
const ANNOTATIONS: &[&str] = &[
    "[predicate]",
    "[predicate]",
    "[predicate]",
    "[fallible]",
    "[fallible]",
    "",
    "[retriable]",
    "[fallible] [randomly]",
];
/// What a recursive method does on its way down. The last leaves a choice point.
const STEPS: &[&str] = &["", "", "", "", "down", "[inc Count]", "[Either ?]"];
const BOTTOMS: &[&str] = &["[Throw bottom]", "[Throw bottom]", "[Picky fox]", "[Fail]", "bottom"];
const PATTERNS: &[&str] = &["p", "q", "7", "[]", "[p | ?]"];
/// The first matches no pattern.
const ARGUMENTS: &[&str] = &["x", "x", "x", "x", "x", "x", "x", "p", "[p]", "?"];
/// Short; longer than a trace; more than a small stack holds; and endless.
const DEPTHS: &[i32] = &[2, 3, 3, 3, 14, 14, 40_000, -1];

impl Writer {
    /// A script, and its calls.
    pub(super) fn descents(&mut self) -> (String, Vec<String>) {
        let mut script = "initially: [set Count = 0]\nPicky owl: picked\n[predicate] Either p.\nEither q.\n".to_owned();
        let mut calls = Vec::new();
        for number in 0..TASKS {
            let (name, width) = (format!("Down{number}"), self.between(0, 4));
            script += &self.descent(&name, width);
            let (depth, after) = (self.choose(DEPTHS), self.choose(&["", "", "done", "[Fail]", "[Throw after]"]));
            let arguments = self.several(width, width, |this| this.choose(ARGUMENTS).to_owned());
            calls.push(format!("[{name} {depth} {arguments}] {after}"));
        }
        // Whatever the others do, this reaches a limit: on calls if it loops, and on stack if not.
        script += "\nSpin: [Idle] [Spin]\nIdle.\n";
        calls.push("[Spin]".to_owned());
        (script, calls)
    }

    /// A task of a counter and `width` more arguments.
    fn descent(&mut self, name: &str, width: usize) -> String {
        let blanks = " ?".repeat(width);
        let mut methods = vec![format!("{name} 0{blanks}: {}", self.choose(BOTTOMS))];
        for column in 0..width {
            if self.chance(80) {
                let (before, after) = (" ?".repeat(column), " ?".repeat(width - column - 1));
                methods.push(format!("{name} ?{before} {}{after}: [> Count 2] other", self.choose(PATTERNS)));
            }
        }
        if self.chance(10) {
            methods.push(format!("{name} ?{blanks}: any"));
        }
        let (step, next) = (self.choose(STEPS), self.several(width, width, |this| this.choose(ARGUMENTS).to_owned()));
        let recursive = format!("{name} ?n{blanks}: [Different ?n 0] [set ?m = ?n - 1] {step} [{name} ?m {next}]");
        let place = if self.chance(60) { 0 } else { self.between(0, methods.len()) };
        methods.insert(place, recursive);
        format!("\n{} task {name} ?{blanks}.\n{}\n", self.choose(ANNOTATIONS), methods.join("\n"))
    }
}
