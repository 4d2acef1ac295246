//! Chooses the tasks that find their methods through a table, and turns data into rows.

use step_runtime::internal::{Commit, FEW, Style, Table, Tag, Term};

use super::optimizations::Optimizations;
use crate::ir::{Body, Dispatch, Method, MethodSet, MethodTable, Methods, Pool, Program, Task};

/// The most methods that a task which is not busy tries in order.
const MOST_IN_ORDER: usize = 16;

/// Gives a table to each task that has one however it is called.
pub(super) fn build_large_tables(program: &mut Program, optimizations: Optimizations) {
    build_tables(program, optimizations, |task, methods, is_data| {
        let count = methods.list.len();
        // Only a table looks at run time whether `now` has made the task a retriable fluent.
        let depends_on_state = task.commit == Commit::OnSuccessUnlessFluent;
        let is_fact = |method: &Method| {
            method.row_text.as_ref().is_some_and(Vec::is_empty) && !method.head_cells.contains(&Term::BLANK)
        };
        let is_read_directly = task.arity == 0 || task.is_retriable() && methods.list.iter().all(is_fact);
        let most = if methods.random || is_data { FEW } else { MethodSet::CAPACITY };
        count > most || count > 1 && (depends_on_state || is_data && is_read_directly)
    });
}

/// Gives a table to each other task for which that is less code, unless it is busy.
pub(super) fn build_other_tables(program: &mut Program, optimizations: Optimizations) {
    build_tables(program, optimizations, |task, methods, is_data| {
        let count = methods.list.len();
        let is_code = task.variant.is_some() || task.is_busy;
        !is_code && (count > MOST_IN_ORDER || count > 1 && (methods.random || is_data))
    });
}

fn build_tables(program: &mut Program, optimizations: Optimizations, needs_one: fn(&Task, &Methods, bool) -> bool) {
    for (id, task) in (0..).zip(&mut program.tasks) {
        let Some(methods) = task.methods().filter(|methods| methods.table().is_none()) else { continue };
        let is_data = optimizations.tables && methods.list.iter().all(|method| method.row_text.is_some());
        if !needs_one(task, methods, is_data) {
            continue;
        }
        let Body::Methods(methods) = &mut task.body else { continue };
        let mut table = table(methods, id, task.arity.into(), optimizations.tables, &mut program.pool);
        // Which rows a draw is among must not depend on the plan.
        table.indexed = optimizations.indexes || table.random;
        if program.keeps_frames {
            table.row_sites = methods.list.iter().map(|method| method.site).collect();
        }
        let with_code = (0..methods.list.len()).filter(|&place| methods.list[place].row_text.is_none()).collect();
        methods.dispatch = Dispatch::Table(MethodTable { number: program.tables.len() as u32, with_code });
        program.tables.push(table);
    }
}

/// The weight of each method of a random task, or none if they are all alike.
pub(super) fn weights(methods: &Methods) -> Vec<f32> {
    let weights = || methods.list.iter().map(|method| method.weight);
    let differ = methods.random && weights().any(|weight| weight <= 0.0 || weight != methods.list[0].weight);
    if differ { weights().collect() } else { Vec::new() }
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
                cells.extend(&method.head_cells);
                cells.push(Term::int(code_sites.len() as i32));
                code_sites.push(method.site);
                method.row_text = None;
            }
        }
    }
    let mut table = Table::new(task, arity, cells);
    (table.random, table.weights, table.code_sites) = (methods.random, weights(methods), code_sites);
    (table.history, table.call_count) = (methods.history, methods.call_count);
    table
}
