step_macros::step! {
    #[step(deny(missing_end))]
    mod story;
    [main] Greet:
        Hello.
    Leave: Bye.
}

fn main() {}
