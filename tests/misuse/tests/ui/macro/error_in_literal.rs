step_macros::step! {
    mod story;
    r#"
    [main] Greet: It's me.
    [main] Leave: That's all, [Farwell].
    "#
}

fn main() {}
