//! The checks that can be allowed or denied by name.

use std::fmt;
use std::str::FromStr;

use crate::common::unknown_name::UnknownName;

/// What to do when a [`Lint`] finds something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Say nothing.
    Allow,
    /// Report it and go on.
    Warn,
    /// Report it and refuse the program.
    Deny,
}

macro_rules! lints {
    ($($(#[doc = $doc:literal])* $variant:ident $name:literal $level:ident,)*) => {
        /// A check whose findings can be allowed, warned about or denied.
        ///
        /// Those that are errors by default are warnings in a lenient build.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Lint {
            $(
                $(#[doc = $doc])*
                #[doc = concat!("\n\nNamed `", $name, "`; [`Level::", stringify!($level), "`] by default.")]
                $variant,
            )*
        }

        impl Lint {
            /// Every lint.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name used in diagnostics and options, such as `undefined-task`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The level in a build that is not lenient and does not name this lint.
            pub const fn default_level(self) -> Level {
                match self {
                    $(Self::$variant => Level::$level,)*
                }
            }
        }
    };
}

lints! {
    /// A call of a task that nothing defines.
    UndefinedTask "undefined-task" Deny,
    /// A global that is read but never given a value.
    UnsetGlobal "unset-global" Deny,
    /// A call with more or fewer arguments than its task takes.
    ArgumentCount "argument-count" Deny,
    /// Code that is sure to raise an error if it is reached.
    CertainError "certain-error" Deny,
    /// A call whose constant arguments match no method.
    NoMatchingMethod "no-matching-method" Warn,
    /// A local variable that occurs only once in its method.
    SingletonVariable "singleton-variable" Warn,
    /// A task that nothing calls and that is not marked `[main]`.
    NeverCalled "never-called" Warn,
    /// A method that earlier methods leave no way to reach.
    UnreachableMethod "unreachable-method" Warn,
    /// A `[now ...]` inside `initially`, where it has no lasting effect.
    NowInInitially "now-in-initially" Warn,
    /// A file that was skipped, or whose encoding or form had to be guessed.
    FileForm "file-form" Warn,
    /// A definition that seems to run on into the next, for want of an `[end]`, a colon or a full stop.
    MissingEnd "missing-end" Warn,
    /// A habit from prose or another language that means something else in Step, such as `[Gold > 5]`.
    ForeignSyntax "foreign-syntax" Warn,
    /// A value that can reach a task that must succeed, and for which none of its methods does.
    UnhandledValue "unhandled-value" Warn,
    /// A value of the wrong kind that can reach arithmetic, a comparison, a built-in or a typed parameter.
    WrongKind "wrong-kind" Warn,
    /// A variable that is printed, stored or computed with while it has no value.
    UnboundVariable "unbound-variable" Warn,
    /// A test or a head that nothing which reaches it can pass.
    NeverPasses "never-passes" Warn,
    /// A task that is used as a test, but must succeed.
    TestCannotFail "test-cannot-fail" Warn,
    /// A task that must succeed, and whose every method is used up by `[once]`, `[cool]` or `[sequence]`.
    RunsOut "runs-out" Warn,
    /// Recursion that cannot end.
    EndlessRecursion "endless-recursion" Warn,
    /// Text that was plainly meant to print, and is dropped or rebuilt.
    LostText "lost-text" Warn,
}

impl fmt::Display for Lint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Lint {
    type Err = UnknownName;

    /// Accepts `_` for `-`, as rustc does.
    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find("lint", &name.replace('_', "-"), Self::ALL, Self::name)
    }
}
