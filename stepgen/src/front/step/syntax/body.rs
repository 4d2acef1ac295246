//! Bodies: running text, substitutions, blocks, and where each of them ends.

use super::lexer::{Bracket, Kind, Lexeme};
use super::parser::{Parser, indentation, mistake};
use super::run::Run;
use super::slips::Watch;
use super::statement::{Divider, Form, form};
use super::term::{call, global_name, term};
use super::tree::{Group, Tree};
use crate::common::diagnostic::Diagnostic;
use crate::common::diagnostic::Outcome;
use crate::common::options::Edition;
use crate::common::text::Span;
use crate::front::step::ast::{BlockKind, Call, Name, Statement, StatementKind, Term, TermKind};

/// How far a body may run.
enum Extent {
    OneLine,
    /// To its `[end]`.
    Lines(Watch),
    /// To the end of its cell.
    Cell,
}

/// The divider that ended a stretch of text, or `None` if the line or the file did.
type Ending = Option<(Divider, Span)>;

impl<'a> Parser<'a> {
    pub fn one_line_body(&mut self) -> Outcome<Vec<Statement>> {
        self.body(&mut Extent::OneLine).map(|(statements, _)| statements)
    }

    /// A call with no brackets that is the whole text.
    pub fn bare_call(&mut self) -> Option<Call> {
        let (mut items, start) = (Vec::new(), self.next.span);
        while self.next.kind != Kind::End {
            items.push(self.tree_on_line()?);
        }
        call(&Group { bracket: Bracket::Square, items, span: start.to(self.previous) }).ok()
    }

    /// A body that is the whole text.
    pub fn lone_body(&mut self) -> Outcome<Vec<Statement>> {
        self.skip_line_ends();
        let is_cell = self.lexer.origin.is_cell && self.lexer.edition >= Edition::E2027;
        let (statements, _) = self.body(&mut if is_cell { Extent::Cell } else { Extent::OneLine })?;
        self.skip_line_ends();
        if self.next.kind != Kind::End {
            let hint = "keep it to one line, and use `[end]` only to close a block";
            return Err(mistake(self.next.span, "the body has already ended", hint));
        }
        Ok(statements)
    }

    pub fn multi_line_body(&mut self, name: &Name, head_indentation: usize) -> Outcome<Vec<Statement>> {
        let mut extent = Extent::Lines(Watch::new(name.clone(), head_indentation));
        let body = self.body(&mut extent);
        if let Extent::Lines(watch) = extent
            && let Some(warning) = watch.verdict(matches!(body, Ok((_, None))), self.lexer.edition)
        {
            self.diagnostics.push(warning);
        }
        body.map(|(statements, _)| statements)
    }

    fn body(&mut self, extent: &mut Extent) -> Outcome<(Vec<Statement>, Ending)> {
        match self.text(extent, false)? {
            (_, Some((Divider::Or | Divider::Else, span))) => Err(mistake(
                span,
                "this divides branches, but no block is open",
                "open one with `[firstOf]`, `[randomly]`, `[sequence]` or `[case ?x]`",
            )),
            body => Ok(body),
        }
    }

    /// A body or a branch.
    fn text(&mut self, extent: &mut Extent, in_block: bool) -> Outcome<(Vec<Statement>, Ending)> {
        let mut run = Run::new(&self.lexer);
        let ending = loop {
            self.reread_as_text();
            self.warn_of_lost_text();
            match self.next.kind {
                Kind::End => break None,
                Kind::LineEnd | Kind::BlankLine if matches!(extent, Extent::Cell) => run.line_end(&self.take()),
                Kind::LineEnd | Kind::BlankLine => {
                    let Extent::Lines(watch) = extent else { break None };
                    if !self.next_line(&mut run, watch, in_block) {
                        break None;
                    }
                }
                Kind::Open(Bracket::Square) => {
                    if let Some(ending) = self.bracket(&mut run, extent)? {
                        break Some(ending);
                    }
                }
                Kind::Open(Bracket::Formula | Bracket::Lambda) => return Err(self.code_in_text()),
                Kind::Close(']') | Kind::Unfinished => return Err(self.unexpected()),
                Kind::Word if starts_substitution(&self.next.text) => {
                    let start = self.next.start;
                    let kind = self.substitution()?;
                    run.statement(kind, start..self.previous_end);
                }
                Kind::Number if self.lexer.edition == Edition::E2020 => {
                    self.next = self.lexer.number_in_old_text(&self.next);
                }
                _ => run.literal(self.take()),
            }
        };
        Ok((run.into_statements(), ending))
    }

    /// Moves to the next line that has something on it. False if, by the rule of 2020, the body stops short of it.
    fn next_line(&mut self, run: &mut Run<'a>, watch: &mut Watch, in_block: bool) -> bool {
        let mut line_ends = Vec::new();
        while self.next.is_line_end() {
            line_ends.push(self.take());
            if self.next.is_line_end() && indentation(self.line()) > watch.head_indentation {
                self.warn_of_lost_text();
            }
        }
        if self.lexer.edition == Edition::E2020 && !in_block {
            let is_outdented = indentation(self.line()) <= watch.head_indentation && !self.at_end_bracket();
            if is_outdented || self.next.kind == Kind::End {
                return false;
            }
        }
        for line_end in &line_ends {
            run.line_end(line_end);
        }
        watch.observe(self.line(), self.next.span);
        true
    }

    fn at_end_bracket(&self) -> bool {
        let word = self.lexer.next(self.next.end);
        self.next.kind == Kind::Open(Bracket::Square)
            && word.is("end")
            && self.lexer.next(word.end).kind == Kind::Close(']')
    }

    fn code_in_text(&self) -> Box<Diagnostic> {
        let Lexeme { text, span, .. } = &self.next;
        let error = mistake(*span, format!("`{text}` cannot stand in running text"), "use it inside a call's brackets");
        error.hint("to print it, put a space before the `(` or build with `--edition 2023`").into()
    }

    /// Adds whatever a `[` begins, unless that is a divider.
    fn bracket(&mut self, run: &mut Run<'a>, extent: &mut Extent) -> Outcome<Ending> {
        let start = self.next.start;
        let group = self.square_group()?;
        let opener = group.span;
        let kind = match form(&group, self.lexer.edition)? {
            Form::Divider(divider) => return Ok(Some((divider, opener))),
            Form::Marker(marker) => {
                run.marker(marker, start..self.previous_end);
                return Ok(None);
            }
            Form::Statement(kind) => kind,
            Form::Opener(kind) => self.nested(opener, |it| it.block(kind, opener, extent))?,
            Form::Case(subject) => StatementKind::Case(subject, self.nested(opener, |it| it.case(opener, extent))?),
        };
        run.statement(kind, start..self.previous_end);
        Ok(None)
    }

    fn block(&mut self, kind: BlockKind, opener: Span, extent: &mut Extent) -> Outcome<StatementKind> {
        let (mut branches, mut weights) = (Vec::new(), Vec::new());
        loop {
            weights.push(if kind == BlockKind::Randomly { self.branch_weight(extent) } else { None });
            let (branch, divider) = self.branch(opener, extent)?;
            branches.push(branch);
            if divider == Divider::End {
                break;
            }
        }
        let weighted = || BlockKind::Weighted(weights.iter().map(|weight| weight.unwrap_or(1.0)).collect());
        Ok(StatementKind::Block(if weights.iter().any(Option::is_some) { weighted() } else { kind }, branches))
    }

    /// Takes a number in brackets from the start of a branch.
    fn branch_weight(&mut self, extent: &Extent) -> Option<f32> {
        let bookmark = (self.lexer.edition >= Edition::E2027).then(|| self.bookmark())?;
        while self.next.kind == Kind::LineEnd && !matches!(extent, Extent::OneLine) {
            self.take();
        }
        let [opener, number, closer] = [(); 3].map(|()| self.take());
        let is_bracketed = [opener.kind, closer.kind] == [Kind::Open(Bracket::Square), Kind::Close(']')];
        let weight =
            if number.kind == Kind::Number { number.text.parse().ok() } else { number.is("default").then_some(0.0) };
        let weight = weight.filter(|weight: &f32| is_bracketed && weight.is_finite());
        if weight.is_none() {
            self.go_back(bookmark);
        }
        weight
    }

    fn case(&mut self, opener: Span, extent: &mut Extent) -> Outcome<Vec<(Option<Call>, Vec<Statement>)>> {
        let mut branches = Vec::new();
        let mut before = Divider::Or;
        while before != Divider::End {
            let test = if before == Divider::Or { Some(self.case_test(opener, extent)?) } else { None };
            let (branch, after) = self.branch(opener, extent)?;
            branches.push((test, branch));
            before = after;
        }
        Ok(branches)
    }

    fn branch(&mut self, opener: Span, extent: &mut Extent) -> Outcome<(Vec<Statement>, Divider)> {
        match self.text(extent, true)? {
            (statements, Some((divider, _))) => Ok((statements, divider)),
            (_, None) => Err(unclosed_block(opener, extent)),
        }
    }

    fn case_test(&mut self, opener: Span, extent: &Extent) -> Outcome<Call> {
        const FORM: &str = "start the branch with `Test :` or `[Test argument] :`; only one after `[else]` has no test";
        self.reach_more_of_block(opener, extent)?;
        let is_variable = |word: &str| word.starts_with('?') || global_name(word).is_some();
        let test = match self.next.kind {
            Kind::Open(Bracket::Square) => call(&self.square_group()?)?,
            Kind::Word if is_variable(&self.next.text) => {
                let task = term(&Tree::Leaf(self.take()))?;
                Call { span: task.span, task, arguments: Vec::new() }
            }
            _ => return Err(mistake(self.next.span, "this branch of a `case` has no test", FORM)),
        };
        if !matches!(extent, Extent::OneLine) {
            self.skip_line_ends();
        }
        if !self.next.is(":") {
            return Err(mistake(test.span, "expected a test and a colon", FORM));
        }
        self.take();
        Ok(test)
    }

    fn reach_more_of_block(&mut self, opener: Span, extent: &Extent) -> Outcome<()> {
        if !matches!(extent, Extent::OneLine) {
            self.skip_line_ends();
        }
        if self.next.ends_line_or_text() { Err(unclosed_block(opener, extent)) } else { Ok(()) }
    }

    fn substitution(&mut self) -> Outcome<StatementKind> {
        let variable = term(&Tree::Leaf(self.take()))?;
        let mut stages = Vec::new();
        while self.continues_with("/") {
            let mut stage = vec![self.task_after_sign()?];
            while self.continues_with("+") {
                stage.push(self.task_after_sign()?);
            }
            stages.push(stage);
        }
        Ok(StatementKind::Substitution(variable, stages))
    }

    /// In edition 2027 the sign must touch a word on either side. Whether that names a task is settled later.
    fn continues_with(&self, sign: &str) -> bool {
        let is_before_name =
            || self.lexer.text[self.next.end..].trim_start_matches('^').starts_with(char::is_alphabetic);
        self.next.is(sign)
            && (self.lexer.edition < Edition::E2027 || self.next.start == self.previous_end && is_before_name())
    }

    fn task_after_sign(&mut self) -> Outcome<Term> {
        let sign = self.take();
        if matches!(self.next.kind, Kind::Open(_) | Kind::Close(_) | Kind::Unfinished) || self.next.ends_line_or_text()
        {
            let hint = format!("name a task, or write `[Write {}]` to print the character", sign.text);
            return Err(mistake(sign.span, format!("expected a task after this `{}`", sign.text), hint));
        }
        if let Some(length) =
            self.lexer.text[self.next.start..self.next.end].find('\\').filter(|_| self.lexer.edition >= Edition::E2027)
        {
            self.next = self.lexer.plain(Kind::Word, self.next.start, self.next.start + length);
        }
        let task = self.take();
        let kind = match task.text.strip_prefix('?') {
            Some("") => TermKind::Local(self.fresh_local()),
            Some(name) => TermKind::Local(name.to_owned()),
            None => TermKind::Global(global_name(&task.text).unwrap_or(&task.text).to_owned()),
        };
        Ok(Term { kind, span: task.span })
    }
}

fn starts_substitution(word: &str) -> bool {
    match word.as_bytes().first() {
        Some(b'?') => word.contains(char::is_alphabetic),
        Some(b'^') => word[1..].starts_with(char::is_uppercase),
        _ => false,
    }
}

fn unclosed_block(opener: Span, extent: &Extent) -> Box<Diagnostic> {
    let hint = match extent {
        Extent::OneLine => "close it on this line, or start the body on the line after the colon",
        Extent::Cell => "add `[end]` after its last branch",
        Extent::Lines(_) => "add `[end]` after its last branch; the method needs one of its own too",
    };
    mistake(opener, "this block has no `[end]`", hint)
}
