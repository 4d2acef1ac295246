//! Keeps `docs/built-ins.md` the same as the table.

use std::path::Path;
use std::{env, fs};

use super::ALL;

const INTRODUCTION: &str = "\
# Built-in tasks

<!-- Generated from the table of built-ins. To update: UPDATE_DOCS=1 cargo test -p stepgen --lib builtins::page -->

`[Help Nth]` prints a row of these tables, and `[Apropos random]` searches them.

- An argument marked `?` may be unbound, and is unified with the result. One that ends in `...` stands for any number.
- A *goal* is a call written as an argument: see [goals](language.md#goals).
- A *sequence* is a tuple, quoted text, a list or a priority queue.
- A task described by \"each\" has a solution for each item. A test fails if what it says is untrue.
- An argument of the wrong kind is an error, not a failure.

`set`, `now`, `add`, the branches and markers such as `[a]` are not tasks; they are part of [the language](language.md).
";

/// The first built-in under each heading.
const SECTIONS: [(&str, &str); 11] = [
    ("Write", "Printing"),
    ("=", "Tests"),
    ("Member", "Collections"),
    ("Downcased", "Strings and numbers"),
    ("RandomIntegerInclusive", "Randomness"),
    ("Fail", "Errors and debugging"),
    ("Call", "Running goals"),
    ("PreviousCall", "Call history"),
    ("CompoundTask", "Reflection and metatasks"),
    ("ElStore", "Exclusion logic"),
    ("Help", "Help"),
];

fn render() -> String {
    let mut page = INTRODUCTION.to_owned();
    for builtin in ALL {
        if let Some((_, heading)) = SECTIONS.iter().find(|(first, _)| *first == builtin.name) {
            page += &format!("\n## {heading}\n\n| Call | Meaning |\n|---|---|\n");
        }
        page += &format!("| `[{}]` | {} |\n", [builtin.name, builtin.parameters].join(" ").trim_end(), builtin.about);
    }
    page
}

#[test]
fn the_page_is_up_to_date() {
    let (path, page) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/built-ins.md"), render());
    assert_eq!(page.matches("\n## ").count(), SECTIONS.len(), "a section starts at a built-in that is gone");
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, &page).unwrap();
    }
    let is_current = fs::read_to_string(&path).unwrap().lines().eq(page.lines());
    assert!(is_current, "docs/built-ins.md is stale; run this test again with UPDATE_DOCS=1");
}
