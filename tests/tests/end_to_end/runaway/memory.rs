//! Scripts that want ever more memory, and state that is large.

use step_runtime::{ErrorKind, Out};
use step_tests::engines::on_small_stack;

use super::{Checked, Game, MEMORY, assert_limited, attempt, story, tales};

/// Buffers double as they grow, and a call may go some way past its limit between two checks.
const MOST_AT_ONCE: u64 = 6 * MEMORY as u64;
const MOST_KEPT: i64 = 16 << 10;

fn assert_bounded(names: &str, cause: &str) {
    for mut tale in tales() {
        tale.limits_mut().calls = 0;
        // A program prepares its words for layout when it first prints.
        attempt(&mut tale, "Nothing").expect("text");
        for name in names.split_whitespace() {
            let memory = allocation_counter::measure(|| assert_limited(&mut tale, name, cause));
            assert!(memory.bytes_max < MOST_AT_ONCE && memory.bytes_current < MOST_KEPT, "{name}: {memory:?}");
        }
    }
}

#[test]
fn endless_output_is_stopped() {
    assert_bounded("Babble BabbleInLoop BabbleEach RepeatLong", "memory limit");
}

#[test]
fn values_tables_and_frontiers_cannot_grow_for_ever() {
    assert_bounded("GrowTerm GrowString GrowText GrowList GrowQueue GrowTree", "memory limit");
    assert_bounded("GrowTable GrowWideTable GatherAll GatherDistinct GrowFrontier", "memory limit");
}

#[test]
fn values_that_share_their_parts_cannot_be_spelt_out() {
    assert_bounded("CopyShared GatherShared OptionMany", "memory limit");
    assert_bounded("PrintShared ThrowShared LogMany", "too long to print");
    assert_bounded("AskShared", "a value for Rust");
}

#[test]
fn the_buffers_of_nested_built_ins_count_together() {
    assert_bounded("NestGathering NestBest NestShuffles NestGoals NestEntries", "memory limit");
}

#[test]
fn the_answers_gathered_for_rust_count() {
    for mut tale in tales() {
        let memory = allocation_counter::measure(|| {
            let answers = tale.all::<String, _, _, _>(story::large(Out).with(&mut Game));
            assert_eq!(answers.map_err(|error| error.kind()), Err(ErrorKind::Limit));
        });
        assert!(memory.bytes_max < MOST_AT_ONCE, "{memory:?}");
    }
}

#[test]
fn memory_that_is_given_back_stops_counting() -> Checked {
    for mut tale in tales() {
        tale.limits_mut().calls = 0;
        assert_eq!(attempt(&mut tale, "Churn")?, "Before after");
    }
    Ok(())
}

#[test]
fn short_calls_cannot_grow_the_state_past_the_limit() -> Checked {
    for mut tale in tales() {
        tale.limits_mut().memory_bytes = 100_000;
        let pushed = (0..10_000).take_while(|&n| tale.holds(story::push(n).with(&mut Game)).is_ok()).count();
        assert!((5_500..6_250).contains(&pushed), "{pushed} items of 16 bytes");
        tale.reset();
        // The first call may find the old state still there, and has it collected.
        let _ = attempt(&mut tale, "Nothing");
        let seen = (0..10_000).take_while(|&n| tale.holds(story::see(n).with(&mut Game)).is_ok()).count();
        assert!((1_000..2_000).contains(&seen), "{seen} facts");
        tale.reset();
        assert_eq!(attempt(&mut tale, "Nothing")?, "Before after");
    }
    Ok(())
}

#[test]
fn garbage_does_not_use_up_the_limit() -> Checked {
    for mut tale in tales() {
        // Over half of the limit, so that it would be reached before the arena had doubled.
        (0..40).try_for_each(|_| tale.holds(story::pile_up(1000).with(&mut Game)).map(drop))?;
        for _ in 0..100 {
            assert!(tale.holds(story::keep(1000).with(&mut Game))?);
        }
    }
    Ok(())
}

#[test]
fn long_lists_and_deep_terms_survive_collections() {
    for mut tale in tales() {
        (tale.limits_mut().calls, tale.limits_mut().memory_bytes) = (0, 64 << 20);
        on_small_stack(|| {
            tale.set(story::global::KEPT, "core").expect("a global");
            for _ in 0..100 {
                tale.holds(story::extend(1000).with(&mut Game)).expect("room");
            }
            let measured: (i32, i32, i32) = tale.value(story::measure(Out, Out, Out).with(&mut Game)).expect("sizes");
            assert_eq!(measured, (100_000, 100_000, 100 * 499_500));
        });
    }
}
