//! What counts as a cycle, shown on tiny crates.

use std::path::Path;

use step_structure::{Cycle, find_cycles};

fn cycles_in_files(files: &[(&str, &str)]) -> Vec<Cycle> {
    let read = |wanted: &Path| files.iter().find(|(file, _)| Path::new(file) == wanted).map(|&(_, text)| text.into());
    find_cycles(Path::new("src/lib.rs"), &read)
}

/// The members of each cycle in a crate of one file.
fn cycles(source: &str) -> Vec<String> {
    cycles_in_files(&[("src/lib.rs", source)]).iter().map(|cycle| cycle.members().join(" ")).collect()
}

/// Whether this code, as module `a`, uses `b`, which uses `a`.
fn uses_b(code: &str) -> bool {
    let b = "use crate::a::A; pub struct B; pub fn make() {} pub enum Kind { One } define!(Made);";
    let found = cycles(&format!("mod a {{ pub struct A; {code} }} mod b {{ {b} }} pub use b::B as Exported;"));
    assert!(found.is_empty() || found == ["a b"], "{found:?}");
    !found.is_empty()
}

#[test]
fn every_way_of_naming_an_item_is_a_use() {
    for code in [
        "use crate::b::B;",
        "use super::{b::{B as _}};",
        "pub use crate::b::B;",
        "use crate::Exported;",
        "use crate::b::Made;",
        "use crate::b::Kind::*;",
        "use crate::b::{self}; fn f() { b::make() }",
        "use crate::b as other; type T = Vec<other::B>;",
        "use crate::b::*; fn f() { [1].map(make); }",
        "use crate::b::*; fn f() { A { ..make() }; }",
        "use super::*; fn f(x: b::B) {}",
        "fn f() { use crate::b::{B, make}; }",
        "fn f() { self::super::b::Kind::One; }",
        "fn f() { println!(\"{:?}\", vec![crate::b::make()]); }",
        "macro_rules! m { () => { $crate::b::make() } }",
        "mod deep { mod deeper { impl super::super::super::b::B {} } }",
        "#[cfg(not(test))] use crate::b::B;",
        "#[cfg(any(test, unix))] use crate::b::B;",
    ] {
        assert!(uses_b(code), "{code}");
    }
}

#[test]
fn what_only_looks_like_a_use_is_not() {
    for code in [
        "/// See [`crate::b::B`].\nconst TEXT: &str = \"crate::b::B\";",
        "use other_crate::b::B; fn f() { ::b::make() }",
        "use crate::b::*; struct B; fn f(make: B) { x.make() }",
        "use crate::b::*; use other_crate::B; impl B { fn make() {} }",
        "fn f() { quote! { super::b::make() } }",
        "#[cfg(test)] mod tests { use crate::b::B; }",
        "#[cfg(all(test, unix))] mod tests;",
    ] {
        assert!(!uses_b(code), "{code}");
    }
}

#[test]
fn a_long_cycle_is_found_without_its_bystanders() {
    let source = "
        mod a { pub struct A(crate::b::B, crate::leaf::Leaf); }
        mod b { pub struct B(crate::c::C); }
        mod c { pub struct C(crate::a::A); }
        mod leaf { pub struct Leaf; }
        mod top { use crate::{a::A, leaf::Leaf}; }";
    assert_eq!(cycles(source), ["a b c"]);
    assert!(cycles(&source.replace("C(crate::a::A)", "C")).is_empty());
}

#[test]
fn separate_cycles_are_reported_apart_at_every_level() {
    let pair = "mod a { pub struct A(super::b::B); } mod b { pub struct B(super::a::A); }";
    let source =
        format!("{pair} mod c {{ use crate::{{a::A, d::D}}; struct C; }} mod d {{ struct D(crate::c::C); {pair} }}");
    assert_eq!(cycles(&source), ["a b", "c d", "d::a d::b"]);
}

#[test]
fn folders_are_in_a_cycle_even_if_their_files_are_not() {
    let source = "
        mod a { pub mod high { use crate::b::low::B; } pub mod low { pub struct A; } }
        mod b { pub mod high { use crate::a::low::A; } pub mod low { pub struct B; } }";
    assert_eq!(cycles(source), ["a b"]);
}

#[test]
fn a_child_may_use_its_parent_only_if_the_parent_does_not_use_it() {
    let family =
        |parent: &str| cycles(&format!("struct Shared; mod child {{ pub fn run(_: super::Shared) {{}} }} {parent}"));
    assert!(family("pub use child::run;").is_empty());
    assert!(family("fn f() { let child = 1; child }").is_empty());
    assert_eq!(family("fn f() { child::run(Shared) }"), ["crate child"]);
    assert_eq!(family("pub use child::run; fn f() { run(Shared) }"), ["crate child"]);
    assert_eq!(
        family("use other::go; mod other { pub fn go() { crate::run() } } pub use child::*;"),
        ["crate child other"]
    );
}

#[test]
fn an_item_that_the_parent_only_passes_on_is_not_the_parents() {
    let source = "
        pub use {lower::lower, shared::Shared, other_crate::Foreign};
        fn f() { child::run() }
        mod shared { pub struct Shared; }
        mod lower { pub fn lower() {} }
        mod child { use super::{Foreign, Shared, lower}; pub fn run() {} }";
    assert!(cycles(source).is_empty());
    assert_eq!(cycles(&source.replace("lower() {}", "lower() { crate::child::run() }")), ["child lower"]);
}

#[test]
fn globs_that_lead_in_a_ring_come_to_an_end() {
    let source =
        "pub use {a::*, b::*}; mod a { use super::*; struct A(B, String); } mod b { use super::*; struct B(A); }";
    assert_eq!(cycles(source), ["a b"]);
}

#[test]
fn the_report_gives_the_place_of_each_use() {
    let found = cycles_in_files(&[
        ("src/lib.rs", "mod run;\nmod watch;"),
        ("src/run.rs", "pub struct Run;\nfn execute() {\n    crate::watch::start();\n    crate::watch::start();\n}"),
        ("src/watch/mod.rs", "mod changes;\npub use changes::start;"),
        ("src/watch/changes.rs", "\nuse crate::run::Run;\npub fn start(_: Run) {}"),
    ]);
    let expected = "\
a cycle among run, watch
  run uses watch
    src/run.rs:3: watch::changes::start
  watch uses run
    src/watch/changes.rs:2: run::Run
";
    assert_eq!(found.iter().map(|cycle| cycle.to_string().replace('\\', "/")).collect::<Vec<_>>(), [expected]);
}

#[test]
#[should_panic(expected = "lost.rs")]
fn a_module_that_cannot_be_read_is_not_passed_over() {
    cycles("mod lost;");
}
