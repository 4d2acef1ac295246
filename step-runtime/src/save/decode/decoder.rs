//! Decodes the items of a save, given the entries that have been decoded before them.

use std::collections::HashMap;
use std::fmt;

use crate::layout::Marker;
use crate::machine::MOST_MEMORY;
use crate::program::Program;
use crate::save::damage::{damaged, require};
use crate::save::format::{Item, Method};
use crate::save::names::Names;
use crate::state::State;
use crate::term::{Tag, Term, string_cells};
use crate::{Error, ErrorKind};

/// Something that a saved value refers to and the program lacks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Missing<'s> {
    Task(&'s str),
    Method(&'s Method),
    Global(&'s str),
    Botl,
    Opaque,
}

impl fmt::Display for Missing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Task(name) => write!(f, "the task `{name}`"),
            Self::Method(Method { task, position }) => write!(f, "method {position} of `{task}`"),
            Self::Global(name) => write!(f, "the global `{name}`"),
            Self::Botl => f.write_str("BotL's collections"),
            Self::Opaque => f.write_str("a value that could not be saved"),
        }
    }
}

/// Where loaded values belong once they are in their kept forms.
#[cfg_attr(not(feature = "botl"), allow(dead_code))]
pub(crate) enum Destination {
    Slot(u32),
    Row(u32),
    Collection(Term),
}

/// What would keep a value out of the state.
#[derive(Clone, Copy, Default)]
struct Flaws<'s> {
    missing: Option<Missing<'s>>,
    /// Whether it holds a variable outside any lambda.
    is_unbound: bool,
}

pub(crate) struct Decoder<'s> {
    pub program: &'s Program,
    pub state: &'s mut State,
    /// BotL's collections, still empty.
    pub collections: Vec<Term>,
    /// What BotL holds, which is put in place last.
    pub to_keep: Vec<(Destination, Vec<Term>)>,
    names: Names<'s>,
    most_bytes: u64,
    entries: Vec<(Term, Flaws<'s>)>,
    /// The flaws of the parts that have been read for the present value.
    flaws: Flaws<'s>,
    strings: HashMap<&'s str, Term>,
    /// A new identity for each saved one, since the saved numbers may be taken by initial values.
    identities: HashMap<u32, Term>,
}

impl<'s> Decoder<'s> {
    pub fn new(program: &'s Program, state: &'s mut State, memory_bytes: usize) -> Self {
        Self {
            program,
            state,
            collections: Vec::new(),
            to_keep: Vec::new(),
            names: Names::new(program),
            most_bytes: (memory_bytes as u64).min(MOST_MEMORY),
            entries: Vec::new(),
            flaws: Flaws::default(),
            strings: HashMap::new(),
            identities: HashMap::new(),
        }
    }

    /// Makes the value that has just been read the next entry.
    pub(super) fn finish_entry(&mut self, term: Term) {
        self.entries.push((term, std::mem::take(&mut self.flaws)));
    }

    /// Says whether the value being read holds a variable outside any lambda.
    pub(super) fn set_unbound(&mut self, is_unbound: bool) {
        self.flaws.is_unbound = is_unbound;
    }

    /// A term for the state to hold, unless it refers to something that is gone.
    pub fn value(&mut self, item: &'s Item) -> Result<Result<Term, Missing<'s>>, Error> {
        let term = self.part(item)?;
        let flaws = std::mem::take(&mut self.flaws);
        require(!flaws.is_unbound, "a variable is outside any lambda")?;
        Ok(flaws.missing.map_or(Ok(term), Err))
    }

    /// Every compound is made here, within the memory limit.
    pub fn build(&mut self, tag: Tag, cells: &[Term]) -> Result<Term, Error> {
        require(cells.len() <= Term::MAX_SIZE, "a value has too many parts")?;
        if (self.state.heap.len() + cells.len()) as u64 * size_of::<Term>() as u64 > self.most_bytes {
            let message = format!("the save does not fit in the memory limit of {} bytes", self.most_bytes);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(self.state.heap.build(tag, cells))
    }

    pub(super) fn part(&mut self, item: &'s Item) -> Result<Term, Error> {
        Ok(match item {
            Item::Entry(place) => {
                let entry = self.entries.get(*place as usize);
                let &(term, flaws) = entry.ok_or_else(|| damaged("a value refers to no earlier entry"))?;
                self.flaws.missing = self.flaws.missing.or(flaws.missing);
                self.flaws.is_unbound |= flaws.is_unbound;
                term
            }
            Item::Null => Term::NULL,
            Item::Bool(value) => Term::bool(*value),
            Item::Int(value) => Term::int(*value),
            Item::Float(digits) => Term::float(digits.parse().map_err(|_| damaged("a float is not a number"))?),
            Item::String(text) => self.string(text)?,
            Item::EmptyList => Term::EMPTY_LIST,
            Item::EmptyQueue(order) => self.build(Tag::Queue, &order.discipline().empty_cells())?,
            Item::Marker(name) => Term::marker(Marker::named(name).ok_or_else(|| damaged("a marker is unknown"))?),
            Item::Task(name) => self.found(self.program.task_named(name).map(Term::task), Missing::Task(name)),
            Item::Builtin(name) => self.found(self.names.builtin(name), Missing::Task(name)),
            Item::Method(method) => self.method(method),
            Item::Global(name) => {
                let global = self.program.global_named(name).map(|slot| Term::atom(Tag::Global, slot));
                self.found(global, Missing::Global(name))
            }
            Item::Padding => Term::PADDING,
            Item::Collection(place) => {
                let collection = self.collections.get(*place as usize).copied();
                require(collection.is_some(), "a value refers to no collection")?;
                self.found(collection.filter(|_| cfg!(feature = "botl")), Missing::Botl)
            }
            Item::Opaque => self.found(None, Missing::Opaque),
        })
    }

    pub(super) fn parts(&mut self, items: &'s [Item]) -> Result<Vec<Term>, Error> {
        items.iter().map(|item| self.part(item)).collect()
    }

    /// A part that the machine will assume to be of one of these kinds.
    pub(super) fn part_among(&mut self, item: &'s Item, kinds: &[Tag], fault: &str) -> Result<Term, Error> {
        let term = self.part(item)?;
        require(kinds.contains(&term.tag()), fault).map(|()| term)
    }

    /// A stand-in takes the place of what is missing, so that the rest of the value can still be checked.
    fn found(&mut self, term: Option<Term>, missing: Missing<'s>) -> Term {
        term.unwrap_or_else(|| {
            self.flaws.missing.get_or_insert(missing);
            Term::NULL
        })
    }

    pub(super) fn method(&mut self, method: &'s Method) -> Term {
        self.found(self.names.method(method), Missing::Method(method))
    }

    pub(super) fn string(&mut self, text: &'s str) -> Result<Term, Error> {
        if let Some(known) = self.program.symbol(text).or_else(|| self.strings.get(text).copied()) {
            return Ok(known);
        }
        let string = self.build(Tag::String, &string_cells(text).collect::<Vec<_>>())?;
        self.strings.insert(text, string);
        Ok(string)
    }

    pub(super) fn identity(&mut self, saved: u32) -> Term {
        *self.identities.entry(saved).or_insert_with(|| {
            self.state.identities += 1;
            Term::bits(self.state.identities)
        })
    }
}
