//! Large scripts: the compiler's limits, and what it makes of input just within them.

use std::fmt::Write;

use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, Module};
use step_tests::engines::on_small_stack;
use step_tests::game::Game;
use step_tests::quiet::without_warnings;
use step_tests::shapes::{SHAPES, Shape};
use stepgen::Builder;
use stepgen::internal::{Checked, Compilation};
use stepgen::live::Dynamic;

fn builder(shape: &Shape, size: usize) -> Builder {
    Builder::empty().source("main.step", shape.source(size))
}

fn errors(compilation: &Compilation) -> Vec<String> {
    compilation.messages().filter(|message| message.is_error()).map(|message| message.title().to_owned()).collect()
}

fn accepted(shape: &Shape, size: usize) -> Checked {
    let compilation = builder(shape, size).compile();
    compilation.program().unwrap_or_else(|| panic!("{}: {:?}", shape.name, errors(&compilation))).clone()
}

#[test]
fn input_just_past_a_limit_is_refused() {
    for (shape, refusal) in SHAPES.iter().filter_map(|shape| Some((shape, shape.refusal?))) {
        let errors = errors(&builder(shape, shape.size + 1).compile());
        assert!(errors.first().is_some_and(|error| error.contains(refusal)), "{}: {errors:?}", shape.name);
    }
}

#[test]
fn generated_code_grows_no_faster_than_its_script() {
    for shape in SHAPES.iter().filter(|shape| shape.size > 60) {
        let length = |size| {
            let compilation = without_warnings(builder(shape, size)).compile();
            let tokens = compilation.program().expect(shape.name).to_tokens(&"runtime".parse().unwrap());
            tokens.to_string().split_whitespace().count()
        };
        let (quarter, whole) = (length(shape.size / 4), length(shape.size));
        // A large program is written in a longer form that rustc reads faster. Quadratic growth would be sixteenfold.
        assert!(whole < 7 * quarter, "{}: from {quarter} to {whole} words", shape.name);
    }
}

const MAIN: &str = r#"
fn print_text<S: step_runtime::Script + step_runtime::Hosted<()>>() {
    let text = || step_runtime::Module::<S>::with_seed(1).text(step_runtime::Call::<_, _>::named("Main", ()));
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(text);
    println!("{}", thread.unwrap().join().unwrap().unwrap());
}
"#;

#[test]
fn rustc_accepts_each_shape_and_both_engines_run_it_on_a_small_stack() {
    let game = Game::new(env!("CARGO_TARGET_TMPDIR"), "sizes");
    let (mut modules, mut calls, mut expected) = (String::new(), String::new(), Vec::new());
    for shape in SHAPES {
        let (name, checked) = (shape.name, accepted(shape, shape.size));
        game.write(&format!("src/{name}.rs"), checked.to_rust());
        let _ = writeln!(modules, "mod {name};");
        let _ = writeln!(calls, "print_text::<{name}::Script>();");

        let mut module = Module::<Dynamic>::from_program(checked.to_program(), 1);
        let text = on_small_stack(|| module.text(Call::<_, _>::named("Main", ()))).expect(name);
        assert_eq!(text.split_whitespace().count(), shape.words, "{name}");
        expected.push(text);
    }
    game.write("build.rs", "fn main() {}\n");
    game.write("src/main.rs", format!("{modules}{MAIN}fn main() {{\n{calls}}}\n"));
    assert_eq!(game.cargo("run").expect_success().stdout.lines().collect::<Vec<_>>(), expected);
}
