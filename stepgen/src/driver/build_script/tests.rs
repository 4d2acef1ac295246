use std::time::{Duration, SystemTime};

use tempfile::TempDir;

use super::*;

const GREETING: &str = "[main]\nGreet: Hello.\n";

/// A crate's folder, with a README, a `target` and a `story` that holds `main.step`.
struct Game(TempDir);

impl Game {
    fn new(script: &str) -> Self {
        let game = Self(TempDir::new().unwrap());
        game.write("README.md", "A game.");
        game.write("story/main.step", script);
        game
    }

    fn path(&self, name: &str) -> PathBuf {
        name.split('/').fold(self.0.path().to_owned(), |path, part| path.join(part))
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn story(&self) -> Builder {
        Builder::new(self.path("story"))
    }

    fn build(&self, builder: &Builder) -> Result<String, String> {
        builder.build_into(&self.path("target"))
    }

    fn generated(&self) -> PathBuf {
        self.path("target/stepgen/story.rs")
    }
}

fn values<'a>(directives: &'a str, key: &str) -> Vec<&'a str> {
    directives.lines().filter_map(|line| line.strip_prefix(&format!("cargo::{key}="))).collect()
}

fn watched(directives: &str) -> Vec<PathBuf> {
    values(directives, "rerun-if-changed").into_iter().map(PathBuf::from).collect()
}

#[test]
fn the_module_is_written_and_only_the_scripts_are_watched() {
    let game = Game::new(GREETING);
    let directives = game.build(&game.story()).unwrap();
    assert!(fs::read_to_string(game.generated()).unwrap().contains("pub struct Script"));
    assert_eq!(watched(&directives), [game.path("story"), game.path("story/main.step")]);
    assert_eq!(directives.lines().count(), 2);
}

#[test]
fn the_library_is_watched_if_it_exists() {
    let game = Game::new(GREETING);
    let builder = game.story().library(game.path("lib"));
    assert!(!watched(&game.build(&builder).unwrap()).contains(&game.path("lib")));
    game.write("lib/Names.step", "Name: Ada\n");
    assert!(watched(&game.build(&builder).unwrap()).contains(&game.path("lib")));
}

#[test]
fn the_module_is_rewritten_only_if_it_changed() {
    let game = Game::new(GREETING);
    game.build(&game.story()).unwrap();
    let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
    fs::File::options().write(true).open(game.generated()).unwrap().set_modified(long_ago).unwrap();
    let rewrites = || {
        game.build(&game.story()).unwrap();
        fs::metadata(game.generated()).unwrap().modified().unwrap() != long_ago
    };
    assert!(!rewrites());
    game.write("story/main.step", "[main]\nGreet: Goodbye.\n");
    assert!(rewrites());
}

#[test]
fn a_broken_script_is_reported_and_writes_nothing() {
    let game = Game::new("[main]\nGreet: Hello [Nobody].\n");
    let report = game.build(&game.story()).unwrap_err();
    assert!(report.starts_with("error") && report.contains("main.step:2:"), "{report}");
    assert!(!game.generated().exists());
}

#[test]
fn warnings_keep_script_text_as_data() {
    let game = Game::new("[main]\nGreet:\ncargo::rustc-cfg=oops [Nobody]\n[end]\n");
    let directives = game.build(&game.story().lenient(true)).unwrap();
    let warnings = values(&directives, "warning");
    assert!(warnings.iter().any(|line| line.contains("cargo::rustc-cfg=oops")), "{directives}");
    assert_eq!(warnings.len() + watched(&directives).len(), directives.lines().count());
}

#[test]
fn a_path_that_a_directive_cannot_hold_is_watched_through_its_folder() {
    assert_eq!(nameable_ancestor(Path::new("story/é = ü.step")), "story/é = ü.step");
    assert_eq!(nameable_ancestor(Path::new("story/a\ncargo::rustc-cfg=oops/b.step")), "story");
    assert_eq!(nameable_ancestor(Path::new("story/drafts ")), "story");
    assert_eq!(nameable_ancestor(Path::new("a\r.step")), ".");
    #[cfg(unix)]
    {
        use std::os::unix::ffi::OsStrExt;
        assert_eq!(nameable_ancestor(Path::new(std::ffi::OsStr::from_bytes(b"story/caf\xe9.step"))), "story");
    }
}

#[test]
fn scripts_beside_the_build_output_get_a_warning() {
    let game = Game::new(GREETING);
    let directives = game.build(&Builder::new(game.0.path()).name("story")).unwrap();
    assert!(values(&directives, "warning").concat().contains("a folder of their own"), "{directives}");
}

#[test]
fn two_programs_cannot_share_a_name() {
    let game = Game::new(GREETING);
    game.write("sequel/story/main.step", GREETING);
    let sequel = Builder::new(game.path("sequel/story"));
    game.build(&game.story()).unwrap();
    assert!(game.build(&sequel).unwrap_err().contains("two programs named `story`"));
    assert!(game.build(&sequel.name("sequel")).is_ok());
}

#[test]
fn a_name_cannot_leave_the_output_folder() {
    let game = Game::new(GREETING);
    for name in ["", "../story", "a\nb"] {
        assert!(game.build(&game.story().name(name)).unwrap_err().contains("cannot name a generated file"));
    }
}
