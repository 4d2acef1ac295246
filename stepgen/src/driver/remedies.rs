//! Looks for another edition, or leniency, under which a program loads.

use super::builder::Builder;
use super::compilation::Compilation;
use crate::Edition;

/// A change to a builder's options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Remedy {
    /// Another edition.
    pub edition: Option<Edition>,
    /// Whether to become lenient.
    pub lenient: bool,
}

impl Remedy {
    /// Each that would change the options of a compilation, the mildest first. Edition 2027 reads prose so differently
    /// that no move to or from it is one.
    pub fn candidates(compilation: &Compilation) -> impl Iterator<Item = Self> + use<> {
        let (edition, is_lenient) = (compilation.options.edition, compilation.options.lenient);
        let others = move || {
            Edition::ALL
                .iter()
                .rev()
                .copied()
                .filter(move |&other| other != edition && other.max(edition) < Edition::E2027)
                .map(Some)
        };
        let strict = others().map(|edition| Self { edition, lenient: false });
        let lenient = [None].into_iter().chain(others()).map(|edition| Self { edition, lenient: true });
        strict.chain(lenient.filter(move |_| !is_lenient))
    }

    /// The one under which a refused program loads with the fewest complaints.
    pub fn for_refusal(builder: &Builder, refusal: &Compilation) -> Option<Self> {
        // No option brings back a file that is missing.
        if refusal.messages().any(|message| message.is_error() && message.place().is_none()) {
            return None;
        }
        // Nor is one the cure for a slip of the pen.
        if refusal.messages().filter(|message| message.is_error()).all(|error| error.edits().next().is_some()) {
            return None;
        }
        let complaints = |remedy: Self| {
            let compilation = remedy.applied_to(builder).compile();
            compilation.program().map(|_| (compilation.messages().count(), remedy))
        };
        Self::candidates(refusal).filter_map(complaints).min_by_key(|&(count, _)| count).map(|(_, remedy)| remedy)
    }

    /// A builder with the change made.
    pub fn applied_to(self, builder: &Builder) -> Builder {
        let builder = self.edition.into_iter().fold(builder.clone(), Builder::edition);
        if self.lenient { builder.lenient(true) } else { builder }
    }

    /// As flags of the command.
    pub fn flags(self) -> String {
        self.spelt(|year| format!("--edition {year}"), "--lenient", " ")
    }

    /// As methods of the builder.
    pub fn methods(self) -> String {
        self.spelt(|year| format!(".edition(Edition::E{year})"), ".lenient(true)", "")
    }

    /// As options of a macro.
    pub fn macro_options(self) -> String {
        self.spelt(|year| format!("edition = {year}"), "lenient", ", ")
    }

    fn spelt(self, edition: fn(Edition) -> String, lenient: &str, between: &str) -> String {
        Vec::from_iter(self.edition.map(edition).into_iter().chain(self.lenient.then(|| lenient.to_owned())))
            .join(between)
    }
}
