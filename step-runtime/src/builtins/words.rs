//! Counts, lists, numbers in words, and the markers that a program's own tasks may hide.

use super::printing::PROSE;
use crate::ErrorKind;
use crate::english::{plural_of, write_number_words, write_ordinal, write_ordinal_words};
use crate::formatting::Layout;
use crate::layout::{Marker, Style, words_of};
use crate::machine::{Flow, Machine, Next, Stop, test};
use crate::operations::{
    call_value, charge_work, expect_bound_number, expect_int, expect_sequence, first_solution, import_text, is_reading,
    new_string, notate, read_global, retry, say_or_read, string_from, succeed, type_error, unbound_error, unify,
    with_buffer, with_str, write_value,
};
use crate::term::{Tag, Term};
use crate::value::Text;

/// `[ed]`
pub fn past_ending(m: &mut Machine<'_>) -> Flow {
    say_or_read(m, Term::marker(Marker::Ed))
}

/// `[was]`
pub fn was(m: &mut Machine<'_>) -> Flow {
    say_or_read(m, Term::marker(Marker::Was))
}

/// `[join]`
pub fn join(m: &mut Machine<'_>) -> Flow {
    say_or_read(m, Term::marker(Marker::Join))
}

/// `[Counted n noun]`
pub fn counted(m: &mut Machine<'_>, count: Term, noun: Term) -> Flow {
    const USER: &str = "`Counted`";
    let (is_one, noun) = (expect_bound_number(m, USER, count)?.abs() == 1.0, m.resolve(noun));
    match noun.tag() {
        Tag::Symbol | Tag::String | Tag::Text => {}
        Tag::Variable => return Err(unbound_error(m, USER, noun)),
        _ => return Err(type_error(m, USER, "a string or quoted text as its noun", noun)),
    }
    write_value(m, count, PROSE)?;
    let noun = if is_one { noun } else { plural(m, noun)? };
    write_words(m, noun)?;
    // `Parse` would look for the markers in the player's text.
    if is_reading(m) {
        return Ok(());
    }
    say_or_read(m, Term::marker(Marker::ThirdPerson))?;
    say_or_read(m, Term::marker(if is_one { Marker::Singular } else { Marker::Plural }))
}

/// The classic layout's plurals are those of an interpreter that has no `Counted`, so this never uses them.
fn plural(m: &mut Machine<'_>, noun: Term) -> Result<Term, Stop> {
    with_buffer(m, |m, singular: &mut String| {
        if noun.is(Tag::Text) {
            let count = noun.size() / 2;
            for (token, style) in (0..count).map(|place| (place, count + place)) {
                let touches = Style(m.heap.cell(noun, style).as_int() as u8).has(Style::TOUCHES_LEFT);
                singular.extend((token > 0 && !touches).then_some(' '));
                notate(m, m.heap.cell(noun, token), singular)?;
            }
        } else {
            notate(m, noun, singular)?;
        }
        string_from(m, |m, plural| {
            let words = words_of(singular, Style::PLAIN);
            plural.push_str(&singular[..words.start]);
            plural_of(Layout::Natural, &m.program.lexicon, &singular[words.clone()], plural);
            plural.push_str(&singular[words.end..]);
            Ok(())
        })
    })
}

/// `Parse` reads them as the several tokens that a player's text has for them.
fn write_words(m: &mut Machine<'_>, words: Term) -> Flow {
    if !(is_reading(m) && words.is_string()) {
        return write_value(m, words, PROSE);
    }
    let text = with_str(m, "`Parse`", words, |m, words| import_text(m, &Text::new(&words.replace('_', " "))))?;
    write_value(m, text, PROSE)
}

fn write_number(m: &mut Machine<'_>, user: &str, number: Term, write: fn(i32, &mut String)) -> Flow {
    let number = expect_int(m, user, number)?;
    let words = string_from(m, |_, words| {
        write(number, words);
        Ok(())
    })?;
    write_words(m, words)
}

/// `[NumberWords n]`
pub fn number_words(m: &mut Machine<'_>, number: Term) -> Flow {
    write_number(m, "`NumberWords`", number, write_number_words)
}

/// `[Ordinal n]`
pub fn ordinal(m: &mut Machine<'_>, number: Term) -> Flow {
    write_number(m, "`Ordinal`", number, write_ordinal)
}

/// `[OrdinalWords n]`
pub fn ordinal_words(m: &mut Machine<'_>, number: Term) -> Flow {
    write_number(m, "`OrdinalWords`", number, write_ordinal_words)
}

/// Where an item stands in a list, which decides what comes before it.
const FIRST: i32 = 0;
const MIDDLE: i32 = 1;
const SECOND_OF_TWO: i32 = 2;
const LAST_OF_MANY: i32 = 3;

/// Runs `visit` on each item and its place, until it gives a result.
fn each_item(
    m: &mut Machine<'_>,
    items: Term,
    mut visit: impl FnMut(&mut Machine<'_>, Term, Term) -> Option<Flow>,
) -> Option<Flow> {
    let mut rest = match expect_sequence(m, "`WriteList`", items) {
        Ok(sequence) => sequence,
        Err(stop) => return Some(Err(stop)),
    };
    let mut count = 0;
    while let Some([item, tail]) = m.heap.split(rest) {
        rest = m.resolve(tail);
        let place = match (count, m.heap.split(rest)) {
            (0, _) => FIRST,
            (_, Some(_)) => MIDDLE,
            (1, None) => SECOND_OF_TWO,
            (_, None) => LAST_OF_MANY,
        };
        count = 2.min(count + 1);
        if let result @ Some(_) = charge_work(m, 1).err().map(Err).or_else(|| visit(m, item, Term::int(place))) {
            return result;
        }
    }
    None
}

/// Each item of a list with its place. A `WriteList` that is written out becomes a loop over this.
pub fn list_item(m: &mut Machine<'_>, items: Term, item: Term, place: Term, k: Next<'_>) -> Flow {
    let mut mark = None;
    let found = each_item(m, items, |m, own_item, own_place| {
        // Not before, since reading the list may have built it.
        let mark = *mark.get_or_insert_with(|| m.mark());
        match unify(m, item, own_item).and_then(|()| unify(m, place, own_place)).and_then(|()| succeed(m, k)) {
            Ok(()) => Some(Ok(())),
            Err(_) => retry(m, mark).err().map(Err),
        }
    });
    found.unwrap_or(Err(Stop::Fail))
}

/// Prints what comes before the item at a place. `word` is null for `and`.
pub fn list_separator(m: &mut Machine<'_>, place: Term, word: Term) -> Flow {
    let place = m.resolve(place).as_int();
    if place == MIDDLE || place == LAST_OF_MANY && m.formatting.serial_comma {
        let comma = new_string(m, ",")?;
        write_value(m, comma, PROSE)?;
    }
    if place >= SECOND_OF_TWO {
        let word = if m.resolve(word) == Term::NULL { new_string(m, "and")? } else { word };
        write_value(m, word, PROSE)?;
    }
    Ok(())
}

/// `[WriteList items]` and `[WriteList items word]`
pub fn write_list(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    let (items, word) = match *arguments {
        [items] => (items, Term::NULL),
        [items, word] => (items, word),
        _ => return Err(m.raise(ErrorKind::Arity, "`WriteList` takes a list, and at most one word")),
    };
    let mention = match m.program.global_named("Mention") {
        Some(slot) => Some(read_global(m, slot)?),
        None => m.program.mention.map(Term::task),
    };
    let write = |m: &mut Machine<'_>, item: Term, place: Term| {
        list_separator(m, place, word)?;
        match mention {
            Some(mention) => test(first_solution(m, &mut |m, k| call_value(m, mention, &[item], k))?),
            None => write_value(m, item, PROSE),
        }
    };
    each_item(m, items, |m, item, place| write(m, item, place).err().map(Err)).unwrap_or(Ok(()))
}
