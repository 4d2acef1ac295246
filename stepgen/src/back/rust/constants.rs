//! Names the symbols, phrases, tasks and other things that code refers to by number.

use rustc_hash::FxHashMap;
use step_runtime::internal::{Marker, Tag, Term};

use super::lines::Lines;
use super::names::{Namer, upper_case};
use crate::ir::{Mode, Program, TaskId};

/// How many symbols, phrases or tasks get names. Each costs rustc time, so a large program's others stay numbers.
const MOST_NAMED: usize = 500;
/// How many words of a phrase or a tuple go into its name.
const WORDS_IN_NAME: usize = 4;

/// A module of constants.
#[derive(Clone, Copy)]
enum Kind {
    Symbol,
    Phrase,
    Task,
    Data,
    Slot,
    Table,
    Facts,
    Site,
}

impl Kind {
    const MODULES: [&str; 8] = ["sym", "say", "task", "data", "slot", "table", "facts", "site"];

    fn rust_type(self) -> &'static str {
        if matches!(self, Self::Symbol | Self::Phrase | Self::Task | Self::Data) { "Term" } else { "u32" }
    }
}

/// It holds only the constants that get used.
#[derive(Default)]
struct Module {
    namer: Namer,
    paths: FxHashMap<u64, String>,
    items: Lines,
}

pub(super) struct Constants<'a> {
    program: &'a Program,
    modules: [Module; 8],
}

impl<'a> Constants<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, modules: Default::default() }
    }

    /// The path of the constant with a key, or else its value.
    fn path(&mut self, kind: Kind, key: u64, name: impl FnOnce() -> String, value: impl FnOnce() -> String) -> String {
        let module = &mut self.modules[kind as usize];
        if let Some(path) = module.paths.get(&key) {
            return path.clone();
        }
        if module.paths.len() >= MOST_NAMED && !matches!(kind, Kind::Data | Kind::Site) {
            return value();
        }
        let name = module.namer.fresh(&upper_case(&name()));
        module.items.line(format!("pub const {name}: {} = {};", kind.rust_type(), value()));
        module.paths.entry(key).or_insert(format!("{}::{name}", Kind::MODULES[kind as usize])).clone()
    }

    fn number(&mut self, kind: Kind, number: u32, name: impl FnOnce() -> String) -> String {
        self.path(kind, number.into(), name, || number.to_string())
    }

    pub fn task(&mut self, task: TaskId) -> String {
        let program = self.program;
        self.path(Kind::Task, task.into(), || full_name(program, task), || format!("Term::task({task})"))
    }

    pub fn slot(&mut self, slot: u32) -> String {
        let program = self.program;
        // A counter's key starts with its task and its kind.
        self.number(Kind::Slot, slot, || program.slot_name(slot).split('\n').take(2).collect::<Vec<_>>().join(" "))
    }

    pub fn table(&mut self, table: u32) -> String {
        let program = self.program;
        self.number(Kind::Table, table, || program.task_name(program.tables[table as usize].task).to_owned())
    }

    pub fn facts(&mut self, table: u32) -> String {
        let program = self.program;
        self.number(Kind::Facts, table, || program.task_name(program.fluents[table as usize]).to_owned())
    }

    pub fn site(&mut self, number: u32) -> String {
        let (program, site) = (self.program, self.program.sites[number as usize]);
        self.number(Kind::Site, number, || format!("{} line {}", program.task_name(site.task), site.line))
    }

    /// An expression for a constant term.
    pub fn term(&mut self, term: Term) -> String {
        let (program, index) = (self.program, term.index());
        let (key, name) = (term.word(), || words_of(program, term));
        match term {
            Term::NULL => "Term::NULL".to_owned(),
            Term::PADDING => "Term::PADDING".to_owned(),
            Term::TRUE => "Term::TRUE".to_owned(),
            Term::FALSE => "Term::FALSE".to_owned(),
            Term::EMPTY_LIST => "Term::EMPTY_LIST".to_owned(),
            Term::NIL => "Term::NIL".to_owned(),
            Term::BLANK => "Term::BLANK".to_owned(),
            Term::HOLE => "Term::HOLE".to_owned(),
            _ => match term.tag() {
                Tag::Symbol if term.is_quoted_symbol() => self.term(Term::symbol(index as u32)) + ".quoted()",
                Tag::Symbol => self.path(Kind::Symbol, key, name, || format!("Term::symbol({index})")),
                Tag::Phrase => self.path(Kind::Phrase, key, name, || format!("Term::phrase({index})")),
                Tag::Marker => {
                    self.path(Kind::Phrase, key, name, || format!("Term::marker(Marker::{:?})", Marker::ALL[index]))
                }
                Tag::Task => self.task(index as TaskId),
                Tag::Int => format!("Term::int({})", term.as_int()),
                Tag::Float if term.as_float().is_finite() => format!("Term::float({:?})", term.as_float()),
                Tag::Hole if term.size() > 0 && index == 0 => {
                    format!("Term::hole({})", self.term(Term::symbol(term.size() as u32 - 1)))
                }
                tag if term == Term::compound(tag, index, term.size()) => self
                    .path(Kind::Data, key, name, || format!("Term::compound(Tag::{tag:?}, {index}, {})", term.size())),
                _ => self.path(Kind::Data, key, name, || format!("Term::from_word({key:#x})")),
            },
        }
    }

    /// A pattern that matches only this key.
    pub fn pattern(&mut self, key: Term) -> String {
        let expression = self.term(key);
        if expression.contains('(') { format!("key if key == {expression}") } else { expression }
    }

    pub fn into_modules(self) -> Lines {
        let mut lines = Lines::default();
        for (module, name) in self.modules.into_iter().zip(Kind::MODULES).filter(|(it, _)| !it.items.is_empty()) {
            lines.open(format!("mod {name} {{"));
            lines.line("use super::{Marker, Tag, Term};");
            lines.append(module.items);
            lines.close("}");
        }
        lines
    }
}

/// The name of a task, and then what tells a variant of it from the others.
pub(super) fn full_name(program: &Program, task: TaskId) -> String {
    let name = program.task_name(task);
    let Some(variant) = &program.task(task).variant else { return name.to_owned() };
    let word = |mode: &Mode| match *mode {
        Mode::ANY => " any",
        Mode::In(_) => " in",
        Mode::Out => " out",
        Mode::Fresh => " fresh",
    };
    let is_general = variant.modes.iter().all(|&mode| mode == Mode::ANY);
    let modes: String = variant.modes.iter().filter(|_| !is_general).map(word).collect();
    format!(
        "{name}{modes}{}",
        if variant.is_first {
            " first"
        } else if is_general {
            " busy"
        } else {
            ""
        }
    )
}

/// The first few words of a constant.
fn words_of(program: &Program, term: Term) -> String {
    let (pool, mut pending, mut words) = (&program.pool, vec![term], Vec::new());
    while let Some(part) = pending.pop().filter(|_| words.len() < WORDS_IN_NAME) {
        match part.tag() {
            Tag::Symbol => words.push(pool.spelling(part).chars().take(60).collect()),
            Tag::Phrase => {
                words.extend(pool.phrases[part.index()].text.split_whitespace().take(WORDS_IN_NAME).map(str::to_owned))
            }
            Tag::Marker => words.push(format!("marker {}", Marker::ALL[part.index()].name())),
            Tag::Task => words.push(program.task_name(part.index() as TaskId).to_owned()),
            Tag::Int => words.push(part.as_int().to_string()),
            Tag::Tuple | Tag::Text | Tag::Cons => {
                let size = if part.is(Tag::Text) { part.size() / 2 } else { part.size() };
                pending.extend(pool.constants[part.index()..][..size.min(WORDS_IN_NAME)].iter().rev());
            }
            tag => words.push(format!("{tag:?}")),
        }
    }
    let name = words.join(" ");
    if name.contains(char::is_alphanumeric) { name } else { "punctuation".to_owned() }
}
