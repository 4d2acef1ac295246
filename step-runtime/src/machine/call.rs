//! Calling values that are known only at run time.

use super::exclusion::el_query;
use super::{FAIL, Flow, Machine, Next, Piece, Spelling, Stop, test};
use crate::ErrorKind;
use crate::program::{Code, Traits};
use crate::term::{Tag, Term};

impl Machine<'_> {
    /// Calls any value.
    pub fn call(&mut self, callee: Term, arguments: &[Term], k: Next<'_>) -> Flow {
        self.work(1)?;
        let callee = self.resolve(callee);
        self.with_stack(|m| match callee.tag() {
            Tag::Task => m.call_task(callee.index() as u32, arguments, k),
            Tag::Lambda => m.call_lambda(callee, arguments, k),
            _ => m.call_data(callee, arguments, k),
        })
    }

    pub(crate) fn call_task(&mut self, task: u32, arguments: &[Term], k: Next<'_>) -> Flow {
        let info = &self.program.tasks[task as usize];
        let (arity, variadic) = (usize::from(info.arity), info.traits.has(Traits::VARIADIC));
        if info.traits.has(Traits::SUFFIX) {
            let token = self.take_last_token()?;
            return self.run_task(task, &[token], k);
        }
        if arguments.len() < arity || arguments.len() > arity && !variadic {
            let wanted = format!("{}{arity}", if variadic { "at least " } else { "" });
            return Err(self.wrong_count(Term::task(task), &wanted, arguments));
        }
        self.run_task(task, arguments, k)
    }

    /// Runs a task's code, given the right number of arguments.
    pub(crate) fn run_task(&mut self, task: u32, arguments: &[Term], k: Next<'_>) -> Flow {
        let program = self.program;
        match (program.tasks[task as usize].code, &program.evaluator) {
            (Code::Evaluated, Some(evaluator)) => evaluator.call(self, task, arguments, k),
            (code, _) => code
                .run(self, arguments, k)
                .unwrap_or_else(|| Err(self.wrong_count(Term::task(task), "another number", arguments))),
        }
    }

    fn call_lambda(&mut self, lambda: Term, arguments: &[Term], k: Next<'_>) -> Flow {
        self.spend()?;
        let copy = self.renew(lambda)?;
        let [_, patterns, goals] = self.heap.fields(copy);
        test(patterns.size() == arguments.len())?;
        for (offset, &argument) in arguments.iter().enumerate() {
            self.unify(self.heap.cell(patterns, offset), argument)?;
        }
        self.with_terms(|m, list| {
            list.extend_from_slice(m.heap.cells(goals));
            m.holding(size_of_val(list.as_slice()), |m| m.call_goals(list, k))
        })
    }

    fn call_data(&mut self, callee: Term, arguments: &[Term], k: Next<'_>) -> Flow {
        match (callee.tag(), arguments) {
            (Tag::Text, _) => self.write_text(callee, false)?,
            (Tag::Bool, []) => test(callee == Term::TRUE)?,
            (Tag::Bool, _) => return Err(self.wrong_count(callee, "0", arguments)),
            (Tag::Dictionary, &[key, value]) => return self.look_up(callee, key, value, k),
            (Tag::Dictionary, _) => return Err(self.wrong_count(callee, "2", arguments)),
            (Tag::Tuple | Tag::Cons | Tag::List | Tag::EmptyList | Tag::Queue, _) => {
                let &[element] = arguments else { return Err(self.wrong_count(callee, "1", arguments)) };
                let sequence = self.expect_sequence("a call", callee)?;
                return self.fast_member(element, sequence, k);
            }
            // In a goal, the name of the exclusion-logic query is a string like the other separators.
            (Tag::Symbol, [_, ..]) if self.program.spelling(callee) == "/" => return el_query(self, arguments, k),
            (Tag::Variable, _) => return Err(self.unbound("the task position of a call", callee)),
            (Tag::Null, _) | (_, [_, ..]) => {
                let call = self.show_call(callee, arguments);
                return Err(
                    self.raise(ErrorKind::Type, format!("{call} cannot be called: it does not start with a task"))
                );
            }
            (_, []) => match self.program.mention {
                Some(mention) => return self.call_task(mention, &[callee], k),
                None if callee.is_string() => self.emit(Piece::of(callee))?,
                None => self.write(callee, Spelling { underscores_as_spaces: true, capital: false })?,
            },
        }
        self.succeed(k)
    }

    /// Each element in turn if `element` is unbound; otherwise one success if some element is equal.
    pub(crate) fn fast_member(&mut self, element: Term, sequence: Term, k: Next<'_>) -> Flow {
        if self.resolve(element).is_variable() {
            return self.member(element, sequence, k);
        }
        self.position(element, sequence)?.ok_or(Stop::Fail)?;
        self.succeed(k)
    }

    /// One success for each leading element that unifies.
    pub(crate) fn member(&mut self, element: Term, mut rest: Term, k: Next<'_>) -> Flow {
        let (mark, mut steps) = (self.mark(), 0);
        while let Some([head, tail]) = self.heap.split(self.resolve(rest)) {
            match self.unify(element, head).and_then(|()| self.succeed(k)) {
                FAIL => self.undo(mark),
                flow => return flow,
            }
            self.stride(&mut steps)?;
            rest = tail;
        }
        FAIL
    }

    /// The index of the first equal element of a sequence.
    pub(crate) fn position(&mut self, element: Term, mut rest: Term) -> Result<Option<usize>, Stop> {
        let mut index = 0;
        while let Some([head, tail]) = self.heap.split(self.resolve(rest)) {
            if self.equal(element, head)? {
                return Ok(Some(index));
            }
            self.stride(&mut index)?;
            rest = tail;
        }
        Ok(None)
    }

    /// A goal as one run of cells, the first of which is what it calls.
    pub(crate) fn expect_goal(&mut self, goal: Term) -> Result<Term, Stop> {
        let cells = if self.resolve(goal).is(Tag::Text) { None } else { self.flat_tuple(goal)? };
        cells
            .filter(|cells| *cells != Term::NIL)
            .ok_or_else(|| self.wrong_type("a higher-order task", "a call in brackets", goal))
    }

    pub(crate) fn check_goals(&mut self, goals: &[Term]) -> Flow {
        goals.iter().try_for_each(|&goal| self.expect_goal(goal).map(drop))
    }

    /// Runs `work` on what a goal calls and on its arguments, with `extra` ones after them.
    pub(crate) fn with_goal(
        &mut self,
        goal: Term,
        extra: &[Term],
        work: impl FnOnce(&mut Self, Term, &[Term]) -> Flow,
    ) -> Flow {
        let cells = self.expect_goal(goal)?;
        self.with_terms(|m, call| {
            call.extend(m.heap.cells(cells).iter().chain(extra));
            m.work(call.len() / 8)?;
            m.holding(size_of_val(call.as_slice()), |m| work(m, m.resolve(call[0]), &call[1..]))
        })
    }

    /// Runs goals in sequence, with backtracking between them.
    pub(crate) fn call_goals(&mut self, goals: &[Term], k: Next<'_>) -> Flow {
        match goals {
            [] => self.succeed(k),
            [last] => self.with_goal(*last, &[], |m, callee, arguments| m.call(callee, arguments, k)),
            [first, rest @ ..] => self.call_goals(&[*first], &mut |m| m.call_goals(rest, k)),
        }
    }

    /// Whether a value is a task or lambda of two arguments.
    pub fn is_binary(&self, term: Term) -> bool {
        let term = self.resolve(term);
        match term.tag() {
            Tag::Task => self.program.tasks[term.index()].traits.has(Traits::BINARY),
            Tag::Lambda => self.heap.cell(term, 1).size() == 2,
            _ => false,
        }
    }
}
