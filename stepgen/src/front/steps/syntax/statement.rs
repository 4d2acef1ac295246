//! Reads statements and their blocks.

use std::iter::Peekable;
use std::slice;

use super::cursor::Cursor;
use super::error::{bad_indentation, missing_colon, syntax_error};
use super::lexer::Line;
use crate::common::diagnostic::Outcome;
use crate::common::diagnostic::{Diagnostic, nearest};
use crate::common::limits;
use crate::ir::building::ast::{Action, Block, Branch, Expression, Name, Statement};

const FIRST_WORDS: [&str; 12] =
    ["set", "display", "indicate", "call", "if", "otherwise", "repeat", "add", "remove", "return", "attempt", "exit"];

/// The starts of lines that carry on the statement above.
const SEQUELS: [(&str, &str); 3] =
    [("otherwise", "if"), ("if unsuccessful :", "attempt:"), ("then continue", "attempt:")];

pub(super) type Lines<'l> = Peekable<slice::Iter<'l, Line<'l>>>;

/// Gathers the mistakes in one file.
#[derive(Default)]
pub(super) struct Parser {
    pub errors: Vec<Diagnostic>,
}

impl Parser {
    pub fn keep<T>(&mut self, parsed: Outcome<T>) -> Option<T> {
        parsed.map_err(|error| self.errors.extend((self.errors.len() < limits::ERRORS_PER_FILE).then_some(*error))).ok()
    }

    pub fn statements(&mut self, lines: &[Line<'_>]) -> Block {
        let (mut lines, mut block) = (lines.iter().peekable(), Vec::new());
        while let Some(line) = lines.next() {
            block.extend(self.statement(line, &mut lines));
        }
        block
    }

    /// Takes from `following` the lines that carry the statement on.
    pub fn statement<'l>(&mut self, line: &'l Line<'l>, following: &mut Lines<'l>) -> Option<Statement> {
        let action = self.action(Cursor::new(line), following);
        if action.is_err() {
            while following.next_if(|line| SEQUELS.iter().any(|(start, _)| Cursor::new(line).sees(start))).is_some() {}
        }
        self.keep(action).map(|action| Statement { action, span: line.span })
    }

    fn action<'l>(&mut self, mut cursor: Cursor<'l>, following: &mut Lines<'l>) -> Outcome<Action> {
        if let Some((start, opener)) = SEQUELS.iter().find(|(start, _)| cursor.sees(start)) {
            let title = format!("this `{}` has no `{opener}` to belong to", start.trim_end_matches(" :"));
            let hint = format!("put it straight after the block of its `{opener}`, indented as far as that is");
            return Err(syntax_error(cursor.line.span, title, hint));
        }
        if cursor.eat("if") {
            self.conditional(cursor, following)
        } else if cursor.eat("repeat") {
            self.repetition(cursor)
        } else if cursor.heading("attempt")? {
            let body = self.block(&cursor)?;
            let handler = self.section(following, "if unsuccessful")?;
            Ok(Action::Attempt { body, handler, afterwards: self.section(following, "then continue")? })
        } else {
            let action = simple_action(&mut cursor)?;
            end_without_block(&cursor).map(|()| action)
        }
    }

    /// Ends a line, and reads the statements under it.
    fn block(&mut self, cursor: &Cursor<'_>) -> Outcome<Block> {
        cursor.end()?;
        if cursor.line.block.is_empty() && !cursor.line.has_comment_inside {
            let hint = "indent the statements that belong to it by 4 more spaces";
            return Err(bad_indentation(cursor.line.span, "nothing is indented under this line", hint));
        }
        Ok(self.statements(&cursor.line.block))
    }

    fn section<'l>(&mut self, following: &mut Lines<'l>, heading: &str) -> Outcome<Block> {
        // `unsuccessful` is not reserved, so a longer line is an ordinary `if`.
        let opens = |line: &&'l Line<'l>| {
            let mut cursor = Cursor::new(line);
            cursor.eat(heading) && (cursor.rest.is_empty() || cursor.sees(":"))
        };
        let Some(mut cursor) = following.next_if(opens).map(Cursor::new) else { return Ok(Vec::new()) };
        cursor.heading(heading)?;
        self.block(&cursor)
    }

    fn conditional<'l>(&mut self, mut cursor: Cursor<'l>, following: &mut Lines<'l>) -> Outcome<Action> {
        let mut branches = Vec::new();
        loop {
            let condition = cursor.expression()?;
            branches.push(Branch { condition, body: self.block(&cursor)?, span: cursor.line.span });
            let Some(line) = following.next_if(|line| Cursor::new(line).sees("otherwise")) else {
                return Ok(Action::If { branches, otherwise: Vec::new() });
            };
            cursor = Cursor::new(line);
            cursor.advance(1);
            if !cursor.eat("if") {
                return Ok(Action::If { branches, otherwise: self.block(&cursor)? });
            }
        }
    }

    fn repetition(&mut self, mut cursor: Cursor<'_>) -> Outcome<Action> {
        const FORMS: &str = "the loops are `repeat 3 times`, `repeat while ...` and `repeat for each item in ...`";
        if cursor.eat("while") {
            return Ok(Action::RepeatWhile { condition: cursor.expression()?, body: self.block(&cursor)? });
        }
        if cursor.eat("for each") {
            let item = cursor.name()?;
            cursor.expect("in", FORMS)?;
            return Ok(Action::ForEach { item, collection: cursor.expression()?, body: self.block(&cursor)? });
        }
        let count = cursor.expression()?;
        cursor.expect("times", FORMS)?;
        Ok(Action::RepeatTimes { count, body: self.block(&cursor)? })
    }
}

pub(super) fn end_without_block(cursor: &Cursor<'_>) -> Outcome<()> {
    cursor.end()?;
    let Some(inner) = cursor.line.block.first() else { return Ok(()) };
    let hint = "line it up with the line above; to carry an expression on, put it in parentheses";
    Err(bad_indentation(inner.span, "this line is indented, but the one above opens no block", hint))
}

fn simple_action(cursor: &mut Cursor<'_>) -> Outcome<Action> {
    Ok(if cursor.eat("set iteration limit to") {
        Action::SetIterationLimit(cursor.expression()?)
    } else if cursor.eat("set") {
        assignment(cursor)?
    } else if cursor.eat("display") {
        Action::Display(cursor.expression()?)
    } else if cursor.eat("indicate") {
        Action::Indicate(cursor.expression()?)
    } else if cursor.eat("clear console") {
        Action::ClearConsole
    } else if cursor.eat("call") {
        call(cursor)?
    } else if cursor.eat("add") {
        Action::Add { item: cursor.expression()?, list: list_after(cursor, "to", "write `add item to list`")? }
    } else if cursor.eat("remove") {
        Action::Remove {
            item: cursor.expression()?,
            list: list_after(cursor, "from", "write `remove item from list`")?,
        }
    } else if cursor.eat("return") {
        Action::Return(if cursor.rest.is_empty() { Expression::Nothing } else { cursor.expression()? })
    } else if cursor.eat("exit") {
        Action::Exit
    } else {
        return Err(not_a_statement(cursor));
    })
}

fn assignment(cursor: &mut Cursor<'_>) -> Outcome<Action> {
    let target = cursor.name()?;
    let index = cursor.eat("[").then(|| cursor.closed_by("]")).transpose()?;
    refuse_index(cursor)?;
    cursor.expect("to", "write `set name to value`")?;
    let value = cursor.expression()?;
    Ok(match index {
        Some(index) => Action::SetIndex { target, index, value },
        None => Action::Set { target, value },
    })
}

fn list_after(cursor: &mut Cursor<'_>, word: &str, form: &str) -> Outcome<Name> {
    cursor.expect(word, form)?;
    let list = cursor.name()?;
    refuse_index(cursor).map(|()| list)
}

fn refuse_index(cursor: &Cursor<'_>) -> Outcome<()> {
    if !cursor.sees("[") {
        return Ok(());
    }
    let hint = "`set` a variable to the inner list or table and change that; the two are shared, not copied";
    Err(syntax_error(cursor.span(), "what is changed must be named by a plain variable", hint))
}

fn call(cursor: &mut Cursor<'_>) -> Outcome<Action> {
    let (step, mut arguments) = (cursor.name()?, Vec::new());
    while cursor.eat(if arguments.is_empty() { "with" } else { "," }) {
        check_argument_count(cursor, arguments.len())?;
        arguments.push(cursor.expression()?);
    }
    let result = cursor.eat("storing result in").then(|| cursor.name()).transpose()?;
    Ok(Action::Call { step, arguments, result })
}

pub(super) fn check_argument_count(cursor: &Cursor<'_>, so_far: usize) -> Outcome<()> {
    if so_far < limits::ARGUMENTS {
        return Ok(());
    }
    let title = format!("a step takes at most {} values", limits::ARGUMENTS);
    Err(syntax_error(cursor.span(), title, "pass a list or a table"))
}

fn not_a_statement(cursor: &Cursor<'_>) -> Box<Diagnostic> {
    if let Some(heading) = ["note block", "note"].into_iter().find(|heading| cursor.sees(heading)) {
        return missing_colon(cursor.span(), heading);
    }
    let word = cursor.rest.first().map_or("", |token| token.spelling);
    let hint = match word {
        "print" | "say" | "echo" => "write `display`".to_owned(),
        "else" | "elif" => "write `otherwise`, or `otherwise if`".to_owned(),
        "while" | "for" => format!("a loop starts with `repeat`, as in `repeat {word} ...`"),
        "break" | "continue" => "Steps has no way to leave a loop early; change its condition, or `return`".to_owned(),
        "declare" | "do" | "riser" | "expects" | "returns" | "belongs" => {
            "this is a section, which stands directly under `step:`; a building has only `declare:` and `do:`"
                .to_owned()
        }
        _ => match nearest(word, FIRST_WORDS) {
            Some(meant) => format!("did you mean `{meant}`? Keywords are in lower case"),
            None => format!("a statement starts with one of `{}`", FIRST_WORDS.join("`, `")),
        },
    };
    cursor.unexpected("a statement", &hint)
}
