//! A checksum of what serde is shown of a save, so that it is the same in every format and on every platform.
//!
//! It is 64-bit FNV-1a, which no change of one byte gets past. Saves hold it, so what is fed to it must never change.

use std::fmt::Error;

use serde::Serialize;
use serde::ser::{Impossible, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple, Serializer};

use super::format::Body;

/// Sixteen hexadecimal digits, since JavaScript would round a number.
pub(super) fn of(body: &Body) -> Result<String, Error> {
    let mut sum = Sum(0xcbf2_9ce4_8422_2325);
    body.serialize(&mut sum).map(|()| format!("{:016x}", sum.0))
}

struct Sum(u64);

type Fed = Result<(), Error>;

impl Sum {
    fn number(&mut self, number: u64) -> &mut Self {
        self.bytes(&number.to_le_bytes())
    }

    fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.0 = bytes.iter().fold(self.0, |sum, &byte| (sum ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3));
        self
    }
}

macro_rules! integers {
    ($($method:ident $type:ty),*) => {$(
        fn $method(self, value: $type) -> Fed {
            self.number(value as u64);
            Ok(())
        }
    )*};
}

/// For the shapes that a save does not have.
macro_rules! refused {
    ($($method:ident($($parameter:ty),*) -> $result:ty;)*) => {$(
        fn $method(self, $(_: $parameter),*) -> Result<$result, Error> {
            Err(Error)
        }
    )*};
}

impl Serializer for &mut Sum {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;
    type SerializeTupleStruct = Impossible<(), Error>;
    type SerializeTupleVariant = Impossible<(), Error>;
    type SerializeMap = Impossible<(), Error>;

    integers!(serialize_bool bool, serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64);
    integers!(serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_char char);

    refused! {
        serialize_f32(f32) -> ();
        serialize_f64(f64) -> ();
        serialize_bytes(&[u8]) -> ();
        serialize_unit() -> ();
        serialize_unit_struct(&'static str) -> ();
        serialize_tuple_struct(&'static str, usize) -> Self::SerializeTupleStruct;
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Self::SerializeTupleVariant;
        serialize_map(Option<usize>) -> Self::SerializeMap;
    }

    fn serialize_str(self, text: &str) -> Fed {
        self.number(text.len() as u64).bytes(text.as_bytes());
        Ok(())
    }

    fn serialize_none(self) -> Fed {
        self.serialize_bool(false)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Fed {
        value.serialize(self.number(1))
    }

    fn serialize_unit_variant(self, _: &'static str, variant: u32, _: &'static str) -> Fed {
        self.serialize_u32(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Fed {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        variant: u32,
        _: &'static str,
        value: &T,
    ) -> Fed {
        value.serialize(self.number(variant.into()))
    }

    fn serialize_seq(self, length: Option<usize>) -> Result<Self, Error> {
        Ok(self.number(length.ok_or(Error)? as u64))
    }

    fn serialize_tuple(self, _: usize) -> Result<Self, Error> {
        Ok(self)
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Self, Error> {
        Ok(self)
    }

    fn serialize_struct_variant(self, _: &'static str, variant: u32, _: &'static str, _: usize) -> Result<Self, Error> {
        Ok(self.number(variant.into()))
    }
}

macro_rules! compounds {
    ($($trait:ident $method:ident($($key:ty)?),)*) => {$(
        impl $trait for &mut Sum {
            type Ok = ();
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $(_: $key,)? part: &T) -> Fed {
                part.serialize(&mut **self)
            }

            fn end(self) -> Fed {
                Ok(())
            }
        }
    )*};
}

compounds! {
    SerializeSeq serialize_element(),
    SerializeTuple serialize_element(),
    SerializeStruct serialize_field(&'static str),
    SerializeStructVariant serialize_field(&'static str),
}
