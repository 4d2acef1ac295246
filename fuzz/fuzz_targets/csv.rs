//! A byte of options, then a `.csv` file in any encoding, or a workbook.

#![no_main]

use step_fuzz::compiling::{check_rust, compile_file, with_options};

/// What a `#` column and an empty heading mean depends on how the scripts use the table.
const SCRIPTS: [&str; 3] = ["", "[randomly]\npredicate Item ?a ?b.", "[main]\nShow: [Item ?a ?b ?c] ?a ?b ?c"];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((builder, file)) = with_options(input) else { return };
    let script = SCRIPTS[usize::from(input[0] >> 4) % SCRIPTS.len()];
    let name = if file.starts_with(b"PK") { "item.xlsx" } else { "item.csv" };
    if let Some(program) = compile_file(builder.source("main.step", script), name, file) {
        check_rust(&program);
    }
});
