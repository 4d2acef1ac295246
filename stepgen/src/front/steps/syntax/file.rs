//! Reads the three kinds of file, and the sections of buildings, steps and risers.

use std::collections::HashMap;

use super::cursor::{Cursor, is_reserved};
use super::error::{bad_indentation, missing_colon, syntax_error};
use super::lexer::{Line, outline};
use super::statement::{Parser, check_argument_count, end_without_block};
use crate::common::diagnostic::Outcome;
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::common::text::{FileId, Sources, Span};
use crate::ir::building::ast::{Declaration, Name, Routine, Step};

const STEP_SECTIONS: &[&str] = &["belongs to", "expects", "returns", "declare", "riser", "do"];
const RISER_SECTIONS: &[&str] = &["expects", "returns", "declare", "do"];
const BUILDING_SECTIONS: &[&str] = &["declare", "do"];

/// What has been read of one building, step or riser.
struct Sections {
    routine: Routine,
    risers: Vec<Routine>,
    seen: Vec<&'static str>,
}

pub(crate) fn parse_building(file: FileId, sources: &Sources, diagnostics: &mut Diagnostics) -> Option<Routine> {
    parse_file(file, "building", sources, diagnostics, |parser, name, line| {
        let (mut sections, mut lines) = (Sections::new(name), line.block.iter().peekable());
        while let Some(line) = lines.next() {
            if BUILDING_SECTIONS.iter().any(|heading| Cursor::new(line).sees(heading)) {
                let read = sections.read(parser, line, BUILDING_SECTIONS);
                parser.keep(read);
            } else {
                sections.routine.body.extend(parser.statement(line, &mut lines));
            }
        }
        sections.routine
    })
}

/// The steps that the floor lists.
pub(crate) fn parse_floor(file: FileId, sources: &Sources, diagnostics: &mut Diagnostics) -> Option<Vec<Name>> {
    let entry = |line: &Line<'_>| {
        let mut cursor = Cursor::new(line);
        if !cursor.heading("step")? {
            return Err(not_a_section(&cursor, &["step"]));
        }
        let name = cursor.name()?;
        end_without_block(&cursor).map(|()| name)
    };
    parse_file(file, "floor", sources, diagnostics, |parser, _, line| {
        line.block.iter().filter_map(|line| parser.keep(entry(line))).collect()
    })
}

pub(crate) fn parse_step(file: FileId, sources: &Sources, diagnostics: &mut Diagnostics) -> Option<Step> {
    parse_file(file, "step", sources, diagnostics, |parser, name, line| {
        let Sections { routine, risers, seen } = Sections::read_all(parser, name, line, STEP_SECTIONS);
        if !seen.contains(&"belongs to") && parser.errors.is_empty() {
            let title = format!("the step `{}` does not say which floor it belongs to", routine.name.text);
            let hint = "add a line `belongs to:` with the floor's name, under `step:`";
            parser.errors.push(Diagnostic::error(routine.name.span, title).code("E403").hint(hint));
        }
        let mut riser_numbers = HashMap::new();
        for (number, Routine { name, .. }) in risers.iter().enumerate() {
            if riser_numbers.insert(name.text.clone(), number).is_some() {
                let title = format!("this step has two risers named `{}`", name.text);
                parser.keep::<()>(Err(syntax_error(name.span, title, "rename or remove one of them")));
            }
        }
        Step { routine, risers, riser_numbers }
    })
}

/// Reads the one heading that a file has, and leaves what is under it to `read`. Gives nothing after any mistake.
fn parse_file<T>(
    file: FileId,
    heading: &str,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
    read: impl FnOnce(&mut Parser, Name, &Line<'_>) -> T,
) -> Option<T> {
    let mut parser = Parser::default();
    let parsed = outline(file, sources.text(file)).and_then(|lines| {
        let hint = format!("a `.{heading}` file starts with `{heading}:` and a name");
        let Some(first) = lines.first() else {
            return Err(syntax_error(Span::new(file, 0, 0), format!("this file has no {heading} in it"), hint));
        };
        let mut cursor = Cursor::new(first);
        if !cursor.heading(heading)? {
            return Err(not_a_section(&cursor, &[heading]).hint(hint).into());
        }
        let name = cursor.name()?;
        cursor.end()?;
        for line in &lines[1..] {
            diagnostics.push(after_the_end(line, heading)?);
        }
        Ok(read(&mut parser, name, first))
    });
    let parsed = parser.keep(parsed.map_err(|error| note_other_language(error, heading, sources.text(file))));
    let parsed = parsed.filter(|_| parser.errors.is_empty());
    parser.errors.into_iter().for_each(|error| diagnostics.push(error));
    parsed
}

/// The Python interpreter stops reading where the indentation ends, and some programs keep remarks there. Those get a
/// warning, but what looks like code is an error.
fn after_the_end(line: &Line<'_>, heading: &str) -> Outcome<Diagnostic> {
    let cursor = Cursor::new(line);
    if cursor.sees(heading) {
        let title = format!("a file holds only one {heading}");
        return Err(syntax_error(line.span, title, "move this one to a file of its own"));
    }
    let is_keyword = |word| is_reserved(word) || ["belongs", "clear", "indicate", "then"].contains(&word);
    if !line.block.is_empty() || is_keyword(line.tokens[0].spelling) {
        let hint = format!("indent everything after `{heading}:` by at least 4 spaces");
        return Err(bad_indentation(line.span, "this line is not indented", hint));
    }
    let title = format!("this line is outside the {heading}, so it is ignored");
    Ok(Diagnostic::lint(Lint::FileForm, line.span, title).hint("start a remark with `note:`"))
}

/// Step also uses `.step` files, and its first mistake as Steps is rarely the point.
fn note_other_language(error: Box<Diagnostic>, heading: &str, text: &str) -> Box<Diagnostic> {
    let has_heading = text.lines().any(|line| line.trim_start().to_lowercase().starts_with("step"));
    let looks_like_step = text.lines().any(|line| line.trim() == "[end]" || line.contains(" ?") || line.contains(": "));
    match error.span {
        Some(span) if heading == "step" && !has_heading && looks_like_step => syntax_error(
            span,
            "this file seems to be in Step, the text generator, but a building is written in Steps",
            "the two languages are unrelated; keep Step files in a folder without a `.building` file",
        ),
        _ => error,
    }
}

fn not_a_section(cursor: &Cursor<'_>, headings: &[&str]) -> Box<Diagnostic> {
    if let Some(heading) = ["note block", "note"].into_iter().find(|heading| cursor.sees(heading)) {
        return missing_colon(cursor.span(), heading);
    }
    let hint = if headings.contains(&"do") { "statements go under `do:`" } else { "headings are in lower case" };
    cursor.unexpected(&format!("`{}:`", headings.join(":` or `")), hint)
}

impl Sections {
    fn new(name: Name) -> Self {
        let routine = Routine { name, parameters: Vec::new(), declarations: Vec::new(), body: Vec::new() };
        Self { routine, risers: Vec::new(), seen: Vec::new() }
    }

    fn read_all(parser: &mut Parser, name: Name, line: &Line<'_>, headings: &[&'static str]) -> Self {
        let mut sections = Self::new(name);
        for line in &line.block {
            let read = sections.read(parser, line, headings);
            parser.keep(read);
        }
        if !sections.seen.contains(&"do") && parser.errors.is_empty() {
            let Name { text, span } = &sections.routine.name;
            let hint = "add `do:`, with the statements indented under it";
            parser.errors.push(*syntax_error(*span, format!("`{text}` has no `do:` section"), hint));
        }
        sections
    }

    fn read(&mut self, parser: &mut Parser, line: &Line<'_>, headings: &[&'static str]) -> Outcome<()> {
        let mut cursor = Cursor::new(line);
        let Some(&heading) = headings.iter().find(|heading| cursor.sees(heading)) else {
            return Err(not_a_section(&cursor, headings));
        };
        cursor.heading(heading)?;
        if heading == "riser" {
            let name = cursor.name()?;
            cursor.end()?;
            self.risers.push(Self::read_all(parser, name, line, RISER_SECTIONS).routine);
            return Ok(());
        }
        if self.seen.contains(&heading) {
            return Err(syntax_error(line.span, format!("this is a second `{heading}:`"), "merge it with the first"));
        }
        self.seen.push(heading);
        match heading {
            "do" => self.routine.body.extend(parser.statements(&line.block)),
            "declare" => {
                self.routine.declarations.extend(line.block.iter().filter_map(|line| parser.keep(declaration(line))));
            }
            _ => {
                match heading {
                    "expects" => self.routine.parameters = parameters(&mut cursor)?,
                    "returns" if cursor.eat("nothing") => {}
                    "returns" => drop(typed_name(&mut cursor)?),
                    _ => drop(cursor.name()?),
                }
                return end_without_block(&cursor);
            }
        }
        cursor.end()
    }
}

fn parameters(cursor: &mut Cursor<'_>) -> Outcome<Vec<Name>> {
    let mut names: Vec<Name> = Vec::new();
    if cursor.eat("nothing") {
        return Ok(names);
    }
    while names.is_empty() || cursor.eat(",") {
        check_argument_count(cursor, names.len())?;
        let name = typed_name(cursor)?;
        if names.iter().any(|earlier| earlier.text == name.text) {
            return Err(syntax_error(name.span, format!("`{}` is expected twice", name.text), "rename one of them"));
        }
        names.push(name);
    }
    Ok(names)
}

/// The type is only a remark, so any word will do.
fn typed_name(cursor: &mut Cursor<'_>) -> Outcome<Name> {
    let name = cursor.name()?;
    if cursor.eat("as") && !cursor.eat("nothing") {
        cursor.name()?;
    }
    Ok(name)
}

fn declaration(line: &Line<'_>) -> Outcome<Declaration> {
    let mut cursor = Cursor::new(line);
    let name = cursor.name()?;
    cursor.expect("as", "a declaration is a name and a type, as in `count as number`")?;
    let declaration = Declaration { name, kind: cursor.kind()?, is_fixed: cursor.eat("fixed") };
    end_without_block(&cursor).map(|()| declaration)
}
