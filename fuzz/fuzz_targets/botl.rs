//! A byte of options, a BotL program, `rows.csv` and then queries, each after a form feed.

#![no_main]

use std::fs;

use step_fuzz::compiling::{check_rust, compile, with_options};
use step_fuzz::running::{on_small_stack, reload, start};
use step_runtime::Call;
use stepgen::Builder;

const MOST_QUERIES: usize = 8;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((builder, rest)) = with_options(input) else { return };
    let mut parts = rest.split(|&byte| byte == b'\x0c');
    let folder = tempfile::tempdir().expect("a temporary folder");
    for name in ["main.bot", "rows.csv"] {
        fs::write(folder.path().join(name), parts.next().unwrap_or_default()).expect("a writable file");
    }
    let queries = parts.take(MOST_QUERIES).map(String::from_utf8_lossy);
    let Some(checked) = compile(&queries.fold(builder.path(folder.path().join("main.bot")), Builder::call)) else {
        return;
    };
    // Printing the Rust takes most of the time.
    if input.len() % 4 == 0 {
        check_rust(&checked);
    }
    let program = checked.to_program();
    on_small_stack(|| {
        let mut module = start(&program);
        for query in checked.calls().iter().flatten() {
            let _ = module.holds(Call::named(query, ()));
        }
        reload(&module, &program);
    });
});
