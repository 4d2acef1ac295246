//! Reads a crate's files into a tree of modules.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Attribute, Ident, Item, ItemMod, Meta, Token, Visibility};

use crate::paths::Paths;

/// The names that lead from the crate's root to a module.
pub type ModulePath = Vec<String>;

pub type Modules = BTreeMap<ModulePath, Module>;

#[derive(Default)]
pub struct Module {
    pub file: PathBuf,
    /// The names of what it defines, other than modules.
    pub items: BTreeSet<String>,
    pub paths: Paths,
}

pub fn load(root: &Path, read: &dyn Fn(&Path) -> Option<String>) -> Modules {
    let mut loader = Loader { folder: root.parent().unwrap_or(root), read, modules: Modules::new() };
    loader.load_file(&[], &[root.to_owned()]);
    loader.modules
}

struct Loader<'a> {
    folder: &'a Path,
    read: &'a dyn Fn(&Path) -> Option<String>,
    modules: Modules,
}

impl Loader<'_> {
    fn load_file(&mut self, module: &[String], candidates: &[PathBuf]) {
        let found = candidates.iter().find_map(|file| Some((file, (self.read)(file)?)));
        let (file, text) = found.unwrap_or_else(|| panic!("none of {candidates:?} can be read"));
        let parsed = syn::parse_file(&text).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
        self.load_items(module, file, &parsed.items);
    }

    fn load_items(&mut self, path: &[String], file: &Path, items: &[Item]) {
        // Two modules of one name, chosen by `cfg`, count as one.
        let mut module = self.modules.remove(path).unwrap_or_default();
        module.file = file.to_owned();
        for item in items.iter().filter(|item| !attributes(item).iter().any(is_for_tests)) {
            match item {
                Item::Mod(child) => self.load_child(path, file, child),
                Item::Use(import) if import.leading_colon.is_some() => {}
                Item::Use(import) => {
                    module.paths.add_imports(&import.tree, !matches!(import.vis, Visibility::Inherited));
                }
                _ => {
                    module.items.extend(defined_name(item).map(Ident::to_string));
                    module.paths.scan(item.to_token_stream());
                }
            }
        }
        self.modules.insert(path.to_vec(), module);
    }

    fn load_child(&mut self, parent: &[String], parent_file: &Path, child: &ItemMod) {
        let path = [parent, &[child.ident.to_string()]].concat();
        if let Some((_, items)) = &child.content {
            return self.load_items(&path, parent_file, items);
        }
        let stem = self.folder.join(PathBuf::from_iter(&path));
        self.load_file(&path, &[stem.with_extension("rs"), stem.join("mod.rs")]);
    }
}

fn defined_name(item: &Item) -> Option<&Ident> {
    match item {
        Item::Const(item) => Some(&item.ident),
        Item::Enum(item) => Some(&item.ident),
        Item::Fn(item) => Some(&item.sig.ident),
        Item::Macro(item) => item.ident.as_ref(),
        Item::Static(item) => Some(&item.ident),
        Item::Struct(item) => Some(&item.ident),
        Item::Trait(item) => Some(&item.ident),
        Item::Type(item) => Some(&item.ident),
        Item::Union(item) => Some(&item.ident),
        _ => None,
    }
}

fn attributes(item: &Item) -> &[Attribute] {
    match item {
        Item::Const(item) => &item.attrs,
        Item::Enum(item) => &item.attrs,
        Item::Fn(item) => &item.attrs,
        Item::Impl(item) => &item.attrs,
        Item::Macro(item) => &item.attrs,
        Item::Mod(item) => &item.attrs,
        Item::Static(item) => &item.attrs,
        Item::Struct(item) => &item.attrs,
        Item::Trait(item) => &item.attrs,
        Item::Type(item) => &item.attrs,
        Item::Union(item) => &item.attrs,
        Item::Use(item) => &item.attrs,
        _ => &[],
    }
}

fn is_for_tests(attribute: &Attribute) -> bool {
    attribute.path().is_ident("cfg") && attribute.parse_args().is_ok_and(|condition| needs_test(&condition))
}

fn needs_test(condition: &Meta) -> bool {
    match condition {
        Meta::Path(name) => name.is_ident("test"),
        Meta::List(list) if list.path.is_ident("all") => list
            .parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)
            .is_ok_and(|parts| parts.iter().any(needs_test)),
        _ => false,
    }
}
