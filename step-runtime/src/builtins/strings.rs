//! Making and testing strings.

use super::printing::notate_unless_null;
use crate::ErrorKind;
use crate::english::{lower, plural_of, singular_of, upper};
use crate::machine::{Flow, Machine, Stop, test};
use crate::number_format::{Number, Segment, segments, write_styled};
use crate::operations::{
    charge_work, expect_tuple, new_string, notate, require_room, string_from, type_error, unbound_error, unify,
    with_buffer, with_str,
};
use crate::program::Program;
use crate::term::{Tag, Term};

/// Unifies `out` with what `rewrite` makes of the string `input`.
fn rewritten(
    m: &mut Machine<'_>,
    user: &str,
    [input, out]: [Term; 2],
    rewrite: impl FnOnce(&str, &mut String) -> Flow,
) -> Flow {
    let result = with_str(m, user, input, |m, text| string_from(m, |_, result| rewrite(text, result)))?;
    unify(m, out, result)
}

fn map_characters(m: &mut Machine<'_>, user: &str, terms: [Term; 2], map: impl FnMut(char) -> char) -> Flow {
    rewritten(m, user, terms, |text, result| {
        result.extend(text.chars().map(map));
        Ok(())
    })
}

/// `[Downcased string ?out]`
pub fn downcased(m: &mut Machine<'_>, string: Term, out: Term) -> Flow {
    map_characters(m, "`Downcased`", [string, out], lower)
}

/// `[Upcased string ?out]`
pub fn upcased(m: &mut Machine<'_>, string: Term, out: Term) -> Flow {
    map_characters(m, "`Upcased`", [string, out], upper)
}

/// `[Capitalized string ?out]`
pub fn capitalized(m: &mut Machine<'_>, string: Term, out: Term) -> Flow {
    let mut starts_word = true;
    map_characters(m, "`Capitalized`", [string, out], |c| {
        if std::mem::replace(&mut starts_word, c == ' ' || c == '_') { upper(c) } else { c }
    })
}

/// `[Contains string part]`
pub fn contains(m: &mut Machine<'_>, string: Term, part: Term) -> Flow {
    with_str(m, "`Contains`", string, |m, string| {
        with_str(m, "`Contains`", part, |_, part| test(string.contains(part)))
    })
}

/// `[StartsWithVowel x]`
pub fn starts_with_vowel(m: &mut Machine<'_>, x: Term) -> Flow {
    let x = m.resolve(x);
    let word = if x.is(Tag::Text) && x.size() > 0 { m.heap.cell(x, 0) } else { x };
    test(word.is_string())?;
    with_str(m, "`StartsWithVowel`", word, |_, word| test(word.starts_with(['a', 'e', 'i', 'o', 'u'])))
}

/// `[StringForm x ?string]`
pub fn string_form(m: &mut Machine<'_>, x: Term, out: Term) -> Flow {
    const USER: &str = "`StringForm`";
    let (x, out) = (m.resolve(x), m.resolve(out));
    let form = match x.tag() {
        Tag::Variable => return Err(unbound_error(m, USER, x)),
        Tag::Null => return Err(type_error(m, USER, "a value other than null", x)),
        _ if !out.is_variable() && !out.is_string() => return Err(type_error(m, USER, "a string as its result", out)),
        Tag::EmptyList => new_string(m, "()")?,
        _ => string_from(m, |m, text| notate(m, x, text))?,
    };
    unify(m, out, form)
}

/// `[NounSingularPlural ?one ?many]`
pub fn noun_singular_plural(m: &mut Machine<'_>, one: Term, many: Term) -> Flow {
    const USER: &str = "`NounSingularPlural`";
    let (one, many, Program { layout, lexicon, .. }) = (m.resolve(one), m.resolve(many), m.program);
    if !many.is_variable() && !many.is_string() {
        return Err(type_error(m, USER, "a string", many));
    }
    match (one.is_variable(), many.is_variable()) {
        (true, true) => Err(unbound_error(m, USER, one)),
        (true, false) => {
            rewritten(m, USER, [many, one], |noun, singular| test(singular_of(*layout, lexicon, noun, singular)))
        }
        (false, _) => rewritten(m, USER, [one, many], |noun, plural| {
            plural_of(*layout, lexicon, noun, plural);
            Ok(())
        }),
    }
}

/// `[Format template values ?string]`
pub fn format(m: &mut Machine<'_>, template: Term, values: Term, out: Term) -> Flow {
    let result = with_str(m, "`Format`", template, |m, template| {
        let values = expect_tuple(m, "`Format`", values)?;
        string_from(m, |m, text| {
            for segment in segments(template) {
                match segment.map_err(|cause| refuse(m, cause))? {
                    Segment::Literal(literal) => text.push_str(literal),
                    Segment::Slot { index, width, style } => {
                        let Some(&value) = m.heap.cells(values).get(index) else {
                            return Err(refuse(m, &format!("there is no value number {index}")));
                        };
                        fill_slot(m, m.resolve(value), width, style, text)?;
                        require_room(m, text.len())?;
                    }
                }
            }
            Ok(())
        })
    })?;
    unify(m, out, result)
}

fn refuse(m: &mut Machine<'_>, cause: &str) -> Stop {
    m.raise(ErrorKind::Other, format!("`Format` cannot use its template: {cause}"))
}

fn fill_slot(m: &mut Machine<'_>, value: Term, width: i32, style: &str, text: &mut String) -> Flow {
    with_buffer(m, |m, field: &mut String| {
        let number = match value.tag() {
            Tag::Int => Some(Number::Int(value.as_int())),
            Tag::Float => Some(Number::Float(value.as_float())),
            _ => None,
        };
        match number.filter(|_| !style.is_empty()) {
            Some(number) => write_styled(number, style, field).map_err(|cause| refuse(m, cause))?,
            None => notate_unless_null(m, value, field)?,
        }
        let padding = (width.unsigned_abs() as usize).saturating_sub(field.chars().count());
        text.extend(std::iter::repeat_n(' ', if width > 0 { padding } else { 0 }));
        text.push_str(field);
        text.extend(std::iter::repeat_n(' ', if width < 0 { padding } else { 0 }));
        charge_work(m, (field.len() + padding) / 8)
    })
}
