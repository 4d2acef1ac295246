//! Writes the methods of a table that have code, as the arms of one `match` or of several.

use super::exit::Exit;
use super::generator::Generator;
use super::lines::{Lines, commas};
use super::method::Prepared;
use super::names::Function;
use super::split::MOST_WEIGHT;
use crate::ir::{MethodTable, Methods, Task};

impl<'a> Generator<'a> {
    /// The body of the function that runs a method, given its number.
    pub(super) fn table_methods(
        &mut self,
        task: &'a Task,
        methods: &'a Methods,
        table: &MethodTable,
        function: &Function,
    ) -> Lines {
        let prepared: Vec<Prepared<'a>> =
            table.with_code.iter().map(|&place| self.prepare(task, &methods.list[place], false)).collect();
        let (count, heaviest) = (prepared.len(), prepared.iter().map(|method| method.weight).max().unwrap_or(0));
        if prepared.iter().map(|method| method.weight).sum::<usize>() <= MOST_WEIGHT {
            return self.arms(task, prepared.into_iter().enumerate(), function);
        }
        let (size, mut numbered, mut parts) =
            ((MOST_WEIGHT / heaviest.max(1)).max(1), prepared.into_iter().enumerate(), Vec::new());
        for first in (0..count).step_by(size) {
            // A part stays with its file, so that an edit there leaves the others as rustc last built them.
            let file = self.sources.name(methods.list[table.with_code[first]].span.file);
            let part = self.names.function(file, &format!("{}_from_{first}", function.name.trim_end_matches('_')));
            let mut item = Lines::default();
            item.enclose(signature(task, &part), self.arms(task, numbered.by_ref().take(size), &part), "}");
            self.add(&part, item);
            parts.push(part.path);
        }
        let (k, k_type) = if task.searches { (", k", ", Next") } else { ("", "") };
        // Not a static, which rustc would start a walk from: see `image::functions`.
        let mut code = Lines::from(format!(
            "const PARTS: &[fn(&mut Machine, usize, &[Term]{k_type}) -> Flow] = &[{}];",
            commas(parts)
        ));
        code.line(format!("PARTS[method / {size}](m, method, arguments{k})"));
        code
    }

    fn arms(
        &mut self,
        task: &Task,
        methods: impl Iterator<Item = (usize, Prepared<'a>)>,
        function: &Function,
    ) -> Lines {
        let (mut code, mut methods) = (Lines::default(), methods.peekable());
        (0..task.arity).for_each(|index| code.line(format!("let a{index} = arguments[{index}];")));
        code.open("match method {");
        while let Some((number, prepared)) = methods.next() {
            let pattern = if methods.peek().is_some() { number.to_string() } else { "_".to_owned() };
            code.line(self.source_of(prepared.method));
            code.enclose(
                format!("{pattern} => {{"),
                self.whole_method(prepared, function, &Exit::of_function(task.searches)),
                "}",
            );
        }
        code.close("}");
        code
    }
}

/// The first line of a function that runs a table's methods.
pub(super) fn signature(task: &Task, function: &Function) -> String {
    let k = if task.searches { ", k: Next" } else { "" };
    format!("pub(super) fn {}(m: &mut Machine, method: usize, arguments: &[Term]{k}) -> Flow {{", function.name)
}
