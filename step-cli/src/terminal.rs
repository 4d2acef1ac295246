//! What the command shows on standard error. A write that fails there has nowhere to be reported, and is dropped.

use std::io::{self, Write};
use std::time::Duration;

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const ERROR: Style = AnsiColor::BrightRed.on_default().bold();
const HEADING: Style = Style::new().dimmed();

/// True on a terminal, unless `NO_COLOR` is set.
pub fn has_colour() -> bool {
    AutoStream::choice(&io::stderr()) != ColorChoice::Never
}

/// Shows a rendered diagnostic and a blank line.
pub fn show_diagnostic(text: &str) {
    let _ = writeln!(anstream::stderr(), "{text}\n");
}

/// Shows a line that is not the program's text.
pub fn show_note(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Sets what follows apart from what came before.
pub fn show_heading(text: &str) {
    let _ = writeln!(anstream::stderr(), "{HEADING}--- {text}{HEADING:#}");
}

/// Shows why the command stopped.
pub fn show_error(error: &anyhow::Error) {
    let _ = writeln!(anstream::stderr(), "{ERROR}error{ERROR:#}: {error:#}");
}

/// Counts up to `length`, and leaves nothing behind. It draws only on a terminal.
pub fn progress_bar(activity: &'static str, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {bar:30} {pos}/{len} ({eta} left)");
    ProgressBar::new(length)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_message(activity)
        .with_finish(ProgressFinish::AndClear)
}

/// Spins until it is dropped, and leaves nothing behind. It draws only on a terminal.
pub fn spinner(activity: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})");
    let spinner = ProgressBar::new_spinner()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        .with_message(activity)
        .with_finish(ProgressFinish::AndClear);
    if !spinner.is_hidden() {
        spinner.enable_steady_tick(Duration::from_millis(100));
    }
    spinner
}
