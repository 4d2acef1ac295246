#![deny(warnings)]

step_macros::step! {
    #[step(warn(undefined_task))]
    mod story;
    [main] Greet ?who: Hello.
    [main] Leave: [Missing]
}

fn main() {}
