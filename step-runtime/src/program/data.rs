//! The lists that a program's code refers to by number.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;
use std::sync::OnceLock;

use super::register;
use super::table::Table;
use super::task::{Task, Traits};
use crate::english::Lexicon;
use crate::layout::{Layout, Phrase, Runs};
use crate::term::{Heap, Tag, Term};

/// One word of state.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    /// A global's name, or the key that a counter is saved under.
    pub name: Term,
    /// The value before any `initially` runs.
    pub initial: Term,
    /// Whether this is a sequence position, a cooldown or a call count.
    pub is_counter: bool,
}

impl Slot {
    /// A global variable.
    pub const fn global(name: Term, initial: Term) -> Self {
        Self { name, initial, is_counter: false }
    }

    /// A sequence position, a cooldown or a call count.
    pub const fn counter(key: Term) -> Self {
        Self { name: key, initial: Term::bits(0), is_counter: true }
    }
}

/// Where a method was written.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The number of its task.
    pub task: u32,
    /// The symbol that names its file.
    pub file: u32,
    /// Its first line, from 1.
    pub line: u32,
}

/// The tables that a program's code refers to by number.
#[derive(Default)]
pub struct Program {
    /// The layout that the phrases were joined for.
    pub layout: Layout,
    /// The script's own articles, plurals, verb forms and abbreviations.
    pub lexicon: Lexicon,
    /// Whether floats print rounded, and with no exponent.
    pub rounds_floats: bool,
    /// Every string in the program.
    pub symbols: Vec<Cow<'static, str>>,
    /// Every literal run.
    pub phrases: Vec<Phrase>,
    /// The cells of constant tuples and text, which begin every arena.
    pub constants: Vec<Term>,
    /// The tasks, with each built-in that is used as a value.
    pub tasks: Vec<Task>,
    /// The slots from [`register::COUNT`] on.
    pub slots: Vec<Slot>,
    /// Method tables.
    pub tables: Vec<Table>,
    /// The task that owns each fact table.
    pub fluents: Vec<u32>,
    /// The rows that BotL's tables start with: for each, the number of its fact table and then its cells.
    pub initial_rows: Vec<Term>,
    /// Method sites, for traces.
    pub sites: Vec<Site>,
    /// For the first so many sites, the symbol that shows the method's head. Empty unless a method can be a value.
    pub method_heads: Vec<u32>,
    /// What its [`Manifest`](super::Manifest) packs to. Only loading a save or a script reads that.
    pub manifest: Cow<'static, str>,
    /// The `initially` bodies, as tasks, in load order.
    pub initially: Vec<u32>,
    /// The program's own `Mention`.
    pub mention: Option<u32>,
    /// What reflection reads about each task; empty unless the program reflects.
    pub reflection: Vec<Term>,
    /// Look-up tables, each built when it is first needed.
    pub derived: Derived,
}

/// What a [`Program`] works out about itself.
#[derive(Default)]
pub struct Derived {
    symbol_numbers: OnceLock<HashMap<Cow<'static, str>, u32>>,
    task_numbers: OnceLock<HashMap<Term, u32>>,
    global_numbers: OnceLock<HashMap<Term, u32>>,
    longest_text: OnceLock<usize>,
    runs: OnceLock<Runs>,
}

impl Program {
    /// Each row that a BotL table starts with, and the number of its table.
    pub(crate) fn initial_rows(&self) -> impl Iterator<Item = (usize, &[Term])> {
        let mut rest = self.initial_rows.as_slice();
        std::iter::from_fn(move || {
            let (table, cells) = rest.split_first()?;
            let row;
            (row, rest) = cells.split_at(self.tasks[self.fluents[table.index()] as usize].arity.into());
            Some((table.index(), row))
        })
    }

    /// The characters of a symbol.
    #[inline]
    pub fn spelling(&self, symbol: Term) -> &str {
        &self.symbols[symbol.index()]
    }

    /// Appends the characters of a resolved string of either kind.
    pub(crate) fn push_characters(&self, heap: &Heap, string: Term, out: &mut String) {
        if string.is(Tag::Symbol) { out.push_str(self.spelling(string)) } else { heap.push_characters(string, out) }
    }

    /// The name of a task.
    pub fn task_name(&self, task: u32) -> &str {
        self.spelling(self.tasks[task as usize].name)
    }

    /// How the method at a site prints.
    pub(crate) fn method_head(&self, site: usize) -> &str {
        self.method_heads
            .get(site)
            .map_or_else(|| self.task_name(self.sites[site].task), |&head| self.spelling(Term::symbol(head)))
    }

    /// The symbol with these characters, if the program has one.
    pub fn symbol(&self, text: &str) -> Option<Term> {
        let numbers = self.derived.symbol_numbers.get_or_init(|| self.symbols.iter().cloned().zip(0..).collect());
        numbers.get(text).map(|&number| Term::symbol(number))
    }

    /// The task that the program calls by this name.
    pub fn task_named(&self, name: &str) -> Option<u32> {
        let numbers = self.derived.task_numbers.get_or_init(|| {
            let visible = self.tasks.iter().zip(0..).filter(|(task, _)| !task.traits.has(Traits::HIDDEN));
            // A program's task comes before a built-in that it hides, and must win.
            let mut numbers = HashMap::new();
            for (task, number) in visible {
                numbers.entry(task.name).or_insert(number);
            }
            numbers
        });
        numbers.get(&self.symbol(name)?).copied()
    }

    /// The slot of the global with this name.
    pub fn global_named(&self, name: &str) -> Option<u32> {
        let numbers = self.derived.global_numbers.get_or_init(|| {
            self.numbered_slots()
                .filter(|(_, slot)| !slot.is_counter)
                .map(|(number, slot)| (slot.name, number))
                .collect()
        });
        numbers.get(&self.symbol(name)?).copied()
    }

    pub(crate) fn numbered_slots(&self) -> impl Iterator<Item = (u32, &Slot)> {
        (register::COUNT..).zip(&self.slots)
    }

    pub(crate) fn slot_name(&self, slot: u32) -> &str {
        self.spelling(self.slots[(slot - register::COUNT) as usize].name)
    }

    #[inline]
    pub(crate) fn runs(&self) -> &Runs {
        self.derived
            .runs
            .get_or_init(|| Runs::new(self.layout, &self.lexicon, &self.phrases, self.symbols.iter().map(|it| &**it)))
    }

    /// The length in bytes of the longest symbol or phrase.
    pub(crate) fn longest_text(&self) -> usize {
        *self.derived.longest_text.get_or_init(|| {
            let phrases = self.phrases.iter().map(|phrase| phrase.text.len());
            self.symbols.iter().map(|symbol| symbol.len()).chain(phrases).max().unwrap_or(0)
        })
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("tasks", &self.tasks.len()).finish_non_exhaustive()
    }
}
