//! One game in progress: its turns, and saving and loading it.

use std::error::Error;
use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};
use step_runtime::{Save, Text};

use crate::story;
use crate::world::World;

/// What to show the player.
type Reply = Result<String, Box<dyn Error>>;

pub struct Game {
    world: World,
    tale: story::Module,
}

/// Written from references to the running game, and read as a `World` and a `Save`.
#[derive(Serialize, Deserialize)]
struct SaveFile<W, T> {
    world: W,
    tale: T,
}

impl Game {
    pub fn new(seed: u64) -> Self {
        Self { world: World::new(), tale: story::Module::with_seed(seed) }
    }

    pub fn is_over(&self) -> bool {
        self.world.is_over
    }

    pub fn opening(&mut self) -> Reply {
        Ok(self.tale.text(story::opening().with(&mut self.world))?)
    }

    pub fn turn(&mut self, line: &str) -> Reply {
        let reply = self.tale.text(story::obey(Text::new(line)).with(&mut self.world))?;
        if self.is_over() {
            return Ok(reply);
        }
        // A second call, so that it sees the effects of the first.
        let news = self.tale.text(story::ferry().with(&mut self.world))?;
        Ok(if news.is_empty() { reply } else { format!("{reply}\n\n{news}") })
    }

    pub fn save(&self, file: &Path) -> Reply {
        fs::write(file, serde_json::to_string_pretty(&SaveFile { world: &self.world, tale: self.tale.state() })?)?;
        Ok("Saved.".to_owned())
    }

    pub fn load(&mut self, file: &Path) -> Reply {
        let saved: SaveFile<World, Save> = serde_json::from_slice(&fs::read(file)?)?;
        // The tale goes first: if its save is refused, nothing has changed.
        let report = self.tale.load(&saved.tale)?;
        self.world = saved.world;
        let scene = self.tale.text(story::look().with(&mut self.world))?;
        let caveat = if report.is_empty() { "" } else { " The story has changed since, and some of it was forgotten." };
        Ok(format!("Loaded.{caveat}\n\n{scene}"))
    }
}
