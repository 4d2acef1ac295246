//! `stepgen::build` under real cargo. One crate goes through every step in turn, since its first build is the slow part.

use step_tests::game::Game;

const MAIN: &str = r#"//! A game with strict lints.
#![deny(warnings, missing_docs, clippy::pedantic)]

/// Public, so that `missing_docs` applies to the generated items.
pub mod story {
    step_runtime::include_built!("story");
}

fn main() -> Result<(), step_runtime::Error> {
    print!("{}", story::Module::with_seed(0).text(story::stock())?);
    Ok(())
}
"#;

/// Lists the wares in load order, so the text shows which files were compiled and what they are named.
const STOCK: &str = "predicate Ware ?name.\n[main]\nStock: [ForEach [Ware ?name] [Write ?name]]\n";

#[test]
fn cargo_follows_the_scripts() {
    let game = Game::new(env!("CARGO_TARGET_TMPDIR"), "chandlery");
    game.write("README.md", "A game.\n");
    game.write("src/main.rs", MAIN);
    game.write("story/stock.step", STOCK);
    game.write("story/b.step", "Ware rope.\n");
    assert_recompiles(&game, "Rope");

    changes_to_scripts_rerun_the_build_script(&game);
    other_changes_do_not(&game);
    a_broken_script_stops_the_build(&game);
    a_warning_shows_in_cargos_output(&game);
    clippy_is_clean(&game);
}

#[track_caller]
fn assert_recompiles(game: &Game, text: &str) {
    let run = game.cargo("run").expect_success();
    assert!(run.ran_build_script, "the build script did not run:\n{}", run.stderr);
    assert_eq!(run.stdout, text);
}

#[track_caller]
fn assert_does_not_recompile(game: &Game, text: &str) {
    let run = game.cargo("run").expect_success();
    assert!(!run.ran_build_script, "the build script ran:\n{}", run.stderr);
    assert_eq!(run.stdout, text);
}

fn changes_to_scripts_rerun_the_build_script(game: &Game) {
    game.write("story/c.step", "Ware tar.\n");
    assert_recompiles(game, "Rope tar");

    game.write("story/c.step", "Ware wax.\n");
    assert_recompiles(game, "Rope wax");

    game.rename("story/c.step", "story/a.step");
    assert_recompiles(game, "Wax rope");

    game.write("story/cellar/ware.csv", "Ware\nrum\n");
    assert_recompiles(game, "Wax rope rum");

    game.delete("story/a.step");
    assert_recompiles(game, "Rope rum");
}

fn other_changes_do_not(game: &Game) {
    assert_does_not_recompile(game, "Rope rum");

    game.write("README.md", "A better game.\n");
    assert_does_not_recompile(game, "Rope rum");

    game.write("src/main.rs", MAIN.replace(r#""{}""#, r#""{}!""#));
    assert_does_not_recompile(game, "Rope rum!");
    game.write("src/main.rs", MAIN);
}

fn a_broken_script_stops_the_build(game: &Game) {
    game.write("story/broken.step", "[main]\nOpen: Today we have [Stokc].\n");
    let build = game.cargo("build");
    let report = build.stderr.replace('\\', "/");
    assert!(!build.succeeded, "{report}");
    for part in ["error[undefined-task]", "--> story/broken.step:2:22", "Open: Today we have [Stokc].", "^^^^^"] {
        assert!(report.contains(part), "no `{part}` in:\n{report}");
    }
    assert!(!report.contains("panicked"), "{report}");

    game.delete("story/broken.step");
    assert_recompiles(game, "Rope rum");
}

fn a_warning_shows_in_cargos_output(game: &Game) {
    game.write("story/old.step", b"Ware caf\xe9.\n");
    let run = game.cargo("run").expect_success();
    assert_eq!(run.stdout, "Rope café rum");
    for part in ["Windows-1252", "old.step:1:9"] {
        let is_shown = run.stderr.lines().any(|line| line.starts_with("warning:") && line.contains(part));
        assert!(is_shown, "no warning with `{part}` in:\n{}", run.stderr);
    }
    game.delete("story/old.step");
}

fn clippy_is_clean(game: &Game) {
    let clippy = game.cargo("clippy");
    assert!(clippy.succeeded, "{}", clippy.stderr);
}
