//! Writes what a game calls: the module type, a function for each task and a constant for each global.

use super::comments::{code_span, prose};
use super::generator::Generator;
use super::lines::{Lines, commas};
use super::names::{Namer, snake_case, upper_case};
use crate::common::limits::TYPED_ARGUMENTS;
use crate::ir::{Signature, Task, TaskId, Type};

const TYPES: &str = "
pub use runtime::{Any, Out};

/// This Step program, as a type.
#[derive(Clone, Copy, Debug)]
pub struct Script;

/// One running instance of this program. Make one with `Module::with_seed`.
pub type Module = runtime::Module<Script>;

/// A call of a task of this program. `Call::named` makes one from a name known only at run time.
pub type Call<A, T = runtime::Untyped> = runtime::Call<Script, A, T>;

impl runtime::Script for Script {}

impl rt::Compiled for Script {
    fn executable() -> ::std::sync::Arc<rt::Executable> {
        static EXECUTABLE: ::std::sync::OnceLock<::std::sync::Arc<rt::Executable>> = ::std::sync::OnceLock::new();
        IMAGE.load_once(&EXECUTABLE)
    }
}

";

/// A Rust name for each parameter.
pub(super) fn parameter_names(signature: &Signature) -> Vec<String> {
    let mut namer = Namer::reserving("m k task host arguments found");
    let names = signature.parameters.iter().zip(1..);
    names
        .map(|(parameter, place): (_, u32)| {
            namer.fresh(&parameter.name.as_deref().map_or_else(|| format!("argument_{place}"), snake_case))
        })
        .collect()
}

/// The call pattern, the writer's comment and the place. It is one line, and so holds no code block for rustdoc to run.
pub(super) fn documentation(name: &str, signature: &Signature) -> String {
    let names = signature.parameters.iter().map(|parameter| parameter.name.as_deref());
    let pattern = if signature.predicate.is_some() {
        let name = name.rsplit_once('/').map_or(name, |(name, _)| name);
        format!("{name}({})", commas(names.map(|name| name.unwrap_or("_"))))
    } else {
        format!("[{name}{}]", names.map(|name| format!(" ?{}", name.unwrap_or_default())).collect::<String>())
    };
    let text =
        format!("{}, from {}. {}", code_span(&pattern), code_span(&signature.place), prose(&signature.description));
    text.trim_end().to_owned()
}

/// `(a, b)`, or `(a,)`.
fn tuple(items: &[String]) -> String {
    format!("({}{})", commas(items), if items.len() == 1 { "," } else { "" })
}

impl Generator<'_> {
    pub(super) fn api(&self) -> Lines {
        let (mut namer, mut lines) = (Namer::default(), Lines::default());
        lines.text(TYPES);
        for (id, signature) in self.tasks_by_name().filter_map(|(id, task)| Some((id, task.signature.as_ref()?))) {
            // BotL has no `[main]` to mark a predicate with.
            if self.program.exports_few && !signature.is_for_game() && signature.predicate.is_none() {
                continue;
            }
            let task = self.program.task_name(id);
            let name = namer.fresh(&snake_case(signature.predicate.as_deref().unwrap_or(task)));
            let (head, arguments) = self.function(signature);
            lines.line(format!("/// {}", documentation(task, signature)));
            lines.line(format!("#[inline] pub fn {name}{head} {{ rt::numbered_call({id}, {task:?}, {arguments}) }}"));
        }
        lines.text("\n/// The program's global variables, for `Module::get` and `Module::set`.");
        lines.enclose("pub mod global {", self.globals(), "}");
        lines
    }

    /// Clashing Rust names are numbered in this order, so that reordering a script cannot redirect a call from Rust.
    pub(super) fn tasks_by_name(&self) -> impl Iterator<Item = (TaskId, &Task)> {
        let mut tasks: Vec<(TaskId, &Task)> = (0..).zip(&self.program.tasks).collect();
        tasks.sort_by_key(|&(id, _)| self.program.task_name(id));
        tasks.into_iter()
    }

    /// What follows the name of a task's function, and the expression for its arguments.
    fn function(&self, signature: &Signature) -> (String, String) {
        if signature.parameters.len() > TYPED_ARGUMENTS {
            let arguments = format!("[runtime::Value; {}]", signature.parameters.len());
            return (format!("(arguments: {arguments}) -> Call<{arguments}>"), "arguments".to_owned());
        }
        let names = parameter_names(signature);
        let generics: Vec<String> = ('A'..).take(names.len()).map(String::from).collect();
        let declared =
            signature.parameters.iter().map(|it| (it.declared != Type::Any).then(|| self.rust_type(&it.declared)));
        let declared: Vec<Option<String>> = declared.collect();
        let bounds = commas(generics.iter().zip(&declared).map(|(generic, declared)| match declared {
            Some(declared) => format!("{generic}: runtime::Arg<{declared}>"),
            None => format!("{generic}: runtime::Arg"),
        }));
        let bounds = if bounds.is_empty() { bounds } else { format!("<{bounds}>") };
        let mut types = vec![tuple(&generics)];
        if declared.iter().any(Option::is_some) {
            types.push(tuple(&Vec::from_iter(
                declared.into_iter().map(|it| it.unwrap_or("runtime::Untyped".to_owned())),
            )));
        }
        let parameters = commas(names.iter().zip(&generics).map(|(name, generic)| format!("{name}: {generic}")));
        (format!("{bounds}({parameters}) -> Call<{}>", commas(types)), tuple(&names))
    }

    fn globals(&self) -> Lines {
        let globals = self.program.slots.iter().filter(|slot| !slot.is_counter);
        let mut names: Vec<&str> = globals.map(|slot| self.program.pool.spelling(slot.name)).collect();
        // Sorted, so that which of two clashing names gets a number does not depend on where each is first used.
        names.sort_unstable();
        let (mut namer, mut lines) = (Namer::default(), Lines::default());
        for name in names {
            let (constant, global) = (namer.fresh(&upper_case(name)), "super::runtime::Global");
            lines.line(format!("/// {}", code_span(name)));
            lines.line(format!("pub const {constant}: {global}<'static, super::Script> = {global}::named({name:?});"));
        }
        lines
    }

    pub(super) fn rust_type(&self, declared: &Type) -> String {
        let of = |container: &str, items: &[&Type]| {
            format!("{container}<{}>", commas(items.iter().map(|item| self.rust_type(item))))
        };
        match declared {
            Type::Any => "runtime::Value".to_owned(),
            Type::Bool => "bool".to_owned(),
            Type::Int => "i32".to_owned(),
            Type::Float => "f32".to_owned(),
            Type::String => "String".to_owned(),
            Type::Quoted => "runtime::Quoted".to_owned(),
            Type::Text => "runtime::Text".to_owned(),
            Type::Handle(name) => self.names.handle_type(name).to_owned(),
            Type::Option(item) => of("Option", &[item]),
            Type::List(item) => of("Vec", &[item]),
            Type::Set(item) => of("::std::collections::BTreeSet", &[item]),
            Type::Stack(item) => of("runtime::Stack", &[item]),
            Type::Queue(item) => of("::std::collections::VecDeque", &[item]),
            Type::Map(key, value) => of("::std::collections::BTreeMap", &[key, value]),
            Type::Tuple(items) => tuple(&Vec::from_iter(items.iter().map(|item| self.rust_type(item)))),
        }
    }
}
