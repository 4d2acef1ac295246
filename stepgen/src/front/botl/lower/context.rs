//! The program as it is being made.

use std::collections::{HashMap, HashSet};

use step_runtime::internal::{Site, Term};

use crate::common::diagnostic::Diagnostics;
use crate::common::text::{Sources, Span};
use crate::front::botl::ast::{Kind, Query};
use crate::front::botl::declarations::Declarations;
use crate::index::{IndexBuilder, NameKind, Role};
use crate::ir::{self, TaskId};

/// What has been read.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(in crate::front::botl) declarations: &'a Declarations,
    pub queries: &'a [Query],
    /// The literal paths of `load` and `load_table` that could be read.
    pub loaded: &'a HashSet<String>,
}

pub(super) struct Lowering<'a> {
    pub source: Source<'a>,
    pub declarations: &'a Declarations,
    pub sources: &'a Sources,
    pub diagnostics: &'a mut Diagnostics,
    pub index: Option<&'a mut IndexBuilder>,
    pub program: &'a mut ir::Program,
    /// The tasks that Step has made, by name.
    pub step_tasks: HashMap<String, TaskId>,
    /// The task of each predicate.
    pub tasks: Vec<TaskId>,
    /// The task of each extern member.
    pub members: HashMap<&'a str, TaskId>,
    pub slots: HashMap<&'a str, u32>,
    /// Whether anything is called by a name that is known only at run time.
    pub calls_by_name: bool,
    /// How many more mistakes may have a near name looked for.
    pub suggestions_left: usize,
}

impl Lowering<'_> {
    /// Adds to the index, if there is one, the place at which `written` stands `within` a span.
    pub fn note_name(
        &mut self,
        kind: NameKind,
        entity: impl FnOnce() -> String,
        written: &str,
        within: Span,
        role: Role,
    ) {
        if let Some(index) = &mut self.index
            && let Some(span) = self.sources.spelling_in(within, written)
        {
            index.add(kind, &entity(), span, role);
        }
    }

    pub fn site(&mut self, task: TaskId, span: Span) -> u32 {
        let file = self.program.pool.symbol(self.sources.name(span.file)).index() as u32;
        self.program.sites.push(Site { task, file, line: self.sources.line(span) });
        self.program.sites.len() as u32 - 1
    }

    pub fn constant(&mut self, kind: &Kind) -> Option<Term> {
        Some(match kind {
            Kind::Symbol(name) => self.program.pool.symbol(name),
            Kind::String(text) => self.program.pool.symbol(text).quoted(),
            Kind::Int(value) => Term::int(*value),
            Kind::Float(value) => Term::float(*value),
            Kind::Bool(value) => Term::bool(*value),
            Kind::Null => Term::NULL,
            Kind::Padding => Term::PADDING,
            Kind::List(names) => {
                let symbols = names.iter().map(|name| self.program.pool.symbol(name)).collect();
                self.program.pool.tuple(symbols)
            }
            _ => return None,
        })
    }
}
