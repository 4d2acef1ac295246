#![deny(warnings)]

step_macros::step! {
    mod story;
    [main] Greet:
        Hello.
    Leave: Bye.
}

fn main() {}
