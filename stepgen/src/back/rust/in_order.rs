//! Writes the body of a task that tries its methods one after another.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use step_runtime::internal::{Exhaustion, selector};

use super::method_writer::operation;
use super::names::{Function, Names, number};
use crate::ir::{Attempt, Ending, InOrder, Looping, MethodSet, Retry, Switch, Task};

pub(super) struct InOrderWriter<'w> {
    pub task: &'w Task,
    pub plan: &'w InOrder,
    /// The task's own function.
    pub function: &'w Function,
    /// The task as a value.
    pub term: &'w TokenStream,
    pub arguments: &'w [Ident],
    /// The function and the site of each method.
    pub methods: Vec<(&'w Function, u32)>,
}

impl InOrderWriter<'_> {
    /// `count_call` is the statement that each call starts with, as does each turn of a loop.
    pub fn body(&self, names: &mut Names<'_>, count_call: Option<&TokenStream>) -> TokenStream {
        let InOrder { switches, attempts, notes_success } = self.plan;
        let mark = attempts.iter().any(|attempt| attempt.retry != Retry::Never).then(|| quote!(let mark = m.mark();));
        let selection = switches.iter().enumerate().map(|(index, switch)| {
            let (earlier, matched) = ((index > 0).then(|| quote!(methods &)), self.switch(names, switch));
            quote!(let methods: u32 = #earlier #matched;)
        });
        let start = quote!(#count_call #mark #(#selection)*);

        // If the last method is sure to end the call, it is the function's result, and the methods cannot run out.
        let closing = attempts.len().checked_sub(1).filter(|&last| self.is_sure_to_end_call(last));
        let tried = (0..closing.unwrap_or(attempts.len())).map(|place| self.attempt_if_candidate(place));
        let result = closing.map_or_else(|| self.exhaustion(), |last| self.outcome(last));
        if self.plan.may_loop() {
            return quote!(loop { #start #(#tried)* return #result; });
        }
        let note = notes_success.then(|| {
            quote! {
                let succeeded = ::core::cell::Cell::new(false);
                let k: Next = &mut rt::noting_success(&succeeded, k);
            }
        });
        quote!(#note #start #(#tried)* #result)
    }

    fn is_sure_to_end_call(&self, place: usize) -> bool {
        let Attempt { ending, retry } = self.plan.attempts[place];
        retry == Retry::Never && !matches!(ending, Ending::Again(_)) && self.plan.always_tries(place)
    }

    /// A `match` that gives a bit for each method that the argument lets through.
    fn switch(&self, names: &mut Names<'_>, switch: &Switch) -> TokenStream {
        let arms = switch.cases.iter().map(|&(case, methods)| {
            let pattern = if case == selector::SEQUENCE { quote!(selector::SEQUENCE) } else { names.pattern(case) };
            let methods = self.bits(methods);
            quote!(#pattern => #methods,)
        });
        let argument = &self.arguments[switch.argument];
        let (all, others) = (self.bits(MethodSet::first(self.methods.len())), self.bits(switch.otherwise));
        quote!(match selector::of(m.resolve(#argument)) { #(#arms)* selector::UNBOUND => #all, _ => #others, })
    }

    fn bits(&self, MethodSet(bits): MethodSet) -> Literal {
        format!("0b{bits:0width$b}", width = self.methods.len()).parse().unwrap_or_else(|_| number(bits))
    }

    fn attempt_if_candidate(&self, place: usize) -> TokenStream {
        let (attempt, bit) = (self.attempt(place), self.bits(MethodSet::from_iter([place])));
        if self.plan.always_tries(place) { attempt } else { quote!(if methods & #bit != 0 { #attempt }) }
    }

    /// Tries a method, and leaves the task's function unless the next method is due.
    fn attempt(&self, place: usize) -> TokenStream {
        let Attempt { ending, retry } = self.plan.attempts[place];
        if let Ending::Again(looping) = ending {
            return self.last_call(place, looping, retry);
        }
        let (outcome, undo) = (self.outcome(place), self.undo());
        let condition = match retry {
            Retry::Never => return quote!(return #outcome;),
            Retry::UnlessReturned => {
                let (call, then) = (self.direct_call(place), self.then());
                return quote!(match #call { FAIL => #undo, flow => return #then, });
            }
            Retry::Always => None,
            Retry::UnlessSucceeded => Some(quote!(if !succeeded.get())),
            Retry::UnlessCut => Some(quote!(if !rt::was_cut(m))),
        };
        quote!(match #outcome { FAIL #condition => #undo, flow => return flow, })
    }

    /// Tries a method whose function returns the arguments of its last call. Its retry has no condition.
    fn last_call(&self, place: usize, looping: Looping, retry: Retry) -> TokenStream {
        let (arguments, site) = (self.arguments, number(self.methods[place].1));
        let (call, undo) = (self.direct_call(place), self.undo());
        let again =
            quote!({ [#(#arguments),*] = next; rt::charge_call(m).at(m, #site, [#(#arguments),*])?; continue; });
        let success = match looping {
            Looping::Always => quote!(Ok(next) => #again),
            Looping::IfLastCandidate => {
                let (function, indexes, later) = (self.function, (0..arguments.len()).map(number), number(place + 1));
                let recursion = if self.task.searches {
                    quote!(#function(m, #(next[#indexes],)* k).at_before(m, #site, [#(#arguments),*], k))
                } else {
                    quote!(#function(m, #(next[#indexes]),*).at(m, #site, [#(#arguments),*]))
                };
                quote! {
                    Ok(next) if methods >> #later == 0 => #again
                    Ok(next) => match #recursion { FAIL => #undo, flow => return flow, },
                }
            }
        };
        let failure = (retry != Retry::Never).then(|| quote!(Err(Stop::Fail) => #undo,));
        quote!(match #call { #success #failure Err(stop) => return Err(stop), })
    }

    /// A call of a method, which passes each solution to `k` if the task has one.
    fn outcome(&self, place: usize) -> TokenStream {
        if self.plan.attempts[place].ending == Ending::Continue {
            let (arguments, function, site) = (self.arguments, self.methods[place].0, number(self.methods[place].1));
            return quote!(#function(m, #(#arguments,)* k).at_before(m, #site, [#(#arguments),*], k));
        }
        let (call, then) = (self.direct_call(place), self.then());
        if self.task.searches { quote!({ let flow = #call; #then }) } else { call }
    }

    /// A call of a method that takes no continuation.
    fn direct_call(&self, place: usize) -> TokenStream {
        let (arguments, function, site) = (self.arguments, self.methods[place].0, number(self.methods[place].1));
        quote!(#function(m, #(#arguments),*).at(m, #site, [#(#arguments),*]))
    }

    /// What the call does when its methods have run out.
    fn exhaustion(&self) -> TokenStream {
        let (term, arguments) = (self.term, self.arguments);
        let error = quote!(rt::call_failed(m, #term, &[#(#arguments),*]));
        if self.task.exhaustion == Exhaustion::Fail {
            quote!(FAIL)
        } else if self.plan.notes_success {
            quote!(if succeeded.get() { FAIL } else { #error })
        } else {
            error
        }
    }

    fn then(&self) -> TokenStream {
        operation(self.task.is_hot, "then", &quote!(flow, k))
    }

    fn undo(&self) -> TokenStream {
        operation(self.task.is_hot, "undo", &quote!(mark))
    }
}
