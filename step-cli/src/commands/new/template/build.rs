//! Compiles the `story` folder to Rust. A mistake in a script stops the build.

fn main() {
    stepgen::build("story");
}
