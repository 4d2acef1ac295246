//! Errors and warnings as data. Passes push them into a sink, and a driver renders them last.

mod lint;
mod render;
mod spelling;
#[cfg(test)]
mod tests;

pub use lint::{Level, Lint};
pub(crate) use spelling::{Speller, nearest};

use crate::common::text::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    is_error: bool,
    pub lint: Option<Lint>,
    /// Its number in the manual of Steps, such as `E101`.
    code: Option<&'static str>,
    pub span: Option<Span>,
    pub title: String,
    label: Option<String>,
    related: Vec<(Span, String)>,
    pub hints: Vec<String>,
    /// The kind of run-time error that it foresees, where its lint does not say.
    pub raises: Option<step_runtime::ErrorKind>,
}

impl Diagnostic {
    pub fn error(span: Span, title: impl Into<String>) -> Self {
        Self { span: Some(span), ..Self::placeless(title) }
    }

    /// An error or a warning, as the lint's level decides.
    pub fn lint(lint: Lint, span: Span, title: impl Into<String>) -> Self {
        Self::error(span, title).under(lint)
    }

    /// An error about something other than source text, such as a missing file.
    pub fn placeless(title: impl Into<String>) -> Self {
        let title = title.into();
        Self {
            is_error: true,
            lint: None,
            code: None,
            span: None,
            title,
            label: None,
            related: Vec::new(),
            hints: Vec::new(),
            raises: None,
        }
    }

    /// Lets a lint's level decide how serious this is.
    pub fn under(self, lint: Lint) -> Self {
        Self { is_error: lint.default_level() == Level::Deny, lint: Some(lint), ..self }
    }

    pub fn code(self, code: &'static str) -> Self {
        Self { code: Some(code), ..self }
    }

    /// Sets the words under the primary span.
    pub fn label(self, text: impl Into<String>) -> Self {
        Self { label: Some(text.into()), ..self }
    }

    /// Points at another place too.
    pub fn also(mut self, span: Span, text: impl Into<String>) -> Self {
        self.related.push((span, text.into()));
        self
    }

    /// Adds a way to mend it.
    pub fn hint(mut self, text: impl Into<String>) -> Self {
        self.hints.push(text.into());
        self
    }

    /// Adds any number of hints, such as one that may not apply.
    pub fn hints(mut self, texts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.hints.extend(texts.into_iter().map(Into::into));
        self
    }

    /// Names the run-time error that it foresees.
    pub fn raising(self, kind: step_runtime::ErrorKind) -> Self {
        Self { raises: Some(kind), ..self }
    }

    /// Adds the message and the trace of an error from Step code that ran in the compiler.
    pub fn caused_by(mut self, error: &step_runtime::Error) -> Self {
        self.title = format!("{}: {}", self.title, error.message());
        let frames = error.trace().iter().filter(|frame| !frame.file.starts_with('<'));
        self.hints.extend(frames.map(|frame| format!("in {} at {}:{}", frame.task, frame.file, frame.line)));
        self
    }

    pub fn is_error(&self) -> bool {
        self.is_error
    }
}

/// Collects diagnostics, so that one build reports many.
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagnostics {
    reported: Vec<Diagnostic>,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.reported.push(diagnostic);
    }

    /// Lints count at their default levels until [`Self::apply_levels`] has run.
    pub fn has_errors(&self) -> bool {
        self.reported.iter().any(Diagnostic::is_error)
    }

    /// Drops the lints that are allowed, and makes the others warnings or errors.
    pub fn apply_levels(&mut self, level_of: impl Fn(Lint) -> Level) {
        self.reported.retain_mut(|diagnostic| {
            let Some(lint) = diagnostic.lint else { return true };
            let level = level_of(lint);
            diagnostic.is_error = level == Level::Deny;
            level != Level::Allow
        });
    }

    /// In order of place, those without one first.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        let mut sorted: Vec<_> = self.reported.iter().collect();
        sorted.sort_by_key(|diagnostic| diagnostic.span);
        sorted.into_iter()
    }
}
