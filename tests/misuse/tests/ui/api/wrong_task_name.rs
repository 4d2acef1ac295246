step_macros::step! {
    mod story;
    [main] Greet ?who: Hello, ?who.
}

fn main() {
    let _ = story::gret("wren");
}
