use super::script::{Entry, join, render};
use crate::english::Lexicon;
use crate::layout::edges::Lane;
use crate::layout::pen::{Cursor, Rules};
use crate::layout::{
    Formatting, Item, Items, Joined, Layout, Marker, Phrase, Runs, Style, classic::Classic, natural::Natural,
};

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "the", "owl", "try", "of", "a", "Dr", "dr", "St", "e", "g", "i", "I", "s", "élan", "ß", "8", "-4", "old hat",
    ".", ".", ".", ",", ",", "!", "?", "(", ")", "“", "”", "\"", "'", "’", "-", "—", "*", "$", "…", "<", "<b>", "</b>",
    "walk", "hour", "we run", "US", "us", "1800", "a rumour that is too long for one copy of a fixed size",
    "", " ", "  ", " bar", " x. ", "\n", "end\n", "e.g.", "so!", "“go.“", "<i>x</i>", "[a b]", "12:", "😀",
    "[b]", "[/b]", "[", "]", "{x_y}", "{", "}", "[i]go[/i]", "iPod", "etc", "approx", "猫", "\u{a0}", "on", ":",
];

/// A xorshift generator, so that every run tries the same cases.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 32) as usize % limit
    }

    fn usually(&mut self) -> bool {
        self.below(8) != 0
    }

    fn word(&mut self) -> Entry {
        let flags = if self.usually() { 8 } else { 64 };
        Entry::Word(WORDS[self.below(WORDS.len())].into(), Style(self.below(flags) as u8))
    }

    fn run(&mut self) -> Vec<Entry> {
        match self.below(8) {
            0 => vec![Entry::Marker(Marker::ALL[self.below(Marker::ALL.len())])],
            // The breaks, articles and suffixes, and what verbs agree with.
            1 => vec![Entry::Marker(Marker::ALL[self.below(12)])],
            2..=4 => vec![self.word()],
            _ => {
                let mut run = Vec::from_iter((0..=self.below(6)).map(|_| self.word()));
                // The compiler ends no phrase with an empty word.
                run.extend(
                    matches!(run.last(), Some(Entry::Word(last, _)) if last.is_empty())
                        .then(|| Entry::Word("so".into(), Style::INSIDE_RUN)),
                );
                let words = run.iter_mut().filter_map(|entry| {
                    if let Entry::Word(word, style) = entry { Some((word.as_str(), style)) } else { None }
                });
                crate::layout::flag_split_markup(&mut Vec::from_iter(words));
                run
            }
        }
    }

    fn formatting(&mut self) -> Formatting {
        Formatting {
            capitalize: self.usually(),
            double_space: self.usually(),
            line_separator: if self.usually() { "\n" } else { "<br>" }.into(),
            paragraph_marker: if self.usually() { "\n\n" } else { "" }.into(),
            suppress_leading_breaks: self.usually(),
            articles: self.usually(),
            verbs: self.usually(),
            serial_comma: false,
        }
    }
}

/// Entries whose texts are stored as a program's are, so that they are written whole where they can be.
struct Stored {
    entries: Vec<Entry>,
    runs: Runs,
}

impl Stored {
    fn new(layout: Layout, entries: Vec<Entry>) -> Self {
        let none = Phrase::join(layout, &Lexicon::default(), &[("", Style::PLAIN)]);
        let phrase = |entry: &Entry| if let Entry::Phrase(phrase) = entry { phrase.clone() } else { none.clone() };
        let phrases: Vec<Phrase> = entries.iter().map(phrase).collect();
        let words = entries.iter().map(|entry| if let Entry::Word(word, _) = entry { word.as_str() } else { "" });
        Self { runs: Runs::new(layout, &Lexicon::default(), &phrases, words), entries }
    }
}

impl Items for Stored {
    fn len(&self) -> usize {
        self.entries.as_slice().len()
    }

    fn runs(&self) -> Option<&Runs> {
        Some(&self.runs)
    }

    fn joined(&self, start: usize) -> impl Iterator<Item = Joined<'_>> {
        let run = |number: usize| Joined::Run(&self.runs.all[number], self.runs.all[number].edges(false, false));
        (start..self.len()).map_while(move |index| match &self.entries[index] {
            Entry::Phrase(_) => Some(run(index)),
            Entry::Word(_, Style::PLAIN) if self.number(index).is_none() => Some(run(self.len() + index)),
            _ => self.marker(index).map(Joined::Marker),
        })
    }

    fn number(&self, index: usize) -> Option<u32> {
        let Entry::Word(word, Style::PLAIN) = &self.entries[index] else { return None };
        word.parse().ok().filter(|number: &u32| number.to_string() == *word)
    }

    fn get<'a>(&'a self, index: usize, spill: &'a mut String) -> Item<'a> {
        Items::get(&self.entries, index, spill)
    }
}

#[test]
fn a_phrase_reads_the_same_as_its_words() {
    let mut dice = Dice(0x9E37_79B9_7F4A_7C15);
    for _ in 0..20_000 {
        let runs: Vec<_> = (0..=dice.below(8)).map(|_| dice.run()).collect();
        let formatting = dice.formatting();
        for layout in [Layout::Natural, Layout::Classic] {
            let joined: Vec<_> = runs.iter().map(|run| join(layout, run)).collect();
            let expected = render(&runs.concat(), layout, &formatting);
            assert_eq!(render(&joined, layout, &formatting), expected, "{layout:?} {runs:?} {formatting:?}");
            let stored = Stored::new(layout, joined);
            assert_eq!(render(&stored, layout, &formatting), expected, "{layout:?} {runs:?} {formatting:?}");
        }
    }
}

#[test]
fn a_phrase_gives_its_words_back() {
    let long = "x".repeat(1234);
    let words: Vec<_> =
        (0..=u8::MAX).map(Style).zip(WORDS.iter().copied().chain([&*long]).cycle()).map(|(s, w)| (w, s)).collect();
    assert_eq!(Phrase::join(Layout::Natural, &Lexicon::default(), &words).words().collect::<Vec<_>>(), words);
}

#[test]
fn everyday_phrases_are_written_whole() {
    fn check<R: Rules>(layout: Layout) {
        let prose = Phrase::join(layout, &Lexicon::default(), &[("the", Style::PLAIN), ("fog", Style::INSIDE_RUN)]);
        assert_eq!(prose.text, "the fog");
        for &state in R::COMMON_STATES {
            assert!(Lane::of::<R>(Cursor::at(state)).admits(prose.edges));
        }
        for mark in [",", "."] {
            let edges = Phrase::join(layout, &Lexicon::default(), &[(mark, Style::TOUCHES_LEFT)]).edges;
            let lane = Lane::of::<R>(Cursor::at(R::COMMON_STATES[0]));
            assert!(lane.admits(edges));
            assert!(Lane::after(edges).1.admits(prose.edges));
        }
    }
    check::<Natural>(Layout::Natural);
    check::<Classic>(Layout::Classic);
}
