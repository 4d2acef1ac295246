//! Whatever a writer types or names a file, it stays data in generated Rust.

use std::fmt::Write;

use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, Module};
use step_tests::game::Game;
use stepgen::Builder;
use stepgen::live::Dynamic;

/// Text that means something to Rust, rustdoc, cargo or a terminal.
const AWKWARD: &[&str] = &[
    "*/ compile_error!(); /*",
    "/** /*! //! ///",
    "'); compile_error!(); ('",
    "{} {0} {{ $x $crate r#a",
    "\\u{41} \\n \\x00 \\",
    "```rust compile_error!(); ```",
    "~~~",
    "``` `",
    "    compile_error!();",
    "[missing] [a](b) [^1] <b> <script> &amp; https://example.org",
    "# Safety",
    "a\u{202a}b\u{202b}c\u{202c}d\u{202d}e\u{202e}f\u{2066}g\u{2067}h\u{2068}i\u{2069}j",
    "a\u{1}b\u{7}c\u{1b}[31md\u{7f}e\u{200b}f\u{e0041}h",
    "a\u{85}```b\u{2028}```c\u{2029}```d\u{b}e\u{c}f",
    "\u{301}q\u{301} \u{430}dmin \u{1f980}",
    "cargo::rustc-cfg=oops",
];

/// So many symbols and phrases that their lists are packed into strings.
const FILLER: usize = 300;

/// Makes one word of any text.
fn escaped(text: &str) -> String {
    text.chars().flat_map(|c| ['\\', c]).collect()
}

/// Each awkward text as a comment, in a name of each kind, as a string and as printed text.
fn script(filler: usize) -> String {
    let mut script = "predicate Value ?number ?value.\npredicate Cell ?number ?value.\n".to_owned();
    for (number, text) in AWKWARD.iter().enumerate() {
        let word = escaped(text);
        let _ = writeln!(script, "Value {number} |x{word}x|.");
        let _ = writeln!(script, "#{text}\nextern type Kind{word}.");
        let _ = writeln!(script, "#\n#{text}\n#\n#{text}\n[main]\nTask{word} ?v{word}:");
        let _ = writeln!(script, "  x{word} ?v{word} [set Global{word} = |x{word}|] #{text}\n[end]");
        let _ = writeln!(script, "task Typed{number} (Kind{word} ?).\nTyped{number} ?.");
        let _ = writeln!(script, "Line {number}: [Task{word} {number}] [Write Global{word}]");
    }
    for number in 0..filler {
        let _ = writeln!(script, "Line filler{number}: words{number}");
    }
    script
}

fn externs() -> String {
    let declare = |text: &&str| format!("#{text}\nextern relation Ask{0} (String ?v{0}).\n", escaped(text));
    AWKWARD.iter().map(declare).collect()
}

/// Cells keep every character but spaces and colons, which the other texts have enough of.
fn cells() -> Vec<String> {
    let cell = |text: &&str| format!("x{}\"x", text.replace(|c: char| c.is_whitespace() || c == ':', "_"));
    AWKWARD.iter().map(cell).collect()
}

fn builder(filler: usize) -> Builder {
    let row = |(number, cell): (usize, &String)| format!("{number},\"{}\"\n", cell.replace('"', "\"\""));
    let table: String = cells().iter().enumerate().map(row).collect();
    let builder = Builder::empty().source("main.step", script(filler)).source("Cell.csv", format!("N,Value\n{table}"));
    let names = AWKWARD.iter().chain(&["a\n```\ncompile_error!();\n```\r\"", "self", "compiled"]).enumerate();
    names.fold(builder, |builder, (number, name)| {
        builder.source(format!("{name}.step"), format!("[main]\nFile{number}: [Throw here]\n"))
    })
}

fn rust_of(builder: &Builder) -> String {
    let compilation = builder.compile();
    let errors = || compilation.messages().filter(|message| message.is_error()).map(|message| message.render(false));
    compilation.program().unwrap_or_else(|| panic!("{}", errors().collect::<String>())).to_rust()
}

#[test]
fn generated_code_holds_no_character_that_could_hide_or_reorder_it() {
    for filler in [0, FILLER] {
        let rust = rust_of(&builder(filler).source("externs.step", externs()));
        assert_eq!(rust.contains("symbols: List::Packed("), filler > 0);
        let is_hidden = |c: &char| {
            c.is_control() && *c != '\n'
                || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
                || matches!(c, '\u{feff}' | '\u{e0000}'..='\u{e007f}')
        };
        assert_eq!(rust.chars().find(is_hidden), None);
    }
}

const LIBRARY: &str = r"//! Public modules, so that rustdoc reads them.
#![deny(warnings, missing_docs, non_ascii_idents, rustdoc::broken_intra_doc_links, rustdoc::invalid_html_tags)]

/// With short lists.
pub mod listed;
/// With long ones.
pub mod packed;
/// With externs.
pub mod hosted;
";

const MAIN: &str = r#"use step_runtime::{Call, Hosted, Module, Out, Script};

fn print_all<S: Script + Hosted<()>>() {
    let mut module = Module::<S>::with_seed(1);
    for task in ["Value", "Cell"] {
        let rows: Vec<(i32, String)> = module.all(Call::<_, _>::named(task, (Out, Out))).unwrap();
        println!("{rows:?}");
    }
    for number in 0..COUNT {
        println!("{:?}", module.text(Call::<_, _>::named("Line", (number,))).unwrap());
        println!("{:?}", module.text(Call::<_, _>::named(format!("File{number}"), ())).unwrap_err().trace()[0].file);
    }
}

fn main() {
    print_all::<awkward::listed::Script>();
    print_all::<awkward::packed::Script>();
}
"#;

/// What the game should print for one module. Only the layout of a line comes from the evaluator.
fn expected_lines() -> Vec<String> {
    let values = AWKWARD.iter().map(|text| format!("x{text}x")).collect();
    let rows = |values: Vec<String>| format!("{:?}", values.iter().enumerate().collect::<Vec<_>>());
    let mut lines = vec![rows(values), rows(cells())];
    let mut module =
        Module::<Dynamic>::from_program(builder(0).compile().program().expect("a program").to_program(), 1);
    for (number, text) in (0_i32..).zip(AWKWARD) {
        lines.push(format!("{:?}", module.text(Call::<_, _>::named("Line", (number,))).expect("a line")));
        lines.push(format!("{:?}", format!("{text}.step")));
    }
    lines
}

#[test]
fn rustc_and_rustdoc_take_it_all_as_data() {
    let game = Game::new(env!("CARGO_TARGET_TMPDIR"), "awkward");
    game.write("build.rs", "fn main() {}\n");
    game.write("src/lib.rs", LIBRARY);
    game.write("src/listed.rs", rust_of(&builder(0)));
    game.write("src/packed.rs", rust_of(&builder(FILLER)));
    game.write("src/hosted.rs", rust_of(&Builder::empty().source("externs.step", externs())));
    game.write("src/main.rs", format!("{MAIN}const COUNT: i32 = {};\n", AWKWARD.len()));

    let expected = expected_lines();
    assert_eq!(game.cargo("run").expect_success().stdout.lines().collect::<Vec<_>>(), [&expected[..]; 2].concat());
    let tests = game.cargo("test --doc").expect_success();
    assert!(tests.stdout.contains("running 0 tests"), "{}", tests.stdout);
    let docs = game.cargo("doc --lib --no-deps --document-private-items").expect_success();
    assert!(!docs.stderr.contains("warning:"), "{}", docs.stderr);
}
