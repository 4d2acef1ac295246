//! The seeded generator.
//!
//! Only raw bits come from `rand`: its distributions may change between releases and with its features, and the text
//! for a seed must not.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

#[derive(Clone, Debug)]
pub(crate) struct Random(pub Pcg64Mcg);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Mcg::seed_from_u64(seed))
    }

    /// A number below `count`. A choice of one draws nothing.
    #[inline]
    pub fn below(&mut self, count: u64) -> u64 {
        if count <= 1 { 0 } else { ((u128::from(self.0.next_u64()) * u128::from(count)) >> 64) as u64 }
    }

    /// A number from 0 up to, but not including, 1.
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// A standard normal number, by the ratio of uniforms. The logarithm only accepts or rejects, so the last digit
    /// of a platform's `ln` cannot reach the result.
    pub fn normal(&mut self) -> f64 {
        const HALF_HEIGHT: f64 = 0.857_763_884_960_706_9;
        loop {
            let u = 1.0 - self.fraction();
            let x = (2.0 * self.fraction() - 1.0) * HALF_HEIGHT / u;
            if x * x <= -4.0 * u.ln() {
                return x;
            }
        }
    }
}
