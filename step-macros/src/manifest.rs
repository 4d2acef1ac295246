//! Finds what a crate calls its `step-runtime` dependency.
//!
//! `proc-macro-crate` does this too, but keeps its answers in a static, and an editor keeps a macro's process alive.

use std::fs;
use std::path::Path;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use toml::{Table, Value};

const PACKAGE: &str = "step-runtime";

/// The runtime's path in the crate whose manifest is in this folder. Failing that, its usual path.
pub(crate) fn runtime_path(folder: &Path) -> TokenStream {
    let is_word = |name: &String| {
        name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
            && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
    };
    let name = dependency_name(folder).map(|name| name.replace('-', "_")).filter(is_word);
    let name = Ident::new(name.as_deref().unwrap_or("step_runtime"), Span::call_site());
    quote!(::#name)
}

fn dependency_name(folder: &Path) -> Option<String> {
    let manifest = read(folder)?;
    let targets = manifest.get("target").and_then(Value::as_table).into_iter().flat_map(Table::values);
    let sections: Vec<&Value> = [&manifest].into_iter().chain(targets).collect();
    let kinds = ["dependencies", "dev-dependencies", "build-dependencies"];
    let lists = kinds.iter().flat_map(|kind| sections.iter().filter_map(move |section| section.get(kind)?.as_table()));
    let inherited = inherited_dependencies(folder, &manifest);
    let is_runtime = |&(name, entry): &(&String, &Value)| {
        let entry = if entry.get("workspace").is_some() { inherited.get(name) } else { Some(entry) };
        entry.and_then(|entry| entry.get("package")?.as_str()).unwrap_or(name) == PACKAGE
    };
    lists.flatten().find(is_runtime).map(|(name, _)| name.clone())
}

/// The `[workspace.dependencies]` of the crate's workspace.
fn inherited_dependencies(folder: &Path, manifest: &Value) -> Table {
    let named_root = manifest.get("package").and_then(|package| package.get("workspace")?.as_str());
    let start = folder.join(named_root.unwrap_or_default());
    let workspace = start.ancestors().find_map(|folder| read(folder)?.get("workspace").cloned());
    workspace.and_then(|workspace| workspace.get("dependencies")?.as_table().cloned()).unwrap_or_default()
}

fn read(folder: &Path) -> Option<Value> {
    fs::read_to_string(folder.join("Cargo.toml")).ok()?.parse().ok().map(Value::Table)
}
