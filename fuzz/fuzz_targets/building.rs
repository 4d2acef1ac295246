//! A Steps building: its `.building` file, and then after each form feed a step or, third, the floor file.

#![no_main]

use std::fs;

use stepgen::Builder;

/// In the order of the input. Without the last, the floor lists the steps that there are.
const FILES: [&str; 4] = ["app.building", "f/first.step", "f/second.step", "f/f.floor"];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let parts: Vec<_> = input.splitn(FILES.len(), |&byte| byte == 0x0c).collect();
    let listed: String = ["    step: first\n", "    step: second\n"].into_iter().take(parts.len() - 1).collect();
    fs::create_dir(folder.path().join("f")).expect("a writable folder");
    fs::write(folder.path().join("f/f.floor"), format!("floor: f\n{listed}")).expect("a writable file");
    for (name, bytes) in FILES.iter().zip(parts) {
        fs::write(folder.path().join(name), bytes).expect("a writable file");
    }
    let compilation = Builder::new(folder.path()).compile_any_language();
    step_fuzz::compiling::check_messages(&compilation);
    assert_eq!(compilation.building().is_none(), compilation.messages().any(|message| message.is_error()));
    if let Some(rust) = compilation.to_rust() {
        step_fuzz::compiling::check_generated(&rust);
    }
});
