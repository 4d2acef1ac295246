//! A byte of options, a program, and then calls, each after a form feed.

#![no_main]

use step_fuzz::compiling::{compile, with_options};
use step_fuzz::running::{call_with_reloads, on_small_stack, start};
use step_runtime::internal::ModuleInternals;
use stepgen::Builder;

const MOST_CALLS: usize = 8;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((builder, rest)) = with_options(input) else { return };
    let text = String::from_utf8_lossy(rest);
    let mut parts = text.split('\x0c');
    let builder = builder.source("main.step", parts.next().unwrap_or_default());
    let Some(checked) = compile(&parts.take(MOST_CALLS).fold(builder, Builder::call)) else { return };
    let program = checked.to_program();
    on_small_stack(|| {
        let mut module = start(&program);
        if module.start_error().is_none() {
            call_with_reloads(&mut module, &program, checked.calls().iter().flatten().map(String::as_str));
        }
    });
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    step_fuzz::mutating::mutate(data, size, max_size, seed)
});
