step_macros::step! {
    Greet: Hello.
}

step_macros::include_step!(story);
step_macros::include_step!("2nd-act");

fn main() {}
