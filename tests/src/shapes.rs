//! Scripts that are large in one direction each. Every one has a task `Main`.

/// A script of any size, with what it prints.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// A name that Rust accepts for a module.
    pub name: &'static str,
    /// The size to test at.
    pub size: usize,
    /// Words from the error for the next size up, if this one is at a limit of the compiler.
    pub refusal: Option<&'static str>,
    /// How many words `Main` prints at that size.
    pub words: usize,
    body: fn(usize) -> String,
}

const HELPERS: &str = "predicate Fork ?x.\nFork ?x: [= ?x 1]\nFork ?x: [= ?x 2]\n\
    predicate Row ?x.\nRow 1.\nRow 2.\nSay ?x: [Write ?x]\n";

impl Shape {
    /// The script at a size.
    pub fn source(&self, size: usize) -> String {
        format!("{HELPERS}{}\n", (self.body)(size))
    }
}

/// `pattern` for each number below `count`, which stands in for each `%`.
fn each(count: usize, pattern: &str) -> String {
    (0..count).map(|number| pattern.replace('%', &number.to_string())).collect()
}

const fn long(name: &'static str, size: usize, words: usize, body: fn(usize) -> String) -> Shape {
    Shape { name, size, refusal: None, words, body }
}

impl Shape {
    const fn refused_past(self, refusal: &'static str) -> Self {
        Self { refusal: Some(refusal), ..self }
    }
}

/// The shapes that have strained the compiler, rustc or the stack, and one for each limit.
pub const SHAPES: &[Shape] = &[
    long("calls", 2000, 2000, |n| format!("Main: {}", each(n, "[Say %] "))),
    long("searches", 2000, 1, |n| format!("Main: {} done", each(n, "[Fork 1] "))),
    long("scans", 200, 1, |n| format!("Main: {} done", each(n, "[Row ?] "))),
    long("methods", 400, 2, |n| format!("{}Main: [Pick 7 a]", each(n, "Pick % ?x: [Say ?x] [Say %]\n"))),
    long("tasks", 200, 1, |n| {
        let task = |number| format!("Task{number}: [Row ?] [Task{}]\n", number + 1);
        format!("{}Task{n}: done\nMain: [Task0]", (0..n).map(task).collect::<String>())
    }),
    long("loop_of_tuples", 20, 1, |n| {
        let tuples = format!("[Tuple [{}]] ", each(1024, "?n ")).repeat(n);
        format!("Loop 0: done\nLoop ?n: {tuples} [Loop @(- ?n 1)]\nMain: [Loop 3]")
    }),
    long("backtracking", 40, 41, |n| {
        let (choices, uses) = (each(n, "[Fork ?x%] "), each(n, "?x% "));
        format!("Main: [Row ?r] [= [?h | ?t] [?r]] {choices} [= ?x{} 2] [= ?x{} 2] {uses} ?h", n - 1, n - 10)
    }),
    long("variables", 4096, 4096, |n| format!("Main: {}{}", each(n, "[set ?x% = %] "), each(n, "?x% ")))
        .refused_past("more than 4096 variables"),
    long("arguments", 255, 255, |n| {
        format!("Wide {}: {}\nMain: [Wide {}]", each(n, "?x% "), each(n, "[Fork ?x%] ?x% "), each(n, "? "))
    })
    .refused_past("limit of 255"),
    long("branches", 1024, 1, |n| {
        format!("Main: [Fork ?x] [randomly] {} [Say ?x] [end]", each(n - 1, "[Say ?x] [Number %] [or] "))
    })
    .refused_past("the most is 1024"),
    long("elements", 1024, 1, |n| format!("Main: [Fork ?x] [Length [{}] ?n] ?n", each(n, "[?x %] ")))
        .refused_past("the most is 1024"),
    long("blocks", 63, 1, |n| format!("Main: {} deep {}", each(n, "[firstOf] [Fork ?] "), each(n, "[or] % [end] ")))
        .refused_past("more than 64 deep"),
    long("goals", 63, 1, |n| format!("Main: {}[Say deep]{}", "[DoAll ".repeat(n), "]".repeat(n)))
        .refused_past("more than 64 deep"),
];
