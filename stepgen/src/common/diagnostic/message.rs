//! One error or warning.

use super::{Level, Lint};
use crate::common::text::{Sources, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub(super) is_error: bool,
    pub lint: Option<Lint>,
    /// Its number in the manual of Steps, such as `E101`.
    pub code: Option<&'static str>,
    pub span: Option<Span>,
    pub title: String,
    pub label: Option<String>,
    pub related: Vec<(Span, String)>,
    pub hints: Vec<String>,
    /// Changes that would each mend it.
    pub edits: Vec<Edit>,
    /// The kind of run-time error that it foresees, where its lint does not say.
    pub raises: Option<step_runtime::ErrorKind>,
}

/// Text to put in the place of a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    pub span: Span,
    pub replacement: String,
}

/// A name as it stands in the source.
#[derive(Clone, Copy)]
pub(crate) struct Written<'w> {
    pub name: &'w str,
    pub span: Span,
    pub sources: &'w Sources,
}

impl Diagnostic {
    pub fn error(span: Span, title: impl Into<String>) -> Self {
        Self { span: Some(span), ..Self::placeless(title) }
    }

    /// A warning that no level can silence or make an error.
    pub fn warning(span: Span, title: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(span, title) }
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
            edits: Vec::new(),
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

    /// Adds a change that would mend it.
    pub fn edit(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.edits.push(Edit { span, replacement: replacement.into() });
        self
    }

    /// Drops the hints and edits, for a caller that knows the cause better.
    pub fn without_advice(self) -> Self {
        Self { hints: Vec::new(), edits: Vec::new(), ..self }
    }

    /// Points at the cause of this, which is kept as a consequence. It stays as serious as it was.
    pub fn blamed_on(self, span: Span, title: impl Into<String>) -> Self {
        let related = Vec::from_iter(self.span.map(|symptom| (symptom, format!("as a result, {}", self.title))));
        Self { span: Some(span), title: title.into(), label: None, related, ..self.without_advice() }
    }

    /// Offers a name in the place of a misspelt one, as an edit.
    pub fn respell(self, written: Written<'_>, near: Option<&str>) -> Self {
        match (written.sources.spelling_in(written.span, written.name), near) {
            (Some(span), Some(near)) => self.edit(span, near),
            _ => self,
        }
    }

    /// The same, with a hint that says so.
    pub fn did_you_mean(self, written: Written<'_>, near: Option<&str>) -> Self {
        self.hints(near.map(|near| format!("did you mean `{near}`?"))).respell(written, near)
    }

    /// Names the run-time error that it foresees.
    pub fn raising(self, kind: step_runtime::ErrorKind) -> Self {
        Self { raises: Some(kind), ..self }
    }

    /// Adds the message and the trace of an error from Step code that ran in the compiler.
    pub fn caused_by(mut self, error: &step_runtime::Error) -> Self {
        self.title = format!("{}: {}", self.title, error.message());
        let frames = error.trace().iter().filter(|frame| !frame.file.starts_with('<'));
        self.hints.extend(frames.map(ToString::to_string));
        self
    }

    pub fn is_error(&self) -> bool {
        self.is_error
    }
}

/// A result, or the diagnostic that ends the reading of one definition, row or statement.
pub(crate) type Outcome<T> = Result<T, Box<Diagnostic>>;
