//! Renaming, reading and changing a save, and the reports of values that no longer fit.

use step_runtime::{ErrorKind, Global, Out, Value};

use super::*;

const OLD: &str = "
initially: [set Gold = 1] [set Held = null]
fluent Has ?x.
Hail sword: [once] [inc Gold] [Has sword] first
Hail ?: later
Start: [now [Has sword] [Has [pair sword]]] [Hail sword] [set Held = [Hail sword]] [ElStore [/rack/sword/sharp]]";

const TEST: &str = "\nTest: ^Coins [Owns blade] [Owns [pair blade]] [Call Held] [/rack/blade/?how] ?how";

fn renamed_script() -> String {
    OLD.replace("Gold", "Coins").replace("Has", "Owns").replace("Hail", "Greet").replace("sword", "blade") + TEST
}

fn word(text: &str) -> Value {
    Value::String(text.to_owned())
}

#[test]
fn a_script_says_what_was_renamed() {
    let renames = "
renamed global Gold to Silver.
renamed global Silver to Coins.
renamed task Has to Owns.
renamed task Hail to Greet.
renamed symbol sword to blade.
";
    let (mut tale, report) = carried(OLD, &["Start"], &(renames.to_owned() + &renamed_script()));
    assert_eq!(report.to_string(), "the whole save fits");
    assert_eq!(say(&mut tale, "Test"), "2 later sharp");
}

#[test]
fn a_game_says_what_was_renamed() -> Checked {
    let (mut old, mut new) = (live(OLD), live(&renamed_script()));
    say(&mut old, "Start");
    let mut save = saved(&old);
    save.rename_global("Gold", "Coins");
    save.rename_task("Has", "Owns");
    save.rename_symbol("sword", "blade");
    save.rename_task("Hail", "Greet");
    new.load(&save)?;
    assert_eq!(new.get::<i32>(Global::named("Coins"))?, 2);
    assert!(new.holds(Call::named("Owns", (("pair", "blade"),)))?);
    assert_eq!(
        new.get::<Value>(Global::named("Held"))?,
        Value::Tuple(vec![Value::Task("Greet".into()), word("blade")])
    );
    Ok(())
}

#[test]
fn a_save_made_after_a_rename_is_not_renamed_again() {
    let script = "renamed symbol rod to wand.\nStart: [set Held = rod]\nTest: ^Held";
    assert_eq!(say(&mut carried("Start: [set Held = rod]", &["Start"], script).0, "Test"), "Wand");
    assert_eq!(say(&mut carried(script, &["Start"], script).0, "Test"), "Rod");
}

#[test]
fn two_symbols_can_become_one() {
    let before =
        "fluent Has ?x.\nStart: [now [Has [a dirk]] [Has [a knife]]] [ElStore [/dirk/old]] [ElStore [/knife/new]]";
    let after = "renamed symbol dirk to knife.\nfluent Has ?x.\nTest: [ForEach [Has ?x] [Write ?x]] [ForEach [/knife/?y] [Write ?y]]";
    assert_eq!(say(&mut carried(before, &["Start"], after).0, "Test"), "[a knife] new old");
}

#[test]
fn a_rename_must_lead_somewhere_and_any_other_form_is_a_method() {
    let titles = |script: &str| {
        let compilation = Builder::empty().source("main.step", script).compile();
        Vec::from_iter(compilation.messages().filter(|it| it.is_error()).map(|it| it.title().to_owned()))
    };
    assert_eq!(
        titles("renamed global Gold to Cions.\nrenamed task Old to New.\ninitially: [set Coins = 1]"),
        ["there is no global `Cions` for `Gold` to become", "there is no task `New` for `Old` to become"]
    );
    assert_eq!(
        say(&mut live("renamed ship ?old to ?new: ?old is ?new\nTest: [renamed ship a to b]"), "Test"),
        "A is b"
    );
}

#[test]
fn every_global_reads_from_a_save_as_from_the_module_and_can_be_written_back() -> Checked {
    let tale = played(story::Module::with_seed(1));
    let (save, mut copy, mut count) = (saved(&tale), story::Module::with_seed(1), 0);
    let mut rewritten = save.clone();
    let shown = |value: Result<Value, Error>| format!("{:?}", value.map_err(|error| error.kind()));
    for name in save.globals() {
        assert_eq!(shown(save.get(name)), shown(tale.get(Global::named(name))), "{name}");
        if let Ok(value) = save.get::<Value>(name) {
            rewritten.set(name, value)?;
            count += 1;
        }
    }
    copy.load(&rewritten)?;
    save.globals().for_each(|name| assert_eq!(shown(copy.get(Global::named(name))), shown(save.get(name)), "{name}"));
    assert!(count > 12);
    assert_eq!(save.get::<i32>("Nowhere").map_err(|error| error.kind()), Err(ErrorKind::Undefined));
    Ok(())
}

#[test]
fn facts_can_gain_an_argument_be_removed_and_be_added() -> Checked {
    let mut old = live("fluent Room ?who.\nRoom cy.\nStart: [now [Room ada] [Room bo] [Not [Room cy]]]");
    say(&mut old, "Start");
    let mut save = saved(&old);
    assert_eq!(save.facts("Room")?, [[word("ada")], [word("bo")]]);
    save.edit_facts("Room", |arguments| {
        arguments.push(Value::Int(1));
        arguments[0] != word("bo")
    })?;
    assert_eq!(save.add_facts("Room", [vec![word("dee")]]).map_err(|error| error.kind()), Err(ErrorKind::Arity));
    save.add_facts("Room", [vec![word("dee"), Value::Int(2)]])?;
    let mut new = live("fluent Room ?who ?floor.\nRoom cy 1.");
    assert!(new.load(&save)?.is_empty());
    let mut rooms: Vec<(String, i32)> = new.all(Call::named("Room", (Out, Out)))?;
    rooms.sort();
    assert_eq!(rooms, [("ada".to_owned(), 1), ("dee".to_owned(), 2)]);
    Ok(())
}

#[test]
fn a_changed_initial_value_can_reach_a_global_that_play_never_assigned() -> Checked {
    let script = "initially: [set Toll = 1] [set Fare = 1] [set Tip = 1]
Start: [set Fare = 1] [firstOf] [set Tip = 5] [Fail] [or] [end]
Test: ^Toll ^Fare ^Tip";
    let (mut old, mut between, mut new) = (live(script), live(script), live(&script.replacen("= 1", "= 2", 3)));
    say(&mut old, "Start");
    between.load(&saved(&old))?;
    let mut save = saved(&between);
    new.load(&save)?;
    assert_eq!(say(&mut new, "Test"), "1 1 1");
    save.remove_unassigned();
    new.load(&save)?;
    assert_eq!(say(&mut new, "Test"), "2 1 2");
    Ok(())
}

#[test]
fn a_value_that_contradicts_a_declared_type_is_kept_and_reported() -> Checked {
    let before = "fluent Owes ?who ?sums.\nStart: [now [Owes ada [1 2]] [Owes bo [1 lots]] [Owes 7 []]]";
    let (mut tale, report) = carried(before, &["Start"], "fluent Owes (String ?who) ([List Int] ?sums).");
    assert_eq!(
        report.to_string(),
        "kept `7` as argument 1 of `Owes`, which is declared as `String`\n\
         kept a tuple as argument 2 of `Owes`, which is declared as `[List Int]`"
    );
    assert!(tale.holds(Call::named("Owes", (7, step_runtime::Any)))?);
    Ok(())
}

#[test]
fn a_value_that_the_script_can_no_longer_handle_is_reported() {
    let before = "fluent Has ?x.\nStart: [set Sky = fog] [now [Has lamp] [Has rope]]";
    let start = "initially: [set Sky = sun]\nfluent Has ?x.\nTake: [now [Has rope]]\n";
    let say_sky = "Describe sun: bright\nDescribe rain: wet\n";
    let cases = [
        (format!("{say_sky}Look: [Describe Sky]"), "kept `fog` in `Sky`, which `Describe` cannot handle"),
        (
            format!("{say_sky}Tell ?x: so [Describe ?x]\nLook: [Tell Sky]"),
            "kept `fog` in `Sky`, which `Tell` cannot handle",
        ),
        (
            "[predicate]\nWord sun hot.\nLook: [Word Sky ?w] ?w".into(),
            "kept `fog` in `Sky`, which `Look` cannot handle",
        ),
        ("Look: [set ?x = Sky + 1] ?x".into(), "kept `fog` in `Sky`, which `Look` cannot handle"),
        (
            "Name rope: a rope\nLook: [ForEach [Has ?x] [Name ?x]]".into(),
            "kept `lamp` as argument 1 of `Has`, which `Name` cannot handle",
        ),
        (format!("{say_sky}Describe fog: grey\nLook: [Describe Sky]"), "the whole save fits"),
        (format!("{say_sky}Describe ?: odd\nLook: [Describe Sky]"), "the whole save fits"),
        (format!("{say_sky}Look: [Different Sky fog] [Describe Sky]\nLook: murk"), "the whole save fits"),
        (format!("{say_sky}Look: [= Sky fog] murk\nLook: [Describe Sky]"), "the whole save fits"),
        (
            format!("{say_sky}Tell: [Describe Sky]\nLook: [= Sky fog] murk\nLook: [Tell]\nMist: [set Sky = fog]"),
            "the whole save fits",
        ),
        ("Look: ^Sky [ForEach [Has ?x] [Write ?x]]".into(), "the whole save fits"),
    ];
    for (rest, wanted) in cases {
        assert_eq!(carried(before, &["Start"], &format!("{start}{rest}")).1.to_string(), wanted, "{rest}");
    }
}

#[test]
fn a_name_that_is_used_again_inherits_nothing() {
    let old = "Find rod: [once] first\nFind ?: again\nStart: [Find rod]";
    let new = "renamed symbol rod to wand.\nFind wand: [once] first\nFind rod: [once] first\nFind ?: again
Test: [Find wand] [Find rod]";
    assert_eq!(say(&mut carried(old, &["Start"], new).0, "Test"), "Again first");

    let old = "Start: [set Gold = 5] [set Coins = 7]";
    let new = "renamed global Gold to Coins.\ninitially: [set Gold = 0] [set Coins = 0]\nTest: ^Gold ^Coins";
    let (mut tale, report) = carried(old, &["Start"], new);
    assert_eq!(report.to_string(), "dropped `old Gold`: the script has no such global");
    assert_eq!(say(&mut tale, "Test"), "0 7");
}

#[test]
fn merging_symbols_is_reported_only_where_a_value_is_lost() {
    let lost = "dropped the second value of a key: renaming has made two keys one";
    for (body, expected) in [
        ("[set Bag = {dirk:1 knife:2}]", lost),
        ("[ElStore [/dirk/state!rusty]] [ElStore [/knife/state!sharp]]", lost),
        ("[set Bag = {dirk:1 knife:1}] [now [Has dirk] [Has knife]]", "the whole save fits"),
    ] {
        let old = format!("fluent Has ?x.\nStart: {body}");
        let (_, report) = carried(&old, &["Start"], &format!("renamed symbol dirk to knife.\n{old}"));
        assert_eq!(report.to_string(), expected, "{body}");
    }
}

#[test]
fn a_misspelt_new_symbol_draws_a_warning() {
    let script = "renamed symbol sword to sabr.\n[main] Show: [Write sabre]";
    let compilation = Builder::empty().source("main.step", script).compile();
    let titles = Vec::from_iter(compilation.messages().map(|it| it.title().to_owned()));
    assert_eq!(titles, ["nothing else names the symbol `sabr`"]);
}

#[test]
fn what_the_game_stored_under_another_key_fits() -> Checked {
    let mut tale = live(
        "fluent Prop ?k ?v.\n[main] Put ?k ?v: [now [Prop ?k ?v]]
Twice ?k: [Prop ?k ?v] [set ?w = ?v * 2] ?w\n[main] Look: [Twice hp]",
    );
    tale.text(Call::named("Put", ("hp", 4)))?;
    tale.text(Call::named("Put", ("name", "ada")))?;
    assert_eq!(tale.load(&saved(&tale))?.to_string(), "the whole save fits");
    Ok(())
}

#[test]
fn the_last_of_many_facts_is_checked_against_the_last_of_many_methods() -> Checked {
    let methods: String = (0..500).map(|n| format!("R{n}: [Stat k{n} ?v] [set ?w = ?v + 1] ?w\n")).collect();
    let mut tale = live(&format!("fluent Stat ?k ?v.\n{methods}"));
    let mut save = saved(&tale);
    save.add_facts("Stat", (0..20_000).map(|n| vec![word(&format!("k{}", n % 500)), Value::Int(n)]))?;
    save.add_facts("Stat", [vec![word("k99"), word("tbd")]])?;
    assert_eq!(tale.load(&save)?.to_string(), "kept `tbd` as argument 2 of `Stat`, which `R99` cannot handle");
    Ok(())
}

#[test]
fn a_collection_of_botl_is_not_taken_for_unassigned() -> Checked {
    let rules = "global seen = 0;\nstart <-- set($seen = hashset());\nsee <-- adjoin($seen, fox);";
    let builder =
        Builder::empty().source("main.bot", rules).source("main.step", "initially: [Start]\n[main] Look: [See]");
    let compilation = builder.compile();
    let mut tale = Module::<AnyScript>::from_program(compilation.program().expect("a program").to_program(), 1);
    say(&mut tale, "Look");
    let mut save = saved(&tale);
    save.remove_unassigned();
    assert_eq!(save.get::<Vec<String>>("$seen")?, ["fox"]);
    Ok(())
}
