//! Calls values that are known only at run time.

use super::arguments::{expect_goal, expect_sequence};
use super::buffers::{with_bytes_held, with_terms};
use super::consulting::consult;
use super::continuations::succeed;
use super::copying::fresh_copy;
use super::errors::{arity_error, show_call, unbound_error};
use super::exclusion::el_query;
use super::limits::{charge_call, charge_work, next_batch_of_calls};
use super::membership::{look_up, test_or_each_member, test_set};
use super::printing::{print_piece, write_text, write_value};
use super::recursion::{grow_stack, with_stack};
use super::retraction::take_last_token;
use super::tables::call_table;
use super::unification::unify;
use crate::error::ErrorKind;
use crate::machine::{Code, Flow, Machine, Next, Piece, Spelling, test};
use crate::program::Traits;
use crate::term::{Tag, Term};

/// Calls any value.
pub fn call_value(m: &mut Machine<'_>, callee: Term, arguments: &[Term], k: Next<'_>) -> Flow {
    charge_work(m, 1)?;
    let callee = m.resolve(callee);
    with_stack(m, |m| match callee.tag() {
        Tag::Task => call_task(m, callee.index() as u32, arguments, k),
        Tag::Lambda => call_lambda(m, callee, arguments, k),
        _ => call_data(m, callee, arguments, k),
    })
}

fn call_task(m: &mut Machine<'_>, task: u32, arguments: &[Term], k: Next<'_>) -> Flow {
    let info = &m.program.tasks[task as usize];
    let (arity, variadic) = (usize::from(info.arity), info.traits.has(Traits::VARIADIC));
    if info.traits.has(Traits::SUFFIX) {
        if arity != 1 {
            let name = m.program.task_name(task);
            return Err(m.raise(
                crate::ErrorKind::Arity,
                format!("`{name}` is a [suffix] task, so it must have one parameter"),
            ));
        }
        let token = take_last_token(m)?;
        return run_task(m, task, &[token], k);
    }
    if arguments.len() < arity || arguments.len() > arity && !variadic {
        let wanted = format!("{}{arity}", if variadic { "at least " } else { "" });
        return Err(arity_error(m, Term::task(task), &wanted, arguments));
    }
    run_task(m, task, arguments, k)
}

/// Runs a task's code, given the right number of arguments.
pub(crate) fn run_task(m: &mut Machine<'_>, task: u32, arguments: &[Term], k: Next<'_>) -> Flow {
    let functions = m.functions;
    match (functions.code[task as usize], &functions.evaluator) {
        (Code::Evaluated, Some(evaluator)) => evaluator.call(m, task, arguments, k),
        (Code::Data | Code::DirectMethods(_) | Code::SearchMethods(_), _) => run_data(m, task, arguments, k),
        (code, _) => run_code(m, code, arguments, k)
            .unwrap_or_else(|| Err(arity_error(m, Term::task(task), "another number", arguments))),
    }
}

/// Runs a compiled task that has no function of its own.
fn run_data(m: &mut Machine<'_>, task: u32, arguments: &[Term], k: Next<'_>) -> Flow {
    let (info, task) = (&m.program.tasks[task as usize], Term::task(task));
    match info.table {
        Some(_) => match *arguments {
            [] => call_table(m, task, &mut [], k),
            [a] => call_table(m, task, &mut [a], k),
            [a, b] => call_table(m, task, &mut [a, b], k),
            _ => with_terms(m, |m, copies| {
                copies.extend_from_slice(arguments);
                with_bytes_held(m, size_of_val(arguments), |m| call_table(m, task, copies, k))
            }),
        },
        None => consult_facts(m, task, arguments, k),
    }
}

/// Calls a task that has a fact table.
pub fn consult_facts(m: &mut Machine<'_>, task: Term, arguments: &[Term], k: Next<'_>) -> Flow {
    consult(m, task, arguments, run_task, k)
}

/// Runs a native function of either style; `None` if it does not take this many arguments.
#[inline]
pub fn run_code(m: &mut Machine<'_>, code: Code, arguments: &[Term], k: Next<'_>) -> Option<Flow> {
    let direct = match (code, arguments) {
        (Code::Search0(function), []) => return Some(function(m, k)),
        (Code::Search1(function), &[a]) => return Some(function(m, a, k)),
        (Code::Search2(function), &[a, b]) => return Some(function(m, a, b, k)),
        (Code::Search3(function), &[a, b, c]) => return Some(function(m, a, b, c, k)),
        (Code::Search4(function), &[a, b, c, d]) => return Some(function(m, a, b, c, d, k)),
        (Code::Search(function), _) => return Some(function(m, arguments, k)),
        (Code::Direct0(function), []) => function(m),
        (Code::Direct1(function), &[a]) => function(m, a),
        (Code::Direct2(function), &[a, b]) => function(m, a, b),
        (Code::Direct3(function), &[a, b, c]) => function(m, a, b, c),
        (Code::Direct4(function), &[a, b, c, d]) => function(m, a, b, c, d),
        (Code::Direct(function), _) => function(m, arguments),
        _ => return None,
    };
    Some(direct.and_then(|()| succeed(m, k)))
}

/// Makes a call again that `try_charge_call` turned away, once there is more budget or more stack.
#[cold]
#[inline(never)]
pub fn reenter(m: &mut Machine<'_>, task: Term, arguments: &[Term], k: Next<'_>) -> Flow {
    /// Keeps the frames between here and the task's own check from sending the call straight back.
    const STACK_MARGIN: usize = 16 << 10;
    if m.budget.calls_are_overdrawn() {
        next_batch_of_calls(m)?;
    }
    m.budget.refund_call();
    if m.budget.stack_is_low_within(STACK_MARGIN) {
        grow_stack(m, &mut |m| run_task(m, task.index() as u32, arguments, k))
    } else {
        run_task(m, task.index() as u32, arguments, k)
    }
}

fn call_lambda(m: &mut Machine<'_>, lambda: Term, arguments: &[Term], k: Next<'_>) -> Flow {
    charge_call(m)?;
    let copy = fresh_copy(m, lambda)?;
    let [_, patterns, goals] = m.heap.fields(copy);
    test(patterns.size() == arguments.len())?;
    for (offset, &argument) in arguments.iter().enumerate() {
        unify(m, m.heap.cell(patterns, offset), argument)?;
    }
    with_terms(m, |m, list| {
        list.extend_from_slice(m.heap.cells(goals));
        with_bytes_held(m, size_of_val(list.as_slice()), |m| call_goals(m, list, k))
    })
}

fn call_data(m: &mut Machine<'_>, callee: Term, arguments: &[Term], k: Next<'_>) -> Flow {
    match (callee.tag(), arguments) {
        (Tag::Text, _) => write_text(m, callee, false)?,
        (Tag::Bool, []) => test(callee == Term::TRUE)?,
        (Tag::Bool, _) => return Err(arity_error(m, callee, "0", arguments)),
        (Tag::Dictionary, &[key, value]) => return look_up(m, callee, key, value, k),
        (Tag::Dictionary, _) => return Err(arity_error(m, callee, "2", arguments)),
        (Tag::Tuple | Tag::Cons | Tag::List | Tag::EmptyList | Tag::Queue, _) => {
            let &[element] = arguments else { return Err(arity_error(m, callee, "1", arguments)) };
            if let Some(flow) = test_set(m, element, callee, k) {
                return flow;
            }
            let sequence = expect_sequence(m, "a call", callee)?;
            return test_or_each_member(m, element, sequence, k);
        }
        // In a goal, the name of the exclusion-logic query is a string like the other separators.
        (Tag::Symbol, [_, ..]) if m.program.spelling(callee) == "/" => return el_query(m, arguments, k),
        (Tag::Variable, _) => return Err(unbound_error(m, "the task position of a call", callee)),
        (Tag::Null, _) | (_, [_, ..]) => {
            let call = show_call(m, callee, arguments);
            return Err(m.raise(ErrorKind::Type, format!("{call} cannot be called: it does not start with a task")));
        }
        (_, []) => match m.program.mention {
            Some(mention) => return call_task(m, mention, &[callee], k),
            None if callee.is_string() => print_piece(m, Piece::of(callee))?,
            None => write_value(m, callee, Spelling { underscores_as_spaces: true, capital: false })?,
        },
    }
    succeed(m, k)
}

/// Runs `work` on what a goal calls and on its arguments, with `extra` ones after them.
pub(crate) fn with_goal(
    m: &mut Machine<'_>,
    goal: Term,
    extra: &[Term],
    work: impl FnOnce(&mut Machine<'_>, Term, &[Term]) -> Flow,
) -> Flow {
    let cells = expect_goal(m, goal)?;
    with_terms(m, |m, call| {
        call.extend(m.heap.cells(cells).iter().chain(extra));
        charge_work(m, call.len() / 8)?;
        with_bytes_held(m, size_of_val(call.as_slice()), |m| work(m, m.resolve(call[0]), &call[1..]))
    })
}

/// Runs goals in sequence, with backtracking between them.
pub(crate) fn call_goals(m: &mut Machine<'_>, goals: &[Term], k: Next<'_>) -> Flow {
    match goals {
        [] => succeed(m, k),
        [last] => with_goal(m, *last, &[], |m, callee, arguments| call_value(m, callee, arguments, k)),
        [first, rest @ ..] => call_goals(m, &[*first], &mut |m| call_goals(m, rest, k)),
    }
}
