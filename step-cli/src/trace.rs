//! What `stepgen run --trace` shows on standard error.

use std::io::{self, Write};
use std::ops::ControlFlow;

use stepgen::internal::{Stage, TraceEvent};

use crate::excerpt;

/// Deeper methods are indented no further, and show their depth as a number.
const DEEPEST_INDENT: usize = 16;
const CALL_WIDTH: usize = 80;
const FILE_WIDTH: usize = 60;

/// Shows one line. It breaks when nobody is reading, since a trace can be all but endless.
pub fn show(event: TraceEvent<'_>) -> ControlFlow<()> {
    match io::stderr().write_all(line(event).as_bytes()) {
        Ok(()) => ControlFlow::Continue(()),
        Err(_) => ControlFlow::Break(()),
    }
}

fn line(TraceEvent { stage, depth, call, file, line }: TraceEvent<'_>) -> String {
    let verb = match stage {
        Stage::Mismatched => "no match",
        Stage::Tried => "try",
        Stage::Matched => "match",
        Stage::Succeeded => "succeed",
        Stage::Looped => "loop",
        Stage::Retried => "retry",
        Stage::GivenUp => "give up",
    };
    let mut indent = "| ".repeat(depth.min(DEEPEST_INDENT));
    if depth > DEEPEST_INDENT {
        indent += &format!("({depth}) ");
    }
    let (call, file) = (excerpt::start(call, CALL_WIDTH), excerpt::end(file, FILE_WIDTH));
    format!("{indent}{verb:<8} {call}  {file}:{line}\n")
}
