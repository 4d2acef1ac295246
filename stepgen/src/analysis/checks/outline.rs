//! What the text of a program says, whatever flows through it: where its methods and symbols are written.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use step_runtime::internal::{Tag, Term};

use crate::analysis::flow::domain::Part;
use crate::common::text::Span;
use crate::ir::{Action, GoalKind, Local, Method, Operand, Program, TaskId, Value};

/// Each part is made when a finding first needs it.
pub(super) struct Outline<'p> {
    program: &'p Program,
    /// In order of place.
    methods: OnceCell<Vec<(TaskId, &'p Method)>>,
    /// Where each symbol is written, if that is in one place only.
    lone_symbols: OnceCell<FxHashMap<Term, Option<Span>>>,
    /// What `now` is written to store, by task and position.
    updates: OnceCell<FxHashMap<(TaskId, usize), Column>>,
    columns: FxHashMap<(TaskId, usize), Column>,
    globals: FxHashMap<u32, Option<Rc<Column>>>,
}

/// What the heads and the rows of a task have at one position, or what a global is given.
#[derive(Default)]
pub(super) struct Column {
    /// In order, each with the first method or row that has it.
    pub atoms: Vec<(Term, Span)>,
    known: FxHashSet<Term>,
    /// Whether some head has a variable or a global there.
    pub takes_anything: bool,
}

impl Column {
    pub fn has(&self, atom: Term) -> bool {
        self.known.contains(&atom)
    }

    pub fn overlaps(&self, atoms: &[Term]) -> bool {
        atoms.iter().any(|&atom| self.has(atom))
    }

    pub fn refuses(&self, atom: Term) -> bool {
        !self.takes_anything && !self.has(atom)
    }

    pub fn add(&mut self, cell: Term, span: Span) {
        self.takes_anything |= cell == Term::BLANK;
        if cell.is_key() && self.known.insert(cell) {
            self.atoms.push((cell, span));
        }
    }
}

impl<'v> FromIterator<&'v Part> for Column {
    fn from_iter<I: IntoIterator<Item = &'v Part>>(values: I) -> Self {
        let mut column = Self::default();
        for value in values {
            column.add(value.node.constant().unwrap_or(Term::BLANK), value.origin.span);
        }
        column
    }
}

impl<'p> Outline<'p> {
    pub fn of(program: &'p Program) -> Self {
        Self {
            program,
            methods: OnceCell::new(),
            lone_symbols: OnceCell::new(),
            updates: OnceCell::new(),
            columns: FxHashMap::default(),
            globals: FxHashMap::default(),
        }
    }

    /// The method that a span is part of, and its task.
    pub fn method_at(&self, span: Span) -> Option<(TaskId, &'p Method)> {
        let methods = self.methods.get_or_init(|| {
            let lists = self.program.method_lists();
            let mut methods: Vec<_> =
                lists.flat_map(|(task, _, methods)| methods.list.iter().map(move |method| (task, method))).collect();
            methods.sort_by_key(|(_, method)| method.span);
            methods
        });
        let after =
            methods.partition_point(|(_, method)| (method.span.file, method.span.start) <= (span.file, span.start));
        methods[..after].last().copied().filter(|(_, method)| method.span.contains(span))
    }

    /// Whether a symbol is written in one place only, as a slip most likely is.
    pub fn is_lone(&self, symbol: Term) -> bool {
        self.lone_symbols.get_or_init(|| places_of_symbols(self.program)).get(&symbol).is_some_and(Option::is_some)
    }

    /// Whether some `now` has a symbol or a variable at this position. A task that none names may be changed unseen.
    pub fn may_store(&self, task: TaskId, position: usize, symbol: Term) -> bool {
        let updates = self.updates.get_or_init(|| written_updates(self.program));
        updates.get(&(task, position)).is_none_or(|column| !column.refuses(symbol))
    }

    /// `make` is asked only once for each task and position.
    pub fn column(&mut self, task: TaskId, position: usize, make: impl FnOnce() -> Column) -> &Column {
        self.columns.entry((task, position)).or_insert_with(make)
    }

    /// Likewise for each global.
    pub fn global(&mut self, slot: u32, make: impl FnOnce() -> Option<Column>) -> Option<Rc<Column>> {
        self.globals.entry(slot).or_insert_with(|| make().map(Rc::new)).clone()
    }
}

fn written_updates(program: &Program) -> FxHashMap<(TaskId, usize), Column> {
    let mut columns = FxHashMap::<_, Column>::default();
    for method in program.methods() {
        method.walk(&mut |goal| {
            let GoalKind::Act(Action::Update(task, true), operands) = &goal.kind else { return };
            for (position, &operand) in operands.iter().enumerate() {
                let cell = if let Operand::Constant(constant) = operand { constant } else { Term::BLANK };
                columns.entry((*task, position)).or_default().add(cell, goal.span);
            }
        });
    }
    columns
}

fn places_of_symbols(program: &Program) -> FxHashMap<Term, Option<Span>> {
    let mut places: FxHashMap<Term, Option<Span>> = FxHashMap::default();
    let mut note = |constant: Term, span: Span| {
        let elements =
            if constant.is(Tag::Tuple) { &program.pool.constants[constant.index()..][..constant.size()] } else { &[] };
        for &symbol in std::iter::once(&constant).chain(elements).filter(|constant| constant.is(Tag::Symbol)) {
            let place = places.entry(symbol).or_insert(Some(span));
            *place = place.filter(|first| first.contains(span) || span.contains(*first));
        }
    };
    for method in program.methods() {
        method.walk(&mut |goal| {
            goal.each_operand(&mut |operand| {
                if let Operand::Constant(constant) = operand {
                    note(constant, goal.span);
                }
            });
        });
    }
    program
        .each_initial_row(&mut |_, cells, span| program.initial_rows[cells].iter().for_each(|&cell| note(cell, span)));
    places
}

/// The slot of the global that each local of a method has been read from.
pub(super) fn globals_read_by(method: &Method) -> FxHashMap<Local, u32> {
    let mut slots = FxHashMap::default();
    method.walk(&mut |goal| {
        if let GoalKind::Let(local, Value::Global(slot)) = goal.kind {
            slots.insert(local, slot);
        }
    });
    slots
}
