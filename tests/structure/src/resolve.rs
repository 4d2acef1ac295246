//! Follows each path, through imports and re-exports, to the module that defines what it names.

use std::path::PathBuf;

use crate::modules::{ModulePath, Modules};
use crate::paths::{Import, WrittenPath};

/// A place where one module names an item of another.
#[derive(Debug)]
pub struct Use {
    pub user: ModulePath,
    pub owner: ModulePath,
    pub item: String,
    pub file: PathBuf,
    pub line: usize,
}

/// One name can have both meanings, as a module and a function often do.
enum Meaning {
    Module(ModulePath),
    Item {
        owner: ModulePath,
        name: String,
    },
    /// Something from another crate.
    Foreign,
}

pub fn uses(modules: &Modules) -> Vec<Use> {
    let (mut resolver, mut uses) = (Resolver { modules, under_way: Vec::new() }, Vec::new());
    for (user, module) in modules {
        let imports = module.paths.imports.iter().map(|import| (&import.path, import.is_reexport));
        for (WrittenPath { segments, line }, is_reexport) in
            imports.chain(module.paths.mentions.iter().map(|path| (path, false)))
        {
            for meaning in resolver.resolve(user, segments) {
                let Meaning::Item { owner, name } = meaning else { continue };
                let is_own_business = owner == *user || (is_reexport && owner.starts_with(user));
                if !is_own_business {
                    uses.push(Use { user: user.clone(), owner, item: name, file: module.file.clone(), line: *line });
                }
            }
        }
    }
    uses
}

struct Resolver<'m> {
    modules: &'m Modules,
    /// The names being looked up, since imports can lead round in a ring.
    under_way: Vec<(ModulePath, String)>,
}

impl Resolver<'_> {
    fn resolve(&mut self, start: &[String], segments: &[String]) -> Vec<Meaning> {
        let Some((first, rest)) = segments.split_first() else { return Vec::new() };
        let mut meanings = self.look_up(start, first);
        for segment in rest {
            // After a type or a trait, the rest of the path is a member of it.
            let Some(module) = module_among(&meanings).cloned() else { break };
            meanings = self.look_up(&module, segment);
            if meanings.is_empty() && !self.is_under_way(&module, segment) {
                // The crate compiles, so a macro must have defined it.
                meanings.push(Meaning::Item { owner: module, name: segment.clone() });
            }
        }
        meanings
    }

    fn look_up(&mut self, module: &[String], name: &str) -> Vec<Meaning> {
        match name {
            "crate" => vec![Meaning::Module(Vec::new())],
            "self" => vec![Meaning::Module(module.to_vec())],
            "super" => Vec::from_iter(module.split_last().map(|(_, parent)| Meaning::Module(parent.to_vec()))),
            _ => {
                let mut meanings = self.defined(module, name);
                if !self.is_under_way(module, name) {
                    self.under_way.push((module.to_vec(), name.to_owned()));
                    meanings.extend(self.imported_by_name(module, name));
                    if meanings.is_empty() {
                        meanings = self.imported_by_glob(module, name);
                    }
                    self.under_way.pop();
                }
                meanings
            }
        }
    }

    fn is_under_way(&self, module: &[String], name: &str) -> bool {
        self.under_way.iter().any(|(other_module, other_name)| other_module == module && other_name == name)
    }

    fn defined(&self, module: &[String], name: &str) -> Vec<Meaning> {
        let child = [module, &[name.to_owned()]].concat();
        let child = self.modules.contains_key(&child).then_some(Meaning::Module(child));
        let item = self.modules[module].items.get(name);
        child.into_iter().chain(item.map(|name| Meaning::Item { owner: module.to_vec(), name: name.clone() })).collect()
    }

    fn imported_by_name(&mut self, module: &[String], name: &str) -> Vec<Meaning> {
        let mut meanings = Vec::new();
        for Import { path, .. } in
            self.modules[module].paths.imports.iter().filter(|it| it.name.as_deref() == Some(name))
        {
            let found = self.resolve(module, &path.segments);
            meanings.extend(if found.is_empty() { vec![Meaning::Foreign] } else { found });
        }
        meanings
    }

    fn imported_by_glob(&mut self, module: &[String], name: &str) -> Vec<Meaning> {
        let mut meanings = Vec::new();
        for glob in self.modules[module].paths.imports.iter().filter(|import| import.name.is_none()) {
            if let Some(source) = module_among(&self.resolve(module, &glob.path.segments)) {
                meanings.extend(self.look_up(source, name));
            }
        }
        meanings
    }
}

fn module_among(meanings: &[Meaning]) -> Option<&ModulePath> {
    meanings.iter().find_map(|meaning| if let Meaning::Module(path) = meaning { Some(path) } else { None })
}
