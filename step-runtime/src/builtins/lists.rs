//! Sequences and dictionaries.

use crate::ErrorKind;
use crate::machine::{FAIL, Flow, Machine, Next, Stop, test};
use crate::operations::{
    chain_length, charge_work, compound_from_stack, dictionary_pairs, each_member, expect_int, expect_number,
    expect_sequence, expect_tuple, is_tuple, new_cons, new_dictionary, new_string, position_in, test_or_each_member,
    test_set, type_error, unbound_error, unify, with_str,
};
use crate::term::{Tag, Term};

/// `[Member x collection]`
pub fn member(m: &mut Machine<'_>, x: Term, collection: Term, k: Next<'_>) -> Flow {
    let collection = m.resolve(collection);
    if let Some(flow) = test_set(m, x, collection, k) {
        return flow;
    }
    let elements = match collection.tag() {
        Tag::Cons | Tag::Tuple | Tag::List => collection,
        Tag::EmptyList => return FAIL,
        Tag::Dictionary => dictionary_pairs(m, collection)?,
        Tag::Symbol | Tag::String => {
            test(m.resolve(x).is_variable())?;
            characters(m, collection)?
        }
        _ => expect_sequence(m, "`Member`", collection)?,
    };
    each_member(m, x, elements, k)
}

fn characters(m: &mut Machine<'_>, string: Term) -> Result<Term, Stop> {
    with_str(m, "`Member`", string, |m, text| {
        let base = m.stack.height();
        for character in text.chars() {
            let element = new_string(m, character.encode_utf8(&mut [0; 4]))?;
            m.stack.push(element);
        }
        compound_from_stack(m, Tag::Tuple, base)
    })
}

/// `[FastMember x sequence]`
pub fn fast_member(m: &mut Machine<'_>, x: Term, sequence: Term, k: Next<'_>) -> Flow {
    if let Some(flow) = test_set(m, x, m.resolve(sequence), k) {
        return flow;
    }
    let elements = match m.resolve(sequence) {
        open if open.is_variable() => return Err(unbound_error(m, "`FastMember`", open)),
        chain if chain.is(Tag::Cons) => chain,
        other => expect_sequence(m, "`FastMember`", other)?,
    };
    test_or_each_member(m, x, elements, k)
}

/// `[Length sequence ?count]`
pub fn length(m: &mut Machine<'_>, sequence: Term, out: Term) -> Flow {
    let count = match m.resolve(sequence) {
        queue if queue.is(Tag::Queue) => m.heap.queue_length(queue),
        other => {
            let elements = expect_sequence(m, "`Length`", other)?;
            chain_length(m, elements)?.0 as i32
        }
    };
    unify(m, out, Term::int(count))
}

/// `[Nth sequence index x]`
pub fn nth(m: &mut Machine<'_>, sequence: Term, index: Term, x: Term) -> Flow {
    let elements = expect_sequence(m, "`Nth`", sequence)?;
    if m.resolve(index).is_variable() {
        if m.resolve(x).is_variable() {
            return Err(unbound_error(m, "`Nth`, with no index,", x));
        }
        let found = position_in(m, x, elements)?.ok_or(Stop::Fail)?;
        return unify(m, index, Term::int(found as i32));
    }
    let index = usize::try_from(expect_int(m, "`Nth`", index)?).or(Err(Stop::Fail))?;
    let element = if elements.is(Tag::Tuple) || elements.is(Tag::Text) {
        m.heap.cells(if elements.is(Tag::Text) { elements.tokens() } else { elements }).get(index).copied()
    } else {
        charge_work(m, index.min(m.heap.len()))?;
        m.heap.elements(elements).nth(index)
    };
    unify(m, x, element.ok_or(Stop::Fail)?)
}

/// Marks a tuple as one, so that the next `Cons` need not walk to its end.
fn finished(m: &Machine<'_>, tuple: Term) -> Term {
    let tuple = m.resolve(tuple);
    if tuple.is(Tag::Cons) { tuple.finished() } else { tuple }
}

/// `[Cons head tail whole]`
pub fn cons(m: &mut Machine<'_>, head: Term, tail: Term, whole: Term) -> Flow {
    if is_tuple(m, whole)? {
        let [first, rest] = m.heap.split(m.resolve(whole)).ok_or(Stop::Fail)?;
        unify(m, head, first)?;
        return unify(m, tail, finished(m, rest));
    }
    if !is_tuple(m, tail)? {
        return Err(type_error(m, "`Cons`", "a tuple as its second or third argument", tail));
    }
    let built = new_cons(m, m.resolve(head), finished(m, tail)).finished();
    // A list would match the new head and tail, although it is no tuple.
    test(!m.resolve(whole).is(Tag::List))?;
    unify(m, whole, built)
}

/// `[Hashtable key value ... ?dictionary]`
pub fn hashtable(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    let Some((&out, entries)) = arguments.split_last().filter(|(_, entries)| entries.len() % 2 == 0) else {
        return Err(m.raise(ErrorKind::Arity, "`Hashtable` needs a value for each key, and then its result"));
    };
    let dictionary = new_dictionary(m, entries)?;
    unify(m, out, dictionary)
}

/// `[LinearInterpolate x xs ys ?y]`
pub fn linear_interpolate(m: &mut Machine<'_>, x: Term, xs: Term, ys: Term, out: Term) -> Flow {
    const USER: &str = "`LinearInterpolate`";
    let (x, xs, ys) = (expect_number(m, USER, x)?, expect_tuple(m, USER, xs)?, expect_tuple(m, USER, ys)?);
    if xs.size() == 0 || ys.size() < xs.size() {
        return Err(m.raise(ErrorKind::Other, format!("{USER} needs at least one point, and a y for each x")));
    }
    charge_work(m, xs.size())?;
    let (mut before, mut y) = (None, None);
    for index in 0..xs.size() {
        let point = (expect_number(m, USER, m.heap.cell(xs, index))?, expect_number(m, USER, m.heap.cell(ys, index))?);
        if y.is_none() && x <= point.0 {
            y = Some(before.map_or(point.1, |(x0, y0): (f32, f32)| {
                let t = (x - x0) / (point.0 - x0);
                (1.0 - t) * y0 + t * point.1
            }));
        }
        before = Some(point);
    }
    unify(m, out, Term::float(y.or(before.map(|last| last.1)).unwrap_or(f32::NAN)))
}
