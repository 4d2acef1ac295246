//! Rust identifiers for Step names, whatever those hold.

use std::collections::{HashMap, HashSet};
use std::fmt::Write as _;

use unicode_normalization::UnicodeNormalization;

use crate::ir::Program;

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false final fn for \
    gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super trait true try type \
    typeof unsafe unsized use virtual where while yield Self";

/// The longest that an identifier gets, before any number that tells it from another.
const LONGEST: usize = 60;

/// `FirstName` as `first_name`, in ASCII. Accents are dropped, and other letters are spelt by their code points.
pub(super) fn snake_case(name: &str) -> String {
    let letters: Vec<char> = if name.is_ascii() {
        name.chars().take(2 * LONGEST).collect()
    } else {
        name.nfd().filter(|&c| !unicode_normalization::char::is_combining_mark(c)).take(2 * LONGEST).collect()
    };
    let mut out = String::new();
    for (index, &c) in letters.iter().enumerate() {
        let (before, after) = (index.checked_sub(1).map(|at| letters[at]), letters.get(index + 1));
        let starts_word = c.is_ascii_uppercase()
            && before.is_some_and(|before| !before.is_ascii_uppercase() || after.is_some_and(char::is_ascii_lowercase));
        if (starts_word || !c.is_ascii_alphanumeric()) && !out.is_empty() && !out.ends_with('_') {
            out.push('_');
        }
        if c.is_ascii_alphanumeric() {
            out.push(c.to_ascii_lowercase());
        } else if c.is_alphanumeric() {
            let _ = write!(out, "u{:x}", u32::from(c));
        }
    }
    out.truncate(LONGEST);
    match out.trim_end_matches('_') {
        "" => "unnamed".to_owned(),
        trimmed if trimmed.starts_with(|c: char| c.is_ascii_digit()) => format!("n{trimmed}"),
        trimmed => trimmed.to_owned(),
    }
}

pub(super) fn upper_case(name: &str) -> String {
    snake_case(name).to_ascii_uppercase()
}

pub(super) fn camel_case(name: &str) -> String {
    snake_case(name).split('_').map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect()
}

/// Hands out identifiers that differ from each other and from Rust's keywords.
#[derive(Default)]
pub(super) struct Namer {
    taken: HashSet<String>,
    /// The last number tried after each base, so that many clashes take linear time.
    numbers: HashMap<String, usize>,
}

impl Namer {
    pub fn reserving(names: &str) -> Self {
        Self { taken: names.split_whitespace().map(str::to_owned).collect(), numbers: HashMap::new() }
    }

    pub fn fresh(&mut self, base: &str) -> String {
        let mut name =
            if base.len() <= 8 && KEYWORDS.contains(base) && KEYWORDS.split(' ').any(|keyword| keyword == base) {
                format!("{base}_")
            } else {
                base.to_owned()
            };
        while self.taken.contains(&name) {
            let last = self.numbers.entry(base.to_owned()).or_insert(1);
            *last += 1;
            name = format!("{base}_{last}");
        }
        self.taken.insert(name.clone());
        name
    }
}

/// A function in one of the submodules.
#[derive(Clone)]
pub(super) struct Function {
    pub module: usize,
    pub name: String,
    /// The whole path, which no local can shadow.
    pub path: String,
}

/// The names of submodules, functions and types.
pub(super) struct Names<'a> {
    /// The function of each task that has one.
    pub tasks: Vec<Option<Function>>,
    module_namer: Namer,
    modules: Vec<(String, String)>,
    module_numbers: HashMap<String, usize>,
    function_namers: Vec<Namer>,
    handle_types: HashMap<&'a str, String>,
}

impl<'a> Names<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut types = Namer::reserving(
            "Script Module Call Host Any Out Code Comparison Flow List Machine Marker Next Operator Place Stop Tag Term \
            Option Result Vec String Ok Err Some None IntoIterator Sized H A B C D E F G I J K L",
        );
        let handle_types = program.handle_types.iter().map(|name| (name.as_str(), types.fresh(&camel_case(name))));
        Self {
            tasks: Vec::new(),
            module_namer: Namer::reserving(
                "sym say task slot table site data facts rows global runtime rt builtins inline selector std core \
                compiled str bool i32 f32 u32 u64 usize",
            ),
            modules: Vec::new(),
            module_numbers: HashMap::new(),
            function_namers: Vec::new(),
            handle_types: handle_types.collect(),
        }
    }

    /// A new function in the submodule of a source file.
    pub fn function(&mut self, file: &str, name: &str) -> Function {
        let module = self.module_numbers.get(file).copied().unwrap_or_else(|| {
            let stem = std::path::Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
            self.modules.push((self.module_namer.fresh(&snake_case(&stem)), file.to_owned()));
            self.function_namers.push(Namer::default());
            self.module_numbers.insert(file.to_owned(), self.modules.len() - 1);
            self.modules.len() - 1
        });
        self.function_in(module, name)
    }

    pub fn function_in(&mut self, module: usize, name: &str) -> Function {
        let name = self.function_namers[module].fresh(name);
        Function { module, path: format!("{}::{name}", self.modules[module].0), name }
    }

    /// Each submodule, with the file that it is for.
    pub fn modules(&self) -> &[(String, String)] {
        &self.modules
    }

    pub fn handle_type(&self, name: &str) -> &str {
        &self.handle_types[name]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_becomes_a_distinct_identifier() {
        let mut namer = Namer::default();
        let names =
            ["FirstName", "First_name", "firstname", "NPCName", "Type", "Self", "Étape", "東", "2nd", "<=", "?"];
        let idents = names.map(|name| namer.fresh(&snake_case(name)));
        let expected = [
            "first_name",
            "first_name_2",
            "firstname",
            "npc_name",
            "type_",
            "self_",
            "etape",
            "u6771",
            "n2nd",
            "unnamed",
            "unnamed_2",
        ];
        assert_eq!(idents, expected);
    }
}
