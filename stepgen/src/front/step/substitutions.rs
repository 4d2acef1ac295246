//! Settles what edition 2027 cannot tell from one line: whether a `/` after a substitution leads to a task, and
//! whether a `?` inside a word starts a variable. The parser assumes so, and what proves not to becomes text again.

use std::collections::{BTreeSet, HashMap};

use step_runtime::internal::{Style, flag_markup};

use super::ast::{Gap, Item, Method, Statement, StatementKind, Term, TermKind, Token};
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint, Speller, Written};
use crate::common::text::{Sources, Span};
use crate::front::Links;
use crate::ir::builtins::{self, Builtin};

pub(super) fn settle(
    items: &mut [Item],
    entries: &mut [Method],
    links: &Links,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) {
    let mut tasks: BTreeSet<String> = items.iter().filter_map(Item::defined_name).map(str::to_owned).collect();
    // In `?hp/Max`, no one means the built-in.
    let is_stage = |builtin: &&Builtin| {
        builtin.is_binary() || builtin.arity() == 1 && !builtin.is_variadic() || builtin.name == "WriteList"
    };
    tasks.extend(
        builtins::ALL.iter().filter(is_stage).map(|builtin| builtin.name).chain(["Mention"]).map(str::to_owned),
    );
    tasks.extend(links.offers.iter().flat_map(|offer| offer.aliases.clone()));
    let own = items
        .iter_mut()
        .filter_map(|item| if let Item::Method(method) | Item::Initially(method) = item { Some(method) } else { None });
    let mut methods = Vec::from_iter(own.chain(entries).filter(|method| !method.body.is_empty()));
    // A global may hold a task.
    for method in &methods {
        method.each_statement(&mut |statement| tasks.extend(statement.changed_names().map(str::to_owned)));
    }
    let mut settler =
        Settler { tasks: &tasks, links, sources, diagnostics, speller: Speller::default(), uses: HashMap::new() };
    methods.iter_mut().for_each(|method| settler.method(method));
}

struct Settler<'s> {
    tasks: &'s BTreeSet<String>,
    links: &'s Links,
    sources: &'s Sources,
    diagnostics: &'s mut Diagnostics,
    speller: Speller,
    /// For each variable of the present method that stands inside a word, how many other uses it has.
    uses: HashMap<String, isize>,
}

impl Settler<'_> {
    fn method(&mut self, method: &mut Method) {
        let mut uses = HashMap::<String, isize>::new();
        method.each_statement(&mut |statement| {
            self.variable_in_word(statement)
                .into_iter()
                .for_each(|name| *uses.entry(name.to_owned()).or_default() -= 1);
        });
        if !uses.is_empty() {
            method.each_term(&mut |term| {
                if let TermKind::Local(name) = &term.kind {
                    uses.get_mut(name).into_iter().for_each(|count| *count += 1);
                }
            });
        }
        self.uses = uses;
        self.body(&mut method.body);
    }

    fn variable_in_word<'t>(&self, statement: &'t Statement) -> Option<&'t str> {
        let StatementKind::Substitution(Term { kind: TermKind::Local(name), span }, _) = &statement.kind else {
            return None;
        };
        let before = self.sources.text(span.file).get(..span.start as usize)?;
        (statement.gap == Some(Gap::Nothing) && super::syntax::ends_with_letter(before)).then_some(name)
    }

    fn body(&mut self, body: &mut Vec<Statement>) {
        let mut has_new_text = false;
        for mut statement in std::mem::take(body) {
            match &mut statement.kind {
                StatementKind::Block(_, branches) => branches.iter_mut().for_each(|branch| self.body(branch)),
                StatementKind::Case(_, branches) => branches.iter_mut().for_each(|(_, branch)| self.body(branch)),
                _ => {}
            }
            let whole = statement.span;
            let Some(start) = self.start_of_text(&mut statement) else {
                push_joining(body, statement, std::mem::take(&mut has_new_text));
                continue;
            };
            if start > whole.start {
                body.push(Statement { span: Span { end: start, ..whole }, ..statement });
            }
            push_joining(body, self.text(Span { start, ..whole }), true);
            has_new_text = true;
        }
        flag_markup_around_calls(body);
    }

    /// Where a substitution turns out to be text, if anywhere. The stages from there on are taken off it.
    fn start_of_text(&mut self, statement: &mut Statement) -> Option<u32> {
        statement.gap?;
        if self.variable_in_word(statement).is_some_and(|name| self.uses.get(name) == Some(&0)) {
            return Some(statement.span.start);
        }
        let StatementKind::Substitution(_, stages) = &mut statement.kind else { return None };
        let is_text =
            |task: &Term| task.global().is_some_and(|name| !self.tasks.contains(name) && !self.links.is_doubtful(name));
        let (stage, place) =
            stages.iter().enumerate().find_map(|(stage, tasks)| Some((stage, tasks.iter().position(is_text)?)))?;
        let word = stages[stage].split_off(place).swap_remove(0);
        stages.truncate(stage + usize::from(place > 0));
        self.warn_of_near_task(&word);
        Some(word.span.start - 1)
    }

    fn warn_of_near_task(&mut self, word: &Term) {
        let Some(name) = word.global() else { return };
        // Units such as `?speed/h` are near to something in most programs.
        let near = self.speller.nearest(name, self.tasks.iter().map(String::as_str));
        let near = near.filter(|near| name.starts_with(char::is_uppercase) || near.eq_ignore_ascii_case(name));
        if near.is_some() || name.starts_with(char::is_uppercase) {
            let warning = Diagnostic::lint(
                Lint::ForeignSyntax,
                word.span,
                format!("there is no task `{name}`, so this prints as text"),
            );
            let warning = warning.did_you_mean(Written { name, span: word.span, sources: self.sources }, near);
            self.diagnostics.push(warning.hint("if it is meant to, write `\\/` for the slash before it"));
        }
    }

    /// Names and the signs between them, all touching.
    fn text(&self, span: Span) -> Statement {
        let typed = self.sources.snippet(span).split_inclusive(['/', '+']);
        let words = typed.flat_map(|piece| <[&str; 2]>::from(piece.split_at(piece.trim_end_matches(['/', '+']).len())));
        let mut tokens = Vec::new();
        for word in words.filter(|word| !word.is_empty()) {
            extend_touching(&mut tokens, vec![Token::Word(word.to_owned(), Style::TOUCHES_LEFT)], true);
        }
        Statement { kind: StatementKind::Text(tokens), span, gap: Some(Gap::Nothing) }
    }
}

/// Flags the markup that has a value inside it, such as `\[color=?tint\]`, or that has become text again.
fn flag_markup_around_calls(body: &mut [Statement]) {
    let has_bracket = |token: &Token| matches!(token, Token::Word(word, _) if word.contains(['[', '{']));
    if !body
        .iter()
        .any(|it| it.gap.is_some() && matches!(&it.kind, StatementKind::Text(tokens) if tokens.iter().any(has_bracket)))
    {
        return;
    }
    let mut all = Vec::new();
    for statement in body.iter() {
        // A hyphen can be no tag's name.
        let value = Token::Word(
            "-".to_owned(),
            if statement.gap == Some(Gap::Nothing) { Style::TOUCHES_LEFT } else { Style::PLAIN },
        );
        all.extend_from_slice(if let StatementKind::Text(tokens) = &statement.kind {
            tokens
        } else {
            std::slice::from_ref(&value)
        });
    }
    flag_markup(&mut all);
    let mut flagged = all.into_iter();
    for statement in body {
        match &mut statement.kind {
            StatementKind::Text(tokens) => *tokens = flagged.by_ref().take(tokens.len()).collect(),
            _ => drop(flagged.next()),
        }
    }
}

/// Adds a statement. If it `may_join`, its words and those before it become one run.
fn push_joining(body: &mut Vec<Statement>, statement: Statement, may_join: bool) {
    let touches = statement.gap == Some(Gap::Nothing);
    let Some(Statement { kind: StatementKind::Text(earlier), span, .. }) = body.last_mut().filter(|_| may_join) else {
        return body.push(statement);
    };
    match (earlier.last_mut(), statement.kind) {
        (Some(Token::Word(..)), StatementKind::Text(later)) if matches!(later[..], [Token::Word(..), ..]) => {
            extend_touching(earlier, later, touches);
            *span = span.to(statement.span);
        }
        (last, kind) => {
            if let Some(Token::Word(_, style)) = last.filter(|_| touches) {
                *style = style.with(Style::TOUCHES_RIGHT);
            }
            body.push(Statement { kind, ..statement });
        }
    }
}

fn extend_touching(earlier: &mut Vec<Token>, mut later: Vec<Token>, touches: bool) {
    if let (Some(Token::Word(_, last)), Some(Token::Word(_, first))) = (earlier.last_mut(), later.first_mut()) {
        *first = first.with(Style::INSIDE_RUN);
        *last = if touches { last.with(Style::TOUCHES_RIGHT) } else { *last };
    }
    earlier.append(&mut later);
}
