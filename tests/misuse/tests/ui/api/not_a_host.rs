step_macros::step! {
    mod story;
    extern predicate Near (String ?who).
    extern effect Ring.
    [main] Greet (Near ?who): [Ring] Hello, ?who.
}

struct Game;

fn main() {
    let mut tale = story::Module::with_seed(1);
    let _ = tale.text(story::greet("wren").with(&mut Game));
}
