//! Arrays, array lists and hash sets. Each is itself alone, and its changes are never undone.
//!
//! A tuple from Step or a `Vec` from Rust can be read like an array.

use super::keeping::{find_kept_form, from_kept_form, to_kept_form};
use crate::ErrorKind;
use crate::builtins::lists::nth;
use crate::machine::{Flow, Machine, Next, Stop};
use crate::operations::{
    chain_length, charge_work, expect_int, expect_sequence, new_variable, succeed, test_or_each_member, try_each,
    type_error, unbound_error, unify, with_bytes_held, with_terms,
};
use crate::state::objects::Kind;
use crate::state::same_kept;
use crate::term::{Tag, Term};

fn kind_of(m: &Machine<'_>, term: Term) -> Option<Kind> {
    term.is(Tag::Object).then(|| m.state.objects[term].kind)
}

/// The place of the first equal element of a collection.
fn position(m: &mut Machine<'_>, collection: Term, kept: Term) -> Result<Option<usize>, Stop> {
    let object = &m.state.objects[collection];
    if object.kind == Kind::HashSet {
        let mut places = object.index.rows(m.heap.hash(&[kept])).map(|place| place as usize);
        return Ok(places.find(|&place| same_kept(object.items[place], kept)));
    }
    let found = object.items.iter().position(|&item| same_kept(item, kept));
    charge_work(m, found.unwrap_or(object.items.len()) / 4).map(|()| found)
}

fn find(m: &mut Machine<'_>, collection: Term, element: Term) -> Result<usize, Stop> {
    let kept = find_kept_form(m, m.resolve(element))?.ok_or(Stop::Fail)?;
    position(m, collection, kept)?.ok_or(Stop::Fail)
}

pub(crate) fn insert(m: &mut Machine<'_>, user: &str, collection: Term, element: Term) -> Flow {
    let kept = to_kept_form(m, user, element)?;
    if m.state.objects[collection].kind != Kind::HashSet || position(m, collection, kept)?.is_none() {
        m.state.objects.push(collection, kept);
    }
    charge_work(m, 1)
}

fn construct(m: &mut Machine<'_>, kind: Kind, arguments: &[Term]) -> Flow {
    let (&out, elements) = arguments.split_last().ok_or(Stop::Fail)?;
    let collection = m.state.objects.add(kind, 0);
    elements.iter().try_for_each(|&element| insert(m, "a new collection", collection, element))?;
    unify(m, out, collection)
}

/// `array(Element...)`, and then its result.
pub fn array(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    construct(m, Kind::Array, arguments)
}

/// `arraylist(Element...)`, and then its result.
pub fn arraylist(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    construct(m, Kind::ArrayList, arguments)
}

/// `hashset(Element...)`, and then its result.
pub fn hashset(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    construct(m, Kind::HashSet, arguments)
}

/// `adjoin(Collection, Element)`
pub fn adjoin(m: &mut Machine<'_>, collection: Term, element: Term) -> Flow {
    let collection = m.resolve(collection);
    match kind_of(m, collection) {
        Some(Kind::ArrayList | Kind::HashSet) => insert(m, "`adjoin`", collection, element),
        _ => Err(type_error(m, "`adjoin`", "an arraylist or a hashset", collection)),
    }
}

/// `Element in Collection`
pub fn is_in(m: &mut Machine<'_>, element: Term, collection: Term, k: Next<'_>) -> Flow {
    let collection = m.resolve(collection);
    if !collection.is(Tag::Object) {
        let elements = expect_sequence(m, "`in`", collection)?;
        return test_or_each_member(m, element, elements, k);
    }
    if !m.resolve(element).is_variable() {
        find(m, collection, element)?;
        return succeed(m, k);
    }
    try_each(m, 0..m.state.objects[collection].items.len(), |m, place| {
        let value = from_kept_form(m, m.state.objects[collection].items[place]);
        unify(m, element, value)?;
        succeed(m, k)
    })
}

/// `item(List, Index, Element)`
pub fn item(m: &mut Machine<'_>, list: Term, index: Term, element: Term) -> Flow {
    let list = m.resolve(list);
    let length = list_length(m, "`item`", list)?;
    if !m.resolve(index).is_variable() && !(0..length).contains(&expect_int(m, "`item`", index)?) {
        return Err(m.raise(ErrorKind::Other, format!("there is no item {} among {length}", m.resolve(index).as_int())));
    }
    match m.resolve(index) {
        _ if !list.is(Tag::Object) => nth(m, list, index, element),
        open if open.is_variable() => {
            if m.resolve(element).is_variable() {
                return Err(unbound_error(m, "`item`, with no index,", element));
            }
            let place = find(m, list, element)?;
            unify(m, open, Term::int(place as i32))
        }
        place => {
            let value = from_kept_form(m, m.state.objects[list].items[place.index()]);
            unify(m, element, value)
        }
    }
}

/// The size of a collection of one of these kinds, or of one of Step's.
fn size(m: &mut Machine<'_>, user: &str, kinds: (&[Kind], &str), collection: Term) -> Result<i32, Stop> {
    let collection = m.resolve(collection);
    match kind_of(m, collection) {
        Some(kind) if kinds.0.contains(&kind) => Ok(m.state.objects[collection].items.len() as i32),
        Some(_) => Err(type_error(m, user, kinds.1, collection)),
        None => {
            let elements = expect_sequence(m, user, collection)?;
            Ok(chain_length(m, elements)?.0 as i32)
        }
    }
}

fn list_length(m: &mut Machine<'_>, user: &str, list: Term) -> Result<i32, Stop> {
    size(m, user, (&[Kind::Array, Kind::ArrayList], "an array or an arraylist"), list)
}

/// `length(List)`
pub fn length(m: &mut Machine<'_>, list: Term, out: Term) -> Flow {
    let length = list_length(m, "`length`", list)?;
    unify(m, out, Term::int(length))
}

/// `Collection.Count`
pub fn count_field(m: &mut Machine<'_>, collection: Term, out: Term) -> Flow {
    let count = size(m, "`.Count`", (&[Kind::ArrayList, Kind::HashSet], "an arraylist or a hashset"), collection)?;
    unify(m, out, Term::int(count))
}

/// `Array.Length`
pub fn length_field(m: &mut Machine<'_>, array: Term, out: Term) -> Flow {
    let length = size(m, "`.Length`", (&[Kind::Array], "an array"), array)?;
    unify(m, out, Term::int(length))
}

/// `apply(Name, Arguments)`
pub fn apply(m: &mut Machine<'_>, name: Term, list: Term, k: Next<'_>) -> Flow {
    let length = list_length(m, "`apply`", list)?;
    if length > u8::MAX.into() {
        return Err(
            m.raise(ErrorKind::Arity, format!("`apply` was given {length} arguments, and no predicate has so many"))
        );
    }
    with_terms(m, |m, terms| {
        terms.push(name);
        for place in 0..length {
            let argument = new_variable(m, Term::HOLE);
            item(m, list, Term::int(place), argument)?;
            terms.push(argument);
        }
        with_bytes_held(m, size_of_val(terms.as_slice()), |m| super::values::call(m, terms, k))
    })
}
