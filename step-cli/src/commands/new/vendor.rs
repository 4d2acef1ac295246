//! Copies of the very compiler and runtime that this command was built from, as crates that stand alone.

use std::path::Path;

use anyhow::{Context, Result};
use stepgen::internal::own_source;
use toml::{Table, Value, toml};

use super::parts::{COMPILER, NewFile, RUNTIME};
use crate::native::RUNTIME_SOURCES;

/// Not `vendor`: `cargo vendor` fills that folder, and cargo then refuses any crate in it that has no checksums.
pub const FOLDER: &str = "stepgen";

const RUNTIME_MANIFEST: &str = include_str!(concat!(env!("OUT_DIR"), "/runtime_manifest.toml"));

const LICENCES: [(&str, &str); 2] = [
    ("LICENSE-APACHE", include_str!("../../../LICENSE-APACHE")),
    ("LICENSE-MIT", include_str!("../../../LICENSE-MIT")),
];

/// The parts of a manifest that a dependent crate needs.
const KEPT_TABLES: [&str; 3] = ["features", "dependencies", "target"];

pub fn files() -> Result<Vec<NewFile>> {
    let runtime = RUNTIME_SOURCES.iter().map(|&(path, text)| (path.into(), text.into()));
    let compiler = own_source::files().into_iter().map(|(path, bytes)| (path, bytes.into()));
    let mut files = copy(RUNTIME, RUNTIME_MANIFEST, runtime)?;
    files.extend(copy(COMPILER, own_source::MANIFEST, compiler)?);
    Ok(files)
}

fn copy(name: &str, manifest: &str, sources: impl Iterator<Item = NewFile>) -> Result<Vec<NewFile>> {
    let manifest = standalone(name, manifest).with_context(|| format!("cannot rewrite the manifest of `{name}`"))?;
    let files = sources
        .chain([("Cargo.toml".into(), manifest.into())])
        .chain(LICENCES.map(|(name, text)| (name.into(), text.into())));
    Ok(files.map(|(path, contents)| (Path::new(FOLDER).join(name).join(path), contents)).collect())
}

/// The original inherits from a workspace if it comes from a checkout, and names crates.io if from an archive.
fn standalone(name: &str, original: &str) -> Result<String> {
    let mut manifest = toml! {
        [package]
        name = name
        version = (env!("CARGO_PKG_VERSION"))
        edition = "2024"
        license = (env!("CARGO_PKG_LICENSE"))
        publish = false

        // Cargo hides the warnings of other dependencies, but not of those given by path.
        [lints.rust]
        warnings = "allow"
    };
    manifest.extend(original.parse::<Table>()?.into_iter().filter(|(key, _)| KEPT_TABLES.contains(&key.as_str())));
    let runtime = manifest.get_mut("dependencies").and_then(|dependencies| dependencies.get_mut(RUNTIME));
    if let Some(Value::Table(runtime)) = runtime {
        runtime.remove("workspace");
        runtime.insert("path".into(), format!("../{RUNTIME}").into());
    }
    Ok(toml::to_string(&manifest)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manifests_of_a_checkout_and_of_an_archive_both_point_next_door() {
        let checkout = "[package]\nversion.workspace = true\n[dependencies]\nstep-runtime.workspace = true\n";
        let archive =
            "[package]\nreadme = 'x'\n[[test]]\nname = 'x'\n[dependencies.step-runtime]\nversion = '=0.1.0'\n";
        for original in [checkout, archive] {
            let text = standalone(COMPILER, original).unwrap();
            let manifest: Table = text.parse().unwrap();
            assert_eq!(manifest["dependencies"][RUNTIME]["path"].as_str(), Some("../step-runtime"));
            assert!(!["workspace", "readme", "[[test]]"].iter().any(|left_over| text.contains(left_over)), "{text}");
        }
    }
}
