//! What the output holds besides words: markers, and how each word was typed.

macro_rules! markers {
    ($($variant:ident $name:literal)*) => {
        /// An instruction to the layout, written as one word in brackets.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Marker {
            $(#[doc = concat!("`[", $name, "]`")] $variant,)*
        }

        impl Marker {
            /// Every marker, so that `ALL[marker as usize] == marker`.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The word between the brackets.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The marker that is written with this word.
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

markers! {
    NewLine "newline" Paragraph "paragraph" FreshLine "freshLine" ForceSpace "forceSpace"
    A "a" An "an" S "s" Es "es" Is "is" Has "has"
    Singular "singular" Plural "plural"
    FirstPerson "firstPerson" SecondPerson "secondPerson" ThirdPerson "thirdPerson"
    SentenceCase "sentenceCase" VerbatimCase "verbatimCase" TitleCase "titleCase"
    CapitalizeAll "capitalizeAll" AllCaps "allCaps" AllLower "allLower" RestoreCase "restoreCase"
    Ed "ed" Was "was" Join "join"
    OpenGroup "open group" Touch "touch group" CloseGroup "close group" Space "typed space" SoftSpace "soft space"
}

impl Marker {
    /// Those that the parser knows. A program may have tasks with the names of the later ones, which are built-ins.
    pub const FIRST: &[Self] = Self::ALL.split_at(Self::Ed as usize).0;

    /// Whether it only records where an author typed white space. No script can name, read or count such a marker.
    ///
    /// A *group* is a row of things typed with nothing between them, any of which may print nothing.
    #[inline]
    pub const fn is_spacing(self) -> bool {
        self as u8 >= Self::OpenGroup as u8
    }
}

/// How a token stood in the source. Only the natural layout reads it, and unification never does.
///
/// A printed value has no flags. The flags record what was typed; the layout decides what that means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Style(pub u8);

impl Style {
    /// A value printed by a call.
    pub const PLAIN: Self = Self(0);
    /// The token before is literal text of the same run, so `TOUCHES_LEFT` alone decides the space between them.
    pub const INSIDE_RUN: Self = Self(1);
    /// No white space was typed between this token and the token, call, substitution or marker before it.
    /// Never set at the start of a body, a branch or quoted text.
    pub const TOUCHES_LEFT: Self = Self(2);
    /// The same for what follows it. Never set at the end of a body, a branch or quoted text.
    pub const TOUCHES_RIGHT: Self = Self(4);
    /// Typed as a straight `"`. The token's text holds the curl that the classic layout gives it.
    pub const STRAIGHT_QUOTE: Self = Self(8);
    /// A text-mode bar string. The token's text starts with the space that the classic layout prints.
    pub const BAR_STRING: Self = Self(16);
    /// A mark that starts a word from the host, as in `?x` or `.5`, or a printed tuple. It neither closes the text
    /// before it nor opens a tag.
    pub const LEADS_WORD: Self = Self(32);
    /// The token starts inside BBCode or a placeholder, which goes on to its first `]` or `}`.
    pub const STARTS_IN_MARKUP: Self = Self(64);
    /// The token ends inside such markup, which began at its last `[` or `{`.
    pub const ENDS_IN_MARKUP: Self = Self(128);
    /// Both of those, to test for either or to clear them.
    pub(crate) const IN_MARKUP: Self = Self::STARTS_IN_MARKUP.with(Self::ENDS_IN_MARKUP);

    /// Whether every flag of `flags` is set.
    pub const fn has(self, flags: Self) -> bool {
        self.0 & flags.0 == flags.0
    }

    /// Whether any flag of `flags` is set.
    pub const fn has_any(self, flags: Self) -> bool {
        self.0 & flags.0 != 0
    }

    /// This style with `flags` cleared.
    #[must_use]
    pub const fn without(self, flags: Self) -> Self {
        Self(self.0 & !flags.0)
    }

    /// This style with `flags` set too.
    #[must_use]
    pub const fn with(self, flags: Self) -> Self {
        Self(self.0 | flags.0)
    }
}
