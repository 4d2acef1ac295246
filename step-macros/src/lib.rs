//! Compiles Step to a Rust module with no build script: [`step!`] from text written in place, and [`include_step!`]
//! from files. The module is the same one that `stepgen::build` generates, and needs the `step-runtime` crate.
//!
//! ```
//! step_macros::step! {
//!     mod dock;
//!
//!     [main]
//!     Arrive ?who: [a] ?who steps ashore.
//! }
//!
//! let mut tale = dock::Module::with_seed(7);
//! assert_eq!(tale.text(dock::arrive("admiral"))?, "An admiral steps ashore.");
//! # Ok::<(), step_runtime::Error>(())
//! ```
//!
//! The `botl` feature adds `botl!`, for BotL. The `workbooks` feature adds tables in `.xlsx` and `.ods` files.
//!
//! # Options
//!
//! Options go in `#[step(...)]` attributes, and have the names of `stepgen::Builder`'s methods. Other attributes and
//! doc comments pass to the module. Paths start from the folder of the crate's `Cargo.toml`.
//!
//! | Option | Meaning |
//! |---|---|
//! | `lenient` | Mistakes that are certain to be run-time errors only warn. |
//! | `edition = 2023` | The version of Step: 2020, 2023 or 2026. |
//! | `layout = classic` | How tokens become a string: `natural` or `classic`. |
//! | `library = "folder"` | The folder that `require` searches. |
//! | `path = "folder"` | A further file or folder; may be repeated. Everything loads in the order written. |
//! | `allow(lint, ...)`, `warn(...)`, `deny(...)` | How serious each lint's findings are. |
//! | `runtime = engine::step` | The path of `step_runtime`, for a crate that reaches it through another. A dependency that is merely renamed is found without this. |
//!
//! ```
//! step_macros::step! {
//!     /// What the guard says.
//!     #[step(lenient, allow(undefined_task, never_called))]
//!     pub mod guard;
//!
//!     Challenge: Halt! [NotWrittenYet]
//! }
//!
//! let error = guard::Module::with_seed(1).text(guard::challenge()).unwrap_err();
//! assert_eq!(error.kind(), step_runtime::ErrorKind::Undefined);
//! ```
//!
//! # Warnings
//!
//! Stable Rust gives a macro no way to warn, so each warning about a script appears as the use of a deprecated constant
//! named after the lint. Silence it with `#[step(allow(...))]`.

mod expand;
mod inline;
mod input;
mod manifest;
mod options;
mod report;
#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

use expand::Site;
use inline::Language;

/// Defines a module from Step written in place, as bare tokens or in a string literal.
///
/// The text follows a `mod` line, which may carry [options](crate#options). The indentation that its lines share does
/// not count, and run-time traces name the Rust file and line.
///
/// # Bare tokens
///
/// Spacing, line breaks and blank lines are kept, and errors underline the Step that caused them. Comments start with
/// `#`, or with `//` on a line of their own; those above a task become its documentation.
///
/// ```
/// step_macros::step! {
///     mod weather;
///
///     // Today's forecast.
///     [main]
///     Forecast ?wind:
///         Wind ?wind, rising to gale force 8.  # as ever
///
///         Outlook: well-nigh hopeless.
///     [end]
/// }
///
/// let text = weather::Module::with_seed(1).text(weather::forecast("westerly"))?;
/// assert_eq!(text, "Wind westerly, rising to gale force 8.\n\nOutlook: well-nigh hopeless.");
/// # Ok::<(), step_runtime::Error>(())
/// ```
///
/// The text has to get past Rust's lexer, which refuses `don't`, backslashes, curly quotes, dashes, emoji, and unpaired
/// quotes or brackets, even in a `#` comment. It also has to be written inside the macro call itself, since tokens that
/// come through another macro have lost their spacing; that is an error. An editor may hide the spacing too, and its
/// list of the module's tasks is then a guess.
///
/// # A string literal
///
/// This takes any text, from anywhere. Errors quote the line. Prefer a raw literal: an escape that adds or removes a line
/// break shifts the line numbers after it.
///
/// ```
/// step_macros::step! {
///     mod inn;
///     r#"
///     [main]
///     Refuse ?who: We don't serve ?who — not after last time.
///     "#
/// }
///
/// let text = inn::Module::with_seed(1).text(inn::refuse("pirates"))?;
/// assert_eq!(text, "We don't serve pirates — not after last time.");
/// # Ok::<(), step_runtime::Error>(())
/// ```
#[proc_macro]
pub fn step(input: TokenStream) -> TokenStream {
    expand::inline(input.into(), Language::Step, &Site::current()).into()
}

/// Defines a module from BotL written in place, as bare tokens or in a string literal. It needs the `botl` feature, here
/// and in `step-runtime`.
///
/// The `mod` line and its options are those of [`step!`], so `#[step(path = "...")]` adds Step for the two to call each
/// other. Rust's lexer refuses a backslash, so a program that uses `\=` goes in a raw string literal.
///
/// ```
/// step_macros::botl! {
///     mod patrol;
///
///     signature gate(symbol, int)
///     gate(north, 3)
///     gate(east, 1)  // the postern
///     weak(Gate) <-- gate(Gate, Guards), Guards < 2
/// }
///
/// let mut mind = patrol::Module::with_seed(1);
/// let weak: Vec<String> = mind.all(patrol::weak(patrol::Out))?;
/// assert_eq!(weak, ["east"]);
/// # Ok::<(), step_runtime::Error>(())
/// ```
#[cfg(feature = "botl")]
#[proc_macro]
pub fn botl(input: TokenStream) -> TokenStream {
    expand::inline(input.into(), Language::Botl, &Site::current()).into()
}

/// Defines a module from files or folders of Step.
///
/// Paths start from the folder of the crate's `Cargo.toml`. A lone path gives a private module named after it. Either
/// form may start with [options](crate#options).
///
/// ```
/// step_macros::include_step!("tests/renamed/story");
///
/// step_macros::include_step! {
///     #[step(library = "tests/renamed/library")]
///     pub mod sequel; "tests/renamed/story", "tests/renamed/sequel.step"
/// }
///
/// assert_eq!(story::Module::with_seed(1).text(story::hail("Wren"))?, "Ahoy, Wren!");
/// assert_eq!(sequel::Module::with_seed(1).text(sequel::visit("Wren"))?, "Ahoy, Wren! Fair winds.");
/// # Ok::<(), step_runtime::Error>(())
/// ```
///
/// The crate is rebuilt when a file that was read is changed or removed. **A new file goes unnoticed** until something
/// else causes a rebuild, because stable Rust gives a macro no way to watch a folder. Touch the Rust file after adding
/// one, or use `stepgen::build`, which does watch folders.
#[proc_macro]
pub fn include_step(input: TokenStream) -> TokenStream {
    expand::include_step(input.into(), &Site::current()).into()
}
