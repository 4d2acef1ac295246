//! The names that BotL has built in, and the runtime function behind each.

use step_runtime::internal::builtins::botl;
use step_runtime::internal::{Code, Comparison, Operator, builtins};

use crate::ir::builtins::{Builtin, Form, Higher, HigherCode};

macro_rules! primitive {
    ($variant:ident $($path:ident)::+) => {
        &const {
            Builtin { name: "", parameters: "", about: "", function: stringify!($($path)::+), variant: stringify!($variant), code: Code::$variant($($path)::+), form: Form::Plain }
        }
    };
}

macro_rules! aggregate {
    ($function:ident) => {
        &const {
            Higher {
                function: concat!("botl::", stringify!($function)),
                code: HigherCode::Gather(botl::$function),
                goals: 0..0,
                appends: false,
            }
        }
    };
}

// Generated code finds each function below `builtins`.
use builtins::{fail, is_bound, is_number, is_variable};

pub(super) const FAIL: &Builtin = primitive!(Direct0 fail);
pub(super) const RAISE: &Builtin = primitive!(Direct2 botl::raise);
pub(super) const CALL: &Builtin = primitive!(Search botl::call);
pub(super) const APPLY: &Builtin = primitive!(Search2 botl::apply);
pub(super) const ROWS: &Builtin = primitive!(Search botl::rows);
pub(super) const GLOBAL: &Builtin = primitive!(Direct2 botl::global);
pub(super) const SET_SLOT: &Builtin = primitive!(Direct2 botl::set_slot);
pub(super) const IS_OF_TYPE: &Builtin = primitive!(Direct2 botl::is_of_type);
pub(super) const CHECK: &Higher = aggregate!(check);

/// The goals that take plain values, with their argument counts. `call` can reach these.
pub(super) const PLAIN: [(&str, usize); 26] = [
    ("=", 2),
    ("\\=", 2),
    ("!=", 2),
    ("<", 2),
    ("=<", 2),
    (">", 2),
    (">=", 2),
    ("in", 2),
    ("item", 3),
    ("adjoin", 2),
    ("adjoin!", 2),
    ("integer", 1),
    ("float", 1),
    ("number", 1),
    ("string", 1),
    ("symbol", 1),
    ("missing", 1),
    ("var", 1),
    ("nonvar", 1),
    ("write", 1),
    ("writenl", 1),
    ("write_line", 1),
    ("set_global", 2),
    ("set_global!", 2),
    ("fail", 0),
    ("true", 0),
];

/// The name that the manual gives a goal or function, which may have a newer spelling.
pub(super) fn canonical(name: &str) -> &str {
    match name {
        "write_line" => "writenl",
        "!=" => "\\=",
        "minimum" => "min",
        "maximum" => "max",
        "assert!" | "retract!" | "retractall!" | "set!" | "set_global!" | "adjoin!" | "doall!" => {
            &name[..name.len() - 1]
        }
        _ => name,
    }
}

/// A goal that is one function of the runtime.
pub(super) fn goal(name: &str, count: usize) -> Option<&'static Builtin> {
    Some(match (name, count) {
        ("fail", 0) => FAIL,
        ("var", 1) => primitive!(Direct1 is_variable),
        ("nonvar", 1) => primitive!(Direct1 is_bound),
        ("number", 1) => primitive!(Direct1 is_number),
        ("integer", 1) => primitive!(Direct1 botl::is_integer),
        ("float", 1) => primitive!(Direct1 botl::is_float),
        ("string", 1) => primitive!(Direct1 botl::is_string),
        ("symbol", 1) => primitive!(Direct1 botl::is_symbol),
        ("missing", 1) => primitive!(Direct1 botl::is_missing),
        ("write", 1) => primitive!(Direct1 botl::write),
        ("writenl", 1) => primitive!(Direct1 botl::write_line),
        ("in", 2) => primitive!(Search2 botl::is_in),
        ("item", 3) => primitive!(Direct3 botl::item),
        ("adjoin", 2) => primitive!(Direct2 botl::adjoin),
        ("set_global", 2) => primitive!(Direct2 botl::set_global),
        ("throw", 1..) => primitive!(Direct botl::throw_values),
        ("log", 1..) => primitive!(Direct botl::log_values),
        _ => return None,
    })
}

/// A change to a table, by the goal's name or, for `set`, its operator.
pub(super) fn update(name: &str) -> Option<&'static Builtin> {
    Some(match name {
        "assert" => primitive!(Direct botl::assert),
        "retract" => primitive!(Direct botl::retract),
        "retractall" => primitive!(Direct botl::retract_all),
        "=" => primitive!(Direct botl::set),
        "+=" => primitive!(Direct botl::set_adding),
        "-=" => primitive!(Direct botl::set_subtracting),
        _ => return None,
    })
}

/// A function that is one function of the runtime, which takes its result last. The flag says that it wants numbers.
pub(super) fn function(name: &str, count: usize) -> Option<(&'static Builtin, bool)> {
    Some(match (name, count) {
        ("array", _) => (primitive!(Direct botl::array), false),
        ("arraylist", _) => (primitive!(Direct botl::arraylist), false),
        ("hashset", _) => (primitive!(Direct botl::hashset), false),
        ("item" | "[]", 2) => (primitive!(Direct3 botl::item), false),
        ("length", 1) => (primitive!(Direct2 botl::length), false),
        ("abs", 1) => (primitive!(Direct2 botl::abs), true),
        ("floor", 1) => (primitive!(Direct2 botl::floor), true),
        ("ceiling", 1) => (primitive!(Direct2 botl::ceiling), true),
        ("sqrt", 1) => (primitive!(Direct2 botl::sqrt), true),
        ("exp", 1) => (primitive!(Direct2 botl::exp), true),
        ("log", 1) => (primitive!(Direct2 botl::log), true),
        ("sin", 1) => (primitive!(Direct2 botl::sin), true),
        ("cos", 1) => (primitive!(Direct2 botl::cos), true),
        ("tan", 1) => (primitive!(Direct2 botl::tan), true),
        ("atan", 1) => (primitive!(Direct2 botl::atan), true),
        ("atan", 2) => (primitive!(Direct3 botl::atan2), true),
        ("random_integer", 2) => (primitive!(Direct3 botl::random_integer), true),
        ("random_float", 2) => (primitive!(Direct3 botl::random_float), true),
        ("pow", 2) => (primitive!(Direct3 botl::pow), true),
        _ => return None,
    })
}

/// A field that every collection of some kind has.
pub(super) fn field(name: &str) -> Option<&'static Builtin> {
    match name {
        "Count" => Some(primitive!(Direct2 botl::count_field)),
        "Length" => Some(primitive!(Direct2 botl::length_field)),
        _ => None,
    }
}

pub(super) fn operator(name: &str, count: usize) -> Option<Operator> {
    Some(match (name, count) {
        ("+", 2) => Operator::Add,
        ("-", 2) => Operator::Subtract,
        ("-", 1) => Operator::Negate,
        ("+", 1) => Operator::Identity,
        ("*", 2) => Operator::Multiply,
        ("/", 2) => Operator::Divide,
        ("min", 2) => Operator::Min,
        ("max", 2) => Operator::Max,
        _ => return None,
    })
}

pub(super) fn comparison(name: &str) -> Option<Comparison> {
    Some(match name {
        "<" => Comparison::Less,
        "=<" => Comparison::AtMost,
        ">" => Comparison::Greater,
        ">=" => Comparison::AtLeast,
        _ => return None,
    })
}

/// An aggregate, by its argument count as a function.
pub(super) fn aggregate(name: &str, count: usize) -> Option<&'static Higher> {
    Some(match (name, count) {
        ("count", 1) => aggregate!(count),
        ("listof", 1) => aggregate!(listof),
        ("setof", 1) => aggregate!(setof),
        ("sum", 2) => aggregate!(sum),
        ("min", 2) | ("arg_min", 3) => aggregate!(least),
        ("max", 2) | ("arg_max", 3) => aggregate!(greatest),
        _ => return None,
    })
}

pub(super) fn is_function(name: &str, count: usize) -> bool {
    let name = canonical(name);
    function(name, count).is_some() || operator(name, count).is_some() || aggregate(name, count).is_some()
}

/// The goals that came after the manual and take plain values. `call` can reach these too.
pub(super) const LATER: [(&str, usize); 2] = [("throw", 1), ("log", 1)];

/// What a name belongs to, if that is a part of the C# implementation which is left out here, and what to do instead.
pub(super) fn unsupported(name: &str) -> Option<(&'static str, &'static str)> {
    match name.trim_end_matches('!') {
        "queue" | "enqueue" | "dequeue" => {
            Some(("queues are", "use an `arraylist`, or a table, whose rows keep their order"))
        }
        "format" => Some(("`format` is", "call a Step task for the text")),
        "trace" | "notrace" => Some(("tracing predicates are", "use `stepgen run --trace`")),
        _ => None,
    }
}

/// Whether a program may not define this predicate. It may use the names that came after the manual for its own.
pub(super) fn is_goal(name: &str, count: usize) -> bool {
    let is_control = matches!(
        (name, count),
        ("," | "|", 2..)
            | ("->" | "forall" | "<--", 2)
            | ("!", 0)
            | ("call", 1..)
            | ("not" | "once" | "ignore" | "assert" | "retract" | "retractall" | "set" | "load" | "load_table", 1)
    );
    let is_aggregate = name != "count" && count > 0 && aggregate(name, count - 1).is_some();
    is_control || is_aggregate || PLAIN.contains(&(name, count)) && name != "missing"
}
