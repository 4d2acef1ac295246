step_macros::step! {
    mod story;
    [main] Greet: [Salute] [Salut] [Not [Wavin]]
    Salute: Hello.
}

fn main() {}
