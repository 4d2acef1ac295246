step_macros::step! {
    #[step(strict)]
    mod a;
    Greet: Hello.
}

step_macros::step! {
    #[step(edition = 2021)]
    mod b;
    Greet: Hello.
}

step_macros::step! {
    #[step(layout = plain)]
    mod c;
    Greet: Hello.
}

step_macros::step! {
    #[step(allow(never_called, never-used))]
    mod d;
    Greet: Hello.
}

step_macros::step! {
    #[step(runtime = super::step)]
    mod e;
    Greet: Hello.
}

fn main() {}
