//! A warmed-up call allocates nothing, and a long game holds steady memory. The programs are the benchmarks'.

use std::fmt::Write;

use allocation_counter::measure;
use step_runtime::Error;
use step_tests::engines::both_engines;
use stepgen::Builder;

/// Calls `call` to warm it up and then again, and counts the allocations of the second round.
fn warm_allocations(calls: usize, mut call: impl FnMut(&mut String) -> Result<(), Error>) -> u64 {
    let mut text = String::with_capacity(1 << 16);
    let mut round = || {
        for _ in 0..calls {
            text.clear();
            call(&mut text).expect("the call succeeds");
        }
    };
    round();
    measure(round).count_total
}

macro_rules! benchmarks {
    ($($program:ident $name:literal $calls:literal,)*) => {$(
        mod $program {
            step_runtime::include_built!($name);
        }

        #[test]
        fn $program() {
            let mut module = $program::Module::with_seed(1);
            let allocations = warm_allocations($calls, |text| {
                module.reset();
                module.text_into($program::bench(), text)
            });
            assert_eq!(allocations, 0);
        }
    )*};
}

benchmarks! {
    grammar "grammar" 500,
    scene "scene" 20,
    queens "queens" 2,
    zebra "zebra" 2,
    nrev "nrev" 2,
    planner "planner" 2,
    census "census" 2,
    saga "saga" 200,
    botl_queens "botl_queens" 2,
    botl_join "botl_join" 2,
    botl_utility "botl_utility" 2,
}

mod upkeep {
    step_runtime::include_built!("upkeep");
}

fn upkeep_modules() -> impl Iterator<Item = upkeep::Module> {
    both_engines(&Builder::new("../benches/programs/upkeep"))
}

macro_rules! features {
    ($($task:ident)*) => {$(
        #[test]
        fn $task() {
            for mut module in upkeep_modules() {
                assert_eq!(warm_allocations(1000, |text| module.text_into(upkeep::$task(), text)), 0);
            }
        }
    )*};
}

features!(fluents loops best gather route strings lambdas queues paths);

/// Never the same name twice, so that nothing gains by keeping them.
fn next_visitor<'n>(count: &mut u32, name: &'n mut String) -> &'n str {
    *count += 1;
    name.clear();
    let _ = write!(name, "visitor{count:08}");
    name
}

#[test]
fn string_arguments() {
    for mut module in upkeep_modules() {
        let (mut count, mut name) = (0, String::new());
        let greet = |text: &mut String| module.text_into(upkeep::greet(next_visitor(&mut count, &mut name)), text);
        assert_eq!(warm_allocations(1000, greet), 0);
    }
}

#[test]
fn a_call_that_fails_allocates_nothing() {
    for mut module in upkeep_modules() {
        let ask = |_: &mut String| module.holds(upkeep::guest("nobody", 1)).map(|holds| assert!(!holds));
        assert_eq!(warm_allocations(10, ask), 0);
    }
}

#[test]
fn memory_holds_steady_as_the_state_changes() {
    for mut module in upkeep_modules() {
        let (mut count, mut name, mut text) = (0, String::new(), String::new());
        let mut play = |turns: u32| {
            for _ in 0..turns {
                text.clear();
                module.text_into(upkeep::turn(next_visitor(&mut count, &mut name)), &mut text).expect("a turn");
            }
        };
        play(2_000);
        let growth = measure(|| play(10_000)).bytes_current;
        assert!(growth < 10_000, "{growth} bytes more after 10,000 turns");
    }
}
