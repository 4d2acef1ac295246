//! The examples and the benchmarks' programs, each with calls that use it as its game does.

use std::path::Path;

use crate::generated;
use crate::program::{Edit, Program};

const SAGA_SCENES: usize = 8;
const CENSUS_ROWS: usize = 500;

/// These need nothing but their one entry point.
const SELF_CONTAINED: [&str; 6] = ["grammar", "scene", "queens", "zebra", "nrev", "planner"];

/// Each query is a small part of the program's `bench`, which takes too long to run for every slip.
const BOTL: [(&str, &str); 3] = [
    ("botl_queens", "signature_of(S), writenl(S)"),
    ("botl_join", "reset, forall((person(P), P < 40), enrol(P)), sum(W, match(W), Total), writenl(Total)"),
    ("botl_utility", "reset, forall((digit(_), agent(A)), act(A)), writenl($checksum)"),
];

/// The programs that are tried when none is given.
pub fn standard_programs() -> Vec<Program> {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let benches = here.parent().expect("this crate lies among the benchmarks");
    let bench = |name: &str, calls: &[&str]| Program {
        name: name.to_owned(),
        path: benches.join("programs").join(name),
        calls: calls.iter().map(|&call| call.to_owned()).collect(),
        ..Program::default()
    };
    let example = |name: &str, calls: &[&str], stand_in: Option<&str>| Program {
        path: benches.with_file_name("examples").join(name).join("story"),
        stand_ins: stand_in.map(|file| here.join("stand_ins").join(file)).into_iter().collect(),
        ..bench(name, calls)
    };

    let evening = "[RandomElement [fair fog gale] ?weather] [set Weather = ?weather] [Evening]";
    let slate = "[ForEach [Owes ?debtor ?lender ?sum] [Debt ?debtor ?lender ?sum]]";
    let hours = ["[Hour]", "[Hour]", "[Weather true] [Hour]", "[Hour]", "[Weather false] [Hour]"];
    let mut camp = example("camp", &hours, Some("camp.bot"));
    let (old, new) = ("extern $raining : bool", "global raining = false");
    camp.stand_in_edit = Some(Edit { file: camp.path.join("main.bot"), old, new });
    let mut programs = vec![
        example("harbour", &[[evening; 7].as_slice(), &[slate]].concat(), None),
        example(
            "lighthouse",
            &[["[Opening]"].as_slice(), &["[Wander]"; 4], &["[Win]", "[Wander]"]].concat(),
            Some("lighthouse.step"),
        ),
        camp,
    ];
    programs.extend(SELF_CONTAINED.map(|name| bench(name, &["[Bench]"])));
    programs
        .push(bench("upkeep", &["[Turn kit]", "[Turn bram]", "[Loops]", "[Best]", "[Gather]", "[Route]", "[Lambdas]"]));
    programs.push(bench("crowd", &["[Settle 5]", "[Idle]", "[LookUp 2]", "[Update 3]", "[Regret 1]", "[Rotate]"]));

    let mut census = bench("census", &["[Bench]"]);
    census.texts.insert(census.path.join("Citizen.csv"), generated::census_table(CENSUS_ROWS));
    let mut saga = bench("saga", &["[Bench]"]);
    saga.texts = generated::saga(SAGA_SCENES).into_iter().map(|(name, text)| (saga.path.join(name), text)).collect();
    programs.extend([census, saga]);
    programs.extend(BOTL.map(|(name, query)| bench(name, &[query])));
    programs
}
