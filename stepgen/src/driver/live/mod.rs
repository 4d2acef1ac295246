//! Running scripts with no rustc: hot reload, mods and consoles.
//!
//! [`Scripts`] holds source, and puts the program made from it into a [`Module`](step_runtime::Module). The module
//! keeps its state, and the game keeps its generated functions and its `Host`. For one seed the text is the same as
//! from compiled code.
//!
//! ```
//! use step_runtime::Call;
//! use stepgen::live::{Dynamic, Scripts};
//!
//! let mut scripts = Scripts::default();
//! let mut module = scripts.module::<Dynamic>(7)?;
//! scripts.add_definitions(&mut module, "[main] Hail ?who: well met, ?who/WriteCapitalized.")?;
//!
//! assert_eq!(module.text(Call::named("Hail", ("odile",)))?, "Well met, Odile.");
//! assert_eq!(scripts.parse_and_execute(&mut module, "[Hail bram] Sit down.")?, "Well met, Bram. Sit down.");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod outcome;
mod primitives;
mod scripts;

pub use outcome::{Loaded, Refused};
pub use scripts::{Dynamic, Scripts};
