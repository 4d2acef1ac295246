//! Writes one method: in the function of its task, or in one of its own.

use super::comments::{code_span, visible};
use super::exit::{Again, Exit, Success};
use super::generator::Generator;
use super::lines::{Lines, after_commas, commas};
use super::method_writer::{MethodWriter, Pending};
use super::names::{Function, Namer, snake_case};
use super::split::{self, Rests};
use crate::ir::{Goal, LocalName, Method, Task};

/// A method with more rests than this mentions them all at its start, for the reason that `image::functions` gives.
const MOST_UNMENTIONED_RESTS: usize = 100;
/// The names that generated code uses beside a method's locals. A choice adds a number to some.
const RESERVED: [&str; 16] = [
    "m",
    "k",
    "mark",
    "before",
    "row",
    "element",
    "branch",
    "locals",
    "methods",
    "method",
    "succeeded",
    "order",
    "key",
    "scan",
    "arguments",
    "viable",
];

/// A method's goals, cut to fit functions.
pub(super) struct Prepared<'a> {
    pub task: &'a Task,
    pub method: &'a Method,
    pub goals: Vec<Goal>,
    pub rests: Rests,
    /// How many goals and operands are left in `goals`.
    pub weight: usize,
}

impl<'a> Generator<'a> {
    /// A method that loops must stay whole.
    pub(super) fn prepare(&self, task: &'a Task, method: &'a Method, loops: bool) -> Prepared<'a> {
        let mut rests = Rests::default();
        let goals =
            if loops { method.goals.clone() } else { split::split(self.program, method.goals.clone(), &mut rests) };
        Prepared { task, method, weight: split::weight(&goals), goals, rests }
    }

    /// The comment that says where a method is written and how it starts.
    pub(super) fn source_of(&self, method: &Method) -> String {
        let place = format!("{}:{}", visible(self.sources.name(method.span.file), 160), self.sources.line(method.span));
        format!("// {place}: {}", code_span(self.sources.snippet(method.span)))
    }

    /// Writes a method with a function's exit, as all that is left for the function to do.
    pub(super) fn whole_method(&mut self, prepared: Prepared<'a>, owner: &Function, exit: &Exit) -> Lines {
        let mut out = Lines::default();
        let arguments = commas((0..prepared.task.arity).map(|index| format!("a{index}")));
        let rests = self.write(prepared, owner, |writer, goals| {
            let code = writer.whole(goals, exit);
            match writer.rests.share_locals {
                true => out.enclose(
                    format!("rt::with_locals(m, {}, &[{arguments}], &mut |m, locals| {{", writer.locals.len()),
                    code,
                    "})",
                ),
                false => out.append(code),
            }
        });
        if rests.len() <= MOST_UNMENTIONED_RESTS {
            return out;
        }
        let mentions = commas(rests.iter().map(|rest| format!("{rest} as *const ()")));
        let mut all = Lines::from(format!("::core::hint::black_box(const {{ &[{mentions}] }});"));
        all.append(out);
        all
    }

    /// Writes a method that has no rests, inside the function of its task. Returns whether it can fall through.
    pub(super) fn inner_method(
        &mut self,
        prepared: Prepared<'a>,
        owner: &Function,
        exit: &Exit,
        out: &mut Lines,
    ) -> bool {
        let mut falls_through = true;
        self.write(prepared, owner, |writer, goals| falls_through = writer.body(goals, exit, out));
        falls_through
    }

    /// Writes a method as a function of its own, and gives that.
    pub(super) fn method_function(
        &mut self,
        prepared: Prepared<'a>,
        owner: &Function,
        place: usize,
        exit: &Exit,
    ) -> Function {
        let function =
            self.names.function_in(owner.module, &format!("{}_{}", owner.name.trim_end_matches('_'), place + 1));
        let (arity, k) = (prepared.task.arity, if exit.continues { ", k: Next" } else { "" });
        let result = match exit.success {
            Success::Again(Again::Return) => format!("Result<[Term; {arity}], Stop>"),
            _ => "Flow".to_owned(),
        };
        let parameters = after_commas((0..arity).map(|index| format!("a{index}: Term")));
        let mut item = Lines::from(self.source_of(prepared.method));
        let code = self.whole_method(prepared, &function, exit);
        item.enclose(
            format!("pub(super) fn {}(m: &mut Machine{parameters}{k}) -> {result} {{", function.name),
            code,
            "}",
        );
        self.add(&function, item);
        function
    }

    /// Has `start` write the goals, and then writes the functions that it asked for. Gives their paths.
    fn write(
        &mut self,
        prepared: Prepared<'a>,
        owner: &Function,
        start: impl FnOnce(&mut MethodWriter<'_, 'a>, &[Goal]),
    ) -> Vec<String> {
        let Prepared { task, method, goals, rests, .. } = prepared;
        let locals = self.local_names(task, method);
        let mut writer =
            MethodWriter { generator: self, task, method, locals, owner, rests, pending: Vec::new(), labels: 0 };
        start(&mut writer, &goals);
        let mut paths = Vec::new();
        while let Some(part) = writer.pending.pop() {
            let item = writer.part(&part);
            writer.generator.add(&part.function, item);
            paths.push(part.function.path);
        }
        paths
    }

    fn local_names(&self, task: &Task, method: &Method) -> Vec<String> {
        let mut namer = Namer::default();
        let name = |(index, name): (usize, &LocalName)| match name {
            _ if index < task.arity.into() => namer.fresh(&format!("a{index}")),
            LocalName::Named(symbol) => {
                let name = snake_case(self.program.pool.spelling(*symbol));
                let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit() || letter == '_');
                namer.fresh(&if RESERVED.contains(&stem) { format!("the_{name}") } else { name })
            }
            _ => namer.fresh(&format!("t{}", index - usize::from(task.arity))),
        };
        method.locals.iter().enumerate().map(name).collect()
    }
}

impl MethodWriter<'_, '_> {
    fn part(&mut self, Pending { function, goals, locals, continues, is_resumed }: &Pending) -> Lines {
        let (code, mut item) = (self.whole(goals, &Exit::of_function(*continues)), Lines::default());
        let names = || locals.iter().map(|&local| &self.locals[local as usize]);
        let parameters = match (is_resumed, self.rests.share_locals) {
            (true, _) => format!(", [{}]: [Term; {}]", commas(names()), locals.len()),
            (false, true) => ", locals: rt::Locals".to_owned(),
            (false, false) => after_commas(names().map(|name| format!("{name}: Term"))),
        };
        item.open(format!(
            "pub(super) fn {}(m: &mut Machine{parameters}{}) -> Flow {{",
            function.name,
            if *continues { ", k: Next" } else { "" }
        ));
        // The check of the stack is in here, since a closure for each of a block's rests would fill the caller's frame.
        if *is_resumed {
            item.append(code)
        } else {
            item.enclose("rt::run_rest(m, &mut |m| {", code, "})")
        }
        item.close("}");
        item
    }
}
