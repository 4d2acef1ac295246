//! Errors, logging and messages to the host.

use crate::layout::Formatting;
use crate::machine::{FAIL, Flow, Machine, Next, Spelling, Stop};
use crate::operations::{lay_out_output, notate, set_slot, succeed, try_export, undo, with_str, write_value};
use crate::program::register::{CALL_LIMIT, READING};
use crate::term::{Tag, Term};
use crate::{Error, ErrorKind, Notice};

/// The values as `WriteVerbatim` would print them, laid out.
fn message(m: &mut Machine<'_>, values: &[Term]) -> Result<String, Stop> {
    let (mark, mut text) = (m.mark(), String::new());
    set_slot(m, READING, Term::NIL);
    values.iter().try_for_each(|&value| write_value(m, value, Spelling::default()))?;
    lay_out_output(m, mark.output as usize, &Formatting::default(), &mut text)?;
    undo(m, mark);
    Ok(text)
}

/// `[Throw x ...]`
pub fn throw(m: &mut Machine<'_>, values: &[Term]) -> Flow {
    let text = message(m, values)?;
    Err(m.raise(ErrorKind::Thrown, text))
}

/// `[BailOut x ...]`
pub fn bail_out(m: &mut Machine<'_>, values: &[Term]) -> Flow {
    let text = message(m, values)?;
    let mut printed = String::new();
    lay_out_output(m, 0, m.formatting, &mut printed)?;
    Err(m.raise_error(Error::new(ErrorKind::Thrown, text).bailing_out(printed)))
}

/// `[Log x ...]`
pub fn log(m: &mut Machine<'_>, values: &[Term]) -> Flow {
    if m.settings.listener.is_some() {
        let mut text = String::new();
        for (index, &value) in values.iter().enumerate() {
            text.extend((index > 0).then_some(' '));
            notate(m, value, &mut text)?;
        }
        m.settings.notify(Notice::Log(&text));
    }
    Ok(())
}

/// `[LogBack x ...]`
pub fn log_back(m: &mut Machine<'_>, values: &[Term], k: Next<'_>) -> Flow {
    let mark = m.mark();
    let flow = succeed(m, k);
    if flow == FAIL {
        undo(m, mark);
        log(m, values)?;
    }
    flow
}

/// `[EnvironmentOption name x ...]`
pub fn environment_option(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    let Some((&name, values)) = arguments.split_first() else { return FAIL };
    with_str(m, "`EnvironmentOption`", name, |m, name| {
        if let ("searchLimit" | "defaultSearchLimit", &[limit]) = (name, values)
            && m.resolve(limit).is(Tag::Int)
        {
            let calls = Some(m.resolve(limit).as_int()).filter(|&calls| calls >= 0).unwrap_or(1);
            m.budget.allow_calls(calls as u64);
            if name == "defaultSearchLimit" {
                set_slot(m, CALL_LIMIT, Term::int(calls));
            }
        }
        if m.settings.listener.is_some() {
            let (mut exported, mut bytes) = (Vec::new(), 0);
            for &value in values {
                // A value that cannot cross to Rust, such as a lambda, must not turn an option into an error.
                exported.push(try_export(m, value, &mut bytes)?.unwrap_or(crate::Value::Null));
            }
            m.settings.notify(Notice::Option { name, values: &exported });
        }
        Ok(())
    })
}

/// `[ImageHere name ?file]` and `[SoundHere name ?file]`, where no editor supplies them.
pub fn find_no_file(_: &mut Machine<'_>, _name: Term, _file: Term) -> Flow {
    FAIL
}
