//! Lowers one method: its locals, its head, and the frame around its body.

use std::collections::HashMap;
use std::ops::Range;

use step_runtime::internal::{Tag, Term, shape};

use super::Lowering;
use super::terms::Shape;
use crate::common::diagnostic::Diagnostic;
use crate::common::limits;
use crate::common::options::Edition;
use crate::common::text::Span;
use crate::front::step::ast::{self, TermKind};
use crate::ir::{self, Action, Goal, GoalKind, Local, LocalName, Operand, TaskId, Value};

pub(super) struct MethodLowering<'l, 'a> {
    pub lowering: &'l mut Lowering<'a>,
    pub goals: Vec<Goal>,
    pub locals: Vec<LocalName>,
    /// The call, statement or head argument that is being lowered.
    pub span: Span,
    named: HashMap<String, Local>,
    /// What the counters of this method are saved under, once one is needed.
    identity: Option<[String; 2]>,
}

/// Lowers a method of `task`. Only one that `is_recorded` enters the history and makes a frame.
pub(super) fn lower(
    lowering: &mut Lowering<'_>,
    task: TaskId,
    method: &ast::Method,
    is_recorded: bool,
    call_count: &mut Option<u32>,
) -> ir::Method {
    let (arity, site) = (method.arguments.len(), lowering.add_site(task, method.span));
    let (keeps_history, keeps_frames) =
        (is_recorded && lowering.keeps_history, is_recorded && lowering.program.keeps_frames);
    let mut this = MethodLowering::new(lowering, arity, method.span);
    let (shapes, head_is_data) = this.head(method);
    this.span = method.name.span;
    if keeps_history {
        this.act(Action::NoteCall(task), parameters(0..arity));
    }
    if keeps_frames {
        this.act(Action::EnterFrame(site), Vec::new());
    }
    let body_start = this.goals.len();
    method.guards.iter().for_each(|guard| this.call(guard, None));
    this.statements(&method.body, &mut super::statements::Owner { method, call_count });
    let text = |goal: &Goal| if let GoalKind::Act(Action::Say(token), _) = goal.kind { Some(token) } else { None };
    let row_text = if head_is_data { this.goals[body_start..].iter().map(text).collect() } else { None };
    if keeps_frames {
        this.act(Action::LeaveFrame, Vec::new());
    }
    if this.named.len() > limits::VARIABLES {
        let error =
            Diagnostic::error(method.name.span, format!("this method has more than {} variables", limits::VARIABLES));
        this.lowering.diagnostics.push(error.hint("split it into several tasks"));
    }
    ir::Method { shapes, row_text, head_length: body_start, ..this.finish(site, method.span) }
}

pub(super) fn parameters(positions: Range<usize>) -> Vec<Operand> {
    positions.map(|position| Operand::Local(position as Local)).collect()
}

impl<'l, 'a> MethodLowering<'l, 'a> {
    pub fn new(lowering: &'l mut Lowering<'a>, arity: usize, span: Span) -> Self {
        Self {
            lowering,
            goals: Vec::new(),
            locals: vec![LocalName::Temporary; arity],
            span,
            named: HashMap::new(),
            identity: None,
        }
    }

    pub fn finish(self, site: u32, span: Span) -> ir::Method {
        ir::Method::new(site, span, self.locals, self.goals)
    }

    /// Matches each argument in turn. Returns the method's shapes, and whether they say all there is to say.
    fn head(&mut self, method: &ast::Method) -> (Vec<Term>, bool) {
        let (mut shapes, mut is_data, mut may_have_erred) = (Vec::with_capacity(method.arguments.len()), true, false);
        for (position, argument) in (0..).zip(&method.arguments) {
            self.span = argument.span;
            if self.lowering.scope.edition == Edition::E2020 {
                self.require_globals(argument);
            }
            let (goals, locals) = (self.goals.len(), self.locals.len());
            let pattern = self.evaluate(argument);
            // Reading a global or computing can raise an error, which skipping the method would hide.
            may_have_erred |= self.goals.len() > goals;
            let pattern = self.fold(pattern);
            shapes.push(match &pattern {
                _ if may_have_erred => Term::BLANK,
                Shape::Operand(Operand::Constant(constant)) => *constant,
                Shape::Tuple(_) | Shape::Chain(..) => shape::SEQUENCE,
                _ => Term::BLANK,
            });
            is_data &= !may_have_erred
                && match pattern {
                    Shape::Operand(Operand::Local(local)) => local as usize >= locals,
                    Shape::Operand(Operand::Constant(_)) => true,
                    _ => false,
                };
            self.matching(Operand::Local(position), pattern);
        }
        for goal in &mut self.goals {
            if let GoalKind::Let(local, Value::Global(slot)) = goal.kind {
                goal.kind = GoalKind::Let(local, Value::HeadGlobal(slot));
            }
        }
        (shapes, is_data)
    }

    fn require_globals(&mut self, argument: &ast::Term) {
        argument.walk(&mut |term| {
            if let TermKind::Global(name) = &term.kind
                && matches!(self.lowering.scope.meaning(name), crate::front::step::scope::Meaning::Nothing)
            {
                let slot = self.lowering.global_slot(name);
                self.act(Action::RequireSet(slot), Vec::new());
            }
        });
    }

    pub fn new_local(&mut self, name: LocalName) -> Local {
        self.locals.push(name);
        self.locals.len() as Local - 1
    }

    pub fn named_local(&mut self, name: &str) -> Local {
        if let Some(&local) = self.named.get(name) {
            return local;
        }
        // A name with a space was made up for a guard's `?`.
        let label = if name.contains(' ') {
            LocalName::Anonymous
        } else {
            LocalName::Named(self.lowering.program.pool.symbol(name))
        };
        let local = self.new_local(label);
        self.named.insert(name.to_owned(), local);
        local
    }

    /// Computes a value now, into a new temporary.
    pub fn hold(&mut self, value: Value) -> Operand {
        let local = self.new_local(LocalName::Temporary);
        self.add(GoalKind::Let(local, value));
        Operand::Local(local)
    }

    /// Adds a goal, at the place that is being lowered.
    pub fn add(&mut self, goal: GoalKind) {
        self.goals.push(goal.at(self.span));
    }

    pub fn act(&mut self, action: Action, operands: Vec<Operand>) {
        self.add(GoalKind::Act(action, operands));
    }

    /// The goals that `lower` adds, as a body of their own.
    pub fn body(&mut self, lower: impl FnOnce(&mut Self)) -> Vec<Goal> {
        let (outer, span) = (std::mem::take(&mut self.goals), self.span);
        lower(self);
        self.span = span;
        std::mem::replace(&mut self.goals, outer)
    }

    pub fn constant(&mut self, tag: Tag, cells: Vec<Term>) -> Term {
        if self.fits("value", "parts", cells.len(), limits::CONSTANT_PARTS) {
            self.lowering.program.pool.compound(tag, cells)
        } else {
            Term::NIL
        }
    }

    pub fn fits(&mut self, what: &str, parts: &str, count: usize, limit: usize) -> bool {
        if count > limit {
            let error =
                Diagnostic::error(self.span, format!("this {what} has {count} {parts}, and the most is {limit}"));
            self.lowering.diagnostics.push(error.hint("make them methods of a task, or rows of a CSV file"));
        }
        count <= limit
    }

    /// A counter's slot. Its key survives moving the method, and holds enough to find it again after an edit.
    pub fn counter(&mut self, kind: &str, method: &ast::Method) -> u32 {
        let sources = self.lowering.sources;
        let [head, fingerprint] = self.identity.get_or_insert_with(|| {
            let words = |span: Span| sources.snippet(span).split_whitespace().collect::<Vec<_>>().join(" ");
            let head = method.arguments.iter().map(|argument| words(argument.span)).collect::<Vec<_>>().join(" ");
            let fnv = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
            [head, format!("{:016x}", words(method.span).bytes().fold(0xcbf2_9ce4_8422_2325, fnv))]
        });
        self.lowering.counter_slot([&method.name.text, kind, head, fingerprint])
    }
}
