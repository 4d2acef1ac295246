//! Draws the call graph, or the part of it that one task reaches.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use stepgen::internal::{CallGraph, Reference};

use super::drawing::{Arrow, Drawing};

pub fn draw(graph: &CallGraph<'_>, root: Option<&str>) -> Result<Drawing> {
    let shown: Vec<usize> = match root {
        None => (0..graph.tasks.len()).collect(),
        Some(name) => {
            let root = graph.tasks.iter().position(|&task| task == name);
            reached(graph, root.with_context(|| format!("the program has no task `{name}`"))?)
        }
    };
    let node = |task: &usize| shown.binary_search(task).ok();
    let arrow = |((from, to), reference): (&(usize, usize), &Reference)| {
        Some(Arrow { from: node(from)?, to: node(to)?, is_dashed: *reference == Reference::Value })
    };
    Ok(Drawing {
        labels: shown.iter().map(|&task| graph.tasks[task].to_owned()).collect(),
        arrows: graph.references.iter().filter_map(arrow).collect(),
    })
}

/// In ascending order, with the root itself.
fn reached(graph: &CallGraph<'_>, root: usize) -> Vec<usize> {
    let (mut reached, mut pending) = (BTreeSet::from([root]), vec![root]);
    while let Some(from) = pending.pop() {
        let callees = graph.references.range((from, 0)..(from + 1, 0)).map(|(&(_, to), _)| to);
        pending.extend(callees.filter(|&to| reached.insert(to)));
    }
    reached.into_iter().collect()
}
