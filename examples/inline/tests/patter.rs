//! Runs the example as a reader would.

use std::process::Command;

#[test]
fn the_pedlar_cries_every_ware() {
    let output = Command::new(env!("CARGO_BIN_EXE_inline")).output().expect("the example starts");
    let patter = String::from_utf8(output.stdout).expect("UTF-8");
    // By line, since git may have changed the file's line endings.
    assert!(patter.lines().eq(include_str!("patter.txt").lines()), "the patter is now:\n{patter}");
}
