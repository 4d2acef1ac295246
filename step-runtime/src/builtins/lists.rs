//! Sequences and dictionaries.

use crate::ErrorKind;
use crate::machine::inline::Place;
use crate::machine::{Flow, Machine, Next, Stop, test};
use crate::term::{Tag, Term};

/// `[Member x collection]`
pub fn member(m: &mut Machine<'_>, x: Term, collection: Term, k: Next<'_>) -> Flow {
    let collection = m.resolve(collection);
    let elements = match collection.tag() {
        Tag::Cons => collection,
        Tag::Dictionary => m.dictionary_pairs(collection)?,
        Tag::Symbol | Tag::String => {
            test(m.resolve(x).is_variable())?;
            characters(m, collection)?
        }
        _ => m.expect_sequence("`Member`", collection)?,
    };
    m.member(x, elements, k)
}

fn characters(m: &mut Machine<'_>, string: Term) -> Result<Term, Stop> {
    m.with_str("`Member`", string, |m, text| {
        let base = m.shop.stack.len();
        for character in text.chars() {
            let element = m.string(character.encode_utf8(&mut [0; 4]))?;
            m.shop.stack.push(element);
        }
        m.build_from_stack(Tag::Tuple, base)
    })
}

/// `[FastMember x sequence]`
pub fn fast_member(m: &mut Machine<'_>, x: Term, sequence: Term, k: Next<'_>) -> Flow {
    let elements = match m.resolve(sequence) {
        open if open.is_variable() => return Err(m.unbound("`FastMember`", open)),
        chain if chain.is(Tag::Cons) => chain,
        other => m.expect_sequence("`FastMember`", other)?,
    };
    m.fast_member(x, elements, k)
}

/// `[Length sequence ?count]`
pub fn length(m: &mut Machine<'_>, sequence: Term, out: Term) -> Flow {
    let count = match m.resolve(sequence) {
        queue if queue.is(Tag::Queue) => m.heap.queue_length(queue),
        other => {
            let elements = m.expect_sequence("`Length`", other)?;
            m.chain_length(elements)?.0 as i32
        }
    };
    m.unify(out, Term::int(count))
}

/// `[Nth sequence index x]`
pub fn nth(m: &mut Machine<'_>, sequence: Term, index: Term, x: Term) -> Flow {
    let elements = m.expect_sequence("`Nth`", sequence)?;
    if m.resolve(index).is_variable() {
        if m.resolve(x).is_variable() {
            return Err(m.unbound("`Nth`, with no index,", x));
        }
        let found = m.position(x, elements)?.ok_or(Stop::Fail)?;
        return m.unify(index, Term::int(found as i32));
    }
    let index = usize::try_from(m.expect_int("`Nth`", index)?).or(Err(Stop::Fail))?;
    let element = if elements.is(Tag::Tuple) {
        m.heap.cells(elements).get(index).copied()
    } else {
        m.work(index.min(m.heap.len()))?;
        m.heap.elements(elements).nth(index)
    };
    m.unify(x, element.ok_or(Stop::Fail)?)
}

/// `[Cons head tail whole]`
pub fn cons(m: &mut Machine<'_>, head: Term, tail: Term, whole: Term) -> Flow {
    let is_tuple = |m: &mut Machine<'_>, term| Ok(m.tuple_length(term)?.is_some());
    if is_tuple(m, whole)? {
        return m.match_cons(whole, Place::Is(head), Place::Is(tail)).map(drop);
    }
    if !is_tuple(m, tail)? {
        return Err(m.wrong_type("`Cons`", "a tuple as its second or third argument", tail));
    }
    let built = m.cons(head, tail);
    // A list would match the new head and tail, although it is no tuple.
    test(!m.resolve(whole).is(Tag::List))?;
    m.unify(whole, built)
}

/// `[Hashtable key value ... ?dictionary]`
pub fn hashtable(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    let Some((&out, entries)) = arguments.split_last().filter(|(_, entries)| entries.len() % 2 == 0) else {
        return Err(m.raise(ErrorKind::Arity, "`Hashtable` needs a value for each key, and then its result"));
    };
    let dictionary = m.dictionary(entries)?;
    m.unify(out, dictionary)
}

/// `[LinearInterpolate x xs ys ?y]`
pub fn linear_interpolate(m: &mut Machine<'_>, x: Term, xs: Term, ys: Term, out: Term) -> Flow {
    const USER: &str = "`LinearInterpolate`";
    let (x, xs, ys) = (m.expect_number(USER, x)?, m.expect_tuple(USER, xs)?, m.expect_tuple(USER, ys)?);
    if xs.size() == 0 || ys.size() < xs.size() {
        return Err(m.raise(ErrorKind::Other, format!("{USER} needs at least one point, and a y for each x")));
    }
    m.work(xs.size())?;
    let (mut before, mut y) = (None, None);
    for index in 0..xs.size() {
        let point = (m.expect_number(USER, m.heap.cell(xs, index))?, m.expect_number(USER, m.heap.cell(ys, index))?);
        if y.is_none() && x <= point.0 {
            y = Some(before.map_or(point.1, |(x0, y0): (f32, f32)| {
                let t = (x - x0) / (point.0 - x0);
                (1.0 - t) * y0 + t * point.1
            }));
        }
        before = Some(point);
    }
    m.unify(out, Term::float(y.or(before.map(|last| last.1)).unwrap_or(f32::NAN)))
}
