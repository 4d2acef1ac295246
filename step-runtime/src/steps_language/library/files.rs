//! Text files. Paths start from the working folder.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use crate::steps_language::error::{Outcome, Stop};
use crate::steps_language::run::Run;
use crate::steps_language::value::Value;
use crate::steps_language::{limits, notation};

/// A file's text, with each line ending in a line feed alone.
pub fn read_file(_: &mut Run<'_>, [path]: [Value; 1]) -> Outcome<Value> {
    Ok(Value::from(contents(path.text_for("read_file")?)?.replace("\r\n", "\n").replace('\r', "\n")))
}

/// Replaces a file with a value's display form.
pub fn write_file(_: &mut Run<'_>, [path, value]: [Value; 2]) -> Outcome<Value> {
    save(path.text_for("write_file")?, &notation::shown(&value)?, false)
}

/// Adds a value's display form to a file.
pub fn append_file(_: &mut Run<'_>, [path, value]: [Value; 2]) -> Outcome<Value> {
    save(path.text_for("append_file")?, &notation::shown(&value)?, true)
}

/// Whether a path leads to a file.
pub fn file_exists(_: &mut Run<'_>, [path]: [Value; 1]) -> Outcome<Value> {
    Ok(Value::Boolean(Path::new(path.text_for("file_exists")?).is_file()))
}

/// Without the byte-order mark that spreadsheets and some editors add.
pub(super) fn contents(path: &str) -> Outcome<String> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(limits::TEXT_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|cause| trouble("read", path, &cause))?;
    limits::check_text(bytes.len())?;
    let text = String::from_utf8(bytes)
        .map_err(|_| Stop::failure(format!("the file {path:?} is not UTF-8 text"), "save the file as UTF-8"))?;
    Ok(text.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(text))
}

pub(super) fn save(path: &str, text: &str, append: bool) -> Outcome<Value> {
    let file = File::options().create(true).write(true).append(append).truncate(!append).open(path);
    file.and_then(|mut file| file.write_all(text.as_bytes())).map_err(|cause| trouble("written", path, &cause))?;
    Ok(Value::Nothing)
}

fn trouble(action: &str, path: &str, cause: &io::Error) -> Stop {
    let hint = "paths start from the folder in which the program was started; `file_exists` tests for a file";
    Stop::failure(format!("the file {path:?} cannot be {action}: {cause}"), hint)
}
