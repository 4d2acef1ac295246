//! Every definition and use of a name in a project, for editors and other tools.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::common::text::Span;

/// What sort of thing a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NameKind {
    /// A task, a BotL predicate, or a step or riser in Steps.
    Task,
    /// A task that the language supplies.
    Builtin,
    /// A variable that lasts between calls.
    Global,
    /// A variable of one method, clause or step.
    Variable,
    /// A word that is used as a value.
    Symbol,
}

/// What one place does with a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Gives a task a method or a row, or is the first place of a variable.
    Definition,
    /// Says that a task or a global exists.
    Declaration,
    /// Sets a global, or updates a fluent or a table.
    Change,
    /// Calls it or reads it.
    Use,
}

/// One thing that has a name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Entity {
    pub kind: NameKind,
    /// Without a `?` or a `^`. A BotL predicate's is `name/arity`, and a BotL global's starts with `$`.
    pub name: String,
    /// The method or step outside which the name means something else.
    pub owner: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Entry {
    pub span: Span,
    pub role: Role,
    pub entity: usize,
}

/// What the front ends add to. Entries may come in any order, and more than once.
#[derive(Debug, Default)]
pub(crate) struct IndexBuilder {
    numbers: HashMap<Entity, usize>,
    entries: Vec<Entry>,
}

impl IndexBuilder {
    pub fn add(&mut self, kind: NameKind, name: &str, span: Span, role: Role) {
        self.add_entity(Entity { kind, name: name.to_owned(), owner: None }, span, role);
    }

    /// Adds a place of a variable. The earliest of each becomes its definition.
    pub fn add_variable(&mut self, name: &str, owner: Span, span: Span) {
        self.add_entity(
            Entity { kind: NameKind::Variable, name: name.to_owned(), owner: Some(owner) },
            span,
            Role::Use,
        );
    }

    pub fn add_entity(&mut self, entity: Entity, span: Span, role: Role) {
        let next = self.numbers.len();
        self.entries.push(Entry { span, role, entity: *self.numbers.entry(entity).or_insert(next) });
    }

    pub fn finish(self) -> Index {
        let Self { numbers, mut entries } = self;
        let mut entities: Vec<_> = numbers.into_iter().collect();
        entities.sort_unstable_by_key(|&(_, number)| number);
        // Of several roles at one place, the order of `Role` puts the most telling first.
        entries.sort_unstable_by_key(|entry| (entry.span, entry.entity, entry.role));
        entries.dedup_by_key(|entry| (entry.span, entry.entity));
        let mut entries_by_entity = vec![Vec::new(); entities.len()];
        for (position, entry) in entries.iter_mut().enumerate() {
            let earlier = &mut entries_by_entity[entry.entity];
            if earlier.is_empty() && entities[entry.entity].0.kind == NameKind::Variable {
                entry.role = Role::Definition;
            }
            earlier.push(position);
        }
        Index { entities: entities.into_iter().map(|(entity, _)| entity).collect(), entries, entries_by_entity }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Index {
    entities: Vec<Entity>,
    /// In order of place.
    entries: Vec<Entry>,
    entries_by_entity: Vec<Vec<usize>>,
}

impl Index {
    pub fn entity(&self, entry: Entry) -> &Entity {
        &self.entities[entry.entity]
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        self.entries.iter().copied()
    }

    /// Every place of the thing that this entry names, in order.
    pub fn entries_like(&self, entry: Entry) -> impl Iterator<Item = Entry> {
        self.entries_by_entity[entry.entity].iter().map(|&position| self.entries[position])
    }

    /// The narrowest entry that holds a place or ends at it. A table's row holds its cells, and defines its task.
    pub fn at(&self, place: Span) -> Option<Entry> {
        let first_of_file = self.entries.partition_point(|entry| entry.span.file < place.file);
        let after =
            self.entries.partition_point(|entry| (entry.span.file, entry.span.start) <= (place.file, place.start));
        let around = self.entries[first_of_file..after].iter().filter(|entry| entry.span.contains(place));
        around
            .min_by_key(|entry| (entry.span.end == place.start, entry.span.end - entry.span.start, Reverse(entry.role)))
            .copied()
    }
}
