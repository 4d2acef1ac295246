use super::script::{Entry, join, render};
use crate::layout::edges::Lane;
use crate::layout::pen::{Cursor, Rules};
use crate::layout::{Formatting, Layout, Marker, Phrase, Style, classic::Classic, natural::Natural};

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "the", "owl", "try", "of", "a", "Dr", "dr", "St", "e", "g", "i", "I", "s", "élan", "ß", "8", "-4", "old hat",
    ".", ".", ".", ",", ",", "!", "?", "(", ")", "“", "”", "\"", "'", "’", "-", "—", "*", "$", "…", "<", "<b>", "</b>",
    "", " ", "  ", " bar", " x. ", "\n", "end\n", "e.g.", "so!", "“go.“", "<i>x</i>", "[a b]", "12:", "😀",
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
        let flags = if self.usually() { 8 } else { 32 };
        Entry::Word(WORDS[self.below(WORDS.len())].into(), Style(self.below(flags) as u8))
    }

    fn run(&mut self) -> Vec<Entry> {
        match self.below(8) {
            0 => vec![Entry::Marker(Marker::ALL[self.below(Marker::ALL.len())])],
            // The breaks, articles and suffixes.
            1 => vec![Entry::Marker(Marker::ALL[self.below(8)])],
            2..=4 => vec![self.word()],
            _ => (0..=self.below(6)).map(|_| self.word()).collect(),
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
        }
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
        }
    }
}

#[test]
fn a_phrase_gives_its_words_back() {
    let long = "x".repeat(1234);
    let words: Vec<_> =
        (0..=u8::MAX).map(Style).zip(WORDS.iter().copied().chain([&*long]).cycle()).map(|(s, w)| (w, s)).collect();
    assert_eq!(Phrase::join(Layout::Natural, &words).words().collect::<Vec<_>>(), words);
}

#[test]
fn everyday_phrases_are_written_whole() {
    fn check<R: Rules>(layout: Layout) {
        let prose = Phrase::join(layout, &[("the", Style::PLAIN), ("fog", Style::INSIDE_RUN)]);
        assert_eq!(prose.text, "the fog");
        for &state in R::COMMON_STATES {
            assert!(Lane::of::<R>(Cursor::at(state)).admits(prose.edges));
        }
        for mark in [",", "."] {
            let edges = Phrase::join(layout, &[(mark, Style::TOUCHES_LEFT)]).edges;
            let lane = Lane::of::<R>(Cursor::at(R::COMMON_STATES[0]));
            assert!(lane.admits(edges));
            assert!(lane.write(mark, edges, &mut String::new()).1.admits(prose.edges));
        }
    }
    check::<Natural>(Layout::Natural);
    check::<Classic>(Layout::Classic);
}
