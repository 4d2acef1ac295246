//! Turns the compiler's messages into tokens that make rustc show them.

use std::path::{Path, PathBuf};

use proc_macro2::{Ident, LineColumn, Span, TokenStream};
use quote::{quote, quote_spanned};
use stepgen::internal::{Message, Remedy};
use syn::Error;

use crate::inline::{Form, Inline};

/// Everything in a macro call that a message can point at.
pub(crate) struct Targets<'a> {
    pub inline: Option<&'a Inline>,
    /// Files and folders, with the literals that name them.
    pub places: &'a [(PathBuf, Span)],
    pub otherwise: Span,
}

/// What to underline.
struct Target {
    first: Span,
    last: Span,
    /// The best single token, for a warning, which cannot underline several.
    chief: Span,
}

impl Target {
    fn at(span: Span) -> Self {
        Self { first: span, last: span, chief: span }
    }

    /// The tokens that a stretch of the Rust file touches, or else the one before it.
    fn between(spans: &[Span], start: LineColumn, end: LineColumn) -> Option<Self> {
        let from = spans.partition_point(|span| span.end() <= start);
        let touched = spans.get(from..spans.partition_point(|span| span.start() < end)).unwrap_or_default();
        let (Some(&first), Some(&last)) = (touched.first(), touched.last()) else {
            return spans.get(from.saturating_sub(1)).copied().map(Self::at);
        };
        let is_word = |span: &Span| span.source_text().is_some_and(|text| text.starts_with(char::is_alphanumeric));
        Some(Self { first, last, chief: touched.iter().copied().find(is_word).unwrap_or(first) })
    }
}

impl Targets<'_> {
    pub fn report(&self, message: &Message<'_>, remedy: Option<Remedy>) -> TokenStream {
        let (Target { first, last, chief }, details) = self.locate(message);
        let remedy = remedy.map(|remedy| format!("note: the program loads with `#[step({})]`", remedy.macro_options()));
        let text = [message.title().to_owned()].into_iter().chain(details).chain(remedy).collect::<Vec<_>>().join("\n");
        if !message.is_error() {
            return warning(message.lint().map_or("warning", stepgen::Lint::name), &text, chief);
        }
        let text = match message.lint() {
            Some(lint) => format!("[{lint}] {text}"),
            None => text,
        };
        let ends = [Ident::new("first", first), Ident::new("last", last)];
        Error::new_spanned(quote!(#(#ends)*), text).into_compile_error()
    }

    /// Where rustc should point, and the lines that it should show under the title.
    fn locate(&self, message: &Message<'_>) -> (Target, Vec<String>) {
        let in_rust_file = |line: &str| self.inline.and_then(|inline| with_margin(line, inline)).unwrap_or(line.into());
        let details: Vec<String> = message.render(false).lines().skip(1).map(in_rust_file).collect();
        let Some((file, line, column)) = message.place() else {
            let named = |path: &Path| message.title().contains(&format!("`{}`", path.display()));
            return (self.literal_of(named), details.iter().filter_map(|line| hint(line)).collect());
        };
        let Some(inline) = self.inline.filter(|inline| inline.file == file) else {
            return (self.literal_of(|path| Path::new(&file).starts_with(path)), details);
        };
        match &inline.form {
            Form::Literal(span) => (Target::at(*span), details),
            Form::Bare(spans) => {
                let start = inline.position(line, column);
                let end = message.end().map_or(start, |(line, column)| inline.position(line, column));
                let target = Target::between(spans, start, end).unwrap_or(Target::at(self.otherwise));
                (target, without_snippet(&details).unwrap_or(details))
            }
        }
    }

    fn literal_of(&self, is_meant: impl Fn(&Path) -> bool) -> Target {
        Target::at(self.places.iter().find(|(path, _)| is_meant(path)).map_or(self.otherwise, |(_, span)| *span))
    }
}

/// Corrects the column in a `--> file:line:column` that names the inline text.
fn with_margin(place: &str, inline: &Inline) -> Option<String> {
    let (before, column) = place.rsplit_once(':')?;
    let (file, line) = before.rsplit_once(':')?;
    let column = inline.position(line.parse().ok()?, column.parse().ok()?).column + 1;
    file.ends_with(&inline.file).then(|| format!("{before}:{column}"))
}

/// Only the label and the hints, since rustc shows the line. `None` if the snippet marks other places too.
fn without_snippet(details: &[String]) -> Option<Vec<String>> {
    let [_place, _gutter, _source, underline, rest @ ..] = details else { return None };
    let label = underline.trim_start_matches([' ', '|']).strip_prefix('^')?.trim_start_matches('^').trim();
    let label = (!label.is_empty()).then(|| Some(format!("note: {label}")));
    label.into_iter().chain(rest.iter().filter(|line| line.trim() != "|").map(|line| hint(line))).collect()
}

fn hint(line: &str) -> Option<String> {
    line.trim_start().strip_prefix("= ").map(str::to_owned)
}

/// Stable Rust has no warnings for macros, but it does warn of a deprecated item, with a note of our choosing.
fn warning(lint: &str, text: &str, span: Span) -> TokenStream {
    let name = lint.replace('-', "_");
    let (defined, used) = (Ident::new(&name, Span::call_site()), Ident::new(&name, span));
    quote! {
        const _: () = {
            #[deprecated(note = #text)]
            #[allow(non_upper_case_globals)]
            const #defined: () = ();
            #used
        };
    }
}

/// An error that stops a build, but that rust-analyzer does not show.
pub(crate) fn error_outside_editor(error: &Error) -> TokenStream {
    let text = error.to_string();
    let error = quote_spanned!(error.span()=> ::core::compile_error!(#text););
    quote! {
        #[allow(unexpected_cfgs)]
        const _: () = {
            #[cfg(not(rust_analyzer))]
            #error
        };
    }
}
