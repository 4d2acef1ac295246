//! Writes the loops over a table of facts. Busy code reads a small table from an array, by a `match` on one column.

use step_runtime::internal::{FEW, Table, Term};

use super::exit::Exit;
use super::generator::Generator;
use super::lines::{Lines, commas};
use super::method_writer::MethodWriter;
use super::names::snake_case;
use crate::ir::{Operand, Part};

/// The most rows of a table that is written out for busy code, and the most cells of all such tables.
const MOST_STATIC_ROWS: usize = 64;
const MOST_STATIC_CELLS: usize = 4000;

impl Generator<'_> {
    /// The name for a table and a column, if there is room for them, and whether it is still to be written.
    fn static_name(&mut self, number: u32, column: Option<usize>) -> Option<(String, bool)> {
        let (rows, table) = (&mut self.static_rows, &self.program.tables[number as usize]);
        if let Some(name) = rows.names.get(&(number, column)) {
            return Some((name.clone(), false));
        }
        rows.cells = Some(rows.cells + table.cells.len()).filter(|&cells| cells <= MOST_STATIC_CELLS)?;
        let by = column.map_or(String::new(), |column| format!("_by_{}", column + 1));
        let name = rows.namer.fresh(&(snake_case(self.program.task_name(table.task)) + &by));
        rows.names.insert((number, column), name.clone());
        Some((name, true))
    }

    /// The path of an array of a random task's phrases.
    pub(super) fn static_texts(&mut self, number: u32) -> Option<String> {
        let (name, is_new) = self.static_name(number, None)?;
        if is_new {
            let cells = &self.program.tables[number as usize].cells;
            let texts = commas(cells.iter().map(|&cell| self.constants.term(cell)));
            self.static_rows.items.line(format!(
                "pub(super) static {}: [Term; {}] = [{texts}];",
                name.to_uppercase(),
                cells.len()
            ));
        }
        Some(format!("rows::{}", name.to_uppercase()))
    }

    /// The name of an array of a table's rows, in order of one column, and of a function that finds them by that.
    fn static_table(&mut self, number: u32, column: Option<usize>) -> Option<String> {
        let (name, is_new) = self.static_name(number, column)?;
        if !is_new {
            return Some(name);
        }
        let (table, array) = (&self.program.tables[number as usize], name.to_uppercase());
        let mut rows: Vec<&[Term]> = table.cells.chunks(table.arity + 1).map(|row| &row[..table.arity]).collect();
        rows.sort_by_key(|row| column.map(|column| row[column].word()));
        let mut items = Lines::default();
        items.open(format!("pub(super) static {array}: [[Term; {}]; {}] = [", table.arity, rows.len()));
        for row in &rows {
            items.line(format!("[{}],", commas(row.iter().map(|&cell| self.constants.term(cell)))));
        }
        items.close("];");
        if let Some(column) = column {
            items.line("#[inline]");
            items.open(format!("pub(super) fn {name}(key: Term) -> &'static [[Term; {}]] {{", table.arity));
            items.open("match key {");
            rows.chunk_by(|a, b| a[column] == b[column]).fold(0, |start, group| {
                let end = start + group.len();
                items.line(format!("{} => &{array}[{start}..{end}],", self.constants.pattern(group[0][column])));
                end
            });
            items.line("_ => &[],");
            items.close("}");
            items.close("}");
        }
        self.static_rows.items.append(items);
        Some(name)
    }
}

/// How to go through a table's array.
struct Reading {
    /// An expression for the rows that may match.
    rows: String,
    /// What must hold of `row` too. They change nothing.
    conditions: Vec<String>,
    /// The arguments that may be unbound, each with its column.
    unsure: Vec<(usize, String)>,
    /// The type that draws among the rows, if they come in random order.
    order: Option<String>,
}

impl Reading {
    /// Starts a loop over the rows that meet the conditions.
    fn open_loop(&self, suffix: &str, out: &mut Lines) {
        let (rows, condition) = (&self.rows, self.conditions.join(" && "));
        let Some(order) = &self.order else {
            out.open(format!("for row in {rows} {{"));
            if !condition.is_empty() {
                out.line(format!("if !({condition}) {{ continue }}"));
            }
            return;
        };
        out.line(format!("let scan{suffix} = {rows};"));
        out.line(match condition.is_empty() {
            true => format!("let mut order{suffix} = {order}::below(scan{suffix}.len());"),
            false => format!("let mut order{suffix} = {order}::matching(scan{suffix}, |row| {condition});"),
        });
        out.open(format!("while let Some(row) = order{suffix}.draw(m) {{"));
        out.line(format!("let row = &scan{suffix}[row];"));
    }

    /// Binds the unsure arguments. That fails only if two of them are one variable.
    fn bind(&self, suffix: &str, out: &mut Lines) {
        for (place, (column, argument)) in self.unsure.iter().enumerate() {
            let undo = if place > 0 { format!("rt::undo(m, before{suffix}); ") } else { String::new() };
            out.line(format!(
                "let Ok(()) = inline::unify_key(m, {argument}, row[{column}]) else {{ {undo}continue }};"
            ));
        }
    }
}

impl MethodWriter<'_, '_> {
    /// How to read a table from an array, if it is small and has only keys where it is given arguments. Whatever that
    /// needs first is written to `out`.
    fn static_reading(&mut self, number: u32, parts: &[Part], suffix: &str, out: &mut Lines) -> Option<Reading> {
        let table: &Table = &self.generator.program.tables[number as usize];
        let given = parts.iter().enumerate().filter_map(|(column, part)| Some((column, part.to_unify()?)));
        let (bound, unsure): (Vec<(usize, Operand)>, Vec<_>) = given.partition(|&(_, operand)| self.is_bound(operand));
        let column = |column: usize| table.cells.iter().skip(column).step_by(table.arity + 1);
        let count = table.cells.len() / (table.arity + 1);
        let is_small = self.task.is_busy && table.weights.is_empty() && count <= MOST_STATIC_ROWS;
        if !is_small || !bound.iter().chain(&unsure).all(|&(at, _)| column(at).all(|cell| cell.is_key())) {
            return None;
        }
        let variety = |&&(at, _): &&(usize, Operand)| column(at).collect::<rustc_hash::FxHashSet<_>>().len();
        let sought = bound.iter().max_by_key(variety).or(unsure.first()).copied();
        let all =
            if bound.is_empty() { self.generator.static_table(number, None)?.to_uppercase() } else { String::new() };
        let key = |column: usize| format!("key{suffix}_{column}");
        let rows = match sought {
            None => format!("&rows::{all}"),
            Some((at, operand)) => {
                let by_key = self.generator.static_table(number, Some(at))?;
                match bound.is_empty() {
                    true => {
                        format!("if {0}.is_variable() {{ &rows::{all}[..] }} else {{ rows::{by_key}({0}) }}", key(at))
                    }
                    false => format!("rows::{by_key}({})", self.operand(operand)),
                }
            }
        };
        let mut conditions = Vec::new();
        for &(at, operand) in bound.iter().filter(|&&other| Some(other) != sought) {
            conditions.push(format!("row[{at}] == {}", self.operand(operand)));
        }
        for &(at, operand) in &unsure {
            out.line(format!("let {} = {};", key(at), self.resolved(operand)));
            if Some((at, operand)) != sought {
                conditions.push(format!("({0}.is_variable() || row[{at}] == {0})", key(at)));
            }
        }
        let order = table.random.then(|| format!("rt::Few::<{}>", count.next_power_of_two().max(FEW)));
        Some(Reading { rows, conditions, unsure: unsure.into_iter().map(|(at, _)| (at, key(at))).collect(), order })
    }

    /// The arguments by which the runtime looks rows up.
    fn key(&mut self, parts: &[Part]) -> String {
        commas(parts.iter().map(|part| part.to_unify().map_or("Term::BLANK".to_owned(), |it| self.resolved(it))))
    }

    pub(super) fn first_row(&mut self, table: u32, parts: &[Part], exit: &Exit, out: &mut Lines) {
        let suffix = self.next_suffix();
        let found = match self.static_reading(table, parts, &suffix, out) {
            Some(Reading { rows, conditions, unsure, order: None }) if conditions.is_empty() && unsure.is_empty() => {
                format!("({rows}).first()").into()
            }
            Some(reading) => {
                let mut found = Lines::default();
                found.open("('found: {");
                if reading.unsure.len() > 1 {
                    found.line(format!("let before{suffix} = m.mark();"));
                }
                reading.open_loop(&suffix, &mut found);
                reading.bind(&suffix, &mut found);
                found.line("break 'found Some(row);");
                found.close("}");
                found.line("None");
                found.close("})");
                found
            }
            None => {
                format!("rt::first_row(m, {}, &[{}])", self.generator.constants.table(table), self.key(parts)).into()
            }
        };
        out.surround("let Some(row) = ", found, &format!(" else {{ {} }};", exit.fail()));
        self.definitions(parts, |column| format!("row[{column}]"), out);
    }

    /// Writes a loop over the matching rows, which ends early at an error. `visit` writes what is done with one,
    /// given the statement that goes on to the next and the statements that keep what has come of this one.
    pub(super) fn row_loop(
        &mut self,
        table: u32,
        parts: &[Part],
        out: &mut Lines,
        visit: impl FnOnce(&mut Self, &str, &str, &mut Lines),
    ) {
        let (suffix, mut code) = (self.next_suffix(), Lines::default());
        self.definitions(parts, |column| format!("row[{column}]"), &mut code);
        if let Some(reading) = self.static_reading(table, parts, &suffix, out) {
            let keep = format!("rt::keep_round(m, before{suffix}); before{suffix} = m.mark();");
            visit(self, &format!("break 'row{suffix}"), &keep, &mut code);
            out.line(format!("let mut before{suffix} = m.mark();"));
            reading.open_loop(&suffix, out);
            reading.bind(&suffix, out);
            out.enclose(format!("'row{suffix}: {{"), code, "}");
            out.line(format!("let Ok(()) = {}(m, before{suffix}) else {{ break }};", self.operation("next_row")));
            return out.close("}");
        }
        visit(self, &format!("continue 'row{suffix}"), &format!("scan{suffix}.keep(m);"), &mut code);
        let inline = if self.task.is_hot { "_inline" } else { "" };
        let (table, key) = (self.generator.constants.table(table), self.key(parts));
        out.line(format!("let key{suffix} = &[{key}];"));
        out.line(format!("let mut scan{suffix} = rt::Rows::new{inline}(m, {table}, key{suffix});"));
        out.enclose(
            format!("'row{suffix}: while let Some(row) = scan{suffix}.next{inline}(m, key{suffix}) {{"),
            code,
            "}",
        );
    }
}
