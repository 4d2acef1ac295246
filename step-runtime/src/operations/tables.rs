//! Calls a task whose methods are the rows of a table.

use std::cell::Cell;

use super::backtracking::{undo, undo_inline};
use super::choices::was_cut;
use super::continuations::{noting_success, succeed_inline};
use super::errors::call_failed;
use super::globals::advance_counter;
use super::history::{enter_frame, leave_frame, note_any_call};
use super::limits::{charge_call, charge_work};
use super::printing::{say_or_read, write_text};
use super::recursion::with_stack;
use super::rows::Draws;
use super::traces::{trace, trace_before};
use super::unification::unify_inline;
use crate::machine::{Code, FAIL, Flow, Machine, Next, Stop};
use crate::program::{Table, Task};
use crate::term::{Tag, Term};

/// Runs the method with a number, given the arguments.
pub type Methods<'m> = &'m dyn Fn(&mut Machine<'_>, usize, &[Term], Next<'_>) -> Flow;

/// Calls a compiled task that has a method table. The arguments are left resolved.
pub fn call_table(m: &mut Machine<'_>, task: Term, arguments: &mut [Term], k: Next<'_>) -> Flow {
    match m.functions.code[task.index()] {
        Code::SearchMethods(methods) => search_table(m, task, arguments, &methods, k),
        Code::DirectMethods(_) => call_table_once(m, task, arguments).and_then(|()| succeed_inline(m, k)),
        _ => search_table(m, task, arguments, &|_, _, _, _| FAIL, k),
    }
}

/// Like [`call_table`], for the first solution.
pub fn call_table_once(m: &mut Machine<'_>, task: Term, arguments: &mut [Term]) -> Flow {
    match m.functions.code[task.index()] {
        Code::DirectMethods(methods) => {
            first_in_table(m, task, arguments, &|m, method, arguments, _| methods(m, method, arguments))
        }
        Code::SearchMethods(methods) => first_in_table(m, task, arguments, &methods),
        _ => first_in_table(m, task, arguments, &|_, _, _, _| FAIL),
    }
}

/// Calls a task by way of its method table, with whatever runs those that have code.
pub fn search_table(
    m: &mut Machine<'_>,
    task: Term,
    arguments: &mut [Term],
    methods: Methods<'_>,
    k: Next<'_>,
) -> Flow {
    if m.budget.stack_is_low() {
        return with_stack(m, |m| search_table(m, task, arguments, methods, k));
    }
    let (info, table) = enter(m, task, arguments)?;
    let commits = info.commit.applies(|| is_fluent(m, info));
    let must_succeed = info.exhaustion.is_error(|| is_fluent(m, info));
    let (succeeded, mark) = (Cell::new(false), m.mark());
    let mut noting;
    let k: Next<'_> = if commits || must_succeed {
        noting = noting_success(&succeeded, k);
        &mut noting
    } else {
        k
    };
    let flow = try_rows(m, table, arguments, |m, row| {
        let action = table.row(row)[table.arity];
        let flow = if action.is(Tag::Int) {
            match methods(m, action.index(), arguments, k) {
                Err(Stop::Error) => trace_before(m, table.code_sites[action.index()], arguments, k),
                flow => flow,
            }
        } else {
            answer_from_row(m, table, row, arguments).and_then(|()| succeed_inline(m, k))
        };
        (flow != FAIL || was_cut(m) || commits && succeeded.get()).then_some(flow)
    });
    if flow != FAIL || !must_succeed || succeeded.get() {
        return flow;
    }
    undo(m, mark);
    call_failed(m, task, arguments)
}

/// Like [`search_table`], for the first solution.
pub fn first_in_table(m: &mut Machine<'_>, task: Term, arguments: &mut [Term], methods: Methods<'_>) -> Flow {
    if m.budget.stack_is_low() {
        return with_stack(m, |m| first_in_table(m, task, arguments, methods));
    }
    let ((info, table), mark) = (enter(m, task, arguments)?, m.mark());
    let flow = try_rows(m, table, arguments, |m, row| {
        let action = table.row(row)[table.arity];
        let flow = if action.is(Tag::Int) {
            match methods(m, action.index(), arguments, &mut super::continuations::done) {
                Err(Stop::Error) => trace(m, table.code_sites[action.index()], arguments),
                flow => flow,
            }
        } else {
            answer_from_row(m, table, row, arguments)
        };
        (flow != FAIL || was_cut(m)).then_some(flow)
    });
    if flow != FAIL {
        return flow;
    }
    undo(m, mark);
    if info.exhaustion.is_error(|| is_fluent(m, info)) { call_failed(m, task, arguments) } else { FAIL }
}

#[inline(always)]
fn enter<'a>(m: &mut Machine<'a>, task: Term, arguments: &mut [Term]) -> Result<(&'a Task, &'a Table), Stop> {
    charge_call(m)?;
    arguments.iter_mut().for_each(|argument| *argument = m.resolve(*argument));
    let info = &m.program.tasks[task.index()];
    let table = &m.program.tables[info.table.ok_or(Stop::Fail)? as usize];
    if let Some(slot) = table.call_count {
        advance_counter(m, slot);
    }
    Ok((info, table))
}

#[inline]
fn is_fluent(m: &Machine<'_>, task: &Task) -> bool {
    task.facts.is_some_and(|facts| m.state.facts[facts as usize].is_fluent)
}

/// Offers `attempt` each row that admits the resolved `arguments`. `None` asks for the next.
#[inline(always)]
fn try_rows<'a>(
    m: &mut Machine<'a>,
    table: &'a Table,
    arguments: &[Term],
    mut attempt: impl FnMut(&mut Machine<'_>, u32) -> Option<Flow>,
) -> Flow {
    if table.random {
        let mut draws = Draws::new(m, table, arguments);
        while let Some(row) = draws.next(m, table) {
            if let Some(flow) = attempt(m, row) {
                return flow;
            }
            charge_call(m)?;
        }
        return Err(m.stop());
    }
    let mark = m.mark();
    for row in table.candidates(&m.heap, arguments) {
        if !Table::admits(table.row(row), arguments) {
            charge_work(m, 1)?;
            continue;
        }
        if let Some(flow) = attempt(m, row) {
            return flow;
        }
        undo_inline(m, mark);
        charge_call(m)?;
    }
    FAIL
}

/// Matches a row that is all data, and prints its text.
#[inline(always)]
fn answer_from_row(m: &mut Machine<'_>, table: &Table, row: u32, arguments: &[Term]) -> Flow {
    let cells = table.row(row);
    for (&cell, &argument) in cells.iter().zip(arguments) {
        if cell != argument && cell != Term::BLANK {
            unify_inline(m, argument, cell)?;
        }
    }
    if let Some(task) = table.history {
        note_any_call(m, Term::task(task), arguments);
    }
    if let Some(&site) = table.row_sites.get(row as usize) {
        enter_frame(m, site);
        leave_frame(m);
    }
    match cells[table.arity] {
        Term::NULL => Ok(()),
        pieces if pieces.is(Tag::Text) => write_text(m, pieces, false),
        phrase => say_or_read(m, phrase),
    }
}
