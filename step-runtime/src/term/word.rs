//! The encoding of a term in one machine word.

use crate::layout::Marker;

macro_rules! tags {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// The kind of a [`Term`]. Kinds from `Tuple` on own a run of arena cells.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        pub enum Tag {
            $($(#[$doc])* $name,)*
        }

        const TAGS: [Tag; 32] = {
            let mut table = [Tag::Blank; 32];
            $(table[Tag::$name as usize] = Tag::$name;)*
            table
        };
    };
}

tags! {
    /// A string that the program spells out. No `String` term has the same characters.
    Symbol,
    /// A 32-bit integer.
    Int,
    /// `true` or `false`.
    Bool,
    /// `null`.
    Null,
    /// `empty`.
    EmptyList,
    /// A task or built-in, by its place in the program.
    Task,
    /// A layout marker inside text.
    Marker,
    /// A method, by its place in the program.
    Method,
    /// A 32-bit float. It is no index key, because `0.0` and `-0.0` unify.
    Float,
    /// A literal run of text, by its place in the program.
    Phrase,
    /// Fifty-six raw bits: a count, an identity, or up to seven bytes of a string.
    Bits,
    /// No value: an unset global, or a table cell that matches anything.
    Blank,
    /// In a template, a cell still to be made into a variable.
    Hole,
    /// In a template, the value of a global.
    Global,
    /// A BotL collection or box, by its place in the state.
    Object,
    /// A reference to a cell, which is unbound while it refers to itself.
    Variable,
    /// The elements.
    Tuple,
    /// The tokens, then the style of each.
    Text,
    /// A head and a tail.
    Cons,
    /// A list grown by `add`: a head, and a tail that is a tuple.
    List,
    /// A string made at run time, as `Bits`.
    String,
    /// One cell that leads to a chain of `[name value next]`, ending in an unbound cell.
    Structure,
    /// An identity, then keys and values, and then perhaps a trie of those.
    Dictionary,
    /// An identity, a discipline, a count and a heap of items.
    Queue,
    /// An identity, the patterns and the goals.
    Lambda,
    /// A host's opaque value: its type's name and two halves of its bits.
    Handle,
    /// A method entry: the method, the frame before and the caller's frame.
    Frame,
    /// In a template, an operator and its operands.
    Formula,
    /// A BotL string made at run time, which wraps a `String` so that it differs from a symbol.
    Quoted,
}

const TAG_MASK: u64 = 0x1f;
/// Set unless the term is certain to hold no variable cell and no feature structure.
const OPEN: u64 = 0x80;
/// Set on a bar list that is known to end in a tuple.
const FINISHED: u64 = 0x40;
const SIZE_SHIFT: u32 = 8;
const PAYLOAD_SHIFT: u32 = 32;

/// A Step value: a tag, a 24-bit size and a 32-bit payload or arena address.
///
/// Equal words are equal values, but equal values need not be equal words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(u64);

impl Term {
    /// The most cells that one term can own.
    pub const MAX_SIZE: usize = (1 << 24) - 1;
    /// `null`
    pub const NULL: Self = Self::atom(Tag::Null, 0);
    /// What fills the unused slots of a BotL struct.
    pub const PADDING: Self = Self::atom(Tag::Null, 1);
    /// `true`
    pub const TRUE: Self = Self::atom(Tag::Bool, 1);
    /// `false`
    pub const FALSE: Self = Self::atom(Tag::Bool, 0);
    /// `empty`
    pub const EMPTY_LIST: Self = Self::atom(Tag::EmptyList, 0);
    /// `[]`
    pub const NIL: Self = Self::atom(Tag::Tuple, 0);
    /// An unset global, or a table cell that matches anything.
    pub const BLANK: Self = Self(Tag::Blank as u64 | OPEN);
    /// A new unnamed variable, as an element of a tuple being built.
    pub const HOLE: Self = Self(Tag::Hole as u64 | OPEN);

    /// A term that owns no cells.
    #[inline]
    pub const fn atom(tag: Tag, payload: u32) -> Self {
        Self(tag as u64 | (payload as u64) << PAYLOAD_SHIFT)
    }

    /// An integer.
    #[inline]
    pub const fn int(value: i32) -> Self {
        Self::atom(Tag::Int, value as u32)
    }

    /// A float. Every NaN becomes the same one, so that they unify.
    #[inline]
    pub const fn float(value: f32) -> Self {
        Self::atom(Tag::Float, if value.is_nan() { 0x7fc0_0000 } else { value.to_bits() })
    }

    /// A boolean.
    #[inline]
    pub const fn bool(value: bool) -> Self {
        Self::atom(Tag::Bool, value as u32)
    }

    /// The string with this number in the program.
    #[inline]
    pub const fn symbol(number: u32) -> Self {
        Self::atom(Tag::Symbol, number)
    }

    /// The BotL string that is spelt like this symbol. To Step it is a string too, though not an equal one.
    #[inline]
    #[must_use]
    pub const fn quoted(self) -> Self {
        Self(self.0 | 1 << SIZE_SHIFT)
    }

    /// Whether this came from [`Self::quoted`].
    #[inline]
    pub const fn is_quoted_symbol(self) -> bool {
        self.is(Tag::Symbol) && self.size() == 1
    }

    /// The task with this number in the program.
    #[inline]
    pub const fn task(number: u32) -> Self {
        Self::atom(Tag::Task, number)
    }

    /// The literal run with this number in the program.
    #[inline]
    pub const fn phrase(number: u32) -> Self {
        Self::atom(Tag::Phrase, number)
    }

    /// A layout marker.
    #[inline]
    pub const fn marker(marker: Marker) -> Self {
        Self::atom(Tag::Marker, marker as u32)
    }

    /// The low 56 bits of `value`.
    #[inline]
    pub const fn bits(value: u64) -> Self {
        Self(Tag::Bits as u64 | value << SIZE_SHIFT)
    }

    /// A new variable that prints with the symbol `name`, as an element of a tuple being built.
    #[inline]
    pub const fn hole(name: Self) -> Self {
        let label = name.index() + 1;
        if label > Self::MAX_SIZE { Self::HOLE } else { Self(Self::HOLE.0 | (label as u64) << SIZE_SHIFT) }
    }

    /// A term that owns `size` cells from `address`, all of them settled.
    #[inline]
    pub const fn compound(tag: Tag, address: usize, size: usize) -> Self {
        let address = if size == 0 { 0 } else { address };
        Self(tag as u64 | (size as u64) << SIZE_SHIFT | (address as u64) << PAYLOAD_SHIFT)
    }

    /// The term with this encoding.
    #[inline]
    pub const fn from_word(word: u64) -> Self {
        Self(word)
    }

    /// The encoding.
    #[inline]
    pub const fn word(self) -> u64 {
        self.0
    }

    /// The kind.
    #[inline]
    pub const fn tag(self) -> Tag {
        TAGS[(self.0 & TAG_MASK) as usize]
    }

    /// Whether the term is of this kind.
    #[inline]
    pub const fn is(self, tag: Tag) -> bool {
        // Most atoms are never open, and then one comparison of the low byte will do.
        if (tag as u8) < Tag::Blank as u8 { self.0 as u8 == tag as u8 } else { self.0 & TAG_MASK == tag as u64 }
    }

    /// Whether this refers to a variable's cell. After resolving, that means unbound.
    #[inline]
    pub const fn is_variable(self) -> bool {
        self.0 as u8 == (Tag::Variable as u64 | OPEN) as u8
    }

    /// Whether the term equals another exactly when their words are equal.
    #[inline]
    pub const fn is_key(self) -> bool {
        self.0 & TAG_MASK < Tag::Float as u64
    }

    /// Whether the term may hold a variable cell or a feature structure.
    #[inline]
    pub const fn is_open(self) -> bool {
        self.0 & OPEN != 0
    }

    #[inline]
    pub(crate) const fn is_compound(self) -> bool {
        self.0 & TAG_MASK >= Tag::Tuple as u64
    }

    /// Whether the term refers to cells at or above `address`.
    #[inline]
    pub(crate) const fn points_from(self, address: usize) -> bool {
        self.index() >= address && (self.is_variable() || self.is_compound() && self.size() > 0)
    }

    /// Whether this is a tuple, text, a bar list or a list that is not empty.
    #[inline]
    pub(crate) const fn is_sequence(self) -> bool {
        (self.0 & TAG_MASK).wrapping_sub(Tag::Tuple as u64) <= Tag::List as u64 - Tag::Tuple as u64
    }

    #[inline]
    pub(crate) const fn is_string(self) -> bool {
        self.is(Tag::Symbol) || self.is(Tag::String)
    }

    /// Whether this is a plain tuple of `size` elements, in one comparison.
    #[inline]
    pub(crate) const fn is_tuple_of(self, size: usize) -> bool {
        self.0 as u32 & !(OPEN as u32) == Tag::Tuple as u32 | (size as u32) << SIZE_SHIFT
    }

    /// The payload as an address, or as a number in one of the program's lists.
    #[inline]
    pub const fn index(self) -> usize {
        (self.0 >> PAYLOAD_SHIFT) as usize
    }

    /// How many cells a compound owns.
    #[inline]
    pub const fn size(self) -> usize {
        (self.0 as u32 >> SIZE_SHIFT) as usize
    }

    /// The payload of an `Int`.
    #[inline]
    pub const fn as_int(self) -> i32 {
        (self.0 >> PAYLOAD_SHIFT) as i32
    }

    /// The payload of a `Float`.
    #[inline]
    pub const fn as_float(self) -> f32 {
        f32::from_bits((self.0 >> PAYLOAD_SHIFT) as u32)
    }

    #[inline]
    pub(crate) const fn as_bits(self) -> u64 {
        self.0 >> SIZE_SHIFT
    }

    #[inline]
    pub(crate) fn as_marker(self) -> Marker {
        Marker::ALL[self.index()]
    }

    /// The symbol that a variable prints with.
    pub(crate) fn label(self) -> Option<Self> {
        self.size().checked_sub(1).map(|number| Self::symbol(number as u32))
    }

    /// The variable at `address` that a hole stands for, or that replaces another variable.
    #[inline]
    pub(crate) const fn variable_at(self, address: usize) -> Self {
        Self(self.0 & 0xffff_ff00 | Tag::Variable as u64 | OPEN | (address as u64) << PAYLOAD_SHIFT)
    }

    #[inline]
    pub(crate) const fn moved_to(self, address: usize) -> Self {
        Self(self.0 & 0xffff_ffff | (address as u64) << PAYLOAD_SHIFT)
    }

    /// This term after the cells at or above `from` have moved to `to`.
    #[inline]
    pub(crate) const fn relocated(self, from: usize, to: usize) -> Self {
        if self.points_from(from) { self.moved_to(self.index() - from + to) } else { self }
    }

    #[inline]
    pub(crate) const fn retagged(self, tag: Tag) -> Self {
        Self(self.0 & !TAG_MASK | tag as u64)
    }

    /// This term, open if `other` is.
    #[inline]
    #[must_use]
    pub const fn holding(self, other: Self) -> Self {
        Self(self.0 | other.0 & OPEN)
    }

    /// This bar list, which is known to end in a tuple.
    #[inline]
    pub(crate) const fn finished(self) -> Self {
        Self(self.0 | FINISHED)
    }

    #[inline]
    pub(crate) const fn is_finished(self) -> bool {
        self.0 & FINISHED != 0
    }

    /// A non-empty tuple without its first element.
    #[inline]
    pub(crate) const fn rest(self) -> Self {
        if self.size() == 1 { Self::NIL } else { Self(self.0 + (1 << PAYLOAD_SHIFT) - (1 << SIZE_SHIFT)) }
    }

    /// Text as the tuple of its tokens.
    #[inline]
    pub(crate) const fn tokens(self) -> Self {
        Self::compound(Tag::Tuple, self.index(), self.size() / 2)
    }
}
