//! A script whose externs the game implements.

use step_runtime::{Error, HostResult};

step_macros::step! {
    mod story;
    extern predicate Near (String ?who).
    extern effect Ring.
    [main] Greet (Near ?who): [Ring] Hello, ?who.
}

struct Game {
    rings: u32,
}

impl story::Host for Game {
    fn near(&self, who: &str) -> HostResult<bool> {
        Ok(who == "wren")
    }

    fn ring(&mut self) -> HostResult<()> {
        self.rings += 1;
        Ok(())
    }
}

#[test]
fn the_host_answers_and_takes_effects() -> Result<(), Error> {
    let mut game = Game { rings: 0 };
    assert_eq!(story::Module::with_seed(1).text(story::greet("wren").with(&mut game))?, "Hello, wren.");
    assert_eq!(game.rings, 1);
    Ok(())
}
