step_macros::step! {
    mod story;
    [main] Greet: [randomly] Hello [or] Ahoy
    [main] Leave: Bye.
}

fn main() {}
