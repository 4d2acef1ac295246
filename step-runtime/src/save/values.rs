//! Between a save's items and the values that Rust sees, with no program at hand.

use super::damage::damaged;
use super::format::{Body, Collection, CollectionKind, Entry, Item, LONGEST_INLINE_STRING, Order, Record};
use super::names::{style_bits, style_of};
use crate::layout::Marker;
use crate::value::{Handle, Text, Token, Value};
use crate::{Error, ErrorKind};

/// Rust drops, clones and compares a value by recursion, so how deep one may be is bounded.
const MOST_DEPTH: usize = 64;
/// A few entries that share their parts can stand for a huge value, so one reader gives only so many parts in all.
const MOST_PARTS: usize = 1 << 23;

pub(super) struct Reader<'b> {
    entries: &'b [Entry],
    collections: Vec<&'b Collection>,
    parts_left: usize,
}

fn too_large() -> Error {
    Error::new(
        ErrorKind::Limit,
        format!("a value is cyclic, or has more than {MOST_DEPTH} levels or {MOST_PARTS} parts"),
    )
}

impl<'b> Reader<'b> {
    pub fn new(body: &'b Body) -> Self {
        let collections =
            body.records.iter().filter_map(|record| if let Record::Collection(it) = record { Some(it) } else { None });
        Self { entries: &body.entries, collections: collections.collect(), parts_left: MOST_PARTS }
    }

    pub fn value(&mut self, item: &Item) -> Result<Value, Error> {
        self.part(item, 0)
    }

    fn count(&mut self, parts: usize) -> Result<(), Error> {
        self.parts_left = self.parts_left.checked_sub(parts).ok_or_else(too_large)?;
        Ok(())
    }

    fn entry(&self, place: u32) -> Result<&'b Entry, Error> {
        self.entries.get(place as usize).ok_or_else(|| damaged("a value refers to no earlier entry"))
    }

    fn part(&mut self, item: &Item, depth: usize) -> Result<Value, Error> {
        self.count(if depth > MOST_DEPTH { usize::MAX } else { 1 })?;
        Ok(match item {
            Item::Entry(place) => return self.compound(self.entry(*place)?, depth + 1),
            Item::Null | Item::Padding => Value::Null,
            Item::Bool(value) => Value::Bool(*value),
            Item::Int(value) => Value::Int(*value),
            Item::Float(digits) => Value::Float(digits.parse().map_err(|_| damaged("a float is not a number"))?),
            Item::String(text) => Value::String(text.clone()),
            Item::EmptyList => Value::List(Vec::new()),
            Item::EmptyQueue(order) => self.queue(*order, &[], &[], depth)?,
            Item::Marker(_) => Value::Text(Text(vec![self.token(item, 0, depth)?])),
            Item::Task(name) | Item::Builtin(name) => Value::Task(name.clone()),
            Item::Collection(place) => {
                let collection =
                    *self.collections.get(*place as usize).ok_or_else(|| damaged("a value refers to no collection"))?;
                let items = self.parts(&collection.items, depth + 1)?;
                if collection.kind == CollectionKind::HashSet { Value::Set(items) } else { Value::Tuple(items) }
            }
            Item::Method(_) | Item::Global(_) | Item::Opaque => return Err(cannot_cross()),
        })
    }

    fn parts(&mut self, items: &[Item], depth: usize) -> Result<Vec<Value>, Error> {
        items.iter().map(|item| self.part(item, depth)).collect()
    }

    fn string(&mut self, item: &Item, depth: usize) -> Result<String, Error> {
        if let Value::String(text) = self.part(item, depth)? { Ok(text) } else { Err(damaged("a word is no string")) }
    }

    fn token(&mut self, item: &Item, style: u8, depth: usize) -> Result<Token, Error> {
        match item {
            Item::Marker(name) => Marker::named(name).map(Token::Marker).ok_or_else(|| damaged("a marker is unknown")),
            _ => Ok(Token::Word(self.string(item, depth)?, style_of(style))),
        }
    }

    fn compound(&mut self, entry: &'b Entry, depth: usize) -> Result<Value, Error> {
        Ok(match entry {
            Entry::String(text) => self.count(text.len() / size_of::<Value>()).map(|()| Value::String(text.clone()))?,
            Entry::Quoted(string) => Value::String(self.string(string, depth)?),
            Entry::Text(tokens) => Value::Text(Text(
                tokens.iter().map(|(item, style)| self.token(item, *style, depth)).collect::<Result<_, _>>()?,
            )),
            Entry::Tuple(_) | Entry::Tail { .. } | Entry::BarList { .. } => Value::Tuple(self.elements(entry, depth)?),
            Entry::List { .. } => Value::List(self.elements(entry, depth)?),
            Entry::Structure(features) => {
                let feature = |(name, value): &(Item, Item)| Ok((self.string(name, depth)?, self.part(value, depth)?));
                Value::Structure(features.iter().map(feature).collect::<Result<_, Error>>()?)
            }
            Entry::Dictionary { pairs, .. } => {
                let pair = |(key, value): &(Item, Item)| Ok((self.part(key, depth)?, self.part(value, depth)?));
                Value::Map(pairs.iter().map(pair).collect::<Result<_, Error>>()?)
            }
            Entry::Queue { order, items, priorities, .. } => self.queue(*order, items, priorities, depth)?,
            Entry::Handle { kind, bits } => {
                let bits = bits.parse().map_err(|_| damaged("the bits of a handle are not a number"))?;
                Value::Handle(Handle { kind: kind.clone().into(), bits })
            }
            Entry::Lambda { .. } | Entry::Variable { .. } | Entry::Frame { .. } => return Err(cannot_cross()),
        })
    }

    /// Follows a chain of lists and tails in a loop, since it may be of any length.
    fn elements(&mut self, mut entry: &'b Entry, depth: usize) -> Result<Vec<Value>, Error> {
        let (mut elements, mut skipped) = (Vec::new(), 0_usize);
        loop {
            self.count(1)?;
            let (items, rest): (&[Item], _) = match entry {
                Entry::Tuple(items) => (items, &Item::EmptyList),
                Entry::List { items, rest } | Entry::BarList { items, tail: rest } => (items, rest),
                Entry::Tail { of, skip } => {
                    skipped = skipped.saturating_add(*skip as usize);
                    (&[], of)
                }
                _ => return Err(cannot_cross()),
            };
            elements.extend(self.parts(items.get(skipped..).unwrap_or_default(), depth)?);
            entry = match rest {
                Item::Entry(place) => self.entry(*place)?,
                Item::EmptyList => return Ok(elements),
                _ => return Err(cannot_cross()),
            };
        }
    }

    fn queue(&mut self, order: Order, items: &[Item], priorities: &[Item], depth: usize) -> Result<Value, Error> {
        let (items, priorities) = (self.parts(items, depth)?, self.parts(priorities, depth)?);
        let number = |priority: Value| match priority {
            Value::Int(priority) => priority as f32,
            Value::Float(priority) => priority,
            _ => 0.0,
        };
        let ranked = |items: Vec<Value>| items.into_iter().zip(priorities.into_iter().map(number)).collect();
        Ok(match order {
            Order::Highest => Value::MaxQueue(ranked(items)),
            Order::Lowest => Value::MinQueue(ranked(items)),
            Order::Stack => Value::Stack(items),
            Order::Queue => Value::Queue(items),
            Order::Set => Value::Set(items),
        })
    }
}

fn cannot_cross() -> Error {
    Error::new(ErrorKind::Type, "a lambda, method, frame or unfinished list cannot cross to Rust")
}

/// Adds values to a body's entries. Equal parts must be shared afterwards.
pub(super) struct Writer<'b> {
    entries: &'b mut Vec<Entry>,
    last_identity: u32,
}

impl<'b> Writer<'b> {
    pub fn new(body: &'b mut Body) -> Self {
        Self { last_identity: body.last_identity(), entries: &mut body.entries }
    }

    pub fn item(&mut self, value: &Value) -> Result<Item, Error> {
        self.part(value, 0)
    }

    fn add(&mut self, entry: Entry) -> Item {
        self.entries.push(entry);
        Item::Entry(self.entries.len() as u32 - 1)
    }

    fn identity(&mut self) -> u32 {
        self.last_identity = self.last_identity.wrapping_add(1);
        self.last_identity
    }

    fn string(&mut self, text: &str) -> Item {
        if text.len() > LONGEST_INLINE_STRING {
            self.add(Entry::String(text.to_owned()))
        } else {
            Item::String(text.to_owned())
        }
    }

    fn parts<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>, depth: usize) -> Result<Vec<Item>, Error> {
        values.into_iter().map(|value| self.part(value, depth + 1)).collect()
    }

    fn part(&mut self, value: &Value, depth: usize) -> Result<Item, Error> {
        let entry = match value {
            _ if depth > MOST_DEPTH => return Err(too_large()),
            Value::Unbound => return Err(Error::new(ErrorKind::Unbound, "a save cannot hold an unbound variable")),
            Value::Null => return Ok(Item::Null),
            Value::Bool(value) => return Ok(Item::Bool(*value)),
            Value::Int(value) => return Ok(Item::Int(*value)),
            Value::Float(value) => return Ok(float(*value)),
            Value::String(text) => return Ok(self.string(text)),
            Value::Task(name) => return Ok(Item::Task(name.clone())),
            Value::List(items) if items.is_empty() => return Ok(Item::EmptyList),
            Value::List(items) => Entry::List { items: self.parts(items, depth)?, rest: Item::EmptyList },
            Value::Tuple(items) => Entry::Tuple(self.parts(items, depth)?),
            Value::Text(Text(tokens)) => {
                let token = |token: &Token| match token {
                    Token::Word(word, style) => (self.string(word), style_bits(*style)),
                    Token::Marker(marker) => (Item::Marker(marker.name().to_owned()), 0),
                };
                Entry::Text(tokens.iter().map(token).collect())
            }
            Value::Structure(features) => {
                let values = self.parts(features.iter().map(|(_, value)| value), depth)?;
                Entry::Structure(features.iter().map(|(name, _)| self.string(name)).zip(values).collect())
            }
            Value::Map(pairs) => {
                let (keys, values) = (
                    self.parts(pairs.iter().map(|it| &it.0), depth)?,
                    self.parts(pairs.iter().map(|it| &it.1), depth)?,
                );
                Entry::Dictionary { identity: self.identity(), pairs: keys.into_iter().zip(values).collect() }
            }
            Value::Set(items) => self.queue(Order::Set, items, depth)?,
            Value::Stack(items) => self.queue(Order::Stack, items, depth)?,
            Value::Queue(items) => self.queue(Order::Queue, items, depth)?,
            Value::MaxQueue(items) => self.ranked_queue(Order::Highest, items, depth)?,
            Value::MinQueue(items) => self.ranked_queue(Order::Lowest, items, depth)?,
            Value::Handle(Handle { kind, bits }) => Entry::Handle { kind: kind.to_string(), bits: bits.to_string() },
        };
        Ok(self.add(entry))
    }

    fn queue(&mut self, order: Order, items: &[Value], depth: usize) -> Result<Entry, Error> {
        Ok(Entry::Queue { identity: self.identity(), order, items: self.parts(items, depth)?, priorities: Vec::new() })
    }

    fn ranked_queue(&mut self, order: Order, items: &[(Value, f32)], depth: usize) -> Result<Entry, Error> {
        let sign = if order == Order::Highest { -1.0 } else { 1.0 };
        let mut items = Vec::from_iter(items);
        // Adding zero makes the two zeros equal.
        items.sort_by(|a, b| (sign * a.1 + 0.0).total_cmp(&(sign * b.1 + 0.0)));
        let priorities = items.iter().map(|it| float(it.1)).collect();
        Ok(Entry::Queue {
            identity: self.identity(),
            order,
            items: self.parts(items.iter().map(|it| &it.0), depth)?,
            priorities,
        })
    }
}

fn float(value: f32) -> Item {
    Item::Float(format!("{value:?}"))
}
