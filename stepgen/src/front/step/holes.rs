//! Works out which names the checks cannot be sure of, because source that uses them could not be read.

use super::ast::{Item, Method};
use crate::front::Links;

pub(super) fn note_doubts(items: &[Item], links: &mut Links) {
    for (position, item) in items.iter().enumerate() {
        let Some(hole) = item.hole() else { continue };
        // A hole that stops short of any name may be an annotation of the next definition.
        let is_nameless =
            matches!(item, Item::Hole(_)) && !hole.heads.iter().any(|head| head.text.starts_with(char::is_uppercase));
        links
            .doubtful
            .extend(items.get(position + 1).and_then(Item::defined_name).filter(|_| is_nameless).map(str::to_owned));
        links.mentioned.extend(hole.words.iter().cloned());
        links.doubtful.extend(hole.heads.iter().map(|head| head.text.clone()));
        if is_nameless || hole.changes_state {
            links.doubtful.extend(hole.words.iter().cloned());
        }
    }
}

/// A method that was read but has no task to join is left out, and so is a hole too.
pub(super) fn note_refused_methods(methods: &[&Method], links: &mut Links) {
    for method in methods {
        links.doubtful.insert(method.name.text.clone());
        method.each_term(&mut |term| links.mentioned.extend(term.global().map(str::to_owned)));
        method.each_statement(&mut |statement| links.doubtful.extend(statement.changed_names().map(str::to_owned)));
    }
}
