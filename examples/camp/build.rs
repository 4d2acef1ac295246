//! Compiles the `story` folder to Rust.

fn main() {
    stepgen::build("story");
}
