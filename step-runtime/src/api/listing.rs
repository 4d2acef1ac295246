//! A module's state as text for a person.

use super::{Error, Module};
use crate::layout::Formatting;
use crate::machine::exclusion::el_dump;
use crate::machine::{Flow, Machine};
use crate::state::{State, Truth};
use crate::term::Term;

impl<S> Module<S> {
    /// A line for each global that has been set, each stored fact and each exclusion-logic path.
    #[doc(hidden)]
    pub fn list_state(&mut self) -> Result<String, Error> {
        let (state, mut text) = (self.core.state.clone(), String::new());
        self.core.transact(|m| {
            list_globals(m, &state, &mut text)?;
            list_facts(m, &state, &mut text)?;
            el_dump(m)?;
            m.lay_out(0, &Formatting::default(), &mut text)
        })?;
        Ok(text)
    }
}

fn list_globals(m: &mut Machine<'_>, state: &State, text: &mut String) -> Flow {
    let mut globals: Vec<_> = state.program.numbered_slots().filter(|(_, slot)| !slot.is_counter).collect();
    globals.sort_by_key(|(_, slot)| state.program.spelling(slot.name));
    for (number, slot) in globals {
        let value = state.slots[number as usize];
        if value != Term::BLANK && value != slot.initial {
            text.extend([state.program.spelling(slot.name), " = "]);
            m.notate_nested(value, text)?;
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
                m.notate_nested(argument, text)?;
            }
            text.push_str(closing);
        }
    }
    Ok(())
}
