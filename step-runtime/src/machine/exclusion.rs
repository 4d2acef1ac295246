//! Exclusion logic: one tree of keys in the state.
//!
//! A node is `[]`, or a tuple of whether its child is exclusive and then each key with its node, oldest first.
//! A change copies the nodes along its path.

use crate::ErrorKind;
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
            m.push_characters(separator, &mut text);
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
    if !m.is_ground(path)? {
        return Err(m.unbound(user, path));
    }
    let path = m.expect_tuple(user, path)?;
    m.with_terms(|m, steps| {
        for offset in (0..path.size().max(1)).step_by(2) {
            let Some(&[separator, key]) = m.heap.cells(path).get(offset..offset + 2) else { return Err(malformed(m)) };
            match is_exclusive(m, separator) {
                Some(exclusive) if (offset > 0 || !exclusive) && m.resolve(key) != Term::NULL => {
                    steps.extend([Term::bool(exclusive), m.store(key)?]);
                }
                _ => return Err(malformed(m)),
            }
        }
        work(m, steps.as_chunks().0)
    })
}

/// The offset of a key in a node.
fn find(m: &mut Machine<'_>, node: Term, key: Term) -> Result<Option<usize>, Stop> {
    m.work(node.size())?;
    for offset in (1..node.size()).step_by(2) {
        if m.equal(m.heap.cell(node, offset), key)? {
            return Ok(Some(offset));
        }
    }
    Ok(None)
}

/// A copy of a node, changed by `edit`.
fn edited(m: &mut Machine<'_>, node: Term, edit: impl FnOnce(&mut Vec<Term>)) -> Result<Term, Stop> {
    m.with_terms(|m, cells| {
        cells.extend_from_slice(m.heap.cells(node));
        edit(cells);
        if cells.len() > 1 { m.build(Tag::Tuple, cells) } else { Ok(Term::NIL) }
    })
}

fn stored(m: &mut Machine<'_>, node: Term, path: &[[Term; 2]]) -> Result<Term, Stop> {
    let Some((&[exclusive, key], rest)) = path.split_first() else { return Ok(node) };
    if node != Term::NIL && m.heap.cell(node, 0) != exclusive {
        let key = m.show(key);
        return Err(
            m.raise(ErrorKind::Other, format!("{key} cannot be stored with another separator than its siblings have"))
        );
    }
    let place = find(m, node, key)?;
    let old = place.map_or(Term::NIL, |offset| m.heap.cell(node, offset + 1));
    let child = m.with_stack(|m| stored(m, old, rest))?;
    match place {
        Some(_) if child == old => Ok(node),
        Some(offset) => edited(m, node, |cells| cells[offset + 1] = child),
        None if node == Term::NIL || exclusive == Term::TRUE => Ok(m.tuple(&[exclusive, key, child])),
        None => edited(m, node, |cells| cells.extend([key, child])),
    }
}

fn deleted(m: &mut Machine<'_>, node: Term, path: &[[Term; 2]]) -> Result<Term, Stop> {
    let Some(offset) = find(m, node, path[0][1])? else { return Ok(node) };
    if path.len() == 1 {
        return edited(m, node, |cells| drop(cells.drain(offset..offset + 2)));
    }
    let child = m.with_stack(|m| deleted(m, m.heap.cell(node, offset + 1), &path[1..]))?;
    edited(m, node, |cells| cells[offset + 1] = child)
}

/// `[ElStore path]`
pub fn el_store(m: &mut Machine<'_>, path: Term) -> Flow {
    with_path(m, "`ElStore`", path, |m, path| stored(m, m.slot(TREE), path).map(|tree| m.set_slot(TREE, tree)))
}

/// `[ElDelete path]`
pub fn el_delete(m: &mut Machine<'_>, path: Term) -> Flow {
    with_path(m, "`ElDelete`", path, |m, path| deleted(m, m.slot(TREE), path).map(|tree| m.set_slot(TREE, tree)))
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
    m.try_each((1..node.size()).step_by(2), |m, offset| {
        let key = m.renew(m.heap.cell(node, offset))?;
        m.unify(path[0], key)?;
        match path.get(2..) {
            Some(rest) => m.with_stack(|m| query_below(m, m.heap.cell(node, offset + 1), rest, k)),
            None => m.succeed(k),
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
            m.notate_nested(m.heap.cell(node, offset), &mut path)?;
            size += path.len();
            m.work(1 + path.len() / 8)?;
            m.make_room(size)?;
            match m.heap.cell(node, offset + 1) {
                Term::NIL => lines.push(path + "\n"),
                child => pending.push((path, child)),
            }
        }
    }
    lines.sort_unstable();
    lines.iter().try_for_each(|line| {
        let token = m.string(line)?;
        m.write(token, Spelling::default())
    })
}
