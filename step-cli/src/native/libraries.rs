//! Builds what every native program links: the runtime, the driver and their dependencies.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;

use super::cache::{Cache, Entry, Key};
use super::toolchain::{Toolchain, output_of};
use crate::terminal;

/// The path and text of each source file of `step-runtime`, from `build.rs`.
pub const RUNTIME_SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/runtime_sources.rs"));
const RUNTIME_MANIFEST: &str = include_str!("runtime.toml");
const DRIVER_SOURCE: &str = include_str!("../driver.rs");
const DRIVER_MANIFEST: &str = include_str!("driver.toml");
/// The versions that the runtime was tested with. A test keeps them those of the workspace.
const DRIVER_LOCK: &str = include_str!("driver.lock");

/// Covers everything that goes into the libraries.
pub fn key(toolchain: &Toolchain) -> Key {
    let versions = [env!("CARGO_PKG_VERSION"), env!("RUNTIME_SOURCES_HASH"), toolchain.version(), DRIVER_LOCK];
    Key::of(&[&versions[..], &[RUNTIME_MANIFEST, DRIVER_SOURCE, DRIVER_MANIFEST]].concat())
}

/// A folder of libraries for rustc's `-L`.
pub fn find_or_build(cache: &Cache, toolchain: &Toolchain) -> Result<Entry> {
    let key = key(toolchain);
    if let Some(entry) = cache.find(&key)? {
        return Ok(entry);
    }
    let _spinner = terminal::spinner("Building the Step runtime, which is needed only once");
    let entry = cache.find_or_build(&key, |scratch, product| {
        write_sources(scratch)?;
        for library in run_cargo(toolchain, scratch)? {
            fs::copy(&library, product.join(name_for_linking(&library)))?;
        }
        Ok(())
    });
    entry.context("cannot build the Step runtime (--live runs a program without building it)")
}

fn write_sources(root: &Path) -> Result<()> {
    let runtime = root.join("step-runtime");
    let own_files = [
        (root.join("Cargo.toml"), DRIVER_MANIFEST),
        (root.join("Cargo.lock"), DRIVER_LOCK),
        (root.join("src").join("lib.rs"), DRIVER_SOURCE),
        (runtime.join("Cargo.toml"), RUNTIME_MANIFEST),
    ];
    for (path, text) in RUNTIME_SOURCES.iter().map(|&(name, text)| (runtime.join(name), text)).chain(own_files) {
        fs::create_dir_all(path.parent().unwrap_or(root))?;
        fs::write(path, text)?;
    }
    Ok(())
}

/// Returns the files that linking needs.
fn run_cargo(toolchain: &Toolchain, root: &Path) -> Result<Vec<PathBuf>> {
    let (host, target_folder) = (toolchain.host()?, root.join("target"));
    let cargo = |arguments: &[&str]| {
        output_of(toolchain.cargo(&target_folder).args(arguments).arg("--manifest-path").arg(root.join("Cargo.toml")))
    };
    // Installing the command has usually left every dependency on the disk.
    let fetched = cargo(&["fetch", "--target", host, "--offline"]).or_else(|_| cargo(&["fetch", "--target", host]));
    if let Err(error) = fetched {
        // With no network, the versions that the command was installed with are better than none.
        fs::remove_file(root.join("Cargo.lock"))?;
        cargo(&["fetch", "--target", host, "--offline"]).map_err(|_| error)?;
    }
    // Naming the target overrides the user's default one, and keeps what only build scripts use in another folder.
    let messages = cargo(&[
        "build",
        "--target",
        host,
        "--offline",
        "--profile=stepgen",
        "--message-format=json-render-diagnostics",
    ])?;

    let mut libraries = Vec::new();
    for message in messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok()) {
        let is_macro = message["target"]["kind"][0] == "proc-macro";
        let files = message["filenames"].as_array().into_iter().flatten().filter_map(Value::as_str).map(PathBuf::from);
        libraries.extend(files.filter(|file| is_macro || file.starts_with(target_folder.join(host))));
    }
    Ok(libraries)
}

/// Rustc pairs a library with its metadata by name, and cargo drops the hash from only one of the driver's two files.
fn name_for_linking(library: &Path) -> PathBuf {
    const DRIVER: &str = "libstep_driver";
    let name = library.file_name().unwrap_or_default();
    if name.to_string_lossy().starts_with(DRIVER) {
        Path::new(DRIVER).with_extension(library.extension().unwrap_or_default())
    } else {
        name.into()
    }
}

#[cfg(test)]
mod tests {
    use step_runtime::internal::SOURCE_FOLDER;
    use toml::{Table, Value};

    use super::*;

    /// The dependencies that the default features need, each in the long form that packaging gives it.
    fn needed_dependencies(manifest: &Table) -> Vec<(String, Value)> {
        let features = &manifest["features"];
        let defaults = features["default"].as_array().unwrap().iter();
        let enabled: Vec<_> = defaults.flat_map(|name| features[name.as_str().unwrap()].as_array().unwrap()).collect();
        let mut dependencies = manifest["dependencies"].as_table().unwrap().clone();
        dependencies
            .retain(|name, it| it.get("optional").is_none() || enabled.contains(&&format!("dep:{name}").into()));
        let long_form = |dependency| match dependency {
            Value::String(_) => Value::Table(Table::from_iter([("version".to_owned(), dependency)])),
            _ => dependency,
        };
        dependencies.into_iter().map(|(name, dependency)| (name, long_form(dependency))).collect()
    }

    #[test]
    fn the_lock_has_every_dependency_at_the_version_that_the_workspace_has() {
        let packages = |lock: &str| -> Vec<(Value, Value)> {
            let packages = lock.parse::<Table>().unwrap()["package"].as_array().unwrap().clone();
            packages
                .iter()
                .filter(|it| it.get("source").is_some())
                .map(|it| (it["name"].clone(), it["version"].clone()))
                .collect()
        };
        let workspace = packages(&fs::read_to_string(Path::new(SOURCE_FOLDER).join("../Cargo.lock")).unwrap());
        let locked = packages(DRIVER_LOCK);
        assert_eq!(
            Vec::from_iter(locked.iter().filter(|it| !workspace.contains(it))),
            [] as [&_; 0],
            "run .ci/lock-driver"
        );
        for manifest in [RUNTIME_MANIFEST, DRIVER_MANIFEST].map(|text| text.parse::<Table>().unwrap()) {
            for name in manifest["dependencies"].as_table().unwrap().keys().filter(|name| *name != "step-runtime") {
                assert!(locked.iter().any(|(locked, _)| locked.as_str() == Some(name)), "{name}: run .ci/lock-driver");
            }
        }
    }

    #[test]
    fn the_stand_in_manifest_matches_the_real_one() {
        let real: Table = fs::read_to_string(Path::new(SOURCE_FOLDER).join("Cargo.toml")).unwrap().parse().unwrap();
        let stand_in: Table = RUNTIME_MANIFEST.parse().unwrap();
        assert_eq!(stand_in["features"]["default"], real["features"]["default"]);
        assert_eq!(needed_dependencies(&stand_in), needed_dependencies(&real));
        assert_eq!(stand_in.get("target"), real.get("target"));
        assert!(!Path::new(SOURCE_FOLDER).join("build.rs").exists(), "a build script would have to be embedded too");
    }
}
