use step_runtime::HostResult;

step_macros::step! {
    mod story;
    extern predicate Near (String ?who).
    extern effect Ring.
    [main] Greet (Near ?who): [Ring] Hello, ?who.
}

struct Game;

impl story::Host for Game {
    fn ring(&mut self) -> HostResult<()> {
        Ok(())
    }
}

fn main() {}
