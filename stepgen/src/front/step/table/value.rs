//! The value that a cell stands for.

use std::cell::OnceCell;

use super::dialect::Table;
use super::role::{Pieces, Reading};
use crate::common::diagnostic::Outcome;
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::options::Edition;
use crate::common::text::Span;
use crate::front::step::ast::{Annotation, Term, TermKind, Trait, WordForm};
use crate::front::step::syntax::{EDITION_HINT, global_name, keyword_value, radix_value};

/// Which of `.` and `,` starts a number's fraction. The other groups its thousands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Decimal {
    Point,
    Comma,
}

pub(super) struct Values<'a> {
    table: &'a Table<'a>,
    /// The mark that the table's unambiguous numbers agree on, found when first needed.
    convention: OnceCell<Option<Decimal>>,
    /// The first string that was probably meant as a number.
    false_number: Option<Span>,
    /// The first tuple that was probably meant as prose.
    false_tuple: Option<Span>,
    /// The first string that was probably meant as a variable or a global.
    false_code: Option<Span>,
    pub spellings: Vec<WordForm>,
}

impl<'a> Values<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        Self {
            table,
            convention: OnceCell::new(),
            false_number: None,
            false_tuple: None,
            false_code: None,
            spellings: Vec::new(),
        }
    }

    pub fn cell(&mut self, text: &str, Reading { pieces, is_code }: Reading, span: Span) -> Outcome<Term> {
        let mut read = |piece: &str| if is_code { self.piece(piece, span) } else { self.as_typed(piece, span) };
        let is_divider = match pieces {
            Pieces::Whole => return read(text),
            Pieces::AtSpaces => char::is_whitespace,
            Pieces::AtSlashes => |character| character == '/',
            Pieces::AtColons => |character| character == ':',
        };
        // Between colons, an empty piece keeps the others in their places.
        let is_kept = |piece: &&str| !piece.is_empty() || pieces == Pieces::AtColons && !text.is_empty();
        let elements = text.split(is_divider).map(str::trim).filter(is_kept).map(read).collect::<Outcome<_>>()?;
        Ok(Term { kind: TermKind::Tuple(elements, None), span })
    }

    /// A number, a boolean or a string, as edition 2027 reads it.
    fn as_typed(&mut self, text: &str, span: Span) -> Outcome<Term> {
        let marks: &[char] = if self.table.may_have_decimal_commas() { &['.', ','] } else { &['.'] };
        let digits = text.strip_prefix('-').unwrap_or(text);
        let (whole, fraction) =
            digits.split_once(marks).map_or((digits, None), |(whole, fraction)| (whole, Some(fraction)));
        let are_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        let is_padded = whole.len() > 1 && whole.starts_with('0');
        // A float would lose the last digits of a whole number that is too large.
        let is_number =
            are_digits(whole) && !is_padded && fraction.map_or_else(|| text.parse::<i32>().is_ok(), are_digits);
        let kind = match text {
            _ if is_number => self.number(text, span)?,
            "TRUE" | "True" | "true" => Some(TermKind::Bool(true)),
            "FALSE" | "False" | "false" => Some(TermKind::Bool(false)),
            _ => None,
        };
        if kind.is_none()
            && self.false_number.is_none()
            && !is_padded
            && !text.starts_with(['+', '('])
            && is_false_number(text)
        {
            self.false_number = Some(span);
        }
        let is_name = !text.starts_with('_') && text.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        if self.false_code.is_none() && looks_like_code(text) {
            self.false_code = Some(span);
        }
        let symbol = text.replace([' ', '\t'], "_");
        // A name is a symbol like any in a script, whose underscores print as spaces.
        if !is_name && text.contains(['_', '{']) {
            self.keep_spelling(&symbol, text);
        }
        Ok(Term { kind: kind.unwrap_or(TermKind::String(symbol)), span })
    }

    fn keep_spelling(&mut self, symbol: &str, typed: &str) {
        self.spellings.push(WordForm { kind: Trait::Spelling, word: symbol.to_owned(), form: typed.to_owned() });
    }

    pub fn weight(&mut self, text: &str, span: Span) -> Outcome<Annotation> {
        let Some(kind) = self.number(text, span)? else {
            let error = Diagnostic::error(span, format!("the weight `{text}` is not a number"))
                .hint("a first column headed `#` or `[#]` holds weights; rename it if it is an argument");
            return Err(error.into());
        };
        Ok(Annotation { terms: vec![Term { kind, span }], span })
    }

    pub fn into_warnings(self) -> impl Iterator<Item = Diagnostic> + use<> {
        let false_number = self.false_number.map(|span| {
            let warning = Diagnostic::lint(Lint::FileForm, span, "this is read as a string, not a number");
            warning.hint("give the column a plain number format, as in `-1234.5`")
        });
        let false_tuple = self.false_tuple.map(|span| {
            let warning =
                Diagnostic::lint(Lint::LostText, span, "this cell is split at its colon, and prints in brackets");
            warning
                .hint("for text, use a `[text]` column, where `\\` escapes any mark; for a tuple, leave out the space")
                .hint(EDITION_HINT)
        });
        let false_code = self.false_code.map(|span| {
            let warning = Diagnostic::lint(Lint::FileForm, span, "this is read as a string, not a variable");
            warning.hint("if it is meant as one, end the column's heading with `[code]`")
        });
        false_number.into_iter().chain(false_tuple).chain(false_code)
    }

    fn piece(&mut self, text: &str, span: Span) -> Outcome<Term> {
        if !text.as_bytes().contains(&b':') {
            return self.token(text, span);
        }
        if self.table.edition < Edition::E2027 && text.contains(": ") {
            self.false_tuple.get_or_insert(span);
        }
        let parts = text.split(':').map(|part| self.token(part.trim(), span)).collect::<Outcome<_>>()?;
        Ok(Term { kind: TermKind::Tuple(parts, None), span })
    }

    fn token(&mut self, text: &str, span: Span) -> Outcome<Term> {
        if let [b'0'..=b'9' | b'+' | b'-' | b'.' | b',', ..] = text.as_bytes()
            && let Some(kind) = self.number(text, span)?
        {
            return Ok(Term { kind, span });
        }
        if self.false_number.is_none() && is_false_number(text) {
            self.false_number = Some(span);
        }
        let word = with_underscores(text);
        // Its spaces must not pass for the underscores of a placeholder.
        if text.contains('{') && !text.contains('_') && word != text {
            self.keep_spelling(&word, &word.replace('_', " "));
        }
        let value = match word.as_bytes() {
            b"TRUE" => Some(TermKind::Bool(true)),
            b"FALSE" => Some(TermKind::Bool(false)),
            [b'^' | b'=' | b'<' | b'>', ..] => global_name(&word).map(|name| TermKind::Global(name.to_owned())),
            [b'?' | b't' | b'f' | b'n' | b'e', ..] => keyword_value(&word),
            _ => None,
        };
        Ok(Term { kind: value.unwrap_or(TermKind::String(word)), span })
    }

    fn number(&mut self, text: &str, span: Span) -> Outcome<Option<TermKind>> {
        if let Some(int) = integer(text) {
            return Ok(Some(int));
        }
        let with_point = float(text, Decimal::Point);
        if !self.table.may_have_decimal_commas() {
            return Ok(with_point.map(TermKind::Float));
        }
        let value = match (with_point, float(text, Decimal::Comma)) {
            (Some(with_point), Some(with_comma)) if with_point != with_comma => match self.convention() {
                Some(Decimal::Point) => Some(with_point),
                Some(Decimal::Comma) => Some(with_comma),
                None => {
                    let error = Diagnostic::error(span, format!("`{text}` could be {with_point} or {with_comma}"))
                        .hint(format!("write `{text}0` for the fraction, or leave out the thousands separator"));
                    return Err(error.into());
                }
            },
            (with_point, with_comma) => with_point.or(with_comma),
        };
        Ok(value.map(TermKind::Float))
    }

    fn convention(&self) -> Option<Decimal> {
        *self.convention.get_or_init(|| {
            let mut marks = self.table.rows().flatten().filter_map(|cell| {
                let text = cell.text(self.table.text);
                match (float(&text, Decimal::Point), float(&text, Decimal::Comma)) {
                    (Some(_), None) => Some(Decimal::Point),
                    (None, Some(_)) => Some(Decimal::Comma),
                    _ => None,
                }
            });
            marks.next().filter(|&first| marks.all(|mark| mark == first))
        })
    }
}

/// A weight that stands alone on a line, as an annotation.
pub(crate) fn weight_annotation(text: &str, span: Span) -> Option<Annotation> {
    let kind = integer(text).or_else(|| float(text, Decimal::Point).map(TermKind::Float))?;
    Some(Annotation { terms: vec![Term { kind, span }], span })
}

/// Whether a cell that is no number is a spreadsheet's way of showing one, or its failure to compute one.
fn is_false_number(text: &str) -> bool {
    if let [] | [b'a'..=b'z' | b'A'..=b'Z', ..] = text.as_bytes() {
        return false;
    }
    let negated = text.strip_prefix('\u{2212}').or(text.strip_suffix('-'));
    let digits = negated.or_else(|| text.strip_prefix('(')?.strip_suffix(')')).unwrap_or(text);
    let whole = digits.split(['.', ',']).next().unwrap_or(digits);
    let separator = [' ', '\u{a0}', '\u{202f}', '\''].into_iter().find(|&separator| whole.contains(separator));
    let digits = match separator {
        Some(separator) if is_in_thousands(whole, separator) => digits.replace(separator, ""),
        _ => digits.to_owned(),
    };
    float(&digits, Decimal::Point).or_else(|| float(&digits, Decimal::Comma)).is_some()
        || text.chars().all(|character| matches!(character, '０'..='９' | '．'))
        || matches!(text, "#DIV/0!" | "#N/A" | "#NAME?" | "#NULL!" | "#NUM!" | "#REF!" | "#VALUE!")
}

fn looks_like_code(text: &str) -> bool {
    let name = text.strip_prefix('?').or(text.strip_prefix('^').filter(|name| name.starts_with(char::is_uppercase)));
    name.is_some_and(|name| name.chars().all(|letter| letter.is_alphanumeric() || letter == '_'))
}

fn with_underscores(text: &str) -> String {
    let mut rest = text.as_bytes();
    while let [b'!'..=b'~', after @ ..] = rest {
        rest = after;
    }
    if rest.is_empty() { text.to_owned() } else { text.replace(char::is_whitespace, "_") }
}

fn integer(text: &str) -> Option<TermKind> {
    text.parse().map(TermKind::Int).ok().or_else(|| radix_value(text))
}

fn float(text: &str, decimal: Decimal) -> Option<f32> {
    let (point, separator) = match decimal {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    // Rust would read `inf` and `nan` too.
    let mut rest = text.as_bytes();
    let mut has_comma = false;
    while let [byte @ (b'0'..=b'9' | b'+' | b'-' | b'.' | b',' | b'e' | b'E'), after @ ..] = rest {
        has_comma |= *byte == b',';
        rest = after;
    }
    if !rest.is_empty() {
        return None;
    }
    if decimal == Decimal::Point && !has_comma {
        return text.parse().ok();
    }
    let (whole, fraction) = text.split_at(text.find([point, 'e', 'E']).unwrap_or(text.len()));
    if fraction.contains(separator) || whole.contains(separator) && !is_in_thousands(whole, separator) {
        return None;
    }
    text.replace(separator, "").replace(point, ".").parse().ok()
}

fn is_in_thousands(whole: &str, separator: char) -> bool {
    let mut groups = whole.trim_start_matches(['+', '-']).split(separator);
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3)
}
