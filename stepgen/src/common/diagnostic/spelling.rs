//! Guesses which name a misspelt one was meant to be.

/// Makes guesses until it has done a fixed amount of work, so that many slips in a huge program cannot stall a build.
pub(crate) struct Speller {
    /// Roughly, in characters compared.
    fuel: usize,
}

impl Default for Speller {
    fn default() -> Self {
        Self { fuel: 30_000_000 }
    }
}

impl Speller {
    /// The candidate that `name` is most likely a slip for. Letter case is ignored, and the first of equals wins.
    pub fn nearest<'a>(&mut self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
        // Edit distance takes quadratic time.
        const LONGEST_NAME: usize = 100;
        const COST_OF_A_LOOK: usize = 8;
        if name.len() > LONGEST_NAME {
            return None;
        }
        let (wanted, length) = (name.to_lowercase(), name.chars().count());
        let (letters, mut tolerance, mut best) = (letter_set(&wanted), (length / 3).min(3), None);
        for candidate in candidates {
            let Some(fuel) = self.fuel.checked_sub(COST_OF_A_LOOK) else { break };
            self.fuel = fuel;
            if candidate == name
                || candidate.len() > 2 * LONGEST_NAME
                || candidate.chars().count().abs_diff(length) > tolerance
            {
                continue;
            }
            // Each edit brings in one new letter at most, which rules out most candidates cheaply.
            let lowered = candidate.to_lowercase();
            self.fuel = self.fuel.saturating_sub(length);
            if (letter_set(&lowered) & !letters).count_ones() as usize > tolerance {
                continue;
            }
            self.fuel = self.fuel.saturating_sub(length * length);
            let distance = strsim::osa_distance(&wanted, &lowered);
            if distance <= tolerance && (best.is_none() || distance < tolerance) {
                (best, tolerance) = (Some(candidate), distance);
            }
        }
        best
    }
}

fn letter_set(word: &str) -> u128 {
    word.chars().fold(0, |set, letter| set | 1 << (u32::from(letter) % u128::BITS))
}

/// [`Speller::nearest`], for a single guess.
pub(crate) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    Speller::default().nearest(name, candidates)
}
