step_macros::step! {
    mod story;
    [main] Greet: Hello.
    [main] Leave now
}

fn main() {}
