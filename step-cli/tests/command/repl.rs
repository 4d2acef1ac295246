//! `stepgen repl`, fed through a pipe.

use std::fs::{self, File};

use crate::project::{Outcome, Project};
use crate::running::Running;

const STORY: &str = "\
initially: [set Count = 0]
Next: [set Count = Count + 1] [Write Count]
fluent Met ?who.
predicate Fond ?who ?other.
Fond wren tobias.
Fond marit ysolde.
Spin: [Spin] # allow(endless-recursion)
";

fn session(lines: impl AsRef<[u8]>) -> Outcome {
    let project = Project::new(STORY);
    fs::write(project.path("lines"), lines).unwrap();
    Outcome::of(project.command("repl story").stdin(File::open(project.path("lines")).unwrap()))
}

#[test]
fn a_body_shows_its_text_its_variables_and_further_solutions() {
    let expected = "Wren\n?who = wren\n?other = tobias\nMarit\n?who = marit\n?other = ysolde\nno more\nyes\n";
    assert_eq!(session("[Fond ?who ?other] ?who\n;\n;\n\n# A comment\n[Fond wren ?]"), Outcome::printing(expected));
}

#[test]
fn the_last_solution_shown_keeps_its_state() {
    let outcome =
        session("[Next]\n[Fond ?who ?] [now [Met ?who]]\n;\n[set Mood = grim]\n[Next]\n:state\n:reset\n:state\n");
    let expected = "1\n?who = wren\n?who = marit\nyes\n2\nCount = 2\nMood = grim\n[Met marit]\nCount = 0\n";
    assert_eq!(outcome, Outcome::printing(expected));
}

#[test]
fn a_seed_replays_the_random_choices() {
    let roll = "[RandomIntegerInclusive 1 1000000000 ?n]";
    let outcome = session(format!(":seed 7\n{roll}\n{roll}\n:seed 7\n{roll}\n:seed\n:quit\n[Next]\n"));
    let lines: Vec<_> = outcome.stdout.lines().collect();
    assert!(lines[0] != lines[1] && lines[2..] == [lines[0], "7"], "{outcome:#?}");
}

#[test]
fn a_mistake_costs_only_its_line() {
    let outcome = session(b"[Nope]\n[Throw oops]\n;\n:frob\n:seed x\n:define Bad: [Zip]\n[\xff\n[= 1 2]\r\n[Next]\n");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(1), "no\n1\n"));
    for complaint in ["`Nope`", "error[thrown]", "`;` must", "`:frob`", "not a seed", "`Zip`", "never closed"] {
        assert!(outcome.stderr.contains(complaint), "{complaint}: {outcome:#?}");
    }
}

#[test]
fn a_reload_keeps_the_state_and_the_definitions() {
    let project = Project::new(STORY);
    let mut repl = Running::start(&mut project.command("repl story"));
    repl.send(":define Tally: count [Next]\n[Tally]");
    repl.stdout.assert_shows("Count 1");
    project.write("story/main.step", "Next: [");
    repl.send(":reload\n[Tally]");
    repl.stderr.assert_shows("main.step:1:7");
    repl.stdout.assert_shows("Count 2");
    project.write("story/main.step", &STORY.replace("+ 1", "+ 10"));
    repl.send(":reload\n[Tally]");
    repl.stdout.assert_shows("Count 12");
}

#[test]
fn a_broken_program_is_refused() {
    Project::new("Tale: [Missing]\n").stepgen("repl story").assert_refused("`Missing`");
}

#[cfg(unix)]
#[test]
fn an_interrupt_stops_the_call_and_not_the_session() {
    use rustix::process::{Pid, Signal, kill_process};

    let project = Project::new(STORY);
    let mut repl = Running::start(&mut project.command("repl story --limit 0"));
    repl.send("[Next] [Log spinning] [Spin]");
    repl.stderr.assert_shows("spinning");
    kill_process(Pid::from_child(&repl.child), Signal::INT).unwrap();
    repl.stderr.assert_shows("stopped");
    repl.send("Count [Next]");
    repl.stdout.assert_shows("Count 1");
}
