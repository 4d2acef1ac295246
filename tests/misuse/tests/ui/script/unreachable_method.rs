step_macros::step! {
    #[step(deny(unreachable_method))]
    mod story;
    [main]
    Greet ?: Hello.
    Greet wren: Ahoy.
}

fn main() {}
