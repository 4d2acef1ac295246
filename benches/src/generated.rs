//! The inputs that are too big to keep: the census table and the saga.

use std::fmt::Write;

/// The scenes that make `saga` about 10,000 lines.
pub const SCENES: usize = 400;
/// The size of the census in the speed benchmark.
pub const CENSUS_ROWS: usize = 20_000;

fn citizens(count: usize) -> impl Iterator<Item = String> {
    (0..count).map(move |i| format!("person{i},town{},person{}", i * 31 % 499, i * 7919 % count / 2))
}

/// `Citizen.csv`
pub fn census_table(count: usize) -> String {
    citizens(count).fold("name,town,mentor\n".to_owned(), |table, row| table + &row + "\n")
}

/// The same rows in Prolog.
pub fn census_facts(count: usize) -> String {
    citizens(count).fold(String::new(), |facts, row| facts + "citizen(" + &row + ").\n")
}

const CAST: [&str; 6] = ["odile", "bram", "kit", "yusuf", "marta", "ren"];

const SAGA_MAIN: &str = "predicate Scene ?s.
predicate Features ?s ?who.
predicate Leads ?from ?to.
predicate Ready ?s.
fluent Seen ?s.
initially: [set Turn = 0]

[main]
Bench: [Play s0]

Play ?s: [< Turn 20] [Scene ?s] [Ready ?s] [Label ?s]. [Content ?s] [Leads ?s ?next] [Play ?next]
Play ?: the end after ^Turn scenes.

[predicate]
";

/// A game-sized program with the mix of a storylet game, about 25 lines a scene, as file names and texts.
pub fn saga(scenes: usize) -> Vec<(String, String)> {
    let mut state = 1_u64;
    let mut below = move |count: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % count
    };
    let mut word =
        || (0..=below(4)).flat_map(|_| [b"bdfklmnprstv"[below(12)], b"aeiou"[below(5)]]).map(char::from).collect();
    let words: Vec<String> = (0..4000).map(|_| word()).collect();
    let main = CAST
        .iter()
        .enumerate()
        .fold(SAGA_MAIN.to_owned(), |main, (i, who)| format!("{main}Trust {who} {}.\n", i % 3 + 1));
    let mut files = vec![("main.step".to_owned(), main)];
    for i in 0..scenes {
        if i % 20 == 0 {
            files.push((format!("scenes_{:03}.step", i / 20), String::new()));
        }
        let first = below(6);
        let (who, other, next, far) = (CAST[first], CAST[(first + 1 + below(5)) % 6], (i + 1) % scenes, below(scenes));
        let prose = |length| (0..length).map(|_| words[below(words.len())].as_str()).collect::<Vec<_>>().join(" ");
        let [label, p1, p2, p3, l1, l2, l3, l4, a1, a2, a3] = [6, 20, 16, 9, 12, 14, 10, 8, 5, 7, 4].map(prose);
        let (level, last) = (i as i64 % 3 - 2, files.len() - 1);
        let _ = write!(
            files[last].1,
            "Scene s{i}.\nFeatures s{i} {who}.\nFeatures s{i} {other}.\nLeads s{i} s{next}.\nLeads s{i} s{far}.\n\
             Ready s{i}: [Not [Seen s{i}]] [Features s{i} ?who] [Trust ?who ?level] [> ?level {level}]\n\
             Label s{i}: {label}\n\n\
             Content s{i}:\n  {p1}. [Line{i} {who}]\n  {p2}, {p3}. [Line{i} {other}]\n  [now [Seen s{i}]] [inc Turn]\n[end]\n\n\
             [randomly]\nLine{i} {who}: {l1}.\nLine{i} {other}: {l2}.\nLine{i} ?who: ?who {l3}.\n\
             Line{i} ?who: [Trust ?who ?level] [> ?level 0] ?who {l4} [Aside{i}].\n\n\
             [randomly]\nAside{i}: {a1}\nAside{i}: {a2}\nAside{i}: {a3}\n\n"
        );
    }
    files
}
