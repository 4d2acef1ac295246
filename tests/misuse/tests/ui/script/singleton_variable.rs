step_macros::step! {
    #[step(deny(singleton_variable))]
    mod story;
    [main] Greet ?who: Hello, ?woh.
}

fn main() {}
