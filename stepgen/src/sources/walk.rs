//! Finds the folders and source files below a folder, in loading order.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::{FileSystem, display, unreadable};
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::common::text::normalize;

/// Folders that hold no source, and change so often that watching them would rebuild at every commit.
const VERSION_CONTROL: [&str; 4] = [".git", ".hg", ".jj", ".svn"];

pub(crate) struct Folder {
    pub path: PathBuf,
    /// With accents composed, as in source text.
    pub name: String,
    /// The index of the folder that holds this one. The first folder has none.
    pub parent: Option<usize>,
    /// Everything in it that is not a folder, in code-point order of name.
    pub files: Vec<PathBuf>,
    canonical: PathBuf,
}

/// The root and all the folders below it, depth first and in code-point order of name.
///
/// A subfolder is entered only if `enter` accepts its name and canonical path, and only by the first route to it.
pub(crate) fn walk(
    files: &dyn FileSystem,
    root: &Path,
    enter: impl Fn(&str, &Path) -> bool,
    diagnostics: &mut Diagnostics,
) -> Vec<Folder> {
    let mut folders: Vec<Folder> = Vec::new();
    let mut visited = HashSet::new();
    let mut pending = vec![(root.to_owned(), String::new(), None)];
    while let Some((path, name, parent)) = pending.pop() {
        let mut report = |error| diagnostics.push(unreadable(&path, &error));
        let Ok(canonical) = files.canonical(&path).map_err(&mut report) else { continue };
        if parent.is_some() && !enter(&name, &canonical) {
            continue;
        }
        let mut ancestors = std::iter::successors(parent, |&index: &usize| folders[index].parent);
        if ancestors.any(|index| folders[index].canonical.starts_with(&canonical)) {
            let title = format!("`{}` is a link to a folder that contains it", display(&path));
            diagnostics.push(Diagnostic::placeless(title).hint("remove the link, or point it outside the loop"));
            continue;
        }
        if !visited.insert(canonical.clone()) {
            continue;
        }
        let Ok(names) = files.list(&path).map_err(&mut report) else { continue };
        let mut entries: Vec<_> =
            names.iter().map(|name| (normalize(name.to_string_lossy().into_owned()), path.join(name))).collect();
        entries.sort();
        let (subfolders, others): (Vec<_>, Vec<_>) = entries.into_iter().partition(|(_, path)| files.is_folder(path));
        pending.extend(subfolders.into_iter().rev().map(|(name, path)| (path, name, Some(folders.len()))));
        let files = others.into_iter().map(|(_, path)| path).collect();
        folders.push(Folder { path, name, parent, files, canonical });
    }
    folders
}

/// Every file below a folder that a build was given.
pub(crate) struct Tree {
    pub root: PathBuf,
    /// Each folder's files come before its subfolders.
    pub files: Vec<PathBuf>,
    could_be_listed: bool,
}

impl Tree {
    /// `except` is the canonical path of a subfolder to leave out.
    pub fn list(files: &dyn FileSystem, root: &Path, except: Option<&Path>, diagnostics: &mut Diagnostics) -> Self {
        let enter = |name: &str, canonical: &Path| !VERSION_CONTROL.contains(&name) && except != Some(canonical);
        let folders = walk(files, root, enter, diagnostics);
        let could_be_listed = !folders.is_empty();
        Self {
            root: root.to_owned(),
            files: folders.into_iter().flat_map(|folder| folder.files).collect(),
            could_be_listed,
        }
    }
}

/// Which files of a folder are source.
pub(crate) struct Search<'a> {
    /// In lower case, without the dot.
    pub extensions: &'a [&'a str],
    /// Whether to skip, with a warning, a file whose extension has capitals.
    pub lower_case_only: bool,
}

impl Search<'_> {
    /// Finding none is an error.
    pub fn run(&self, tree: &Tree, diagnostics: &mut Diagnostics) -> Vec<PathBuf> {
        let found: Vec<_> = tree.files.iter().filter(|path| self.accepts(path, diagnostics)).cloned().collect();
        if found.is_empty() && tree.could_be_listed {
            let title = format!("the folder `{}` has no source files", display(&tree.root));
            let hint = format!("it should hold files whose names end in `.{}`", self.extensions.join("` or `."));
            let for_steps = "if it is meant to be a Steps building, it lacks a `.building` file (E401)";
            diagnostics.push(Diagnostic::placeless(title).hint(hint).hint(for_steps));
        }
        found
    }

    fn accepts(&self, path: &Path, diagnostics: &mut Diagnostics) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let Some((stem, extension)) = name.rsplit_once('.') else { return false };
        // Other lock and backup files, such as `#x.step#` and `x.step~`, are ruled out by their extensions.
        if name.starts_with('.') || name.starts_with("~$") {
            return false;
        }
        let is_source = |extension: &str| self.extensions.iter().any(|known| known.eq_ignore_ascii_case(extension));
        let is_among =
            |tables: &[&str]| is_source("csv") && tables.iter().any(|table| table.eq_ignore_ascii_case(extension));
        let mend = match stem.rsplit_once('.') {
            _ if self.extensions.contains(&extension) => return true,
            _ if is_source(extension) && !self.lower_case_only => return true,
            _ if is_source(extension) => "a lenient build loads only lower-case extensions; rename the file",
            Some((_, inner)) if extension == "txt" && is_source(inner) => "if an editor added the `.txt`, remove it",
            _ if is_among(&["tsv", "xlsx", "ods"]) => {
                "only edition 2027 reads this kind of table; put `edition = \"2027\"` in step.toml, or export it as CSV"
            }
            _ if is_among(&["xls", "xlsm", "xlsb", "numbers", "fods", "gsheet"]) => {
                "no edition reads this kind of table; export it as CSV, or as `.xlsx` for edition 2027"
            }
            _ => return false,
        };
        let warning = Diagnostic::placeless(format!("`{}` was skipped", display(path))).under(Lint::FileForm);
        diagnostics.push(warning.hint(mend));
        false
    }
}
