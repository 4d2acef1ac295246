step_macros::step! {
    mod story;
    [main] Greet ?who: Hello, ?who.
}

step_macros::step! {
    mod other;
    initially: [set Gold = 1]
    [main] Wave: Bye.
}

fn main() {
    let mut tale = story::Module::with_seed(1);
    let _ = tale.text(other::wave());
    let _ = tale.set(other::global::GOLD, 2);
}
