//! The kinds of value, and those that each built-in needs.

use step_runtime::ErrorKind;

use super::builtins::Builtin;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Null,
    Bool,
    Int,
    Float,
    /// An int or a float.
    Number,
    String,
    Text,
    /// With or without a `|` tail.
    Tuple,
    /// A list or a priority queue.
    List,
    Structure,
    /// A task or a lambda.
    Task,
    /// A dictionary, one of the game's values, or the like.
    Other,
}

impl Kind {
    pub fn description(self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool => "a boolean",
            Self::Int => "a whole number",
            Self::Float => "a decimal number",
            Self::Number => "a number",
            Self::String => "a string",
            Self::Text => "quoted text",
            Self::Tuple => "a tuple",
            Self::List => "a list or queue",
            Self::Structure => "a feature structure",
            Self::Task => "a task",
            Self::Other => "an opaque value",
        }
    }
}

/// What one parameter of a built-in needs.
#[derive(Clone, Copy)]
pub(crate) struct Need {
    pub description: &'static str,
    pub kinds: &'static [Kind],
    /// The error for any other kind.
    pub mismatch: ErrorKind,
    /// The error for an unbound variable, unless one is welcome.
    pub unbound: Option<ErrorKind>,
}

impl Need {
    const fn new(description: &'static str, kinds: &'static [Kind]) -> Self {
        Self { description, kinds, mismatch: ErrorKind::Type, unbound: Some(ErrorKind::Type) }
    }

    const fn or_unbound(self) -> Self {
        Self { unbound: None, ..self }
    }

    /// Gives an unbound variable the error of that name.
    pub const fn bound(self) -> Self {
        Self { unbound: Some(ErrorKind::Unbound), ..self }
    }
}

pub(crate) const NUMBER: Need = Need::new("a number", &[Kind::Int, Kind::Float, Kind::Number]);
pub(crate) const INT: Need = Need::new("a whole number", &[Kind::Int, Kind::Number]);
const STRING: Need = Need::new("a string", &[Kind::String]);
const TEXT: Need = Need::new("quoted text", &[Kind::Text]);
const TUPLE: Need = Need::new("a tuple", &[Kind::Tuple, Kind::Text]);
const CALL: Need = Need::new("a call in brackets", &[Kind::Tuple, Kind::Text]);
pub(crate) const SEQUENCE: Need = Need::new("a tuple or list", &[Kind::Tuple, Kind::Text, Kind::List]);
const COLLECTION: Need = Need::new("a tuple or list", &[Kind::Tuple, Kind::Text, Kind::List, Kind::String]);
const STRUCTURE: Need = Need::new("a feature structure", &[Kind::Structure]);
const TASK: Need = Need::new("a task", &[Kind::Task]);
const VARIABLE: Need = Need { mismatch: ErrorKind::Unbound, ..Need::new("a variable with no value", &[]).or_unbound() };

/// What a built-in needs as one of its arguments, whatever the others are. Goals are left out.
pub(crate) fn need(builtin: &Builtin, position: usize) -> Option<Need> {
    Some(match (builtin.name, position) {
        ("<" | "<=" | ">" | ">=" | "RandomFloat" | "Gaussian", 0 | 1) | ("LinearInterpolate", 0) => NUMBER,
        ("BitSetsIntersect" | "RandomIntegerInclusive" | "RandomIntegerExclusive", 0 | 1)
        | ("FindAtMostNUnique" | "FindFirstNUnique", 0)
        | ("CountAttempts", 1) => INT,
        ("Nth", 1) => INT.or_unbound(),
        ("NumberWords" | "Ordinal" | "OrdinalWords", 0) => INT,
        ("Counted", 0) => NUMBER.bound(),
        ("Counted", 1) => Need::new("a string or quoted text", &[Kind::String, Kind::Text]).bound(),
        ("WriteList", 0) if builtin.function != "list_separator" => SEQUENCE,
        ("Downcased" | "Downcase" | "Upcased" | "Capitalized" | "Format", 0) | ("Contains", 0 | 1) => STRING,
        ("NounSingularPlural", 0 | 1) | ("StringForm", 1) => STRING.or_unbound(),
        ("Parse", 1) | ("AccumulateOutputWithSeparators", 2 | 3) => TEXT,
        ("Format", 1) | ("LinearInterpolate", 1 | 2) => TUPLE,
        ("ElStore" | "ElDelete", 0) => TUPLE.bound(),
        ("Map", 1..) => TUPLE.or_unbound(),
        ("Method" | "Symmetric" | "PartialOrder" | "FastPartialOrder", 0) | ("RightClosedOver", 1) => CALL,
        ("PreviousCall", 0) => CALL.or_unbound(),
        ("Length" | "Nth", 0) => SEQUENCE,
        ("FastMember", 1) | ("RandomElement", 0) => SEQUENCE.bound(),
        ("Member", 1) => COLLECTION,
        ("SampleFeatures", 0) => STRUCTURE,
        ("HasFeature" | "FeatureValue", 0) => STRUCTURE.or_unbound(),
        ("Map" | "Help" | "Listing" | "TaskSubtask" | "TaskProperty", 0) | ("TreeSearch", 3..) => TASK,
        ("TaskCalls", 0 | 1) | ("TaskMethod", 0) => TASK.or_unbound(),
        ("Sum" | "Product" | "Maximal" | "Minimal" | "Max" | "Min" | "CountAttempts", 0) | ("TreeSearch", 1) => {
            VARIABLE
        }
        _ => return None,
    })
}
