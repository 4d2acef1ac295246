//! Lists, queues and dictionaries. None is ever changed in place, so undoing a change is undoing an assignment.

use super::backtracking::set_slot;
use super::buffers::{with_buffer, with_terms};
use super::building::{compound_from_stack, new_identity, new_tuple, push_front};
use super::copying::{fresh_copy, stored_form};
use super::errors::type_error;
use super::globals::read_global;
use super::inspection::{digest, flat_tuple};
use super::limits::charge_work;
use super::tries;
use super::unification::{are_equal, unify};
use crate::machine::{FAIL, Flow, Machine, Stop};
use crate::state::Chains;
use crate::term::queue::{ITEM, LEFT, RANK, RIGHT};
use crate::term::{Digest, Discipline, Tag, Term, trie};

/// `[add value G]`
pub fn add_to_collection(m: &mut Machine<'_>, value: Term, slot: u32) -> Flow {
    let collection = collection_in(m, slot)?;
    let value = stored_form(m, value)?;
    let grown = match collection.tag() {
        Tag::Queue => enqueue(m, collection, value)?,
        _ => push_front(m, collection, value),
    };
    set_slot(m, slot, grown);
    Ok(())
}

/// `[removeNext pattern G]`
pub fn remove_next(m: &mut Machine<'_>, pattern: Term, slot: u32) -> Flow {
    let collection = collection_in(m, slot)?;
    let (item, rest) = match collection.tag() {
        Tag::List => match m.heap.fields(collection) {
            [item, Term::NIL] => (item, Term::EMPTY_LIST),
            [item, rest] => (item, rest.retagged(Tag::List)),
        },
        Tag::Queue if m.heap.discipline(collection) == Discipline::Set => {
            return Err(type_error(m, "`removeNext`", "a list, queue or stack, which a set is not", collection));
        }
        Tag::Queue if m.heap.queue_length(collection) > 0 => {
            let (root, discipline) = (m.heap.cell(collection, 3), m.heap.discipline(collection));
            let rest = without_root(m, discipline, root);
            (m.heap.cell(root, ITEM), queue_with_root(m, discipline, m.heap.queue_length(collection) - 1, rest))
        }
        _ => return FAIL,
    };
    let item = fresh_copy(m, item)?;
    unify(m, pattern, item)?;
    set_slot(m, slot, rest);
    Ok(())
}

fn collection_in(m: &mut Machine<'_>, slot: u32) -> Result<Term, Stop> {
    match m.slot(slot) {
        value if matches!(value.tag(), Tag::EmptyList | Tag::List | Tag::Queue) => Ok(value),
        _ => {
            let (value, name) = (read_global(m, slot)?, m.program.slot_name(slot));
            Err(type_error(m, &format!("adding to or removing from `{name}`"), "a list or queue", value))
        }
    }
}

fn queue_with_root(m: &mut Machine<'_>, discipline: Discipline, length: i32, root: Term) -> Term {
    let identity = new_identity(m);
    m.heap.build(Tag::Queue, &[identity, Term::int(discipline as i32), Term::int(length), root])
}

/// A queue that gives up these items in this order, as far as their priorities allow.
/// A priority queue's items are `[item priority]`, and a set's must be distinct.
pub(super) fn new_queue(m: &mut Machine<'_>, discipline: Discipline, items: &[Term]) -> Result<Term, Stop> {
    if discipline == Discipline::Set && !items.is_empty() {
        let root = tries::new_trie(m, items.iter().map(|&item| [item, Term::int(0)]))?;
        return Ok(queue_with_root(m, discipline, items.len() as i32, root));
    }
    let mut queue = m.heap.build(Tag::Queue, &discipline.empty_cells());
    for place in 0..items.len() {
        queue =
            enqueue(m, queue, items[if discipline == Discipline::Stack { items.len() - 1 - place } else { place }])?;
    }
    Ok(queue)
}

fn enqueue(m: &mut Machine<'_>, queue: Term, value: Term) -> Result<Term, Stop> {
    charge_work(m, 8)?;
    let (discipline, length, root) = (m.heap.discipline(queue), m.heap.queue_length(queue), m.heap.cell(queue, 3));
    let root = if discipline == Discipline::Set {
        let found = tries::find(m, root, value)?;
        if found.node.is_some() {
            return Ok(queue);
        }
        let node = new_tuple(m, &trie::leaf(value, Term::int(0), length as u64, found.hash));
        tries::replace(m, root, found, node)
    } else {
        let [item, priority] =
            if discipline.has_priorities() { item_and_priority(m, value)? } else { [value, Term::int(0)] };
        let age = new_identity(m);
        let node = new_tuple(m, &[item, priority, age, Term::int(1), Term::NIL, Term::NIL]);
        merge_heaps(m, discipline, root, node)
    };
    Ok(queue_with_root(m, discipline, length + 1, root))
}

fn item_and_priority(m: &mut Machine<'_>, value: Term) -> Result<[Term; 2], Stop> {
    let pair = flat_tuple(m, value)?.filter(|pair| pair.size() == 2).map(|pair| m.heap.fields::<2>(pair));
    let is_pair = |[_, priority]: &[Term; 2]| priority.is(Tag::Int) || priority.is(Tag::Float);
    pair.filter(is_pair).ok_or_else(|| type_error(m, "a priority queue", "`[item number]`", value))
}

/// Recurses only down right spines, whose length is logarithmic.
fn merge_heaps(m: &mut Machine<'_>, discipline: Discipline, a: Term, b: Term) -> Term {
    if a == Term::NIL || b == Term::NIL {
        return if a == Term::NIL { b } else { a };
    }
    let (top, other) = if m.heap.comes_first(discipline, a, b) { (a, b) } else { (b, a) };
    let mut node: [Term; 6] = m.heap.fields(top);
    node[RIGHT] = merge_heaps(m, discipline, node[RIGHT], other);
    let rank = |node: Term| if node == Term::NIL { 0 } else { m.heap.cell(node, RANK).as_int() };
    if rank(node[LEFT]) < rank(node[RIGHT]) {
        node.swap(LEFT, RIGHT);
    }
    node[RANK] = Term::int(rank(node[RIGHT]) + 1);
    new_tuple(m, &node)
}

fn without_root(m: &mut Machine<'_>, discipline: Discipline, root: Term) -> Term {
    merge_heaps(m, discipline, m.heap.cell(root, LEFT), m.heap.cell(root, RIGHT))
}

/// A dictionary from keys and values in turn. A later equal key replaces the value.
pub(crate) fn new_dictionary(m: &mut Machine<'_>, entries: &[Term]) -> Result<Term, Stop> {
    let (base, identity) = (m.stack.height(), new_identity(m));
    m.stack.push(identity);
    with_buffer(m, |m, keys: &mut Chains| {
        'entries: for pair in entries.chunks_exact(2) {
            let Digest { hash, is_partial, .. } = digest(m, &pair[..1])?;
            for earlier in keys.rows(hash) {
                charge_work(m, 1)?;
                let place = 1 + 2 * earlier as usize;
                if are_equal(m, m.stack.above(base)[place], pair[0])? {
                    m.stack.above_mut(base)[place + 1] = pair[1];
                    continue 'entries;
                }
            }
            keys.push(hash, true);
            // A key whose variables are all bound can go in a trie once it is rid of them.
            let settled = if is_partial { None } else { Some(fresh_copy(m, pair[0])?).filter(|key| !key.is_open()) };
            m.stack.extend([settled.unwrap_or(m.resolve(pair[0])), m.resolve(pair[1])]);
        }
        if trie::suits_dictionary(&m.stack.above(base)[1..]) {
            let index = with_terms(m, |m, entries| {
                entries.extend_from_slice(&m.stack.above(base)[1..]);
                tries::new_trie(m, entries.iter().step_by(2).map(|&key| [key, Term::NULL]))
            })?;
            m.stack.push(index);
        }
        compound_from_stack(m, Tag::Dictionary, base)
    })
}
