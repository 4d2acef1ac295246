//! Step source as written: what the parser and the CSV reader give to lowering.

pub(crate) use step_runtime::internal::{Operator, Renamed, Token, Trait};

use crate::common::text::Span;

/// A word and where it stands. A local's name has no `?`, and a global's has no `^`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

/// What a file holds, including the forms that only a project can expand.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Definition {
    Item(Item),
    Require(Name),
    FolderStructure(Declaration),
    Rename(Rename),
    Words(Vec<WordForm>),
}

/// What an `english` line says of a word, or a table of a cell.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WordForm {
    pub kind: Trait,
    pub word: String,
    pub form: String,
}

/// `renamed global Old to New.`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rename {
    pub kind: Renamed,
    pub old: Name,
    pub new: Name,
}

/// One top-level definition of a project.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Item {
    Method(Method),
    Declaration(Declaration),
    /// `initially: body`, as a method with no arguments.
    Initially(Method),
    Extern(Extern),
    /// A definition whose head could not be read, or a table's row.
    Hole(Hole),
}

/// Source that could not be read, with what can be guessed of it from its words.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Hole {
    pub span: Span,
    /// The tasks whose definitions seem to start in it.
    pub heads: Vec<Name>,
    /// Every word, since any of them may have been meant as code.
    pub words: Vec<String>,
    /// The variables and globals that stand where code does.
    pub terms: Vec<Term>,
    /// Whether it seems to have a `set`, a `now` or the like.
    pub changes_state: bool,
}

/// A bracket before a definition. It stays uninterpreted, because declaration groups give it its meaning.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Annotation {
    pub terms: Vec<Term>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Method {
    /// The weight of a CSV row or a folder arrives as a number annotation.
    pub annotations: Vec<Annotation>,
    pub name: Name,
    /// The head, with each guard replaced by the variable that it stands for.
    pub arguments: Vec<Term>,
    /// In running order, with `+`, `-` and `!` spelt out as `NonVar`, `Var` and `Ground`.
    pub guards: Vec<Call>,
    pub body: Vec<Statement>,
    /// From the name to the end of the body.
    pub span: Span,
}

/// Creates a task and fixes its argument count.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Declaration {
    pub annotations: Vec<Annotation>,
    pub kind: DeclarationKind,
    pub name: Name,
    pub parameters: Vec<Parameter>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DeclarationKind {
    /// `task`, or a task that a CSV header names.
    Task,
    /// `predicate`, or the task of a `folder_structure`.
    Predicate,
    Fluent,
}

/// `?name` or `(Type ?name)`. Any other term is only counted, and has neither part.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Parameter {
    pub name: Option<String>,
    /// A global such as `Int`, or a tuple such as `[List Int]`.
    pub type_term: Option<Term>,
    pub span: Span,
}

/// `extern KIND Name parameter... .`: something that the game supplies.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Extern {
    pub kind: ExternKind,
    pub name: Name,
    pub parameters: Vec<Parameter>,
}

/// The word after `extern`, which is the variant's name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExternKind {
    Predicate,
    Function,
    Text,
    Choice,
    Relation,
    Effect,
    Type,
    Global,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term {
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TermKind {
    /// A `?` that a guard stands for gets a name no author can write: `_`, a space and a number.
    Local(String),
    /// `?`
    Anonymous,
    Global(String),
    Null,
    Bool(bool),
    /// `empty`
    EmptyList,
    Int(i32),
    Float(f32),
    String(String),
    Text(Vec<Token>),
    /// Elements, and the term after `|`.
    Tuple(Vec<Term>, Option<Box<Term>>),
    Structure(Vec<(String, Term)>),
    /// Patterns, then goals.
    Lambda(Vec<Term>, Vec<Term>),
    /// Infix or prefix arithmetic. A binary operator has at least two operands and folds left to right, so a chain
    /// of one operator is one node; the parser supplies the missing operands of `@(+)` and `@(- x)`.
    Formula(Operator, Vec<Term>),
}

/// `[task argument...]` in a body.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Call {
    /// A bare token here is a `Global` whatever its spelling (`lower`, `/`, `0`), unless it is a local or a boolean.
    pub task: Term,
    pub arguments: Vec<Term>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Statement {
    pub kind: StatementKind,
    pub span: Span,
    /// What was typed before it. Only edition 2027 says, and there each marker is a statement of its own.
    pub gap: Option<Gap>,
}

/// The white space between two statements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    Nothing,
    LineBreak,
    Space,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum StatementKind {
    /// All the words and markers up to the next statement of another kind.
    Text(Vec<Token>),
    Call(Call),
    /// `V/R/T+U` has the stages `[[R], [T, U]]`, and a plain `V` has none. Each term is a local or a global.
    Substitution(Term, Vec<Vec<Term>>),
    Block(BlockKind, Vec<Vec<Statement>>),
    /// The subject, then each branch with its test. The subject is not yet among a test's arguments.
    Case(Term, Vec<(Option<Call>, Vec<Statement>)>),
    /// `[cool N]`
    Cool(i32),
    Once,
    /// `set`, or `now` with `=`, of a local or a global. `inc` and `dec` arrive as the `set` that they stand for.
    Set(Term, Term),
    /// `[add value G]`
    Add(Term, Name),
    /// `[removeNext pattern G]`
    RemoveNext(Term, Name),
    /// `[now update...]`
    Now(Vec<Term>),
    /// The whole of a body that could not be read.
    Hole(Hole),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum BlockKind {
    FirstOf,
    Randomly,
    /// `[randomly]`, with a weight for each branch.
    Weighted(Vec<f32>),
    Sequence,
    Cycle,
    Shuffle,
}
