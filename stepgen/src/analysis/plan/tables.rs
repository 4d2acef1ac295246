//! Chooses the tasks that find their methods through a table, and turns data into rows.

use std::mem;

use step_runtime::internal::{Commit, Style, Table, Tag, Term};

use super::determinism::can_fail;
use super::optimizations::Optimizations;
use crate::ir::{Body, Dispatch, Method, MethodSet, MethodTable, Methods, Pool, Program};

/// The most arms of the `match` after a single draw.
const MOST_ARMS: usize = 32;

pub(super) fn build_tables(program: &mut Program, optimizations: Optimizations) {
    for (id, task) in (0..).zip(&mut program.tasks) {
        // Only a table looks at run time whether `now` has made the task a retriable fluent.
        let depends_on_state = task.commit == Commit::OnSuccessUnlessFluent;
        let Body::Methods(methods) = &mut task.body else { continue };
        let count = methods.list.len();
        let is_data = optimizations.tables && methods.list.iter().all(|method| method.row_text.is_some());
        let is_choice = count > 1 && (methods.random || depends_on_state || is_data);
        if !is_choice && count <= MethodSet::CAPACITY {
            continue;
        }
        // A few methods among which one draw chooses are all code, so that a `match` can reach them.
        let has_rows = optimizations.tables && (is_data || task.arity > 0 || count > MOST_ARMS);
        let mut table = table(methods, methods.history.unwrap_or(id), task.arity.into(), has_rows, &mut program.pool);
        table.indexed = optimizations.indexes;
        if program.keeps_frames {
            table.row_sites = methods.list.iter().map(|method| method.site).collect();
        }
        let with_code = (0..count).filter(|&place| methods.list[place].row_text.is_none()).collect();
        methods.dispatch = Dispatch::Table(MethodTable { number: program.tables.len() as u32, with_code });
        program.tables.push(table);
    }
}

fn table(methods: &mut Methods, task: u32, arity: usize, has_rows: bool, pool: &mut Pool) -> Table {
    let (mut cells, mut code_sites) = (Vec::with_capacity(methods.list.len() * (arity + 1)), Vec::new());
    for method in &mut methods.list {
        match method.row_text.as_deref().filter(|_| has_rows) {
            Some(text) => {
                cells.extend(&method.head_cells);
                cells.push(match *text {
                    [] => Term::NULL,
                    [phrase] if phrase.is(Tag::Phrase) => phrase,
                    _ => pool.text(text.iter().map(|&piece| (piece, Style::PLAIN))),
                });
                (method.goals, method.head_length) = (Vec::new(), 0);
            }
            None => {
                cells.extend(method.head_cells.iter().map(|&cell| if cell.is_key() { cell } else { Term::BLANK }));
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
        let Dispatch::Table(MethodTable { number, .. }) = methods.dispatch else { continue };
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
            found.push(id);
        }
    }
    for id in found {
        if let Body::Methods(methods) = &mut program.tasks[id as usize].body
            && let Dispatch::Table(table) = &mut methods.dispatch
        {
            methods.dispatch = Dispatch::Draw(mem::take(table));
        }
    }
}
