//! Turns terms into items and entries, without recursion.

use std::collections::HashMap;

use super::format::{Entry, Item, LONGEST_INLINE_STRING, Order};
use super::names::{Names, style_bits};
use super::opened::Opened;
use super::survey::Survey;
use crate::machine::{Piece, Spelling};
use crate::program::Program;
use crate::state::State;
use crate::term::{Heap, Tag, Term};

pub(super) struct Encoder<'s> {
    program: &'s Program,
    heap: &'s Heap,
    names: Names<'s>,
    survey: Survey,
    /// Each entry so far and its place. Equal values share one, wherever their cells lie.
    entries: HashMap<Entry, u32>,
    places: HashMap<Term, u32>,
    /// Identities and variables, numbered as they are met so that the save owes nothing to the state's history.
    numbers: HashMap<Term, u32>,
    /// The terms that still need entries.
    pending: Vec<Term>,
    /// The value in each BotL box.
    boxes: &'s HashMap<Term, Term>,
    /// BotL's collections, in the order met.
    collections: Vec<Term>,
    collection_places: HashMap<Term, u32>,
}

impl<'s> Encoder<'s> {
    pub fn new(state: &'s State, opened: &'s Opened<'_>) -> Self {
        let mut roots = state.slots.clone();
        roots.extend(opened.values.values());
        for facts in &state.facts {
            roots.extend(facts.current_rows().flat_map(|row| facts.arguments(row)));
        }
        Self {
            program: &state.program,
            heap: &opened.heap,
            names: Names::new(&state.program),
            survey: Survey::new(&opened.heap, roots),
            entries: HashMap::new(),
            places: HashMap::new(),
            numbers: HashMap::new(),
            pending: Vec::new(),
            boxes: &opened.values,
            collections: Vec::new(),
            collection_places: HashMap::new(),
        }
    }

    /// The item for a stored term. Whatever it holds joins the entries.
    pub fn value(&mut self, term: Term) -> Item {
        let item = self.part(term);
        if self.pending.is_empty() {
            return item;
        }
        while let Some(&next) = self.pending.last() {
            if self.places.contains_key(&next) {
                self.pending.pop();
                continue;
            }
            // A first attempt that meets new parts only schedules them. The second finds them all done.
            let scheduled = self.pending.len();
            let entry = self.entry(next);
            if self.pending.len() == scheduled {
                let place = self.place(entry);
                self.places.insert(next, place);
            }
            self.pending[scheduled..].reverse();
        }
        self.part(term)
    }

    pub fn collection(&self, place: usize) -> Option<Term> {
        self.collections.get(place).copied()
    }

    pub fn finish(self) -> Vec<Entry> {
        let mut entries: Vec<_> = self.entries.into_iter().collect();
        entries.sort_unstable_by_key(|&(_, place)| place);
        entries.into_iter().map(|(entry, _)| entry).collect()
    }

    fn place(&mut self, entry: Entry) -> u32 {
        let next = self.entries.len() as u32;
        *self.entries.entry(entry).or_insert(next)
    }

    fn number(&mut self, term: Term) -> u32 {
        let next = self.numbers.len() as u32 + 1;
        *self.numbers.entry(term).or_insert(next)
    }

    /// The item for a term, or a stand-in if its entry has only now been scheduled.
    fn part(&mut self, term: Term) -> Item {
        let (heap, term) = (self.heap, self.heap.resolve(term));
        if let Some(&place) = self.places.get(&term) {
            return Item::Entry(place);
        }
        match term.tag() {
            Tag::Null if term == Term::PADDING => Item::Padding,
            Tag::Null => Item::Null,
            Tag::Object => match self.boxes.get(&term) {
                Some(&value) => self.part(value),
                None => Item::Collection(*self.collection_places.entry(term).or_insert_with(|| {
                    self.collections.push(term);
                    self.collections.len() as u32 - 1
                })),
            },
            Tag::Symbol if term.is_quoted_symbol() => {
                let string = self.string(&self.characters(term));
                Item::Entry(self.place(Entry::Quoted(string)))
            }
            Tag::Bool => Item::Bool(term == Term::TRUE),
            Tag::Int => Item::Int(term.as_int()),
            Tag::Float => Item::Float(format!("{:?}", term.as_float())),
            Tag::Symbol | Tag::String => {
                let item = self.string(&self.characters(term));
                if let Item::Entry(place) = item {
                    self.places.insert(term, place);
                }
                item
            }
            Tag::EmptyList => Item::EmptyList,
            Tag::Queue if heap.cells(term) == heap.discipline(term).empty_cells() => {
                Item::EmptyQueue(Order::of(heap.discipline(term)))
            }
            Tag::Marker => Item::Marker(term.as_marker().name().to_owned()),
            Tag::Task => self.names.of_task(term.index() as u32),
            Tag::Method => Item::Method(self.names.of_method(term)),
            Tag::Global => Item::Global(self.program.slot_name(term.index() as u32).to_owned()),
            Tag::Phrase | Tag::Bits | Tag::Blank | Tag::Hole | Tag::Formula => Item::Opaque,
            _ => {
                self.pending.push(term);
                Item::Opaque
            }
        }
    }

    fn parts(&mut self, terms: &[Term]) -> Vec<Item> {
        terms.iter().map(|&term| self.part(term)).collect()
    }

    fn characters(&self, string: Term) -> String {
        let mut text = String::new();
        self.program.push_characters(self.heap, string, &mut text);
        text
    }

    fn string(&mut self, text: &str) -> Item {
        if text.len() > LONGEST_INLINE_STRING {
            Item::Entry(self.place(Entry::String(text.to_owned())))
        } else {
            Item::String(text.to_owned())
        }
    }

    fn entry(&mut self, term: Term) -> Entry {
        let heap = self.heap;
        match term.tag() {
            Tag::Variable => Entry::Variable {
                number: self.number(term),
                name: term.label().map(|name| self.program.spelling(name).to_owned()),
            },
            Tag::Text => Entry::Text(self.tokens(term)),
            Tag::List | Tag::Cons => self.list(term),
            Tag::Structure => {
                let features =
                    std::iter::successors(heap.feature(heap.cell(term, 0)), |&[_, _, next]| heap.feature(next));
                Entry::Structure(features.map(|[name, value, _]| (self.part(name), self.part(value))).collect())
            }
            Tag::Dictionary => Entry::Dictionary {
                identity: self.number(heap.cell(term, 0)),
                pairs: heap.entries(term).iter().map(|pair| (self.part(pair[0]), self.part(pair[1]))).collect(),
            },
            Tag::Queue => self.queue(term),
            Tag::Lambda => {
                let [identity, patterns, goals] = heap.fields(term);
                let [patterns, goals] = [patterns, goals].map(|tuple| self.parts(heap.cells(tuple)));
                Entry::Lambda { identity: self.number(identity), patterns, goals }
            }
            Tag::Handle => {
                let [kind, high, low] = heap.fields(term);
                Entry::Handle { kind: self.characters(kind), bits: (high.as_bits() << 32 | low.as_bits()).to_string() }
            }
            Tag::Frame => {
                let [method, before, caller] = heap.fields(term);
                let [before, caller] = [before, caller].map(|frame| frame.is(Tag::Frame).then(|| self.part(frame)));
                Entry::Frame { method: self.names.of_method(method), before, caller }
            }
            Tag::Quoted => Entry::Quoted(self.part(heap.cell(term, 0))),
            _ => match self.survey.whole_of(term) {
                Some(whole) => Entry::Tail { of: self.part(whole), skip: (whole.size() - term.size()) as u32 },
                None => Entry::Tuple(self.parts(heap.cells(term))),
            },
        }
    }

    /// Remembered text is spelt out word by word, since another program has other phrases.
    fn tokens(&mut self, text: Term) -> Vec<(Item, u8)> {
        let (program, (terms, manners)) = (self.program, self.heap.cells(text).split_at(text.size() / 2));
        let mut tokens = Vec::with_capacity(terms.len());
        for (&term, &manner) in terms.iter().zip(manners) {
            let piece = Piece::from_cells(term, manner);
            if term.is(Tag::Phrase) {
                let words = program.phrases[term.index()].words();
                tokens.extend(words.map(|(word, style)| (self.string(word), style_bits(style))));
            } else if term.is(Tag::Marker) || term.is_string() && piece.spelling == Spelling::default() {
                tokens.push((self.part(term), style_bits(piece.style)));
            } else {
                let mut word = String::new();
                piece.spell(program, self.heap, &mut word);
                tokens.push((self.string(&word), style_bits(piece.style)));
            }
        }
        tokens
    }

    /// The items up to where another list joins this one.
    fn list(&mut self, list: Term) -> Entry {
        let (mut items, mut rest) = (Vec::new(), list);
        while items.is_empty() || rest.is(Tag::Cons) && !self.survey.is_junction(rest) {
            let [head, tail] = self.heap.fields(rest);
            items.push(self.part(head));
            rest = self.heap.resolve(tail);
        }
        if list.is(Tag::Cons) {
            return Entry::BarList { items, tail: self.part(rest) };
        }
        let rest = if rest == Term::NIL { Term::EMPTY_LIST } else { rest.retagged(Tag::List) };
        Entry::List { items, rest: self.part(rest) }
    }

    fn queue(&mut self, queue: Term) -> Entry {
        let (heap, discipline) = (self.heap, self.heap.discipline(queue));
        let mut terms = Vec::new();
        heap.queue_items(queue, &mut terms);
        let (items, priorities) = if discipline.has_priorities() {
            terms.iter().map(|&pair| (self.part(heap.cell(pair, 0)), self.part(heap.cell(pair, 1)))).unzip()
        } else {
            (self.parts(&terms), Vec::new())
        };
        Entry::Queue { identity: self.number(heap.cell(queue, 0)), order: Order::of(discipline), items, priorities }
    }
}
