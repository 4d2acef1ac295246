//! Values that are long, deep or shared.

use step_runtime::{ErrorKind, Global};

use super::*;

const SCRIPT: &str = "
extern global Held.
extern global Other.
fluent Kept ?n ?value.

Times 0 ?.
Times ?n ?task: [?task ?n] [Times @(- ?n 1) ?task]
Repeat ?n ?name: [Once [Member [?name ?task] [[grow Grow] [nest Nest] [double Double] [keep Keep] [peel Peel]]]] [Times ?n ?task]

Grow ?n: [add ?n Held]
Nest ?: [set Held = [Held]]
Double ?: [set Held = [Held Held]]
Keep ?n: [add ?n Held] [now [Kept ?n Held]]
Peel ?n: [= Held [? | ?rest]] [set Held = ?rest] [now [Kept ?n Held]]
Copy: [set Other = Held] [now [Kept [Held 1] a] [Kept [Held 2] b]]

[predicate]
Agree: [= Held Other]
Size ?n ?size: [Kept ?n ?value] [Length ?value ?size]
";

fn after(start: impl step_runtime::ToStep, steps: i32, step: &str) -> Result<Module<AnyScript>, Error> {
    let mut tale = live(SCRIPT);
    tale.set(Global::named("Held"), start)?;
    for _ in 0..(steps as u32).div_ceil(1000) {
        tale.text(Call::named("Repeat", (steps.min(1000), step)))?;
    }
    Ok(tale)
}

/// Saves, loads and drops on a small stack, and returns the loaded module with the size of its save.
fn reloaded(old: &Module<AnyScript>) -> (Module<AnyScript>, usize) {
    let mut new = live(SCRIPT);
    std::thread::scope(|scope| {
        let work = || {
            let save = saved(old);
            assert!(new.load(&save).expect("a sound save").is_empty());
            assert!(new.state().to_save() == save);
        };
        std::thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, work).expect("a thread");
    });
    let size = binary(&new).len();
    (new, size)
}

fn empty_list() -> step_runtime::Value {
    step_runtime::Value::List(Vec::new())
}

#[test]
fn a_long_list() -> Checked {
    let (tale, _) = reloaded(&after(empty_list(), 100_000, "grow")?);
    assert_eq!(tale.get::<Vec<i32>>(Global::named("Held"))?, Vec::from_iter((0..100).flat_map(|_| 1..=1000)));
    Ok(())
}

#[test]
fn a_long_queue() -> Checked {
    let (mut tale, _) = reloaded(&after(VecDeque::from_iter(1..20_000), 0, "grow")?);
    tale.text(Call::named("Grow", (20_000,)))?;
    assert_eq!(tale.get::<Vec<i32>>(Global::named("Held"))?, Vec::from_iter(1..=20_000));
    Ok(())
}

#[test]
fn deeply_nested_tuples() -> Checked {
    let (tale, _) = reloaded(&after(0, 100_000, "nest")?);
    assert_eq!(json(&tale).matches("\"tuple\"").count(), 100_000);
    Ok(())
}

#[test]
fn a_value_that_would_be_huge_as_a_tree() -> Checked {
    let mut tale = after(0, 100, "double")?;
    say(&mut tale, "Copy");
    let (mut tale, size) = reloaded(&tale);
    assert!(size < 2000, "{size}");
    assert!(tale.holds(Call::named("Agree", ()))?);
    Ok(())
}

#[test]
fn lists_and_tuples_share_their_tails() -> Checked {
    for (tale, length) in
        [(after(empty_list(), 1000, "keep")?, 991), (after(Vec::from_iter(0..1000), 1000, "peel")?, 9)]
    {
        let (mut tale, size) = reloaded(&tale);
        assert!(size < 30_000, "{size}");
        assert_eq!(tale.value::<i32, _, _, _>(Call::named("Size", (10, step_runtime::Out)))?, length);
    }
    Ok(())
}

#[test]
fn a_long_string_is_written_once() -> Checked {
    let mut tale = after("x".repeat(100_000), 1, "double")?;
    say(&mut tale, "Copy");
    assert!(reloaded(&tale).1 < 101_000);
    Ok(())
}

#[test]
fn a_deep_exclusion_tree() -> Checked {
    let script = "Store ?path: [ElStore ?path]\nTest: [/a/a/?key] ?key";
    let (mut old, mut new) = (live(script), live(script));
    old.text(Call::named("Store", (["/", "a"].repeat(20_000),)))?;
    new.load(&saved(&old))?;
    assert!(saved(&new) == saved(&old));
    assert_eq!(say(&mut new, "Test"), "A");
    Ok(())
}

#[test]
fn loading_keeps_to_the_memory_limit() -> Checked {
    let mut tale = after(Vec::from_iter(0..10_000), 0, "grow")?;
    let save = saved(&tale);
    // There is room for one copy of the tuple, and the running one must not count.
    tale.limits_mut().memory_bytes = 100_000;
    tale.load(&save)?;

    tale.set(Global::named("Held"), 7)?;
    tale.limits_mut().memory_bytes = 50_000;
    assert_eq!(tale.load(&save).map_err(|error| error.kind()), Err(ErrorKind::Limit));
    assert_eq!(tale.get::<i32>(Global::named("Held"))?, 7);
    Ok(())
}
