//! `programs/grammar` in plain Rust. It draws as the runtime does, so a seed gives the same text.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::sentence;

const LOOK: [&str; 12] = [
    "grey",
    "crooked",
    "silent",
    "gilded",
    "salt stained",
    "nervous",
    "ancient",
    "cheerful",
    "limping",
    "famous",
    "drowned",
    "stubborn",
];
const TRADE: [&str; 10] = [
    "pilot",
    "cooper",
    "chandler",
    "smuggler",
    "net mender",
    "tax collector",
    "cook",
    "priest",
    "diver",
    "cartographer",
];
const OBJECT: [&str; 10] =
    ["bell", "ledger", "figurehead", "lantern", "sextant", "strongbox", "anchor", "flag", "telescope", "coffin"];
const PLACE: [&str; 8] = [
    "the fish market",
    "the north quay",
    "the customs house",
    "the rope walk",
    "the old lighthouse",
    "the dry dock",
    "the chapel steps",
    "the salt pans",
];
const TIME: [&str; 6] =
    ["last night", "before dawn", "at low tide", "on market day", "just after curfew", "three days ago"];
const WEATHER: [&str; 5] = ["the fog", "a black squall", "the spring gale", "sleet", "a week of rain"];
const DEED: [&str; 8] = ["stole", "buried", "sold", "burned", "forged", "lost", "pawned", "blessed"];
const DRINK: [&str; 5] = ["warm cider", "plum brandy", "a jug of stout", "weak tea", "spiced rum"];
const FURNITURE: [&str; 4] = ["the bar", "a barrel", "the card table", "the window seat"];
const VOICE: [&str; 3] = ["a hoarse voice", "a careful voice", "a trembling voice"];
const AMOUNT: [&str; 5] = ["two", "five", "nine", "twenty", "a hundred"];
const COIN: [&str; 4] = ["crowns", "pennies", "silver marks", "shillings"];

/// A source of rumours.
#[derive(Debug)]
pub struct Grammar(Pcg64Mcg);

impl Grammar {
    /// One that starts from a seed.
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Mcg::seed_from_u64(seed))
    }

    /// Writes one rumour into an empty buffer.
    pub fn bench(&mut self, out: &mut String) {
        sentence(out, |out| self.opening(out));
        sentence(out, |out| self.rumour(out));
        sentence(out, |out| self.reaction(out));
        sentence(out, |out| self.rumour(out));
        sentence(out, |out| self.closing(out));
    }

    fn below(&mut self, count: usize) -> usize {
        ((u128::from(self.0.next_u64()) * count as u128) >> 64) as usize
    }

    fn one_of(&mut self, out: &mut String, choices: &[&str]) {
        out.push_str(choices[self.below(choices.len())]);
    }

    fn opening(&mut self, out: &mut String) {
        match self.below(3) {
            0 => {
                self.one_of(out, &TIME);
                out.push_str(", ");
                self.person(out);
                out.push_str(" leans across ");
                self.one_of(out, &FURNITURE);
                out.push_str(" and lowers ");
                self.one_of(out, &VOICE);
            }
            1 => {
                out.push_str("you find ");
                self.person(out);
                out.push_str(" at ");
                self.one_of(out, &PLACE);
                out.push_str(", nursing ");
                self.one_of(out, &DRINK);
            }
            _ => {
                self.one_of(out, &WEATHER);
                out.push_str(" drives everyone into ");
                self.one_of(out, &PLACE);
                out.push_str(", where ");
                self.person(out);
                out.push_str(" is holding court");
            }
        }
    }

    fn rumour(&mut self, out: &mut String) {
        match self.below(5) {
            0 => {
                out.push_str("they say ");
                self.person(out);
                out.push(' ');
                self.one_of(out, &DEED);
                out.push(' ');
                self.thing(out);
                out.push_str(" near ");
                self.one_of(out, &PLACE);
                out.push(' ');
                self.one_of(out, &TIME);
            }
            1 | 2 => {
                out.push_str("word is that ");
                self.thing(out);
                out.push_str(" was seen at ");
                self.one_of(out, &PLACE);
                out.push_str(", and that ");
                self.person(out);
                out.push(' ');
                self.one_of(out, &DEED);
                out.push_str(" it");
            }
            3 => {
                out.push_str("nobody has met ");
                self.person(out);
                out.push_str(" since ");
                self.one_of(out, &WEATHER);
                out.push_str(" took ");
                self.thing(out);
            }
            _ => {
                out.push_str("according to ");
                self.person(out);
                out.push_str(", ");
                self.person(out);
                out.push(' ');
                self.one_of(out, &DEED);
                out.push(' ');
                self.thing(out);
                out.push_str(" for ");
                self.price(out);
            }
        }
    }

    fn reaction(&mut self, out: &mut String) {
        match self.below(3) {
            0 => {
                self.person(out);
                out.push_str(" snorts and orders ");
                self.one_of(out, &DRINK);
            }
            1 => {
                out.push_str("a hush falls over ");
                self.one_of(out, &PLACE);
            }
            _ => {
                out.push_str("somebody bets ");
                self.price(out);
                out.push_str(" that it is a lie");
            }
        }
    }

    fn closing(&mut self, out: &mut String) {
        match self.below(2) {
            0 => {
                out.push_str("outside, ");
                self.one_of(out, &WEATHER);
                out.push_str(" shows no sign of stopping");
            }
            _ => {
                out.push_str("you leave ");
                self.price(out);
                out.push_str(" on ");
                self.one_of(out, &FURNITURE);
                out.push_str(" and slip away");
            }
        }
    }

    fn person(&mut self, out: &mut String) {
        out.push_str("the ");
        self.one_of(out, &LOOK);
        out.push(' ');
        self.one_of(out, &TRADE);
    }

    fn thing(&mut self, out: &mut String) {
        out.push_str("the ");
        self.one_of(out, &LOOK);
        out.push(' ');
        self.one_of(out, &OBJECT);
    }

    fn price(&mut self, out: &mut String) {
        self.one_of(out, &AMOUNT);
        out.push(' ');
        self.one_of(out, &COIN);
    }
}
