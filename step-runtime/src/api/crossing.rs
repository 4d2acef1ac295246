//! Between [`Value`]s and terms.

use super::{Error, ErrorKind, Handle, Text, Value};
use crate::layout::Style;
use crate::machine::{Machine, Stop};
use crate::program::Program;
use crate::state::State;
use crate::state::objects::{Kind, Objects};
use crate::term::{Discipline, Heap, Tag, Term};
use crate::value::Token;

/// Rust drops, clones and compares a value by recursion, so how deep one may be is bounded.
const MOST_DEPTH: usize = 64;
/// A small term that shares its parts can stand for a huge value.
const MOST_PARTS: usize = 1 << 23;

/// A term as a Rust value.
pub(crate) fn export(state: &State, term: Term) -> Result<Value, Error> {
    let State { program, objects, heap, .. } = state;
    Exporter { program, objects, heap, parts: 0, most_parts: MOST_PARTS }.value(term, 0)
}

struct Exporter<'e> {
    program: &'e Program,
    objects: &'e Objects,
    heap: &'e Heap,
    parts: usize,
    most_parts: usize,
}

impl Exporter<'_> {
    fn value(&mut self, term: Term, depth: usize) -> Result<Value, Error> {
        let (heap, term) = (self.heap, self.heap.resolve(term));
        self.count(1, depth)?;
        Ok(match term.tag() {
            Tag::Variable => Value::Unbound,
            Tag::Null => Value::Null,
            Tag::Bool => Value::Bool(term == Term::TRUE),
            Tag::Int => Value::Int(term.as_int()),
            Tag::Float => Value::Float(term.as_float()),
            Tag::Symbol | Tag::String => Value::String(self.string(term)?),
            Tag::Quoted => Value::String(self.string(heap.cell(term, 0))?),
            Tag::Task => Value::Task(self.program.task_name(term.index() as u32).to_owned()),
            Tag::Marker => Value::Text(Text(vec![Token::Marker(term.as_marker())])),
            Tag::Text => Value::Text(self.text(term)?),
            Tag::Tuple | Tag::Cons => Value::Tuple(self.elements(term, depth)?),
            Tag::EmptyList => Value::List(Vec::new()),
            Tag::List => Value::List(self.elements(term, depth)?),
            Tag::Structure => {
                let features =
                    std::iter::successors(heap.feature(heap.cell(term, 0)), |&[_, _, next]| heap.feature(next));
                let feature = |[name, value, _]: [Term; 3]| Ok((self.string(name)?, self.value(value, depth + 1)?));
                Value::Structure(features.map(feature).collect::<Result<_, Error>>()?)
            }
            Tag::Dictionary => {
                let entry = |pair: &[Term]| Ok((self.value(pair[0], depth + 1)?, self.value(pair[1], depth + 1)?));
                Value::Map(heap.cells(term)[1..].chunks(2).map(entry).collect::<Result<_, Error>>()?)
            }
            Tag::Queue => self.queue(term, depth)?,
            Tag::Object => self.object(term, depth)?,
            Tag::Handle => {
                let [kind, high, low] = heap.fields(term);
                Value::Handle(Handle { kind: self.string(kind)?.into(), bits: high.as_bits() << 32 | low.as_bits() })
            }
            _ => {
                return Err(Error::new(ErrorKind::Type, "a lambda, method or frame cannot cross to Rust"));
            }
        })
    }

    fn object(&mut self, object: Term, depth: usize) -> Result<Value, Error> {
        let object = &self.objects[object];
        if let (Kind::Box, Some(&value)) = (object.kind, object.items.last()) {
            let outer = std::mem::replace(&mut self.heap, &object.items);
            return self.value(value, depth + 1).inspect(|_| self.heap = outer);
        }
        let items = object.items.iter().map(|&item| self.value(item, depth + 1)).collect::<Result<_, _>>()?;
        Ok(if object.kind == Kind::HashSet { Value::Set(items) } else { Value::Tuple(items) })
    }

    fn count(&mut self, parts: usize, depth: usize) -> Result<(), Error> {
        self.parts += parts;
        if depth <= MOST_DEPTH && self.parts <= self.most_parts {
            return Ok(());
        }
        let most = self.most_parts;
        let message = format!("a value for Rust is cyclic, or has more than {MOST_DEPTH} levels or {most} parts");
        Err(Error::new(ErrorKind::Limit, message))
    }

    fn string(&mut self, string: Term) -> Result<String, Error> {
        let mut text = String::new();
        self.program.push_characters(self.heap, string, &mut text);
        self.count(text.len() / size_of::<Value>(), 0).map(|()| text)
    }

    fn text(&mut self, text: Term) -> Result<Text, Error> {
        self.count(text.size() / 2, 0)?;
        let (tokens, styles) = self.heap.cells(text).split_at(text.size() / 2);
        let token = |(&token, style): (&Term, &Term)| match token.tag() {
            Tag::Marker => Ok(Token::Marker(token.as_marker())),
            _ => Ok(Token::Word(self.string(token)?, Style(style.as_int() as u8))),
        };
        tokens.iter().zip(styles).map(token).collect::<Result<_, _>>().map(Text)
    }

    fn elements(&mut self, mut rest: Term, depth: usize) -> Result<Vec<Value>, Error> {
        let mut elements = Vec::new();
        while let Some([head, tail]) = self.heap.split(rest) {
            elements.push(self.value(head, depth + 1)?);
            rest = self.heap.resolve(tail);
            if elements.len() > self.heap.len() {
                return Err(Error::new(ErrorKind::Limit, "a value for Rust is cyclic"));
            }
        }
        if !(rest.is(Tag::Tuple) || rest.is(Tag::Text)) {
            return Err(Error::new(ErrorKind::Type, "a `|` list whose tail is no tuple cannot cross to Rust"));
        }
        Ok(elements)
    }

    fn queue(&mut self, queue: Term, depth: usize) -> Result<Value, Error> {
        let mut terms = Vec::new();
        self.heap.queue_items(queue, &mut terms);
        let items = terms.into_iter().map(|item| self.value(item, depth + 1)).collect::<Result<Vec<_>, _>>()?;
        let prioritised =
            |items: Vec<Value>| items.into_iter().map(super::FromStep::from_step).collect::<Result<_, _>>();
        Ok(match self.heap.discipline(queue) {
            Discipline::Highest => Value::MaxQueue(prioritised(items)?),
            Discipline::Lowest => Value::MinQueue(prioritised(items)?),
            Discipline::Stack => Value::Stack(items),
            Discipline::Queue => Value::Queue(items),
            Discipline::Set => Value::Set(items),
        })
    }
}

impl Machine<'_> {
    /// [`export`], within the call's limits. `bytes` is what the caller keeps of other values, and grows by this one.
    pub(crate) fn export(&mut self, term: Term, bytes: &mut usize) -> Result<Value, Error> {
        self.try_export(term, bytes).unwrap_or_else(|_| Err(self.take_error()))
    }

    /// The same, with what is wrong with the value told apart from what must end the call.
    pub(crate) fn try_export(&mut self, term: Term, bytes: &mut usize) -> Result<Result<Value, Error>, Stop> {
        let most_parts = MOST_PARTS.min(self.memory_limit() / size_of::<Value>());
        let mut exporter =
            Exporter { program: self.program, objects: &self.state.objects, heap: &self.heap, parts: 0, most_parts };
        let (value, parts) = (exporter.value(term, 0), exporter.parts);
        let value = value.inspect(|_| *bytes += parts * size_of::<Value>());
        self.holding(*bytes, |m| m.work(parts))?;
        Ok(value)
    }

    /// A Rust value as a term.
    pub(crate) fn import(&mut self, value: &Value) -> Result<Term, Stop> {
        self.with_stack(|m| match value {
            Value::Unbound => Ok(m.variable(Term::HOLE)),
            Value::Null => Ok(Term::NULL),
            Value::Bool(value) => Ok(Term::bool(*value)),
            Value::Int(value) => Ok(Term::int(*value)),
            Value::Float(value) => Ok(Term::float(*value)),
            Value::String(text) => m.string(text),
            Value::Text(text) => m.import_text(text),
            Value::Tuple(items) => m.import_each(items, Self::import, |m, terms| m.build(Tag::Tuple, terms)),
            Value::List(items) => m.import_each(items, Self::import, |m, terms| {
                Ok(terms.iter().rfold(Term::EMPTY_LIST, |list, &item| m.push_front(list, item)))
            }),
            Value::Structure(features) => m.with_terms(|m, terms| {
                let mut names = std::collections::HashSet::new();
                for (name, value) in features.iter().filter(|(name, _)| names.insert(name)) {
                    terms.extend([m.string(name)?, m.import(value)?]);
                }
                Ok(m.structure(terms))
            }),
            Value::Map(entries) => {
                m.import_each(entries.iter().flat_map(|(key, value)| [key, value]), Self::import, Self::dictionary)
            }
            Value::Set(items) => m.import_queue(Discipline::Set, items, Self::import),
            Value::Stack(items) => m.import_queue(Discipline::Stack, items, Self::import),
            Value::Queue(items) => m.import_queue(Discipline::Queue, items, Self::import),
            Value::MaxQueue(items) => m.import_queue(Discipline::Highest, items, Self::import_prioritised),
            Value::MinQueue(items) => m.import_queue(Discipline::Lowest, items, Self::import_prioritised),
            Value::Task(name) => m.task_named(name),
            Value::Handle(handle) => m.handle(&handle.kind, handle.bits),
        })
    }

    /// The task with this name, as a value.
    pub(crate) fn task_named(&mut self, name: &str) -> Result<Term, Stop> {
        let task = self.program.task_named(name).map(Term::task);
        task.ok_or_else(|| self.raise(ErrorKind::Undefined, format!("the program has no task `{name}`")))
    }

    /// One of the game's opaque values.
    pub fn handle(&mut self, kind: &str, bits: u64) -> Result<Term, Stop> {
        let kind = self.string(kind)?;
        Ok(self.heap.build(Tag::Handle, &[kind, Term::bits(bits >> 32), Term::bits(bits & 0xffff_ffff)]))
    }

    pub(crate) fn import_text(&mut self, text: &Text) -> Result<Term, Stop> {
        self.with_terms(|m, cells| {
            cells.resize(text.0.len() * 2, Term::int(0));
            for (index, token) in text.0.iter().enumerate() {
                match token {
                    Token::Marker(marker) => cells[index] = Term::marker(*marker),
                    Token::Word(word, style) => {
                        cells[index] = m.string(word)?;
                        cells[text.0.len() + index] = Term::int(style.0.into());
                    }
                }
            }
            m.build(Tag::Text, cells)
        })
    }

    /// Imports each item, and hands the terms to `build`.
    pub(crate) fn import_each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        import: impl Fn(&mut Self, T) -> Result<Term, Stop>,
        build: impl FnOnce(&mut Self, &[Term]) -> Result<Term, Stop>,
    ) -> Result<Term, Stop> {
        self.with_terms(|m, terms| {
            for item in items {
                terms.push(import(m, item)?);
            }
            build(m, terms)
        })
    }

    fn import_queue<'v, T>(
        &mut self,
        discipline: Discipline,
        items: &'v [T],
        import: fn(&mut Self, &'v T) -> Result<Term, Stop>,
    ) -> Result<Term, Stop> {
        let stored = |m: &mut Self, item| import(m, item).and_then(|term| m.store(term));
        self.import_each(items, stored, |m, terms| {
            if discipline != Discipline::Set {
                return m.queue_of(discipline, terms);
            }
            // A dictionary's keys are the distinct items, in order.
            let keys =
                m.import_each(terms.iter().flat_map(|&item| [item, Term::NULL]), |_, term| Ok(term), Self::dictionary)?;
            m.import_each(
                (1..keys.size()).step_by(2),
                |m, offset| Ok(m.heap.cell(keys, offset)),
                |m, terms| m.queue_of(discipline, terms),
            )
        })
    }

    fn import_prioritised(&mut self, (item, priority): &(Value, f32)) -> Result<Term, Stop> {
        let item = self.import(item)?;
        Ok(self.tuple(&[item, Term::float(*priority)]))
    }
}
