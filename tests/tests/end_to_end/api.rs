//! Calling compiled scripts from Rust, as a game does. The scripts are in `scripts/shop`, `faults` and `names`.
#![deny(warnings, missing_docs, clippy::pedantic)]

use step_runtime::{Any, Error, ErrorKind, Global, Out, State, Value};
use step_tests::engines::both_engines;
use stepgen::Builder;

mod shop {
    step_runtime::include_built!("shop");
}

mod faults {
    step_runtime::include_built!("faults");
}

mod names {
    step_runtime::include_built!("names");
}

type Checked = Result<(), Error>;

fn new_shop() -> shop::Module {
    shop::Module::with_seed(1)
}

#[track_caller]
fn kind<T: std::fmt::Debug>(result: Result<T, Error>) -> ErrorKind {
    result.expect_err("an error").kind()
}

mod calls {
    use super::*;

    #[test]
    fn text_is_laid_out() -> Checked {
        assert_eq!(new_shop().text(shop::greet("old_friend"))?, "Hello, old friend. Ada is in.");
        Ok(())
    }

    #[test]
    fn text_into_appends() -> Checked {
        let (mut module, mut buffer) = (new_shop(), "> ".to_owned());
        module.text_into(shop::bell(), &mut buffer)?;
        module.text_into(shop::bell(), &mut buffer)?;
        assert_eq!(buffer, "> DingDong");
        Ok(())
    }

    #[test]
    fn text_into_leaves_the_buffer_alone_when_a_call_goes_wrong() {
        let (mut module, mut buffer) = (new_shop(), "kept".to_owned());
        assert_eq!(kind(module.text_into(shop::spree_and_throw(), &mut buffer)), ErrorKind::Thrown);
        assert_eq!(kind(module.text_into(shop::spree_and_fail(), &mut buffer)), ErrorKind::Failed);
        assert_eq!(buffer, "kept");
    }

    #[test]
    fn holds_tells_success_from_failure() -> Checked {
        let mut module = new_shop();
        assert!(module.holds(shop::price("rope", 3))?);
        assert!(!module.holds(shop::price("rope", 4))?);
        assert!(module.holds(shop::price(Any, 8))?);
        assert!(!module.holds(shop::price("parrot", Any))?);
        Ok(())
    }

    #[test]
    fn value_reads_the_first_solution() -> Checked {
        let mut module = new_shop();
        let coins: i32 = module.value(shop::price("lamp", Out))?;
        let item: String = module.value(shop::price(Out, 3))?;
        let both: (String, i32) = module.value(shop::price(Out, Out))?;
        assert_eq!((coins, item.as_str(), both), (8, "rope", ("rope".to_owned(), 3)));
        Ok(())
    }

    #[test]
    fn all_reads_every_solution_in_order() -> Checked {
        let mut module = new_shop();
        let cheap: Vec<String> = module.all(shop::price(Out, 3))?;
        let prices: Vec<i32> = module.all(shop::price(Any, Out))?;
        let free: Vec<String> = module.all(shop::price(Out, 0))?;
        assert_eq!(cheap, ["rope", "oar"]);
        assert_eq!(prices, [3, 8, 3]);
        assert!(free.is_empty());
        Ok(())
    }

    #[test]
    fn a_task_can_be_named_at_run_time() -> Checked {
        let call = shop::Call::named("Price", vec![Value::String("lamp".into()), Value::Unbound]);
        let outputs: Vec<Value> = new_shop().value(call)?;
        assert_eq!(outputs, [Value::Int(8)]);
        Ok(())
    }

    #[test]
    fn a_module_can_move_to_another_thread() -> Checked {
        fn shareable<T: Send + Sync + 'static>(value: T) -> T {
            value
        }
        let mut module = shareable(new_shop());
        module.text(shop::bell())?;
        let state: State = shareable(module.state().clone());
        let worker = std::thread::spawn(move || module.set_state(state).and_then(|()| module.text(shop::bell())));
        assert_eq!(shareable(worker.join().expect("no panic"))?, "Dong");
        Ok(())
    }
}

mod globals {
    use super::*;
    use shop::global::{BASKET, COINS, KEEPER, NOTE};

    #[test]
    fn get_sees_what_the_script_set() -> Checked {
        let mut module = new_shop();
        assert_eq!(module.get::<i32>(COINS)?, 10);
        module.text(shop::buy("rope"))?;
        module.text(shop::buy("oar"))?;
        assert_eq!(module.get::<i32>(COINS)?, 4);
        assert_eq!(module.get::<Vec<String>>(BASKET)?, ["oar", "rope"]);
        Ok(())
    }

    #[test]
    fn the_script_sees_what_was_set() -> Checked {
        let mut module = new_shop();
        module.set(KEEPER, "nobody")?;
        module.set(COINS, 2)?;
        assert_eq!(module.text(shop::greet("you"))?, "Hello, you. Nobody is in.");
        assert!(!module.holds(shop::buy("rope"))?);
        Ok(())
    }

    #[test]
    fn a_global_has_no_value_until_it_is_set() -> Checked {
        let mut module = new_shop();
        assert_eq!(kind(module.get::<String>(NOTE)), ErrorKind::Undefined);
        module.text(shop::leave_note())?;
        assert_eq!(module.get::<String>(NOTE)?, "none");
        Ok(())
    }

    #[test]
    fn wrong_names_and_types_are_errors() -> Checked {
        let mut module = new_shop();
        assert_eq!(kind(module.get::<String>(COINS)), ErrorKind::Type);
        assert_eq!(kind(module.set(COINS, u64::MAX)), ErrorKind::Type);
        assert_eq!(kind(module.get::<i32>(Global::named("Debt"))), ErrorKind::Undefined);
        assert_eq!(kind(module.set(Global::named("Debt"), 1)), ErrorKind::Undefined);
        assert_eq!(module.get::<i32>(Global::named("Coins"))?, 10);
        Ok(())
    }
}

mod formatting {
    use super::*;
    use step_runtime::Formatting;

    fn sign(change: impl FnOnce(&mut Formatting)) -> String {
        let mut module = new_shop();
        change(module.formatting_mut());
        module.text(shop::sign()).expect("text")
    }

    #[test]
    fn each_option_changes_its_own_part_of_the_text() {
        assert_eq!(sign(|_| {}), "An owl nests here.\nKnock.\n\nWait.");
        assert_eq!(sign(|f| f.capitalize = false), "an owl nests here.\nknock.\n\nwait.");
        assert_eq!(sign(|f| f.line_separator = "<br>".into()), "An owl nests here.<br>Knock.\n\nWait.");
        assert_eq!(sign(|f| f.paragraph_marker = "<p>".into()), "An owl nests here.\nKnock.<p>Wait.");
        assert_eq!(sign(|f| f.suppress_leading_breaks = false), "\nAn owl nests here.\nKnock.\n\nWait.");
        assert_eq!(sign(|f| f.articles = false), "Owl nests here.\nKnock.\n\nWait.");
        assert_eq!(sign(|f| f.verbs = false), "An owl nest here.\nKnock.\n\nWait.");
    }

    #[test]
    fn options_outlast_a_reset() -> Checked {
        let mut module = new_shop();
        module.formatting_mut().capitalize = false;
        module.limits_mut().calls = 500;
        module.reset();
        assert_eq!((module.formatting().capitalize, module.limits().calls), (false, 500));
        assert_eq!(module.text(shop::bell())?, "ding");
        Ok(())
    }
}

mod state {
    use super::*;

    const UNTOUCHED: &str = "10 coins, basket [], sold [], Ding, Welcome";
    const AFTER_A_SPREE: &str = r#"7 coins, basket ["rope"], sold ["rope"], Dong, You again"#;

    /// A number, a list, a fluent, a sequence and a cooldown. It looks at a copy, since looking moves the last two on.
    fn summary(module: &shop::Module) -> Result<String, Error> {
        let mut copy = new_shop();
        copy.set_state(module.state().clone())?;
        let coins: i32 = copy.get(shop::global::COINS)?;
        let basket: Vec<String> = copy.get(shop::global::BASKET)?;
        let sold: Vec<String> = copy.all(shop::sold(Out))?;
        let (bell, welcome) = (copy.text(shop::bell())?, copy.text(shop::welcome())?);
        Ok(format!("{coins} coins, basket {basket:?}, sold {sold:?}, {bell}, {welcome}"))
    }

    fn rolls(module: &mut shop::Module) -> Result<Vec<i32>, Error> {
        (0..4).map(|_| module.value(shop::roll(Out))).collect()
    }

    #[test]
    fn text_holds_and_value_hand_their_state_on() -> Checked {
        let [mut told, mut tested, mut asked] = [new_shop(), new_shop(), new_shop()];
        told.text(shop::spree_and_report(Any))?;
        assert!(tested.holds(shop::spree_and_report(Any))?);
        let _: String = asked.value(shop::spree_and_report(Out))?;
        for module in [told, tested, asked] {
            assert_eq!(summary(&module)?, AFTER_A_SPREE);
        }
        assert_eq!(summary(&new_shop())?, UNTOUCHED);
        Ok(())
    }

    #[test]
    fn all_keeps_no_change() -> Checked {
        let mut module = new_shop();
        let affordable: Vec<String> = module.all(shop::buy_any(Out))?;
        assert_eq!(affordable, ["rope", "lamp", "oar"]);
        assert_eq!(summary(&module)?, UNTOUCHED);
        Ok(())
    }

    #[test]
    fn a_failed_call_changes_nothing() -> Checked {
        let mut module = new_shop();
        assert!(!module.holds(shop::spree_and_fail())?);
        assert_eq!(summary(&module)?, UNTOUCHED);
        Ok(())
    }

    #[test]
    fn an_error_undoes_only_its_own_call() -> Checked {
        let mut module = new_shop();
        module.text(shop::spree_and_report(Any))?;
        assert_eq!(kind(module.text(shop::spree_and_throw())), ErrorKind::Thrown);
        assert_eq!(summary(&module)?, AFTER_A_SPREE);
        assert_eq!(module.text(shop::bell())?, "Dong");
        Ok(())
    }

    #[test]
    fn an_answer_of_the_wrong_type_changes_nothing() -> Checked {
        let mut module = new_shop();
        let report: Result<i32, _> = module.value(shop::spree_and_report(Out));
        assert_eq!(kind(report), ErrorKind::Type);
        assert_eq!(summary(&module)?, UNTOUCHED);
        Ok(())
    }

    #[test]
    fn a_clone_is_a_checkpoint() -> Checked {
        let mut module = new_shop();
        module.text(shop::spree_and_report(Any))?;
        let checkpoint = module.state().clone();
        module.text(shop::buy("oar"))?;
        assert_ne!(summary(&module)?, AFTER_A_SPREE);
        module.set_state(checkpoint)?;
        assert_eq!(summary(&module)?, AFTER_A_SPREE);
        Ok(())
    }

    #[test]
    fn the_state_of_another_script_is_refused() -> Checked {
        let mut module = new_shop();
        assert_eq!(kind(module.set_state(names::Module::with_seed(1).state().clone())), ErrorKind::Save);
        assert_eq!(summary(&module)?, UNTOUCHED);
        Ok(())
    }

    #[test]
    fn reset_goes_back_to_the_start() -> Checked {
        let mut module = new_shop();
        module.text(shop::spree_and_report(Any))?;
        module.reset();
        assert_eq!(summary(&module)?, UNTOUCHED);
        Ok(())
    }

    #[test]
    fn the_seed_decides_the_draws() -> Checked {
        let mut module = shop::Module::with_seed(5);
        let first = rolls(&mut module)?;
        assert_ne!(rolls(&mut shop::Module::with_seed(6))?, first);
        module.reset();
        assert_ne!(rolls(&mut module)?, first, "the generator runs on through a reset");
        module.reseed(5);
        assert_eq!(rolls(&mut module)?, first);
        Ok(())
    }

    #[test]
    fn a_checkpoint_holds_the_generator() -> Checked {
        let mut module = new_shop();
        let checkpoint = module.state().clone();
        let first = rolls(&mut module)?;
        module.set_state(checkpoint)?;
        assert_eq!(rolls(&mut module)?, first);
        Ok(())
    }
}

mod errors {
    use super::*;

    fn new_module() -> faults::Module {
        faults::Module::with_seed(1)
    }

    #[track_caller]
    fn trace(result: Result<String, Error>) -> Vec<String> {
        let error = result.expect_err("an error");
        let frames = error.trace().iter();
        let place = |file: &str| file.replace('\\', "/").replace("scripts/faults/", "");
        frames.map(|frame| format!("{} {}:{}", frame.task, place(&frame.file), frame.line)).collect()
    }

    #[test]
    fn each_error_has_its_kind() {
        let mut module = new_module();
        module.limits_mut().calls = 1000;
        assert_eq!(kind(module.text(faults::decline())), ErrorKind::Failed);
        assert_eq!(kind(module.holds(faults::known("moon"))), ErrorKind::CallFailed);
        assert_eq!(kind(module.text(faults::complain())), ErrorKind::Thrown);
        assert_eq!(kind(module.text(faults::double("two", Any))), ErrorKind::Type);
        assert_eq!(kind(module.text(faults::double(Any, Any))), ErrorKind::Unbound);
        assert_eq!(kind(module.text(faults::Call::named("Known", (1, 2)))), ErrorKind::Arity);
        assert_eq!(kind(module.text(faults::Call::named("Unknown", ()))), ErrorKind::Undefined);
        assert_eq!(kind(module.text(faults::forever())), ErrorKind::Limit);
        assert_eq!(kind(module.text(faults::share(0, Any))), ErrorKind::Other);
        module.cancel_handle().cancel();
        assert_eq!(kind(module.text(faults::depart())), ErrorKind::Cancelled);
    }

    #[test]
    fn value_needs_a_solution() {
        let coins: Result<i32, _> = new_shop().value(shop::price("parrot", Out));
        assert_eq!(kind(coins), ErrorKind::Failed);
    }

    #[test]
    fn a_trace_shows_the_arguments_and_the_hint_of_the_checks() {
        for mut module in both_engines::<faults::Script>(&Builder::new("scripts/faults")) {
            let error = module.text(faults::introduce("old moon", "x".repeat(1000))).expect_err("an error");
            let hint = "`Known` must succeed; if it may fail, mark it `[predicate]`";
            assert_eq!(error.message(), format!("no method of `[Known |old moon|]` succeeded. {hint}"));
            let long = format!("{}...", "x".repeat(40));
            assert_eq!(error.trace()[1].arguments, ["|old moon|", &long]);
            let innermost = error.trace()[0].to_string();
            assert!(innermost.starts_with("in [Vouch [|old moon| 2] ?verdict1] at "), "{innermost}");
        }
    }

    #[test]
    fn an_error_displays_its_message_and_trace() {
        let error = new_module().text(faults::complain()).expect_err("an error");
        assert_eq!(error.message(), "The net is torn");
        assert_eq!(
            error.to_string().replace('\\', "/"),
            "The net is torn\n  in Complain at scripts/faults/kinds.step:4"
        );
    }

    #[test]
    fn a_trace_names_the_running_methods_innermost_first() {
        let trace = trace(new_module().text(faults::voyage("rough")));
        assert_eq!(trace, ["Sink inner.step:2", "Cross inner.step:1", "Voyage outer.step:3"]);
    }

    #[test]
    fn a_trace_leaves_out_finished_calls_that_could_be_retried() {
        let trace = trace(new_module().text(faults::after_choices()));
        assert_eq!(trace, ["Sink inner.step:2", "AfterChoices outer.step:11"]);
    }

    #[test]
    fn a_trace_names_the_method_that_backtracking_reached() {
        let trace = trace(new_module().text(faults::within_choice()));
        assert_eq!(trace, ["Sink inner.step:2", "Risk outer.step:26", "WithinChoice outer.step:22"]);
    }

    #[test]
    fn a_trace_leaves_out_the_generator_of_a_loop() {
        assert_eq!(trace(new_module().text(faults::in_loop())), ["Sink inner.step:2", "InLoop outer.step:28"]);
    }

    #[test]
    fn a_trace_owes_nothing_to_an_earlier_error() {
        let mut module = new_module();
        assert_eq!(trace(module.text(faults::voyage("rough"))).len(), 3);
        assert_eq!(trace(module.text(faults::sink())), ["Sink inner.step:2"]);
    }

    #[test]
    fn bailing_out_leaves_no_trace() {
        assert_eq!(trace(new_module().text(faults::quietly())), [""; 0]);
    }
}

mod awkward_names {
    use super::*;

    fn texts<const N: usize>(calls: [names::Call<()>; N]) -> [String; N] {
        calls.map(|call| names::Module::with_seed(1).text(call).expect("text"))
    }

    #[test]
    fn rust_keywords_gain_an_underscore() {
        assert_eq!(texts([names::type_(), names::match_(), names::self_()]), ["One", "Two", "Three"]);
    }

    #[test]
    fn tasks_may_share_a_name_with_generated_items() {
        let types = [names::script(), names::module(), names::call(), names::host()];
        assert_eq!(texts(types), ["Four", "Five", "Six", "Seven"]);
        assert_eq!(texts([names::global(), names::compiled(), names::runtime()]), ["Eight", "Nine", "Ten"]);
    }

    #[test]
    fn names_that_differ_in_case_or_underscores_stay_apart() -> Checked {
        assert_eq!(texts([names::first_name(), names::first_name_2(), names::first_name_3()]), ["One", "Five", "Two"]);
        assert_eq!(texts([names::firstname(), names::firstname_2()]), ["Four", "Three"]);
        assert_eq!(texts([names::symbols()]), ["One two three"]);
        assert_eq!(names::Module::with_seed(1).text(names::twins(1, 2, 3))?, "1 2 3");
        Ok(())
    }

    #[test]
    fn globals_stay_apart_too() -> Checked {
        use names::global::{CRATE, HIGH_TIDE, HIGH_TIDE_2, MAREE};
        let module = names::Module::with_seed(1);
        let values = [HIGH_TIDE, HIGH_TIDE_2, CRATE, MAREE].map(|global| module.get::<i32>(global));
        assert_eq!(values.into_iter().collect::<Result<Vec<_>, _>>()?, [1, 2, 3, 4]);
        Ok(())
    }

    #[test]
    fn names_need_not_be_ascii() -> Checked {
        assert_eq!(names::Module::with_seed(1).text(names::etoile_2("Bréhat"))?, "Une étoile sur Bréhat");
        assert_eq!(texts([names::etoile(), names::u6d77()]), ["Plain", "波"]);
        assert_eq!(texts([names::Call::named("Море", ())]), ["Волны"]);
        Ok(())
    }

    #[test]
    fn locals_may_share_a_name_with_keywords_and_generated_variables() -> Checked {
        let mut module = names::Module::with_seed(1);
        assert_eq!(module.text(names::locals(1, 2, 3, 4))?, "1 2 3 4");
        let pairs: Vec<(i32, i32)> = module.all(names::pair(Out, Out))?;
        assert_eq!(pairs, [(1, 3), (2, 3)]);
        Ok(())
    }

    #[test]
    fn files_may_share_a_name_with_keywords_and_generated_modules() {
        assert_eq!(texts([names::in_sym()]), ["Mod and sym"]);
    }
}
