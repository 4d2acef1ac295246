step_macros::step! {
    #[step(deny(no_matching_method))]
    mod story;
    Noun animal: wolf
    Noun plant: fern
    [main] Describe: [Noun aminal]

    predicate Sailor ?who.
    Sailor wren.
    [main] Greet: [firstOf] [Sailor wern] Ahoy. [or] Hello. [end]
}

fn main() {}
