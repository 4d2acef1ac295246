//! The version around a save's body, for serde.
//!
//! A newer save deserialises without its body, and loading it gives the error. An error here would not do, since
//! postcard throws messages away. The body's key holds the version too, so a map's keys may come in any order.

use std::fmt;

use serde::de::{self, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::format::{Body, VERSION};
use super::{Save, checksum};
use crate::State;

const VERSION_KEY: &str = "version";
const FIRST_KEY: &str = "version_1";
const SECOND_KEY: &str = "version_2";

/// What stands under [`SECOND_KEY`].
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Sealed<B> {
    checksum: String,
    state: B,
}

impl From<Sealed<Body>> for Save {
    fn from(Sealed { checksum, state }: Sealed<Body>) -> Self {
        Self { is_altered: checksum::of(&state) != Ok(checksum), ..Self::of(state) }
    }
}

fn unread(version: u32) -> Save {
    Save { version, ..Save::of(Body::default()) }
}

/// Writes the state's [`Save`].
impl Serialize for State {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_save().serialize(serializer)
    }
}

/// A save from a newer release cannot be written again, since its contents were not read. Nor can a damaged one, which
/// would then pass for sound.
impl Serialize for Save {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let body = self.readable_body().map_err(ser::Error::custom)?;
        let mut fields = serializer.serialize_struct("Save", 2)?;
        fields.serialize_field(VERSION_KEY, &self.version)?;
        fields.serialize_field(
            SECOND_KEY,
            &Sealed { checksum: checksum::of(body).map_err(ser::Error::custom)?, state: body },
        )?;
        fields.end()
    }
}

/// This checks only the shape. [`Module::load`](crate::Module::load) checks the version, the checksum and the contents.
impl<'de> Deserialize<'de> for Save {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("Save", &[VERSION_KEY, FIRST_KEY, SECOND_KEY], Envelope)
    }
}

#[derive(Deserialize)]
#[serde(field_identifier)]
enum Field {
    #[serde(rename = "version")]
    Version,
    #[serde(rename = "version_1")]
    First,
    #[serde(rename = "version_2")]
    Second,
    #[serde(other)]
    Other,
}

struct Envelope;

impl<'de> Visitor<'de> for Envelope {
    type Value = Save;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a Step save")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Save, A::Error> {
        match fields.next_element()?.ok_or_else(|| de::Error::missing_field(VERSION_KEY))? {
            1 => fields.next_element()?.map(Save::of).ok_or_else(|| de::Error::missing_field(FIRST_KEY)),
            VERSION => {
                fields.next_element::<Sealed<_>>()?.map(Save::from).ok_or_else(|| de::Error::missing_field(SECOND_KEY))
            }
            version => {
                // Formats that can skip a value insist on it, and those that cannot do not mind.
                while let Ok(Some(IgnoredAny)) = fields.next_element() {}
                Ok(unread(version))
            }
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Save, A::Error> {
        let (mut version, mut first, mut second) = (None, None, None::<Sealed<_>>);
        while let Some(field) = fields.next_key()? {
            match field {
                Field::Version if version.is_some() => return Err(de::Error::duplicate_field(VERSION_KEY)),
                Field::First if first.is_some() => return Err(de::Error::duplicate_field(FIRST_KEY)),
                Field::Second if second.is_some() => return Err(de::Error::duplicate_field(SECOND_KEY)),
                Field::Version => version = Some(fields.next_value()?),
                Field::First if version.is_none_or(|version| version == 1) => first = Some(fields.next_value()?),
                Field::Second if version.is_none_or(|version| version == VERSION) => {
                    second = Some(fields.next_value()?)
                }
                _ => fields.next_value().map(|IgnoredAny| ())?,
            }
        }
        match version.ok_or_else(|| de::Error::missing_field(VERSION_KEY))? {
            1 => first.map(Save::of).ok_or_else(|| de::Error::missing_field(FIRST_KEY)),
            VERSION => second.map(Save::from).ok_or_else(|| de::Error::missing_field(SECOND_KEY)),
            version => Ok(unread(version)),
        }
    }
}
