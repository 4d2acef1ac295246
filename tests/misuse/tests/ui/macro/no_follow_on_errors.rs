step_macros::step! {
    mod story;
    [main] Greet: Hello [].
    [main] Leave: Bye [or] not.
}

use story::{Module, greet};

struct Game;

impl story::Host for Game {}

fn main() {
    let _ = Module::with_seed(1).text(greet());
    let _ = story::leave();
}
