//! Scripts written as bare tokens and as literals.

#![deny(clippy::pedantic)]

use step_macros::step;
use step_runtime::{Error, ErrorKind};

step! {
    /// Bare tokens.
    pub mod bare;

    /// A doc comment, which isn't text.
    [main]
    Spacing: a-b - c (d) {e} 1.50, 1st "so"... café 'tis x<=y <b>z</b>! # nor is this // or this

    [main]
    Lines:
        One
        // Nor's this.
        line.

        Two.
    [end]
}

step! {
    /// Each of these would be a warning, which this crate denies.
    pub mod allowing;

    # allow(never-called, singleton-variable) kept for later
    Spare ?who: Goodbye.

    // allow(singleton-variable)
    [main]
    Wave ?who: A wave.
}

#[test]
fn a_comment_allows_a_lint() {
    assert_eq!(allowing::Module::with_seed(1).text(allowing::wave("kit")).unwrap(), "A wave.");
}

step! {
    /// The same in a literal.
    pub mod quoted;
    r#"
            [main]
            Spacing: a-b - c (d) {e} 1.50, 1st "so"... café 'tis x<=y <b>z</b>! # nor is this // or this

            [main]
            Lines:
                One
                # Nor's this.
                line.

                Two.
            [end]
    "#
}

#[test]
fn bare_tokens_say_what_a_literal_says() -> Result<(), Error> {
    let (mut bare, mut quoted) = (bare::Module::with_seed(1), quoted::Module::with_seed(1));
    assert_eq!(bare.text(bare::spacing())?, "A-b - c (d) {e} 1.50, 1st “so”... café 'tis x<=y <b>z</b>!");
    assert_eq!(bare.text(bare::spacing())?, quoted.text(quoted::spacing())?);
    assert_eq!(bare.text(bare::lines())?, "One line.\n\nTwo.");
    assert_eq!(bare.text(bare::lines())?, quoted.text(quoted::lines())?);
    Ok(())
}

#[test]
fn the_closing_bracket_ends_the_text() -> Result<(), Error> {
    step! { mod braces; [main] Say: one }
    step!(mod round; [main] Say: two (2));
    assert_eq!(braces::Module::with_seed(1).text(braces::say())?, "One");
    assert_eq!(round::Module::with_seed(1).text(round::say())?, "Two (2)");
    Ok(())
}

#[test]
fn a_trace_names_the_rust_file_and_line() {
    let line = line!();
    step! {
        mod tokens;
        [main] Sink: [Throw leak]
    }
    step! {
        mod literal;
        "
        [main] Sink: [Throw leak]
        "
    }
    let place = |error: Error| error.trace().last().map(|frame| (frame.file.clone(), frame.line));
    assert_eq!(place(tokens::Module::with_seed(1).text(tokens::sink()).unwrap_err()), Some((file!().into(), line + 3)));
    let error = literal::Module::with_seed(1).text(literal::sink()).unwrap_err();
    assert_eq!(place(error), Some((file!().into(), line + 8)));
}

#[test]
fn another_macro_may_supply_the_name_or_a_literal() -> Result<(), Error> {
    macro_rules! named {
        ($name:ident) => {
            step! { mod $name; [main] Say: well-nigh }
        };
    }
    macro_rules! saying {
        ($name:ident, $text:expr) => {
            step! { mod $name; $text }
        };
    }
    named!(first);
    saying!(second, "[main] Say: it's so");
    assert_eq!(first::Module::with_seed(1).text(first::say())?, "Well-nigh");
    assert_eq!(second::Module::with_seed(1).text(second::say())?, "It's so");
    Ok(())
}

mod engine {
    pub use step_runtime as step;
}

#[test]
fn options_reach_the_compiler() -> Result<(), Error> {
    step! {
        #[step(edition = 2020, layout = classic, runtime = crate::inline::engine::step)]
        #[step(lenient, allow(never_called, undefined-task))]
        mod old;
        Say:
            one  -  two
        Slip: [Missing]
    }
    step! {
        #[step(library = "tests/renamed/library", path = "tests/renamed/story")]
        mod joined;
        require manners.
        [main] Say: [Hail Wren] [Farewell]
        initially: [set Wren = skipper]
    }
    assert_eq!(old::Module::with_seed(1).text(old::say())?, "One-two");
    assert_eq!(old::Module::with_seed(1).text(old::slip()).unwrap_err().kind(), ErrorKind::Undefined);
    assert_eq!(joined::Module::with_seed(1).text(joined::say())?, "Ahoy, skipper! Fair winds.");
    Ok(())
}
