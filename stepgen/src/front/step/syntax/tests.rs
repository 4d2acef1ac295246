mod accepted;
mod refused;

use super::*;
use crate::common::diagnostic::Diagnostics;
use crate::common::options::Edition;
use crate::common::options::Edition::{E2020, E2023, E2026};
use crate::common::text::Sources;
use crate::front::step::ast::{Definition, Statement};

/// The definitions and the diagnostics, in outline.
fn parse(edition: Edition, text: &str) -> (Vec<String>, Vec<String>) {
    let (definitions, diagnostics, sources) = parse_fully(edition, text);
    let definitions = definitions.iter().map(|definition| match definition {
        Definition::Item(item) => outline::item(item),
        Definition::Require(name) => format!("require {}", name.text),
        Definition::Words(words) => format!("english {}", words[0].word),
        Definition::Rename(rename) => format!("renamed {}", rename.old.text),
        Definition::FolderStructure(declaration) => format!("folders {}", declaration.name.text),
    });
    (definitions.collect(), outline::diagnostics(&diagnostics, &sources))
}

fn parse_fully(edition: Edition, text: &str) -> (Vec<Definition>, Diagnostics, Sources) {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let file = sources.add("test.step".into(), text.into());
    (parse_file(file, &sources, edition, &mut diagnostics), diagnostics, sources)
}

fn parse_line(text: &str) -> (Vec<Statement>, Vec<String>) {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let file = sources.add("call".into(), text.into());
    (parse_body(file, &sources, E2026, &mut diagnostics), outline::diagnostics(&diagnostics, &sources))
}

#[test]
fn every_cut_and_slip_gives_diagnostics_that_render_at_their_place() {
    const SCRIPT: &str = "[3] Été (> ?n 1) [a | ?t] {k: \"x\"}:\n  <b>é</b> |a\\|| ?n/T+U\n\n  \
        [case ?n] [= @(- 1)] : [set X = -(2 // ?n)] [else] [M !(lambda ?x: [W])] [end]\n[end]\nA. B 0x1F. # c\nrequire x.";
    let mut scripts = Vec::new();
    for (at, character) in SCRIPT.char_indices() {
        let (before, after) = (&SCRIPT[..at], &SCRIPT[at + character.len_utf8()..]);
        scripts.push(before.to_owned());
        scripts.extend(
            ["", "[", "]", "(", "\"", "|", "\\", "<", "\n", ".", "”"].map(|slip| [before, slip, after].concat()),
        );
    }
    for (script, &edition) in scripts.iter().zip(Edition::ALL.iter().cycle().step_by(2)) {
        let (_, diagnostics, sources) = parse_fully(edition, script);
        for diagnostic in diagnostics.iter() {
            let span = diagnostic.span.unwrap();
            let place = format!("test.step:{}:{}\n", sources.line(span), sources.column(span));
            assert!(diagnostic.render(&sources, false).contains(&place) && !diagnostic.hints.is_empty(), "{script}");
        }
    }
}
