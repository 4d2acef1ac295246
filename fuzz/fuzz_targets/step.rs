//! A byte of options, then a `.step` file in any encoding.

#![no_main]

use step_fuzz::compiling::{check_rust, compile_file, with_options};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((builder, file)) = with_options(input) else { return };
    if let Some(program) = compile_file(builder, "main.step", file) {
        check_rust(&program);
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    step_fuzz::mutating::mutate(data, size, max_size, seed)
});
