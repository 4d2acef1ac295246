//! What the compiler makes of small programs: their diagnostics and their Rust, each recorded beside its source.
//!
//! `INSTA_UPDATE=always` records the present results in `recorded/`.
#![allow(clippy::disallowed_methods)]

/// Declares a test that compiles these files and compares `$report` of them with the snapshot of the test's name.
macro_rules! snapshot {
    ($name:ident, $report:ident, $($path:literal => $contents:expr),+ $(,)?) => {
        #[test]
        fn $name() {
            let report = crate::report::$report(&[$(($path, $contents.as_ref())),+]);
            insta::with_settings!({ snapshot_path => "recorded", omit_expression => true }, {
                insta::assert_snapshot!(report);
            });
        }
    };
}

mod botl_errors;
mod file_errors;
mod generated;
mod lints;
mod report;
mod step_errors;
mod steps_errors;
