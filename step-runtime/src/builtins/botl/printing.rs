//! `write` and `writenl`, which tell the host at once. Backtracking does not take their output back.

use super::keeping::from_kept_form;
use super::values::is_quoted;
use crate::machine::{Flow, Machine, Stop};
use crate::operations::{self, charge_work, require_room, with_buffer, with_stack};
use crate::state::objects::Kind;
use crate::term::{Tag, Term};
use crate::{ErrorKind, Notice};

/// Deeper than this, a collection is taken to hold itself.
const MOST_DEPTH: usize = 1000;

/// `write(X)`
pub fn write(m: &mut Machine<'_>, x: Term) -> Flow {
    print(m, x, "")
}

/// `writenl(X)`
pub fn write_line(m: &mut Machine<'_>, x: Term) -> Flow {
    print(m, x, "\n")
}

/// `log(X...)`
pub fn log_values(m: &mut Machine<'_>, values: &[Term]) -> Flow {
    let text = message(m, values)?;
    m.settings.notify(Notice::Log(&text));
    Ok(())
}

/// `throw(X...)`
pub fn throw_values(m: &mut Machine<'_>, values: &[Term]) -> Flow {
    let text = message(m, values)?;
    Err(m.raise(ErrorKind::Thrown, text))
}

/// The values with spaces between, and no quotes around a string.
fn message(m: &mut Machine<'_>, values: &[Term]) -> Result<String, Stop> {
    let mut text = String::new();
    for (place, &value) in values.iter().enumerate() {
        text.extend((place > 0).then_some(' '));
        if is_quoted(m.resolve(value)) {
            operations::notate(m, value, &mut text)
        } else {
            notate(m, value, 0, &mut text)
        }?;
    }
    charge_work(m, text.len() / 8).map(|()| text)
}

fn print(m: &mut Machine<'_>, x: Term, ending: &str) -> Flow {
    with_buffer(m, |m, text: &mut String| {
        notate(m, x, 0, text)?;
        text.push_str(ending);
        m.settings.notify(Notice::Output(text));
        charge_work(m, text.len() / 8)
    })
}

fn notate(m: &mut Machine<'_>, term: Term, depth: usize, out: &mut String) -> Flow {
    let (term, start) = (m.resolve(term), out.len());
    match term.tag() {
        Tag::Variable => out.push_str("Unbound"),
        Tag::Object => return with_stack(m, |m| collection(m, term, depth, out)),
        _ if is_quoted(term) => {
            out.push('"');
            operations::notate(m, term, out)?;
            out.push('"');
        }
        _ => operations::notate(m, term, out)?,
    }
    if depth > 0 && term.is(Tag::Float) && out[start..].bytes().all(|byte| byte.is_ascii_digit() || byte == b'-') {
        out.push_str(".0");
    }
    Ok(())
}

fn collection(m: &mut Machine<'_>, collection: Term, depth: usize, out: &mut String) -> Flow {
    if depth > MOST_DEPTH {
        return Err(m.raise(ErrorKind::Limit, "a collection is too deep to print, or holds itself"));
    }
    out.push_str(match m.state.objects[collection].kind {
        Kind::Array => "array(",
        Kind::HashSet => "hashset(",
        _ => "arraylist(",
    });
    for place in 0..m.state.objects[collection].items.len() {
        charge_work(m, 1)?;
        require_room(m, out.len())?;
        out.push_str(if place > 0 { ", " } else { "" });
        let item = from_kept_form(m, m.state.objects[collection].items[place]);
        notate(m, item, depth + 1, out)?;
    }
    out.push(')');
    Ok(())
}
