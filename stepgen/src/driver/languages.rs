//! The front end of each language. This is where a language plugs into the passes.

use crate::common::diagnostic::Diagnostic;
use crate::common::text::FileId;
use crate::front::{self, Context, Language, Located, Share, Unit};
use crate::sources;

/// Reads a language's inputs, and the bodies given as calls if those are in that language.
type FrontEnd = fn(&[Located], &[FileId], &mut Context<'_>) -> Box<dyn Unit>;

/// Those whose features are on.
const FRONT_ENDS: &[(Language, FrontEnd)] = &[
    (Language::Step, front::step::read),
    #[cfg(feature = "botl")]
    (Language::Botl, front::botl::read),
    #[cfg(feature = "steps")]
    (Language::Steps, front::steps::read),
];

/// There is nothing if the language's feature is off, which is reported.
pub(super) fn read(share: &Share, calls: &[FileId], context: &mut Context<'_>) -> Option<Box<dyn Unit>> {
    let Some((_, front_end)) = FRONT_ENDS.iter().find(|(language, _)| *language == share.language) else {
        context.diagnostics.push(not_enabled(share));
        context.links.is_incomplete = true;
        return None;
    };
    Some(front_end(&share.inputs, if share.has_calls { calls } else { &[] }, context))
}

fn first_path(share: &Share) -> String {
    share.inputs.first().map(|input| sources::display(&input.path)).unwrap_or_default()
}

fn not_enabled(share: &Share) -> Diagnostic {
    let (what, hint) = match share.language {
        Language::Steps => (
            "a Steps building, and Steps is not enabled",
            "turn on the `steps` feature of both stepgen and step-runtime in Cargo.toml",
        ),
        _ => ("BotL, which is not enabled", "turn on the `botl` feature of stepgen's crates in Cargo.toml"),
    };
    Diagnostic::placeless(format!("`{}` is {what}", first_path(share))).hint(hint)
}

/// For a building that was given to a tool for Step and BotL, or with other paths.
pub(super) fn out_of_place(building: &Share) -> Diagnostic {
    Diagnostic::placeless(format!(
        "`{}` is a Steps building, and this works only on Step and BotL",
        first_path(building)
    ))
    .hint("a building is compiled on its own, by `stepgen check`, `emit`, `run` or `build`, or from build.rs")
}
