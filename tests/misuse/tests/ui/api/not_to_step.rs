step_macros::step! {
    mod story;
    [main] Greet ?who: Hello, ?who.
    initially: [set Gold = 1]
}

struct Ship;

fn main() {
    let mut tale = story::Module::with_seed(1);
    let _ = story::greet(Ship);
    let _ = tale.set(story::global::GOLD, Ship);
}
