step_macros::step! {
    mod story;
    [main] Visit: See http://example.org today.
}

fn main() {}
