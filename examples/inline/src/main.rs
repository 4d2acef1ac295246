//! A pedlar cries his wares. The whole script is in this file, and there is no build script.

use step_runtime::{Error, HostResult, Out};

step_macros::step! {
    /// What the pedlar says and stocks.
    #[step(edition = 2027)]
    mod pedlar;

    // The game knows the purse, and the script asks.
    extern predicate CanAfford (Int ?price).

    [main] predicate Ware (String ?name) (Int ?price).
    Ware umbrella 4.
    Ware hourglass 9.
    Ware map 30.

    [main]
    Pitch ?ware:
        [Ware ?ware ?price] [Opening] [a] ?ware, only ?price pence. [Closing ?price]
    [end]

    [randomly]
    Opening: [cool] Feast your eyes:
    Opening: [cool] Fresh off the cart:
    Opening: [cool] One careful owner:

    Closing (CanAfford ?): Shall I wrap it?
    Closing ?: Looking is free.
}

// Rust's lexer refuses apostrophes and dashes, so this text goes in a string.
step_macros::step! {
    #[step(edition = 2027)]
    mod customer;
    r#"
    [main]
    Leave ?pence: I've only ?pence pence — and it isn't even raining.
    "#
}

struct Purse {
    pence: i32,
}

impl pedlar::Host for Purse {
    fn can_afford(&self, price: i32) -> HostResult<bool> {
        Ok(price <= self.pence)
    }
}

fn main() -> Result<(), Error> {
    let mut purse = Purse { pence: 10 };
    let mut stall = pedlar::Module::with_seed(7);
    let wares: Vec<(String, i32)> = stall.all(pedlar::ware(Out, Out).with(&mut purse))?;
    for (ware, _) in wares {
        println!("Pedlar: {}", stall.text(pedlar::pitch(ware).with(&mut purse))?);
    }
    println!("You: {}", customer::Module::with_seed(7).text(customer::leave(purse.pence))?);
    Ok(())
}
