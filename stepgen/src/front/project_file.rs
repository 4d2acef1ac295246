//! Reads `step.toml`, which gives a program's options to every tool alike.

use std::ops::Range;
use std::path::Path;

use step_runtime::Layout;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Input;
use crate::common::diagnostic::{Diagnostic, Diagnostics, Level, Outcome, Written, nearest};
use crate::common::options::Options;
use crate::common::text::{FileId, Sources, Span};
use crate::common::unknown_name::UnknownName;
use crate::sources::{self, FileSystem};

const NAME: &str = "step.toml";
const KEYS: [&str; 6] = ["edition", "layout", "lenient", "library", "language", "lints"];

/// The options that were given, with the rest from the file in the program's first folder, if it has one.
pub(crate) fn complete_options(
    given: &Options,
    inputs: &[Input],
    files: &dyn FileSystem,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Options {
    let paths =
        || inputs.iter().filter_map(|input| if let Input::Path(path) = input { Some(path.as_path()) } else { None });
    let folder = paths().find(|path| files.is_folder(path)).or_else(|| paths().next()?.parent());
    let path = folder.map(|folder| folder.join(NAME)).filter(|path| files.kind(path).is_ok());
    let (Some(folder), Some(file)) = (folder, path.and_then(|path| sources::load(files, &path, sources, diagnostics)))
    else {
        return given.clone();
    };
    let mut reader = Reader { file, sources, folder, options: Options { lints: Vec::new(), ..given.clone() } };
    match DeTable::parse(sources.text(file)) {
        Ok(table) => diagnostics
            .extend(table.get_ref().iter().flat_map(|(key, value)| reader.entry(key.span(), key.get_ref(), value))),
        Err(error) => {
            let span = reader.span(error.span().unwrap_or_default());
            let error = Diagnostic::error(span, format!("this is not TOML: {}", error.message()));
            diagnostics.push(error.hint("write one option on each line, as in `edition = \"2027\"`"));
        }
    }
    let mut options = reader.options;
    options.lenient = if given.given.lenient { given.lenient } else { options.lenient };
    options.edition = if given.given.edition { given.edition } else { options.edition };
    options.layout = if given.given.layout { given.layout } else { options.layout };
    options.library = given.library.clone().or(options.library);
    options.lints.extend(&given.lints);
    options
}

type Value<'t> = Spanned<DeValue<'t>>;

struct Reader<'r> {
    file: FileId,
    sources: &'r Sources,
    folder: &'r Path,
    options: Options,
}

impl Reader<'_> {
    fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.file, range.start, range.end)
    }

    /// Gives whatever is wrong with it.
    fn entry(&mut self, place: Range<usize>, key: &str, value: &Value<'_>) -> Vec<Diagnostic> {
        let errors: Vec<Outcome<()>> = match (key, value.get_ref()) {
            ("lints", DeValue::Table(lints)) => {
                lints.iter().map(|(lint, level)| self.lint(lint.span(), lint.get_ref(), level)).collect()
            }
            _ => vec![self.option(place, key, value)],
        };
        errors.into_iter().filter_map(|outcome| Some(*outcome.err()?)).collect()
    }

    fn option(&mut self, place: Range<usize>, key: &str, value: &Value<'_>) -> Outcome<()> {
        match (key, value.get_ref()) {
            ("edition", DeValue::Integer(year)) => {
                self.options.edition = self.known(value.span(), year.as_str().parse())?
            }
            ("edition", _) => self.options.edition = self.known(value.span(), self.text(value, "2027")?.parse())?,
            ("layout", _) => {
                let name = |layout: Layout| if layout == Layout::Classic { "classic" } else { "natural" };
                let layout = UnknownName::find(
                    "layout",
                    self.text(value, "natural")?,
                    &[Layout::Natural, Layout::Classic],
                    name,
                );
                self.options.layout = self.known(value.span(), layout)?;
            }
            ("lenient", &DeValue::Boolean(lenient)) => self.options.lenient = lenient,
            ("lenient", _) => return Err(self.mistake(value, "expected `true` or `false`", "write it without quotes")),
            ("library", _) => self.options.library = Some(self.folder.join(self.text(value, "../library")?)),
            ("language", _) if self.text(value, "en")?.split(['-', '_']).next() == Some("en") => {}
            ("language", _) => {
                return Err(self.mistake(
                    value,
                    "the only language is `en`",
                    "remove the line; text in any language prints as typed",
                ));
            }
            ("lints", _) => {
                return Err(self.mistake(
                    value,
                    "expected a table of lints",
                    "write `[lints]`, and below it lines such as `never-called = \"allow\"`",
                ));
            }
            _ => {
                let span = self.span(place);
                let error = Diagnostic::error(span, format!("there is no option `{key}`"));
                let error = error.did_you_mean(Written { name: key, span, sources: self.sources }, nearest(key, KEYS));
                return Err(error.hint(format!("the options are {}", KEYS.join(", "))).into());
            }
        }
        Ok(())
    }

    fn lint(&mut self, place: Range<usize>, name: &str, level: &Value<'_>) -> Outcome<()> {
        if KEYS.contains(&name) {
            let error = Diagnostic::error(self.span(place), format!("`{name}` is no lint"));
            return Err(error.hint("move this line above `[lints]`").into());
        }
        let lint = self.known(place, name.parse())?;
        let level_name = |level: Level| match level {
            Level::Allow => "allow",
            Level::Warn => "warn",
            Level::Deny => "deny",
        };
        let found = UnknownName::find(
            "level",
            self.text(level, "allow")?,
            &[Level::Allow, Level::Warn, Level::Deny],
            level_name,
        );
        self.options.lints.push((lint, self.known(level.span(), found)?));
        Ok(())
    }

    fn text<'v>(&self, value: &'v Value<'_>, example: &str) -> Outcome<&'v str> {
        value
            .get_ref()
            .as_str()
            .ok_or_else(|| self.mistake(value, "expected text in quotes", &format!("for example `\"{example}\"`")))
    }

    fn known<T>(&self, place: Range<usize>, found: Result<T, UnknownName>) -> Outcome<T> {
        found.map_err(|unknown| Diagnostic::error(self.span(place), unknown.to_string()).into())
    }

    fn mistake(&self, value: &Value<'_>, title: &str, hint: &str) -> Box<Diagnostic> {
        Diagnostic::error(self.span(value.span()), title).hint(hint).into()
    }
}
