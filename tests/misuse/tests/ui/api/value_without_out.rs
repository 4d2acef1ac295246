step_macros::step! {
    mod story;
    [main] predicate Owes (String ?who) (Int ?sum).
    Owes wren 7.
}

fn main() {
    let mut tale = story::Module::with_seed(1);
    let _: i32 = tale.value(story::owes("wren", 7)).unwrap();
}
