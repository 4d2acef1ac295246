//! A program together with the functions that run its tasks.

use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock};

use super::definition::{Code, Evaluator, Functions};
use crate::english::Lexicon;
use crate::layout::{Layout, Phrase};
use crate::program::{List, Program, Site, Slot, Table, Task};
use crate::term::Term;

/// All that a module needs to run a script.
pub struct Executable {
    pub(crate) program: Arc<Program>,
    pub(crate) functions: Functions,
}

impl Executable {
    /// A program with the code of each of its tasks. The evaluator runs those that are [`Code::Evaluated`].
    pub fn evaluated(program: Program, code: Vec<Code>, evaluator: Box<dyn Evaluator>) -> Self {
        Self { program: Arc::new(program), functions: Functions { code, evaluator: Some(evaluator) } }
    }
}

impl fmt::Debug for Executable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.program.fmt(f)
    }
}

/// An [`Executable`] as static data. The fields are those of [`Program`], with phrases and sites as tuples of theirs.
/// Lists that cannot be packed come in pieces, since rustc is slow on one huge expression.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Image {
    pub layout: Layout,
    pub lexicon: &'static str,
    pub rounds_floats: bool,
    pub symbols: List<&'static str>,
    pub phrases: List<(&'static str, &'static str, u64)>,
    pub constants: List<Term>,
    pub tasks: List<Task>,
    /// Each task that has a function, with that.
    pub functions: &'static [&'static [(Term, Code)]],
    pub slots: List<Slot>,
    /// Packed, but for the cells of those that are in `rows`.
    pub tables: &'static str,
    pub rows: &'static [&'static [Term]],
    pub fluents: List<u32>,
    pub initial_rows: List<Term>,
    pub sites: List<(u32, u32, u32)>,
    pub method_heads: List<u32>,
    pub manifest: &'static str,
    pub initially: List<u32>,
    pub mention: Option<u32>,
    pub reflection: List<Term>,
}

impl Image {
    /// The program, which is unpacked into `cell` when it is first wanted.
    pub fn load_once(&self, cell: &OnceLock<Arc<Executable>>) -> Arc<Executable> {
        Arc::clone(cell.get_or_init(|| Arc::new(self.load())))
    }

    fn load(&self) -> Executable {
        let phrase = |(text, tokens, edges)| Phrase { text: Cow::Borrowed(text), tokens: Cow::Borrowed(tokens), edges };
        let (tasks, mut tables, mut rows) = (self.tasks.to_vec(), self.tables, self.rows);
        let mut code = vec![Code::Data; tasks.len()];
        self.functions.iter().copied().flatten().for_each(|&(task, function)| code[task.index()] = function);
        let program = Program {
            layout: self.layout,
            lexicon: Lexicon::unpack(self.lexicon),
            rounds_floats: self.rounds_floats,
            symbols: self.symbols.to_vec().into_iter().map(Cow::Borrowed).collect(),
            phrases: self.phrases.to_vec().into_iter().map(phrase).collect(),
            constants: self.constants.to_vec(),
            slots: self.slots.to_vec(),
            tables: std::iter::from_fn(|| Table::unpack(&mut tables, &mut rows)).collect(),
            tasks,
            fluents: self.fluents.to_vec(),
            initial_rows: self.initial_rows.to_vec(),
            sites: self.sites.to_vec().into_iter().map(|(task, file, line)| Site { task, file, line }).collect(),
            method_heads: self.method_heads.to_vec(),
            manifest: Cow::Borrowed(self.manifest),
            initially: self.initially.to_vec(),
            mention: self.mention,
            reflection: self.reflection.to_vec(),
            ..Program::default()
        };
        Executable { program: Arc::new(program), functions: Functions { code, evaluator: None } }
    }
}
