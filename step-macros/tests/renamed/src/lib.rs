//! The macros in edition 2021, with the dependencies renamed, must give code that strict lints pass.

#![deny(warnings, missing_docs, unreachable_pub, unused_qualifications, clippy::pedantic)]

tale_macros::include_step!("story");

tale_macros::include_step! {
    #[step(library = "library")]
    pub mod sequel; "story", "sequel.step",
}

tale_macros::step! {
    #[step(path = "story")]
    pub mod hosted;

    extern type Ship.
    extern predicate Moored (Ship ?ship).
    extern effect Ring.

    initially: [set Tide = high]

    [main]
    Watch ?ship: [Moored ?ship] [Ring] [Hail ^Tide]
}

/// A module that the crate keeps to itself and hardly uses.
#[must_use]
pub fn hail() -> Option<String> {
    story::Module::with_seed(1).text(story::hail("Wren")).ok()
}

#[test]
fn paths_start_from_this_crate() {
    assert_eq!(hail().as_deref(), Some("Ahoy, Wren!"));
    assert_eq!(sequel::Module::with_seed(1).text(sequel::visit("Wren")).unwrap(), "Ahoy, Wren! Fair winds.");
}
