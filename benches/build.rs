//! Compiles the benchmark programs.

#[allow(dead_code)]
#[path = "src/generated.rs"]
mod generated;

use std::path::PathBuf;

use stepgen::Builder;

fn main() {
    for name in ["grammar", "scene", "queens", "zebra", "nrev", "planner", "upkeep", "crowd"] {
        stepgen::build(format!("programs/{name}"));
    }
    for name in ["botl_queens", "botl_join", "botl_utility"] {
        stepgen::build(format!("programs/{name}"));
    }
    for building in ["sieve", "wordcount"] {
        stepgen::build(format!("programs/{building}"));
    }
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let table = generated::census_table(generated::CENSUS_ROWS);
    std::fs::write(out.join("citizen.pl"), generated::census_facts(generated::CENSUS_ROWS))
        .expect("a writable OUT_DIR");
    Builder::new("programs/census").source("Citizen.csv", table).build();
}
