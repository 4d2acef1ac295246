//! Writes the program's data as statics.

use step_runtime::internal::{Pack, Term};

use super::calls::path;
use super::comments::code_span;
use super::generator::Generator;
use super::lines::{Lines, after_commas, commas};
use crate::ir::{Body, Task, TaskId};

/// A list with more items than this is packed into a string.
const MOST_LISTED: usize = 256;
/// The most cells of all the tables that are written out.
const MOST_LISTED_CELLS: usize = 1000;
/// How many functions go in one constant.
const PIECE: usize = 64;
/// The most arguments that `Code` has a variant for.
const MOST_NAMED_ARGUMENTS: u8 = 4;
/// How many short items go on one line.
const ITEMS_IN_LINE: usize = 8;

fn packed<'t, T: Pack<'t>>(field: &str, items: impl Iterator<Item = T>, out: &mut Lines) {
    let mut text = String::new();
    items.for_each(|item| item.pack(&mut text));
    out.line(if text.is_empty() {
        format!("{field}: List::NONE,")
    } else {
        format!("{field}: List::Packed({text:?}),")
    });
}

fn list<'t, T: Pack<'t>>(
    field: &str,
    items: impl ExactSizeIterator<Item = T>,
    in_line: usize,
    write: impl FnMut(T) -> String,
    out: &mut Lines,
) {
    if !(1..=MOST_LISTED).contains(&items.len()) {
        return packed(field, items, out);
    }
    out.open(format!("{field}: List::Of(&["));
    Vec::from_iter(items.map(write)).chunks(in_line).for_each(|line| out.line(commas(line) + ","));
    out.close("]),");
}

impl Generator<'_> {
    pub(super) fn image(&mut self) -> Lines {
        let (program, mut lines) = (self.program, Lines::default());
        if program.has_botl {
            lines.line("rt::require_botl!();");
        }
        let functions = self.functions(&mut lines);
        let out = &mut lines;
        out.open("static IMAGE: rt::Image = rt::Image {");
        out.line(format!("layout: runtime::Layout::{:?},", program.pool.layout));
        out.line(format!("lexicon: {:?},", program.pool.lexicon.pack()));
        out.line(format!("rounds_floats: {},", program.rounds_floats));
        list(
            "symbols",
            program.pool.symbols.iter().map(String::as_str),
            ITEMS_IN_LINE,
            |symbol| format!("{symbol:?}"),
            out,
        );
        let phrases = program.pool.phrases.iter().map(|phrase| (&*phrase.text, &*phrase.tokens, phrase.edges));
        list("phrases", phrases, 1, |(text, tokens, edges)| format!("({text:?}, {tokens:?}, {edges:#x})"), out);
        list("constants", program.pool.constants.iter().copied(), ITEMS_IN_LINE, |term| self.constants.term(term), out);
        packed("tasks", program.runtime_tasks(), out);
        out.line(format!("functions: &[{functions}],"));
        packed("slots", program.slots.iter().copied(), out);
        self.tables(out);
        packed("fluents", program.fluents.iter().copied(), out);
        list(
            "initial_rows",
            program.initial_rows.iter().copied(),
            ITEMS_IN_LINE,
            |term| self.constants.term(term),
            out,
        );
        packed("sites", program.sites.iter().map(|site| (site.task, site.file, site.line)), out);
        packed("method_heads", program.method_heads.iter().copied(), out);
        out.line(format!("manifest: {:?},", program.manifest.pack()));
        packed("initially", program.initially.iter().copied(), out);
        out.line(format!("mention: {:?},", program.mention));
        packed("reflection", program.reflection.iter().copied(), out);
        out.close("};");
        lines
    }

    /// Writes constants for the pieces of the list of functions, and gives their names.
    ///
    /// They must not be statics. rustc finds functions by a recursive walk, which a long path of calls would overflow, but
    /// it does not walk into those that it has already seen, and with constants it sees every task in `IMAGE` itself.
    fn functions(&mut self, out: &mut Lines) -> String {
        let tasks = &self.program.tasks;
        let entry = |(id, task): (TaskId, &Task)| {
            self.code(id, task).map(|code| format!("({}, Code::{code}),", self.constants.task(id)))
        };
        let entries: Vec<String> = (0..).zip(tasks).filter_map(entry).collect();
        commas(entries.chunks(PIECE).zip(1..).map(|(piece, number): (_, u32)| {
            out.open(format!("const FUNCTIONS_{number}: &[(Term, Code)] = &["));
            piece.iter().for_each(|entry| out.line(entry));
            out.close("];");
            format!("FUNCTIONS_{number}")
        }))
    }

    fn code(&self, id: TaskId, task: &Task) -> Option<String> {
        if let Body::Builtin(builtin) = &task.body {
            return Some(format!("{}(builtins::{})", builtin.variant, path(builtin.function)));
        }
        let (function, (style, k)) = (
            &self.names.tasks[id as usize].as_ref()?.path,
            if task.searches { ("Search", ", k") } else { ("Direct", "") },
        );
        Some(if task.methods().is_some_and(|methods| methods.table().is_some()) {
            format!("{style}Methods({function})")
        } else if task.arity <= MOST_NAMED_ARGUMENTS {
            format!("{style}{}({function})", task.arity)
        } else {
            format!(
                "{style}(|m, a{k}| {function}(m{}{k}))",
                after_commas((0..task.arity).map(|index| format!("a[{index}]")))
            )
        })
    }

    /// Small tables have their rows written out, for people to read.
    fn tables(&mut self, out: &mut Lines) {
        let (mut text, mut room) = (String::new(), if self.is_large { 0 } else { MOST_LISTED_CELLS });
        out.open("rows: &[");
        for (number, table) in (0..).zip(&self.program.tables) {
            let is_listed =
                table.cells.len() <= MOST_LISTED.min(room) && !self.static_rows.names.keys().any(|key| key.0 == number);
            table.pack(is_listed, &mut text);
            if is_listed {
                room -= table.cells.len();
                out.open(format!("&[ // {}", code_span(self.program.task_name(table.task))));
                let row = |row: &[Term]| commas(row.iter().map(|&cell| self.constants.term(cell))) + ",";
                let in_line = if table.arity == 0 { ITEMS_IN_LINE } else { table.arity + 1 };
                table.cells.chunks(in_line).map(row).for_each(|row| out.line(row));
                out.close("],");
            }
        }
        out.close("],");
        out.line(format!("tables: {text:?},"));
    }
}
