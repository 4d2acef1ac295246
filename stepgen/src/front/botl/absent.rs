//! Takes the place of the BotL front end when its feature is off.

use std::collections::HashSet;
use std::path::PathBuf;

use crate::common::diagnostic::{Diagnostic, Diagnostics};
use crate::common::options::Options;
use crate::common::text::{FileId, Sources};
use crate::driver::languages::BotlInput;
use crate::front::step::ast::{Item, Method};
use crate::ir;
use crate::sources::FileSystem;

pub(crate) enum Unit {}

impl Unit {
    pub fn read(
        inputs: &[BotlInput],
        _: &[FileId],
        _: &Options,
        _: &dyn FileSystem,
        _: &mut Sources,
        [diagnostics, _]: [&mut Diagnostics; 2],
    ) -> Option<Self> {
        let error =
            Diagnostic::placeless(format!("`{}` is BotL, which is not enabled", inputs.first()?.path.display()));
        diagnostics.push(error.hint("turn on the `botl` feature of stepgen's crates in Cargo.toml"));
        None
    }

    pub fn files(&self) -> &[PathBuf] {
        match *self {}
    }

    pub fn mentions(&self) -> HashSet<String> {
        match *self {}
    }

    pub fn items_for_step(&self, _: &[Item], _: &[Method]) -> Vec<Item> {
        match *self {}
    }

    pub fn lower(&self, _: &mut ir::Program, _: &Options, _: &Sources, _: &mut Diagnostics) {
        match *self {}
    }
}
