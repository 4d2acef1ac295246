//! Spoils a script in the ways that a slip of the hand, or a half-saved file, does.

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

const INSERTIONS: &str = "[ ] ( ) { } | \" ? : . / + ! \\ # ^ < @( !( \n \n\n [end] [or] [else] [firstOf] [case [set [now \
    [cool [suffix] [meta [randomly] initially: predicate fluent lambda = -1 0x 1e9 99999999999 é \u{202e} 🦉 Task0 Write";

/// The script with one to three slips.
pub fn damaged(script: &str, random: &mut impl Rng) -> String {
    let mut words: Vec<String> = script.split_inclusive([' ', '\n', '[', ']']).map(str::to_owned).collect();
    let insertions: Vec<&str> = INSERTIONS.split(' ').collect();
    for _ in 0..random.random_range(1..=3) {
        let [here, there] = [(); 2].map(|()| random.random_range(0..words.len()));
        let boundaries: Vec<usize> = words[here].char_indices().map(|(offset, _)| offset).collect();
        let offset = boundaries.choose(random).copied().unwrap_or(0);
        match random.random_range(0..6) {
            0 => {
                words.truncate(here + 1);
                words[here].truncate(offset);
            }
            1 => words[here].clear(),
            2 => words.swap(here, there),
            3 => words[here].insert_str(offset, insertions.choose(random).expect("an insertion")),
            // Swapping like for like gets past the parser, to the later passes.
            _ => {
                let ending = words[here].chars().last();
                let alike =
                    words.iter().cycle().skip(there).take(words.len()).find(|word| word.chars().last() == ending);
                words[here] = alike.cloned().unwrap_or_default();
            }
        }
    }
    words.concat()
}
