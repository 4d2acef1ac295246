step_macros::step! {
    mod story;
    [main] predicate Owes (String ?who) (Int ?sum).
    Owes wren 7.
}

fn main() {
    let _ = story::owes("wren", "seven");
    let _ = story::owes(3, 7);
}
