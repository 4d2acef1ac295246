//! Reads `.step` text into the syntax tree.
//!
//! The `lexer` cuts text into lexemes on demand. Code is first gathered into a bracket `tree`, which `term`,
//! `formula`, `head` and `statement` then give a meaning. `definition` and `body` walk the text around it.

mod body;
mod definition;
mod formula;
mod head;
mod lexer;
#[cfg(test)]
pub(crate) mod outline;
mod parser;
mod run;
mod slips;
mod statement;
mod term;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use lexer::Origin;
pub(crate) use term::{global_name, keyword_value, radix_value};

use self::parser::Parser;
use super::ast::{Declaration, Item, Name, Statement};
use crate::common::diagnostic::{Diagnostic, Diagnostics};
use crate::common::options::Edition;
use crate::common::text::{FileId, Sources};

type Parsed<T> = Result<T, Box<Diagnostic>>;

/// What a file holds, including the forms that only a project can expand.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Definition {
    Item(Item),
    Require(Name),
    FolderStructure(Declaration),
}

/// The definitions of a file, less those that have errors.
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
) -> Parsed<Vec<Statement>> {
    Parser::new(text, origin, edition, diagnostics).lone_body()
}
