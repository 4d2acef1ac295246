//! `step.toml`

use stepgen::{Edition, Level, Lint};

use super::*;

fn configured(options: &str) -> TempDir {
    let folder = empty_folder();
    write(folder.path(), "story/step.toml", options);
    write(folder.path(), "story/main.step", "require rooms.\nGo: [Room] (free)\nSpare: unused");
    write(folder.path(), "common/rooms.step", "Room: room #4");
    folder
}

const ALL: &str =
    "\u{feff}edition = \"2027\"\r\nlayout = 'natural'\nlenient = false\nlibrary = \"../common\"\nlanguage = \"en\"
[lints]\nnever-called = \"allow\"";

#[test]
fn it_gives_every_option_to_a_folder_or_a_file_in_it() {
    let folder = configured(ALL);
    for path in ["story", "story/main.step"] {
        let outcome = load(folder.path().join(path));
        assert_eq!((outcome.text.as_deref(), outcome.messages.as_str()), (Some("Room #4 (free)"), ""));
    }
}

#[test]
fn the_builder_outranks_it() {
    let folder = configured(ALL);
    let builder = || Builder::new(folder.path().join("story"));
    assert_eq!(Outcome::of(builder().edition(Edition::E2026)).text.as_deref(), Some("Room (free)"));
    assert_eq!(Outcome::of(builder().layout(stepgen::Layout::Classic)).text.as_deref(), Some("Room# 4( free)"));
    Outcome::of(builder().lint(Lint::NeverCalled, Level::Deny)).is_refused("nothing calls `Spare`", "[main]");
}

#[test]
fn a_mistake_in_it_is_an_error_with_its_line() {
    for (options, line, cause) in [
        ("\neditoin = \"2027\"", 2, "did you mean `edition`"),
        ("edition = \"2030\"", 1, "2030"),
        ("lenient = \"yes\"", 1, "`true` or `false`"),
        ("layout = 3", 1, "text in quotes"),
        ("[lints]\nnever-caled = \"allow\"", 2, "never-caled"),
        ("[lints]\nnever-called = \"off\"", 2, "no level `off`"),
        ("[lints]\nedition = \"2027\"", 2, "above `[lints]`"),
        ("edition = 2027\nlibrary = ../x", 2, "not TOML"),
    ] {
        let outcome = load(configured(options).path().join("story"));
        let is_named = outcome.messages.contains(&format!("step.toml:{line}:")) && outcome.messages.contains(cause);
        assert!(outcome.text.is_none() && is_named, "{options}: {}", outcome.messages);
    }
}
