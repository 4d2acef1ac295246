//! Exclusion logic: one tree of keys in the state.
//!
//! A node is `[]`, or a tuple of whether its child is exclusive and then each key with its node, oldest first.
//! A change copies the nodes along its path.

use super::arguments::expect_tuple;
use super::backtracking::{set_slot, try_each};
use super::buffers::with_terms;
use super::building::{new_compound, new_tuple};
use super::continuations::succeed;
use super::copying::{fresh_copy, stored_form};
use super::errors::{show, unbound_error};
use super::inspection::is_ground;
use super::limits::{charge_work, require_room};
use super::notation::notate_nested;
use super::printing::write_value;
use super::recursion::with_stack;
use super::strings::{new_string, push_characters};
use super::unification::{are_equal, unify};
use crate::error::ErrorKind;
use crate::machine::{Flow, Machine, Next, Spelling, Stop};
use crate::program::register::TREE;
use crate::term::{Tag, Term};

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

/// The offset of a key in a node.
fn find(m: &mut Machine<'_>, node: Term, key: Term) -> Result<Option<usize>, Stop> {
    charge_work(m, node.size())?;
    for offset in (1..node.size()).step_by(2) {
        if are_equal(m, m.heap.cell(node, offset), key)? {
            return Ok(Some(offset));
        }
    }
    Ok(None)
}

/// A copy of a node, changed by `edit`.
fn edited(m: &mut Machine<'_>, node: Term, edit: impl FnOnce(&mut Vec<Term>)) -> Result<Term, Stop> {
    with_terms(m, |m, cells| {
        cells.extend_from_slice(m.heap.cells(node));
        edit(cells);
        if cells.len() > 1 { new_compound(m, Tag::Tuple, cells) } else { Ok(Term::NIL) }
    })
}

fn stored(m: &mut Machine<'_>, node: Term, path: &[[Term; 2]]) -> Result<Term, Stop> {
    let Some((&[exclusive, key], rest)) = path.split_first() else { return Ok(node) };
    if node != Term::NIL && m.heap.cell(node, 0) != exclusive {
        let key = show(m, key);
        return Err(
            m.raise(ErrorKind::Other, format!("{key} cannot be stored with another separator than its siblings have"))
        );
    }
    let place = find(m, node, key)?;
    let old = place.map_or(Term::NIL, |offset| m.heap.cell(node, offset + 1));
    let child = with_stack(m, |m| stored(m, old, rest))?;
    match place {
        Some(_) if child == old => Ok(node),
        Some(offset) => edited(m, node, |cells| cells[offset + 1] = child),
        None if node == Term::NIL || exclusive == Term::TRUE => Ok(new_tuple(m, &[exclusive, key, child])),
        None => edited(m, node, |cells| cells.extend([key, child])),
    }
}

fn deleted(m: &mut Machine<'_>, node: Term, path: &[[Term; 2]]) -> Result<Term, Stop> {
    let Some(offset) = find(m, node, path[0][1])? else { return Ok(node) };
    if path.len() == 1 {
        return edited(m, node, |cells| drop(cells.drain(offset..offset + 2)));
    }
    let child = with_stack(m, |m| deleted(m, m.heap.cell(node, offset + 1), &path[1..]))?;
    edited(m, node, |cells| cells[offset + 1] = child)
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
    if path.len().is_multiple_of(2)
        || path.iter().skip(1).step_by(2).any(|&separator| is_exclusive(m, separator).is_none())
    {
        return Err(malformed(m));
    }
    query_below(m, m.slot(TREE), path, k)
}

fn query_below(m: &mut Machine<'_>, node: Term, path: &[Term], k: Next<'_>) -> Flow {
    try_each(m, (1..node.size()).step_by(2), |m, offset| {
        let key = fresh_copy(m, m.heap.cell(node, offset))?;
        unify(m, path[0], key)?;
        match path.get(2..) {
            Some(rest) => with_stack(m, |m| query_below(m, m.heap.cell(node, offset + 1), rest, k)),
            None => succeed(m, k),
        }
    })
}

/// `[ElDump]`
pub fn el_dump(m: &mut Machine<'_>) -> Flow {
    let (mut lines, mut size) = (Vec::new(), 0);
    let mut pending = vec![(String::new(), m.slot(TREE))];
    while let Some((prefix, node)) = pending.pop() {
        for offset in (1..node.size()).step_by(2) {
            let mut path = prefix.clone() + if m.heap.cell(node, 0) == Term::TRUE { "!" } else { "/" };
            notate_nested(m, m.heap.cell(node, offset), &mut path)?;
            size += path.len();
            charge_work(m, 1 + path.len() / 8)?;
            require_room(m, size)?;
            match m.heap.cell(node, offset + 1) {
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
