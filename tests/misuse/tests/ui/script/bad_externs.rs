step_macros::step! {
    mod story;
    extern predicate Near ?who.
    extern predicate Near ?who.
    extern function Roll.
    extern effect Ring.
    Ring: Ding.
}

fn main() {}
