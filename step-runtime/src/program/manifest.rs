//! What a program says about state from its earlier versions, and about its dealings with Rust. It is all by name, and
//! stays packed until a save or a script is loaded.

use std::collections::BTreeSet;

use super::packing::Pack;

/// The parts of a program that no call needs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Manifest {
    /// In the order in which they are carried out.
    pub renames: Vec<Rename>,
    /// What the program needs of its globals and facts.
    pub expectations: Vec<Expectation>,
    /// The name and the form of each extern, and of each task that is `[main]` or has types.
    pub interface: Vec<(String, String)>,
}

/// A `renamed` declaration.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Rename {
    pub kind: Renamed,
    pub old: String,
    pub new: String,
}

/// What has been renamed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Renamed {
    Global,
    Task,
    Symbol,
}

/// What a global, or one argument of some facts, must be.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Expectation {
    /// The name of the global, or of the facts' task.
    pub name: String,
    /// Which argument it is about, unless it is about a global.
    pub argument: Option<u32>,
    /// It applies only to the facts whose arguments are like these.
    pub pattern: Vec<Wanted>,
    /// The values that will do.
    pub wanted: Wanted,
    /// What is wrong with any other, in words that end a sentence about it.
    pub fault: String,
}

/// A set of values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Wanted {
    Any,
    Null,
    Bool,
    Int,
    Number,
    /// A string, or quoted text.
    String,
    /// One of the game's values, of the type with this name.
    Handle(String),
    /// One of these strings, or the ints that they spell.
    Words(BTreeSet<String>),
    /// Any collection of these.
    Items(Box<Self>),
    /// A dictionary or a feature structure.
    Map(Box<[Self; 2]>),
    Tuple(Vec<Self>),
    Either(Vec<Self>),
}

impl Manifest {
    /// The manifest as a string, which is empty if there is nothing in it.
    pub fn pack(&self) -> String {
        let mut out = String::new();
        if *self == Self::default() {
            return out;
        }
        pack_each(&self.renames, &mut out, |Rename { kind, old, new }, out| (*kind as u32, &**old, &**new).pack(out));
        pack_each(&self.expectations, &mut out, |expectation, out| {
            (&*expectation.name, expectation.argument, &*expectation.fault).pack(out);
            pack_each(&expectation.pattern, out, Wanted::pack);
            expectation.wanted.pack(out);
        });
        pack_each(&self.interface, &mut out, |(name, form), out| {
            [name, form].iter().for_each(|it| it.as_str().pack(out))
        });
        out
    }

    /// The reverse of [`Self::pack`].
    pub fn unpack(mut text: &str) -> Self {
        Self::read(&mut text).unwrap_or_default()
    }

    fn read(text: &mut &str) -> Option<Self> {
        let renames = unpack_each(text, |text| {
            let kind = *[Renamed::Global, Renamed::Task, Renamed::Symbol].get(u32::unpack(text)? as usize)?;
            Some(Rename { kind, old: string(text)?, new: string(text)? })
        })?;
        let expectations = unpack_each(text, |text| {
            let (name, argument, fault) = (string(text)?, Pack::unpack(text)?, string(text)?);
            Some(Expectation {
                name,
                argument,
                fault,
                pattern: unpack_each(text, Wanted::unpack)?,
                wanted: Wanted::unpack(text)?,
            })
        })?;
        Some(Self { renames, expectations, interface: unpack_each(text, |text| Some((string(text)?, string(text)?)))? })
    }
}

impl Wanted {
    fn pack(&self, out: &mut String) {
        let letter = match self {
            Self::Any => 'a',
            Self::Null => '0',
            Self::Bool => 'b',
            Self::Int => 'i',
            Self::Number => 'n',
            Self::String => 's',
            Self::Handle(_) => 'h',
            Self::Words(_) => 'w',
            Self::Items(_) => 'l',
            Self::Map(_) => 'm',
            Self::Tuple(_) => 't',
            Self::Either(_) => 'e',
        };
        out.push(letter);
        match self {
            Self::Handle(name) => name.as_str().pack(out),
            Self::Words(words) => pack_each(words, out, |word, out| word.as_str().pack(out)),
            Self::Items(item) => item.pack(out),
            Self::Map(sides) => sides.iter().for_each(|side| side.pack(out)),
            Self::Tuple(parts) | Self::Either(parts) => pack_each(parts, out, Self::pack),
            _ => {}
        }
    }

    fn unpack(text: &mut &str) -> Option<Self> {
        let letter;
        (letter, *text) = text.split_at_checked(1)?;
        Some(match letter {
            "0" => Self::Null,
            "b" => Self::Bool,
            "i" => Self::Int,
            "n" => Self::Number,
            "s" => Self::String,
            "h" => Self::Handle(string(text)?),
            "w" => Self::Words(unpack_each(text, string)?.into_iter().collect()),
            "l" => Self::Items(Box::new(Self::unpack(text)?)),
            "m" => Self::Map(Box::new([Self::unpack(text)?, Self::unpack(text)?])),
            "t" => Self::Tuple(unpack_each(text, Self::unpack)?),
            "e" => Self::Either(unpack_each(text, Self::unpack)?),
            _ => Self::Any,
        })
    }
}

fn string(text: &mut &str) -> Option<String> {
    <&str>::unpack(text).map(str::to_owned)
}

fn pack_each<I: IntoIterator<IntoIter: ExactSizeIterator>>(
    items: I,
    out: &mut String,
    pack: impl Fn(I::Item, &mut String),
) {
    let items = items.into_iter();
    (items.len() as u64).pack(out);
    items.for_each(|item| pack(item, out));
}

fn unpack_each<T>(text: &mut &str, unpack: impl Fn(&mut &str) -> Option<T>) -> Option<Vec<T>> {
    (0..u64::unpack(text)?).map(|_| unpack(text)).collect()
}
