//! Rust identifiers for Step names, whatever those hold.

use std::collections::{HashMap, HashSet};
use std::fmt::Write as _;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use step_runtime::internal::{Tag, Term};
use unicode_normalization::UnicodeNormalization;

use crate::ir::{Program, TaskId};

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false final fn for \
    gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super trait true try type \
    typeof unsafe unsized use virtual where while yield Self";

/// The longest that an identifier gets, before any number that tells it from another.
const LONGEST: usize = 60;

/// How many constants of one kind get names. Each costs rustc time, so a large program's others stay numbers.
const MOST_CONSTANTS: usize = 500;

/// `FirstName` as `first_name`, in ASCII. Accents are dropped, and other letters are spelt by their code points.
pub(super) fn snake_case(name: &str) -> String {
    let letters: Vec<char> =
        name.nfd().filter(|&c| !unicode_normalization::char::is_combining_mark(c)).take(2 * LONGEST).collect();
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

pub(super) fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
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

    pub fn fresh(&mut self, base: &str) -> Ident {
        let mut name = if base.len() <= 8 && KEYWORDS.split(' ').any(|keyword| keyword == base) {
            format!("{base}_")
        } else {
            base.to_owned()
        };
        while self.taken.contains(&name) {
            let last = self.numbers.entry(base.to_owned()).or_insert(1);
            *last += 1;
            name = format!("{base}_{last}");
        }
        let ident = Ident::new(&name, Span::call_site());
        self.taken.insert(name);
        ident
    }
}

/// A module of named constants, holding only those that get used.
struct Constants {
    module: Ident,
    namer: Namer,
    known: HashMap<u32, Ident>,
    items: TokenStream,
}

impl Constants {
    fn new(module: &str) -> Self {
        Self {
            module: format_ident!("{module}"),
            namer: Namer::default(),
            known: HashMap::new(),
            items: TokenStream::new(),
        }
    }

    /// The path of a constant. With a `constructor` it is a term, and otherwise a plain number.
    fn path(&mut self, value: u32, name: &str, constructor: Option<&str>) -> TokenStream {
        if self.known.len() >= MOST_CONSTANTS && !self.known.contains_key(&value) {
            let (constructor, value) = (constructor.map(|name| format_ident!("{name}")), number(value));
            return constructor.map_or_else(|| quote!(#value), |constructor| quote!(Term::#constructor(#value)));
        }
        let ident = self.known.entry(value).or_insert_with(|| {
            let (ident, value) = (self.namer.fresh(&upper_case(name)), number(value));
            self.items.extend(match constructor.map(|name| format_ident!("{name}")) {
                Some(constructor) => quote!(pub const #ident: Term = Term::#constructor(#value);),
                None => quote!(pub const #ident: u32 = #value;),
            });
            ident
        });
        let module = &self.module;
        quote!(#module::#ident)
    }
}

/// A function in one of the submodules.
#[derive(Clone)]
pub(super) struct Function {
    pub module: usize,
    module_name: Ident,
    pub name: Ident,
}

/// Always the whole path, which no local can shadow.
impl ToTokens for Function {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { module_name, name, .. } = self;
        tokens.extend(quote!(#module_name::#name));
    }
}

pub(super) struct Names<'a> {
    program: &'a Program,
    /// The function of each task that has one.
    pub tasks: Vec<Option<Function>>,
    /// Symbols, phrases, tasks, slots and tables.
    constants: [Constants; 5],
    module_namer: Namer,
    modules: Vec<(Ident, String)>,
    module_numbers: HashMap<String, usize>,
    function_namers: Vec<Namer>,
    handle_types: HashMap<&'a str, Ident>,
}

impl<'a> Names<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut types = Namer::reserving(
            "Script Module Call Host Any Out Code Comparison Flow List Machine Marker Next Operator Place Stop Tag Term \
            Option Result Vec String Ok Err Some None IntoIterator Sized H A B C D E F G I J K L",
        );
        Self {
            program,
            tasks: Vec::new(),
            constants: ["sym", "say", "task", "slot", "table"].map(Constants::new),
            module_namer: Namer::reserving(
                "sym say task slot table global runtime rt builtins inline selector std core compiled str bool i32 f32 u32 u64 usize",
            ),
            modules: Vec::new(),
            module_numbers: HashMap::new(),
            function_namers: Vec::new(),
            handle_types: program
                .handle_types
                .iter()
                .map(|name| (name.as_str(), types.fresh(&camel_case(name))))
                .collect(),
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
        Function { module, module_name: self.modules[module].0.clone(), name: self.function_namers[module].fresh(name) }
    }

    /// Each submodule, with the file that it is for.
    pub fn modules(&self) -> &[(Ident, String)] {
        &self.modules
    }

    pub fn handle_type(&self, name: &str) -> &Ident {
        &self.handle_types[name]
    }

    pub fn task(&mut self, task: TaskId) -> TokenStream {
        self.constants[2].path(task, self.program.task_name(task), Some("task"))
    }

    pub fn slot(&mut self, slot: u32) -> TokenStream {
        // A counter's key starts with its task and its kind.
        let name = self.program.slot_name(slot).split('\n').take(2).collect::<Vec<_>>().join(" ");
        self.constants[3].path(slot, &name, None)
    }

    pub fn table(&mut self, table: u32) -> TokenStream {
        self.constants[4].path(table, self.program.task_name(self.program.tables[table as usize].task), None)
    }

    /// An expression for a constant term.
    pub fn term(&mut self, term: Term) -> TokenStream {
        let (pool, index) = (&self.program.pool, term.index() as u32);
        match term.tag() {
            Tag::Symbol if term.is_quoted_symbol() => {
                let symbol = self.term(Term::symbol(index));
                quote!(#symbol.quoted())
            }
            Tag::Symbol => self.constants[0].path(index, pool.spelling(term), Some("symbol")),
            Tag::Phrase => {
                let start: Vec<&str> = pool.phrases[term.index()].text.split_whitespace().take(4).collect();
                let name = if start.iter().any(|word| word.contains(char::is_alphanumeric)) {
                    start.join(" ")
                } else {
                    "punctuation".to_owned()
                };
                self.constants[1].path(index, &name, Some("phrase"))
            }
            Tag::Task => self.task(index),
            Tag::Int => {
                let (sign, magnitude) = ((term.as_int() < 0).then(|| quote!(-)), number(term.as_int().unsigned_abs()));
                quote!(Term::int(#sign #magnitude))
            }
            Tag::Float if term.as_float().is_finite() => {
                let value = float(term.as_float());
                quote!(Term::float(#value))
            }
            Tag::Marker => {
                let marker = variant(step_runtime::internal::Marker::ALL[term.index()]);
                quote!(Term::marker(Marker::#marker))
            }
            Tag::Hole if term.size() > 0 && index == 0 => {
                let name = self.term(Term::symbol(term.size() as u32 - 1));
                quote!(Term::hole(#name))
            }
            _ => unnamed_term(term),
        }
    }

    /// A pattern that matches only this key.
    pub fn pattern(&mut self, key: Term) -> TokenStream {
        let expression = self.term(key);
        let is_path = !expression.clone().into_iter().any(|token| matches!(token, proc_macro2::TokenTree::Group(_)));
        if is_path { expression } else { quote!(key if key == #expression) }
    }

    /// The modules of constants.
    pub fn constants(&self) -> TokenStream {
        let module = |Constants { module, items, .. }: &Constants| {
            (!items.is_empty()).then(|| quote!(mod #module { use super::Term; #items }))
        };
        self.constants.iter().filter_map(module).collect()
    }
}

fn unnamed_term(term: Term) -> TokenStream {
    match term {
        Term::NULL => quote!(Term::NULL),
        Term::PADDING => quote!(Term::PADDING),
        Term::TRUE => quote!(Term::TRUE),
        Term::FALSE => quote!(Term::FALSE),
        Term::EMPTY_LIST => quote!(Term::EMPTY_LIST),
        Term::NIL => quote!(Term::NIL),
        Term::BLANK => quote!(Term::BLANK),
        Term::HOLE => quote!(Term::HOLE),
        _ if term == Term::compound(term.tag(), term.index(), term.size()) => {
            let (tag, address, size) = (variant(term.tag()), number(term.index()), number(term.size()));
            quote!(Term::compound(Tag::#tag, #address, #size))
        }
        _ => {
            let word = number(term.word());
            quote!(Term::from_word(#word))
        }
    }
}

pub(super) fn float(value: f32) -> TokenStream {
    let (sign, magnitude) = (value.is_sign_negative().then(|| quote!(-)), Literal::f32_unsuffixed(value.abs()));
    quote!(#sign #magnitude)
}

/// The name of a variant that has no fields.
pub(super) fn variant(value: impl std::fmt::Debug) -> Ident {
    Ident::new(&format!("{value:?}"), Span::call_site())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_becomes_a_distinct_identifier() {
        let mut namer = Namer::default();
        let names =
            ["FirstName", "First_name", "firstname", "NPCName", "Type", "Self", "Étape", "東", "2nd", "<=", "?"];
        let idents = names.map(|name| namer.fresh(&snake_case(name)).to_string());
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
