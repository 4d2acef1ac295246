//! A module's state as text for a person.

use super::runner::Runner;
use crate::error::Error;
use crate::layout::Formatting;
use crate::machine::{Flow, Machine};
use crate::operations::{el_dump, lay_out_output, notate_nested};
use crate::state::{State, Truth};
use crate::term::Term;

/// A line for each global that has been set, each stored fact and each exclusion-logic path.
pub(super) fn list_state(runner: &mut Runner) -> Result<String, Error> {
    let (state, mut text) = (runner.state.clone(), String::new());
    runner.transact(|m| {
        list_globals(m, &state, &mut text)?;
        list_facts(m, &state, &mut text)?;
        el_dump(m)?;
        lay_out_output(m, 0, &Formatting::default(), &mut text)
    })?;
    Ok(text)
}

fn list_globals(m: &mut Machine<'_>, state: &State, text: &mut String) -> Flow {
    let mut globals: Vec<_> = state.program.numbered_slots().filter(|(_, slot)| !slot.is_counter).collect();
    globals.sort_by_key(|(_, slot)| state.program.spelling(slot.name));
    for (number, slot) in globals {
        let value = state.slots[number as usize];
        if value != Term::BLANK && value != slot.initial {
            text.extend([state.program.spelling(slot.name), " = "]);
            notate_nested(m, value, text)?;
            text.push('\n');
        }
    }
    Ok(())
}

fn list_facts(m: &mut Machine<'_>, state: &State, text: &mut String) -> Flow {
    for (&task, facts) in state.program.fluents.iter().zip(&state.facts) {
        let name = state.program.spelling(state.program.tasks[task as usize].name);
        for row in facts.current_rows() {
            let (opening, closing) =
                if facts.entry(row).truth == Truth::True { ("[", "]\n") } else { ("[Not [", "]]\n") };
            text.extend([opening, name]);
            for &argument in facts.arguments(row) {
                text.push(' ');
                notate_nested(m, argument, text)?;
            }
            text.push_str(closing);
        }
    }
    Ok(())
}
