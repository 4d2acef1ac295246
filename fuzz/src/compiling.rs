//! From a fuzzer's bytes to a checked program.

use std::fs;

use stepgen::internal::{Checked, Compilation};
use stepgen::{Builder, Edition, Layout};

const LIBRARY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/library");
/// A diagnostic shows a bounded part of the source, however long its lines are.
const LONGEST_MESSAGE: usize = 64 << 10;

/// A builder with the options that an input's first byte selects, and the rest of the input.
///
/// The bits are: 1 for lenient, 2 for the classic layout, and the edition in those above. `seed` writes the same.
pub fn with_options(input: &[u8]) -> Option<(Builder, &[u8])> {
    let (&options, rest) = input.split_first()?;
    let builder = Builder::empty()
        .library(LIBRARY)
        .stand_ins(true)
        .lenient(options & 1 != 0)
        .layout(if options & 2 != 0 { Layout::Classic } else { Layout::Natural })
        .edition(Edition::ALL[usize::from(options >> 2) % Edition::ALL.len()]);
    Some((builder, rest))
}

/// Compiles the bytes as a file on disk, so that they pass through the decoder.
pub fn compile_file(builder: Builder, name: &str, bytes: &[u8]) -> Option<Checked> {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join(name);
    fs::write(&path, bytes).expect("a writable file");
    compile(&builder.path(path))
}

/// Renders every message, and checks that there is either an error or a program.
pub fn compile(builder: &Builder) -> Option<Checked> {
    let compilation = builder.compile();
    check_messages(&compilation);
    assert_eq!(compilation.program().is_none(), compilation.messages().any(|message| message.is_error()));
    compilation.program().cloned()
}

/// Checks that every message renders, small and free of control codes.
pub fn check_messages(compilation: &Compilation) {
    for message in compilation.messages() {
        let plain = message.render(false);
        assert!(plain.len() < LONGEST_MESSAGE, "a message of {} bytes", plain.len());
        assert!(!plain.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t')), "control codes in {plain:?}");
        assert!(message.render(true).len() >= plain.len());
        let start = message.place().map(|(_, line, column)| (line, column));
        assert!(start <= message.end(), "a place that runs backwards in {plain}");
    }
}

/// Checks that the generated code parses, and holds nothing that rustc refuses as misleading.
pub fn check_rust(program: &Checked) {
    check_generated(&program.to_rust());
}

/// [`check_rust`], for the code of any language.
pub fn check_generated(rust: &str) {
    if let Err(error) = syn::parse_file(rust) {
        panic!("the generated code does not parse: {error}\n{rust}");
    }
    let reorders_text = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    assert!(!rust.contains(reorders_text), "a bidirectional control character in the generated code");
}
