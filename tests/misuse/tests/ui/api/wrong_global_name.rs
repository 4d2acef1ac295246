step_macros::step! {
    mod story;
    initially: [set Gold = 1]
}

fn main() {
    let _ = story::global::GOLF;
}
