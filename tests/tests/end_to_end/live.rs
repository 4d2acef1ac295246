//! Loading and reloading scripts in a running game.

use std::fs;
use std::path::PathBuf;

use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, ErrorKind, FromStep, Global, HostResult, Module, Out, Value};
use stepgen::Builder;
use stepgen::live::{Dynamic, Scripts};

mod story {
    step_runtime::include_built!("reload");
}

const ORIGINAL: &str = include_str!("../../scripts/reload/main.step");

struct Sea;

impl story::Host for Sea {
    fn tide(&self) -> HostResult<i32> {
        Ok(9)
    }
}

/// A copy of the story that a test may edit.
fn folder(name: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("live").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("main.step"), ORIGINAL).unwrap();
    folder
}

fn console(definitions: &str) -> (Scripts, Module<Dynamic>) {
    let mut scripts = Scripts::default();
    let mut module = scripts.module(1).unwrap();
    scripts.add_definitions(&mut module, definitions).unwrap();
    (scripts, module)
}

#[test]
fn an_edit_reaches_the_games_calls_and_keeps_the_state() {
    let (folder, mut tale) = (folder("edit"), story::Module::with_seed(1));
    let mut scripts = Scripts::new(Builder::new(&folder));
    assert_eq!(tale.text(story::arrive("gull").with(&mut Sea)).unwrap(), "The gull docks at 9 feet.");
    assert!(scripts.reload_if_changed(&mut tale).unwrap().is_ok());
    assert!(scripts.reload_if_changed(&mut tale).is_none());

    // The new task comes first, so every task's number changes.
    fs::write(folder.join("main.step"), format!("[main] Bell: ding\n{}", ORIGINAL.replace("docks", "ties up")))
        .unwrap();
    assert_eq!(scripts.reload_if_changed(&mut tale).unwrap().unwrap().warnings, Vec::<String>::new());
    assert_eq!(tale.text(story::arrive("otter").with(&mut Sea)).unwrap(), "The otter ties up at 9 feet.");
    assert_eq!(tale.text(story::berths().with(&mut Sea)).unwrap(), "Gull and otter");
    assert_eq!(tale.get::<i32>(story::global::VISITS).unwrap(), 2);
}

#[test]
fn a_broken_edit_is_reported_once_and_the_last_good_version_runs_on() {
    let (folder, mut tale) = (folder("broken"), story::Module::with_seed(1));
    let mut scripts = Scripts::new(Builder::new(&folder));
    scripts.reload(&mut tale).unwrap();

    fs::write(folder.join("more.step"), "\n[main] Leave: [Arive gull]\n").unwrap();
    let refusal = scripts.reload_if_changed(&mut tale).unwrap().unwrap_err().to_string();
    assert!(refusal.contains("more.step:2:") && refusal.contains("Arrive"), "{refusal}");
    assert!(scripts.reload_if_changed(&mut tale).is_none());
    let call = scripts.parse(&mut tale, "[Arrive gull]").unwrap();
    assert_eq!(tale.text(call.with(&mut Sea)).unwrap(), "The gull docks at 9 feet.");

    fs::remove_file(folder.join("more.step")).unwrap();
    assert!(scripts.reload_if_changed(&mut tale).unwrap().is_ok());
}

#[test]
fn a_reload_keeps_the_generator_and_the_settings() {
    let [mut compiled, mut reloaded] = [(); 2].map(|()| story::Module::with_seed(5));
    for tale in [&mut compiled, &mut reloaded] {
        tale.formatting_mut().capitalize = false;
        tale.text(story::weather().with(&mut Sea)).unwrap();
    }
    let cancel = reloaded.cancel_handle();
    Scripts::new(Builder::new(folder("settings"))).reload(&mut reloaded).unwrap();
    let forecast = |tale: &mut story::Module| {
        (0..20).map(|_| tale.text(story::weather().with(&mut Sea)).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(forecast(&mut reloaded), forecast(&mut compiled));
    cancel.cancel();
    assert_eq!(reloaded.text(story::weather().with(&mut Sea)).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn a_reload_reports_the_state_that_no_longer_fits() {
    let (folder, mut tale) = (folder("dropped"), story::Module::with_seed(1));
    tale.text(story::arrive("gull").with(&mut Sea)).unwrap();
    fs::write(folder.join("main.step"), ORIGINAL.replace("Visits", "Calls")).unwrap();
    let loaded = Scripts::new(Builder::new(&folder)).reload(&mut tale).unwrap();
    assert!(loaded.dropped.to_string().contains("Visits"), "{}", loaded.dropped);
    assert_eq!(tale.get::<i32>(Global::named("Calls")).unwrap(), 0);
}

#[test]
fn a_mod_adds_methods_from_a_folder_and_outlives_its_files() {
    let (mut scripts, mut module) = console("[main] [predicate] Ware rope.");
    let folder = folder("mod");
    fs::remove_file(folder.join("main.step")).unwrap();
    fs::write(folder.join("Ware.csv"), "name\nlamp\n").unwrap();
    scripts.load(&mut module, &folder).unwrap();
    fs::remove_dir_all(&folder).unwrap();
    scripts.add_definitions(&mut module, "Ware tar.").unwrap();
    assert_eq!(module.all::<String, _, _, _>(Call::named("Ware", (Out,))).unwrap(), ["rope", "lamp", "tar"]);
}

#[test]
fn refused_definitions_change_nothing() {
    let (mut scripts, mut module) = console("[main] Hail: ahoy");
    assert!(scripts.add_definitions(&mut module, "Hail ?who: ahoy ?who").unwrap_err().to_string().contains("argument"));
    assert!(scripts.load(&mut module, "no such folder").unwrap_err().to_string().contains("no such folder"));
    assert_eq!(scripts.parse_and_execute(&mut module, "[Hail]").unwrap(), "Ahoy");
}

#[test]
fn a_console_keeps_the_globals_that_it_makes() {
    let (mut scripts, mut module) = console("[main] Hail: ahoy\n[main] Shout: HEY");
    let mut run = |body| scripts.parse_and_execute(&mut module, body).map_err(|error| error.kind());
    assert_eq!(run("[set Gold = 4] [set Hail = Shout]"), Ok(String::new()));
    assert_eq!(run("[Nowhere]"), Err(ErrorKind::Undefined));
    assert_eq!(run("[Hail"), Err(ErrorKind::Other));
    assert_eq!(run("[inc Gold] [Hail] ^Gold"), Ok("HEY 5".to_owned()));
}

#[test]
fn a_child_has_its_parents_definitions_and_keeps_its_own() {
    let (mut parent, mut parents_module) = console("[main] Hail: ahoy");
    let mut child = parent.clone();
    let mut module = child.module::<Dynamic>(1).unwrap();
    child.add_definitions(&mut module, "[main] Twice: [Hail] [Hail]").unwrap();
    assert_eq!(child.parse_and_execute(&mut module, "[Twice]").unwrap(), "Ahoy ahoy");
    assert_eq!(parent.parse_and_execute(&mut parents_module, "[Twice]").unwrap_err().kind(), ErrorKind::Undefined);
}

#[test]
fn closures_are_tasks() {
    let (mut scripts, mut module) = console("");
    scripts.define_predicate("Even", |[n]| Ok(i32::from_step(n)? % 2 == 0));
    scripts.define_function("Join", |[a, b]| Ok(String::from_step(a)? + &String::from_step(b)?));
    scripts.define_text("Motto", |[]| Ok("hold [fast]".to_owned()));
    scripts.define_choice("Greeting", |[]| Ok(["hi", "ho"].map(String::from)));
    scripts.define_relation("Square", |[_, _]| Ok((1..).map(|n| [Value::Int(n), Value::Int(n * n)])));
    let mut run = |body| scripts.parse_and_execute(&mut module, body);
    assert_eq!(run("[Square ?n ?s] [Even ?n] [> ?s 10] ?n ?s").unwrap(), "4 16");
    assert_eq!(run("[Join sea gull ?bird] ?bird, [Motto] [DoAll [Greeting]]").unwrap(), "Seagull, hold [fast] hi ho");
    assert_eq!(run("[Even gull]").unwrap_err().kind(), ErrorKind::Host);
}

#[test]
fn a_query_shows_each_solution_and_keeps_the_one_taken() {
    let (mut scripts, mut module) = console("");
    let (call, names) = scripts.query(&mut module, "[Member ?x [1 [a b] 3]] [set Last = ?x] got it").unwrap();
    let mut seen = Vec::new();
    let taken = module.browse(call, |text, values| {
        seen.push(format!("{text} {values:?}"));
        seen.len() == 2
    });
    assert!(taken.unwrap());
    assert_eq!(
        (names, seen),
        (vec!["?x".to_owned()], vec!["Got it [\"1\"]".to_owned(), "Got it [\"[a b]\"]".to_owned()])
    );
    assert_eq!(scripts.parse_and_execute(&mut module, "^Last").unwrap(), "[a b]");
}

#[test]
fn one_change_reaches_every_module_and_is_compiled_once() {
    let folder = folder("several");
    let mut scripts = Scripts::new(Builder::new(&folder));
    let [mut first, mut second, mut late] = [1, 2, 3].map(story::Module::with_seed);
    for tale in [&mut first, &mut second] {
        scripts.reload_if_changed(tale).unwrap().unwrap();
    }
    fs::write(folder.join("main.step"), ORIGINAL.replace("docks", "ties up") + "Spare: unused").unwrap();
    assert_eq!(scripts.reload_if_changed(&mut first).unwrap().unwrap().warnings.len(), 1);
    assert_eq!(scripts.reload_if_changed(&mut second).unwrap().unwrap().warnings.len(), 0);
    // A module that comes during a broken edit gets the last good version.
    fs::write(folder.join("main.step"), "Broken: [").unwrap();
    assert!(scripts.reload_if_changed(&mut first).unwrap().is_err());
    assert!(scripts.reload_if_changed(&mut late).unwrap().is_ok());
    // Only modules that share one program can swap states.
    late.set_state(second.state().clone()).unwrap();
    for mut tale in [first, second, late, scripts.module(4).unwrap()] {
        assert!(scripts.reload_if_changed(&mut tale).is_none());
        assert_eq!(tale.text(story::arrive("gull").with(&mut Sea)).unwrap(), "The gull ties up at 9 feet.");
    }
}

#[test]
fn state_that_a_slip_drops_comes_back_when_it_is_undone() {
    let script = "fluent Met ?who.\ninitially: [set Day = 0]\nWave: hi\nBell: [once] dong\nBell: hush
Play: [inc Day] [now [Met ada] [Met [by Wave]]] [Bell] [ElStore [/plan/Wave/soon]]
Show: ^Day [Met ada] [Met [by Wave]] [Bell] [/plan/Wave/?when] ?when";
    let folder = folder("slip");
    let mut scripts = Scripts::new(Builder::new(&folder));
    fs::write(folder.join("main.step"), script).unwrap();
    let mut module = scripts.module::<Dynamic>(1).unwrap();
    module.text(Call::named("Play", ())).unwrap();
    let mut edit = |module: &mut Module<Dynamic>, text: &str| {
        fs::write(folder.join("main.step"), text).unwrap();
        scripts.reload(module).unwrap().dropped
    };
    for (right, wrong) in [("Met", "Mat"), ("Day", "Dya"), ("Wave", "Wvae"), ("dong", "dnog"), ("Met ", "Met 1 ")] {
        assert!(!edit(&mut module, &script.replace(right, wrong)).is_empty(), "{wrong}");
        assert!(edit(&mut module, &(script.replace(right, wrong) + "\nMore: more")).is_empty(), "{wrong}");
        edit(&mut module, script);
        assert_eq!(module.text(Call::named("Show", ())).unwrap(), "1 hush soon", "{wrong}");
    }
    edit(&mut module, &script.replace("Met", "Mat"));
    module.reset();
    edit(&mut module, script);
    assert!(!module.holds(Call::named("Met", ("ada",))).unwrap());
}

#[test]
fn a_rename_that_is_declared_late_still_finds_its_value() {
    let (folder, mut tale) = (folder("late"), story::Module::with_seed(1));
    let mut scripts = Scripts::new(Builder::new(&folder));
    tale.text(story::arrive("gull").with(&mut Sea)).unwrap();
    for start in ["", "renamed global Visits to Calls.\n"] {
        fs::write(folder.join("main.step"), start.to_owned() + &ORIGINAL.replace("Visits", "Calls")).unwrap();
        scripts.reload(&mut tale).unwrap();
    }
    assert_eq!(tale.get::<i32>(Global::named("Calls")).unwrap(), 1);
}

#[test]
fn an_edit_of_what_rust_calls_draws_a_warning() {
    let (folder, mut tale) = (folder("interface"), story::Module::with_seed(1));
    let mut scripts = Scripts::new(Builder::new(&folder));
    tale.holds(story::moored("gull").with(&mut Sea)).unwrap();
    let cases = [
        (ORIGINAL.replace("Weather", "Sky"), "Rust calls `Weather`, which the scripts no longer have"),
        (ORIGINAL.replace("Moored", "Tied"), "Rust calls `Moored`, which the scripts no longer have"),
        (
            ORIGINAL.replace("Arrive ?boat", "Arrive ?boat ?"),
            "Rust was built for `[Arrive Any]`, and the scripts now have `[Arrive Any Any]`",
        ),
        (
            format!("task Arrive (String ?boat).\n{ORIGINAL}"),
            "Rust was built for `[Arrive Any]`, and the scripts now have `[Arrive String]`",
        ),
        (
            format!("extern predicate Calm.\n{ORIGINAL}"),
            "the game's `Host` has no method for `extern predicate [Calm]`",
        ),
        (ORIGINAL.replace("docks", "ties up"), ""),
    ];
    for (script, wanted) in cases {
        fs::write(folder.join("main.step"), script).unwrap();
        let warnings = scripts.reload(&mut tale).unwrap().warnings;
        assert_eq!(
            String::from_iter(warnings.iter().filter_map(|it| it.lines().next()?.strip_prefix("warning: "))),
            wanted
        );
    }
}

#[test]
fn a_console_line_leaves_a_missed_change_to_be_reported() {
    let folder = tempfile::tempdir().unwrap();
    let write = |fluent: &str| {
        let script = format!("fluent {fluent} ?x.\n[main] Meet: [now [{fluent} bo]] [{fluent} bo]");
        fs::write(folder.path().join("main.step"), script).unwrap();
    };
    write("Met");
    let mut scripts = Scripts::new(Builder::new(folder.path()));
    let [mut first, mut second] = [1, 2].map(|seed| scripts.module::<Dynamic>(seed).unwrap());
    scripts.parse_and_execute(&mut second, "[Meet]").unwrap();
    write("Known");
    scripts.reload(&mut first).unwrap();
    scripts.parse_and_execute(&mut second, "hello").unwrap();
    let loaded = scripts.reload_if_changed(&mut second).unwrap().unwrap();
    assert_eq!(loaded.dropped.to_string(), "dropped 1 fact of `Met`: the script keeps no facts for it");
}
