//! Turns terms into [`Value`]s.

use super::buffers::with_bytes_held;
use super::errors::take_error;
use super::limits::charge_work;
use crate::error::{Error, ErrorKind};
use crate::layout::Style;
use crate::machine::{Machine, Stop};
use crate::program::Program;
use crate::state::State;
use crate::state::objects::{Kind, Objects};
use crate::term::{Discipline, Heap, Tag, Term};
use crate::value::{Handle, Text, Token, Value};

/// Rust drops, clones and compares a value by recursion, so how deep one may be is bounded.
const MOST_DEPTH: usize = 64;

/// A small term that shares its parts can stand for a huge value.
const MOST_PARTS: usize = 1 << 23;

/// A term of the state, between calls, as a Rust value.
pub(crate) fn export_stored(state: &State, term: Term) -> Result<Value, Error> {
    let State { program, objects, heap, .. } = state;
    Exporter { program, objects, heap, parts: 0, most_parts: MOST_PARTS }.value(term, 0)
}

/// A term as a Rust value, within the call's limits. `bytes` is what the caller keeps of other values, and grows by
/// this one.
pub(crate) fn export_value(m: &mut Machine<'_>, term: Term, bytes: &mut usize) -> Result<Value, Error> {
    try_export(m, term, bytes).unwrap_or_else(|_| Err(take_error(m)))
}

/// The same, with what is wrong with the value told apart from what must end the call.
pub(crate) fn try_export(m: &mut Machine<'_>, term: Term, bytes: &mut usize) -> Result<Result<Value, Error>, Stop> {
    let most_parts = MOST_PARTS.min(m.settings.memory_limit() / size_of::<Value>());
    let mut exporter = Exporter { program: m.program, objects: &m.state.objects, heap: &m.heap, parts: 0, most_parts };
    let (value, parts) = (exporter.value(term, 0), exporter.parts);
    let value = value.inspect(|_| *bytes += parts * size_of::<Value>());
    with_bytes_held(m, *bytes, |m| charge_work(m, parts))?;
    Ok(value)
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
                let entry = |pair: &[Term; 2]| Ok((self.value(pair[0], depth + 1)?, self.value(pair[1], depth + 1)?));
                Value::Map(heap.entries(term).iter().map(entry).collect::<Result<_, Error>>()?)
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
        let prioritised = |items: Vec<Value>| items.into_iter().map(with_priority).collect::<Result<_, _>>();
        Ok(match self.heap.discipline(queue) {
            Discipline::Highest => Value::MaxQueue(prioritised(items)?),
            Discipline::Lowest => Value::MinQueue(prioritised(items)?),
            Discipline::Stack => Value::Stack(items),
            Discipline::Queue => Value::Queue(items),
            Discipline::Set => Value::Set(items),
        })
    }
}

/// An exported `[item priority]` pair, taken apart.
fn with_priority(pair: Value) -> Result<(Value, f32), Error> {
    let parts = if let Value::Tuple(parts) = pair { parts } else { Vec::new() };
    match <[Value; 2]>::try_from(parts) {
        Ok([item, Value::Int(priority)]) => Ok((item, priority as f32)),
        Ok([item, Value::Float(priority)]) => Ok((item, priority)),
        _ => Err(Error::new(ErrorKind::Type, "a priority queue holds something other than `[item number]`")),
    }
}
