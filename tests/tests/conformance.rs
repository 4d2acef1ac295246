//! Every Step and `BotL` conformance case, as compiled code and on the evaluator. The build script writes the tests.
//!
//! The generated code is held to the strictest lints that a game is likely to set.
#![deny(warnings, missing_docs, clippy::pedantic)]

macro_rules! suite {
    ($file:literal) => {
        static CASES: std::sync::LazyLock<Vec<step_tests::case::Case>> = std::sync::LazyLock::new(|| {
            step_tests::case::parse(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $file)))
        });
    };
}

macro_rules! case {
    ($name:ident, $index:literal, $root:literal, compiled) => {
        #[test]
        fn $name() {
            step_tests::judge::check(
                &CASES[$index],
                $root.as_ref(),
                <$name::Script as step_runtime::internal::Compiled>::executable(),
            );
        }
    };
    ($name:ident, $index:literal, $root:literal, refused) => {
        #[test]
        fn $name() {
            assert!(CASES[$index].rejected, "the program did not compile");
            step_tests::judge::check_rejected(&CASES[$index], $root.as_ref());
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/conformance.rs"));
