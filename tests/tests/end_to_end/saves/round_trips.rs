//! Loading under the script that saved.

use step_runtime::internal::{ModuleInternals, Tag, Term, new_tuple};
use step_runtime::{ErrorKind, Global, Layout, Value};

use super::*;

#[test]
fn the_text_goes_on_exactly_on_either_engine() -> Checked {
    for mut original in engines().map(played) {
        for _ in 0..3 {
            let save = saved(&original);
            let wanted = sequel(&mut original, 4)?;
            for mut resumed in engines() {
                assert!(resumed.load(&save)?.is_empty());
                assert_eq!(resumed.state().to_save(), save);
                assert_eq!(sequel(&mut resumed, 4)?, wanted);
            }
        }
    }
    Ok(())
}

#[test]
fn both_engines_write_the_same_save() {
    let saves: Vec<_> = engines().map(|tale| json(&played(tale))).collect();
    assert_eq!(saves[0], saves[1]);
}

#[test]
fn loading_replaces_everything_that_has_happened_since() -> Checked {
    for mut tale in engines() {
        let fresh = saved(&tale);
        tale = played(tale);
        tale.load(&fresh)?;
        assert_eq!(tale.state().to_save(), fresh);
        assert_eq!(tale.get::<Value>(global::MOTTO).map_err(|error| error.kind()), Err(ErrorKind::Undefined));
    }
    Ok(())
}

#[test]
fn resetting_after_a_load_gives_the_initial_state() -> Checked {
    for (mut tale, other) in engines().zip(engines().map(played)) {
        let fresh = saved(&tale);
        tale.load(&saved(&other))?;
        tale.reset();
        tale.reseed(1);
        assert_eq!(tale.state().to_save(), fresh);
    }
    Ok(())
}

#[test]
fn floats_keep_their_bits() -> Checked {
    let floats = [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, -0.0, 0.0, 0.1, f32::MAX, 1e-45, 16_777_216.0];
    for (mut tale, mut resumed) in engines().zip(engines()) {
        tale.set(global::HELD, floats)?;
        resumed.load(&saved(&tale))?;
        let bits: Vec<_> = resumed.get::<Vec<f32>>(global::HELD)?.into_iter().map(f32::to_bits).collect();
        assert_eq!(bits, floats.map(f32::to_bits));
    }
    Ok(())
}

#[test]
fn values_from_the_game_come_back_equal() -> Checked {
    let word = |text: &str| Value::String(text.to_owned());
    let values = [
        word(""),
        word("[?x] \"quoted\" \0 \n é 🦀"),
        word(&"ü".repeat(1000)),
        Value::Text(Text::default()),
        Value::Tuple(vec![Value::Tuple(vec![]), Value::List(vec![]), Value::Int(i32::MIN)]),
        Value::Structure(vec![]),
        Value::Structure(vec![("never_spelt".into(), Value::List(vec![Value::Null]))]),
        Value::Map(vec![(Value::Map(vec![]), Value::Set(vec![])), (word("z"), Value::Task("Turn".into()))]),
        Value::Stack((0..40).map(Value::Int).collect()),
        Value::Queue((0..40).map(Value::Int).collect()),
        Value::MaxQueue((0..40).map(|n| (Value::Int(n), -(n / 3) as f32)).collect()),
        Value::MinQueue(vec![(word("a"), f32::NEG_INFINITY), (word("b"), 0.0), (word("c"), -0.0)]),
        Value::Handle(Handle { kind: "Buoy".into(), bits: (1 << 53) + 1 }),
    ];
    for (mut tale, mut resumed) in engines().zip(engines()) {
        for value in &values {
            tale.set(global::HELD, value)?;
            resumed.load(&saved(&tale))?;
            assert_eq!(&resumed.get::<Value>(global::HELD)?, value);
        }
    }
    Ok(())
}

#[test]
fn a_botl_string_stays_quoted() -> Checked {
    struct Quoted;
    impl step_runtime::ToStep for Quoted {
        fn to_step(&self) -> Result<Value, Error> {
            Ok(Value::Null)
        }

        fn to_term(&self, m: &mut step_runtime::internal::Machine<'_>) -> Result<Term, step_runtime::internal::Stop> {
            let string = "ahoy".to_term(m)?;
            Ok(Term::compound(Tag::Quoted, new_tuple(m, &[string]).index(), 1))
        }
    }
    let script = "extern global Held.\nTest: [firstOf] [= Held ahoy] symbol [or] quoted [end] [Write Held]";
    let (mut old, mut new) = (live(script), live(script));
    old.set(Global::named("Held"), Quoted)?;
    new.load(&saved(&old))?;
    assert_eq!(say(&mut new, "Test"), "Quoted ahoy");
    Ok(())
}

#[test]
fn json_holds_no_number_that_javascript_would_round() {
    let text = json(&played(story::Module::with_seed(1)));
    let outside_strings = text.replace("\\\"", "").split('"').step_by(2).collect::<String>();
    assert!(outside_strings.split(|c: char| !c.is_ascii_digit()).all(|digits| digits.len() < 16));
}

#[test]
fn remembered_text_prints_the_same_in_each_layout() -> Checked {
    let script = r#"
[remembered]
Line ?x: "Well," said ?x (who see[s] [Write 3] [Write 2.5]) [Write ?x] [WriteVerbatim ?x] [WriteCapitalized ?x] run[s]. [a] owl|s|. [paragraph] don't
Plain: [Line old_man]
Titled: [titleCase] [Line old_man] [restoreCase]
Loud: [plural] [allCaps] [Line old_man] [restoreCase]"#;
    for layout in [Layout::Natural, Layout::Classic] {
        let compilation = Builder::empty().source("main.step", script).layout(layout).compile();
        let start = || Module::from_program(compilation.program().expect("a sound script").to_program(), 1);
        let (mut old, mut new) = (start(), start());
        say(&mut old, "Plain");
        new.load(&saved(&old))?;
        assert!(json(&new).contains("Old man"));
        for task in ["Plain", "Titled", "Loud"] {
            assert_eq!(say(&mut new, task), say(&mut old, task));
        }
    }
    Ok(())
}

#[test]
fn identities_survive_and_never_meet_new_ones() {
    let script = "
Make !(lambda : [Write hi]).
Start: [Make ?f] [set A = ?f] [set B = [?f]] [Make ?g] [set C = ?g] [set Q = EmptyMinQueue] [set R = Q] [add [x 1] R] [removeNext ? R]
Same ?x ?x: same
Same ? ?: other
Test: [Same [A] B] [Same A C] [Make ?new] [Same A ?new] [Same Q EmptyMinQueue] [Same R EmptyMinQueue]";
    let (mut tale, _) = carried(script, &["Start"], script);
    assert_eq!(say(&mut tale, "Test"), "Same other other same other");
}

#[test]
fn a_task_that_now_made_a_fluent_stays_one() {
    let script = "task Seen ?x.\nStart: [now [Seen a] [Not [Seen a]]]\nTest: [Not [Seen b]] fluent";
    assert!(live(script).holds(Call::named("Test", ())).is_err());
    assert_eq!(say(&mut carried(script, &["Start"], script).0, "Test"), "Fluent");
}

#[test]
fn loading_ignores_the_call_limit_and_the_cancel_switch() -> Checked {
    let save = saved(&played(story::Module::with_seed(1)));
    let mut tale = story::Module::with_seed(2);
    tale.limits_mut().calls = 1;
    tale.cancel_handle().cancel();
    tale.load(&save)?;
    assert_eq!(tale.state().to_save(), save);
    Ok(())
}
