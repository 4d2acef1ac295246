//! A building as it was written.

use std::collections::HashMap;

use crate::common::text::Span;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Program {
    pub building: Routine,
    pub steps: Vec<Step>,
    /// The position in `steps` of the step that each name calls.
    pub step_numbers: HashMap<String, usize>,
}

#[derive(Debug)]
pub(crate) struct Step {
    pub routine: Routine,
    pub risers: Vec<Routine>,
    /// The position in `risers` of each name.
    pub riser_numbers: HashMap<String, usize>,
}

/// What a building, a step and a riser have in common.
#[derive(Debug)]
pub(crate) struct Routine {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub declarations: Vec<Declaration>,
    pub body: Block,
}

#[derive(Debug)]
pub(crate) struct Declaration {
    pub name: Name,
    pub kind: Type,
    pub is_fixed: bool,
}

/// The variants have the names of the runtime's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Number,
    Text,
    Boolean,
    List,
    Table,
}

pub(crate) type Block = Vec<Statement>;

#[derive(Debug)]
pub(crate) struct Statement {
    pub action: Action,
    /// Its first line, without any block.
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Action {
    Set { target: Name, value: Expression },
    SetIndex { target: Name, index: Expression, value: Expression },
    SetIterationLimit(Expression),
    Add { item: Expression, list: Name },
    Remove { item: Expression, list: Name },
    Display(Expression),
    Indicate(Expression),
    ClearConsole,
    Call { step: Name, arguments: Vec<Expression>, result: Option<Name> },
    Return(Expression),
    Exit,
    If { branches: Vec<Branch>, otherwise: Block },
    RepeatTimes { count: Expression, body: Block },
    RepeatWhile { condition: Expression, body: Block },
    ForEach { item: Name, collection: Expression, body: Block },
    Attempt { body: Block, handler: Block, afterwards: Block },
}

#[derive(Debug)]
pub(crate) struct Branch {
    pub condition: Expression,
    pub body: Block,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Expression {
    Nothing,
    Boolean(bool),
    Number(f64),
    Text(String),
    /// A variable, or `input`.
    Name(Name),
    List(Vec<Expression>),
    /// Keys and values in turn.
    Table(Vec<Expression>),
    Prefix(Prefix, Box<Expression>),
    CharacterAt {
        position: Box<Expression>,
        text: Box<Expression>,
    },
    /// An operand and what is done to it, in order. It is flat so that a long sum is not a deep tree.
    Chain(Box<Expression>, Vec<Link>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Prefix {
    Not,
    Negate,
    LengthOf,
    TypeOf,
}

#[derive(Debug)]
pub(crate) enum Link {
    Operate(Operator, Expression),
    IsA(Type),
    As(Type),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Equals,
    Differs,
    IsLess,
    IsAtMost,
    IsGreater,
    IsAtLeast,
    IsIn,
    Contains,
    StartsWith,
    EndsWith,
    Add,
    Subtract,
    Join,
    Split,
    Multiply,
    Divide,
    Modulo,
    Index,
    Decimal,
}

impl Action {
    /// The variable that it gives a value to.
    pub fn assigned(&self) -> Option<&Name> {
        match self {
            Self::Set { target, .. } => Some(target),
            Self::Call { result, .. } => result.as_ref(),
            _ => None,
        }
    }

    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Self::If { branches, otherwise } => branches.iter().map(|branch| &branch.body).chain([otherwise]).collect(),
            Self::RepeatTimes { body, .. } | Self::RepeatWhile { body, .. } | Self::ForEach { body, .. } => vec![body],
            Self::Attempt { body, handler, afterwards } => vec![body, handler, afterwards],
            _ => Vec::new(),
        }
    }

    /// Visits the names that it reads, other than in its blocks.
    pub fn each_read<'a>(&'a self, visit: &mut impl FnMut(&'a Name)) {
        match self {
            Self::SetIndex { target, index, value } => {
                visit(target);
                index.each_read(visit);
                value.each_read(visit);
            }
            Self::Add { item, list } | Self::Remove { item, list } => {
                item.each_read(visit);
                visit(list);
            }
            Self::Set { value, .. }
            | Self::SetIterationLimit(value)
            | Self::Display(value)
            | Self::Indicate(value)
            | Self::Return(value)
            | Self::RepeatTimes { count: value, .. }
            | Self::RepeatWhile { condition: value, .. }
            | Self::ForEach { collection: value, .. } => value.each_read(visit),
            Self::Call { arguments, .. } => arguments.iter().for_each(|argument| argument.each_read(visit)),
            Self::If { branches, .. } => branches.iter().for_each(|branch| branch.condition.each_read(visit)),
            Self::ClearConsole | Self::Exit | Self::Attempt { .. } => {}
        }
    }
}

impl Expression {
    fn each_read<'a>(&'a self, visit: &mut impl FnMut(&'a Name)) {
        match self {
            Self::Nothing | Self::Boolean(_) | Self::Number(_) | Self::Text(_) => {}
            Self::Name(name) => visit(name),
            Self::List(parts) | Self::Table(parts) => parts.iter().for_each(|part| part.each_read(visit)),
            Self::Prefix(_, operand) => operand.each_read(visit),
            Self::CharacterAt { position, text } => {
                position.each_read(visit);
                text.each_read(visit);
            }
            Self::Chain(first, links) => {
                first.each_read(visit);
                for link in links {
                    if let Link::Operate(_, operand) = link {
                        operand.each_read(visit);
                    }
                }
            }
        }
    }
}

/// Visits every action in a block, at any depth.
pub(crate) fn each_action<'a>(block: &'a Block, visit: &mut impl FnMut(&'a Action)) {
    for Statement { action, .. } in block {
        visit(action);
        action.blocks().into_iter().for_each(|inner| each_action(inner, visit));
    }
}
