//! Finds out whether any head of a task can match a call, without comparing every call with every head.

use std::collections::HashMap;

use crate::front::step::ast::{Method, Term, TermKind, Token};
use crate::front::step::scope::{Meaning, Scope, Task};

pub(super) const BRACKET_GUARD: &str =
    "`[Name ?x]` in a head matches a tuple; a guard is written `(Name ?x)`, except with `--edition 2020`";

/// Whether a head argument has the form that the 2020 paper gives to guards.
pub(super) fn is_bracket_guard(argument: &Term) -> bool {
    matches!(argument.goal(), Some((task, [variable])) if task.global().is_some() && variable.is_variable())
}

/// Terms with different keys never unify.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key<'a> {
    Null,
    Bool(bool),
    EmptyList,
    Int(i32),
    Float(u32),
    String(&'a str),
    Task(usize),
    /// A tuple or text.
    Sequence,
    Structure,
}

impl<'a> Key<'a> {
    /// `None` for a term that might unify with anything.
    pub fn of(term: &'a Term, scope: &Scope<'_>) -> Option<Self> {
        Some(match &term.kind {
            TermKind::Null => Self::Null,
            TermKind::Bool(value) => Self::Bool(*value),
            TermKind::EmptyList => Self::EmptyList,
            TermKind::Int(value) => Self::Int(*value),
            // Adding zero makes the two zeros equal.
            TermKind::Float(value) => Self::Float((value + 0.0).to_bits()),
            TermKind::String(text) => Self::String(text),
            TermKind::Text(_) | TermKind::Tuple(..) => Self::Sequence,
            TermKind::Structure(_) => Self::Structure,
            TermKind::Global(name) => match scope.fixed_meaning(name)? {
                Meaning::Task(number) => Self::Task(number),
                Meaning::EmptyList => Self::EmptyList,
                _ => return None,
            },
            TermKind::Local(_) | TermKind::Anonymous | TermKind::Lambda(..) | TermKind::Formula(..) => return None,
        })
    }

    /// Whether terms with this key always unify.
    pub fn is_exact(self) -> bool {
        !matches!(self, Self::Sequence | Self::Structure)
    }
}

/// The methods of one task, by what they have as one argument.
#[derive(Default)]
struct Column<'a> {
    by_key: HashMap<Key<'a>, Vec<&'a Method>>,
    without_key: Vec<&'a Method>,
}

impl<'a> Column<'a> {
    fn new(task: &Task<'a>, position: usize, scope: &Scope<'_>) -> Self {
        let mut column = Self::default();
        for &(method, _) in &task.methods {
            match Key::of(&method.arguments[position], scope) {
                Some(key) => column.by_key.entry(key).or_default().push(method),
                None => column.without_key.push(method),
            }
        }
        column
    }

    fn candidates(&self, key: Key<'a>) -> [&[&'a Method]; 2] {
        [self.by_key.get(&key).map_or(&[], Vec::as_slice), &self.without_key]
    }
}

pub(super) enum Verdict {
    MayMatch,
    /// No head can match the argument at this position.
    NoMatchAt(usize),
    /// Each argument suits some head, but no head suits them all.
    NoMatch,
}

pub(super) struct Heads<'a> {
    scope: &'a Scope<'a>,
    /// By task number and position, each made when it is first needed.
    columns: HashMap<(usize, usize), Column<'a>>,
    /// How many more pairs of terms may be compared. When none may, anything is taken to match.
    fuel: usize,
}

impl<'a> Heads<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        const SHARED_FUEL: usize = 1_000_000;
        Self { scope, columns: HashMap::new(), fuel: SHARED_FUEL }
    }

    pub fn judge(&mut self, number: usize, arguments: &[Option<&'a Term>]) -> Verdict {
        const FUEL_PER_CALL: usize = 256;
        const TRIED_WITHOUT_INDEX: usize = 4;
        let (scope, task) = (self.scope, &self.scope.tasks[number]);
        let mut fuel = self.fuel + FUEL_PER_CALL;
        let mut may_match = |method: &Method| {
            let mut pairs = arguments.iter().zip(&method.arguments);
            pairs.all(|(argument, pattern)| {
                argument.is_none_or(|argument| may_unify(argument, pattern, scope, &mut fuel))
            })
        };
        let mut verdict = Verdict::MayMatch;
        if !task.methods.iter().take(TRIED_WITHOUT_INDEX).any(|(method, _)| may_match(method)) {
            let keyed =
                |(position, argument): (usize, &Option<&'a Term>)| Some((position, Key::of((*argument)?, scope)?));
            let keys: Vec<_> = arguments.iter().enumerate().filter_map(keyed).collect();
            for &(position, _) in &keys {
                self.columns.entry((number, position)).or_insert_with(|| Column::new(task, position, scope));
            }
            let choices =
                keys.iter().map(|&(position, key)| (position, self.columns[&(number, position)].candidates(key)));
            verdict = match choices.min_by_key(|(_, [keyed, others])| keyed.len() + others.len()) {
                Some((position, [[], []])) => Verdict::NoMatchAt(position),
                Some((_, lists)) if !lists.into_iter().flatten().any(|method| may_match(method)) => Verdict::NoMatch,
                _ => Verdict::MayMatch,
            };
        }
        self.fuel = fuel;
        verdict
    }
}

/// Variables are taken one at a time, so this errs towards yes.
fn may_unify(a: &Term, b: &Term, scope: &Scope<'_>, fuel: &mut usize) -> bool {
    if *fuel == 0 {
        return true;
    }
    *fuel -= 1;
    let (Some(a_key), Some(b_key)) = (Key::of(a, scope), Key::of(b, scope)) else { return true };
    let may_be_as_long =
        |a: usize, a_is_open: bool, b: usize, b_is_open: bool| a == b || if a < b { a_is_open } else { b_is_open };
    match (&a.kind, &b.kind) {
        (TermKind::Tuple(a, a_tail), TermKind::Tuple(b, b_tail)) => {
            may_be_as_long(a.len(), a_tail.is_some(), b.len(), b_tail.is_some())
                && a.iter().zip(b).all(|(a, b)| may_unify(a, b, scope, fuel))
        }
        (TermKind::Text(a), TermKind::Text(b)) => {
            *fuel = fuel.saturating_sub(a.len().min(b.len()));
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| word(a) == word(b))
        }
        (TermKind::Text(tokens), TermKind::Tuple(elements, tail))
        | (TermKind::Tuple(elements, tail), TermKind::Text(tokens)) => {
            *fuel = fuel.saturating_sub(tokens.len().min(elements.len()));
            let may_be =
                |(token, element)| Key::of(element, scope).is_none_or(|key| word(token).map(Key::String) == Some(key));
            may_be_as_long(tokens.len(), false, elements.len(), tail.is_some())
                && tokens.iter().zip(elements).all(may_be)
        }
        _ => a_key == b_key,
    }
}

fn word(token: &Token) -> Option<&str> {
    if let Token::Word(word, _) = token { Some(word) } else { None }
}
