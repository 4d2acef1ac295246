//! The past tense of a verb.

use super::letters::{ends_with, is_consonant, is_listed, is_vowel, letter_from_end, starts_with};
use super::lexicon::{Lexicon, Trait};
use super::spelling::Ending;

/// An entry with a leading `-` ends any compound. The others take only the [`PREFIXES`].
#[rustfmt::skip]
const IRREGULAR: &[(&str, &str)] = &[
    ("abide", "abode"), ("arise", "arose"), ("awake", "awoke"), ("-bear", "-bore"), ("-beat", "-beat"),
    ("begin", "began"), ("-bend", "-bent"), ("beseech", "besought"), ("bet", "bet"), ("bid", "bid"),
    ("forbid", "forbade"), ("-bind", "-bound"), ("bite", "bit"), ("bleed", "bled"), ("blow", "blew"),
    ("break", "broke"), ("-breed", "-bred"), ("bring", "brought"), ("-build", "-built"), ("burst", "burst"),
    ("-buy", "-bought"), ("-cast", "-cast"), ("catch", "caught"), ("choose", "chose"), ("cling", "clung"),
    ("come", "came"), ("cost", "cost"), ("creep", "crept"), ("cut", "cut"), ("deal", "dealt"), ("dig", "dug"),
    ("do", "did"), ("draw", "drew"), ("drink", "drank"), ("drive", "drove"), ("dwell", "dwelt"), ("eat", "ate"),
    ("fall", "fell"), ("-feed", "-fed"), ("feel", "felt"), ("-fight", "-fought"), ("find", "found"), ("flee", "fled"),
    ("fling", "flung"), ("fly", "flew"), ("forsake", "forsook"), ("-freeze", "-froze"), ("get", "got"),
    ("give", "gave"), ("go", "went"), ("grind", "ground"), ("grow", "grew"), ("hang", "hung"), ("have", "had"),
    ("hear", "heard"), ("hide", "hid"), ("hit", "hit"), ("-hold", "-held"), ("hurt", "hurt"), ("keep", "kept"),
    ("kneel", "knelt"), ("know", "knew"), ("lay", "laid"), ("lead", "led"), ("leap", "leapt"), ("leave", "left"),
    ("lend", "lent"), ("let", "let"), ("lie", "lay"), ("light", "lit"), ("lose", "lost"), ("make", "made"),
    ("mean", "meant"), ("meet", "met"), ("pay", "paid"), ("put", "put"), ("quit", "quit"), ("read", "read"),
    ("proofread", "proofread"), ("lipread", "lipread"), ("rend", "rent"), ("rid", "rid"), ("ride", "rode"),
    ("joyride", "joyrode"), ("ring", "rang"), ("rise", "rose"), ("run", "ran"), ("say", "said"), ("see", "saw"),
    ("seek", "sought"), ("sell", "sold"), ("send", "sent"), ("set", "set"), ("shake", "shook"), ("shed", "shed"),
    ("shine", "shone"), ("shoe", "shod"), ("-shoot", "-shot"), ("shrink", "shrank"), ("shut", "shut"), ("sing", "sang"),
    ("sink", "sank"), ("sit", "sat"), ("slay", "slew"), ("-sleep", "-slept"), ("slide", "slid"), ("sling", "slung"),
    ("slink", "slunk"), ("slit", "slit"), ("smite", "smote"), ("-speak", "-spoke"), ("speed", "sped"),
    ("-spend", "-spent"), ("spin", "spun"), ("spit", "spat"), ("split", "split"), ("-spread", "-spread"),
    ("spring", "sprang"), ("-stand", "-stood"), ("steal", "stole"), ("stick", "stuck"), ("sting", "stung"),
    ("stink", "stank"), ("stride", "strode"), ("strike", "struck"), ("string", "strung"), ("strive", "strove"),
    ("swear", "swore"), ("sweep", "swept"), ("swim", "swam"), ("swing", "swung"), ("take", "took"), ("teach", "taught"),
    ("tear", "tore"), ("tell", "told"), ("-think", "-thought"), ("-throw", "-threw"), ("thrust", "thrust"),
    ("tread", "trod"), ("wake", "woke"), ("wear", "wore"), ("weave", "wove"), ("wed", "wed"), ("weep", "wept"),
    ("win", "won"), ("wind", "wound"), ("wring", "wrung"), ("-write", "-wrote"),
];

#[rustfmt::skip]
const PREFIXES: &[&str] = &[
    "be", "re", "un", "up", "in", "out", "off", "mis", "for", "fore", "over", "under", "with", "inter", "pre", "par",
    "sub", "counter", "back", "way", "gain", "baby", "ham", "type",
];

/// They only look like an irregular verb with something before it.
#[rustfmt::skip]
const REGULAR: &[&str] = &[
    "behave", "misbehave", "belie", "relay", "belay", "parlay", "relie", "recede", "beware", "unfound", "bedo",
    "parget", "unlit", "prelude", "reseed", "welcome", "suspend", "interleave", "threshold", "retread",
];

/// Words of several syllables that double their last letter. So do most in one vowel and `l`.
#[rustfmt::skip]
const DOUBLING: &[&str] = &[
    "-admit", "-commit", "emit", "omit", "permit", "remit", "-submit", "-transmit", "manumit", "abut", "aver", "acquit",
    "abet", "regret", "rebut", "outwit", "befit", "refit", "outfit", "retrofit", "allot", "boycot", "-format", "combat",
    "refer", "prefer", "defer", "infer", "confer", "-transfer", "deter", "inter", "disinter", "-occur", "recur",
    "incur", "concur", "demur", "abhor", "debar", "-equip", "kidnap", "worship", "handicap", "-wrap", "-strap", "-trap",
    "-step", "-hop", "-drop", "-skip", "-whip", "-zip", "-slip", "-ship", "recap", "-map", "embed", "-plan", "-program",
    "diagram", "unpin", "underpin", "-plug", "debug", "-tag", "zigzag", "-flog", "-jog", "-log", "-slog", "-rig",
    "-stop", "-clip", "-grip", "-scan", "-man", "-gun", "-dub", "-rub", "-plot", "-blot", "-spot", "-chat", "-bed",
    "-pad", "-trim", "-jam", "-cap", "-tip", "-mob", "-nab", "-sled", "-leg", "-web", "-wig", "-frog", "-bag", "-lap",
    "-strip", "-stir", "-star", "unbar", "disbar", "unfit", "misfit",
];

/// Words that end like one of those, and double nothing.
const SINGLE: &[&str] = &["bishop", "catalog", "dialog", "gossip", "parallel", "orphan", "bus"];

/// Appends the past tense of `verb`, in British spelling. That of `be` is `was`, unless the subject `takes_were`.
pub(crate) fn past_of(verb: &str, takes_were: bool, lexicon: &Lexicon, out: &mut String) {
    if lexicon.inflect(Trait::Past, verb, out) {
        return;
    }
    let word = verb.rsplit(|letter: char| !letter.is_alphabetic()).next().unwrap_or(verb);
    let ending = if word.eq_ignore_ascii_case("be") {
        Ending::between("be", if takes_were { "were" } else { "was" })
    } else {
        irregular(word).unwrap_or_else(|| regular(word))
    };
    let start = out.len() + verb.len() - word.len();
    ending.apply(verb, out);
    if word.starts_with(|first: char| first.is_ascii_uppercase()) {
        out.get_mut(start..=start).into_iter().for_each(str::make_ascii_uppercase);
    }
}

fn irregular(word: &str) -> Option<Ending> {
    let is_form_of = |entry: &str| match entry.strip_prefix('-') {
        Some(root) => ends_with(word, root),
        None => ends_with(word, entry) && is_prefixes(&word[..word.len() - entry.len()]),
    };
    let (present, past) = IRREGULAR.iter().find(|(present, _)| is_form_of(present))?;
    (!is_listed(word, REGULAR)).then(|| Ending::between(present, past))
}

/// Whether it is made of two prefixes at most.
fn is_prefixes(start: &str) -> bool {
    let is_one = |text: &str| text.is_empty() || PREFIXES.iter().any(|prefix| prefix.eq_ignore_ascii_case(text));
    is_one(start) || PREFIXES.iter().any(|prefix| starts_with(start, prefix) && is_one(&start[prefix.len()..]))
}

fn regular(word: &str) -> Ending {
    const DOUBLED: [&str; 14] =
        ["bed", "ded", "fed", "sed", "ged", "ked", "led", "med", "ned", "ped", "red", "ted", "ved", "zed"];
    let from_end = |back: usize| letter_from_end(word, back);
    let adding = |added: &'static str| Ending { cut: 0, added };
    let [before, vowel, last] = [3, 2, 1].map(from_end);
    let is_short = is_vowel(vowel) && (is_consonant(before) || (from_end(4), before) == (b'q', b'u'));
    let doubles = || match last {
        _ if is_listed(word, SINGLE) => false,
        b'p' if word.eq_ignore_ascii_case("up") => true,
        b'l' => is_short || is_listed(word, &["-dial", "duel", "-fuel", "trial"]),
        _ => is_short && (has_one_syllable(word) || is_listed(word, DOUBLING)),
    };
    match (vowel, last) {
        (_, b'e') => adding("d"),
        (_, b'y') if is_consonant(vowel) => Ending { cut: 1, added: "ied" },
        (b'i' | b'a' | b'o', b'c') => adding("ked"),
        _ => adding(
            DOUBLED.into_iter().find(|ending| ending.as_bytes()[0] == last).filter(|_| doubles()).unwrap_or("ed"),
        ),
    }
}

/// Prefixes aside, for a word that ends in one vowel and one consonant.
fn has_one_syllable(word: &str) -> bool {
    let start = &word.as_bytes()[..word.len() - 2];
    let start = start.strip_suffix(b"qu").unwrap_or(start);
    let is_sounded = |(place, &letter): (usize, &u8)| is_vowel(letter) || letter == b'y' && place > 0;
    !start.iter().enumerate().any(is_sounded)
}
