//! Builds each kind of entry.

use super::decoder::Decoder;
use crate::Error;
use crate::save::damage::{damaged, require};
use crate::save::format::{Entry, Item};
use crate::save::names::style_of;
use crate::term::{Tag, Term};

const STRINGS: &[Tag] = &[Tag::Symbol, Tag::String];

impl<'s> Decoder<'s> {
    pub fn read_entries(&mut self, entries: &'s [Entry]) -> Result<(), Error> {
        for entry in entries {
            let term = self.entry(entry)?;
            self.finish_entry(term);
        }
        Ok(())
    }

    fn entry(&mut self, entry: &'s Entry) -> Result<Term, Error> {
        match entry {
            Entry::String(text) => self.string(text),
            Entry::Text(tokens) => self.text(tokens),
            Entry::Tuple(items) => self.tuple(items),
            Entry::Tail { of, skip } => {
                let (whole, skip) = (self.part_among(of, &[Tag::Tuple], "a tail is of no tuple")?, *skip as usize);
                require(skip < whole.size(), "a tail starts past the end of its tuple")?;
                Ok(Term::compound(Tag::Tuple, whole.index() + skip, whole.size() - skip).holding(whole))
            }
            Entry::List { items, rest } => {
                let rest = match self.part_among(rest, &[Tag::List, Tag::EmptyList], "the rest of a list is no list")? {
                    Term::EMPTY_LIST => Term::NIL,
                    list => list.retagged(Tag::Cons),
                };
                Ok(self.chain(items, rest)?.retagged(Tag::List))
            }
            Entry::BarList { items, tail } => {
                let tail = self.part(tail)?;
                self.chain(items, tail)
            }
            Entry::Structure(features) => self.structure(features),
            Entry::Dictionary { identity, pairs } => {
                let mut cells = vec![self.identity(*identity)];
                for (key, value) in pairs {
                    cells.extend([self.part(key)?, self.part(value)?]);
                }
                if crate::term::trie::suits_dictionary(&cells[1..]) {
                    cells.push(self.trie(cells[1..].iter().step_by(2).map(|&key| [key, Term::NULL]))?);
                }
                self.build(Tag::Dictionary, &cells)
            }
            Entry::Queue { identity, order, items, priorities } => {
                self.queue(*identity, order.discipline(), items, priorities)
            }
            Entry::Lambda { identity, patterns, goals } => {
                let cells = [self.identity(*identity), self.tuple(patterns)?, self.tuple(goals)?];
                self.set_unbound(false);
                self.build(Tag::Lambda, &cells)
            }
            Entry::Variable { name, .. } => {
                let hole = name.as_ref().and_then(|name| self.program.symbol(name)).map_or(Term::HOLE, Term::hole);
                let holder = self.build(Tag::Tuple, &[hole])?;
                self.set_unbound(true);
                Ok(self.state.heap.cell(holder, 0))
            }
            Entry::Handle { kind, bits } => {
                let bits: u64 = bits.parse().map_err(|_| damaged("the bits of a handle are not a number"))?;
                let cells = [self.string(kind)?, Term::bits(bits >> 32), Term::bits(bits & 0xffff_ffff)];
                self.build(Tag::Handle, &cells)
            }
            Entry::Frame { method, before, caller } => {
                let cells = [self.method(method), self.frame(before.as_ref())?, self.frame(caller.as_ref())?];
                self.build(Tag::Frame, &cells)
            }
            Entry::Quoted(string) => {
                let string = self.part_among(string, STRINGS, "a quoted string holds no string")?;
                if string.is(Tag::Symbol) { Ok(string.quoted()) } else { self.build(Tag::Quoted, &[string]) }
            }
        }
    }

    fn tuple(&mut self, items: &'s [Item]) -> Result<Term, Error> {
        let cells = self.parts(items)?;
        self.build(Tag::Tuple, &cells)
    }

    fn text(&mut self, tokens: &'s [(Item, u8)]) -> Result<Term, Error> {
        const TOKENS: &[Tag] = &[Tag::Symbol, Tag::String, Tag::Marker];
        let mut cells = vec![Term::NULL; tokens.len() * 2];
        for (offset, (token, style)) in tokens.iter().enumerate() {
            let style = style_of(*style);
            cells[offset] = self.part_among(token, TOKENS, "text holds something other than words and markers")?;
            cells[tokens.len() + offset] = Term::int(style.0.into());
        }
        self.build(Tag::Text, &cells)
    }

    fn chain(&mut self, items: &'s [Item], tail: Term) -> Result<Term, Error> {
        require(!items.is_empty(), "a list has no items")?;
        self.parts(items)?.into_iter().try_rfold(tail, |tail, head| self.build(Tag::Cons, &[head, tail]))
    }

    fn structure(&mut self, features: &'s [(Item, Item)]) -> Result<Term, Error> {
        let first = features.iter().try_rfold(Term::HOLE, |next, (name, value)| {
            let cells = [self.part_among(name, STRINGS, "a feature's name is no string")?, self.part(value)?, next];
            self.build(Tag::Tuple, &cells)
        })?;
        self.build(Tag::Structure, &[first])
    }

    fn frame(&mut self, link: Option<&'s Item>) -> Result<Term, Error> {
        link.map_or(Ok(Term::NIL), |link| self.part_among(link, &[Tag::Frame], "a frame leads to no frame"))
    }
}
