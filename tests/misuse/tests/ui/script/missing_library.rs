step_macros::step! {
    mod story;
    require manners.
}

fn main() {}
