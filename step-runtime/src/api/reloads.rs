//! What a module remembers for the sake of hot reload.

use std::sync::Arc;

use crate::program::{Manifest, Program};
use crate::save::{Dropped, SetAside};

pub(super) struct Reloads {
    /// The program that the module began with, which the game's Rust was written for.
    first: Arc<Program>,
    /// By the number of a generated function, the name of its task, once the game has called it.
    called: Vec<Option<Box<str>>>,
    /// The version of the scripts that the module was last offered, or 0.
    pub version: u64,
    /// The state that reloads have had no place for.
    pub set_aside: Option<Box<SetAside>>,
    /// What was lost when a console's line brought the module up to date.
    pub unreported: Vec<Dropped>,
}

impl Reloads {
    pub fn new(first: Arc<Program>) -> Self {
        Self { first, called: Vec::new(), version: 0, set_aside: None, unreported: Vec::new() }
    }

    #[inline]
    pub fn note_call(&mut self, number: u32, name: &str) {
        if self.called.get(number as usize).is_none_or(Option::is_none) {
            self.note_first_call(number as usize, name);
        }
    }

    #[cold]
    fn note_first_call(&mut self, number: usize, name: &str) {
        self.called.resize(self.called.len().max(number + 1), None);
        self.called[number] = Some(name.into());
    }

    /// Describes each way in which a program does not fit the game's Rust, with the name of the task.
    pub fn mismatches(&self, program: &Program) -> Vec<(String, String)> {
        let [old, new] = [&*self.first, program].map(|program| Manifest::unpack(&program.manifest).interface);
        let form = |program: &Program, interface: &[(String, String)], name: &str| {
            let listed = interface.binary_search_by(|(listed, _)| listed.as_str().cmp(name)).ok();
            let arity = program.tasks[program.task_named(name)? as usize].arity;
            Some(
                listed.map_or_else(|| format!("[{name}{}]", " Any".repeat(arity.into())), |at| interface[at].1.clone()),
            )
        };
        let is_extern = |form: &str| form.starts_with("extern");
        let mut names: Vec<&str> =
            old.iter().chain(new.iter().filter(|(_, form)| is_extern(form))).map(|(name, _)| &**name).collect();
        names.extend(self.called.iter().flatten().map(|name| &**name));
        names.sort_unstable();
        names.dedup();
        let describe = |name: &str| match (form(&self.first, &old, name), form(program, &new, name)) {
            (old, Some(new)) if is_extern(&new) && !old.as_deref().is_some_and(is_extern) => {
                Some(format!("the game's `Host` has no method for `{new}`"))
            }
            (Some(old), _) if is_extern(&old) && program.task_named(name).is_none() => None,
            (Some(_), None) => Some(format!("Rust calls `{name}`, which the scripts no longer have")),
            (Some(old), Some(new)) if old != new => {
                Some(format!("Rust was built for `{old}`, and the scripts now have `{new}`"))
            }
            _ => None,
        };
        names.into_iter().filter_map(|name| Some((name.to_owned(), describe(name)?))).collect()
    }
}
