//! Edits Step source a term at a time. Most edits of single bytes get no further than the parser.

use std::ops::Range;
use std::sync::LazyLock;

use fastrand::Rng;

/// Values at the edges of what built-ins accept.
#[rustfmt::skip]
const TERMS: &[&str] = &[
    "?x", "?y", "?", "0", "-1", "1", "3", "2147483647", "-2147483648", "0.5", "-0.0", "99999999999", "@(/ 1.0 0)",
    "@(/ 0.0 0)", "null", "true", "empty", "||", "é", "[]", "[?x | ?x]", "[?x | ?y]", "[a [b] 2]", "[[a 1] [b 2]]",
    "{}", "{k: ?x}", "\"\"", "\"a b\"", "|{0:N99}|", "EmptyMaxQueue", "Write", "[Fail]", "[= ?x [?x]]",
    "[Member ?x ?y]", "[/a/?x!b]", "!(lambda ?x: [Write ?x])",
];

static BUILT_INS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let (_, section) = include_str!("../step.dict").split_once("# Built-ins").expect("a section of built-ins");
    section.lines().filter_map(|line| line.strip_prefix("\"[")?.strip_suffix(" \"")).collect()
});

/// The body of a `fuzz_mutator!`. One edit in three is left to libFuzzer.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let mut random = Rng::with_seed(seed.into());
    let edited = (random.u8(..3) > 0).then(|| edit(&data[..size], &mut random)).flatten();
    match edited.filter(|edited| edited.len() <= max_size) {
        Some(edited) => {
            data[..edited.len()].copy_from_slice(&edited);
            edited.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
}

fn edit(source: &[u8], random: &mut Rng) -> Option<Vec<u8>> {
    let terms = terms_in(source);
    let (place, other) = (random.choice(&terms)?.clone(), &source[random.choice(&terms)?.clone()]);
    let this = &source[place.clone()];
    let built_in = random.choice(BUILT_INS.as_slice())?.as_bytes();
    let edge = random.choice(TERMS)?.as_bytes();
    let is_task_name = source[place.start - 1] == b'[';
    let replacement = match random.u8(..8) {
        _ if is_task_name => built_in.to_vec(),
        0..=2 => edge.to_vec(),
        3 => other.to_vec(),
        4 => [this, b" ", other].concat(),
        5 => [b"[", built_in, b" ", this, b"]"].concat(),
        6 => [this, b" [", built_in, b" ", edge, b" ", other, b"]"].concat(),
        _ => Vec::new(),
    };
    Some([&source[..place.start], &replacement, &source[place.end..]].concat())
}

/// Each bracketed group, and each word inside one. The byte of options is left out.
fn terms_in(source: &[u8]) -> Vec<Range<usize>> {
    let (mut terms, mut openers, mut word_start) = (Vec::new(), Vec::new(), None);
    for (at, &byte) in source.iter().enumerate().skip(1) {
        if !byte.is_ascii_whitespace() && !b"[](){}|\":".contains(&byte) {
            word_start.get_or_insert(at);
            continue;
        }
        terms.extend(word_start.take().filter(|_| !openers.is_empty()).map(|start| start..at));
        match byte {
            b'[' => openers.push(at),
            b']' => terms.extend(openers.pop().map(|start| start..at + 1)),
            _ => {}
        }
    }
    terms
}
