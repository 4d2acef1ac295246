//! What the name in a `call` refers to.

use super::ast::{Program, Step};

/// The standard library: each step's name, which is also that of its function in the runtime, and its parameters.
const LIBRARY: &[(&str, &[&str])] = &[
    ("abs", &["number"]),
    ("acos", &["number"]),
    ("append_file", &["path", "value"]),
    ("asin", &["number"]),
    ("atan", &["number"]),
    ("atan2", &["y", "x"]),
    ("banner", &["title", "width"]),
    ("characters", &["text"]),
    ("cos", &["radians"]),
    ("create_list", &["size", "item"]),
    ("degrees", &["radians"]),
    ("divider", &["label", "width"]),
    ("exp", &["number"]),
    ("file_exists", &["path"]),
    ("index_of", &["text", "part"]),
    ("line", &["width", "style"]),
    ("list_max", &["list"]),
    ("list_min", &["list"]),
    ("list_sum", &["list"]),
    ("log", &["number"]),
    ("log10", &["number"]),
    ("log2", &["number"]),
    ("lowercase", &["text"]),
    ("max", &["first", "second"]),
    ("menu", &["list"]),
    ("min", &["first", "second"]),
    ("pi", &[]),
    ("pow", &["base", "exponent"]),
    ("progress_bar", &["done", "total", "width"]),
    ("radians", &["degrees"]),
    ("random_choice", &["list"]),
    ("random_int", &["lowest", "highest"]),
    ("read_csv", &["path"]),
    ("read_file", &["path"]),
    ("repeat_text", &["text", "count"]),
    ("replace", &["text", "old", "new"]),
    ("reverse", &["text"]),
    ("round", &["number"]),
    ("sin", &["radians"]),
    ("slice", &["text", "start", "end"]),
    ("sqr", &["number"]),
    ("sqrt", &["number"]),
    ("tan", &["radians"]),
    ("time", &[]),
    ("trim", &["text"]),
    ("uppercase", &["text"]),
    ("write_csv", &["path", "rows"]),
    ("write_file", &["path", "value"]),
];

#[derive(Clone, Copy)]
pub(crate) enum Callee {
    Riser,
    Step(usize),
    Library,
}

pub(crate) struct Signature<'p> {
    pub callee: Callee,
    parameters: Vec<&'p str>,
}

/// `within` is the step whose statement, or whose riser's statement, makes the call.
pub(crate) fn find<'p>(program: &'p Program, within: Option<&'p Step>, name: &str) -> Option<Signature<'p>> {
    let riser = within.and_then(|step| Some((Callee::Riser, &step.risers[*step.riser_numbers.get(name)?])));
    let step = || program.step_numbers.get(name).map(|&number| (Callee::Step(number), &program.steps[number].routine));
    if let Some((callee, routine)) = riser.or_else(step) {
        return Some(Signature { callee, parameters: routine.parameters.iter().map(|name| &*name.text).collect() });
    }
    let (_, parameters) = LIBRARY.iter().find(|(own, _)| *own == name)?;
    Some(Signature { callee: Callee::Library, parameters: parameters.to_vec() })
}

/// Every name that can be called from there.
pub(crate) fn names<'p>(program: &'p Program, within: Option<&'p Step>) -> impl Iterator<Item = &'p str> {
    let risers = within.into_iter().flat_map(|step| &step.risers);
    let own = risers.chain(program.steps.iter().map(|step| &step.routine)).map(|routine| &*routine.name.text);
    own.chain(LIBRARY.iter().map(|(name, _)| *name))
}

impl Signature<'_> {
    /// What is wrong with a call that gives this many values, if anything.
    pub fn mismatch(&self, name: &str, given: usize) -> Option<String> {
        const SHOWN: usize = 200;
        let expected = match self.parameters.as_slice() {
            all if all.len() == given => return None,
            all if all.iter().map(|name| name.len()).sum::<usize>() > SHOWN => format!("{} values", all.len()),
            [] => "no values".to_owned(),
            [only] => format!("1 value ({only})"),
            all => format!("{} values ({})", all.len(), all.join(", ")),
        };
        Some(format!("`{name}` expects {expected}, but is given {given}"))
    }
}
