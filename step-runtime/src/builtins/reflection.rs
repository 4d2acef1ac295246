//! Asking about the program's own tasks and methods.

use super::printing::fresh_line;
use super::template::Filler;
use crate::ErrorKind;
use crate::english::lower;
use crate::machine::{Flow, Machine, Next, Spelling, Stop, test};
use crate::operations::{
    call_goals, charge_work, each_member, match_nil, match_tuple, new_string, notate, show, succeed, try_each,
    type_error, unbound_error, unify, with_terms, write_text, write_value,
};
use crate::program::Traits;
use crate::term::{Tag, Term};

/// The parts of a task's entry in [`Program::reflection`](crate::program::Program::reflection). The compiler fills
/// in only those that the program asks about. The last entry holds every line of help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    /// The tasks that it mentions.
    Callees,
    /// A template of each call that it makes.
    Calls,
    /// Its methods.
    Methods,
    /// For each method, templates of the arguments and of the body, which is `null` if it is not just calls.
    Clauses,
    /// `[key template]` pairs.
    Properties,
    /// A task, or `null`.
    MetaTask,
    /// Text with a token for each method.
    Listing,
    /// A string.
    Help,
}

fn aspect(m: &Machine<'_>, task: Term, aspect: Aspect) -> Term {
    m.heap.cell(m.program.reflection[task.index()], aspect as usize)
}

fn is_own_task(m: &Machine<'_>, term: Term) -> bool {
    let is_own = |traits: Traits| !traits.has(Traits::BUILTIN) && !traits.has(Traits::HIDDEN);
    term.is(Tag::Task) && is_own(m.program.tasks[term.index()].traits)
}

fn expect_own_task(m: &mut Machine<'_>, user: &str, term: Term) -> Result<Term, Stop> {
    let term = m.resolve(term);
    if is_own_task(m, term) { Ok(term) } else { Err(type_error(m, user, "a task of the program", term)) }
}

/// Runs `visit` on the task given, or on each of the program's in turn.
fn each_task(
    m: &mut Machine<'_>,
    user: &str,
    task: Term,
    mut visit: impl FnMut(&mut Machine<'_>, Term) -> Flow,
) -> Flow {
    if !m.resolve(task).is_variable() {
        let task = expect_own_task(m, user, task)?;
        return visit(m, task);
    }
    try_each(m, (0..m.program.tasks.len() as u32).map(Term::task), |m, each| {
        test(is_own_task(m, each))?;
        unify(m, task, each)?;
        visit(m, each)
    })
}

/// Runs `visit` on each element of a constant tuple.
fn each_part(m: &mut Machine<'_>, parts: Term, mut visit: impl FnMut(&mut Machine<'_>, Term) -> Flow) -> Flow {
    try_each(m, 0..parts.size(), |m, offset| visit(m, m.heap.cell(parts, offset)))
}

/// `[CompoundTask ?task]`
pub fn compound_task(m: &mut Machine<'_>, task: Term, k: Next<'_>) -> Flow {
    test(m.resolve(task).is_variable() || is_own_task(m, m.resolve(task)))?;
    each_task(m, "`CompoundTask`", task, |m, _| succeed(m, k))
}

/// `[TaskCalls ?caller ?callee]`
pub fn task_calls(m: &mut Machine<'_>, caller: Term, callee: Term, k: Next<'_>) -> Flow {
    let callee = m.resolve(callee);
    if !callee.is_variable() && !callee.is(Tag::Task) {
        return Err(type_error(m, "`TaskCalls`", "a task", callee));
    }
    let with_builtins = m.resolve(caller).is_variable() && callee.is_variable();
    each_task(m, "`TaskCalls`", caller, |m, caller| {
        each_part(m, aspect(m, caller, Aspect::Callees), |m, mentioned| {
            test(with_builtins || is_own_task(m, mentioned))?;
            unify(m, callee, mentioned)?;
            succeed(m, k)
        })
    })
}

/// `[TaskSubtask task ?call]`
pub fn task_subtask(m: &mut Machine<'_>, task: Term, call: Term, k: Next<'_>) -> Flow {
    let task = expect_own_task(m, "`TaskSubtask`", task)?;
    each_part(m, aspect(m, task, Aspect::Calls), |m, template| {
        let written = Filler { locals: None, is_static: true }.fill(m, template)?;
        unify(m, call, written)?;
        succeed(m, k)
    })
}

/// `[Method call ?body]`
pub fn method(m: &mut Machine<'_>, call: Term, body: Term, k: Next<'_>) -> Flow {
    let Some([task, arguments]) = m.heap.split(m.resolve(call)) else {
        return Err(type_error(m, "`Method`", "a call in brackets", call));
    };
    let task = m.resolve(task);
    if task.is(Tag::Task) && !is_own_task(m, task) {
        return call_goals(m, &[call], &mut |m| match_nil(m, body).and_then(|()| succeed(m, k)));
    }
    let task = expect_own_task(m, "`Method`", task)?;
    each_part(m, aspect(m, task, Aspect::Clauses), |m, clause| {
        let [head, calls] = m.heap.fields(clause);
        with_terms(m, |m, locals| {
            let mut filler = Filler { locals: Some(locals), is_static: false };
            let actual = match_tuple(m, arguments, head.size())?;
            for offset in 0..head.size() {
                let pattern = filler.fill(m, m.heap.cell(head, offset))?;
                unify(m, m.heap.cell(actual, offset), pattern)?;
            }
            if calls == Term::NULL {
                let name = show(m, task);
                return Err(m.raise(
                    ErrorKind::Other,
                    format!("`Method` cannot show a method of {name} that is more than calls and text"),
                ));
            }
            let calls = filler.fill(m, calls)?;
            unify(m, body, calls)
        })?;
        succeed(m, k)
    })
}

/// `[TaskMethod ?task ?method]`
pub fn task_method(m: &mut Machine<'_>, task: Term, method: Term, k: Next<'_>) -> Flow {
    const USER: &str = "`TaskMethod`";
    let method = m.resolve(method);
    if m.resolve(task).is_variable() {
        match method.tag() {
            Tag::Variable => return Err(unbound_error(m, USER, method)),
            Tag::Method => unify(m, task, Term::task(m.program.sites[method.index()].task))?,
            _ => return Err(type_error(m, USER, "a method", method)),
        }
    }
    let task = expect_own_task(m, USER, task)?;
    each_member(m, method, aspect(m, task, Aspect::Methods), k)
}

/// `[TaskProperty task ?key ?value]`
pub fn task_property(m: &mut Machine<'_>, task: Term, key: Term, value: Term, k: Next<'_>) -> Flow {
    let task = m.resolve(task);
    if !task.is(Tag::Task) {
        return Err(type_error(m, "`TaskProperty`", "a task", task));
    }
    each_part(m, aspect(m, task, Aspect::Properties), |m, property| {
        let [name, template] = m.heap.fields(property);
        unify(m, key, name)?;
        let present = Filler { locals: None, is_static: false }.fill(m, template)?;
        unify(m, value, present)?;
        succeed(m, k)
    })
}

/// `[MetaTask ?task ?metatask]`
pub fn meta_task(m: &mut Machine<'_>, task: Term, metatask: Term, k: Next<'_>) -> Flow {
    let searching = m.resolve(task).is_variable();
    each_task(m, "`MetaTask`", task, |m, task| {
        let found = aspect(m, task, Aspect::MetaTask);
        test(!searching || found != Term::NULL)?;
        unify(m, metatask, found)?;
        succeed(m, k)
    })
}

/// `[Listing task]`
pub fn listing(m: &mut Machine<'_>, task: Term) -> Flow {
    let task = expect_own_task(m, "`Listing`", task)?;
    write_text(m, aspect(m, task, Aspect::Listing), false)
}

fn write_help(m: &mut Machine<'_>, line: Term) -> Flow {
    fresh_line(m)?;
    write_value(m, line, Spelling::default())?;
    fresh_line(m)
}

/// `[Help task]`
pub fn help(m: &mut Machine<'_>, task: Term) -> Flow {
    match m.resolve(task) {
        task if task.is(Tag::Task) => write_help(m, aspect(m, task, Aspect::Help)),
        other => Err(type_error(m, "`Help`", "a task", other)),
    }
}

/// `[Apropos word]`
pub fn apropos(m: &mut Machine<'_>, word: Term) -> Flow {
    let folded = |text: &str| text.chars().map(lower).collect::<String>();
    let mut wanted = String::new();
    notate(m, word, &mut wanted)?;
    let wanted = folded(wanted.trim_matches('"'));
    let lines = m.program.reflection.last().copied().unwrap_or(Term::NIL);
    let mut has_match = false;
    for offset in 0..lines.size() {
        let line = m.heap.cell(lines, offset);
        if folded(m.program.spelling(line)).contains(&wanted) {
            has_match = true;
            write_help(m, line)?;
        }
        charge_work(m, 1)?;
    }
    if has_match {
        return Ok(());
    }
    let apology = new_string(m, &format!("No task mentions {wanted}."))?;
    write_help(m, apology)
}
