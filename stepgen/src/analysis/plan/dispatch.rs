//! Chooses how each task finds its methods, and turns data into tables.

use step_runtime::internal::{Style, Table, Tag, Term, selector};

use super::{Optimizations, can_fail};
use crate::ir::{Body, Dispatch, Method, Methods, Pool, Program};

/// More methods than this go in a table. It is also the width of the mask that selects among fewer.
const MOST_IN_ORDER: usize = 16;
/// The most arms of the `match` after a single draw.
const MOST_ARMS: usize = 32;

pub(super) fn build_tables(program: &mut Program, optimizations: Optimizations) {
    for (id, task) in (0..).zip(&mut program.tasks) {
        // Only a table looks at run time whether `now` has made the task a retriable fluent.
        let may_be_promoted = task.facts.is_some() && !task.is_retriable();
        let Body::Methods(methods) = &mut task.body else { continue };
        let count = methods.list.len();
        let is_data = optimizations.tables && methods.list.iter().all(|method| method.row_text.is_some());
        let is_choice = count > 1 && (methods.random || may_be_promoted || is_data);
        if !is_choice && count <= MOST_IN_ORDER {
            methods
                .list
                .iter_mut()
                .flat_map(|method| &mut method.shapes)
                .for_each(|cell| *cell = selector_for(*cell, optimizations));
            continue;
        }
        // A few methods among which one draw chooses are all code, so that a `match` can reach them.
        let has_rows = optimizations.tables && (is_data || task.arity > 0 || count > MOST_ARMS);
        let mut table = table(methods, methods.history.unwrap_or(id), task.arity.into(), has_rows, &mut program.pool);
        table.indexed = optimizations.indexes;
        if program.keeps_frames {
            table.row_sites = methods.list.iter().map(|method| method.site).collect();
        }
        methods.dispatch = Dispatch::Table(program.tables.len() as u32);
        program.tables.push(table);
    }
}

/// The shape that an argument must have to match a cell, or a blank if no one shape says.
fn selector_for(cell: Term, optimizations: Optimizations) -> Term {
    match cell.tag() {
        Tag::Tuple | Tag::Text | Tag::Cons if optimizations.method_selection => selector::of(cell),
        _ if cell.is_key() && optimizations.method_selection => cell,
        _ => Term::BLANK,
    }
}

fn table(methods: &mut Methods, task: u32, arity: usize, has_rows: bool, pool: &mut Pool) -> Table {
    let (mut cells, mut code_sites) = (Vec::with_capacity(methods.list.len() * (arity + 1)), Vec::new());
    for method in &mut methods.list {
        match method.row_text.as_deref().filter(|_| has_rows) {
            Some(text) => {
                cells.extend(&method.shapes);
                cells.push(match *text {
                    [] => Term::NULL,
                    [phrase] if phrase.is(Tag::Phrase) => phrase,
                    _ => pool.text(text.iter().map(|&piece| (piece, Style::PLAIN))),
                });
                (method.goals, method.head_length) = (Vec::new(), 0);
            }
            None => {
                cells.extend(method.shapes.iter().map(|&cell| if cell.is_key() { cell } else { Term::BLANK }));
                cells.push(Term::int(code_sites.len() as i32));
                code_sites.push(method.site);
                method.row_text = None;
            }
        }
    }
    let mut table = Table::new(task, arity, cells);
    let weights = || methods.list.iter().map(|method| method.weight);
    if methods.random && weights().any(|weight| weight <= 0.0 || weight != methods.list[0].weight) {
        table.weights = weights().collect();
    }
    (table.random, table.history, table.code_sites) = (methods.random, methods.history.is_some(), code_sites);
    table
}

pub(super) fn find_single_draws(program: &mut Program) {
    let mut found = Vec::new();
    for (id, task, methods) in program.method_lists() {
        let Dispatch::Table(number) = methods.dispatch else { continue };
        let table = &program.tables[number as usize];
        let never_fails = |method: &Method| !can_fail(program, &method.goals);
        let is_all_code = table.code_sites.len() == methods.list.len()
            && methods.list.len() <= MOST_ARMS
            && methods.list.iter().all(never_fails);
        let is_all_text = || {
            let is_recorded = table.history || program.keeps_frames;
            !is_recorded
                && !program.parses
                && table.cells.iter().all(|&action| action == Term::NULL || action.is(Tag::Phrase))
        };
        if methods.random && task.arity == 0 && !task.searches && (is_all_code || is_all_text()) {
            found.push((id, number));
        }
    }
    for (id, table) in found {
        if let Body::Methods(methods) = &mut program.tasks[id as usize].body {
            methods.dispatch = Dispatch::Draw(table);
        }
    }
}
