//! Writes the program's data as statics.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use step_runtime::internal::{Commit, Exhaustion, Pack, Slot, Table};

use super::generator::Generator;
use super::names::{float, number, variant};
use crate::ir::{Body, Dispatch, Task, TaskId};

/// A list with more items than this is packed into a string.
const MOST_LISTED: usize = 256;
/// How many items of a list that cannot be packed go in one constant.
const PIECE: usize = 64;
/// The most arguments that `Code` has a variant for.
const MOST_NAMED_ARGUMENTS: u8 = 4;

fn packed<'t, T: Pack<'t>>(items: impl Iterator<Item = T>) -> TokenStream {
    let mut text = String::new();
    items.for_each(|item| item.pack(&mut text));
    quote!(List::Packed(#text))
}

fn list<'t, T: Pack<'t>>(items: impl ExactSizeIterator<Item = T>, write: impl FnMut(T) -> TokenStream) -> TokenStream {
    if items.len() > MOST_LISTED {
        return packed(items);
    }
    let items = items.map(write);
    quote!(List::Of(&[#(#items),*]))
}

fn numbers(items: &[u32]) -> TokenStream {
    list(items.iter().copied(), |item| quote::ToTokens::into_token_stream(number(item)))
}

fn optional(value: Option<u32>) -> TokenStream {
    value.map(number).map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}

/// Adds constants for the pieces of a list to `constants`, and returns the list of them.
///
/// They must not be statics. rustc finds functions by a recursive walk, which a long path of calls would overflow, but
/// it does not walk into those that it has already seen, and with constants it sees every task in `IMAGE` itself.
fn pieces(name: &str, item_type: &TokenStream, items: &[TokenStream], constants: &mut TokenStream) -> TokenStream {
    let names = items.chunks(PIECE).zip(1..).map(|(piece, index): (_, u32)| {
        let name = format_ident!("{name}_{index}");
        constants.extend(quote!(const #name: &[#item_type] = &[#(#piece),*];));
        name
    });
    quote!(&[#(#names),*])
}

/// The rules of a task whose calls the runtime carries out, unless they are those that `Task::new` gives.
fn rules(task: &Task) -> Option<TokenStream> {
    let has_table = task.methods().is_some_and(|methods| matches!(methods.dispatch, Dispatch::Table(_)));
    let are_read = has_table || matches!(task.body, Body::Facts);
    let (commit, exhaustion) = (variant(task.commit), variant(task.exhaustion));
    (are_read && (task.commit, task.exhaustion) != (Commit::Never, Exhaustion::Fail))
        .then(|| quote!(.with_rules(rt::Commit::#commit, rt::Exhaustion::#exhaustion)))
}

impl Generator<'_> {
    pub(super) fn image(&mut self) -> TokenStream {
        let (program, mut parts) = (self.program, TokenStream::new());
        let tasks: Vec<_> = (0..).zip(&program.tasks).map(|(id, task)| self.task_image(id, task)).collect();
        let slots: Vec<_> = program.slots.iter().map(|slot| self.slot_image(slot)).collect();
        let tables: Vec<_> = program.tables.iter().map(|table| self.table_image(table)).collect();
        let tasks = pieces("TASKS", &quote!((rt::Task, Code)), &tasks, &mut parts);
        let slots = pieces("SLOTS", &quote!(rt::Slot), &slots, &mut parts);
        let tables = pieces("TABLES", &quote!(rt::TableImage), &tables, &mut parts);
        let symbols = list(program.pool.symbols.iter().map(String::as_str), |symbol| quote!(#symbol));
        let phrases = list(
            program.pool.phrases.iter().map(|phrase| (&*phrase.text, &*phrase.tokens, phrase.edges)),
            |(text, tokens, edges)| {
                let edges = number(edges);
                quote!((#text, #tokens, #edges))
            },
        );
        let constants = list(program.pool.constants.iter().copied(), |term| self.names.term(term));
        let reflection = list(program.reflection.iter().copied(), |term| self.names.term(term));
        let initial_rows = list(program.initial_rows.iter().copied(), |term| self.names.term(term));
        let require_botl = program.has_botl.then(|| quote!(rt::require_botl!();));
        let sites = packed(program.sites.iter().map(|site| (site.task, site.file, site.line)));
        let (layout, fluents, initially, mention) = (
            variant(program.pool.layout),
            numbers(&program.fluents),
            numbers(&program.initially),
            optional(program.mention),
        );
        quote! {
            #require_botl
            #parts
            static IMAGE: rt::Image = rt::Image {
                layout: runtime::Layout::#layout,
                symbols: #symbols,
                phrases: #phrases,
                constants: #constants,
                tasks: #tasks,
                slots: #slots,
                tables: #tables,
                fluents: #fluents,
                initial_rows: #initial_rows,
                sites: #sites,
                initially: #initially,
                mention: #mention,
                reflection: #reflection,
            };
        }
    }

    fn task_image(&mut self, id: TaskId, task: &Task) -> TokenStream {
        let (style, function) = (if task.searches { "Search" } else { "Direct" }, &self.names.tasks[id as usize]);
        let code = match &task.body {
            Body::Builtin(builtin) => {
                let (variant, function) = (format_ident!("{}", builtin.variant), super::body::path(builtin.function));
                quote!(Code::#variant(builtins::#function))
            }
            _ if task.arity <= MOST_NAMED_ARGUMENTS => {
                let variant = format_ident!("{style}{}", task.arity);
                quote!(Code::#variant(#function))
            }
            _ => {
                let (variant, indexes, k) =
                    (format_ident!("{style}"), (0..task.arity).map(number), task.searches.then(|| quote!(k)));
                quote!(Code::#variant(|m, a, #k| #function(m, #(a[#indexes],)* #k)))
            }
        };
        let (name, arity, traits) = (self.names.term(task.name), number(task.arity), number(task.traits.0));
        let rules = rules(task);
        let plain = quote!(rt::Task::new(#name, #arity, #traits) #rules);
        if [task.facts, task.inner, task.slot] == [None; 3] {
            return quote!((#plain, #code));
        }
        let [facts, inner, slot] = [task.facts, task.inner, task.slot].map(optional);
        quote!((rt::Task { facts: #facts, inner: #inner, slot: #slot, ..#plain }, #code))
    }

    fn slot_image(&mut self, slot: &Slot) -> TokenStream {
        let name = self.names.term(slot.name);
        if slot.is_counter {
            return quote!(rt::Slot::counter(#name));
        }
        let initial = self.names.term(slot.initial);
        quote!(rt::Slot::global(#name, #initial))
    }

    fn table_image(&mut self, table: &Table) -> TokenStream {
        let cells = if table.cells.len() > MOST_LISTED || table.arity == 0 {
            list(table.cells.iter().copied(), |cell| self.names.term(cell))
        } else {
            let rows = table.cells.chunks(table.arity + 1).map(|row| {
                let cells = row.iter().map(|&cell| self.names.term(cell));
                quote!([#(#cells),*])
            });
            quote!(List::Of([#(#rows),*].as_flattened()))
        };
        let fields = [
            ("random", table.random, quote!(true)),
            ("weights", !table.weights.is_empty(), list(table.weights.iter().copied(), float)),
            ("code_sites", !table.code_sites.is_empty(), numbers(&table.code_sites)),
            ("row_sites", !table.row_sites.is_empty(), numbers(&table.row_sites)),
            ("history", table.history, quote!(true)),
            ("indexed", !table.indexed, quote!(false)),
        ];
        let fields = fields.into_iter().filter(|(_, differs, _)| *differs).map(|(name, _, value)| {
            let name = format_ident!("{name}");
            quote!(#name: #value,)
        });
        let task = self.names.task(table.task);
        quote!(rt::TableImage { task: #task.index() as u32, cells: #cells, #(#fields)* ..rt::TableImage::PLAIN })
    }
}
