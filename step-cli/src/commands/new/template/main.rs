//! The game decides what happens, and the scripts in `story` tell it.

use std::hash::{BuildHasher, RandomState};

use step_runtime::{Error, Out};

mod story {
    step_runtime::include_built!("story");
}

fn main() -> Result<(), Error> {
    // A fixed seed would tell the same story every time.
    let seed = RandomState::new().hash_one(());
    let mut tale = story::Module::with_seed(seed);

    // Each task that is typed or `[main]` is a function. The module remembers what has happened.
    for hour in ["dusk", "midnight"] {
        println!("{}", tale.text(story::knock(hour))?);
    }

    let guests: Vec<String> = tale.all(story::inside(Out))?;
    println!("Beds to make: {}", guests.len());
    Ok(())
}
