//! What every part of the code generator shares.

use rustc_hash::FxHashMap;

use super::constants::Constants;
use super::lines::Lines;
use super::names::{Function, Namer, Names};
use crate::common::text::Sources;
use crate::ir::{Method, Program};

/// A program with more goals than this is written so as to save rustc time, at some cost to a reader.
const MOST_GOALS_AT_LEISURE: usize = 4000;

pub(super) struct Generator<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    pub names: Names<'a>,
    pub constants: Constants<'a>,
    pub is_large: bool,
    /// The functions of each submodule.
    pub modules: Vec<Lines>,
    pub static_rows: StaticRows,
}

/// The small tables that have been written out for busy code to read.
#[derive(Default)]
pub(super) struct StaticRows {
    pub namer: Namer,
    /// By table, and by the column that they are looked up by.
    pub names: FxHashMap<(u32, Option<usize>), String>,
    pub cells: usize,
    pub items: Lines,
}

impl<'a> Generator<'a> {
    pub fn new(program: &'a Program, sources: &'a Sources) -> Self {
        let written = program.tasks.iter().filter(|task| task.variant.is_none()).filter_map(|task| task.methods());
        Self {
            program,
            sources,
            names: Names::new(program),
            constants: Constants::new(program),
            is_large: written.flat_map(|methods| &methods.list).map(Method::size).sum::<usize>()
                > MOST_GOALS_AT_LEISURE,
            modules: Vec::new(),
            static_rows: StaticRows::default(),
        }
    }

    /// Adds an item to the submodule of a function.
    pub fn add(&mut self, function: &Function, item: Lines) {
        if self.modules.len() <= function.module {
            self.modules.resize_with(function.module + 1, Lines::default);
        }
        self.modules[function.module].line("");
        self.modules[function.module].append(item);
    }
}
