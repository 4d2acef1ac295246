step_macros::step! {
    mod story;
    predicate Sailor ?who.
    Sailor wren.
    [main] Greet: [Sailor] [Not [Sailor wren 2]]
}

fn main() {}
