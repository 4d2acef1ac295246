//! Exclusion logic: one tree of keys in the state.
//!
//! A node is `[]`, or a tuple of whether its child is exclusive, the age of its next key, and a trie of its keys with
//! their nodes. A change copies the nodes along its path.

use super::arguments::expect_tuple;
use super::backtracking::set_slot;
use super::buffers::with_terms;
use super::building::new_tuple;
use super::continuations::succeed;
use super::copying::{fresh_copy, stored_form};
use super::errors::{show, unbound_error};
use super::inspection::is_ground;
use super::limits::{charge_work, require_room};
use super::notation::notate_nested;
use super::printing::write_value;
use super::recursion::with_stack;
use super::strings::{new_string, push_characters};
use super::tries::{self, Found};
use super::unification::unify;
use crate::error::ErrorKind;
use crate::machine::{Flow, Machine, Next, Spelling, Stop};
use crate::program::register::TREE;
use crate::term::queue::ITEM;
use crate::term::trie::{self, VALUE};
use crate::term::{Heap, Tag, Term};

/// Whether a separator is `!` rather than `/`.
fn is_exclusive(m: &Machine<'_>, separator: Term) -> Option<bool> {
    let separator = m.resolve(separator);
    let mut text = String::new();
    let spelling = match separator.tag() {
        Tag::Symbol => m.program.spelling(separator),
        Tag::String if separator.size() == 1 => {
            push_characters(m, separator, &mut text);
            &text
        }
        _ => "",
    };
    ["/", "!"].iter().position(|known| *known == spelling).map(|place| place == 1)
}

fn malformed(m: &mut Machine<'_>) -> Stop {
    m.raise(
        ErrorKind::Other,
        "a path must be `/` and a key, then any more keys, each after `/` or `!`; no key may be null",
    )
}

/// Runs `work` on the steps of a path, each a boolean for its separator and a stored key.
fn with_path(
    m: &mut Machine<'_>,
    user: &str,
    path: Term,
    work: impl FnOnce(&mut Machine<'_>, &[[Term; 2]]) -> Flow,
) -> Flow {
    if !is_ground(m, path)? {
        return Err(unbound_error(m, user, path));
    }
    let path = expect_tuple(m, user, path)?;
    with_terms(m, |m, steps| {
        for offset in (0..path.size().max(1)).step_by(2) {
            let Some(&[separator, key]) = m.heap.cells(path).get(offset..offset + 2) else { return Err(malformed(m)) };
            match is_exclusive(m, separator) {
                Some(exclusive) if (offset > 0 || !exclusive) && m.resolve(key) != Term::NULL => {
                    steps.extend([Term::bool(exclusive), stored_form(m, key)?]);
                }
                _ => return Err(malformed(m)),
            }
        }
        work(m, steps.as_chunks().0)
    })
}

/// The trie of a node's keys.
pub(crate) fn keys_of(heap: &Heap, node: Term) -> Term {
    if node == Term::NIL { node } else { heap.cell(node, 2) }
}

/// A node whose trie has an entry of another value.
fn with_child(m: &mut Machine<'_>, node: Term, found: Found, entry: Term, child: Term) -> Term {
    let mut cells: trie::Node = m.heap.fields(entry);
    if std::mem::replace(&mut cells[VALUE], child) == child {
        return node;
    }
    let entry = new_tuple(m, &cells);
    with_entry(m, node, found, entry)
}

fn with_entry(m: &mut Machine<'_>, node: Term, found: Found, entry: Term) -> Term {
    let [exclusive, age, keys] = m.heap.fields(node);
    match tries::replace(m, keys, found, entry) {
        Term::NIL => Term::NIL,
        keys => new_tuple(m, &[exclusive, Term::bits(age.as_bits() + u64::from(found.node.is_none())), keys]),
    }
}

fn stored(m: &mut Machine<'_>, node: Term, path: &[[Term; 2]]) -> Result<Term, Stop> {
    let Some((&[exclusive, key], rest)) = path.split_first() else { return Ok(node) };
    if node != Term::NIL && m.heap.cell(node, 0) != exclusive {
        let key = show(m, key);
        return Err(
            m.raise(ErrorKind::Other, format!("{key} cannot be stored with another separator than its siblings have"))
        );
    }
    let found = tries::find(m, keys_of(&m.heap, node), key)?;
    let old = found.node.map_or(Term::NIL, |entry| m.heap.cell(entry, VALUE));
    let child = with_stack(m, |m| stored(m, old, rest))?;
    if let Some(entry) = found.node {
        return Ok(with_child(m, node, found, entry, child));
    }
    let is_alone = node == Term::NIL || exclusive == Term::TRUE;
    let age = if is_alone { 0 } else { m.heap.cell(node, 1).as_bits() };
    let entry = new_tuple(m, &trie::leaf(key, child, age, found.hash));
    Ok(if is_alone { new_tuple(m, &[exclusive, Term::bits(1), entry]) } else { with_entry(m, node, found, entry) })
}

fn deleted(m: &mut Machine<'_>, node: Term, path: &[[Term; 2]]) -> Result<Term, Stop> {
    let found = tries::find(m, keys_of(&m.heap, node), path[0][1])?;
    let Some(entry) = found.node else { return Ok(node) };
    if path.len() == 1 {
        let rest = tries::without_top(m, entry);
        return Ok(with_entry(m, node, found, rest));
    }
    let child = with_stack(m, |m| deleted(m, m.heap.cell(entry, VALUE), &path[1..]))?;
    Ok(with_child(m, node, found, entry, child))
}

/// `[ElStore path]`
pub fn el_store(m: &mut Machine<'_>, path: Term) -> Flow {
    with_path(m, "`ElStore`", path, |m, path| stored(m, m.slot(TREE), path).map(|tree| set_slot(m, TREE, tree)))
}

/// `[ElDelete path]`
pub fn el_delete(m: &mut Machine<'_>, path: Term) -> Flow {
    with_path(m, "`ElDelete`", path, |m, path| deleted(m, m.slot(TREE), path).map(|tree| set_slot(m, TREE, tree)))
}

/// `[/key/key...]`, whose first separator is its name.
pub fn el_query(m: &mut Machine<'_>, path: &[Term], k: Next<'_>) -> Flow {
    let path = match path.split_last() {
        Some((&last, keys)) if path.len().is_multiple_of(2) && is_exclusive(m, last).is_some() => keys,
        _ => path,
    };
    if path.len().is_multiple_of(2)
        || path.iter().skip(1).step_by(2).any(|&separator| is_exclusive(m, separator).is_none())
    {
        return Err(malformed(m));
    }
    query_below(m, m.slot(TREE), path, k)
}

fn query_below(m: &mut Machine<'_>, node: Term, path: &[Term], k: Next<'_>) -> Flow {
    tries::try_nodes(m, keys_of(&m.heap, node), path[0], |m, entry| {
        let key = fresh_copy(m, m.heap.cell(entry, ITEM))?;
        unify(m, path[0], key)?;
        match path.get(2..) {
            Some(rest) => with_stack(m, |m| query_below(m, m.heap.cell(entry, VALUE), rest, k)),
            None => succeed(m, k),
        }
    })
}

/// `[ElDump]`
pub fn el_dump(m: &mut Machine<'_>) -> Flow {
    let (mut lines, mut size) = (Vec::new(), 0);
    let mut pending = vec![(String::new(), m.slot(TREE))];
    while let Some((prefix, node)) = pending.pop() {
        let mut entries = Vec::new();
        m.heap.gather_nodes(keys_of(&m.heap, node), &mut entries);
        for entry in entries {
            let mut path = prefix.clone() + if m.heap.cell(node, 0) == Term::TRUE { "!" } else { "/" };
            notate_nested(m, m.heap.cell(entry, ITEM), &mut path)?;
            size += path.len();
            charge_work(m, 1 + path.len() / 8)?;
            require_room(m, size)?;
            match m.heap.cell(entry, VALUE) {
                Term::NIL => lines.push(path + "\n"),
                child => pending.push((path, child)),
            }
        }
    }
    lines.sort_unstable();
    lines.iter().try_for_each(|line| {
        let token = new_string(m, line)?;
        write_value(m, token, Spelling::default())
    })
}
