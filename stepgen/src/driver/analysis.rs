//! A project as a value, for an editor: its diagnostics, and an index of its names.

use super::builder::Builder;
use super::compilation::Compilation;
use super::message::Place;
use super::passes::{self, FilesSeen, Purpose};
use crate::index::{Entry, NameKind, Role};

/// What reading a project gives, however broken it is. No code is generated for it.
#[derive(Debug)]
pub struct Analysis(Compilation);

/// One place at which a name stands.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence<'a> {
    entry: Entry,
    compilation: &'a Compilation,
}

impl Analysis {
    /// Reads the builder's project, in any language.
    pub fn of(builder: &Builder) -> Self {
        Self(passes::compile(builder, Purpose::Analysis, &mut FilesSeen::default()))
    }

    /// The diagnostics, and the program if there is one.
    pub fn compilation(&self) -> &Compilation {
        &self.0
    }

    /// Every occurrence of every name, in order of place.
    pub fn occurrences(&self) -> impl Iterator<Item = Occurrence<'_>> {
        self.0.index.entries().map(|entry| Occurrence { entry, compilation: &self.0 })
    }

    /// The name that holds this byte of a file as it was saved, or that ends just before it.
    pub fn occurrence_at(&self, file: &str, byte: usize) -> Option<Occurrence<'_>> {
        let place = self.0.sources.at_saved_offset(self.0.sources.find(file)?, byte);
        Some(Occurrence { entry: self.0.index.at(place)?, compilation: &self.0 })
    }
}

impl<'a> Occurrence<'a> {
    /// Without a `?` or a `^`. A BotL predicate's is `name/arity`, and a BotL global's starts with `$`.
    pub fn name(self) -> &'a str {
        &self.compilation.index.entity(self.entry).name
    }

    /// What sort of thing the name stands for.
    pub fn kind(self) -> NameKind {
        self.compilation.index.entity(self.entry).kind
    }

    /// What this place does with it.
    pub fn role(self) -> Role {
        self.entry.role
    }

    /// The name alone. In a table, it is the header, the row or the cell that stands for the name.
    pub fn place(self) -> Place<'a> {
        Place::new(self.entry.span, &self.compilation.sources)
    }

    /// Every occurrence of the same thing, this one included, in order of place.
    pub fn all_alike(self) -> impl Iterator<Item = Self> {
        self.compilation.index.entries_like(self.entry).map(move |entry| Self { entry, ..self })
    }
}
