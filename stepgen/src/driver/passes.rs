//! The passes, in order, from a builder to a checked program.

use std::sync::Arc;

use super::builder::Builder;
use super::checked::Checked;
use super::compilation::Compilation;
use super::disk::{Disk, Visits};
use super::{calls, following, languages, starting};
use crate::analysis::{manifest, plan};
use crate::common::diagnostic::Diagnostics;
use crate::common::options::Options;
use crate::common::text::{FileId, Sources};
use crate::front::{self, Context, Share, Unit};
use crate::index::IndexBuilder;
use crate::ir::Translation;
use crate::sources::{Cache, FileSystem, Overlay};

/// What a caller wants of the passes, beyond diagnostics.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// The calls alone, of a program that has been checked before.
    #[cfg_attr(not(feature = "live"), allow(dead_code))]
    Calls,
    /// A program in Step or BotL.
    Tasks,
    /// That, or a Steps building.
    AnyLanguage,
    /// That, and an index.
    Analysis,
}

/// What earlier builds have read, for a caller that wants the next one to see the same files.
#[derive(Clone, Debug, Default)]
pub(super) struct FilesSeen {
    cache: Cache,
    pub visits: Visits,
}

impl Builder {
    #[doc(hidden)]
    pub fn compile(&self) -> Compilation {
        compile(self, Purpose::Tasks, &mut FilesSeen::default())
    }

    /// Unlike [`Self::compile`], this takes a Steps building too.
    #[doc(hidden)]
    pub fn compile_any_language(&self) -> Compilation {
        compile(self, Purpose::AnyLanguage, &mut FilesSeen::default())
    }
}

/// Runs the passes on the builder's files: those in memory, those on the disk, or both.
pub(super) fn compile(builder: &Builder, purpose: Purpose, seen: &mut FilesSeen) -> Compilation {
    let disk = Disk::after(std::mem::take(&mut seen.visits));
    let mut compilation = {
        let cached_disk = seen.cache.over(&disk);
        match &builder.memory_files {
            None => run(builder, purpose, &cached_disk),
            Some(files) if files.is_over_disk() => run(builder, purpose, &Overlay::new(files, &cached_disk)),
            Some(files) => run(builder, purpose, files),
        }
    };
    seen.visits = disk.into_visits();
    compilation.files_read = seen.visits.files_read();
    compilation.folders_listed = seen.visits.folders_listed();
    compilation
}

/// Each pass may assume what the comments above it say.
fn run(builder: &Builder, purpose: Purpose, files: &dyn FileSystem) -> Compilation {
    let (mut sources, mut diagnostics) = <(Sources, Diagnostics)>::default();
    let options = &front::complete_options(&builder.options, &builder.inputs, files, &mut sources, &mut diagnostics);
    // Under the wrong options, every other message would mislead.
    if diagnostics.has_errors() {
        return Compilation::new(sources, diagnostics, None, options);
    }
    let mut context = Context::new(options, files, starting::plan_and_start);
    (context.sources, context.diagnostics) = (sources, diagnostics);
    context.index = (purpose == Purpose::Analysis).then(IndexBuilder::default);
    let call_files = calls::add_files(&builder.calls, &mut context.sources);

    let mut shares = front::sort_by_language(&builder.inputs, &mut context);
    refuse_stray_building(&mut shares, builder, purpose, &mut context);
    let units = read(&shares, &call_files, &mut context);
    // Every file is in `sources`, and `links` says what the languages offer each other and what holes put in doubt.
    let mut translation = translate(units, &mut context);
    // The IR is whole, with a hole for whatever could not be read.

    let Context { sources, mut diagnostics, index, links, .. } = context;
    apply_lint_levels(&mut diagnostics, options, &shares);
    let calls = calls::take_errors(&call_files, &sources, &mut diagnostics);
    translation.program.iter_mut().for_each(manifest::note_declarations);
    if let Some(program) = translation.program.as_mut().filter(|_| purpose != Purpose::Calls) {
        following::follow(program, &links, options, &sources, &mut diagnostics);
        apply_lint_levels(&mut diagnostics, options, &shares);
    }
    let mut compilation = Compilation::new(sources, diagnostics, index.map(IndexBuilder::finish), options);
    if compilation.diagnostics.has_errors() {
        return compilation;
    }
    // There are no holes.

    #[cfg(feature = "steps")]
    if let Some(building) = translation.building {
        compilation.accept_building(building);
    }
    let Some(mut program) = translation.program else { return compilation };
    plan::analyse(&mut program, builder.optimizations);
    // Either back end can carry the program out.
    let program = Arc::new(program);
    if let Err(error) = starting::try_starting(&program, &compilation.sources) {
        compilation.diagnostics.push(*error);
        return compilation;
    }
    let are_queries = shares.iter().any(|share| share.has_calls && share.language.takes_queries());
    compilation.program = Some(Checked { program, sources: Arc::clone(&compilation.sources), calls, are_queries });
    compilation
}

fn refuse_stray_building(shares: &mut Vec<Share>, builder: &Builder, purpose: Purpose, context: &mut Context<'_>) {
    if purpose == Purpose::Tasks || builder.inputs.len() > 1 {
        let buildings = shares.extract_if(.., |share| share.language.stands_alone());
        context.diagnostics.extend(buildings.map(|building| languages::out_of_place(&building)));
    }
}

fn read(shares: &[Share], calls: &[FileId], context: &mut Context<'_>) -> Vec<Box<dyn Unit>> {
    shares.iter().filter_map(|share| languages::read(share, calls, context)).collect()
}

/// Step is read last and translated first, since it makes the program that the others join.
fn translate(units: Vec<Box<dyn Unit>>, context: &mut Context<'_>) -> Translation {
    let mut translation = Translation::default();
    units.into_iter().rev().for_each(|unit| unit.translate(&mut translation, context));
    translation
}

fn apply_lint_levels(diagnostics: &mut Diagnostics, options: &Options, shares: &[Share]) {
    let is_lenient = shares.iter().any(|share| share.language.is_lenient());
    let options = Options { lenient: options.lenient || is_lenient, ..options.clone() };
    diagnostics.apply_levels(|lint| options.level(lint));
}
