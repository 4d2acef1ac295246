//! Step values as plain Rust data.

mod text;

use std::borrow::Cow;

pub use text::{Text, Token, flag_markup, text_from_tokens, text_into_tokens};

/// Any Step value that can cross to or from Rust.
///
/// Most code never names it, since ordinary Rust types convert through [`ToStep`](crate::ToStep) and
/// [`FromStep`](crate::FromStep).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A variable with no value. As an argument, it is an output.
    Unbound,
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// An integer.
    Int(i32),
    /// A float.
    Float(f32),
    /// A string, such as `old_mill`; in BotL, a symbol.
    String(String),
    /// Quoted text.
    Text(Text),
    /// `[a b c]`.
    Tuple(Vec<Value>),
    /// A list grown by `add`, front first.
    List(Vec<Value>),
    /// `{name: value}`.
    Structure(Vec<(String, Value)>),
    /// A dictionary, in insertion order.
    Map(Vec<(Value, Value)>),
    /// A set, in insertion order.
    Set(Vec<Value>),
    /// A stack, top first.
    Stack(Vec<Value>),
    /// A queue, oldest first.
    Queue(Vec<Value>),
    /// Items and their priorities, highest first.
    MaxQueue(Vec<(Value, f32)>),
    /// Items and their priorities, lowest first.
    MinQueue(Vec<(Value, f32)>),
    /// The task with this name.
    Task(String),
    /// One of the game's own values.
    Handle(Handle),
}

impl Value {
    /// What to call this kind of value in a message.
    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Self::Unbound => "an unbound variable",
            Self::Null => "null",
            Self::Bool(_) => "a boolean",
            Self::Int(_) => "an integer",
            Self::Float(_) => "a float",
            Self::String(_) => "a string",
            Self::Text(_) => "text",
            Self::Tuple(_) => "a tuple",
            Self::List(_) => "a list",
            Self::Structure(_) => "a feature structure",
            Self::Map(_) => "a dictionary",
            Self::Set(_) => "a set",
            Self::Stack(_) => "a stack",
            Self::Queue(_) => "a queue",
            Self::MaxQueue(_) | Self::MinQueue(_) => "a priority queue",
            Self::Task(_) => "a task",
            Self::Handle(_) => "a handle",
        }
    }
}

/// One of the game's own values, such as an entity id. A script can only pass it on, store it and compare it.
///
/// `extern type Entity.` generates a Rust type `Entity` that crosses as a handle of that kind.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Handle {
    /// The name of its type. Handles of different kinds never unify.
    pub kind: Cow<'static, str>,
    /// Whatever identifies the value.
    pub bits: u64,
}

/// Crosses to Step as a stack, where a plain `Vec` would be a tuple. The top is last, as `Vec::push` leaves it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stack<T>(pub Vec<T>);

/// Crosses to BotL as a string such as `"Wren"`, where a plain `String` would be a symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Quoted(pub String);
