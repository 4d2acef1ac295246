//! Ordinary Rust types as Step values.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};

use crate::error::{Error, ErrorKind};
use crate::machine::{Machine, Stop};
use crate::operations::{
    import_each, import_text, import_value, new_compound, new_handle, new_quoted, new_string, new_tuple,
};
use crate::term::{Tag, Term};
use crate::value::{Handle, Quoted, Stack, Text, Value};

/// A Rust value that can be passed to Step.
///
/// | Rust | Step |
/// |---|---|
/// | integers that fit in an `i32`; `f32`, `f64`; `bool` | int; float; boolean |
/// | `str`, `String`; [`Text`] | string; text |
/// | `Option` | the value, or `null` |
/// | tuples, arrays, slices, `Vec` | tuple |
/// | maps; sets; `VecDeque`; [`Stack`] | dictionary; set; queue; stack |
///
/// Hash maps and sets cross in sorted order, so that a seed still decides the text.
///
/// ```
/// use step_runtime::{Error, ToStep, Value};
///
/// enum Weather { Fair, Foul }
///
/// impl ToStep for Weather {
///     fn to_step(&self) -> Result<Value, Error> {
///         match self { Weather::Fair => "fair", Weather::Foul => "foul" }.to_step()
///     }
/// }
///
/// assert_eq!(Weather::Foul.to_step()?, Value::String("foul".into()));
/// # Ok::<(), Error>(())
/// ```
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be passed to Step", note = "implement `ToStep` for it")]
pub trait ToStep {
    /// The Step value.
    ///
    /// # Errors
    /// If Step cannot hold it, as with an integer beyond 32 bits.
    fn to_step(&self) -> Result<Value, Error>;

    /// The same as a term, for types that can get there without allocating.
    // It is here, and not in `internal`, since only a provided method lets such types replace the general way.
    #[doc(hidden)]
    fn to_term(&self, m: &mut Machine<'_>) -> Result<Term, Stop> {
        let value = self.to_step().map_err(|error| m.raise_error(error))?;
        import_value(m, &value)
    }
}

/// A Rust value that can be read from Step. The pairs are those of [`ToStep`].
///
/// Besides, a float can be read from an int, a `String` from text, and a `Vec`, `VecDeque` or set from any sequence.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be read from Step", note = "implement `FromStep` for it")]
pub trait FromStep: Sized {
    /// The Rust value.
    ///
    /// # Errors
    /// If the value is of another kind or out of range.
    fn from_step(value: Value) -> Result<Self, Error>;
}

fn mismatch(wanted: &str, found: &Value) -> Error {
    let kind = if *found == Value::Unbound { ErrorKind::Unbound } else { ErrorKind::Type };
    Error::new(kind, format!("expected {wanted}, but got {}", found.kind()))
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        impl ToStep for $type {
            fn to_step(&self) -> Result<Value, Error> {
                let too_big = |_| Error::new(ErrorKind::Type, format!("{self} does not fit in Step's 32-bit integers"));
                i32::try_from(*self).map(Value::Int).map_err(too_big)
            }
        }

        impl FromStep for $type {
            fn from_step(value: Value) -> Result<Self, Error> {
                let Value::Int(number) = value else { return Err(mismatch("an integer", &value)) };
                Self::try_from(number).map_err(|_| Error::new(ErrorKind::Type, format!("{number} does not fit in {}", stringify!($type))))
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 isize u8 u16 u32 u64 usize);

macro_rules! floats {
    ($($type:ty)*) => {$(
        impl ToStep for $type {
            fn to_step(&self) -> Result<Value, Error> {
                Ok(Value::Float(*self as f32))
            }
        }

        impl FromStep for $type {
            fn from_step(value: Value) -> Result<Self, Error> {
                match value {
                    Value::Int(number) => Ok(number as Self),
                    Value::Float(number) => Ok(number.into()),
                    other => Err(mismatch("a number", &other)),
                }
            }
        }
    )*};
}

floats!(f32 f64);

impl ToStep for bool {
    fn to_step(&self) -> Result<Value, Error> {
        Ok(Value::Bool(*self))
    }
}

impl FromStep for bool {
    fn from_step(value: Value) -> Result<Self, Error> {
        if let Value::Bool(truth) = value { Ok(truth) } else { Err(mismatch("a boolean", &value)) }
    }
}

/// Types that are a Step value as they stand, and reach the arena without a copy.
macro_rules! direct {
    ($($type:ty: |$this:ident, $m:ident| $value:expr, $term:expr;)*) => {$(
        impl ToStep for $type {
            fn to_step(&self) -> Result<Value, Error> {
                let $this = self;
                Ok($value)
            }

            fn to_term(&self, $m: &mut Machine<'_>) -> Result<Term, Stop> {
                let $this = self;
                $term
            }
        }
    )*};
}

direct! {
    str: |text, m| Value::String(text.to_owned()), new_string(m, text);
    String: |text, m| Value::String(text.clone()), new_string(m, text);
    Cow<'_, str>: |text, m| Value::String(text.to_string()), new_string(m, text);
    Quoted: |text, m| Value::String(text.0.clone()), new_quoted(m, &text.0);
    Text: |text, m| Value::Text(text.clone()), import_text(m, text);
    Handle: |handle, m| Value::Handle(handle.clone()), new_handle(m, &handle.kind, handle.bits);
    Value: |value, m| value.clone(), import_value(m, value);
}

impl FromStep for String {
    fn from_step(value: Value) -> Result<Self, Error> {
        match value {
            Value::String(text) => Ok(text),
            Value::Text(text) => Ok(text.to_string()),
            other => Err(mismatch("a string", &other)),
        }
    }
}

impl FromStep for Quoted {
    fn from_step(value: Value) -> Result<Self, Error> {
        String::from_step(value).map(Self)
    }
}

impl FromStep for Text {
    fn from_step(value: Value) -> Result<Self, Error> {
        if let Value::Text(text) = value { Ok(text) } else { Err(mismatch("quoted text", &value)) }
    }
}

impl FromStep for Handle {
    fn from_step(value: Value) -> Result<Self, Error> {
        if let Value::Handle(handle) = value { Ok(handle) } else { Err(mismatch("a handle", &value)) }
    }
}

/// The bits of a value that must be a handle of this kind.
pub fn handle_bits(kind: &str, value: Value) -> Result<u64, Error> {
    match value {
        Value::Handle(handle) if handle.kind == kind => Ok(handle.bits),
        Value::Handle(other) => {
            Err(Error::new(ErrorKind::Type, format!("expected `{kind}`, but got `{}`", other.kind)))
        }
        other => Err(mismatch(&format!("`{kind}`"), &other)),
    }
}

impl FromStep for Value {
    fn from_step(value: Value) -> Result<Self, Error> {
        Ok(value)
    }
}

impl<T: ToStep + ?Sized> ToStep for &T {
    fn to_step(&self) -> Result<Value, Error> {
        T::to_step(self)
    }

    fn to_term(&self, m: &mut Machine<'_>) -> Result<Term, Stop> {
        T::to_term(self, m)
    }
}

impl<T: ToStep> ToStep for Option<T> {
    fn to_step(&self) -> Result<Value, Error> {
        self.as_ref().map_or(Ok(Value::Null), T::to_step)
    }

    fn to_term(&self, m: &mut Machine<'_>) -> Result<Term, Stop> {
        self.as_ref().map_or(Ok(Term::NULL), |value| value.to_term(m))
    }
}

impl<T: FromStep> FromStep for Option<T> {
    fn from_step(value: Value) -> Result<Self, Error> {
        if value == Value::Null { Ok(None) } else { T::from_step(value).map(Some) }
    }
}

fn values<T: ToStep>(items: impl IntoIterator<Item = T>) -> Result<Vec<Value>, Error> {
    items.into_iter().map(|item| item.to_step()).collect()
}

fn sequence<T: FromStep, C: FromIterator<T>>(value: Value) -> Result<C, Error> {
    let items = match value {
        Value::Tuple(items) | Value::List(items) | Value::Set(items) | Value::Stack(items) | Value::Queue(items) => {
            items
        }
        Value::Text(text) => text.words().map(|word| Value::String(word.to_owned())).collect(),
        Value::MaxQueue(pairs) | Value::MinQueue(pairs) => values(pairs)?,
        other => return Err(mismatch("a tuple or collection", &other)),
    };
    items.into_iter().map(T::from_step).collect()
}

macro_rules! slices {
    ($([$($generics:tt)*] $type:ty,)*) => {$(
        impl<T: ToStep, $($generics)*> ToStep for $type {
            fn to_step(&self) -> Result<Value, Error> {
                values(self).map(Value::Tuple)
            }

            fn to_term(&self, m: &mut Machine<'_>) -> Result<Term, Stop> {
                import_each(m, self, |m, item| item.to_term(m), |m, terms| new_compound(m, Tag::Tuple, terms))
            }
        }
    )*};
}

slices!([] [T], [] Vec<T>, [const N: usize] [T; N],);

impl<T: FromStep> FromStep for Vec<T> {
    fn from_step(value: Value) -> Result<Self, Error> {
        sequence(value)
    }
}

impl<T: ToStep> ToStep for VecDeque<T> {
    fn to_step(&self) -> Result<Value, Error> {
        values(self).map(Value::Queue)
    }
}

impl<T: FromStep> FromStep for VecDeque<T> {
    fn from_step(value: Value) -> Result<Self, Error> {
        sequence(value)
    }
}

impl<T: ToStep> ToStep for Stack<T> {
    fn to_step(&self) -> Result<Value, Error> {
        values(self.0.iter().rev()).map(Value::Stack)
    }
}

impl<T: FromStep> FromStep for Stack<T> {
    fn from_step(value: Value) -> Result<Self, Error> {
        Ok(Self(Vec::from_step(value)?.into_iter().rev().collect()))
    }
}

impl<T: ToStep> ToStep for BTreeSet<T> {
    fn to_step(&self) -> Result<Value, Error> {
        values(self).map(Value::Set)
    }
}

impl<T: FromStep + Ord> FromStep for BTreeSet<T> {
    fn from_step(value: Value) -> Result<Self, Error> {
        sequence(value)
    }
}

impl<T: ToStep + Ord, S> ToStep for HashSet<T, S> {
    fn to_step(&self) -> Result<Value, Error> {
        self.iter().collect::<BTreeSet<_>>().to_step()
    }
}

impl<T: FromStep + Eq + Hash, S: BuildHasher + Default> FromStep for HashSet<T, S> {
    fn from_step(value: Value) -> Result<Self, Error> {
        sequence(value)
    }
}

fn entries<K: FromStep, V: FromStep, C: FromIterator<(K, V)>>(value: Value) -> Result<C, Error> {
    let pairs = match value {
        Value::Map(pairs) => pairs,
        Value::Structure(features) => features.into_iter().map(|(name, value)| (Value::String(name), value)).collect(),
        other => return Err(mismatch("a dictionary", &other)),
    };
    pairs.into_iter().map(|(key, value)| Ok((K::from_step(key)?, V::from_step(value)?))).collect()
}

impl<K: ToStep, V: ToStep> ToStep for BTreeMap<K, V> {
    fn to_step(&self) -> Result<Value, Error> {
        self.iter().map(|(key, value)| Ok((key.to_step()?, value.to_step()?))).collect::<Result<_, _>>().map(Value::Map)
    }
}

impl<K: FromStep + Ord, V: FromStep> FromStep for BTreeMap<K, V> {
    fn from_step(value: Value) -> Result<Self, Error> {
        entries(value)
    }
}

impl<K: ToStep + Ord, V: ToStep, S> ToStep for HashMap<K, V, S> {
    fn to_step(&self) -> Result<Value, Error> {
        self.iter().collect::<BTreeMap<_, _>>().to_step()
    }
}

impl<K: FromStep + Eq + Hash, V: FromStep, S: BuildHasher + Default> FromStep for HashMap<K, V, S> {
    fn from_step(value: Value) -> Result<Self, Error> {
        entries(value)
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $first_value:ident $($type:ident $value:ident)*) => {
        tuples!(@one $first $first_value $($type $value)*);
        tuples!($($type $value)*);
    };
    (@one $($type:ident $value:ident)*) => {
        impl<$($type: ToStep),*> ToStep for ($($type,)*) {
            fn to_step(&self) -> Result<Value, Error> {
                let ($($value,)*) = self;
                Ok(Value::Tuple(vec![$($value.to_step()?),*]))
            }

            fn to_term(&self, m: &mut Machine<'_>) -> Result<Term, Stop> {
                let ($($value,)*) = self;
                let elements = [$($value.to_term(m)?),*];
                Ok(new_tuple(m, &elements))
            }
        }

        impl<$($type: FromStep),*> FromStep for ($($type,)*) {
            fn from_step(value: Value) -> Result<Self, Error> {
                let [$($value),*] = exactly(value)?;
                Ok(($($type::from_step($value)?,)*))
            }
        }
    };
}

tuples!(A a B b C c D d E e F f G g H h I i J j K k L l);

fn exactly<const N: usize>(value: Value) -> Result<[Value; N], Error> {
    let wrong_length =
        |items: Vec<Value>| Error::new(ErrorKind::Type, format!("expected {N} elements, but got {}", items.len()));
    Vec::from_step(value)?.try_into().map_err(wrong_length)
}
