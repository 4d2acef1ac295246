step_macros::step! {
    mod story;
    [main] Greet: Hello.
    Greet ?who: Hello, ?who.
    Write ?x: ?x
    [randomyl] Leave: Bye.
    task Pay (Integer ?sum).
}

fn main() {}
