use super::sound::starts_with_vowel_sound;
use super::word_lists::IRREGULAR_NOUNS;
use super::*;
use crate::formatting::Layout::{self, Classic, Natural};

fn plural(layout: Layout, noun: &str) -> String {
    let mut out = String::new();
    plural_of(layout, &Lexicon::default(), noun, &mut out);
    out
}

fn singular(layout: Layout, noun: &str) -> Option<String> {
    let mut out = String::new();
    singular_of(layout, &Lexicon::default(), noun, &mut out).then_some(out)
}

fn pairs(list: &str) -> impl Iterator<Item = (&str, &str)> {
    list.split_whitespace().map(|pair| pair.split_once('/').unwrap())
}

fn check_both_ways(layout: Layout, list: &str) {
    for (one, many) in pairs(list) {
        assert_eq!(plural(layout, one), many);
        assert_eq!(singular(layout, many).as_deref(), Some(one));
    }
}

#[test]
fn case_maps_one_character_to_one() {
    assert_eq!("aéßγ1".chars().map(upper).collect::<String>(), "AÉßΓ1");
    assert_eq!("AÉİΣ1".chars().map(lower).collect::<String>(), "aéİσ1");
}

#[test]
fn classic_nouns_swap_the_first_matching_ending() {
    check_both_ways(
        Classic,
        "orc/orcs torch/torches lass/lasses fox/foxs ruby/rubies key/keys ty/ties child/children human/humans
         Child/Childs subhuman/subhumen blouse/blice old_woman/old_women",
    );
    assert_eq!(singular(Classic, "deer"), None);
}

#[test]
fn natural_nouns_follow_english_spelling() {
    check_both_ways(
        Natural,
        "orc/orcs fox/foxes torch/torches monarch/monarchs glass/glasses bus/buses virus/viruses house/houses
         ruby/rubies key/keys soliloquy/soliloquies tie/ties zombie/zombies axe/axes hero/heroes piano/pianos
         shoe/shoes maze/mazes waltz/waltzes quiz/quizzes roof/roofs glove/gloves olive/olives gas/gases base/bases
         genius/geniuses fuse/fuses slice/slices box/boxes café/cafés NPC/NPCs",
    );
}

#[test]
fn natural_nouns_know_irregular_forms_in_names_and_compounds() {
    check_both_ways(
        Natural,
        "wolf/wolves Werewolf/Werewolves WOLF/WOLVES sheep/sheep species/species old_woman/old_women Ox/Oxen
         stepchild/stepchildren Person/People subhuman/subhumans blouse/blouses half-elf/half-elves Mouse/Mice",
    );
    for (one, many) in IRREGULAR_NOUNS {
        check_both_ways(Natural, &format!("{one}/{many}"));
    }
    assert_eq!(singular(Natural, "cat"), None);
    assert_eq!(singular(Natural, ""), None);
}

#[test]
fn verbs_take_the_ending_their_spelling_needs() {
    let list = "try/tries stay/stays watch/watches go/goes do/does have/has behave/behaves be/is Be/Is probe/probes
                quiz/quizzes buzz/buzzes fix/fixes boo/boos echo/echoes run/runs TRY/TRIES sauté/sautés";
    for (verb, expected) in pairs(list) {
        for prefers_es in [false, true] {
            let mut out = String::new();
            third_person_of(verb, prefers_es, &Lexicon::default(), &mut out);
            assert_eq!(out, expected);
        }
    }
}

#[test]
fn articles_go_by_sound() {
    let vowels = "owl Orc hour HOUR honest Heir umbrella unimportant uninvited unusual urn URN ugly upon onerous élan
                  8 11 18 80 800 11000 18th 1812 8.5 FBI MRI MP3 SUV HTML mph nth x x-ray Xbox F s e NPCs";
    let consonants = "cat house unicorn UNICORN European one one-eyed once useful utopia ewe unanimous 1 110 180 0 7
                      110000 NATO SWORD MAP FLY UFO USB US U-turn u b y year xylophone Mr sky rhythm hôtel señor 町";
    for word in vowels.split_whitespace() {
        assert!(starts_with_vowel_sound(word), "an {word}");
    }
    for word in consonants.split_whitespace() {
        assert!(!starts_with_vowel_sound(word), "a {word}");
    }
}

#[test]
fn verbs_have_their_past_tenses() {
    let list =
        "walk/walked bake/baked try/tried stay/stayed stop/stopped fix/fixed row/rowed squat/squatted open/opened
        prefer/preferred offer/offered travel/travelled seal/sealed panic/panicked go/went Go/Went GO/WENT undo/undid
        misunderstand/misunderstood behave/behaved welcome/welcomed become/became suspend/suspended
        be/was sauté/sautéed";
    for (verb, expected) in pairs(list) {
        let mut out = String::new();
        past_of(verb, false, &Lexicon::default(), &mut out);
        assert_eq!(out, expected);
    }
}

#[test]
fn the_head_of_a_phrase_takes_the_plural() {
    check_both_ways(
        Natural,
        "bag_of_holding/bags_of_holding mother-in-law/mothers-in-law knight_errant/knights_errant
        walk-in_closet/walk-in_closets jack-in-the-box/jack-in-the-boxes sword_(broken)/swords_(broken)
        specimen/specimens",
    );
    for noun in ["boots", "teeth", "geese", "women", "dice", "fungi", "pairs of boots"] {
        assert_eq!(plural(Natural, noun), noun);
    }
}
