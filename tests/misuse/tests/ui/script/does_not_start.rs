step_macros::step! {
    mod story;
    initially: [Throw leak]
}

fn main() {}
