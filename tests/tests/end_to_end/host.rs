//! Externs, natively and on the evaluator. The scripts are in `scripts/host` and `host_names`.
#![deny(warnings, missing_docs, clippy::pedantic)]

use std::cell::Cell;
use std::fmt;

use step_runtime::{Error, ErrorKind, HostResult, Text};
use step_tests::engines::both_engines;
use stepgen::Builder;
use story::{Any, Boat, Out};

mod story {
    step_runtime::include_built!("host");
}

type Checked = Result<(), Error>;

const BERTHS: [(&str, Boat); 3] = [("ann", Boat(1)), ("bo", Boat(u64::MAX)), ("cass", Boat(1))];
const SALES: [(&str, &str, i32); 3] = [("ann", "cod", 4), ("bo", "eel", 9), ("ann", "ling", 2)];

#[derive(Debug, PartialEq)]
struct Unknown(String);

impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "nothing is called {}", self.0)
    }
}

impl std::error::Error for Unknown {}

/// A host that borrows its world.
struct Port<'w> {
    berths: &'w [(&'w str, Boat)],
    /// What effects have done.
    log: Vec<String>,
    /// How many items the endless relation has given.
    waves: Cell<i32>,
    /// Which arguments of `Sold` were bound when it was last asked.
    bound: Cell<[bool; 3]>,
}

impl story::Host for Port<'_> {
    fn deep(&self, fathoms: i32) -> HostResult<bool> {
        assert!(fathoms >= 0, "a bug in the game");
        Ok(fathoms <= 5)
    }

    fn berth(&self, name: &str) -> HostResult<Boat> {
        Ok(self.sails_in_out(name)?.into_iter().next().ok_or_else(|| Unknown(name.to_owned()))?)
    }

    fn tide(&self) -> HostResult<i32> {
        Ok(3 + i32::try_from(self.log.len())?)
    }

    fn motto(&self, boat: Boat) -> HostResult<String> {
        Ok(if boat == Boat(1) { "slow, but dry" } else { "" }.to_owned())
    }

    fn hail(&self, who: &str) -> HostResult<impl IntoIterator<Item = String>> {
        let count = if who == "nobody" { 0 } else { 2 };
        Ok(["ahoy", "morning"].into_iter().take(count).map(move |word| format!("{word} {who}!")))
    }

    fn crew(&self, who: &str) -> HostResult<bool> {
        Ok(self.berths.iter().any(|(name, _)| *name == who))
    }

    fn crew_out(&self) -> HostResult<impl IntoIterator<Item = String>> {
        Ok(self.berths.iter().map(|(name, _)| (*name).to_owned()))
    }

    fn sails(&self, who: &str, boat: Boat) -> HostResult<bool> {
        Ok(self.berths.contains(&(who, boat)))
    }

    fn sails_in_out(&self, who: &str) -> HostResult<impl IntoIterator<Item = Boat>> {
        Ok(self.berths.iter().filter(move |(name, _)| *name == who).map(|(_, boat)| *boat))
    }

    fn sails_out_in(&self, boat: Boat) -> HostResult<impl IntoIterator<Item = String>> {
        Ok(self.berths.iter().filter(move |(_, berth)| *berth == boat).map(|(name, _)| (*name).to_owned()))
    }

    fn sails_out_out(&self) -> HostResult<impl IntoIterator<Item = (String, Boat)>> {
        Ok(self.berths.iter().map(|(name, boat)| ((*name).to_owned(), *boat)))
    }

    fn sold(
        &self,
        who: Option<&str>,
        fish: Option<&str>,
        count: Option<i32>,
    ) -> HostResult<impl IntoIterator<Item = (String, String, i32)>> {
        self.bound.set([who.is_some(), fish.is_some(), count.is_some()]);
        Ok(SALES.map(|(who, fish, count)| (who.to_owned(), fish.to_owned(), count)))
    }

    fn wave(&self, number: i32) -> HostResult<bool> {
        Ok(number > 0)
    }

    fn wave_out(&self) -> HostResult<impl IntoIterator<Item = i32>> {
        Ok((1..).inspect(|&number| self.waves.set(number)))
    }

    fn ring(&mut self, bell: &str) -> HostResult<()> {
        assert_ne!(bell, "cursed", "a bug in the game");
        if bell == "cracked" {
            return Err(Unknown(bell.to_owned()).into());
        }
        self.log.push(bell.to_owned());
        Ok(())
    }

    fn load(&mut self, boat: Boat, cargo: Vec<String>) -> HostResult<()> {
        self.log.push(format!("{boat:?} takes {}", cargo.join(" and ")));
        Ok(())
    }
}

fn on_both_engines(test: impl Fn(&mut story::Module, &mut Port<'_>) -> Checked) -> Checked {
    let berths = BERTHS.to_vec();
    both_engines(&Builder::new("scripts/host")).try_for_each(|mut module| {
        test(&mut module, &mut Port { berths: &berths, log: Vec::new(), waves: Cell::new(0), bound: Cell::default() })
    })
}

#[track_caller]
fn error<T: fmt::Debug>(result: Result<T, Error>) -> Error {
    result.expect_err("an error")
}

mod questions {
    use super::*;

    #[test]
    fn a_predicate_succeeds_or_fails() -> Checked {
        on_both_engines(|tale, port| {
            assert_eq!(tale.text(story::sound(5).with(port))?, "Clear");
            assert_eq!(tale.text(story::sound(6).with(port))?, "Aground");
            Ok(())
        })
    }

    #[test]
    fn a_function_binds_or_tests_its_last_argument() -> Checked {
        on_both_engines(|tale, port| {
            let boat: Boat = tale.value(story::find("bo", Out).with(port))?;
            assert_eq!(boat, Boat(u64::MAX));
            assert!(tale.holds(story::find("ann", Boat(1)).with(port))?);
            assert!(!tale.holds(story::find("ann", boat).with(port))?);
            assert!(tale.holds(story::tide_is(3).with(port))?);
            assert!(!tale.holds(story::tide_is("high").with(port))?);
            Ok(())
        })
    }

    #[test]
    fn text_joins_the_sentence_around_it() -> Checked {
        on_both_engines(|tale, port| {
            assert_eq!(tale.text(story::boast("ann").with(port))?, "Her stern reads slow, but dry.");
            assert_eq!(tale.text(story::boast("bo").with(port))?, "Her stern reads.");
            Ok(())
        })
    }

    #[test]
    fn a_choice_prints_another_text_at_each_retry() -> Checked {
        on_both_engines(|tale, port| {
            assert_eq!(tale.text(story::greet("ann").with(port))?, "Ahoy ann!");
            assert_eq!(tale.text(story::hails("ann").with(port))?, "Ahoy ann! Morning ann!");
            assert_eq!(error(tale.text(story::greet("nobody").with(port))).kind(), ErrorKind::CallFailed);
            Ok(())
        })
    }

    #[test]
    fn parse_reads_what_a_choice_would_print() -> Checked {
        on_both_engines(|tale, port| {
            assert!(tale.holds(story::hears("bo", Text::new("Morning Bo!")).with(port))?);
            assert!(!tale.holds(story::hears("bo", Text::new("Evening Bo!")).with(port))?);
            Ok(())
        })
    }

    #[test]
    fn a_relation_of_one_tests_or_lists() -> Checked {
        on_both_engines(|tale, port| {
            assert!(tale.holds(story::is_crew("bo").with(port))?);
            assert!(!tale.holds(story::is_crew("dan").with(port))?);
            let crew: Vec<String> = tale.all(story::is_crew(Out).with(port))?;
            assert_eq!(crew, ["ann", "bo", "cass"]);
            Ok(())
        })
    }

    #[test]
    fn a_relation_of_two_has_four_modes() -> Checked {
        on_both_engines(|tale, port| {
            assert!(tale.holds(story::aboard("cass", Boat(1)).with(port))?);
            assert!(!tale.holds(story::aboard("bo", Boat(1)).with(port))?);
            let boats: Vec<Boat> = tale.all(story::aboard("ann", Out).with(port))?;
            let hands: Vec<String> = tale.all(story::aboard(Out, Boat(1)).with(port))?;
            let pairs: Vec<(String, Boat)> = tale.all(story::aboard(Out, Out).with(port))?;
            assert_eq!(boats, [Boat(1)]);
            assert_eq!(hands, ["ann", "cass"]);
            assert_eq!(pairs, BERTHS.map(|(name, boat)| (name.to_owned(), boat)));
            Ok(())
        })
    }

    #[test]
    fn a_relation_can_be_asked_while_its_iterator_is_open() -> Checked {
        on_both_engines(|tale, port| {
            let with_a_shipmate: Vec<String> = tale.all(story::shipmate(Out, Any).with(port))?;
            assert_eq!(with_a_shipmate, ["ann", "cass"]);
            Ok(())
        })
    }

    #[test]
    fn a_longer_relation_is_told_what_is_bound_and_need_not_filter() -> Checked {
        on_both_engines(|tale, port| {
            let catch: Vec<(String, i32)> = tale.all(story::sale("ann", Out, Out).with(port))?;
            assert_eq!(catch, [("cod".to_owned(), 4), ("ling".to_owned(), 2)]);
            assert_eq!(port.bound.get(), [true, false, false]);
            assert!(!tale.holds(story::sale(Any, "eel", 4).with(port))?);
            assert_eq!(port.bound.get(), [false, true, true]);
            Ok(())
        })
    }

    #[test]
    fn an_iterator_runs_only_as_far_as_the_script_needs() -> Checked {
        on_both_engines(|tale, port| {
            let number: i32 = tale.value(story::wave_above(6, Out).with(port))?;
            assert_eq!((number, port.waves.get()), (7, 7));
            Ok(())
        })
    }

    #[test]
    fn an_endless_search_meets_the_limit() -> Checked {
        on_both_engines(|tale, port| {
            tale.limits_mut().calls = 1000;
            assert_eq!(error(tale.holds(story::no_wave_will_do().with(port))).kind(), ErrorKind::Limit);
            Ok(())
        })
    }

    #[test]
    fn an_extern_is_a_value_and_has_a_name_like_any_task() -> Checked {
        on_both_engines(|tale, port| {
            let passed: Vec<String> = tale.all(story::indirectly(Out).with(port))?;
            let named: Vec<String> = tale.all(story::Call::named("Crew", (Out,)).with(port))?;
            assert_eq!(passed, ["ann", "bo", "cass"]);
            assert_eq!(named, passed);
            Ok(())
        })
    }

    #[test]
    fn an_extern_global_waits_for_the_game_to_set_it() -> Checked {
        on_both_engines(|tale, port| {
            assert_eq!(error(tale.text(story::forecast().with(port))).kind(), ErrorKind::Undefined);
            tale.set(story::global::WEATHER, "sleet")?;
            assert_eq!(tale.text(story::forecast().with(port))?, "Sleet");
            Ok(())
        })
    }
}

mod effects {
    use super::*;

    /// Checks that a task rings just these bells, and that none is left over for the next call.
    fn rings(task: &str, bells: &[&str]) -> Checked {
        on_both_engines(|tale, port| {
            tale.text(story::Call::named(task, ()).with(port))?;
            tale.text(story::sound(1).with(port))?;
            assert_eq!(port.log, bells, "in {task}");
            Ok(())
        })
    }

    #[test]
    fn they_run_in_order_with_the_values_of_their_arguments() -> Checked {
        on_both_engines(|tale, port| {
            assert!(tale.holds(story::peal("one", "two", "one").with(port))?);
            tale.text(story::stow("ann", "cod").with(port))?;
            assert_eq!(port.log, ["one", "two", "one", "Boat(1) takes cod and ice"]);
            Ok(())
        })
    }

    #[test]
    fn questions_see_the_world_as_it_was_before_the_call() -> Checked {
        on_both_engines(|tale, port| {
            let first: i32 = tale.value(story::ring_then_listen(Out).with(port))?;
            let second: i32 = tale.value(story::ring_then_listen(Out).with(port))?;
            assert_eq!([first, second], [3, 4]);
            Ok(())
        })
    }

    #[test]
    fn backtracking_forgets_them() -> Checked {
        rings("SecondMethod", &["second"])?;
        rings("Retried", &["before", "cass"])?;
        rings("LoopedThenFailed", &["instead"])
    }

    #[test]
    fn they_are_dropped_wherever_state_is() -> Checked {
        rings("Negated", &["after"])?;
        rings("NegatedTwice", &["after"])?;
        rings("Gathered", &["after"])?;
        rings("Saved", &[])?;
        rings("Discarded", &[])
    }

    #[test]
    fn they_are_kept_wherever_state_is() -> Checked {
        rings("Looped", &["before", "ann", "bo", "cass", "after"])?;
        rings("Best", &["before", "eel", "bo"])?;
        rings("Silenced", &["muffled"])
    }

    #[test]
    fn all_runs_none() -> Checked {
        on_both_engines(|tale, port| {
            let ringers: Vec<String> = tale.all(story::ring_each(Out).with(port))?;
            assert_eq!((ringers.len(), port.log.len()), (3, 0));
            Ok(())
        })
    }

    #[test]
    fn a_call_that_goes_wrong_in_any_way_runs_none() -> Checked {
        on_both_engines(|tale, port| {
            assert!(!tale.holds(story::ring_then_fail().with(port))?);
            assert_eq!(error(tale.text(story::ring_then_throw().with(port))).kind(), ErrorKind::Thrown);
            assert!(error(tale.text(story::ring_then_spoil_layout().with(port))).message().contains("restoreCase"));
            assert_eq!(error(tale.value::<i32, _, _, _>(story::ring_each(Out).with(port))).kind(), ErrorKind::Type);
            assert_eq!(error(tale.text(story::peal("one", 2, "three").with(port))).kind(), ErrorKind::Type);
            assert_eq!(error(tale.text(story::peal("one", Any, "three").with(port))).kind(), ErrorKind::Unbound);
            tale.text(story::toll("at last").with(port))?;
            assert_eq!(port.log, ["at last"]);
            Ok(())
        })
    }

    #[test]
    fn a_checkpoint_does_not_run_them_again() -> Checked {
        on_both_engines(|tale, port| {
            tale.text(story::toll("once").with(port))?;
            tale.set_state(tale.state().clone())?;
            tale.text(story::sound(1).with(port))?;
            assert_eq!(port.log, ["once"]);
            Ok(())
        })
    }
}

mod errors {
    use std::error::Error as _;
    use std::panic::{AssertUnwindSafe, catch_unwind};

    use super::*;
    use step_runtime::Value;
    use story::global::CALLS;

    fn task(name: &str) -> Value {
        Value::Task(name.to_owned())
    }

    #[test]
    fn a_host_error_is_the_source_and_has_a_trace() -> Checked {
        on_both_engines(|tale, port| {
            let error = error(tale.text(story::counted((task("Boast"), "dan")).with(port)));
            assert_eq!((error.kind(), error.message()), (ErrorKind::Host, "`Berth`: nothing is called dan"));
            assert_eq!(error.source().and_then(|source| source.downcast_ref()), Some(&Unknown("dan".to_owned())));
            assert!(error.trace().iter().map(|frame| &frame.task).eq(["Boast", "Counted"]), "{error}");
            assert_eq!(tale.get::<i32>(CALLS)?, 0);
            Ok(())
        })
    }

    #[test]
    fn an_error_in_an_effect_undoes_the_state_and_stops_later_effects() -> Checked {
        on_both_engines(|tale, port| {
            let error = error(tale.text(story::peal("sound", "cracked", "spare").with(port)));
            assert_eq!((error.kind(), error.message()), (ErrorKind::Host, "`Ring`: nothing is called cracked"));
            assert_eq!(port.log, ["sound"]);
            assert_eq!(tale.get::<i32>(CALLS)?, 0);
            Ok(())
        })
    }

    #[test]
    fn a_bad_argument_names_the_extern() -> Checked {
        on_both_engines(|tale, port| {
            let mistyped = error(tale.text(story::sound("very").with(port)));
            assert_eq!(mistyped.message(), "`Deep`: expected an integer, but got a string");
            assert_eq!(error(tale.text(story::sound(Any).with(port))).kind(), ErrorKind::Unbound);
            assert_eq!(error(tale.holds(story::aboard(Any, 1).with(port))).kind(), ErrorKind::Type);
            assert_eq!(error(tale.holds(story::sale(Any, Any, "few").with(port))).kind(), ErrorKind::Type);
            assert_eq!(error(tale.holds(story::Call::named("Deep", ()).with(port))).kind(), ErrorKind::Arity);
            Ok(())
        })
    }

    #[test]
    fn a_panic_in_the_host_leaves_the_module_whole() -> Checked {
        on_both_engines(|tale, port| {
            tale.text(story::toll("before").with(port))?;
            assert!(catch_unwind(AssertUnwindSafe(|| tale.text(story::toll_then_sound(-1).with(port)))).is_err());
            assert!(catch_unwind(AssertUnwindSafe(|| tale.text(story::toll("cursed").with(port)))).is_err());
            assert_eq!(tale.text(story::toll("after").with(port))?, "Rung");
            assert_eq!(port.log, ["before", "after"]);
            assert_eq!(tale.get::<i32>(CALLS)?, 2);
            Ok(())
        })
    }
}

mod declarations {
    use super::*;

    fn refusal(script: &str) -> String {
        let compilation = Builder::empty().source("main.step", script).compile();
        assert!(compilation.program().is_none());
        compilation
            .messages()
            .filter(stepgen::internal::Message::is_error)
            .map(|message| message.render(false))
            .collect()
    }

    #[test]
    fn initially_cannot_call_an_extern() {
        let refusal = refusal("extern effect Ring.\ninitially: [Ring]\n");
        assert!(refusal.contains("`initially` cannot call an extern"), "{refusal}");
    }

    #[test]
    fn an_extern_type_cannot_take_a_built_in_name() {
        assert!(refusal("extern type Text.\n").contains("`Text` is a built-in type"));
    }

    #[test]
    fn stand_ins_do_not_get_into_a_game() {
        assert!(refusal("extern text Motto.\nMotto: onward\n").contains("`Motto` is extern"));
    }
}

mod awkward_names {
    use super::*;
    use names::{Epave, H_2, Host_2, Option_2, Out_2, Self_};

    mod names {
        step_runtime::include_built!("host_names");
    }

    type Row = (i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, String);

    struct Game(Vec<step_runtime::Value>);

    #[allow(clippy::many_single_char_names)]
    impl names::Host for Game {
        fn type_(&self, self_: i32, fn_: &str) -> HostResult<bool> {
            Ok(self_.to_string() == fn_)
        }

        fn into(&self, m: i32, k: i32, task: i32, host: i32, found: i32) -> HostResult<i32> {
            Ok([m, k, task, host, found].into_iter().fold(0, |number, digit| number * 10 + digit))
        }

        fn clone(&self, a: Option_2, b: Host_2, c: Out_2, d: Self_, e: H_2, f: Epave) -> HostResult<String> {
            Ok(format!("{:?}", [a.0, b.0, c.0, d.0, e.0, f.0]))
        }

        fn drop(&mut self, first: step_runtime::Value, second: step_runtime::Value) -> HostResult<()> {
            self.0 = vec![first, second];
            Ok(())
        }

        fn spot(&self, _: i32) -> HostResult<bool> {
            Ok(false)
        }

        fn spot_out(&self) -> HostResult<impl IntoIterator<Item = i32>> {
            Ok([1])
        }

        fn spot_out_2(&self) -> HostResult<i32> {
            Ok(2)
        }

        fn spot_out_3(&self) -> HostResult<i32> {
            Ok(3)
        }

        fn twelve(
            &self,
            first: Option<i32>,
            _: Option<i32>,
            _: Option<i32>,
            _: Option<i32>,
            _: Option<i32>,
            _: Option<i32>,
            _: Option<i32>,
            _: Option<i32>,
            _: Option<i32>,
            _: Option<i32>,
            _: Option<i32>,
            _: Option<&str>,
        ) -> HostResult<impl IntoIterator<Item = Row>> {
            Ok(first.map(|first| (first, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, "last".to_owned())))
        }

        fn ask(&self) -> HostResult<bool> {
            Ok(true)
        }
    }

    fn modules() -> impl Iterator<Item = names::Module> {
        both_engines(&Builder::new("scripts/host_names"))
    }

    #[test]
    fn externs_and_parameters_may_be_named_like_anything_in_rust() -> Checked {
        let game = &mut Game(Vec::new());
        for mut tale in modules() {
            assert!(tale.holds(names::Call::named("Type", (4, "4")).with(game))?);
            assert!(tale.holds(names::Call::named("Into", (1, 2, 3, 4, 5, 12345)).with(game))?);
            assert!(tale.holds(names::Call::named("Ask", ()).with(game))?);
            assert!(tale.holds(names::Call::named("Drop", (1, true)).with(game))?);
            assert_eq!(std::mem::take(&mut game.0), [step_runtime::Value::Int(1), step_runtime::Value::Bool(true)]);
            let row = (1, Any, Any, Any, Any, Any, Any, Any, Any, Any, 11, "last");
            assert!(tale.holds(names::Call::named("Twelve", row).with(game))?);
        }
        Ok(())
    }

    #[test]
    fn so_may_types() -> Checked {
        let game = &mut Game(Vec::new());
        for mut tale in modules() {
            let handles = (Option_2(1), Host_2(2), Out_2(3), Self_(4), H_2(5), Epave(6));
            assert_eq!(tale.text(names::Call::named("Clone", handles).with(game))?, "[1, 2, 3, 4, 5, 6]");
            assert!(tale.holds(names::typed(H_2(1), names::Any).with(game))?);
        }
        Ok(())
    }

    #[test]
    fn clashing_methods_are_numbered_alphabetically() -> Checked {
        let game = &mut Game(Vec::new());
        for mut tale in modules() {
            for (name, expected) in [("Spot", 1), ("SpotOut", 2), ("Spot_out", 3)] {
                let found: i32 = tale.value(names::Call::named(name, (Out,)).with(game))?;
                assert_eq!(found, expected);
            }
        }
        Ok(())
    }
}
