//! What a program shows to Rust, and what it asks of it.

/// The declared type of a parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Any,
    Bool,
    Int,
    Float,
    String,
    /// A BotL string.
    #[cfg_attr(not(feature = "botl"), allow(dead_code))]
    Quoted,
    Text,
    /// One of the game's opaque types, by name.
    Handle(String),
    Option(Box<Type>),
    List(Box<Type>),
    Set(Box<Type>),
    Stack(Box<Type>),
    Queue(Box<Type>),
    Map(Box<Type>, Box<Type>),
    Tuple(Vec<Type>),
}

impl Type {
    /// What a value must be to have it, for a message.
    pub fn description(&self) -> String {
        match self {
            Self::Any => "any value",
            Self::Bool => "a boolean",
            Self::Int => "a whole number",
            Self::Float => "a number",
            Self::String | Self::Quoted => "a string",
            Self::Text => "quoted text",
            Self::Handle(name) => return format!("a `{name}`"),
            Self::Option(inner) => return format!("{} or null", inner.description()),
            Self::Map(..) => "a dictionary",
            Self::List(_) | Self::Set(_) | Self::Stack(_) | Self::Queue(_) | Self::Tuple(_) => "a tuple or list",
        }
        .to_owned()
    }

    /// As a script writes it.
    pub fn notation(&self) -> String {
        let applied = |name: &str, parts: &[&Self]| {
            format!("[{name} {}]", Vec::from_iter(parts.iter().map(|it| it.notation())).join(" "))
        };
        match self {
            Self::Any | Self::Bool | Self::Int | Self::Float | Self::String | Self::Quoted | Self::Text => {
                format!("{self:?}")
            }
            Self::Handle(name) => name.clone(),
            Self::Option(item) => applied("Option", &[item]),
            Self::List(item) => applied("List", &[item]),
            Self::Set(item) => applied("Set", &[item]),
            Self::Stack(item) => applied("Stack", &[item]),
            Self::Queue(item) => applied("Queue", &[item]),
            Self::Map(key, value) => applied("Map", &[key, value]),
            Self::Tuple(items) => applied("Tuple", &Vec::from_iter(items)),
        }
    }

    /// Whether its Rust type can be a key of a sorted map.
    pub fn is_ordered(&self) -> bool {
        match self {
            Self::Bool | Self::Int | Self::String | Self::Quoted | Self::Handle(_) => true,
            Self::Any | Self::Float | Self::Text | Self::Stack(_) => false,
            Self::Option(item) | Self::List(item) | Self::Set(item) | Self::Queue(item) => item.is_ordered(),
            Self::Map(_, value) => value.is_ordered(),
            Self::Tuple(items) => items.iter().all(Self::is_ordered),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Parameter {
    pub name: Option<String>,
    pub declared: Type,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Signature {
    pub parameters: Vec<Parameter>,
    /// The comment above its first definition.
    pub description: String,
    /// `file:line` of its first definition.
    pub place: String,
    pub is_main: bool,
    /// For a BotL predicate, the name that its Rust function is named after.
    pub predicate: Option<String>,
}

impl Signature {
    /// Whether it says that the game calls its task.
    pub fn is_for_game(&self) -> bool {
        self.is_main || self.parameters.iter().any(|parameter| parameter.declared != Type::Any)
    }
}

/// A task that the game supplies.
#[derive(Clone, Debug)]
pub(crate) struct Extern {
    pub kind: ExternKind,
    pub signature: Signature,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExternKind {
    /// A test of its arguments.
    Predicate,
    /// Gives its last argument from the others.
    Function,
    /// Prints.
    Text,
    /// Prints something else each time it is retried.
    Choice,
    /// Has any number of solutions, whichever arguments are bound.
    Relation,
    /// Acts on the game once the whole call has succeeded.
    Effect,
}

impl ExternKind {
    pub fn searches(self) -> bool {
        matches!(self, Self::Choice | Self::Relation)
    }
}
