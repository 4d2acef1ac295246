//! Carries out lines, one after another, on one module.

use std::process::ExitCode;

use anyhow::{Context, Result, anyhow, bail};
use step_runtime::internal::ModuleInternals;
use step_runtime::{Cancel, Error, ErrorKind, Module};
use stepgen::live::{Dynamic, Loaded, Refused, Scripts};
use stepgen::{Builder, Level, Lint};

use super::directive::{self, Directive};
use super::input::Input;
use super::output::Output;
use crate::{driver, program, terminal};

pub struct Session {
    scripts: Scripts,
    module: Module<Dynamic>,
    cancel: Cancel,
    seed: u64,
    input: Input,
    output: Output,
    /// Those of the running program, which are not shown twice.
    warnings: Vec<String>,
    has_gone_wrong: bool,
}

impl Session {
    pub fn start(builder: Builder, seed: u64, limit: u64) -> Result<Self> {
        // Any task may be called from the prompt.
        let builder = builder.lint(Lint::NeverCalled, Level::Allow);
        let compilation = builder.compile();
        program::accept(&builder, &compilation)?;
        let warnings = compilation.messages().map(|message| message.render(false)).collect();

        let mut scripts = Scripts::new(builder);
        let mut module = scripts.module(seed)?;
        if let Some(error) = module.start_error() {
            bail!("the program did not start: {error}");
        }
        module.limits_mut().calls = limit;
        let (output, cancel) = (Output::default(), module.cancel_handle());
        let (listener, interrupt) = (output.clone(), cancel.clone());
        module.on_notice(move |notice| listener.notice(notice));
        ctrlc::set_handler(move || interrupt.cancel()).context("cannot listen for Ctrl-C")?;

        let mut input = Input::open()?;
        input.complete_with(scripts.task_names());
        Ok(Self { scripts, module, cancel, seed, input, output, warnings, has_gone_wrong: false })
    }

    pub fn run(mut self) -> Result<ExitCode> {
        if self.input.is_interactive() {
            let advice = "Type a body such as [Task ?x], `;` for its next solution, or :help";
            terminal::show_heading(&format!("{advice} (seed {})", self.seed));
        }
        while !self.output.is_broken()
            && let Some(line) = self.input.next_line()?
        {
            self.cancel.resume();
            let outcome = match Directive::parse(&line) {
                Ok(Directive::Quit) => break,
                directive => directive.and_then(|directive| self.obey(directive)),
            };
            if let Err(error) = outcome {
                self.has_gone_wrong = true;
                terminal::show_error(&error);
            }
        }
        self.output.finish().context("cannot write the output")?;
        // A person has seen each mistake already; a script needs to be told.
        let must_tell = self.has_gone_wrong && !self.input.is_interactive();
        Ok(if must_tell { ExitCode::from(driver::CALL_WENT_WRONG) } else { ExitCode::SUCCESS })
    }

    fn obey(&mut self, directive: Directive<'_>) -> Result<()> {
        match directive {
            Directive::Nothing | Directive::Quit => {}
            Directive::Body(body) => self.solve(body),
            Directive::More => bail!("`;` must come straight after a solution"),
            Directive::Define(text) => {
                let outcome = self.scripts.add_definitions(&mut self.module, text);
                self.report_change(outcome)?;
            }
            Directive::Reload => {
                let outcome = self.scripts.reload(&mut self.module);
                self.report_change(outcome)?;
            }
            Directive::Reset => self.module.reset(),
            Directive::Seed(Some(seed)) => {
                self.seed = seed;
                self.module.reseed(seed);
            }
            Directive::Seed(None) => self.output.lines(&self.seed.to_string()),
            Directive::State => {
                let listing = self.module.list_state()?;
                self.output.lines(if listing.is_empty() { "nothing is stored" } else { &listing });
            }
            Directive::Help => self.output.lines(&directive::help()),
        }
        Ok(())
    }

    /// The call waits at each solution while the next line is read, and any line but `;` makes it keep that one.
    fn solve(&mut self, body: &str) {
        let (call, variables) = match self.scripts.query(&mut self.module, body) {
            Ok(query) => query,
            Err(diagnostic) => {
                self.has_gone_wrong = true;
                return terminal::show_note(&diagnostic.to_string());
            }
        };
        self.input.complete_with(self.scripts.task_names());
        let mut has_solution = false;
        let outcome = self.module.browse(call, |text, values| {
            has_solution = true;
            self.output.lines(if text.is_empty() && values.is_empty() { "yes" } else { text });
            for (variable, value) in variables.iter().zip(values) {
                self.output.lines(&format!("{variable} = {value}"));
            }
            let is_kept = self.output.is_broken() || !self.input.asks_for_more();
            self.cancel.resume();
            is_kept
        });
        self.has_gone_wrong |= !has_solution || outcome.is_err();
        match outcome {
            Ok(true) => {}
            Ok(false) => self.output.lines(if has_solution { "no more" } else { "no" }),
            Err(error) => self.report_error(&error),
        }
    }

    fn report_error(&self, error: &Error) {
        self.output.lines(error.printed());
        if error.message().is_empty() && !error.printed().is_empty() {
            return;
        }
        terminal::show_note(&match error.kind() {
            // The terminal has just echoed `^C`.
            ErrorKind::Cancelled if self.input.is_interactive() => format!("\nstopped: {error}"),
            ErrorKind::Cancelled => format!("stopped: {error}"),
            kind => format!("error[{}]: {error}", driver::kind_name(kind)),
        });
    }

    fn report_change(&mut self, outcome: Result<Loaded, Refused>) -> Result<()> {
        let (messages, dropped) = match outcome {
            Ok(loaded) => (loaded.warnings, Some(loaded.dropped)),
            Err(refused) => (refused.messages, None),
        };
        messages.iter().filter(|message| !self.warnings.contains(message)).for_each(|it| terminal::show_diagnostic(it));
        let dropped = dropped.ok_or_else(|| anyhow!("the change was refused, so the program is as it was"))?;
        if !dropped.is_empty() {
            terminal::show_note(&dropped.to_string());
        }
        self.warnings = messages;
        self.input.complete_with(self.scripts.task_names());
        Ok(())
    }
}
