//! The README and the pages of `docs`, read as examples, links and anchors.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

pub struct Page {
    pub path: PathBuf,
    pub blocks: Vec<Block>,
    pub links: Vec<String>,
    /// The fragment that GitHub gives each heading.
    pub anchors: Vec<String>,
}

/// A fenced block.
pub struct Block {
    pub line: usize,
    pub language: String,
    /// The second word after the fence: a file name, or `ignore`.
    label: Option<String>,
    pub text: String,
    /// Whether nothing lies between it and the block before.
    pub adjoins: bool,
}

/// Every page of the repository at `root`.
pub fn all(root: &Path) -> Vec<Page> {
    let docs = fs::read_dir(root.join("docs")).expect("the docs").map(|entry| entry.expect("a file").path());
    let mut paths: Vec<_> = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect();
    paths.push(root.join("README.md"));
    paths.sort();
    paths.into_iter().map(Page::read).collect()
}

impl Page {
    pub fn read(path: PathBuf) -> Self {
        let source = fs::read_to_string(&path).expect("a readable page");
        let mut page = Self { path, blocks: Vec::new(), links: Vec::new(), anchors: Vec::new() };
        let (mut text, mut last_block_end) = (String::new(), 0);
        for (event, range) in Parser::new_ext(&source, Options::ENABLE_TABLES).into_offset_iter() {
            match event {
                Event::Start(Tag::Heading { .. }) => text.clear(),
                Event::Start(Tag::Link { dest_url, .. }) => page.links.push(dest_url.into_string()),
                Event::Start(Tag::CodeBlock(kind)) => {
                    let info = if let CodeBlockKind::Fenced(info) = &kind { info.as_ref() } else { "" };
                    let mut words = info.split([' ', ',']).map(str::to_owned);
                    page.blocks.push(Block {
                        line: source[..range.start].matches('\n').count() + 1,
                        language: words.next().unwrap_or_default(),
                        label: words.next(),
                        text: String::new(),
                        adjoins: source[last_block_end..range.start].trim().is_empty(),
                    });
                    last_block_end = range.end;
                    text.clear();
                }
                Event::Text(piece) | Event::Code(piece) => text += &piece,
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&text)),
                Event::End(TagEnd::CodeBlock) => page.blocks.last_mut().expect("an open block").text.clone_from(&text),
                _ => {}
            }
        }
        page.blocks.retain(|block| block.label.as_deref() != Some("ignore"));
        page
    }

    pub fn name(&self) -> String {
        self.path.file_name().expect("a file name").to_string_lossy().into_owned()
    }
}

impl Block {
    /// The file that this block shows, named after the fence or by a comment that is the whole first line.
    pub fn file(&self) -> Option<&str> {
        self.label.as_deref().or_else(|| {
            let (mark, name) = self.text.lines().next()?.split_once(' ')?;
            let is_file = !name.contains(' ') && Path::new(name).extension().is_some_and(|ending| !ending.is_empty());
            (matches!(mark, "#" | "//" | "note:") && is_file).then_some(name)
        })
    }

    /// Writes the file that this block shows, if it shows one.
    pub fn save_in(&self, folder: &Path) {
        if let Some(path) = self.file().map(|name| folder.join(name)) {
            fs::create_dir_all(path.parent().expect("a folder")).expect("a writable folder");
            fs::write(path, &self.text).expect("a writable file");
        }
    }
}

fn anchor(heading: &str) -> String {
    let is_kept = |letter: &char| letter.is_alphanumeric() || matches!(letter, '-' | '_');
    heading.to_lowercase().replace(' ', "-").chars().filter(is_kept).collect()
}
