//! Writes the function of one method. A goal that leaves no choice point is a statement; one that may leave some
//! takes the rest of the body as a closure.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use step_runtime::internal::Code;

use super::comments::{code_span, doc_line};
use super::generator::Generator;
use super::method_writer::{MethodWriter, operation};
use super::names::{Function, Namer, number, snake_case};
use super::split;
use crate::ir::builtins::{Builtin, HigherCode};
use crate::ir::{Action, BlockKind, Ending, Goal, GoalKind, Local, LocalName, Method, Operand, Part, Task, Value};

/// An inlined scan is generic in what follows it, and rustc refuses a path of calls through over 128 of one function.
const MOST_INLINED_SCANS: usize = 100;
/// A method with more rests than this mentions them all at its start, for the reason that `image::pieces` gives.
const MOST_UNMENTIONED_RESTS: usize = 100;

impl Generator<'_> {
    pub(super) fn method(&mut self, task: &Task, method: &Method, function: &Function, ending: Ending) {
        let mut rests = split::Rests::default();
        let goals = if matches!(ending, Ending::Again(_)) {
            method.goals.clone()
        } else {
            split::split(self.program, method.goals.clone(), &mut rests)
        };
        let place = format!("{}:{}", self.sources.name(method.span.file), self.sources.line(method.span));
        let doc = doc_line(&format!("{}: {}", code_span(&place), code_span(self.sources.snippet(method.span))));
        let locals = self.local_names(task, method);
        let is_unresolved = method.locals.iter().map(|name| matches!(name, LocalName::Named(_))).collect();
        let mut writer = MethodWriter {
            generator: self,
            is_hot: task.is_hot,
            locals,
            is_unresolved,
            owner: function,
            rests,
            pending: Vec::new(),
        };
        let body = writer.body(&goals, ending);
        let (mut rest_names, mut rest_functions) = (Vec::new(), TokenStream::new());
        while let Some((function, rest, locals, ending)) = writer.pending.pop() {
            let goals = std::mem::take(&mut writer.rests.bodies[rest]);
            rest_functions.extend(writer.rest_function(&function, &locals, &goals, ending));
            rest_names.push(function);
        }
        let mention = (rest_names.len() > MOST_UNMENTIONED_RESTS)
            .then(|| quote!(::core::hint::black_box(const { &[#(#rest_names as *const ()),*] });));
        let entry = writer.entry(function, task.arity.into(), quote!(#mention #body), ending);
        self.add(function, quote!(#doc #entry #rest_functions));
    }

    fn local_names(&self, task: &Task, method: &Method) -> Vec<Ident> {
        let mut namer = Namer::reserving("m k mark flow row element branch locals");
        let name = |(index, name): (usize, &LocalName)| match name {
            _ if index < task.arity.into() => namer.fresh(&format!("a{index}")),
            LocalName::Named(symbol) => namer.fresh(&snake_case(self.program.pool.spelling(*symbol))),
            _ => namer.fresh(&format!("t{}", index - usize::from(task.arity))),
        };
        method.locals.iter().enumerate().map(name).collect()
    }
}

impl MethodWriter<'_, '_> {
    /// The function that the method's task calls.
    fn entry(&self, function: &Function, arity: usize, mut body: TokenStream, ending: Ending) -> TokenStream {
        let arguments = &self.locals[..arity];
        if self.rests.share_locals {
            let count = number(self.locals.len());
            body = quote!(rt::with_locals(m, #count, &[#(#arguments),*], &mut |m, locals| { #body }));
        }
        let arity = number(arity);
        let result =
            if matches!(ending, Ending::Again(_)) { quote!(Result<[Term; #arity], Stop>) } else { quote!(Flow) };
        self.function(function, &quote!(#(#arguments: Term,)*), ending, &result, &body)
    }

    /// The check of the stack is in here, since a closure for each of a block's rests would fill the caller's frame.
    fn rest_function(&mut self, function: &Function, passed: &[Local], goals: &[Goal], ending: Ending) -> TokenStream {
        let (body, names) = (self.body(goals, ending), passed.iter().map(|&local| &self.locals[local as usize]));
        let parameters = if self.rests.share_locals { quote!(locals: rt::Locals,) } else { quote!(#(#names: Term,)*) };
        self.function(function, &parameters, ending, &quote!(Flow), &quote!(rt::run_rest(m, &mut |m| { #body })))
    }

    fn function(
        &self,
        function: &Function,
        parameters: &TokenStream,
        ending: Ending,
        result: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let (name, k) = (&function.name, (ending == Ending::Continue).then(|| quote!(k: Next)));
        let inline = self.is_hot.then(|| quote!(#[inline]));
        quote! { #inline pub(super) fn #name(m: &mut Machine, #parameters #k) -> #result { #body } }
    }

    fn body(&mut self, goals: &[Goal], ending: Ending) -> TokenStream {
        let mut out = TokenStream::new();
        for (index, goal) in goals.iter().enumerate() {
            let (rest, searches) = (&goals[index + 1..], self.generator.program.searches(goal));
            let last = match &goal.kind {
                GoalKind::Call(_, arguments) if rest.is_empty() && matches!(ending, Ending::Again(_)) => {
                    let arguments = self.list(arguments);
                    quote!(Ok([#arguments]))
                }
                GoalKind::Rest { number, locals, .. } => self.rest(*number, locals, ending),
                GoalKind::Act(Action::Cut, _) => {
                    let rest = self.body(rest, ending);
                    quote!(let flow = rt::attempt(m, &mut |m| { #rest }); rt::pass_cut(m, flow))
                }
                _ if searches => self.search(goal, rest, ending),
                GoalKind::Call(..) | GoalKind::Builtin(..) | GoalKind::Higher(..)
                    if rest.is_empty() && ending == Ending::Return =>
                {
                    self.call(goal, None)
                }
                _ => {
                    out.extend(self.shorten_chains(goal));
                    out.extend(self.statement(goal));
                    continue;
                }
            };
            out.extend(last);
            return out;
        }
        out.extend(if ending == Ending::Continue { self.operation("succeed", &quote!(k)) } else { quote!(Ok(())) });
        out
    }

    /// A goal that leaves no choice point.
    fn statement(&mut self, goal: &Goal) -> TokenStream {
        match &goal.kind {
            GoalKind::Let(local, value) => {
                let value = self.value(value);
                self.define(*local, &value)
            }
            GoalKind::Match(subject, pattern, parts) => self.matching(*subject, *pattern, parts),
            GoalKind::Act(action, operands) => self.action(*action, operands),
            GoalKind::Block(kind, branches) => {
                let block = self.block(*kind, branches, Ending::Return);
                quote!(let flow: Flow = #block; flow?;)
            }
            _ => {
                let call = self.call(goal, None);
                quote!(#call?;)
            }
        }
    }

    fn rest(&mut self, rest: usize, locals: &[Local], ending: Ending) -> TokenStream {
        let function = self.generator.names.function_in(self.owner.module, &format!("{}_rest", self.owner.name));
        let (names, k) =
            (locals.iter().map(|&local| &self.locals[local as usize]), (ending == Ending::Continue).then(|| quote!(k)));
        let passed = if self.rests.share_locals { quote!(locals,) } else { quote!(#(#names,)*) };
        let call = quote!(#function(m, #passed #k));
        self.pending.push((function, rest, locals.to_vec(), ending));
        call
    }

    /// A goal that may have several solutions, with all that follows it.
    fn search(&mut self, goal: &Goal, rest: &[Goal], ending: Ending) -> TokenStream {
        if let GoalKind::Scan(table, parts) = &goal.kind {
            return self.scan(*table, parts, rest, ending);
        }
        let passes_k = rest.is_empty() && ending == Ending::Continue;
        let k = match rest {
            _ if passes_k => quote!(k),
            [] => quote!(&mut rt::done),
            _ => {
                let rest = self.body(rest, ending);
                quote!(&mut |m| { #rest })
            }
        };
        let GoalKind::Block(kind, branches) = &goal.kind else { return self.call(goal, Some(k)) };
        let (binding, block) =
            ((!passes_k).then(|| quote!(let k: Next = #k;)), self.block(*kind, branches, Ending::Continue));
        quote!(#binding #block)
    }

    fn scan(&mut self, table: u32, parts: &[Part], rest: &[Goal], ending: Ending) -> TokenStream {
        let argument = |part: &Part| match *part {
            Part::Any | Part::New(_) => quote!(Term::BLANK),
            Part::Is(constant @ Operand::Constant(_)) => self.operand(constant),
            Part::Is(local) => {
                let local = self.operand(local);
                quote!(m.resolve(#local))
            }
        };
        let arguments: Vec<_> = parts.iter().map(argument).collect();
        let reads = self.definitions(parts, |column| quote!(row[#column]));
        let is_inlined = self.is_hot && self.generator.inlined_scans < MOST_INLINED_SCANS;
        self.generator.inlined_scans += usize::from(is_inlined);
        let (table, rest) = (self.generator.names.table(table), self.body(rest, ending));
        let reference = (!is_inlined).then(|| quote!(&mut));
        operation(is_inlined, "scan", &quote!(#table, &[#(#arguments),*], #reference |m, row| { #reads #rest }))
    }

    /// A call, as an expression. It has a continuation exactly if it searches.
    fn call(&mut self, goal: &Goal, k: Option<TokenStream>) -> TokenStream {
        match &goal.kind {
            GoalKind::Call(task, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|&argument| self.operand(argument)).collect();
                let function = &self.generator.names.tasks[*task as usize];
                quote!(#function(m, #(#arguments,)* #k))
            }
            GoalKind::Builtin(Builtin { function, code, .. }, arguments) => {
                let function = path(function);
                let arguments: Vec<_> = arguments.iter().map(|&argument| self.operand(argument)).collect();
                match code {
                    Code::Direct(_) | Code::Search(_) => quote!(builtins::#function(m, &[#(#arguments),*], #k)),
                    _ => quote!(builtins::#function(m, #(#arguments,)* #k)),
                }
            }
            GoalKind::Higher(higher, arguments, bodies) => {
                let (function, arguments) = (path(higher.function), self.list(arguments));
                let bodies = bodies.iter().map(|body| self.body(body, Ending::Continue));
                let k = k.filter(|_| matches!(higher.code, HigherCode::Around(_)));
                quote!(builtins::#function(m, &[#arguments], #(&mut |m, k| { #bodies },)* #k))
            }
            GoalKind::CallValue(operands) => {
                let (callee, arguments) = (self.operand(operands[0]), self.list(&operands[1..]));
                quote!(rt::call_value(m, #callee, &[#arguments], #k))
            }
            _ => quote!(::core::compile_error!("stepgen took a goal for a call that is none")),
        }
    }

    fn block(&mut self, kind: BlockKind, branches: &[Vec<Goal>], ending: Ending) -> TokenStream {
        if let (BlockKind::Not, [goals]) = (kind, branches) {
            return self.negation(goals);
        }
        let (numbers, count) = ((0..branches.len()).map(number), number(branches.len()));
        let bodies: Vec<_> = branches.iter().map(|branch| self.body(branch, ending)).collect();
        let arms = quote!({ #(#numbers => { #bodies })* _ => FAIL, });
        match kind {
            BlockKind::FirstOf | BlockKind::Cases => {
                quote!(rt::first_of(m, #count, &mut |m, branch| match branch #arms))
            }
            BlockKind::Randomly => quote!(rt::shuffle_branches(m, #count, &mut |m, branch| match branch #arms)),
            BlockKind::Sequence(slot) => {
                let slot = self.generator.names.slot(slot);
                quote!(match rt::advance_counter(m, #slot) #arms)
            }
            BlockKind::IfBinary(task) => {
                let (task, binary, other) = (self.operand(task), &bodies[0], &bodies[1]);
                quote!(if rt::is_binary(m, #task) { #binary } else { #other })
            }
            BlockKind::Once | BlockKind::Not => quote!({ #(#bodies)* }),
        }
    }

    fn negation(&mut self, goals: &[Goal]) -> TokenStream {
        let body = self.body(goals, Ending::Return);
        // A lone call has no `?` in it that would leave the method.
        let is_lone_call = matches!(
            goals,
            [Goal {
                kind: GoalKind::Call(..) | GoalKind::Builtin(..) | GoalKind::CallValue(_) | GoalKind::Scan(..),
                ..
            }]
        );
        let flow = if is_lone_call { body } else { quote!(rt::attempt(m, &mut |m| { #body })) };
        quote!({ let mark = m.mark(); let flow = #flow; rt::negate(m, mark, flow) })
    }

    /// In busy code, replaces each variable that a goal computes with or stores by what it is bound to, so that
    /// later uses need not follow the binding again.
    fn shorten_chains(&mut self, goal: &Goal) -> TokenStream {
        let mut statements = TokenStream::new();
        if self.is_hot
            && !self.rests.share_locals
            && matches!(
                goal.kind,
                GoalKind::Let(_, Value::Compute(..) | Value::Cons(_))
                    | GoalKind::Act(Action::Different | Action::Compare(_), _)
            )
        {
            goal.each_operand(&mut |operand| {
                if let Some(local) =
                    operand.local().filter(|&local| std::mem::take(&mut self.is_unresolved[local as usize]))
                {
                    let name = &self.locals[local as usize];
                    statements.extend(quote!(let #name = m.resolve(#name);));
                }
            });
        }
        statements
    }
}

/// A path below `builtins`.
pub(super) fn path(function: &str) -> TokenStream {
    let parts = function.split("::").map(|part| format_ident!("{}", part.trim()));
    quote!(#(#parts)::*)
}
