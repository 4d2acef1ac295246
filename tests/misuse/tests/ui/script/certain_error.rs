step_macros::step! {
    mod story;
    task Count (Int ?n).
    Count ?n: ?n
    [main] Crowd ?n: [> ?n many] [Count several]
}

fn main() {}
