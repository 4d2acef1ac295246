//! One folder of Step, `library`, shared by the modules in `scripts/ferry` and `market`.
#![deny(warnings, missing_docs, clippy::pedantic)]

use step_runtime::{Error, ErrorKind, Out};
use step_tests::engines::both_engines;
use stepgen::Builder;

mod ferry {
    step_runtime::include_built!("ferry");
}

mod market {
    step_runtime::include_built!("market");
}

/// The market again, with the library's folder given as a path before its own.
mod market_by_path {
    step_runtime::include_built!("market_by_path");
}

type Checked = Result<(), Error>;

fn pairs() -> impl Iterator<Item = (ferry::Module, market::Module)> {
    let script = |folder| Builder::new(folder).library("library");
    both_engines(&script("scripts/ferry")).zip(both_engines(&script("scripts/market")))
}

#[test]
fn the_library_uses_each_modules_own_tasks_and_initial_values() -> Checked {
    for (mut on_ferry, mut at_market) in pairs() {
        assert_eq!(on_ferry.text(ferry::greet("Ann"))?, "All aboard, friend Ann");
        assert_eq!(at_market.text(market::greet("Ann"))?, "Fresh fish, customer Ann");
    }
    Ok(())
}

#[test]
fn each_module_has_its_own_copy_of_the_librarys_state() -> Checked {
    for (mut on_ferry, mut at_market) in pairs() {
        on_ferry.text(ferry::greet("Ann"))?;
        assert_eq!(on_ferry.text(ferry::greet("Ann"))?, "Again, Ann");
        assert_eq!(on_ferry.text(ferry::chime())?, "Ding");

        assert_eq!(at_market.text(market::chime())?, "Ding");
        assert_eq!(at_market.get::<i32>(market::global::GREETINGS)?, 0);
        assert!(!at_market.holds(market::met("Ann"))?);

        assert_eq!(on_ferry.text(ferry::chime())?, "Dong");
        assert_eq!(on_ferry.get::<i32>(ferry::global::GREETINGS)?, 2);
        assert_eq!(at_market.set_state(on_ferry.state().clone()).map_err(|error| error.kind()), Err(ErrorKind::Save));
    }
    Ok(())
}

#[test]
fn a_file_that_is_reached_twice_is_loaded_once() -> Checked {
    let berths: Vec<i32> = ferry::Module::with_seed(1).all(ferry::digit(Out))?;
    let stalls: Vec<i32> = market_by_path::Module::with_seed(1).all(market_by_path::digit(Out))?;
    assert_eq!([berths, stalls], [[1, 2], [1, 2]]);
    Ok(())
}

#[test]
fn a_second_path_shares_files_as_well() -> Checked {
    let mut at_market = market_by_path::Module::with_seed(1);
    assert_eq!(at_market.text(market_by_path::greet("Bo"))?, "Fresh fish, customer Bo");
    Ok(())
}
