//! Walks the output once, doing the work of the article, verb and layout passes together.

use super::agreement::{Agreement, is_regular_verb};
use super::case::Case;
use super::classic::Classic;
use super::edges::Lane;
use super::natural::Natural;
use super::pen::{Break, Cursor, FRESH, Inflection, Pen, Rules};
use super::runs::{Run, Written, write_short_runs};
use super::sheet::Sheet;
use super::{Formatting, Groups, Item, Items, Joined, Layout, Marker, Phrase, Style};
use crate::english::{Lexicon, Trait};
use crate::number_format::digits_of;

/// Buffers that are kept between calls, so that a warm layout allocates nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct LayoutBuffers {
    sheet: Sheet,
    words: WordBuffers,
}

#[derive(Clone, Debug, Default)]
struct WordBuffers {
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
    lexicon: &Lexicon,
    scratch: &mut LayoutBuffers,
    out: &mut String,
) -> Result<(), UnmatchedRestoreCase> {
    let LayoutBuffers { sheet, words } = scratch;
    sheet.truncate(0);
    match layout {
        Layout::Natural => Walk::new::<Natural>(items, formatting, lexicon, words, sheet).run::<Natural>()?,
        Layout::Classic => Walk::new::<Classic>(items, formatting, lexicon, words, sheet).run::<Classic>()?,
    }
    out.push_str(sheet.as_str());
    Ok(())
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
    scratch: &'a mut WordBuffers,
    pen: Pen<'a>,
    stem: Option<Stem>,
    agreement: Agreement,
    groups: Groups,
}

impl<'a, I: Items> Walk<'a, I> {
    fn new<R: Rules>(
        items: &'a I,
        formatting: &'a Formatting,
        lexicon: &'a Lexicon,
        scratch: &'a mut WordBuffers,
        out: &'a mut Sheet,
    ) -> Self {
        scratch.outer_cases.clear();
        let case = if formatting.capitalize { Case::Sentence } else { Case::Verbatim };
        let pen = Pen::new(out, formatting, lexicon, Cursor::at(R::BEGINNING), case);
        let agreement = Agreement { person: Marker::ThirdPerson, is_plural: false, is_wanted: formatting.verbs };
        Self { items, scratch, pen, stem: None, agreement, groups: Groups::default() }
    }

    fn run<R: Rules>(&mut self) -> Result<(), UnmatchedRestoreCase> {
        let mut index = 0;
        while index < self.items.len() {
            if let Some(marker) = self.items.marker(index) {
                self.obey::<R>(marker, index)?;
                index += 1;
                continue;
            }
            index = self.write_short_runs::<R>(index);
            if index < self.items.len() && self.items.marker(index).is_none() {
                self.write_other::<R>(index);
                index += 1;
            }
        }
        self.pen.end_title();
        Ok(())
    }

    /// Writes short entries whole from `start` for as long as it can, and returns where it stopped.
    #[inline(always)]
    fn write_short_runs<R: Rules>(&mut self, start: usize) -> usize {
        let (lane, Sheet { bytes, length }) = (self.lane::<R>(), &mut *self.pen.out);
        let Written { count, last: (last_lane, edges, left_before), ends_with_run, bytes_left } =
            write_short_runs(self.items.joined(start), lane, &mut self.agreement, &mut bytes[*length..]);
        if count > 0 {
            let stem = || Stem {
                index: start + count - 1,
                cursor: last_lane.cursor::<R>(),
                length: bytes.len() - left_before,
            };
            self.stem = ends_with_run.then(stem);
            // It starts at no marker, so it has written a run.
            (self.pen.cursor.state, *length) = (Lane::after(edges).0, bytes.len() - bytes_left);
        }
        start + count
    }

    #[inline]
    fn run_at(&self, index: usize) -> Option<(&'a Run, u64)> {
        if let Joined::Run(run, edges) = self.items.joined(index).next()? { Some((run, edges)) } else { None }
    }

    /// Writes an entry whole, if it is a run or a number that the present state admits.
    fn write_whole<R: Rules>(&mut self, index: usize) -> Option<()> {
        let (runs, joined) = (self.items.runs()?, self.run_at(index));
        if self.pen.cursor.state & FRESH != 0 && joined.is_some_and(|(run, _)| run.starts_plainly()) {
            R::settle_fresh_line(&mut self.pen);
        }
        let (lane, edges) = (self.lane::<R>(), joined.map_or(runs.number_edges, |(_, edges)| edges));
        let here = Stem { index, cursor: self.pen.cursor, length: self.pen.out.len() };
        match joined {
            _ if !lane.admits(edges) => return None,
            Some((run, _)) => runs.write(run, lane, edges, self.pen.out),
            None => {
                let mut digits = [b' '; 12];
                let start = digits_of(self.items.number(index)?, &mut digits);
                self.pen.out.push_bytes(&digits[start - lane.approach(edges).0..]);
            }
        }
        (self.stem, self.pen.cursor.state) = (Some(here), Lane::after(edges).0);
        Some(())
    }

    #[inline(never)]
    fn write_other<R: Rules>(&mut self, index: usize) {
        if self.write_whole::<R>(index).is_some() {
            return;
        }
        let here = Stem { index, cursor: self.pen.cursor, length: self.pen.out.len() };
        let has_stem = match self.items.get(index, &mut self.scratch.spill) {
            Item::Phrase(phrase) => write_word_by_word::<R>(&mut self.pen, phrase),
            Item::Word(word, style) => {
                R::word(&mut self.pen, word, style);
                R::is_stem(word, style)
            }
            Item::Marker(_) => false,
        };
        self.stem = if has_stem { Some(here) } else { self.stem };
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
        if marker.is_spacing() {
            let gap = self.groups.obey(marker, self.pen.out.len(), self.pen.cursor.gap);
            R::set_gap(&mut self.pen, gap);
            return Ok(());
        }
        let stem = self.stem.take();
        let is_third_singular = self.agreement.is_singular(Marker::ThirdPerson);
        let is_first_singular = self.agreement.is_singular(Marker::FirstPerson);
        match marker {
            Marker::NewLine => R::line_break(&mut self.pen, Break::Line),
            Marker::Paragraph => R::line_break(&mut self.pen, Break::Paragraph),
            Marker::FreshLine => self.pen.fresh_line(),
            Marker::ForceSpace => R::force_space(&mut self.pen),
            Marker::A | Marker::An if !self.pen.formatting.articles => {}
            Marker::A | Marker::An => {
                let known = self.run_at(index + 1).and_then(|(run, edges)| run.takes_an(edges));
                if known.unwrap_or_else(|| self.takes_an::<R>(index)) {
                    self.write_small_word::<R>("an");
                } else {
                    self.write_small_word::<R>("a");
                }
            }
            Marker::S | Marker::Es | Marker::Is | Marker::Has | Marker::Ed | Marker::Was
                if !self.pen.formatting.verbs => {}
            Marker::S | Marker::Es => {
                if is_third_singular && let Some(stem) = stem {
                    match self.plain_ending::<R>(stem, marker, index) {
                        Some(ending) => self.pen.out.push_str(ending),
                        None => self.rewrite_inflected::<R>(
                            stem,
                            if marker == Marker::S { Inflection::S } else { Inflection::Es },
                            index,
                        ),
                    }
                }
            }
            Marker::Ed => {
                let past = Inflection::Past { takes_were: !is_third_singular && !is_first_singular };
                stem.into_iter().for_each(|stem| self.rewrite_inflected::<R>(stem, past, index));
            }
            Marker::Was => {
                self.write_small_word::<R>(if is_third_singular || is_first_singular { "was" } else { "were" })
            }
            Marker::Join => {
                self.stem = stem;
                R::join(&mut self.pen);
            }
            Marker::OpenGroup | Marker::Touch | Marker::CloseGroup | Marker::Space | Marker::SoftSpace => {}
            Marker::Is if is_third_singular => self.write_small_word::<R>("is"),
            Marker::Is => self.write_small_word::<R>(if is_first_singular { "am" } else { "are" }),
            Marker::Has => self.write_small_word::<R>(if is_third_singular { "has" } else { "have" }),
            Marker::Singular | Marker::Plural => self.agreement.is_plural = marker == Marker::Plural,
            Marker::FirstPerson | Marker::SecondPerson | Marker::ThirdPerson => self.agreement.person = marker,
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

    /// Writes a word that a marker stands for. In mid-sentence that changes no state.
    #[inline(always)]
    fn write_small_word<R: Rules>(&mut self, word: &str) {
        if self.pen.cursor == Cursor::at(R::COMMON_STATES[0]) && self.pen.case == Case::Sentence {
            self.pen.out.push(' ');
            self.pen.out.push_str(word);
        } else {
            R::word(&mut self.pen, word, Style::PLAIN);
        }
    }

    fn enter(&mut self, case: Case) {
        self.scratch.outer_cases.push(std::mem::replace(&mut self.pen.case, case));
    }

    /// Whether the article at `index` is `an`. The search ends at the next article, so no item is searched twice.
    #[inline(never)]
    fn takes_an<R: Rules>(&mut self, index: usize) -> bool {
        let (verbs, lexicon) = (self.pen.formatting.verbs, self.pen.lexicon);
        let mut is_in_markup = false;
        let mut takes_an = |word: &str, style: Style| {
            // A value inside a tag has no flags.
            if is_in_markup && !style.has(Style::STARTS_IN_MARKUP) {
                return None;
            }
            let article = R::takes_an(word, style, lexicon);
            is_in_markup = style.has(Style::ENDS_IN_MARKUP);
            article
        };
        (index + 1..self.items.len())
            .find_map(|next| match self.items.get(next, &mut self.scratch.spill) {
                Item::Phrase(phrase) => phrase.words().find_map(|(word, style)| takes_an(word, style)),
                Item::Word(word, style) => takes_an(word, style),
                Item::Marker(marker) if marker.is_spacing() => None,
                Item::Marker(_) if R::ARTICLE_IS_SHORT_SIGHTED => Some(false),
                Item::Marker(Marker::A | Marker::An) => Some(true),
                Item::Marker(marker @ (Marker::Is | Marker::Has | Marker::Was)) if verbs => Some(marker == Marker::Is),
                Item::Marker(_) => None,
            })
            .unwrap_or(false)
    }

    /// What to append to the text as it stands, for a verb that is sure to change in no other way.
    #[inline]
    fn plain_ending<R: Rules>(&self, stem: Stem, suffix: Marker, end: usize) -> Option<&'static str> {
        let is_regular = is_regular_verb(&self.pen.out.as_bytes()[stem.length..]);
        let is_last = stem.index + 1 == end && self.pen.cursor.is_plain() && !self.pen.lexicon.has_any(Trait::Present);
        (is_regular && is_last && self.pen.case == Case::Sentence).then(|| R::plain_ending(suffix))
    }

    /// Writes the items from `stem` up to the suffix at `end` again, with the last stem among them inflected.
    #[inline(never)]
    fn rewrite_inflected<R: Rules>(&mut self, stem: Stem, inflection: Inflection, end: usize) {
        let Self { pen, scratch: WordBuffers { spill, inflected, .. }, .. } = self;
        pen.out.truncate(stem.length);
        pen.cursor = stem.cursor;
        let mut write = |word: &str, style: Style, is_last_stem: bool| {
            if is_last_stem {
                inflected.clear();
                R::inflect(word, style, inflection, pen.lexicon, inflected);
            }
            R::word(pen, if is_last_stem { inflected } else { word }, style);
        };
        for index in stem.index..end {
            match self.items.get(index, spill) {
                Item::Phrase(phrase) => {
                    let mut words = phrase.words();
                    while let Some((word, style)) = words.next() {
                        write(
                            word,
                            style,
                            R::is_stem(word, style) && !words.clone().any(|(later, style)| R::is_stem(later, style)),
                        );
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
        has_stem = has_stem || R::is_stem(word, style);
        R::word(pen, word, style);
    }
    has_stem
}
