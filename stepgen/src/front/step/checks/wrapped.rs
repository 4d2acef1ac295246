//! A one-line body that was wrapped onto a second line, which Step reads as a new definition.

use std::collections::BTreeMap;

use super::findings::shortened;
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::common::text::{Sources, Span};
use crate::front::step::ast::Method;
use crate::front::step::scope::{Meaning, Scope};
use crate::front::step::syntax::{HeadShape, KEYWORDS, head_shape, indentation};
use crate::front::step::table::is_table;

const TITLE: &str = "this line seems to continue the body above it, but is read as a new definition";

/// Lines after a one-line method that look like more of its body.
struct Suspect<'a> {
    method: &'a Method,
    lines: Span,
    /// Whether they might as well be a definition, unless something is found wrong with them.
    needs_symptom: bool,
}

/// Reports each wrapped body once, in place of whatever else has been found in the lines that were misread.
pub(super) fn report_wrapped_bodies(scope: &Scope<'_>, sources: &Sources, diagnostics: &mut Diagnostics) {
    let suspects = suspects(scope, sources, diagnostics);
    if suspects.is_empty() {
        return;
    }
    let mut symptoms = vec![Vec::new(); suspects.len()];
    let misread = suspects.iter().enumerate().map(|(number, suspect)| (suspect.lines, number)).collect();
    for finding in diagnostics.take_where(|finding| finding.span.is_some_and(|span| owner(&misread, span).is_some())) {
        if let Some(number) = finding.span.and_then(|span| owner(&misread, span)) {
            symptoms[number].push(finding);
        }
    }
    take_lost_names(&mut symptoms, sources, diagnostics);
    for (suspect, symptoms) in suspects.iter().zip(symptoms) {
        if !suspect.needs_symptom || !symptoms.is_empty() {
            diagnostics.push(suspect.finding(symptoms, sources));
        }
    }
}

/// A line with no full stop takes in the next head, whose name is then reported as missing wherever it is used.
fn take_lost_names(symptoms: &mut [Vec<Diagnostic>], sources: &Sources, diagnostics: &mut Diagnostics) {
    let mut lost_heads = BTreeMap::new();
    for (number, findings) in symptoms.iter().enumerate() {
        let overruns = findings.iter().filter(|finding| finding.lint == Some(Lint::MissingEnd));
        for &(start, _) in overruns.flat_map(|overrun| &overrun.related) {
            let line = sources.whole_line(start);
            let length = sources.snippet(line).find(':').map_or(line.end - line.start, |colon| colon as u32);
            lost_heads.insert(Span { end: line.start + length, ..line }, number);
        }
    }
    let cause = |finding: &Diagnostic| {
        let is_about_a_name = matches!(finding.lint, Some(Lint::UndefinedTask | Lint::UnsetGlobal));
        let places = finding.span.into_iter().chain(finding.related.iter().map(|&(span, _)| span));
        places.filter(|_| is_about_a_name).find_map(|span| owner(&lost_heads, span))
    };
    for finding in diagnostics.take_where(|finding| cause(finding).is_some()) {
        if let Some(number) = cause(&finding) {
            symptoms[number].push(finding);
        }
    }
}

/// The number of the stretch in which a span starts.
fn owner(stretches: &BTreeMap<Span, usize>, span: Span) -> Option<usize> {
    let (stretch, &number) = stretches.range(..=Span { end: u32::MAX, ..span }).next_back()?;
    (stretch.file == span.file && span.start < stretch.end).then_some(number)
}

/// In order of place.
fn suspects<'a>(scope: &Scope<'a>, sources: &Sources, diagnostics: &Diagnostics) -> Vec<Suspect<'a>> {
    let methods = scope.all_methods().chain(scope.refused_methods.iter().copied());
    let mut methods: Vec<_> =
        methods.filter(|method| !is_table(sources.name(method.span.file), scope.edition)).collect();
    methods.sort_by_key(|method| method.span);
    let reader = Reader { scope, sources, methods: &methods };
    let mut suspects: Vec<Suspect<'_>> = Vec::new();
    for &method in &methods {
        let is_misread = suspects.last().is_some_and(|last| last.lines.contains(method.name.span));
        if !is_misread && has_one_line_body(method, sources) {
            suspects.extend(reader.suspect_after(method));
        }
    }
    let is_allowed = |span| diagnostics.is_allowed_at(Lint::ForeignSyntax, span);
    suspects.retain(|suspect| !is_allowed(suspect.method.span) && !is_allowed(suspect.lines));
    suspects
}

fn has_one_line_body(method: &Method, sources: &Sources) -> bool {
    let Some(first) = method.body.first().filter(|_| method.hole().is_none()) else { return false };
    let head = sources.snippet(Span { end: first.span.start, ..method.span });
    head.trim_end().ends_with(':') && !head.contains('\n')
}

struct Reader<'r, 'a> {
    scope: &'r Scope<'a>,
    sources: &'r Sources,
    /// In order of place.
    methods: &'r [&'a Method],
}

impl<'a> Reader<'_, 'a> {
    fn suspect_after(&self, method: &'a Method) -> Option<Suspect<'a>> {
        let after = self.sources.text(method.span.file).get(method.span.end as usize..)?;
        if !after.trim_start_matches([' ', '\t']).starts_with(['\n', '#']) {
            return None;
        }
        let margin = indentation(self.sources.snippet(self.sources.whole_line(method.span)));
        let mut lines = after.split_inclusive('\n');
        let mut offset = method.span.end as usize + lines.next()?.len();
        let mut suspect: Option<Suspect<'_>> = None;
        for line in lines {
            let start = offset + line.len() - line.trim_start().len();
            let span = Span::new(method.span.file, start, start + line.trim().len());
            let Some(needs_symptom) = self.continues(span, indentation(line) > margin) else { break };
            let first = suspect.get_or_insert(Suspect { method, lines: span, needs_symptom });
            first.lines.end = span.end;
            offset += line.len();
        }
        suspect
    }

    /// `None` if the line is no continuation, and otherwise whether it takes a symptom to tell.
    fn continues(&self, span: Span, is_indented: bool) -> Option<bool> {
        let line = self.sources.snippet(span);
        let first_word = line.split(|character: char| !character.is_alphanumeric() && character != '_').next()?;
        let has_words = line.contains(char::is_alphanumeric);
        if !has_words || line.starts_with('#') || line.starts_with("[end]") || KEYWORDS.contains(&first_word) {
            return None;
        }
        let shape = head_shape(line);
        if let Some(inside) = line.strip_prefix('[') {
            let is_call = inside.starts_with(char::is_uppercase) && !inside.starts_with("Predicate]");
            let is_statement = ["set ", "now ", "inc ", "dec ", "add "].iter().any(|word| inside.starts_with(word));
            let may_be_text = is_indented && shape.is_none() && !line.contains(':');
            return (is_call || is_statement || may_be_text).then_some(true);
        }
        // A declaration group may have given the method another name.
        let read_as = self.method_at(span);
        if self.is_in_use(read_as.map_or(first_word, |method| &method.name.text)) {
            return None;
        }
        if !line.starts_with(char::is_uppercase) {
            return (is_indented || !line.contains(':')).then_some(read_as.is_none());
        }
        let is_prose = match shape {
            Some(HeadShape::Fact) => is_indented,
            Some(HeadShape::OneLine | HeadShape::MultiLine) => false,
            None => !line.contains(':') && (is_indented || line.contains(", ")),
        };
        is_prose.then_some(true)
    }

    fn method_at(&self, line: Span) -> Option<&'a Method> {
        let place = |span: Span| (span.file, span.start);
        self.methods.binary_search_by_key(&place(line), |method| place(method.span)).ok().map(|at| self.methods[at])
    }

    fn is_in_use(&self, name: &str) -> bool {
        let Meaning::Task(task) = self.scope.meaning(name) else { return false };
        let task = &self.scope.tasks[task];
        self.scope.mentioned.contains(name) || task.is_main || !task.parameters.is_empty()
    }
}

impl Suspect<'_> {
    /// If one of the symptoms refuses the program, this takes its place and does so too.
    fn finding(&self, symptoms: Vec<Diagnostic>, sources: &Sources) -> Diagnostic {
        let gravest = symptoms.into_iter().filter(Diagnostic::is_error).min_by_key(|error| error.lint.is_some());
        let finding = match gravest {
            Some(error) => error.blamed_on(self.lines, TITLE),
            None => Diagnostic::lint(Lint::ForeignSyntax, self.lines, TITLE),
        };
        let rest: String = sources.snippet(self.lines).lines().flat_map(|line| [" ", line.trim()]).collect();
        let joined = shortened(&[sources.snippet(self.method.span), &rest].concat());
        let finding = finding
            .hint(format!(
                "a body that starts on the line of its colon ends with that line; join the lines: `{joined}`"
            ))
            .hint("or start the body on the line after the colon, and close it with `[end]`");
        // Joining would turn whatever follows a comment into more of it.
        let replaced = Span { start: self.method.span.end, ..self.lines };
        if sources.snippet(replaced).contains('#') { finding } else { finding.edit(replaced, rest) }
    }
}
