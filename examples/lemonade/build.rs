//! Compiles the building in `stand` to Rust.

fn main() {
    stepgen::build("stand");
}
