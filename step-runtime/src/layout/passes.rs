//! Walks the output once, doing the work of the article, verb and layout passes together.

use super::case::Case;
use super::classic::Classic;
use super::edges::Lane;
use super::natural::Natural;
use super::pen::{Break, Cursor, Pen, Rules};
use super::{Formatting, Layout, Marker, Phrase, Style};

/// One entry of a call's output.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Item<'a> {
    Phrase(&'a Phrase),
    /// One token, which may be empty or hold spaces.
    Word(&'a str, Style),
    Marker(Marker),
}

/// The output of a finished call.
pub(crate) trait Items {
    fn len(&self) -> usize;

    /// The text and [`Phrase::edges`] of the entry at `index`, if there is one and it can be written whole.
    #[inline]
    fn joined(&self, _index: usize) -> Option<(&str, u64)> {
        None
    }

    /// The entry at `index`, which may be asked for again. Text that is stored nowhere can replace that of `spill`.
    fn get<'a>(&'a self, index: usize, spill: &'a mut String) -> Item<'a>;
}

/// Buffers that are kept between calls, so that a warm layout allocates nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct LayoutBuffers {
    spill: String,
    inflected: String,
    outer_cases: Vec<Case>,
}

/// A `[restoreCase]` had no case marker to undo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct UnmatchedRestoreCase;

/// Appends `items` to `out` as text. After an error, `out` is as it was.
pub(crate) fn lay_out(
    items: &impl Items,
    layout: Layout,
    formatting: &Formatting,
    scratch: &mut LayoutBuffers,
    out: &mut String,
) -> Result<(), UnmatchedRestoreCase> {
    let start = out.len();
    match layout {
        Layout::Natural => Walk::new::<Natural>(items, formatting, scratch, out).run::<Natural>(),
        Layout::Classic => Walk::new::<Classic>(items, formatting, scratch, out).run::<Classic>(),
    }
    .inspect_err(|_| out.truncate(start))
}

/// The moment before the item that a `[s]` would change. Going back on meeting one spares every item a look ahead.
#[derive(Clone, Copy)]
struct Stem {
    index: usize,
    cursor: Cursor,
    length: usize,
}

struct Walk<'a, I> {
    items: &'a I,
    scratch: &'a mut LayoutBuffers,
    pen: Pen<'a>,
    stem: Option<Stem>,
    /// The latest of the person markers.
    person: Marker,
    is_plural: bool,
}

impl<'a, I: Items> Walk<'a, I> {
    fn new<R: Rules>(
        items: &'a I,
        formatting: &'a Formatting,
        scratch: &'a mut LayoutBuffers,
        out: &'a mut String,
    ) -> Self {
        scratch.outer_cases.clear();
        let case = if formatting.capitalize { Case::Sentence } else { Case::Verbatim };
        let pen = Pen { out, formatting, cursor: Cursor::at(R::BEGINNING), case };
        Self { items, scratch, pen, stem: None, person: Marker::ThirdPerson, is_plural: false }
    }

    fn run<R: Rules>(&mut self) -> Result<(), UnmatchedRestoreCase> {
        let items = self.items;
        let mut index = self.write_joined::<R>(0);
        while index < items.len() {
            let here = Stem { index, cursor: self.pen.cursor, length: self.pen.out.len() };
            match items.get(index, &mut self.scratch.spill) {
                Item::Phrase(phrase) => {
                    if write_word_by_word::<R>(&mut self.pen, phrase) {
                        self.stem = Some(here);
                    }
                }
                Item::Word(word, style) => {
                    if R::is_stem(word) {
                        self.stem = Some(here);
                    }
                    R::word(&mut self.pen, word, style);
                }
                Item::Marker(marker) => self.obey::<R>(marker, index)?,
            }
            index = self.write_joined::<R>(index + 1);
        }
        Ok(())
    }

    /// Writes entries whole from `start` for as long as it can, and returns where it stopped.
    #[inline(always)]
    fn write_joined<R: Rules>(&mut self, start: usize) -> usize {
        let (mut index, mut lane, mut state) = (start, self.lane::<R>(), self.pen.cursor.state);
        let (mut state_before, mut length_before) = (state, 0);
        while let Some((text, edges)) = self.items.joined(index).filter(|(_, edges)| lane.admits(*edges)) {
            (state_before, length_before) = (state, self.pen.out.len());
            (state, lane) = lane.write(text, edges, self.pen.out);
            index += 1;
        }
        if index > start {
            self.stem = Some(Stem { index: index - 1, cursor: Cursor::at(state_before), length: length_before });
            self.pen.cursor.state = state;
        }
        index
    }

    #[inline]
    fn lane<R: Rules>(&self) -> Lane {
        if self.pen.case == Case::Sentence && R::joins_hold(self.pen.formatting) {
            Lane::of::<R>(self.pen.cursor)
        } else {
            Lane::NONE
        }
    }

    #[inline]
    fn obey<R: Rules>(&mut self, marker: Marker, index: usize) -> Result<(), UnmatchedRestoreCase> {
        let stem = self.stem.take();
        let is_third_singular = self.person == Marker::ThirdPerson && !self.is_plural;
        let is_first_singular = self.person == Marker::FirstPerson && !self.is_plural;
        match marker {
            Marker::NewLine => R::line_break(&mut self.pen, Break::Line),
            Marker::Paragraph => R::line_break(&mut self.pen, Break::Paragraph),
            Marker::FreshLine => self.pen.fresh_line(),
            Marker::ForceSpace => R::force_space(&mut self.pen),
            Marker::A | Marker::An if !self.pen.formatting.articles => {}
            Marker::A | Marker::An => {
                let article = if self.takes_an::<R>(index) { "an" } else { "a" };
                R::word(&mut self.pen, article, Style::PLAIN);
            }
            Marker::S | Marker::Es | Marker::Is | Marker::Has if !self.pen.formatting.verbs => {}
            Marker::S | Marker::Es => {
                if is_third_singular && let Some(stem) = stem {
                    match self.plain_ending::<R>(stem, marker, index) {
                        Some(ending) => self.pen.out.push_str(ending),
                        None => self.rewrite_inflected::<R>(stem, marker, index),
                    }
                }
            }
            Marker::Is if is_third_singular => R::word(&mut self.pen, "is", Style::PLAIN),
            Marker::Is => R::word(&mut self.pen, if is_first_singular { "am" } else { "are" }, Style::PLAIN),
            Marker::Has => R::word(&mut self.pen, if is_third_singular { "has" } else { "have" }, Style::PLAIN),
            Marker::Singular | Marker::Plural => self.is_plural = marker == Marker::Plural,
            Marker::FirstPerson | Marker::SecondPerson | Marker::ThirdPerson => self.person = marker,
            Marker::SentenceCase => self.enter(Case::Sentence),
            Marker::VerbatimCase => self.enter(Case::Verbatim),
            Marker::TitleCase => self.enter(Case::Title),
            Marker::CapitalizeAll => self.enter(Case::CapitalizeAll),
            Marker::AllCaps => self.enter(Case::AllCaps),
            Marker::AllLower => self.enter(Case::AllLower),
            Marker::RestoreCase => self.pen.case = self.scratch.outer_cases.pop().ok_or(UnmatchedRestoreCase)?,
        }
        R::after_marker(&mut self.pen, marker);
        Ok(())
    }

    fn enter(&mut self, case: Case) {
        self.scratch.outer_cases.push(std::mem::replace(&mut self.pen.case, case));
    }

    /// Whether the article at `index` is `an`. The search ends at the next article, so no item is searched twice.
    #[inline(never)]
    fn takes_an<R: Rules>(&mut self, index: usize) -> bool {
        let verbs = self.pen.formatting.verbs;
        (index + 1..self.items.len())
            .find_map(|next| match self.items.get(next, &mut self.scratch.spill) {
                Item::Phrase(phrase) => phrase.words().find_map(|(word, _)| R::takes_an(word)),
                Item::Word(word, _) => R::takes_an(word),
                Item::Marker(_) if R::ARTICLE_IS_SHORT_SIGHTED => Some(false),
                Item::Marker(Marker::A | Marker::An) => Some(true),
                Item::Marker(marker @ (Marker::Is | Marker::Has)) if verbs => Some(marker == Marker::Is),
                Item::Marker(_) => None,
            })
            .unwrap_or(false)
    }

    /// What to append to the text as it stands, for a verb that is sure to change in no other way.
    #[inline]
    fn plain_ending<R: Rules>(&self, stem: Stem, suffix: Marker, end: usize) -> Option<&'static str> {
        let is_regular = match &self.pen.out.as_bytes()[stem.length..] {
            [.., b'a', b'v', b'e'] | [.., b's' | b'x' | b'z' | b'h' | b'o' | b'y'] => false,
            [.., b'a'..=b'z', b'a'..=b'z', b'a'..=b'z'] => true,
            _ => false,
        };
        let is_last = stem.index + 1 == end && self.pen.cursor.held_spaces == 0;
        (is_regular && is_last && self.pen.case == Case::Sentence).then(|| R::plain_ending(suffix))
    }

    /// Writes the items from `stem` up to the suffix at `end` again, with the last stem among them inflected.
    #[inline(never)]
    fn rewrite_inflected<R: Rules>(&mut self, stem: Stem, suffix: Marker, end: usize) {
        let Self { pen, scratch: LayoutBuffers { spill, inflected, .. }, .. } = self;
        pen.out.truncate(stem.length);
        pen.cursor = stem.cursor;
        let mut write = |word: &str, style: Style, is_last_stem: bool| {
            if is_last_stem {
                inflected.clear();
                R::inflect(word, suffix, inflected);
            }
            R::word(pen, if is_last_stem { inflected } else { word }, style);
        };
        for index in stem.index..end {
            match self.items.get(index, spill) {
                Item::Phrase(phrase) => {
                    let mut words = phrase.words();
                    while let Some((word, style)) = words.next() {
                        write(word, style, R::is_stem(word) && !words.clone().any(|(later, _)| R::is_stem(later)));
                    }
                }
                Item::Word(word, style) => write(word, style, index == stem.index),
                Item::Marker(_) => {}
            }
        }
    }
}

/// Returns whether any of the words is a stem.
#[inline(never)]
fn write_word_by_word<R: Rules>(pen: &mut Pen, phrase: &Phrase) -> bool {
    let mut has_stem = false;
    for (word, style) in phrase.words() {
        has_stem = has_stem || R::is_stem(word);
        R::word(pen, word, style);
    }
    has_stem
}
