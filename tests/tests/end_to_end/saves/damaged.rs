//! Saves that are newer, cut short or mangled.

use serde_json::{Value as Json, json};
use step_runtime::{ErrorKind, Value};

use super::*;

/// Why a save does not load. The running state must be as it was.
#[track_caller]
fn refusal(save: &Save) -> String {
    let mut tale = played(story::Module::with_seed(3));
    let before = tale.state().to_save();
    let error = tale.load(save).expect_err("a refusal");
    assert_eq!((error.kind(), tale.state().to_save()), (ErrorKind::Save, before));
    error.message().to_owned()
}

#[test]
fn a_newer_save_is_reported_with_its_version() {
    let texts = [
        r#"{"version": 7, "version_1": "anything"}"#,
        r#"{"version_7": {"records": [[[]]]}, "extra": 1.5, "version": 7}"#,
        r#"{"version": 7}"#,
        r#"[7, {"new": true}, 3]"#,
    ];
    let from_json = texts.map(|text| serde_json::from_str::<Save>(text).expect(text));
    let from_postcard = [&[7][..], &[7, 255, 255, 255]].map(|bytes| postcard::from_bytes(bytes).expect("a version"));
    for save in from_json.iter().chain(&from_postcard) {
        assert_eq!(refusal(save), "the save is from a newer release: it has version 7, and this one reads up to 2");
        assert!(serde_json::to_string(save).is_err());
    }
}

#[test]
fn other_data_is_no_save() {
    for text in ["{}", "[]", "null", r#"{"version": 1}"#, r#"{"version": "1"}"#, r#"{"version": 1, "version_1": {}}"#] {
        assert!(serde_json::from_str::<Save>(text).is_err(), "{text}");
    }
    assert!(refusal(&postcard::from_bytes(&[0; 40]).expect("a version")).contains("damaged"));
}

#[test]
fn a_truncated_save_does_not_deserialise() {
    let tale = played(story::Module::with_seed(1));
    let (text, bytes) = (json(&tale).into_bytes(), binary(&tale));
    assert!((0..text.len()).step_by(13).all(|length| serde_json::from_slice::<Save>(&text[..length]).is_err()));
    assert!((0..bytes.len()).all(|length| postcard::from_bytes::<Save>(&bytes[..length]).is_err()));
}

fn made_of(records: Json, entries: Json) -> Save {
    let body = json!({"generator": format!("{:032x}", 1), "records": records, "entries": entries});
    serde_json::from_value(json!({"version": 1, "version_1": body})).expect("the shape of a save")
}

#[test]
fn each_broken_entry_is_named() {
    let queue = |items, priorities| {
        json!({"queue": {
            "identity": 1, "order": "lowest", "items": items, "priorities": priorities
        }})
    };
    let cases = [
        (json!({"tuple": [{"entry": 1}]}), "no earlier entry"),
        (json!({"tuple": [{"float": "wet"}]}), "not a number"),
        (json!({"tuple": [{"marker": "bold"}]}), "marker"),
        (json!({"text": [[{"int": 1}, 0]]}), "other than words"),
        (json!({"tail": {"of": {"entry": 0}, "skip": 1}}), "past the end"),
        (json!({"tail": {"of": "null", "skip": 0}}), "no tuple"),
        (json!({"list": {"items": ["null"], "rest": {"entry": 0}}}), "no list"),
        (json!({"bar_list": {"items": [], "tail": "null"}}), "no items"),
        (json!({"structure": [[{"int": 9999}, "null"]]}), "no string"),
        (json!({"quoted": {"entry": 0}}), "no string"),
        (json!({"handle": {"kind": "Boat", "bits": "-1"}}), "handle"),
        (json!({"frame": {"method": {"task": "Sign", "position": 1}, "caller": {"entry": 0}}}), "no frame"),
        (json!({"variable": {"number": 1}}), "outside any lambda"),
        (queue(json!(["null"]), json!([])), "number of priorities"),
        (queue(json!(["null"]), json!(["null"])), "no number"),
        (queue(json!(["null", "null"]), json!([{"int": 2}, {"int": 1}])), "out of order"),
    ];
    for (entry, fault) in cases {
        let held = json!([{"global": {"name": "Held", "value": {"entry": 1}}}]);
        let message = refusal(&made_of(held, json!([{"tuple": ["null"]}, entry])));
        assert!(message.starts_with("the save is damaged") && message.contains(fault), "{entry}: {message}");
    }
}

#[test]
fn each_broken_record_is_named() {
    let global = json!({"global": {"name": "Day", "value": "null"}});
    let facts = |row| json!([{"facts": {"task": "Seen", "arity": 1, "updated": true, "rows": [row]}}]);
    let counter = |value| {
        json!({"counter": {
            "task": "T", "kind": "cool", "head": "", "fingerprint": "", "ordinal": 1, "value": value
        }})
    };
    let key = |parent, exclusive| json!({"parent": parent, "exclusive": exclusive, "key": {"int": 1}});
    let cases = [
        (json!([global, global]), "twice"),
        (facts(json!({"arguments": [], "holds": true})), "number of arguments"),
        (facts(json!({"arguments": ["null"], "holds": true, "text": {"int": 1}})), "not text"),
        (json!([counter(json!({"count": 1})), counter(json!({"count": 2}))]), "twice"),
        (json!([counter(json!({"count": u64::MAX}))]), "too high"),
        (json!([counter(json!("spent"))]), "[once]"),
        (json!([{"exclusion": [key(Some(0), false)]}]), "no place"),
        (json!([{"exclusion": [key(None, true)]}]), "no place"),
        (json!([{"exclusion": [key(None, false), key(Some(0), true), key(Some(0), false)]}]), "sibling"),
    ];
    for (records, fault) in cases {
        let message = refusal(&made_of(records.clone(), json!([])));
        assert!(message.contains(fault), "{records}: {message}");
    }
}

#[test]
fn any_word_in_any_style_can_be_printed() -> Checked {
    let mut tale = story::Module::with_seed(1);
    for word in ["", " ", "  ", "\n", "\"", "“", "’", "<", "<b>", "(é)", " é ", "_"] {
        let mut tokens: Vec<_> =
            (0..=255).flat_map(|style| [json!([{"string": word}, style]), json!([{"marker": "s"}, style])]).collect();
        tokens.extend([json!([{"string": "the"}, 0]), json!([{"string": "end"}, 0])]);
        let greet = json!([{"global": {"name": "Greet", "value": {"entry": 0}}}]);
        tale.load(&made_of(greet, json!([{"text": tokens}])))?;
        assert!(tale.text(story::greet())?.ends_with("end"), "{word:?}");
    }
    Ok(())
}

/// A small seeded generator, so that a failure can be repeated.
struct Dice(u64);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }
}

/// Loads each save. One that is refused must change nothing, and one that is not must leave a module that runs, and
/// whose own save loads. Returns how many were refused and how many were not.
fn try_all(saves: impl Iterator<Item = Save>) -> [usize; 2] {
    let (mut tale, mut counts) = (story::Module::with_seed(1), [0, 0]);
    tale.limits_mut().calls = 10_000;
    for mut save in saves {
        save.accept_edits();
        let before = tale.state().to_save();
        if let Err(error) = tale.load(&save) {
            assert_eq!((error.kind(), tale.state().to_save()), (ErrorKind::Save, before));
            counts[0] += 1;
            continue;
        }
        // A mangled state may well make the script raise errors.
        let _ = (tale.text(story::survey()), tale.text(story::turn()));
        let _ = [global::HELD, global::CHART, global::JOBS, global::NOTICE].map(|global| tale.get::<Value>(global));
        let report = tale.load(&tale.state().to_save()).expect("a sound save");
        assert!(report.dropped.iter().all(|it| matches!(it, step_runtime::Dropped::Unfit { .. })), "{report}");
        counts[1] += 1;
    }
    counts
}

#[test]
fn mangled_bytes_are_refused_or_harmless() {
    let (bytes, mut dice) = (binary(&played(story::Module::with_seed(1))), Dice(1));
    let mangle = |_| {
        let mut bytes = bytes.clone();
        for _ in 0..=dice.below(3) {
            let (place, bound) = (dice.below(bytes.len()), [16, 256][dice.below(2)]);
            bytes[place] = dice.below(bound) as u8;
        }
        postcard::from_bytes(&bytes).ok()
    };
    let counts = try_all((0..2000).filter_map(mangle));
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

/// The JSON pointer of every part of a document.
fn pointers(json: &Json, here: &str, found: &mut Vec<String>) {
    found.push(here.to_owned());
    match json {
        Json::Array(parts) => {
            parts.iter().enumerate().for_each(|(at, part)| pointers(part, &format!("{here}/{at}"), found))
        }
        Json::Object(parts) => parts.iter().for_each(|(at, part)| pointers(part, &format!("{here}/{at}"), found)),
        _ => {}
    }
}

#[test]
fn misplaced_parts_are_refused_or_harmless() {
    let sound = serde_json::to_value(played(story::Module::with_seed(1)).state()).expect("a state that serialises");
    let (mut places, mut dice) = (Vec::new(), Dice(2));
    pointers(&sound, "", &mut places);
    let part = |place: &String| sound.pointer(place).expect("a part");
    let mangle = |_| {
        let target = &places[dice.below(places.len())];
        // A part of another JSON type would never get as far as loading.
        let fits = |place: &&String| std::mem::discriminant(part(place)) == std::mem::discriminant(part(target));
        let source = std::iter::repeat_with(|| &places[dice.below(places.len())]).find(fits)?;
        let mut mangled = sound.clone();
        *mangled.pointer_mut(target)? = part(source).clone();
        serde_json::from_value(mangled).ok()
    };
    let counts = try_all((0..1000).filter_map(mangle));
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn no_flipped_bit_goes_unnoticed() {
    let tale = played(story::Module::with_seed(1));
    let (sound, mut other) = (tale.state().to_save(), story::Module::with_seed(1));
    type Read = fn(&[u8]) -> Option<Save>;
    let formats: [(Vec<u8>, usize, Read); 2] = [
        (binary(&tale), 5, |bytes| postcard::from_bytes(bytes).ok()),
        (json(&tale).into_bytes(), 41, |bytes| serde_json::from_slice(bytes).ok()),
    ];
    for (bytes, step, read) in formats {
        let mut refusals = 0;
        // Every bit of the envelope, and a sample of the rest.
        for bit in (0..512).chain((512..bytes.len() * 8).step_by(step)) {
            let mut flipped = bytes.clone();
            flipped[bit / 8] ^= 1 << (bit % 8);
            let Some(save) = read(&flipped).filter(|save| *save != sound) else { continue };
            assert_eq!(other.load(&save).map_err(|error| error.kind()), Err(ErrorKind::Save), "bit {bit}");
            refusals += 1;
        }
        assert!(refusals > 200, "{refusals}");
    }
}

#[test]
fn a_save_edited_on_purpose_loads_once_it_is_accepted() -> Checked {
    let mut tale = live("initially: [set Gold = 4321]\nShow: ^Gold");
    let mut save: Save = serde_json::from_str(&json(&tale).replace(":4321", ":99")).expect("readable JSON");
    assert!(refusal(&save).contains("accept_edits"));
    // Nothing else makes it pass for sound.
    save.rename_global("Silver", "Copper");
    assert!(serde_json::to_string(&save).is_err() && save.set("Gold", 1).is_err() && tale.load(&save).is_err());
    save.accept_edits();
    tale.load(&serde_json::from_str(&serde_json::to_string(&save).expect("a sound save")).expect("readable JSON"))?;
    assert_eq!(say(&mut tale, "Show"), "99");
    Ok(())
}
