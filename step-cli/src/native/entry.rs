//! The `main` of each kind of native program. The generated module is beside it in `script.rs`.

use crate::driver::{Request, Settings};

const PROGRAM: &str = "<script::Script as step_runtime::internal::Compiled>::executable()";

/// Reads its settings from its command line, so that they can change without another compilation.
pub fn for_run(requests: &[Request<'_>]) -> String {
    main(&format!("step_driver::main({PROGRAM}, &[{}])", list(requests)))
}

/// Has its settings built in. Without a seed it picks one when it starts.
pub fn standing_alone(requests: &[Request<'_>], settings: Settings, seed: Option<u64>) -> String {
    let Settings { repeat, limit, json, .. } = settings;
    let seed = seed.map_or("step_driver::any_seed()".to_owned(), |seed| seed.to_string());
    let settings = format!("step_driver::Settings {{ seed: {seed}, repeat: {repeat}, limit: {limit}, json: {json} }}");
    main(&format!("step_driver::run({PROGRAM}, &[{}], {settings})", list(requests)))
}

/// Runs a Steps building on standard input and output.
pub fn for_building(seed: Option<u64>) -> String {
    main(&format!("step_driver::run_building(&script::PROGRAM, {seed:?})"))
}

fn main(body: &str) -> String {
    format!("mod script {{ include!(\"script.rs\"); }}\nfn main() -> std::process::ExitCode {{ {body} }}\n")
}

/// The `Debug` form of a string is a Rust literal, whatever the string holds.
fn list(requests: &[Request<'_>]) -> String {
    let requests = requests.iter().map(|Request { label, task, is_query }| {
        let task = match task {
            Ok(name) => format!("Ok({name:?})"),
            Err((kind, message)) => format!("Err((step_runtime::ErrorKind::{kind:?}, {message:?}))"),
        };
        format!("step_driver::Request {{ label: {label:?}, task: {task}, is_query: {is_query} }}")
    });
    requests.collect::<Vec<_>>().join(",\n")
}
