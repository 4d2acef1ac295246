//! A script with typed parameters.

use step_runtime::{Any, Error, Out};

step_macros::step! {
    mod story;
    [main] predicate Owes (String ?who) (Int ?sum).
    Owes wren 7.
}

// Attributes pass to the module, so this one does not clash.
step_macros::step! {
    #[cfg(any())]
    mod story;
    [main] Other.
}

#[test]
fn typed_parameters_give_typed_answers() -> Result<(), Error> {
    let mut tale = story::Module::with_seed(1);
    let sum: i32 = tale.value(story::owes("wren", Out))?;
    let debts: Vec<(String, i32)> = tale.all(story::owes(Out, Out))?;
    assert_eq!(debts, [("wren".to_owned(), sum)]);
    assert!(tale.holds(story::owes(Any, 7))?);
    Ok(())
}
