//! A working program, and how to check it and play it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use stepgen::{Builder, Edition, MemoryFiles};

/// A program to put slips into.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// What the table calls it.
    pub name: String,
    /// A folder or a file. Slips go only into what is here.
    pub path: PathBuf,
    /// The edition that it is written in.
    pub edition: Edition,
    /// The folder that `require` searches.
    pub library: Option<PathBuf>,
    /// The bodies to run in order, with state passing between them. With none, its `[main]` tasks are run.
    pub calls: Vec<String>,
    /// Files that supply tasks which the program lacks.
    pub stubs: Vec<PathBuf>,
    /// Files that stand in for its externs. `check` does not see them, just as it does not see the game.
    pub stand_ins: Vec<PathBuf>,
    /// A change to one file, made only for play, for an extern that nothing can stand in for.
    pub stand_in_edit: Option<Edit>,
    /// Files that are added to those on the disk, or take their place.
    pub texts: BTreeMap<PathBuf, String>,
}

/// Text to replace in a file.
#[derive(Clone, Debug)]
pub struct Edit {
    pub file: PathBuf,
    pub old: &'static str,
    pub new: &'static str,
}

impl Program {
    /// The text of one of its own files, unless that is not UTF-8.
    pub fn text(&self, file: &Path) -> Option<String> {
        let own = file.starts_with(&self.path).then_some(file)?;
        self.texts.get(own).cloned().or_else(|| fs::read_to_string(own).ok())
    }

    /// It is lenient, so that a slip which `check` refuses can still be played.
    pub fn for_checking(&self) -> Builder {
        let mut files = MemoryFiles::over_disk();
        self.texts.iter().for_each(|(path, text)| files.insert(path, text.as_str()));
        let builder = Builder::new(&self.path).files(files).edition(self.edition).lenient(true);
        self.stubs.iter().fold(self.library.iter().fold(builder, Builder::library), Builder::path)
    }

    pub fn for_playing(&self) -> Builder {
        let mut played = self.clone();
        if let Some(Edit { file, old, new }) = &self.stand_in_edit {
            played.texts.extend(self.text(file).map(|text| (file.clone(), text.replace(old, new))));
        }
        let builder = self.stand_ins.iter().fold(played.for_checking().stand_ins(true), Builder::path);
        self.calls.iter().fold(builder, Builder::call)
    }
}
