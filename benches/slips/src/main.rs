//! Puts single slips into working programs, and prints how many of the harmful ones `check` reports as a Markdown table.

mod extent;
#[allow(dead_code, reason = "the other benchmarks use the rest")]
#[path = "../../src/generated.rs"]
mod generated;
mod mutators;
mod play;
mod program;
mod report;
mod standard;
#[cfg(test)]
mod tests;
mod trial;

use std::path::PathBuf;
use std::process::ExitCode;
use std::{fs, io};

use clap::Parser;
use stepgen::Edition;

use crate::program::Program;
use crate::report::{print_heading, print_row, print_verdict};
use crate::standard::standard_programs;
use crate::trial::{Settings, Verdict, try_slips};

/// Count the slips that go wrong in play, and those of them that `check` reports
#[derive(Parser)]
struct Arguments {
    /// The standard programs to try [default: all of them]
    #[arg(conflicts_with = "program")]
    names: Vec<String>,

    /// Try the program in this folder or file instead
    #[arg(long, value_name = "PATH")]
    program: Option<PathBuf>,

    /// A body to run; state passes from each to the next [default: each [main] task without arguments]
    #[arg(long = "call", value_name = "BODY", requires = "program")]
    calls: Vec<String>,

    /// A file that supplies tasks which the program lacks
    #[arg(long = "stub", value_name = "FILE", requires = "program")]
    stubs: Vec<PathBuf>,

    /// A file that stands in for the program's externs in play, and that `check` does not see
    #[arg(long = "stand-in", value_name = "FILE", requires = "program")]
    stand_ins: Vec<PathBuf>,

    /// The program's edition
    #[arg(long, requires = "program")]
    edition: Option<Edition>,

    /// The folder that `require` searches
    #[arg(long = "lib", value_name = "DIR", requires = "program")]
    library: Option<PathBuf>,

    /// Chooses the slips
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// The most slips of each kind to put into one program
    #[arg(long, value_name = "N", default_value_t = 40)]
    slips: usize,

    /// How many seeds to play each slip with
    #[arg(long, value_name = "N", default_value_t = 200)]
    runs: u64,

    /// Stop a call with an error after N task calls
    #[arg(long, value_name = "N", default_value_t = 1_000_000)]
    limit: u64,

    /// List each slip that went wrong and was not reported
    #[arg(long)]
    misses: bool,

    /// List each slip that was reported, with its finding
    #[arg(long)]
    hits: bool,
}

impl Arguments {
    fn programs(&self) -> Result<Vec<Program>, String> {
        if let Some(path) = &self.program {
            let unreadable = |error: io::Error| format!("cannot read {}: {error}", path.display());
            let path = fs::canonicalize(path).map_err(unreadable)?;
            return Ok(vec![Program {
                name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
                path,
                edition: self.edition.unwrap_or_default(),
                library: self.library.clone(),
                calls: self.calls.clone(),
                stubs: self.stubs.clone(),
                stand_ins: self.stand_ins.clone(),
                ..Program::default()
            }]);
        }
        let mut programs = standard_programs();
        let known: Vec<_> = programs.iter().map(|program| program.name.as_str()).collect();
        if let Some(name) = self.names.iter().find(|name| !known.contains(&name.as_str())) {
            return Err(format!("there is no program `{name}`; the programs are {}", known.join(", ")));
        }
        programs.retain(|program| self.names.is_empty() || self.names.contains(&program.name));
        Ok(programs)
    }
}

fn run(arguments: &Arguments) -> Result<(), String> {
    let &Arguments { seed, slips, runs, limit, .. } = arguments;
    let (programs, mut reports) = (arguments.programs()?, Vec::new());
    print_heading();
    for program in &programs {
        let report = try_slips(program, Settings { seed, slips, runs, limit })
            .map_err(|reason| format!("{} cannot be played:\n{reason}", program.name))?;
        print_row(&program.name, std::slice::from_ref(&report));
        reports.push(report);
    }
    print_row("all", &reports);
    for (program, report) in programs.iter().zip(&reports) {
        if report.own_faults > 0 {
            println!(
                "\n{} goes wrong {} times with no slip; those faults are ignored.",
                program.name, report.own_faults
            );
        }
        let is_listed = |verdict: &&Verdict| if verdict.finding.is_some() { arguments.hits } else { arguments.misses };
        report.verdicts.iter().filter(is_listed).for_each(|verdict| print_verdict(program, verdict));
    }
    Ok(())
}

fn main() -> ExitCode {
    let Err(reason) = run(&Arguments::parse()) else { return ExitCode::SUCCESS };
    eprintln!("error: {reason}");
    ExitCode::FAILURE
}
