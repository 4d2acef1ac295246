//! The ways into the parser: a whole file, or one query.

use super::parser::Parser;
use crate::common::diagnostic::{Diagnostics, allow_by_comments};
use crate::common::limits;
use crate::common::text::{FileId, Sources, Span};
use crate::front::botl::ast::{Expr, Statement};

/// The statements of a file. What cannot be read is added to `holes`, and a broken rule keeps its head.
pub(crate) fn parse_file(
    file: FileId,
    sources: &Sources,
    holes: &mut Vec<Span>,
    diagnostics: &mut Diagnostics,
) -> Vec<Statement> {
    let (mut parser, mut statements, mut errors) = (Parser::new(file, sources, diagnostics), Vec::new(), 0);
    let mut extents = Vec::new();
    while !parser.is_at_end() {
        let (start, start_offset) = (parser.position, parser.offset());
        if errors == limits::ERRORS_PER_FILE {
            holes.push(Span::new(file, start_offset, sources.text(file).len()));
            break;
        }
        match parser.statement() {
            Ok(statement) => statements.push(statement),
            Err(error) => {
                errors += 1;
                diagnostics.extend((!parser.has_met_broken_token(start)).then_some(*error));
                parser.skip_to_margin(start);
                let rule = parser.rule_with_hole(start);
                let hole_start = rule.as_ref().and_then(body_start).unwrap_or(start_offset);
                holes.push(Span::new(file, hole_start, parser.offset()));
                statements.extend(rule);
            }
        }
        extents.push(parser.extent_from(start));
    }
    allow_by_comments(sources.text(file), &parser.allow_lists, &extents, diagnostics);
    statements
}

fn body_start(rule: &Statement) -> Option<usize> {
    let Statement::Clause(rule) = rule else { return None };
    Some(rule.literal()?.1.last()?.span.start as usize)
}

/// A whole file as one query.
pub(crate) fn parse_query(file: FileId, sources: &Sources, diagnostics: &mut Diagnostics) -> Option<Expr> {
    let mut parser = Parser::new(file, sources, diagnostics);
    let query = parser.query();
    query.map_err(|error| diagnostics.extend((!parser.has_met_broken_token(0)).then_some(*error))).ok()
}
