step_macros::step! {
    #[step(deny(never_called))]
    mod story;
    [main] Greet: Hello.
    Leave: Bye.
}

fn main() {}
