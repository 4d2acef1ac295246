macro_rules! forward {
    ($($text:tt)*) => {
        step_macros::step! { mod forwarded; $($text)* }
    };
}

macro_rules! splice {
    ($name:ident, $($who:ident)?) => {
        step_macros::step! { mod $name; [main] Greet: Hello, $($who)? friend. }
    };
}

forward!([main] Greet: Hello.);
splice!(something, old);
splice!(nothing,);

fn main() {}
