//! Errors, logging and messages to the host.

use crate::layout::Formatting;
use crate::machine::{FAIL, Flow, Machine, Next, Spelling, Stop};
use crate::program::register::READING;
use crate::term::{Tag, Term};
use crate::{Error, ErrorKind, Notice};

/// The values as `WriteVerbatim` would print them, laid out.
fn message(m: &mut Machine<'_>, values: &[Term]) -> Result<String, Stop> {
    let (mark, mut text) = (m.mark(), String::new());
    m.set_slot(READING, Term::NIL);
    values.iter().try_for_each(|&value| m.write(value, Spelling::default()))?;
    m.lay_out(mark.output as usize, &Formatting::default(), &mut text)?;
    m.undo(mark);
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
    Err(m.raise_error(Error::new(ErrorKind::Thrown, text).untraced()))
}

/// `[Log x ...]`
pub fn log(m: &mut Machine<'_>, values: &[Term]) -> Flow {
    if m.shop.listener.is_some() {
        let mut text = String::new();
        for (index, &value) in values.iter().enumerate() {
            text.extend((index > 0).then_some(' '));
            m.notate(value, &mut text)?;
        }
        m.notify(Notice::Log(&text));
    }
    Ok(())
}

/// `[LogBack x ...]`
pub fn log_back(m: &mut Machine<'_>, values: &[Term], k: Next<'_>) -> Flow {
    let mark = m.mark();
    let flow = m.succeed(k);
    if flow == FAIL {
        m.undo(mark);
        log(m, values)?;
    }
    flow
}

/// `[EnvironmentOption name x ...]`
pub fn environment_option(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    let Some((&name, values)) = arguments.split_first() else { return FAIL };
    m.with_str("`EnvironmentOption`", name, |m, name| {
        if let ("searchLimit" | "defaultSearchLimit", &[limit]) = (name, values)
            && m.resolve(limit).is(Tag::Int)
        {
            let calls = u64::try_from(m.resolve(limit).as_int()).unwrap_or(1);
            m.set_search_limit(calls);
            if name == "defaultSearchLimit" {
                m.shop.limits.calls = calls;
            }
        }
        if m.shop.listener.is_some() {
            let (mut exported, mut bytes) = (Vec::new(), 0);
            for &value in values {
                // A value that cannot cross to Rust, such as a lambda, must not turn an option into an error.
                exported.push(m.try_export(value, &mut bytes)?.unwrap_or(crate::Value::Null));
            }
            m.notify(Notice::Option { name, values: &exported });
        }
        Ok(())
    })
}

impl Machine<'_> {
    pub(crate) fn notify(&mut self, notice: Notice<'_>) {
        if let Some(listener) = &mut self.shop.listener {
            listener(notice);
        }
    }
}
