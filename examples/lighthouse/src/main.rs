//! A small text adventure: relight the lamp before the ferry reaches the rocks.
//!
//! Play with `cargo run -p lighthouse`. It saves to `lighthouse.json`, or to the file that you name as an argument.

mod game;
mod world;

mod story {
    step_runtime::include_built!("story");
}

use std::env;
use std::error::Error;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, Write};
use std::path::PathBuf;

use game::Game;

const PAGE_WIDTH: usize = 78;

fn main() -> Result<(), Box<dyn Error>> {
    let save_file = PathBuf::from(env::args_os().nth(1).unwrap_or_else(|| "lighthouse.json".into()));
    let mut game = Game::new(RandomState::new().hash_one(()));
    let (mut lines, mut screen) = (io::stdin().lock().split(b'\n'), io::stdout().lock());
    writeln!(screen, "{}", textwrap::fill(&game.opening()?, PAGE_WIDTH))?;

    while !game.is_over() {
        write!(screen, "\n> ")?;
        screen.flush()?;
        let Some(line) = lines.next().transpose()? else { return Ok(writeln!(screen)?) };
        let line = String::from_utf8_lossy(&line);
        let reply = match line.trim().to_lowercase().as_str() {
            "" => continue,
            "quit" => break,
            "save" => game.save(&save_file),
            "load" => game.load(&save_file),
            _ => game.turn(&line),
        };
        let reply = reply.unwrap_or_else(|error| format!("That did not work: {error}"));
        writeln!(screen, "{}", textwrap::fill(&reply, PAGE_WIDTH))?;
    }
    Ok(())
}
