//! The arguments that every command takes to name a program, and the way from them to a checked one.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, FromArgMatches, ValueEnum};
use step_runtime::Layout;
use stepgen::internal::{Building, Checked, Compilation, Remedy};
use stepgen::{Builder, Edition, Level, Lint};

use crate::terminal;

const HEADING: &str = "Compiler options";

/// Which files make up the program, and how to compile them.
#[derive(Debug, Args)]
pub struct ProgramArguments {
    /// Files and folders of the program, loaded in this order
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,

    /// Turn undefined tasks, wrong argument counts and the like into warnings and run-time errors
    #[arg(long, help_heading = HEADING)]
    lenient: bool,

    /// The version of Step that the program is written in [default: from step.toml, or else 2026]
    #[arg(long, value_name = "YEAR", value_parser = edition_parser(), help_heading = HEADING)]
    edition: Option<Edition>,

    /// The rules for spacing and capitals; classic is those of the reference interpreter [default: from step.toml, or
    /// else natural]
    #[arg(long, value_enum, help_heading = HEADING)]
    layout: Option<LayoutName>,

    /// The folder in which `require` finds libraries
    #[arg(long = "lib", value_name = "DIR", help_heading = HEADING)]
    pub library: Option<PathBuf>,

    #[command(flatten)]
    lints: LintLevels,
}

impl ProgramArguments {
    /// A builder with all these choices made.
    pub fn builder(&self) -> Result<Builder> {
        let (first, others) = self.paths.split_first().context("name a file or a folder")?;
        let builder = others.iter().fold(Builder::new(first), Builder::path);
        let builder = self.library.iter().fold(builder, Builder::library);
        let builder = self.lints.0.iter().fold(builder, |builder, &(lint, level)| builder.lint(lint, level));
        let builder = match self.layout {
            Some(LayoutName::Natural) => builder.layout(Layout::Natural),
            Some(LayoutName::Classic) => builder.layout(Layout::Classic),
            None => builder,
        };
        let builder = self.edition.into_iter().fold(builder, Builder::edition);
        Ok(if self.lenient { builder.lenient(true) } else { builder }.stand_ins(true).bare_calls())
    }

    /// The words of a command line that makes the same choices.
    pub fn to_words(&self) -> Vec<String> {
        // A path that starts with a dash would be taken for a flag.
        let word = |path: &PathBuf| match path.display().to_string() {
            path if path.starts_with('-') => format!("./{path}"),
            path => path,
        };
        let mut words: Vec<String> = self.paths.iter().map(word).collect();
        words.extend(self.lenient.then(|| "--lenient".to_owned()));
        let mut option = |flag: &str, value: &str| words.extend([format!("--{flag}"), value.to_owned()]);
        if let Some(edition) = self.edition {
            option("edition", edition.name());
        }
        if let Some(layout) = self.layout.and_then(|layout| layout.to_possible_value()) {
            option("layout", layout.get_name());
        }
        if let Some(library) = &self.library {
            option("lib", &word(library));
        }
        for &(lint, chosen) in &self.lints.0 {
            LEVEL_FLAGS
                .iter()
                .filter(|(_, level, _)| *level == chosen)
                .for_each(|(flag, ..)| option(flag, lint.name()));
        }
        words
    }
}

/// A program that was not refused.
pub enum Accepted<'c> {
    /// Step, BotL or both.
    Tasks(&'c Checked),
    /// Steps.
    Building(&'c Building),
}

/// Shows the diagnostics, and gives the program unless they refuse it.
pub fn accept<'c>(builder: &Builder, compilation: &'c Compilation) -> Result<&'c Checked> {
    report(builder, compilation, compilation.program())
}

/// [`accept`], for the commands that also take a Steps building.
pub fn accept_any_language<'c>(builder: &Builder, compilation: &'c Compilation) -> Result<Accepted<'c>> {
    report(
        builder,
        compilation,
        compilation.program().map(Accepted::Tasks).or(compilation.building().map(Accepted::Building)),
    )
}

fn report<T>(builder: &Builder, compilation: &Compilation, program: Option<T>) -> Result<T> {
    let colour = terminal::has_colour();
    let mut errors = 0;
    for message in compilation.messages() {
        errors += usize::from(message.is_error());
        terminal::show_diagnostic(&message.render(colour));
    }
    program.with_context(|| {
        let cause = if errors == 1 { "the error".to_owned() } else { format!("the {errors} errors") };
        let remedy =
            Remedy::for_refusal(builder, compilation).map(|remedy| format!("; it loads with `{}`", remedy.flags()));
        format!("the program was refused because of {cause} above{}", remedy.unwrap_or_default())
    })
}

fn edition_parser() -> impl TypedValueParser<Value = Edition> {
    PossibleValuesParser::new(Edition::ALL.iter().map(|edition| edition.name())).try_map(|name| name.parse::<Edition>())
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum LayoutName {
    Natural,
    Classic,
}

/// `--allow`, `--warn` and `--deny` in the order given, which derived arguments would lose. The last one counts.
#[derive(Debug)]
struct LintLevels(Vec<(Lint, Level)>);

const LEVEL_FLAGS: [(&str, Level, &str); 3] = [
    ("allow", Level::Allow, "Say nothing about a lint"),
    ("warn", Level::Warn, "Warn about a lint"),
    ("deny", Level::Deny, "Refuse a program in which a lint finds something"),
];

impl Args for LintLevels {
    fn augment_args(command: clap::Command) -> clap::Command {
        let names: Vec<_> = Lint::ALL.iter().map(|lint| lint.name()).collect();
        command.args(LEVEL_FLAGS.map(|(flag, level, help)| {
            let argument = Arg::new(flag).long(flag).value_name("LINT").action(ArgAction::Append);
            let argument = argument.value_parser(str::parse::<Lint>).help(help).help_heading(HEADING);
            match level {
                Level::Deny => argument.long_help(format!("{help}\n\nThe lints are {}.", names.join(", "))),
                _ => argument,
            }
        }))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for LintLevels {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut placed = Vec::new();
        for (flag, level, _) in LEVEL_FLAGS {
            let places = matches.indices_of(flag).into_iter().flatten();
            let lints = matches.get_many::<Lint>(flag).into_iter().flatten();
            placed.extend(places.zip(lints).map(|(place, &lint)| (place, (lint, level))));
        }
        placed.sort_by_key(|&(place, _)| place);
        Ok(Self(placed.into_iter().map(|(_, choice)| choice).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|later| self.0.extend(later.0))
    }
}
