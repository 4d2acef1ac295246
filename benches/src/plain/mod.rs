//! The text benchmarks written directly in Rust, as a programmer would who cared about speed.

pub mod grammar;
pub mod scene;

/// Writes a sentence, and gives it its capital.
fn sentence(out: &mut String, write: impl FnOnce(&mut String)) {
    if !out.is_empty() {
        out.push(' ');
    }
    let start = out.len();
    write(out);
    out[start..=start].make_ascii_uppercase();
    out.push('.');
}
