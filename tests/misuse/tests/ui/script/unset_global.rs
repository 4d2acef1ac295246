step_macros::step! {
    mod story;
    initially: [set Captain = wren]
    [main] Greet: Hello, ^Captian.
}

fn main() {}
