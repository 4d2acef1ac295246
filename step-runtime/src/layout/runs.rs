//! The texts of a program's phrases and strings, stored so that most are written with one copy of a fixed size.

use super::agreement::{Agreement, is_regular_verb};
use super::case::has_inner_capital;
use super::classic::Classic;
use super::edges::{CAPITALS, Lane};
use super::natural::Natural;
use super::pen::Rules;
use super::sheet::Sheet;
use super::{Layout, Marker, Phrase, Style, space_out};
use crate::english::{Lexicon, Trait, is_abbreviation};

/// How many bytes that copy takes.
const CHUNK: usize = 48;
/// The room that a copy needs, with any spaces before it.
const ROOM: usize = CHUNK + 3;
/// How many strings have runs. The rest of a large table's are written word by word.
const MOST_STRINGS: usize = 4096;
/// How many strings that are no ordinary words are worth trying the layout on, and how long one may be.
const MOST_TRIED: usize = 512;
const LONGEST_TRIED: usize = 64;

/// Where a text is, and how it joins what is around it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    /// As much of the text as fits.
    head: [u8; CHUNK],
    /// Where the rest is.
    start: u32,
    length: u32,
    /// As in [`Phrase::edges`], for each way of spelling it. Only a small ASCII letter is ever made a capital.
    edges: [u64; 4],
    takes_an: Option<bool>,
    is_regular_verb: bool,
}

impl Run {
    const UNUSABLE: Self =
        Self { head: [0; CHUNK], start: 0, length: 0, edges: [0; 4], takes_an: None, is_regular_verb: false };

    /// Whether its text starts with an ASCII letter or digit.
    pub(super) fn starts_plainly(&self) -> bool {
        self.head[0].is_ascii_alphanumeric()
    }

    /// Writes the head as a lane that admits it says, and gives the number of spaces before it.
    #[inline(always)]
    fn write_head(&self, lane: Lane, edges: u64, room: &mut [u8; ROOM]) -> usize {
        let (spaces, flipped) = lane.approach(edges);
        room[..2].copy_from_slice(b"  ");
        room[spaces..spaces + CHUNK].copy_from_slice(&self.head);
        room[spaces] = self.head[0] ^ flipped;
        spaces
    }

    #[inline(always)]
    pub fn edges(&self, underscores_as_spaces: bool, capital: bool) -> u64 {
        self.edges[usize::from(underscores_as_spaces) | usize::from(capital) << 1]
    }

    /// Whether the article before it is `an`, if that is known where it has these edges.
    #[inline]
    pub(super) fn takes_an(&self, edges: u64) -> Option<bool> {
        self.takes_an.filter(|_| edges != 0)
    }
}

/// A run for each phrase, and then for each string.
#[derive(Default)]
pub(crate) struct Runs {
    /// What does not fit in the heads.
    tails: Vec<u8>,
    pub all: Vec<Run>,
    /// The edges of any number that has no sign.
    pub(super) number_edges: u64,
}

impl Runs {
    pub fn new<'s>(
        layout: Layout,
        lexicon: &Lexicon,
        phrases: &[Phrase],
        strings: impl Iterator<Item = &'s str>,
    ) -> Self {
        let article_of = if layout == Layout::Natural { Natural::takes_an } else { Classic::takes_an };
        let takes_an = |word: &str| article_of(word, Style::PLAIN, lexicon);
        let edges_of = |text: &str| edges_of(layout, lexicon, text);
        let mut runs = Self { number_edges: edges_of("1"), ..Self::default() };
        for phrase in phrases {
            runs.add(
                &phrase.text,
                [phrase.edges; 4],
                phrase.words().find_map(|(word, style)| article_of(word, style, lexicon)),
            );
        }
        let (ordinary, mut tried) = (edges_of("word"), 0);
        for string in strings.take(MOST_STRINGS) {
            let mut text = string.to_owned();
            space_out(&mut text, layout, lexicon);
            let mut with_capital = text.clone();
            with_capital.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
            let is_worth_trying = text.starts_with(|first: char| first.is_ascii_alphabetic())
                && text.len() <= LONGEST_TRIED
                && tried < MOST_TRIED;
            let [plain, capital] = if is_ordinary(&text, lexicon) {
                [ordinary; 2]
            } else if is_worth_trying {
                tried += 1;
                [edges_of(&text), edges_of(&with_capital)]
            } else {
                runs.all.push(Run::UNUSABLE);
                continue;
            };
            let verbatim = |edges: u64| if text == string { edges } else { 0 };
            let capital = if capital == 0 { 0 } else { capital | CAPITALS };
            let article = takes_an(&text).filter(|&is_an| Some(is_an) == takes_an(&with_capital));
            runs.add(&text, [verbatim(plain), plain, verbatim(capital), capital], article);
        }
        if lexicon.has_any(Trait::Present) {
            runs.all.iter_mut().for_each(|run| run.is_regular_verb = false);
        }
        runs.all.shrink_to_fit();
        runs
    }

    fn add(&mut self, text: &str, edges: [u64; 4], takes_an: Option<bool>) {
        let ((start, rest), mut head) = (text.as_bytes().split_at(text.len().min(CHUNK)), [0; CHUNK]);
        head[..start.len()].copy_from_slice(start);
        self.tails.extend_from_slice(rest);
        let edges = edges.map(|edges| if head[0].is_ascii_lowercase() { edges } else { edges & !CAPITALS });
        // Its first letter may be made a capital, so that must not count.
        let is_regular_verb = text.len() > 3 && is_regular_verb(text.as_bytes());
        let place = u32::try_from(self.tails.len() - rest.len()).ok().zip(u32::try_from(text.len()).ok());
        self.all.push(place.map_or(Run::UNUSABLE, |(start, length)| Run {
            head,
            start,
            length,
            edges,
            takes_an,
            is_regular_verb,
        }));
    }

    /// Appends a text of any length that `lane` admits.
    pub(super) fn write(&self, run: &Run, lane: Lane, edges: u64, out: &mut Sheet) {
        out.reserve(ROOM);
        let spaces = out.bytes[out.length..].first_chunk_mut().map_or(0, |room| run.write_head(lane, edges, room));
        out.length += spaces + CHUNK.min(run.length as usize);
        out.push_bytes(&self.tails[run.start as usize..][..(run.length as usize).saturating_sub(CHUNK)]);
    }
}

/// An entry that may be written without looking at its words.
#[derive(Clone, Copy)]
pub(crate) enum Joined<'r> {
    /// With its edges, as it is spelt.
    Run(&'r Run, u64),
    Marker(Marker),
}

/// What [`write_short_runs`] has written.
pub(super) struct Written {
    pub count: usize,
    /// The lane that admitted the last run, its edges, and how many bytes were left before it.
    pub last: (Lane, u64, usize),
    pub ends_with_run: bool,
    pub bytes_left: usize,
}

/// Writes runs for as long as they are short, are admitted and fit. It obeys the markers of number among them, and
/// `[s]` where that only adds its letter. Neither changes a state that has a lane.
#[inline(never)]
pub(super) fn write_short_runs<'r>(
    entries: impl Iterator<Item = Joined<'r>>,
    mut lane: Lane,
    agreement: &mut Agreement,
    mut bytes: &mut [u8],
) -> Written {
    let (mut count, mut last, mut stem) = (0, (lane, 0, 0), None::<&Run>);
    for entry in entries {
        let left = bytes.len();
        let Some(room) = bytes.first_chunk_mut() else { break };
        let added = match entry {
            Joined::Run(run, edges) if lane.admits(edges) && run.length as usize <= CHUNK => {
                let spaces = run.write_head(lane, edges, room);
                (stem, last, lane) = (Some(run), (lane, edges, left), Lane::after(edges).1);
                spaces + run.length as usize
            }
            Joined::Marker(marker @ (Marker::Singular | Marker::Plural)) if lane != Lane::NONE => {
                (stem, agreement.is_plural) = (None, marker == Marker::Plural);
                0
            }
            Joined::Marker(Marker::S) if lane != Lane::NONE && stem.is_some_and(|run| run.is_regular_verb) => {
                (stem, room[0]) = (None, b's');
                usize::from(agreement.inflects())
            }
            _ => break,
        };
        (bytes, count) = (&mut bytes[added..], count + 1);
    }
    Written { count, last, ends_with_run: stem.is_some(), bytes_left: bytes.len() }
}

/// Whether a text is sure to lay out like any other word.
fn is_ordinary(text: &str, lexicon: &Lexicon) -> bool {
    let last_word = text.rsplit(' ').next().unwrap_or_default();
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|letter| letter.is_ascii_alphanumeric() || letter == b' ')
        && last_word.len() > 3
        && !is_abbreviation(last_word, lexicon)
        && !has_inner_capital(text)
}

/// There are none if the layout would change the text itself.
fn edges_of(layout: Layout, lexicon: &Lexicon, text: &str) -> u64 {
    let phrase = Phrase::join(layout, lexicon, &[(text, Style::PLAIN)]);
    if phrase.text == text { phrase.edges } else { 0 }
}
