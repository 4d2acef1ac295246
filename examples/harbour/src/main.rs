//! Five evenings in a fishing port. The game decides the weather, and the scripts in `story` do the telling.
//!
//! Give a seed for another week: `cargo run -p harbour -- 12`.

use std::env;
use std::error::Error;

use step_runtime::Out;

mod story {
    step_runtime::include_built!("story");
}

const DEFAULT_SEED: u64 = 2;
const PAGE_WIDTH: usize = 78;
const FORECAST: [(&str, &str); 5] =
    [("Monday", "fair"), ("Tuesday", "fog"), ("Wednesday", "fog"), ("Thursday", "gale"), ("Friday", "fair")];

fn main() -> Result<(), Box<dyn Error>> {
    let seed = match env::args().nth(1) {
        Some(argument) => argument.parse().map_err(|_| format!("the seed must be a whole number, not `{argument}`"))?,
        None => DEFAULT_SEED,
    };
    // One module for the whole week, so that each evening remembers the ones before it.
    let mut port = story::Module::with_seed(seed);

    for (day, weather) in FORECAST {
        port.set(story::global::WEATHER, weather)?;
        let evening = port.text(story::evening())?;
        println!("{day}\n{}\n", textwrap::fill(&evening, PAGE_WIDTH));
    }

    // The facts behind the prose are data too. Asking for the shillings as a `String` would not compile.
    let mut debts: Vec<(String, String, i32)> = port.all(story::owes(Out, Out, Out))?;
    debts.sort();
    println!("Still on the slate");
    for (debtor, lender, shillings) in debts {
        println!("  {}", port.text(story::debt(debtor, lender, shillings))?);
    }
    Ok(())
}
