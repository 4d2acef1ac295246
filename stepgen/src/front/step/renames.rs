//! Checks that each `renamed` declaration leads to a name that the program has.

use std::collections::{BTreeSet, HashSet};

use super::ast::{Rename, Renamed, TermKind};
use super::scope::{Meaning, Scope};
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint, Speller, Written};
use crate::common::text::Sources;
use crate::front::Links;

pub(super) fn check(
    renames: &[Rename],
    scope: &Scope<'_>,
    links: &Links,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) {
    let (mut renamed_later, mut speller, mut symbols) = (HashSet::new(), Speller::default(), None);
    for Rename { kind, old, new } in renames.iter().rev() {
        let name = new.text.as_str();
        // BotL's names are not known here.
        let is_excused = renamed_later.contains(&(*kind, name)) || links.is_doubtful(name) || name.contains(['$', '/']);
        renamed_later.insert((*kind, old.text.as_str()));
        let (what, near) = match kind {
            Renamed::Global if !is_excused && !scope.assigned.contains(name) => {
                let mut names = Vec::from_iter(scope.assigned.iter().copied());
                names.sort_unstable();
                ("global", speller.nearest(name, names))
            }
            Renamed::Task if !is_excused && !matches!(scope.meaning(name), Meaning::Task(_)) => {
                ("task", speller.nearest(name, scope.tasks.iter().map(|task| task.name.text.as_str())))
            }
            Renamed::Symbol if !is_excused => {
                let symbols = symbols.get_or_insert_with(|| symbols_of(scope));
                // The game may be all that knows of a symbol, so only a near name is a sign of a slip.
                let others = symbols.iter().copied().filter(|&symbol| symbol != old.text);
                if let near @ Some(_) = (!symbols.contains(name)).then(|| speller.nearest(name, others)).flatten() {
                    let warning = Diagnostic::lint(
                        Lint::NeverPasses,
                        new.span,
                        format!("nothing else names the symbol `{name}`"),
                    );
                    diagnostics.push(warning.did_you_mean(Written { name, span: new.span, sources }, near));
                }
                continue;
            }
            _ => continue,
        };
        let error = Diagnostic::error(new.span, format!("there is no {what} `{name}` for `{}` to become", old.text));
        diagnostics.push(
            error
                .did_you_mean(Written { name, span: new.span, sources }, near)
                .hint("the old name comes first; if the new one has been renamed in turn, say so below this line"),
        );
    }
}

fn symbols_of<'a>(scope: &Scope<'a>) -> BTreeSet<&'a str> {
    let mut symbols = BTreeSet::new();
    for method in scope.all_methods() {
        method.each_term(&mut |term| {
            if let TermKind::String(symbol) = &term.kind {
                symbols.insert(symbol.as_str());
            }
        });
    }
    symbols
}
