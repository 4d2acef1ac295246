//! A call that is ready to run, and the traits by which rustc checks its arguments and answers.

use std::borrow::Cow;
use std::marker::PhantomData;

use super::convert::{FromStep, ToStep};
use crate::error::Error;
use crate::machine::{Flow, Machine};
use crate::operations::new_variable;
use crate::term::Term;
use crate::value::Value;

/// A call of a task of the script `S`, to hand to a [`Module`](crate::Module).
///
/// The generated module has a function for each task that makes one. `A` is its arguments, `T` their declared types
/// and `H` its host.
#[derive(Clone, Debug)]
#[must_use = "a call does nothing until a module runs it"]
pub struct Call<S, A, T = Untyped, H = ()> {
    pub(super) name: Cow<'static, str>,
    /// The task's place in the compiled program. A reloaded program is searched by name instead.
    pub(super) number: Option<u32>,
    pub(super) arguments: A,
    pub(super) host: H,
    types: PhantomData<fn() -> (S, T)>,
}

impl<S, A: Arguments<Untyped>> Call<S, A> {
    /// A call of the task with this name, checked only when it runs.
    ///
    /// The arguments are a Rust tuple such as `("wolf", Out)`, or a `Vec` of [`Value`]s.
    pub fn named(task: impl Into<String>, arguments: A) -> Self {
        Self { name: Cow::Owned(task.into()), number: None, arguments, host: (), types: PhantomData }
    }
}

impl<S, A, T> Call<S, A, T> {
    /// Lends the call the game's implementation of the script's `Host` trait.
    pub fn with<H: ?Sized>(self, host: &mut H) -> Call<S, A, T, &mut H> {
        Call { name: self.name, number: self.number, arguments: self.arguments, host, types: PhantomData }
    }
}

/// A call of the task with this number in the compiled program.
#[inline]
pub fn numbered_call<S, A, T>(number: u32, name: &'static str, arguments: A) -> Call<S, A, T> {
    Call { name: Cow::Borrowed(name), number: Some(number), arguments, host: (), types: PhantomData }
}

/// An argument whose value you want back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Out;

/// An argument that may have any value: Step's `?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Any;

/// The type of a parameter that was declared without one.
#[derive(Clone, Copy, Debug)]
pub enum Untyped {}

mod sealed {
    use crate::error::Error;
    use crate::machine::{Flow, Machine};
    use crate::term::Term;
    use crate::value::Value;

    pub trait Pass {
        /// Adds the argument to `terms`, and to `outputs` if its value is wanted.
        fn pass(&self, m: &mut Machine<'_>, terms: &mut Vec<Term>, outputs: &mut Vec<Term>) -> Flow;
    }

    /// Says whether an argument for a parameter of type `T` is an output.
    pub trait Direction<T> {
        /// The types of the call's outputs from this argument on, as nested pairs.
        type Outputs<Rest>;
    }

    /// Like `Pass`, for all the arguments of a call.
    pub trait PassAll {
        fn pass_all(&self, m: &mut Machine<'_>, terms: &mut Vec<Term>, outputs: &mut Vec<Term>) -> Flow;
    }

    /// The declared type of an output that can be read as `R`.
    #[diagnostic::on_unimplemented(message = "an output of type `{Self}` cannot be read as `{R}`")]
    pub trait Output<R> {}

    /// Implemented by the outputs and not by `R`, so that rustc can infer `R` from declared types.
    pub trait Read<R> {
        fn read(values: &mut dyn Iterator<Item = Result<Value, Error>>) -> Result<R, Error>;
    }

    /// The outputs of a call whose arguments are known only at run time.
    pub enum Uncounted {}
}

pub(super) use sealed::PassAll;
use sealed::{Direction, Output, Pass, Read, Uncounted};

/// What can be passed for a parameter of type `T`: [`Out`], [`Any`], or a value.
///
/// For an untyped parameter the value is any [`ToStep`]. For a typed one it is a `T` or a reference to one, or a
/// `&str` for a `String`, or a slice for a `Vec`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be passed for this parameter of a Step task",
    label = "the parameter is `{T}`",
    note = "pass `Out`, `Any`, or a value of the parameter's type; an `Untyped` parameter takes any `ToStep`"
)]
pub trait Arg<T = Untyped>: Pass + Direction<T> {}

impl<V: ToStep> Pass for V {
    #[inline]
    fn pass(&self, m: &mut Machine<'_>, terms: &mut Vec<Term>, _: &mut Vec<Term>) -> Flow {
        self.to_term(m).map(|term| terms.push(term))
    }
}

impl Pass for Any {
    fn pass(&self, m: &mut Machine<'_>, terms: &mut Vec<Term>, _: &mut Vec<Term>) -> Flow {
        terms.push(new_variable(m, Term::HOLE));
        Ok(())
    }
}

impl Pass for Out {
    fn pass(&self, m: &mut Machine<'_>, terms: &mut Vec<Term>, outputs: &mut Vec<Term>) -> Flow {
        Any.pass(m, terms, outputs).map(|()| outputs.extend(terms.last()))
    }
}

#[diagnostic::do_not_recommend]
impl<T> Arg<T> for Out {}

impl<T> Direction<T> for Out {
    type Outputs<Rest> = (T, Rest);
}

macro_rules! inputs {
    ($([$($generics:tt)*] $parameter:ty: $argument:ty,)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Arg<$parameter> for $argument {}

        impl<$($generics)*> Direction<$parameter> for $argument {
            type Outputs<Rest> = Rest;
        }
    )*};
}

inputs! {
    [T] T: Any,
    [V: ToStep] Untyped: V,
    [T: ToStep] T: T,
    [T: ToStep] T: &T,
    [] String: &str,
    [] Option<String>: Option<&str>,
    [T: ToStep] Vec<T>: &[T],
    [T: ToStep, const N: usize] Vec<T>: [T; N],
    [T: ToStep, const N: usize] Vec<T>: &[T; N],
    [const N: usize] Vec<String>: [&str; N],
    [const N: usize] Vec<String>: &[&str; N],
    [] Vec<String>: &[&str],
}

/// All the arguments of a [`Call`]: a tuple of [`Arg`]s, or [`Value`]s in a `Vec` or an array.
///
/// Among `Value`s, each [`Value::Unbound`] is an output, and the answer is a `Vec<Value>`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of arguments",
    note = "use a tuple such as `(x,)` or a `Vec<Value>`"
)]
pub trait Arguments<T>: PassAll {
    /// The types of the outputs, as nested pairs.
    #[doc(hidden)]
    type Outputs;
}

/// Says that a call's outputs can be read as `R`: a [`FromStep`] type for one [`Out`], and a tuple for several.
#[diagnostic::on_unimplemented(
    message = "this call's `Out` arguments do not give the answer that is asked for",
    label = "this needs one `Out` for each part of the answer",
    note = "pass `Out` for each value that you want back; one gives a value of the parameter's type, and several give a tuple"
)]
pub trait Answer<R>: Read<R> {}

#[diagnostic::do_not_recommend]
impl<Outputs: Read<R>, R> Answer<R> for Outputs {}

impl<R> Output<R> for Untyped {}
impl<R: FromStep> Output<R> for R {}

fn read_next<R: FromStep>(values: &mut dyn Iterator<Item = Result<Value, Error>>) -> Result<R, Error> {
    R::from_step(values.next().unwrap_or(Ok(Value::Unbound))?)
}

impl<T: Output<R>, R: FromStep> Read<R> for (T, ()) {
    fn read(values: &mut dyn Iterator<Item = Result<Value, Error>>) -> Result<R, Error> {
        read_next(values)
    }
}

impl Read<Vec<Value>> for Uncounted {
    fn read(values: &mut dyn Iterator<Item = Result<Value, Error>>) -> Result<Vec<Value>, Error> {
        values.collect()
    }
}

macro_rules! value_lists {
    ($([$($generics:tt)*] $type:ty,)*) => {$(
        impl<$($generics)*> PassAll for $type {
            fn pass_all(&self, m: &mut Machine<'_>, terms: &mut Vec<Term>, outputs: &mut Vec<Term>) -> Flow {
                self.iter().try_for_each(|value| if *value == Value::Unbound { Out.pass(m, terms, outputs) } else { value.pass(m, terms, outputs) })
            }
        }

        impl<$($generics)*> Arguments<Untyped> for $type {
            type Outputs = Uncounted;
        }
    )*};
}

value_lists!([] Vec<Value>, [const N: usize] [Value; N],);

impl PassAll for () {
    #[inline]
    fn pass_all(&self, _: &mut Machine<'_>, _: &mut Vec<Term>, _: &mut Vec<Term>) -> Flow {
        Ok(())
    }
}

impl Arguments<Untyped> for () {
    type Outputs = ();
}

macro_rules! outputs {
    () => { () };
    ($argument:ident: $type:ty $(, $rest:ident: $rest_type:ty)*) => { <$argument as Direction<$type>>::Outputs<outputs!($($rest: $rest_type),*)> };
}

macro_rules! pairs {
    () => { () };
    ($first:ident $($rest:ident)*) => { ($first, pairs!($($rest)*)) };
}

macro_rules! tuples {
    ($last:ident $last_type:ident $last_value:ident) => {
        tuples!(@arguments $last $last_type $last_value);
    };
    ($first:ident $first_type:ident $first_value:ident $($argument:ident $type:ident $value:ident)+) => {
        tuples!(@arguments $first $first_type $first_value $($argument $type $value)+);
        tuples!(@answer $first $first_type $($argument $type)+);
        tuples!($($argument $type $value)+);
    };
    (@arguments $($argument:ident $type:ident $value:ident)+) => {
        impl<$($argument: Pass),+> PassAll for ($($argument,)+) {
            fn pass_all(&self, m: &mut Machine<'_>, terms: &mut Vec<Term>, outputs: &mut Vec<Term>) -> Flow {
                let ($($value,)+) = self;
                $($value.pass(m, terms, outputs)?;)+
                Ok(())
            }
        }

        impl<$($argument: Arg),+> Arguments<Untyped> for ($($argument,)+) {
            type Outputs = outputs!($($argument: Untyped),+);
        }

        impl<$($type, $argument: Arg<$type>),+> Arguments<($($type,)+)> for ($($argument,)+) {
            type Outputs = outputs!($($argument: $type),+);
        }
    };
    (@answer $($answer:ident $type:ident)+) => {
        impl<$($type: Output<$answer>, $answer: FromStep),+> Read<($($answer,)+)> for pairs!($($type)+) {
            fn read(values: &mut dyn Iterator<Item = Result<Value, Error>>) -> Result<($($answer,)+), Error> {
                Ok(($(read_next::<$answer>(values)?,)+))
            }
        }
    };
}

tuples!(A TA a B TB b C TC c D TD d E TE e F TF f G TG g H TH h I TI i J TJ j K TK k L TL l);
