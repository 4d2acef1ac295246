//! The ways into the parser: a whole file, or one body.

use super::lexer::Origin;
use super::parser::Parser;
use crate::common::diagnostic::Diagnostics;
use crate::common::diagnostic::Outcome;
use crate::common::options::Edition;
use crate::common::text::{FileId, Sources};
use crate::front::step::ast::{Call, Definition, Statement};

/// The definitions of a file, with a hole for each error.
pub(crate) fn parse_file(
    file: FileId,
    sources: &Sources,
    edition: Edition,
    diagnostics: &mut Diagnostics,
) -> Vec<Definition> {
    Parser::new(sources.text(file), &Origin::whole(file), edition, diagnostics).definitions()
}

/// A file that is a one-line body. It is empty if it has an error.
pub(crate) fn parse_body(
    file: FileId,
    sources: &Sources,
    edition: Edition,
    diagnostics: &mut Diagnostics,
) -> Vec<Statement> {
    parse_body_at(sources.text(file), &Origin::whole(file), edition, diagnostics).unwrap_or_else(|error| {
        diagnostics.push(*error);
        Vec::new()
    })
}

/// A one-line body that was taken out of a larger file.
pub(crate) fn parse_body_at(
    text: &str,
    origin: &Origin,
    edition: Edition,
    diagnostics: &mut Diagnostics,
) -> Outcome<Vec<Statement>> {
    Parser::new(text, origin, edition, diagnostics).lone_body()
}

/// A file that would be one call if it had brackets around it.
pub(crate) fn parse_bare_call(file: FileId, sources: &Sources, edition: Edition) -> Option<Call> {
    Parser::new(sources.text(file), &Origin::whole(file), edition, &mut Diagnostics::default()).bare_call()
}
