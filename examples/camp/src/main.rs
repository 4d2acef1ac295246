//! An afternoon at a camp. BotL picks what each traveller does, and Step tells it.

use step_runtime::{Error, HostResult};

mod story {
    step_runtime::include_built!("story");
}

struct Weather {
    is_raining: bool,
}

impl story::Host for Weather {
    fn raining(&self) -> HostResult<bool> {
        Ok(self.is_raining)
    }
}

fn main() -> Result<(), Error> {
    let mut camp = story::Module::with_seed(1);
    for hour in 1..=5 {
        let mut weather = Weather { is_raining: hour == 3 || hour == 4 };
        let sky = if weather.is_raining { "rain" } else { "sun" };
        println!("{hour} o'clock, {sky}: {}", camp.text(story::hour().with(&mut weather))?);
    }
    Ok(())
}
