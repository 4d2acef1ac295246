//! The top level of a file: annotations, methods, facts and declarations.

use std::ops::Range;

use super::head::parameter;
use super::hole::{HoleStart, scan_hole};
use super::lexer::{Bracket, Kind, Lexeme};
use super::parser::{Parser, check_argument_count, indentation, mistake};
use super::slips::{after_last_end, before_comments, head_shape, next_definition};
use super::term::terms;
use super::tree::Tree;
use crate::common::diagnostic::Outcome;
use crate::common::diagnostic::{Diagnostic, Lint, allow_by_comments};
use crate::common::limits;
use crate::common::options::Edition;
use crate::common::text::Span;
use crate::front::step::ast::{
    Annotation, Declaration, DeclarationKind, Definition, Extern, ExternKind, Item, Method, Name, Parameter, Rename,
    Renamed, Statement, StatementKind, TermKind,
};

const INITIALLY: &str = "initially";
const TERMINATOR_HINT: &str = "write `:` between the head and its body, or end a head that has no body with `.`";

/// A name and the code after it, up to a colon or a full stop.
struct Head<'a> {
    name: Name,
    trees: Vec<Tree<'a>>,
    has_colon: bool,
    /// The first word of a later line that the head took in, although it looks like a head itself.
    overrun: Option<Span>,
}

/// A method whose head was read, and whose body has an error.
struct Unfinished {
    method: Method,
    body_start: usize,
    has_colon: bool,
    is_multi_line: bool,
}

impl<'a> Parser<'a> {
    pub fn definitions(&mut self) -> Vec<Definition> {
        let (mut definitions, mut extents) = (Vec::new(), Vec::new());
        let mut errors = 0;
        loop {
            self.skip_line_ends();
            if self.next.kind == Kind::End {
                let lists = Vec::from_iter(std::mem::take(&mut self.allow_lists));
                allow_by_comments(self.lexer.text, &lists, &extents, self.diagnostics);
                return definitions;
            }
            let (start, head_indentation) = (self.next.start, indentation(self.line()));
            let mut unfinished = None;
            let Err(error) = self.definition(&mut definitions, &mut unfinished) else {
                extents.push(self.lexer.span(start, start).to(self.previous));
                continue;
            };
            let mut error = self.blame_runaway(*error);
            let (text, place) = (self.lexer.text, error.span.map_or(start, |span| start.max(span.start as usize)));
            errors += 1;
            let end = if errors == limits::ERRORS_PER_FILE {
                error = error.hint("this file has too many errors, so the rest of it was not read");
                text.len()
            } else {
                let needs_end =
                    self.lexer.edition != Edition::E2020 && unfinished.as_ref().is_some_and(|it| it.is_multi_line);
                let after_end = needs_end.then(|| after_last_end(text, place, head_indentation)).flatten();
                after_end
                    .unwrap_or_else(|| before_comments(text, place, next_definition(text, place, head_indentation)))
            };
            self.diagnostics.push(error);
            definitions.push(Definition::Item(self.with_hole(unfinished, start..end)));
            extents.push(self.lexer.span(start, start + text[start..end].trim_end().len()));
            self.resume_at_line(end);
        }
    }

    /// What is left of a definition that has an error: its head if that was read, and a hole for the rest.
    fn with_hole(&self, unfinished: Option<Unfinished>, whole: Range<usize>) -> Item {
        let hole = |start: usize, kind: HoleStart| {
            let text = self.lexer.text.get(start..whole.end).unwrap_or_default().trim_end();
            scan_hole(text, self.lexer.span(start, start + text.len()), kind)
        };
        let Some(Unfinished { mut method, body_start, has_colon, .. }) = unfinished else {
            return Item::Hole(hole(whole.start, HoleStart::AtHead));
        };
        let hole = hole(body_start, if has_colon { HoleStart::InBody } else { HoleStart::AtHead });
        method.span = method.span.to(hole.span);
        method.body = vec![Statement { span: hole.span, kind: StatementKind::Hole(hole), gap: None }];
        method_item(method)
    }

    /// A bar or `<` left open takes in everything up to some later one, and the error shows only there.
    fn blame_runaway(&self, error: Diagnostic) -> Diagnostic {
        let (Some(opener), Some(symptom)) = (self.runaway, error.span) else { return error };
        let (title, hint) = match self.lexer.text.as_bytes()[opener.start as usize] {
            b'<' => ("this tag is not closed on its line", "end it with `>`, or put a space after the `<`"),
            _ => ("this bar string is not closed on its line", "end it with a second `|`"),
        };
        Diagnostic::error(opener, title).also(symptom, format!("as a result, {}", error.title)).hint(hint)
    }

    fn definition(&mut self, definitions: &mut Vec<Definition>, unfinished: &mut Option<Unfinished>) -> Outcome<()> {
        let annotations = self.annotations()?;
        let keyword = if self.next.kind == Kind::Word { &*self.next.text } else { "" };
        let declared = |declaration| Definition::Item(Item::Declaration(declaration));
        let definition = match keyword {
            "task" => declared(self.declaration(DeclarationKind::Task, annotations)?),
            "predicate" => declared(self.declaration(DeclarationKind::Predicate, annotations)?),
            "fluent" => declared(self.declaration(DeclarationKind::Fluent, annotations)?),
            "folder_structure" => self.folder_structure(annotations)?,
            "require" => self.require(&annotations)?,
            "english" if self.lexer.edition >= Edition::E2027 && self.is_about_words() => {
                self.refuse_annotations(&annotations)?;
                Definition::Words(self.word_forms()?)
            }
            "renamed" if annotations.is_empty() => match self.rename() {
                Some(rename) => Definition::Rename(rename),
                None => return self.method(annotations, definitions, unfinished),
            },
            "extern" => match extern_kind(&self.lexer.next(self.next.end).text) {
                Some(kind) => self.extern_declaration(kind, &annotations)?,
                None => return self.method(annotations, definitions, unfinished),
            },
            _ => return self.method(annotations, definitions, unfinished),
        };
        definitions.push(definition);
        Ok(())
    }

    fn annotations(&mut self) -> Outcome<Vec<Annotation>> {
        let mut annotations = Vec::new();
        while self.next.kind == Kind::Open(Bracket::Square) {
            let group = self.square_group()?;
            annotations.push(Annotation { terms: terms(&group.items)?, span: group.span });
            self.skip_line_ends();
        }
        let is_end = |annotation: &&Annotation| matches!(&annotation.terms[..], [only] if matches!(&only.kind, TermKind::String(word) if word == "end"));
        if let Some(end) = annotations.iter().find(is_end) {
            let hint = "a body that starts on the line of its colon ends with that line; start it on the next one";
            return Err(mistake(end.span, "this `[end]` closes nothing", hint));
        }
        match annotations.first() {
            Some(first) if self.next.kind == Kind::End => {
                let hint = "an annotation belongs before a method or a declaration, and a call belongs in a body";
                Err(mistake(first.span, "no definition follows this annotation", hint))
            }
            _ => Ok(annotations),
        }
    }

    fn read_head(&mut self) -> Outcome<Head<'a>> {
        let name = match self.next.kind {
            Kind::Word | Kind::Number | Kind::BarString if !self.next.ends_head() => self.take(),
            Kind::Close(_) | Kind::Unfinished => return Err(self.unexpected()),
            _ => {
                let hint = "a definition starts with a name, as in `Greet ?who: hello`";
                return Err(mistake(self.next.span, "expected the name of a task", hint));
            }
        };
        let name = Name { text: name.text.into_owned(), span: name.span };
        let (mut trees, mut overrun) = (Vec::new(), None);
        let unterminated =
            || mistake(name.span, format!("the head of `{}` has no `:` or `.` to end it", name.text), TERMINATOR_HINT);
        while !self.next.ends_head() {
            if self.next.kind == Kind::End {
                return Err(unterminated());
            } else if self.next.is_line_end() {
                self.take();
                if overrun.is_none() && indentation(self.line()) == 0 && head_shape(self.line()).is_some() {
                    overrun = Some(self.next.span);
                }
            } else {
                trees.push(self.tree().map_err(|error| if overrun.is_some() { unterminated() } else { error })?);
            }
        }
        check_argument_count(trees.len(), name.span)?;
        Ok(Head { name, trees, has_colon: self.take().is(":"), overrun })
    }

    /// A head may span lines, so one that lacks its terminator takes in the next definition without an error.
    fn warn_of_overrun(&mut self, head: &Head<'a>) {
        let Some(swallowed) = head.overrun else { return };
        let warning = Diagnostic::lint(Lint::MissingEnd, head.name.span, "this head seems to be missing a `:` or `.`")
            .also(swallowed, "this looks like a new definition, but is read as more arguments")
            .hint(TERMINATOR_HINT);
        self.diagnostics.push(warning);
    }

    /// If the error is in the body, the head is left in `unfinished`.
    fn method(
        &mut self,
        annotations: Vec<Annotation>,
        definitions: &mut Vec<Definition>,
        unfinished: &mut Option<Unfinished>,
    ) -> Outcome<()> {
        let head_indentation = indentation(self.line());
        let head = self.read_head()?;
        self.warn_of_overrun(&head);
        let has_colon = head.has_colon;
        let mut method = Method { annotations, ..self.fact(head)? };
        if method.name.text == INITIALLY
            && let Some(argument) = method.arguments.first()
        {
            return Err(mistake(argument.span, "`initially` takes no arguments", "write `initially: [set ...]`"));
        }
        let further_facts = if has_colon { None } else { self.facts_to_line_end() };
        if further_facts.is_none() {
            let (body_start, is_multi_line) = (self.next.start, self.next.is_line_end());
            let body =
                if is_multi_line { self.multi_line_body(&method.name, head_indentation) } else { self.one_line_body() };
            match body {
                Ok(body) => method.body = body,
                Err(error) => {
                    *unfinished = Some(Unfinished { method, body_start, has_colon, is_multi_line });
                    return Err(error);
                }
            }
            method.span = method.span.to(self.previous);
        }
        definitions.push(Definition::Item(method_item(method)));
        definitions.extend(further_facts.into_iter().flatten().map(|fact| Definition::Item(Item::Method(fact))));
        Ok(())
    }

    fn fact(&mut self, head: Head<'a>) -> Outcome<Method> {
        let (arguments, guards) = self.head(&head.trees)?;
        let span = head.name.span.to(self.previous);
        Ok(Method { annotations: Vec::new(), name: head.name, arguments, guards, body: Vec::new(), span })
    }

    /// Takes the rest of the line if it holds nothing but facts, and otherwise leaves it to be a body.
    fn facts_to_line_end(&mut self) -> Option<Vec<Method>> {
        let bookmark = self.bookmark();
        let mut facts = Vec::new();
        while !self.next.ends_line_or_text() {
            let Some(fact) = self.further_fact() else {
                self.go_back(bookmark);
                return None;
            };
            facts.push(fact);
        }
        Some(facts)
    }

    fn further_fact(&mut self) -> Option<Method> {
        if self.next.kind != Kind::Word || !self.next.text.starts_with(char::is_uppercase) {
            return None;
        }
        let name = self.take();
        let name = Name { text: name.text.into_owned(), span: name.span };
        let mut trees = Vec::new();
        while !self.next.ends_head() {
            trees.push(self.tree_on_line()?);
        }
        let is_fact = self.take().is(".") && trees.len() <= limits::ARGUMENTS;
        is_fact.then(|| self.fact(Head { name, trees, has_colon: false, overrun: None }).ok()).flatten()
    }

    /// The name and parameters after a keyword, which is the next lexeme.
    fn signature(&mut self) -> Outcome<(Name, Vec<Parameter>)> {
        let keyword = self.take();
        self.skip_line_ends();
        if self.next.ends_head() || self.next.kind == Kind::End {
            let hint = format!("write `{} Name ?parameter ... .`", keyword.text);
            return Err(mistake(keyword.span, format!("`{}` needs the name of a task", keyword.text), hint));
        }
        let head = self.read_head()?;
        if head.has_colon {
            let error = Diagnostic::error(head.name.span, "a declaration ends with `.` and has no body")
                .also(self.previous, "found `:`")
                .hint("end the declaration with `.`, and write its methods after it");
            return Err(error.into());
        }
        self.warn_of_overrun(&head);
        Ok((head.name, head.trees.iter().map(parameter).collect()))
    }

    fn declaration(&mut self, kind: DeclarationKind, annotations: Vec<Annotation>) -> Outcome<Declaration> {
        let (name, parameters) = self.signature()?;
        Ok(Declaration { annotations, kind, name, parameters })
    }

    fn folder_structure(&mut self, annotations: Vec<Annotation>) -> Outcome<Definition> {
        let declaration = self.declaration(DeclarationKind::Predicate, annotations)?;
        if declaration.parameters.len() != 2 {
            let hint = "write `folder_structure Name ?parent ?child.`";
            return Err(mistake(declaration.name.span, "a `folder_structure` has two parameters", hint));
        }
        Ok(Definition::FolderStructure(declaration))
    }

    fn extern_declaration(&mut self, kind: ExternKind, annotations: &[Annotation]) -> Outcome<Definition> {
        self.refuse_annotations(annotations)?;
        self.take();
        let (name, parameters) = self.signature()?;
        Ok(Definition::Item(Item::Extern(Extern { kind, name, parameters })))
    }

    /// A library's name may be several lexemes with no space between them, such as `rules/card-games`.
    fn require(&mut self, annotations: &[Annotation]) -> Outcome<Definition> {
        self.refuse_annotations(annotations)?;
        let keyword = self.take().span;
        let mut name = Name { text: String::new(), span: self.next.span };
        while matches!(self.next.kind, Kind::Word | Kind::Number | Kind::BarString)
            && !self.next.ends_head()
            && (name.text.is_empty() || self.next.span.start == name.span.end)
        {
            name.text += &self.take().text;
            name.span = name.span.to(self.previous);
        }
        let has_extension = self.lexer.text[self.next.end..].starts_with("step");
        if name.text.is_empty() || !self.next.is(".") || has_extension {
            let hint = "write `require name.` to load `name.step` from the library folder";
            return Err(mistake(keyword.to(self.previous), "expected a library's name and a full stop", hint));
        }
        self.take();
        Ok(Definition::Require(name))
    }

    /// Takes the next definition if it has just the form `renamed KIND old to new.` Any other is a method, as it
    /// always was.
    fn rename(&mut self) -> Option<Rename> {
        let bookmark = self.bookmark();
        let [_, kind, old, to, new, stop] = [(); 6].map(|()| self.take());
        let kind = [("global", Renamed::Global), ("task", Renamed::Task), ("symbol", Renamed::Symbol)]
            .into_iter()
            .find(|(word, _)| kind.is(word) && to.is("to") && stop.is("."));
        let name = |name: Lexeme<'_>| {
            matches!(name.kind, Kind::Word | Kind::BarString)
                .then(|| Name { text: name.text.into_owned(), span: name.span })
        };
        let rename = kind.zip(name(old).zip(name(new))).map(|((_, kind), (old, new))| Rename { kind, old, new });
        if rename.is_none() {
            self.go_back(bookmark);
        }
        rename
    }

    fn refuse_annotations(&self, annotations: &[Annotation]) -> Outcome<()> {
        let Some(first) = annotations.first() else { return Ok(()) };
        Err(mistake(first.span, format!("`{}` takes no annotations", self.next.text), "remove it"))
    }
}

fn method_item(method: Method) -> Item {
    if method.name.text == INITIALLY { Item::Initially(method) } else { Item::Method(method) }
}

fn extern_kind(word: &str) -> Option<ExternKind> {
    Some(match word {
        "predicate" => ExternKind::Predicate,
        "function" => ExternKind::Function,
        "text" => ExternKind::Text,
        "choice" => ExternKind::Choice,
        "relation" => ExternKind::Relation,
        "effect" => ExternKind::Effect,
        "type" => ExternKind::Type,
        "global" => ExternKind::Global,
        _ => return None,
    })
}
