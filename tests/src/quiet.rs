//! Builds a test program without looking for what is odd in it.

use stepgen::{Builder, Level, Lint};

/// Test programs are odd on purpose, and finding all that is odd takes time.
pub fn without_warnings(builder: Builder) -> Builder {
    let warnings = Lint::ALL.iter().filter(|lint| lint.default_level() == Level::Warn);
    warnings.fold(builder, |builder, &lint| builder.lint(lint, Level::Allow))
}
