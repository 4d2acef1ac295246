step_macros::step! {
    mod story;
    [main] Greet ?who: Hello, ?who.
}

fn main() {
    let _ = story::greet();
    let _ = story::greet("wren", 2);
}
