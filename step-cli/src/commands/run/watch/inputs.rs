//! Which folders to watch for a program, and which of their events concern it.
//!
//! Files are not watched themselves, since many editors save by putting a new file in the old one's place.

use std::collections::BTreeSet;
use std::fs::{self, DirEntry};
use std::path::{self, Path, PathBuf};

use notify::event::ModifyKind;
use notify::{Event, EventKind};
use stepgen::internal::Compilation;

/// How the name of a file ends if adding it to a folder may add it to the program.
const SOURCE_ENDINGS: [&str; 9] =
    [".step", ".csv", ".tsv", ".xlsx", ".ods", "step.toml", ".bot", ".building", "weight.txt"];

/// The library folder may be a whole project, with more folders than a system can watch.
const LIBRARY_FOLDERS: usize = 256;

/// What a program is read from, by the names that events use.
#[derive(Debug, Default)]
pub struct Inputs {
    /// Files and folders that matter, whether or not they exist.
    paths: BTreeSet<PathBuf>,
    /// The folders in which new files matter too.
    folders: BTreeSet<PathBuf>,
}

impl Inputs {
    /// The paths on the command line, and whatever compiling them consulted.
    pub fn new(named: &[PathBuf], library: Option<&Path>, compilation: &Compilation) -> Self {
        let mut inputs = Self::default();
        named.iter().chain(compilation.files_read()).for_each(|path| inputs.add_path(path));
        let folders = compilation.folders_listed().iter().map(PathBuf::as_path);
        folders.chain(library).for_each(|folder| inputs.add_folder(folder));
        // A `require` may be waiting for a file further down.
        if let (Some(library), None) = (library, compilation.program()) {
            inputs.folders.extend(folders_below(resolve(library)));
        }
        inputs
    }

    fn add_path(&mut self, path: &Path) {
        // A link can be replaced, and so can what it points to.
        let link = path.parent().zip(path.file_name()).map(|(parent, name)| resolve(parent).join(name));
        self.paths.extend(link.into_iter().chain([resolve(path)]));
    }

    fn add_folder(&mut self, folder: &Path) {
        self.add_path(folder);
        self.folders.insert(resolve(folder));
    }

    /// What is missing is watched for from the nearest folder above it.
    pub fn folders_to_watch(&self) -> BTreeSet<PathBuf> {
        let wanted = self.paths.iter().filter_map(|path| path.parent()).chain(self.folders.iter().map(AsRef::as_ref));
        let wanted: BTreeSet<_> = wanted.collect();
        wanted.iter().filter_map(|folder| folder.ancestors().find(|it| it.is_dir())).map(Path::to_owned).collect()
    }

    /// The path in the event that concerns the program. Swap files, backups and the compiler's own reading do not.
    pub fn changed_by<'e>(&self, event: &'e Event) -> Option<&'e PathBuf> {
        let is_in_place = match event.kind {
            EventKind::Access(_) => return None,
            EventKind::Modify(kind) => !matches!(kind, ModifyKind::Name(_)),
            _ => false,
        };
        event.paths.iter().rev().find(|path| {
            // Some systems report a folder as modified whenever any file in it is.
            let is_folder = path.is_dir();
            !(is_folder && is_in_place) && (self.leads_to_input(path) || self.could_join(path, is_folder))
        })
    }

    fn leads_to_input(&self, path: &Path) -> bool {
        self.paths.range(path.to_owned()..).next().is_some_and(|input| input.starts_with(path))
    }

    fn could_join(&self, path: &Path, is_folder: bool) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_lock = name.starts_with(".#") || name.starts_with("~$");
        let is_source = !is_lock && SOURCE_ENDINGS.iter().any(|ending| name.ends_with(ending));
        (is_folder || is_source) && path.parent().is_some_and(|parent| self.folders.contains(parent))
    }
}

/// An absolute path with no links, as far as it exists.
fn resolve(path: &Path) -> PathBuf {
    let path = path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned());
    let resolved = |existing: &Path| {
        let missing = path.strip_prefix(existing).ok()?;
        Some(existing.canonicalize().ok()?.iter().chain(missing).collect())
    };
    path.ancestors().find_map(resolved).unwrap_or_else(|| path.clone())
}

/// The nearest ones first, without following links.
fn folders_below(root: PathBuf) -> Vec<PathBuf> {
    let is_wanted = |entry: &DirEntry| {
        entry.file_type().is_ok_and(|kind| kind.is_dir()) && !entry.file_name().to_string_lossy().starts_with('.')
    };
    let mut folders = vec![root];
    for index in 0..LIBRARY_FOLDERS {
        let Some(folder) = folders.get(index) else { break };
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        folders.extend(entries.filter(is_wanted).map(|entry| entry.path()).take(LIBRARY_FOLDERS - folders.len()));
    }
    folders
}

#[cfg(test)]
mod tests {
    use notify::event::{AccessKind, CreateKind};

    use super::*;

    #[test]
    fn only_changes_to_the_program_count() {
        let project = tempfile::tempdir().unwrap();
        let root = resolve(project.path());
        fs::create_dir_all(root.join("story/act")).unwrap();
        let mut inputs = Inputs::default();
        inputs.add_folder(&root.join("story"));
        inputs.add_path(&root.join("missing/notes"));
        let counts = |kind, name: &str| inputs.changed_by(&Event::new(kind).add_path(root.join(name))).is_some();

        let create = EventKind::Create(CreateKind::Any);
        for name in ["story", "story/act", "story/new.step", "story/Cast.CSV", "missing", "missing/notes"] {
            assert!(counts(create, name), "{name}");
        }
        for name in ["story/.a.step.swp", "story/a.step~", "story/.#a.step", "story/out.txt", "other.step", "miss"] {
            assert!(!counts(create, name), "{name}");
        }
        assert!(!counts(EventKind::Access(AccessKind::Any), "story/new.step"));
        assert!(!counts(EventKind::Modify(ModifyKind::Any), "story"));
    }
}
