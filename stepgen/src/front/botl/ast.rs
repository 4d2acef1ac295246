//! BotL source as written. Clauses, goals and values are all expressions.

use crate::common::text::{FileId, Span};
use crate::ir::Operand;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Expr {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    Variable(String),
    /// `_`
    Anonymous,
    Symbol(String),
    String(String),
    Int(i32),
    Float(f32),
    Bool(bool),
    Null,
    /// `name(arguments)`, or an operator. A run of `,` or of `|` is one call, and `List[Index]` is a call of `[]`.
    Call(String, Vec<Expr>),
    /// `$name`
    Entity(String),
    /// `Object.name`, with its arguments if it has parentheses.
    Member(Box<Expr>, String, Option<Vec<Expr>>),
    /// `Object::Type`
    Component(Box<Expr>, String),
    /// `new Type(arguments)`
    New(String, Vec<Expr>),
    /// The symbols in a cell of a `(list)` column.
    List(Vec<String>),
    /// An unused slot of a struct, once that has been spread.
    Padding,
    /// A part that lowering has already computed.
    Held(Operand),
    /// A rule's body that could not be read.
    Hole,
}

/// The place of a statement among all of them. A declaration holds for the statements after it.
pub(crate) type Time = usize;

/// One row of a table.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Row {
    pub cells: Vec<Kind>,
    pub span: Span,
}

/// A query given as a call.
pub(crate) struct Query {
    pub file: FileId,
    /// There is none if it did not parse.
    pub goal: Option<Expr>,
}

/// One top-level form of a file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Statement {
    Clause(Expr),
    Require(Expr),
    Table(Expr),
    Function(Expr),
    Struct(Expr),
    Signature(Expr),
    Global(Expr),
    /// `extern`, any word that says what kind, and the rest.
    Extern(Option<String>, Expr),
    /// The contents of a CSV file. If it `is_late`, it comes from `load_table`, and earlier clauses may use it.
    Rows {
        name: String,
        arity: usize,
        rows: Vec<Row>,
        span: Span,
        is_late: bool,
    },
    /// What follows comes from `load`, so earlier clauses may use its tables.
    Loaded,
}

impl Statement {
    /// Without any keyword.
    pub fn span(&self) -> Option<Span> {
        use Statement::{Clause, Extern, Function, Global, Loaded, Require, Rows, Signature, Struct, Table};
        match self {
            Clause(expr)
            | Require(expr)
            | Table(expr)
            | Function(expr)
            | Struct(expr)
            | Signature(expr)
            | Global(expr)
            | Extern(_, expr) => Some(expr.span),
            Rows { span, .. } => Some(*span),
            Loaded => None,
        }
    }
}

impl Expr {
    /// The name and the arguments of a call or a bare symbol.
    pub fn literal(&self) -> Option<(&str, &[Expr])> {
        match &self.kind {
            Kind::Call(name, arguments) => Some((name, arguments)),
            Kind::Symbol(name) => Some((name, &[])),
            _ => None,
        }
    }

    pub fn is_constant(&self) -> bool {
        use Kind::{Bool, Float, Int, Null, Padding, String, Symbol};
        matches!(self.kind, Symbol(_) | String(_) | Int(_) | Float(_) | Bool(_) | Null | Padding)
    }

    pub fn with(&self, kind: Kind) -> Self {
        Self { kind, span: self.span }
    }

    /// Visits this expression and every one inside it. The parser bounds the depth.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        visit(self);
        match &self.kind {
            Kind::Call(_, arguments) | Kind::New(_, arguments) => {
                arguments.iter().for_each(|argument| argument.walk(visit))
            }
            Kind::Member(object, _, arguments) => {
                std::iter::once(&**object).chain(arguments.iter().flatten()).for_each(|part| part.walk(visit))
            }
            Kind::Component(object, _) => object.walk(visit),
            _ => {}
        }
    }
}
