//! Cuts BotL text into tokens.

use crate::common::diagnostic::{Diagnostic, Diagnostics, allow_list};
use crate::common::limits;
use crate::common::text::{FileId, Span};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'t> {
    /// A name that starts in lower case.
    Word(&'t str),
    Variable(&'t str),
    /// A run of operator characters, or one of the characters that stand alone.
    Mark(&'t str),
    Number(&'t str),
    /// `'two words'`
    QuotedSymbol(String),
    String(String),
    /// Text that is no token, which has been reported.
    Broken,
    End,
}

const ALONE: &str = "()[]{}|,;.$";

/// Curly quotes count as straight ones, since word processors put them in.
fn closers(opener: char) -> Option<&'static str> {
    match opener {
        '"' => Some("\""),
        '\'' => Some("'"),
        '“' | '”' => Some("”“\""),
        '‘' | '’' => Some("’‘'"),
        _ => None,
    }
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '!'
}

/// The tokens, the last of which is [`Token::End`], and the lists in `allow(...)` comments.
pub(super) fn tokenize<'t>(
    file: FileId,
    text: &'t str,
    diagnostics: &mut Diagnostics,
) -> (Vec<(Token<'t>, Span)>, Vec<Span>) {
    let (mut tokens, mut allow_lists, mut start, mut errors) = (Vec::new(), Vec::new(), 0, 0);
    while let Some(first) = text[start..].chars().next().filter(|_| errors < limits::ERRORS_PER_FILE) {
        let (length, token) = next_token(first, &text[start..]);
        match token {
            Ok(Some(token)) => tokens.push((token, Span::new(file, start, start + length))),
            Ok(None) if first == '/' => {
                let (inside, end) = (start + "//".len(), start + length);
                allow_lists.extend(allow_list(&text[inside..end], Span::new(file, inside, end)));
            }
            Ok(None) => {}
            Err((title, hint)) => {
                errors += 1;
                diagnostics.push(Diagnostic::error(Span::new(file, start, start + first.len_utf8()), title).hint(hint));
                tokens.push((Token::Broken, Span::new(file, start, start + length)));
            }
        }
        start += length;
    }
    let end = text.trim_end().len();
    tokens.push((Token::End, Span::new(file, end, end)));
    (tokens, allow_lists)
}

type Lexed<'t> = (usize, Result<Option<Token<'t>>, (&'static str, &'static str)>);

/// The length of what starts `rest`, and its token unless it is white space or a comment.
fn next_token(first: char, rest: &str) -> Lexed<'_> {
    let run = |from: usize, belongs: &dyn Fn(char) -> bool| {
        rest[from..].find(|c| !belongs(c)).map_or(rest.len(), |end| from + end)
    };
    let found = |length: usize, token: fn(&str) -> Token<'_>| (length, Ok(Some(token(&rest[..length]))));
    if first.is_whitespace() {
        (run(0, &char::is_whitespace), Ok(None))
    } else if rest.starts_with("//") {
        (run(0, &|c| c != '\n'), Ok(None))
    } else if let Some(comment) = rest.strip_prefix("/*") {
        comment
            .find("*/")
            .map_or((rest.len(), Err(("this comment is never closed", "end it with `*/`"))), |end| (end + 4, Ok(None)))
    } else if let Some(closers) = closers(first) {
        quoted(closers, rest)
    } else if first.is_ascii_digit() {
        let whole = run(0, &|c| c.is_ascii_digit());
        let fraction = if rest[whole..].starts_with('.') { run(whole + 1, &|c| c.is_ascii_digit()) } else { whole };
        let length = if fraction > whole + 1 { fraction } else { whole };
        if rest[length..].starts_with(char::is_alphabetic) {
            return (
                run(length, &is_name_part),
                Err((
                    "this number runs into a name",
                    "numbers have no exponent or suffix, and a name cannot start with a digit",
                )),
            );
        }
        found(length, |text| Token::Number(text))
    } else if first.is_uppercase() || first == '_' {
        found(run(0, &is_name_part), |text| Token::Variable(text))
    } else if first.is_alphanumeric() {
        found(run(0, &is_name_part), |text| Token::Word(text))
    } else if ALONE.contains(first) {
        found(1, |text| Token::Mark(text))
    } else {
        let ends_operator = |&(at, c): &(usize, char)| {
            let starts_comment = rest[at..].starts_with("//") || rest[at..].starts_with("/*");
            c.is_whitespace()
                || c.is_alphanumeric()
                || c == '_'
                || ALONE.contains(c)
                || closers(c).is_some()
                || starts_comment
        };
        found(rest.char_indices().find(ends_operator).map_or(rest.len(), |(at, _)| at), |text| Token::Mark(text))
    }
}

fn quoted<'t>(closers: &str, rest: &'t str) -> Lexed<'t> {
    let (mut contents, mut characters) = (String::new(), rest.char_indices().skip(1));
    while let Some((at, c)) = characters.next() {
        if closers.contains(c) {
            let token = if closers.contains('"') { Token::String(contents) } else { Token::QuotedSymbol(contents) };
            return (at + c.len_utf8(), Ok(Some(token)));
        }
        contents.extend(match (c, if c == '\\' { characters.next().map(|(_, escaped)| escaped) } else { None }) {
            ('\\', Some('n')) => Some('\n'),
            ('\\', Some('t')) => Some('\t'),
            ('\\', Some('r')) => Some('\r'),
            ('\\', escaped) => escaped,
            _ => Some(c),
        });
    }
    let hint = if closers.contains('"') { "end the string with `\"`" } else { "end the symbol with `'`" };
    (rest.len(), Err(("this quote is never closed", hint)))
}
