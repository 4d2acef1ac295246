step_macros::include_step!("nowhere");

fn main() {
    let _ = nowhere::Module::with_seed(1);
}
