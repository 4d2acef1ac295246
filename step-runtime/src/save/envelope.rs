//! The version around a save's body, for serde.
//!
//! A newer save deserialises without its body, and loading it gives the error. An error here would not do, since
//! postcard throws messages away. The body's key holds the version too, so a map's keys may come in any order.

use std::fmt;

use serde::de::{self, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Save;
use super::format::{Body, VERSION};
use crate::State;

const VERSION_KEY: &str = "version";
const BODY_KEY: &str = "version_1";

/// Writes the state's [`Save`].
impl Serialize for State {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_save().serialize(serializer)
    }
}

/// A save from a newer release cannot be written again, since its contents were not read.
impl Serialize for Save {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let body = self.readable_body().map_err(ser::Error::custom)?;
        let mut fields = serializer.serialize_struct("Save", 2)?;
        fields.serialize_field(VERSION_KEY, &self.version)?;
        fields.serialize_field(BODY_KEY, body)?;
        fields.end()
    }
}

/// This checks only the shape. [`Module::load`](crate::Module::load) checks the version and the contents.
impl<'de> Deserialize<'de> for Save {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("Save", &[VERSION_KEY, BODY_KEY], Envelope)
    }
}

#[derive(Deserialize)]
#[serde(field_identifier)]
enum Field {
    #[serde(rename = "version")]
    Version,
    #[serde(rename = "version_1")]
    Body,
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
        let version = fields.next_element()?.ok_or_else(|| de::Error::missing_field(VERSION_KEY))?;
        if version != VERSION {
            // Formats that can skip a value insist on it, and those that cannot do not mind.
            while let Ok(Some(IgnoredAny)) = fields.next_element() {}
            return Ok(Save { version, body: Body::default() });
        }
        let body = fields.next_element()?.ok_or_else(|| de::Error::missing_field(BODY_KEY))?;
        Ok(Save { version, body })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Save, A::Error> {
        let (mut version, mut body) = (None, None);
        while let Some(field) = fields.next_key()? {
            match field {
                Field::Version if version.is_some() => return Err(de::Error::duplicate_field(VERSION_KEY)),
                Field::Body if body.is_some() => return Err(de::Error::duplicate_field(BODY_KEY)),
                Field::Version => version = Some(fields.next_value()?),
                Field::Body if version.is_none_or(|version| version == VERSION) => body = Some(fields.next_value()?),
                _ => fields.next_value().map(|IgnoredAny| ())?,
            }
        }
        match version.ok_or_else(|| de::Error::missing_field(VERSION_KEY))? {
            VERSION => Ok(Save { version: VERSION, body: body.ok_or_else(|| de::Error::missing_field(BODY_KEY))? }),
            version => Ok(Save { version, body: Body::default() }),
        }
    }
}
