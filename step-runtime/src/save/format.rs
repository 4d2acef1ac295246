//! The body of a save, which must stay readable for ever. Version 2 has the body of version 1, and a checksum.
//!
//! JSON depends on the names here, and binary formats on the order. So never rename, reorder or remove anything, and
//! never add a field. New kinds of state are new variants at the end of [`Record`], [`Entry`] or [`Item`].

use crate::layout::Style;

pub(super) const VERSION: u32 = 2;

/// Longer strings are entries, so that each is written once however often it is used.
pub(super) const LONGEST_INLINE_STRING: usize = 64;

/// What each bit of a token's style means, from the lowest.
pub(super) const STYLE_BITS: [Style; 8] = [
    Style::INSIDE_RUN,
    Style::TOUCHES_LEFT,
    Style::TOUCHES_RIGHT,
    Style::STRAIGHT_QUOTE,
    Style::BAR_STRING,
    Style::LEADS_WORD,
    Style::STARTS_IN_MARKUP,
    Style::ENDS_IN_MARKUP,
];

macro_rules! saved {
    ($($definition:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(rename_all = "snake_case", deny_unknown_fields))]
        $definition
    )*};
}

saved! {
    #[derive(Default)]
    pub(super) struct Body {
        /// The state of a PCG XSL RR 128/64 (MCG) generator, as 32 hexadecimal digits.
        pub generator: String,
        pub records: Vec<Record>,
        /// Each refers only to earlier ones, so nothing is nested or cyclic.
        pub entries: Vec<Entry>,
    }

    pub(super) enum Record {
        Global(Global),
        Facts(Table),
        Counter(Counter),
        /// The exclusion-logic tree. Each key comes after its parent and its older siblings.
        Exclusion(Vec<Key>),
        /// A BotL collection. It is no entry, since it may contain itself.
        Collection(Collection),
        /// The saved globals that play has never assigned.
        Unassigned(Vec<String>),
        /// The script's `renamed` declarations, which the save's names already follow: each kind, old name and new name.
        Renames(Vec<(String, String, String)>),
        /// What `defaultSearchLimit` has set.
        CallLimit(i32),
    }

    pub(super) struct Collection {
        pub kind: CollectionKind,
        pub items: Vec<Item>,
    }

    #[derive(Copy)]
    pub(super) enum CollectionKind {
        Array,
        ArrayList,
        HashSet,
    }

    pub(super) struct Global {
        pub name: String,
        pub value: Item,
    }

    pub(super) struct Table {
        pub task: String,
        pub arity: u32,
        /// Whether `now` is known to have updated the task, which makes it a fluent.
        pub updated: bool,
        /// Oldest first. For a BotL table, whose task is `name/arity`, they replace the rows that the script gives.
        pub rows: Vec<Row>,
    }

    pub(super) struct Row {
        pub arguments: Vec<Item>,
        pub holds: bool,
        /// What a remembered call printed.
        pub text: Option<Item>,
    }

    pub(super) struct Counter {
        pub task: String,
        /// `sequence`, `cool`, `once`, or `calls` for the task's call count.
        pub kind: String,
        /// The method's arguments as they are written.
        pub head: String,
        /// Hashes of the method's text, with `/` between them. Version 1 has only the first. See `counters::Key`.
        pub fingerprint: String,
        /// Tells apart the counters that agree on all of the above, from 1.
        pub ordinal: u32,
        pub value: Count,
    }

    #[derive(Copy, PartialOrd, Ord)]
    pub(super) enum Count {
        /// Below 2^53, so that JavaScript reads it exactly.
        Count(u64),
        /// A `[once]` that has been passed.
        Spent,
    }

    pub(super) struct Key {
        /// The place of an earlier key.
        pub parent: Option<u32>,
        /// Whether it follows `!` rather than `/`.
        pub exclusive: bool,
        pub key: Item,
    }

    /// A value that is written where it is used.
    pub(super) enum Item {
        /// The place of an entry, from 0.
        Entry(u32),
        Null,
        Bool(bool),
        Int(i32),
        /// The shortest decimal that reads back exactly, `NaN`, `inf` or `-inf`. JSON numbers cannot hold them all.
        Float(String),
        String(String),
        EmptyList,
        /// The constant that queues grow from. A queue that has been emptied is another one.
        EmptyQueue(Order),
        Marker(String),
        Task(String),
        /// A built-in whose name a task of the program has taken.
        Builtin(String),
        Method(Method),
        /// The name of a global with no value, as reflection shows it.
        Global(String),
        /// Something that cannot be saved. Loading drops whatever holds it.
        Opaque,
        /// The place of a record among the collections, from 0.
        Collection(u32),
        /// What fills out a BotL struct.
        Padding,
    }

    pub(super) struct Method {
        pub task: String,
        /// In load order, from 1.
        pub position: u32,
    }

    /// A value that is written once and used by its place. Values with the same `identity` unify.
    pub(super) enum Entry {
        String(String),
        /// Strings and markers, each with its style.
        Text(Vec<(Item, u8)>),
        Tuple(Vec<Item>),
        /// A tuple without its first elements.
        Tail { of: Item, skip: u32 },
        /// A list grown by `add`: at least one item, and then those of another list.
        List { items: Vec<Item>, rest: Item },
        /// `[items... | tail]`, with at least one item.
        BarList { items: Vec<Item>, tail: Item },
        Structure(Vec<(Item, Item)>),
        Dictionary { identity: u32, pairs: Vec<(Item, Item)> },
        /// In removal order, or insertion order for a set. Only a priority queue has priorities, one for each item.
        Queue { identity: u32, order: Order, items: Vec<Item>, priorities: Vec<Item> },
        Lambda { identity: u32, patterns: Vec<Item>, goals: Vec<Item> },
        /// An unbound variable of a lambda.
        Variable { number: u32, name: Option<String> },
        /// The bits are in decimal, since JavaScript would round a number.
        Handle { kind: String, bits: String },
        Frame { method: Method, before: Option<Item>, caller: Option<Item> },
        /// A BotL string.
        Quoted(Item),
    }

    #[derive(Copy)]
    pub(super) enum Order {
        Highest,
        Lowest,
        Stack,
        Queue,
        Set,
    }
}
