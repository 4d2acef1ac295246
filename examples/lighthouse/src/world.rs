//! The part of the game that Rust keeps, and the `Host` through which the scripts see and change it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use step_runtime::HostResult;

use crate::story;

const MINUTES_TO_THE_ROCKS: i32 = 40;
const FIRST_PLACES: [(&str, &str); 7] = [
    ("cat", "kitchen"),
    ("coat", "bedroom"),
    ("herring", "yard"),
    ("key", "hidden"),
    ("lamp", "lantern"),
    ("matches", "hidden"),
    ("oil", "boathouse"),
];

#[derive(Serialize, Deserialize)]
pub struct World {
    room: String,
    /// Where each thing is.
    places: BTreeMap<String, String>,
    minutes_left: i32,
    pub is_over: bool,
}

impl World {
    pub fn new() -> Self {
        Self {
            room: "kitchen".to_owned(),
            places: FIRST_PLACES.map(|(thing, place)| (thing.to_owned(), place.to_owned())).into(),
            minutes_left: MINUTES_TO_THE_ROCKS,
            is_over: false,
        }
    }
}

/// The trait comes from `story/game.step`. A relation has a method for each way that it can be asked.
impl story::Host for World {
    fn here(&self) -> HostResult<String> {
        Ok(self.room.clone())
    }

    fn at(&self, thing: &str, place: &str) -> HostResult<bool> {
        Ok(self.places.get(thing).is_some_and(|found| found == place))
    }

    fn at_in_out(&self, thing: &str) -> HostResult<impl IntoIterator<Item = String>> {
        Ok(self.places.get(thing).cloned())
    }

    fn at_out_in(&self, place: &str) -> HostResult<impl IntoIterator<Item = String>> {
        Ok(self.places.iter().filter(move |(_, found)| *found == place).map(|(thing, _)| thing.clone()))
    }

    fn at_out_out(&self) -> HostResult<impl IntoIterator<Item = (String, String)>> {
        Ok(self.places.iter().map(|(thing, place)| (thing.clone(), place.clone())))
    }

    fn minutes_left(&self) -> HostResult<i32> {
        Ok(self.minutes_left)
    }

    fn walk(&mut self, room: &str) -> HostResult<()> {
        self.room = room.to_owned();
        Ok(())
    }

    fn put(&mut self, thing: &str, place: &str) -> HostResult<()> {
        *self.places.get_mut(thing).ok_or_else(|| format!("the game has no {thing}"))? = place.to_owned();
        Ok(())
    }

    fn spend(&mut self, minutes: i32) -> HostResult<()> {
        self.minutes_left = self.minutes_left.saturating_sub(minutes);
        Ok(())
    }

    fn finish(&mut self) -> HostResult<()> {
        self.is_over = true;
        Ok(())
    }
}
