//! Values on their way between Rust and Step, on both engines. The scripts are in `scripts/values` and `echo`.
#![deny(warnings, missing_docs, clippy::pedantic)]

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Debug;

use step_runtime::{Error, ErrorKind, FromStep, Handle, HostResult, Layout, Stack, Text, ToStep, Value};
use step_tests::engines::both_engines;
use stepgen::Builder;
use story::global::HELD;
use story::{Any, Boat, Buoy, Out};

mod story {
    step_runtime::include_built!("values");
}

type Checked = Result<(), Error>;

fn on_both_engines(test: impl Fn(&mut story::Module) -> Checked) -> Checked {
    both_engines(&Builder::new("scripts/values")).try_for_each(|mut module| test(&mut module))
}

#[track_caller]
fn kind<T: Debug>(result: Result<T, Error>) -> ErrorKind {
    result.expect_err("an error").kind()
}

fn string(text: &str) -> Value {
    Value::String(text.to_owned())
}

mod round_trips {
    use super::*;

    /// Checks that each value comes back from a call, and from the state after a later call.
    fn survive<T: ToStep + FromStep + PartialEq + Debug>(values: impl IntoIterator<Item = T>) -> Checked {
        let values: Vec<T> = values.into_iter().collect();
        on_both_engines(|tale| {
            for value in &values {
                let returned: T = tale.value(story::same(value, Out))?;
                tale.holds(story::keep(value))?;
                tale.text(story::show(("something", "else")))?;
                assert_eq!((&returned, &tale.get::<T>(HELD)?), (value, value));
            }
            Ok(())
        })
    }

    #[test]
    fn numbers_and_booleans() -> Checked {
        survive([0, -1, i32::MIN, i32::MAX])?;
        survive([0_u8, 255])?;
        survive([0_usize, 1 << 30])?;
        survive([0.1, -3.0, f32::MAX, f32::MIN_POSITIVE, f32::INFINITY])?;
        survive([0.5_f64])?;
        survive([true, false])
    }

    #[test]
    fn strings_and_text() -> Checked {
        let samples = ["", " ", "old_mill", "Held", "12", "true", "null", "?x", "[Throw]", "a\0b\n", "naïve 海 🌊"];
        survive(samples.map(str::to_owned))?;
        survive(samples.map(Text::new))?;
        survive(["long ".repeat(50_000)])
    }

    #[test]
    fn options_tuples_and_vectors() -> Checked {
        survive([None, Some(3)])?;
        survive([(1, "two".to_owned(), (3.5, false))])?;
        survive([vec![], vec![vec![Some(1), None], vec![]]])?;
        survive([(0..10_000).collect::<Vec<_>>()])
    }

    #[test]
    fn maps_sets_stacks_and_queues() -> Checked {
        survive([BTreeMap::new(), BTreeMap::from([((1, true), vec![2]), ((0, false), vec![])])])?;
        survive([HashMap::from([("a".to_owned(), 1), ("b".to_owned(), 2)])])?;
        survive([BTreeSet::new(), BTreeSet::from([3, 1, 2])])?;
        survive([HashSet::from([Boat(1), Boat(2), Boat(1 << 32)])])?;
        survive([Stack(vec![]), Stack(vec![1, 2, 2, 3])])?;
        survive([VecDeque::new(), VecDeque::from([3, 1, 1, 2])])
    }

    #[test]
    fn handles() -> Checked {
        survive([0, 1 << 31, 1 << 32, u64::MAX].map(Boat))?;
        survive([Handle { kind: "Undeclared".into(), bits: 9 }])
    }

    #[test]
    fn kinds_that_only_value_has() -> Checked {
        survive([
            Value::List(vec![]),
            Value::List(vec![Value::Int(1), Value::Null]),
            Value::Structure(vec![("size".to_owned(), Value::Int(1)), ("new name".to_owned(), string("x"))]),
            Value::MaxQueue(vec![(string("high"), 2.0), (string("low"), 1.0)]),
            Value::MinQueue(vec![(string("low"), 1.0), (string("high"), 2.0)]),
            Value::Task("Show".to_owned()),
        ])
    }
}

mod meaning {
    use super::*;

    #[test]
    fn what_a_script_wrote_reads_as_rust() -> Checked {
        type Nested = (i32, Vec<String>);
        type Literals = (u8, f32, bool, Option<i32>, String, String, Nested, BTreeMap<String, i32>, Value);
        on_both_engines(|tale| {
            let read: Literals = tale.value(story::literals(Out, Out, Out, Out, Out, Out, Out, Out, Out))?;
            let expected =
                r#"(7, 2.5, true, None, "old_mill", "two words", (1, ["a", "b"]), {"size": 3}, Task("Show"))"#;
            assert_eq!(format!("{read:?}"), expected);
            Ok(())
        })
    }

    #[test]
    fn rust_values_match_what_a_script_wrote() -> Checked {
        on_both_engines(|tale| {
            let (words, nested) = (Text::new("two words"), (1, ["a", "b"]));
            assert!(tale.holds(story::literals(7, 2.5, true, None::<i32>, "old_mill", words, nested, Any, Any))?);
            assert!(!tale.holds(story::same("7", 7))?);
            assert!(!tale.holds(story::same("Show", Value::Task("Show".to_owned())))?);
            Ok(())
        })
    }

    #[test]
    fn handles_are_equal_by_kind_and_number() -> Checked {
        on_both_engines(|tale| {
            assert!(tale.holds(story::same(Boat(7), Boat(7)))?);
            assert!(!tale.holds(story::same(Boat(7), Boat(7 + (1 << 32))))?);
            assert!(!tale.holds(story::same(Boat(7), Buoy(7)))?);
            assert!(!tale.holds(story::same(Boat(7), 7))?);
            let buoy: Result<Buoy, _> = tale.value(story::same(Boat(7), Out));
            assert_eq!(kind(buoy), ErrorKind::Type);
            Ok(())
        })
    }

    #[test]
    fn what_does_not_fit_is_an_error() -> Checked {
        fn read<T: FromStep + Debug>(tale: &mut story::Module, value: impl step_runtime::Arg) -> ErrorKind {
            kind(tale.holds(story::keep(value)).and_then(|_| tale.get::<T>(HELD)))
        }
        on_both_engines(|tale| {
            assert_eq!(read::<i64>(tale, 1_i64 << 31), ErrorKind::Type);
            assert_eq!(read::<u8>(tale, 256), ErrorKind::Type);
            assert_eq!(read::<i32>(tale, 1.5), ErrorKind::Type);
            assert_eq!(read::<(i32, i32)>(tale, [1, 2, 3]), ErrorKind::Type);
            assert_eq!(read::<Value>(tale, Value::Task("Missing".to_owned())), ErrorKind::Undefined);
            let deep = (0..100).fold(Value::Null, |inner, _| Value::Tuple(vec![inner]));
            assert_eq!(read::<Value>(tale, deep), ErrorKind::Limit);
            let unbound: Result<i32, _> = tale.value(story::same(Any, Out));
            assert_eq!(kind(unbound), ErrorKind::Unbound);
            Ok(())
        })
    }
}

mod collections {
    use super::*;

    #[test]
    fn a_sequence_is_a_predicate_of_its_items() -> Checked {
        let cases = [
            (vec![3, 1, 2].to_step()?, [3, 1, 2]),
            (HashSet::from([3, 1, 2]).to_step()?, [1, 2, 3]),
            (Stack(vec![3, 1, 2]).to_step()?, [2, 1, 3]),
            (VecDeque::from([3, 1, 2]).to_step()?, [3, 1, 2]),
        ];
        on_both_engines(|tale| {
            for (collection, order) in &cases {
                tale.set(HELD, collection)?;
                let passed: Vec<i32> = tale.all(story::in_(collection, Out))?;
                let held: Vec<i32> = tale.all(story::held_has(Out))?;
                assert_eq!([passed, held], [order; 2].map(Vec::from));
                assert!(tale.holds(story::in_(collection, 1))? && !tale.holds(story::in_(collection, 4))?);
            }
            Ok(())
        })
    }

    #[test]
    fn a_map_is_a_predicate_of_keys_and_values() -> Checked {
        let owners = HashMap::from([(Boat(3), "ann"), (Boat(1), "bo"), (Boat(2), "ann")]);
        on_both_engines(|tale| {
            let owner: String = tale.value(story::look_up(&owners, Boat(1), Out))?;
            let boats: Vec<Boat> = tale.all(story::look_up(&owners, Out, "ann"))?;
            assert_eq!((owner.as_str(), boats), ("bo", vec![Boat(2), Boat(3)]));
            assert!(!tale.holds(story::look_up(&owners, Boat(4), Any))?);
            Ok(())
        })
    }

    #[test]
    fn add_and_remove_next_follow_the_kind_of_collection() -> Checked {
        on_both_engines(|tale| {
            tale.set(HELD, Stack(vec![1, 2]))?;
            tale.holds(story::put(3))?;
            assert!(tale.holds(story::take(3))? && tale.holds(story::take(2))?);
            assert_eq!(tale.get::<Stack<i32>>(HELD)?, Stack(vec![1]));

            tale.set(HELD, VecDeque::from([1, 2]))?;
            tale.holds(story::put(3))?;
            assert!(tale.holds(story::take(1))?);
            assert_eq!(tale.get::<VecDeque<i32>>(HELD)?, [2, 3]);

            tale.set(HELD, BTreeSet::from([1, 2]))?;
            tale.holds(story::put(2))?;
            tale.holds(story::put(0))?;
            assert_eq!(tale.get::<Vec<i32>>(HELD)?, [1, 2, 0]);
            Ok(())
        })
    }
}

mod typed_parameters {
    use super::*;

    #[test]
    fn scalars_go_in_as_literals_and_come_out_with_no_annotation() -> Checked {
        on_both_engines(|tale| {
            let all: Value = tale.value(story::scalars(true, 2, 0.5, "s", Text::new("t"), Boat(6), Out))?;
            let (truth, int, float, string, text, boat) =
                tale.value(story::scalars(Out, Out, Out, Out, Out, Out, all))?;
            assert_eq!(format!("{truth} {int} {float} {string} {text} {}", boat.0), "true 2 0.5 s t 6");
            Ok(())
        })
    }

    #[test]
    fn sequences_go_in_owned_or_borrowed() -> Checked {
        let (list, names, pair) = (vec![1, 2], vec!["a".to_owned()], (3, "c".to_owned()));
        on_both_engines(|tale| {
            let all: Value = tale.value(story::sequences(&list, &names, Some("b"), &pair, Out))?;
            assert!(tale.holds(story::sequences([1, 2], ["a"], Some("b".to_owned()), Any, &all))?);
            assert!(tale.holds(story::sequences(&[1, 2], &["a"], Any, Any, &all))?);
            assert!(tale.holds(story::sequences(&list[..], &["a"][..], Any, Any, &all))?);
            let read = tale.value(story::sequences(Out, Out, Out, Out, all))?;
            assert_eq!(read, (list.clone(), names.clone(), Some("b".to_owned()), pair.clone()));
            Ok(())
        })
    }

    #[test]
    fn collections_have_their_standard_types() -> Checked {
        let fleet = BTreeMap::from([("ann".to_owned(), vec![Boat(1)])]);
        let given = (BTreeSet::from([1]), Stack(vec![2, 3]), VecDeque::from([4, 5]), fleet);
        on_both_engines(|tale| {
            let all: Value = tale.value(story::collections(&given.0, &given.1, &given.2, &given.3, Out))?;
            assert_eq!(tale.value(story::collections(Out, Out, Out, Out, all))?, given);
            Ok(())
        })
    }

    #[test]
    fn an_output_of_another_type_is_an_error() -> Checked {
        on_both_engines(|tale| {
            assert_eq!(kind(tale.value(story::miscount(Out))), ErrorKind::Type);
            Ok(())
        })
    }
}

mod calls_by_name {
    use super::*;

    #[test]
    fn arguments_are_a_tuple_or_values() -> Checked {
        on_both_engines(|tale| {
            let typed: Boat = tale.value(story::Call::named("Same", (Out, Boat(4))))?;
            let untyped: Vec<Value> = tale.value(story::Call::named("Same", vec![string("x"), Value::Unbound]))?;
            assert_eq!((typed, untyped), (Boat(4), vec![string("x")]));
            Ok(())
        })
    }

    #[test]
    fn a_global_is_called_for_what_it_holds() -> Checked {
        on_both_engines(|tale| {
            tale.set(HELD, Value::Task("Show".to_owned()))?;
            assert_eq!(tale.text(story::Call::named("Held", (12,)))?, "12");
            Ok(())
        })
    }

    #[test]
    fn a_name_is_never_read_as_code() -> Checked {
        on_both_engines(|tale| {
            for name in ["", "show", "[Show 1]", "Show 1"] {
                assert_eq!(kind(tale.text(story::Call::named(name, ()))), ErrorKind::Undefined);
            }
            Ok(())
        })
    }

    #[test]
    fn a_task_of_more_than_twelve_parameters_takes_values() -> Checked {
        on_both_engines(|tale| {
            let arguments = std::array::from_fn(|place| if place == 12 { Value::Unbound } else { Value::Int(5) });
            let outputs: Vec<Value> = tale.value(story::thirteen(arguments))?;
            assert_eq!(outputs, [Value::Int(5)]);
            Ok(())
        })
    }
}

mod outside_strings {
    use super::*;

    mod natural {
        step_runtime::include_built!("echo");
    }

    mod classic {
        step_runtime::include_built!("echo_classic");
    }

    const LOOKALIKES: &[&str] = &[
        "[Throw oops]",
        "[end]",
        "stray]",
        "?x",
        "?x/Say",
        ":)",
        "^Last",
        "Last",
        "[s]",
        "[a] owl",
        "[NewLine]",
        "[restoreCase]",
        "\"quoted\"",
        "it's",
        "|bar|",
        "# note",
        "<b>bold</b>",
        "<unclosed",
        "{0}",
        "back\\slash",
        "nul\0bell\u{7}escape\u{1b}",
        "\u{202e}\u{feff}\u{e000}\u{ffff}",
    ];

    /// A host that gives the script this line, and takes a new one from it.
    struct Echo(String);

    macro_rules! echoes {
        ($($module:ident)*) => {$(
            impl $module::Host for Echo {
                fn recite(&self, line: &str) -> HostResult<String> {
                    Ok(line.to_owned())
                }

                fn overhear(&self) -> HostResult<String> {
                    Ok(self.0.clone())
                }

                fn record(&mut self, line: &str) -> HostResult<()> {
                    line.clone_into(&mut self.0);
                    Ok(())
                }
            }
        )*};
    }

    echoes!(natural classic);

    fn natural_modules() -> impl Iterator<Item = natural::Module> {
        both_engines(&Builder::new("scripts/echo"))
    }

    #[test]
    fn the_natural_layout_prints_them_as_they_came() -> Checked {
        for mut tale in natural_modules() {
            for &line in LOOKALIKES {
                let (echo, expected) = (&mut Echo(line.to_owned()), format!("He said {line} then left"));
                assert_eq!(tale.text(natural::say(Text::new(line)).with(echo))?, expected);
                assert_eq!(tale.text(natural::relay(line).with(echo))?, expected);
                assert_eq!(tale.text(natural::say(line).with(echo))?, expected);
                assert_eq!(tale.text(natural::pass().with(echo))?, expected);
            }
        }
        Ok(())
    }

    #[test]
    fn the_classic_layout_changes_only_their_spacing_and_capitals() -> Checked {
        let letters = |text: &str| text.replace(' ', "").to_lowercase();
        for mut tale in both_engines(&Builder::new("scripts/echo").layout(Layout::Classic)) {
            for &line in LOOKALIKES {
                let (echo, expected) = (&mut Echo(line.to_owned()), letters(&format!("He said {line} then left")));
                assert_eq!(letters(&tale.text(classic::say(line).with(echo))?), expected);
                assert_eq!(letters(&tale.text(classic::say(Text::new(line)).with(echo))?), expected);
                assert_eq!(letters(&tale.text(classic::relay(line).with(echo))?), expected);
                assert_eq!(letters(&tale.text(classic::pass().with(echo))?), expected);
            }
        }
        Ok(())
    }

    #[test]
    fn text_keeps_underscores_and_a_string_keeps_white_space() -> Checked {
        let (line, echo) = ("old_mill\n\n\tlane", &mut Echo(String::new()));
        for mut tale in natural_modules() {
            assert_eq!(tale.text(natural::say(Text::new(line)).with(echo))?, "He said old_mill lane then left");
            assert_eq!(tale.text(natural::say(line).with(echo))?, "He said old mill\n\n\tlane then left");
        }
        Ok(())
    }

    #[test]
    fn parse_reads_a_players_word_as_data() -> Checked {
        let echo = &mut Echo(String::new());
        for mut tale in natural_modules() {
            for word in ["Last", "Say", "[", "?", "\"", "old_mill", "\0"] {
                let read: Value = tale.value(natural::word(Text::new(&format!("SAY {word}")), Out).with(echo))?;
                assert_eq!(read, string(word));
            }
            assert!(!tale.holds(natural::word(Text::new("say ?x"), Any).with(echo))?);
        }
        Ok(())
    }

    #[test]
    fn ever_new_ones_do_not_grow_memory() {
        let echo = &mut Echo(String::new());
        for mut tale in natural_modules() {
            let mut visit = |numbers: std::ops::Range<u32>| {
                for number in numbers {
                    let (who, words) = (format!("guest{number}"), Text::new(&format!("ticket t{number}")));
                    tale.text(natural::visit(&who, words).with(echo)).expect("text");
                    tale.set(natural::global::LAST, &who).expect("a global");
                    assert_eq!(kind(tale.holds(natural::Call::named(who, ()).with(echo))), ErrorKind::Undefined);
                }
            };
            visit(0..10_000);
            let growth = allocation_counter::measure(|| visit(10_000..30_000)).bytes_current;
            assert!(growth < 20_000, "{growth} bytes more after 20,000 calls");
        }
    }
}
