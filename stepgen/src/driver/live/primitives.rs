//! Tasks made from closures.

use std::sync::Arc;

use step_runtime::internal::{self as rt, Flow, Machine, Next, Term, test};
use step_runtime::{HostResult, ToStep, Value};

use super::Scripts;

/// Each of these defines a task, or replaces the primitive of that name, from the next load on. The length of the
/// closure's array is the task's argument count, and an unbound argument arrives as [`Value::Unbound`].
///
/// ```
/// use step_runtime::FromStep;
/// use stepgen::live::{Dynamic, Scripts};
///
/// let mut scripts = Scripts::default();
/// scripts.define_function("Twice", |[n]| Ok(2 * i32::from_step(n)?));
/// let mut module = scripts.module::<Dynamic>(7)?;
///
/// assert_eq!(scripts.parse_and_execute(&mut module, "[Twice 21 ?n] ?n")?, "42");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl Scripts {
    /// A task that succeeds if the closure says so.
    pub fn define_predicate<const N: usize>(
        &mut self,
        name: &str,
        holds: impl Fn([Value; N]) -> HostResult<bool> + Send + Sync + 'static,
    ) {
        self.define(name, "predicate", N, holds, |m, holds, _, k| test(holds).and_then(|()| rt::succeed(m, k)));
    }

    /// A task with one more argument than the closure, which is unified with its result.
    pub fn define_function<const N: usize, R: ToStep>(
        &mut self,
        name: &str,
        compute: impl Fn([Value; N]) -> HostResult<R> + Send + Sync + 'static,
    ) {
        self.define(name, "function", N + 1, compute, |m, result, arguments, k| {
            rt::unify_host_output(m, arguments[N], &result)?;
            rt::succeed(m, k)
        });
    }

    /// A task that prints one of the closure's strings, and the next each time that it is retried.
    pub fn define_choice<const N: usize, I: IntoIterator<Item = String>>(
        &mut self,
        name: &str,
        texts: impl Fn([Value; N]) -> HostResult<I> + Send + Sync + 'static,
    ) {
        self.define(name, "choice", N, texts, |m, texts, _, k| {
            rt::try_each(m, texts, |m, text| rt::print_host_text(m, &text).and_then(|()| rt::succeed(m, k)))
        });
    }

    /// A task that prints the closure's string.
    pub fn define_text<const N: usize>(
        &mut self,
        name: &str,
        text: impl Fn([Value; N]) -> HostResult<String> + Send + Sync + 'static,
    ) {
        self.define(name, "text", N, text, |m, text, _, k| {
            rt::print_host_text(m, &text).and_then(|()| rt::succeed(m, k))
        });
    }

    /// A task with a solution for each of the closure's rows that unifies with its arguments.
    pub fn define_relation<const N: usize, I: IntoIterator<Item = [Value; N]>>(
        &mut self,
        name: &str,
        rows: impl Fn([Value; N]) -> HostResult<I> + Send + Sync + 'static,
    ) {
        self.define(name, "relation", N, rows, |m, rows, arguments, k| {
            rt::try_each(m, rows, |m, row| {
                arguments
                    .iter()
                    .zip(&row)
                    .try_for_each(|(&argument, value)| rt::unify_host_output(m, argument, value))?;
                rt::succeed(m, k)
            })
        });
    }

    fn define<const N: usize, R>(
        &mut self,
        name: &str,
        kind: &'static str,
        count: usize,
        closure: impl Fn([Value; N]) -> HostResult<R> + Send + Sync + 'static,
        finish: impl Fn(&mut Machine<'_>, R, &[Term], Next<'_>) -> Flow + Send + Sync + 'static,
    ) {
        let primitive = move |m: &mut Machine<'_>, task: Term, arguments: &[Term], k: Next<'_>| {
            let mut inputs = [const { Value::Null }; N];
            for (input, &argument) in inputs.iter_mut().zip(arguments) {
                *input = rt::host_input(m, task, argument)?;
            }
            let result = rt::host_result(m, task, closure(inputs))?;
            finish(m, result, arguments, k)
        };
        self.primitives.insert(name.to_owned(), (kind, count, Arc::new(primitive)));
        self.has_new_primitives = true;
    }
}
