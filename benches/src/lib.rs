//! The benchmark programs, their twins, and what times them.

pub mod generated;
pub mod plain;
pub mod prolog;
pub mod timing;

macro_rules! programs {
    ($($module:ident $name:literal)*) => {$(
        #[doc = concat!("`programs/", $name, "`, compiled.")]
        pub mod $module {
            step_runtime::include_built!($name);
        }
    )*};
}

programs!(grammar "grammar" scene "scene" queens "queens" zebra "zebra" nrev "nrev" planner "planner" census "census");
programs!(upkeep "upkeep" crowd "crowd");
programs!(sieve "sieve" wordcount "wordcount");
programs!(botl_queens "botl_queens" botl_join "botl_join" botl_utility "botl_utility");
