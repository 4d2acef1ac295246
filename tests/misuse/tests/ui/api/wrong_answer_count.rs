use step_runtime::Out;

step_macros::step! {
    mod story;
    [main] predicate Owes (String ?who) (Int ?sum).
    Owes wren 7.
}

fn main() {
    let mut tale = story::Module::with_seed(1);
    let _: String = tale.value(story::owes(Out, Out)).unwrap();
    let _: (String, i32) = tale.value(story::owes("wren", Out)).unwrap();
    let _: String = tale.value(story::Call::named("Owes", (Out, Out))).unwrap();
}
