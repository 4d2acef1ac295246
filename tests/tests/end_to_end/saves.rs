//! Saving and loading, in JSON and postcard, on both engines. The script is in `scripts/saves`.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use step_runtime::internal::{Marker, ModuleInternals, Token, text_from_tokens, text_into_tokens};
use step_runtime::{Call, Error, Handle, LoadReport, Module, Save, Stack, Text};
use step_tests::engines::both_engines;
use step_tests::judge::AnyScript;
use stepgen::Builder;
use story::global;

mod damaged;
mod edited;
mod fixtures;
mod large;
mod migrated;
mod round_trips;

mod story {
    step_runtime::include_built!("saves");
}

type Checked = Result<(), Error>;

/// A fresh module of the script on each engine.
fn engines() -> impl Iterator<Item = story::Module> {
    both_engines(&Builder::new("scripts/saves"))
}

/// A few turns into the story, when there is some of every kind of state.
fn played(mut tale: story::Module) -> story::Module {
    let mut notice = text_into_tokens(Text::new("No \"ox\" (or ass)"));
    notice.extend([Token::Marker(Marker::NewLine), Token::Marker(Marker::A)]);
    notice.extend(text_into_tokens(Text::new("oar_lock!")));
    let mut play = || -> Checked {
        tale.set(global::NOTICE, text_from_tokens(notice.clone()))?;
        tale.set(global::BERTHS, BTreeMap::from([("gull", vec![1, 2]), ("tern", vec![])]))?;
        tale.set(global::CRATES, Stack(vec!["salt", "tar", "rope"]))?;
        tale.set(global::LINE, VecDeque::from(["first", "second", "third"]))?;
        tale.set(global::FLAGS, BTreeSet::from(["blue", "red"]))?;
        tale.set(global::BOAT, Handle { kind: "Boat".into(), bits: u64::MAX - 1 })?;
        tale.set(global::HELD, (f32::NAN, f32::INFINITY, -0.0, "a long string ".repeat(5), Vec::from_iter(0..12)))?;
        tale.text(story::setup())?;
        (0..4).try_for_each(|_| tale.text(story::turn()).map(drop))
    };
    play().expect("a story that runs");
    tale
}

/// What the story says from here on.
fn sequel(tale: &mut story::Module, turns: usize) -> Result<Vec<String>, Error> {
    (0..turns).map(|_| Ok(tale.text(story::survey())? + &tale.text(story::turn())?)).collect()
}

fn json<S>(module: &Module<S>) -> String {
    serde_json::to_string(module.state()).expect("a state that serialises")
}

fn binary<S>(module: &Module<S>) -> Vec<u8> {
    postcard::to_allocvec(module.state()).expect("a state that serialises")
}

/// The module's save, which must come through each format unchanged.
fn saved<S>(module: &Module<S>) -> Save {
    let save = module.state().to_save();
    assert!(serde_json::from_str::<Save>(&json(module)).expect("readable JSON") == save);
    assert!(postcard::from_bytes::<Save>(&binary(module)).expect("readable postcard") == save);
    save
}

/// A script on the evaluator.
fn live(script: &str) -> Module<AnyScript> {
    let compilation = Builder::empty().lenient(true).source("main.step", script).compile();
    let messages = || compilation.messages().map(|message| message.render(false)).collect::<String>();
    Module::from_program(compilation.program().unwrap_or_else(|| panic!("{}", messages())).to_program(), 5)
}

#[track_caller]
fn say(module: &mut Module<AnyScript>, task: &str) -> String {
    module.text(Call::named(task, ())).expect("a call that succeeds")
}

/// Runs `tasks` under one script, and loads the save under another.
fn carried(before: &str, tasks: &[&str], after: &str) -> (Module<AnyScript>, LoadReport) {
    let (mut old, mut new) = (live(before), live(after));
    for task in tasks {
        say(&mut old, task);
    }
    let report = new.load(&saved(&old)).expect("a sound save");
    (new, report)
}
