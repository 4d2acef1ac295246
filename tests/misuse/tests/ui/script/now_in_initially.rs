step_macros::step! {
    #[step(deny(now_in_initially))]
    mod story;
    [main] fluent Raining.
    initially: [now [Raining]]
}

fn main() {}
