//! Recognises and mends a comparison that is written between its values, as in `[Gold > 5]`.

use super::findings::shortened;
use super::site::Site;
use crate::common::diagnostic::Diagnostic;
use crate::common::text::{Sources, Span};
use crate::front::step::ast::Term;

/// Each task that compares, and the signs that people write for it.
const COMPARISONS: [(&str, &[&str]); 6] = [
    ("=", &["=", "==", "==="]),
    ("Different", &["!=", "!==", "<>", "/=", "\\=", "~=", "≠"]),
    ("<", &["<"]),
    (">", &[">"]),
    ("<=", &["<=", "=<", "≤"]),
    (">=", &[">=", "=>", "≥"]),
];

/// The lexer cuts a sign such as `!==` into this many terms at most.
const LONGEST_SIGN: usize = 3;

/// A call that has the look of an infix comparison.
pub(super) struct Infix<'a> {
    pub span: Span,
    /// The first term, which Step takes for the task.
    pub callee: &'a Term,
    left: Span,
    sign: Span,
    right: Span,
    task: &'static str,
    has_arithmetic: bool,
    place: Place<'a>,
}

#[derive(Clone, Copy)]
enum Place<'a> {
    /// In a body or a guard.
    Alone,
    /// Inside another call, such as `Not`.
    Goal,
    /// As a test of a `case` with this subject.
    Case(&'a Term),
}

impl<'a> Infix<'a> {
    pub fn of(callee: &'a Term, site: &Site<'a>, sources: &Sources) -> Option<Self> {
        let is_written = |term: &Option<&Term>| term.is_some_and(|term| site.span.contains(term.span));
        let (place, arguments) = match &site.arguments[..] {
            [subject, rest @ ..] if site.depth == 0 && !is_written(subject) => (Place::Case((*subject)?), rest),
            all => (if site.depth == 0 { Place::Alone } else { Place::Goal }, all),
        };
        if arguments.len() < 2 || !arguments.iter().all(is_written) {
            return None;
        }
        let terms: Vec<Span> =
            std::iter::once(callee).chain(arguments.iter().copied().flatten()).map(|term| term.span).collect();
        let (left, rest) = terms.split_at(operand_length(&terms, sources));
        let (task, sign_length) = comparison(rest, sources)?;
        let (sign, right) = rest.split_at(sign_length);
        let whole = |spans: &[Span]| Some(spans.first()?.to(*spans.last()?));
        (operand_length(right, sources) == right.len()).then_some(Self {
            span: site.span,
            callee,
            left: whole(left)?,
            sign: whole(sign)?,
            right: whole(right)?,
            task,
            has_arithmetic: left.len() > 1 || right.len() > 1,
            place,
        })
    }

    /// Whether it would be a sound call of a task that takes a comparison and a value.
    pub fn passes_a_comparison(&self, sources: &Sources) -> bool {
        !self.has_arithmetic && sources.snippet(self.sign) == self.task
    }

    pub fn explain(&self, finding: Diagnostic, sources: &Sources) -> Diagnostic {
        let (task, left, right) = (self.task, sources.snippet(self.left), sources.snippet(self.right));
        if self.has_arithmetic {
            let hint =
                "do arithmetic first, as in `[set ?sum = ?a + 1]`, and then put the comparison before its values";
            return finding.hint(format!("{hint}: `[{task} ?sum ...]`"));
        }
        let inside = self.left.to(self.right);
        let (mended, hint) = match self.place {
            Place::Case(subject) if sources.snippet(subject.span) == left => {
                (format!("{task} {right}"), "`case` supplies the first value, and the comparison goes before the other")
            }
            Place::Case(_) => {
                let mended = shortened(&format!("[{task} {left} {right}]"));
                return finding.hint(format!("a `case` tests its own value; use `[firstOf]`, and write `{mended}`"));
            }
            Place::Alone | Place::Goal => (format!("{task} {left} {right}"), "the comparison goes first"),
        };
        let (opener, closer) = if sources.snippet(self.span).starts_with('(') { ('(', ')') } else { ('[', ']') };
        let finding = finding.hint(format!("{hint}: `{opener}{}{closer}`", shortened(&mended))).edit(inside, mended);
        let may_assign = matches!(self.place, Place::Alone) && opener == '[' && sources.snippet(self.sign) == "=";
        if !may_assign || !left.trim_start_matches('^').starts_with(char::is_uppercase) {
            return finding;
        }
        let assignment = format!("set {left} = {right}");
        finding.hint(format!("to change `{left}`, write `[{}]`", shortened(&assignment))).edit(inside, assignment)
    }
}

pub(super) fn is_comparison(name: &str) -> bool {
    COMPARISONS.iter().any(|&(task, _)| task == name)
}

/// How many of these terms make one value: the first, and any arithmetic after it.
fn operand_length(terms: &[Span], sources: &Sources) -> usize {
    let Some((_, rest)) = terms.split_first() else { return 0 };
    let is_arithmetic = |pair: &&[Span]| {
        matches!(sources.snippet(pair[0]), "+" | "-" | "*" | "/" | "%") && sources.snippet(pair[1]) != "="
    };
    1 + 2 * rest.chunks_exact(2).take_while(is_arithmetic).count()
}

/// The task for the sign that these terms start with, and how many of them spell it.
fn comparison(terms: &[Span], sources: &Sources) -> Option<(&'static str, usize)> {
    (1..=terms.len().min(LONGEST_SIGN)).rev().find_map(|length| {
        let sign = sources.snippet(terms[0].to(terms[length - 1]));
        COMPARISONS.iter().find(|(_, signs)| signs.contains(&sign)).map(|&(task, _)| (task, length))
    })
}
