step_macros::step! {
    mod story;
    "
    [main] Greet ?who: Hello, [Write ?who
    [main] Leave: Bye.
    "
}

fn main() {}
