//! One way of timing for every contestant: the best of several batches, after a warm-up.

use std::time::{Duration, Instant};

/// How many batches are timed. The fastest counts, since noise only ever adds time.
pub const BATCHES: usize = 15;
/// Roughly how long a batch lasts.
pub const BATCH_TIME: Duration = Duration::from_millis(60);

/// Microseconds per call of `work`.
pub fn microseconds(mut work: impl FnMut()) -> f64 {
    let mut batch = |count: u32| {
        let start = Instant::now();
        (0..count).for_each(|_| work());
        start.elapsed()
    };
    let mut count = 1;
    while batch(count) < BATCH_TIME / 2 {
        count *= 2;
    }
    (0..BATCHES).map(|_| batch(count)).min().unwrap_or_default().as_secs_f64() * 1e6 / f64::from(count)
}
