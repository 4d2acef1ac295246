//! Gives a save's globals, tasks and symbols their new names.

use std::borrow::Cow;
use std::collections::HashMap;

use super::format::{Body, Entry, Item, LONGEST_INLINE_STRING, Record};
use super::report::Dropped;
use crate::program::{Manifest, Program, Rename, Renamed};

fn saved_form(Rename { kind, old, new }: &Rename) -> (String, String, String) {
    let kind = match kind {
        Renamed::Global => "global",
        Renamed::Task => "task",
        Renamed::Symbol => "symbol",
    };
    (kind.to_owned(), old.clone(), new.clone())
}

/// A save lists the renames that came before it, so that a script may use an old name for something new.
pub(super) fn save(program: &Program) -> Option<Record> {
    let renames = Manifest::unpack(&program.manifest).renames;
    (!renames.is_empty()).then(|| Record::Renames(renames.iter().map(saved_form).collect()))
}

/// The body after each of a script's renames that it does not follow already, and what that has cost.
pub(super) fn up_to_date<'b>(body: &'b Body, renames: &[Rename]) -> (Cow<'b, Body>, Option<Dropped>) {
    let mut followed = HashMap::<_, usize>::new();
    for record in &body.records {
        if let Record::Renames(renames) = record {
            renames.iter().for_each(|rename| *followed.entry(rename.clone()).or_default() += 1);
        }
    }
    let mut body = Cow::Borrowed(body);
    for rename in renames {
        match followed.get_mut(&saved_form(rename)) {
            Some(count @ 1..) => *count -= 1,
            _ => body.to_mut().rename(rename.kind, &rename.old, &rename.new),
        }
    }
    let has_lost = if let Cow::Owned(body) = &mut body { body.share_equal_parts() } else { false };
    (body, has_lost.then_some(Dropped::MergedKeys {}))
}

impl Body {
    /// Equal parts must be shared afterwards.
    pub fn rename(&mut self, kind: Renamed, old: &str, new: &str) {
        if old == new {
            return;
        }
        let follow = |name: &mut String| {
            if name == old {
                new.clone_into(name);
            }
        };
        match kind {
            Renamed::Symbol => self.rename_symbol(old, new),
            // A script can assign to a task's name.
            Renamed::Global | Renamed::Task => self.rename_global(old, new),
        }
        self.each_item(&mut |item| match (item, kind) {
            (Item::Global(name), Renamed::Global) | (Item::Task(name), Renamed::Task) => follow(name),
            (Item::Method(method), Renamed::Task) => follow(&mut method.task),
            _ => {}
        });
        for entry in self.entries.iter_mut().filter(|_| kind == Renamed::Task) {
            if let Entry::Frame { method, .. } = entry {
                follow(&mut method.task);
            }
        }
        for record in &mut self.records {
            match record {
                Record::Facts(table) if kind == Renamed::Task => follow(&mut table.task),
                Record::Counter(counter) => {
                    counter.head = with_word_replaced(&counter.head, old, new);
                    if kind == Renamed::Task {
                        follow(&mut counter.task);
                    }
                }
                _ => {}
            }
        }
    }

    /// If play has assigned the new name too, the old one takes a name that no script has, and loading reports it.
    fn rename_global(&mut self, old: &str, new: &str) {
        if !self.globals().any(|global| global.name == old) {
            return;
        }
        let new = &*if self.assigned().contains(new) { format!("old {old}") } else { new.to_owned() };
        self.remove_globals(|name| name == new);
        for record in &mut self.records {
            let names = match record {
                Record::Global(global) => std::slice::from_mut(&mut global.name),
                Record::Unassigned(names) => names,
                _ => continue,
            };
            names.iter_mut().filter(|name| *name == old).for_each(|name| new.clone_into(name));
        }
    }

    /// Text and BotL's strings are words that were written or printed, and stay as they are.
    fn rename_symbol(&mut self, old: &str, new: &str) {
        let mut renamed = Item::String(new.to_owned());
        if new.len() > LONGEST_INLINE_STRING {
            self.each_item(&mut |item| {
                if let Item::Entry(place) = item {
                    *place = place.saturating_add(1);
                }
            });
            self.entries.insert(0, Entry::String(new.to_owned()));
            renamed = Item::Entry(0);
        }
        let long = self.entries.iter().position(|entry| matches!(entry, Entry::String(text) if text == old));
        let old = long.map_or_else(|| Item::String(old.to_owned()), |place| Item::Entry(place as u32));
        let follow = &mut |item: &mut Item| {
            if *item == old {
                item.clone_from(&renamed);
            }
        };
        let entries = self.entries.iter_mut().filter(|entry| !matches!(entry, Entry::Text(_) | Entry::Quoted(_)));
        entries.for_each(|entry| entry.each_item(follow));
        self.records.iter_mut().for_each(|record| record.each_item(follow));
    }
}

fn with_word_replaced(head: &str, old: &str, new: &str) -> String {
    let is_between = |character: char| character.is_whitespace() || "[](){}".contains(character);
    let follow = |piece: &str| match piece.trim_end_matches(is_between) {
        word if word == old => format!("{new}{}", &piece[word.len()..]),
        _ => piece.to_owned(),
    };
    head.split_inclusive(is_between).map(follow).collect()
}
