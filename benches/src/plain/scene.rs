//! `programs/scene` in plain Rust.

use super::sentence;

#[derive(Clone, Copy, Debug)]
struct Guest {
    name: &'static str,
    pronoun: &'static str,
    trade: &'static str,
    is_muddy: bool,
}

const fn guest(name: &'static str, pronoun: &'static str, trade: &'static str, is_muddy: bool) -> Guest {
    Guest { name, pronoun, trade, is_muddy }
}

/// The guests, and who owes whom. A game would load these, so the optimiser must not see through them.
#[derive(Debug)]
pub struct Cast {
    guests: Vec<Guest>,
    debts: Vec<(usize, usize)>,
}

impl Default for Cast {
    fn default() -> Self {
        let guests = vec![
            guest("odile", "she", "astronomer", false),
            guest("bram", "he", "brewer", true),
            guest("kit", "they", "engraver", false),
            guest("yusuf", "he", "notary", false),
            guest("marta", "she", "organist", false),
            guest("ren", "they", "falconer", true),
        ];
        std::hint::black_box(Self { guests, debts: vec![(1, 3), (2, 4), (5, 0)] })
    }
}

struct Scene<'c> {
    cast: &'c Cast,
    /// A bit for each guest.
    introduced: u32,
    present: u32,
    last: Option<usize>,
    is_plural: bool,
}

impl Cast {
    /// Writes the scene, from a fresh state, into an empty buffer.
    pub fn bench(&self, out: &mut String) {
        let mut scene = Scene { cast: self, introduced: 0, present: 0, last: None, is_plural: false };
        (0..self.guests.len()).for_each(|who| scene.arrive(who, out));
        let present = scene.present;
        let feuds = self.debts.iter().filter(|(a, b)| present >> a & present >> b & 1 == 1);
        for (&(a, b), tension) in feuds.zip(1..) {
            sentence(out, |out| {
                scene.mention(a, out);
                scene.verb(" avoid", out);
                out.push_str(" the eye of ");
                scene.mention(b, out);
            });
            sentence(out, |out| out.push_str(if tension > 2 { "a glass breaks" } else { "the talk falters" }));
        }
    }

    fn detail(&self, who: usize) -> &'static str {
        let details = [
            (self.debts.iter().any(|debt| debt.0 == who), 3, "an empty purse"),
            (self.guests[who].is_muddy, 2, "mud to the knees"),
            (self.debts.iter().any(|debt| debt.1 == who), 1, "a list of debts"),
            (true, 0, "a polite nod"),
        ];
        details.into_iter().filter(|detail| detail.0).max_by_key(|detail| detail.1).map_or("", |detail| detail.2)
    }
}

impl Scene<'_> {
    fn arrive(&mut self, who: usize, out: &mut String) {
        sentence(out, |out| {
            self.mention(who, out);
            self.verb(" enter", out);
            out.push_str(" with ");
            out.push_str(self.cast.detail(who));
        });
        sentence(out, |out| {
            self.mention(who, out);
            self.verb(" take", out);
            out.push_str(" a seat");
        });
        self.present |= 1 << who;
    }

    fn verb(&self, stem: &str, out: &mut String) {
        out.push_str(stem);
        if !self.is_plural {
            out.push('s');
        }
    }

    fn mention(&mut self, who: usize, out: &mut String) {
        let guest = self.cast.guests[who];
        if self.last == Some(who) {
            self.is_plural = guest.pronoun == "they";
            return out.push_str(guest.pronoun);
        }
        if self.introduced >> who & 1 == 0 {
            out.push_str(if guest.trade.starts_with(['a', 'e', 'i', 'o', 'u']) { "an " } else { "a " });
            out.push_str(guest.trade);
            out.push_str(" named ");
        }
        let start = out.len();
        out.push_str(guest.name);
        out[start..=start].make_ascii_uppercase();
        (self.introduced, self.last, self.is_plural) = (self.introduced | 1 << who, Some(who), false);
    }
}
