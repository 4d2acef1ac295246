//! Lifts each use to the level where its two ends part, and finds the rings at that level.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::modules::ModulePath;
use crate::resolve::Use;

const USES_SHOWN: usize = 5;

/// Among a module and its children: for each user and owner, the first use of each item in each file.
type Graph = BTreeMap<(ModulePath, ModulePath), Vec<Use>>;

/// Modules that can all reach one another. It displays with the uses that tie them.
#[derive(Debug)]
pub struct Cycle(Graph);

impl Cycle {
    /// The paths of the modules, in order.
    pub fn members(&self) -> Vec<String> {
        let members: BTreeSet<&ModulePath> = self.0.keys().map(|(user, _)| user).collect();
        members.into_iter().map(|member| display(member)).collect()
    }
}

impl fmt::Display for Cycle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "a cycle among {}", self.members().join(", "))?;
        for ((user, owner), uses) in &self.0 {
            writeln!(formatter, "  {} uses {}", display(user), display(owner))?;
            for Use { file, line, owner, item, .. } in uses.iter().take(USES_SHOWN) {
                writeln!(formatter, "    {}:{line}: {}::{item}", file.display(), display(owner))?;
            }
            if uses.len() > USES_SHOWN {
                writeln!(formatter, "    and {} more", uses.len() - USES_SHOWN)?;
            }
        }
        Ok(())
    }
}

fn display(module: &[String]) -> String {
    if module.is_empty() { "crate".to_owned() } else { module.join("::") }
}

pub fn among(uses: Vec<Use>) -> Vec<Cycle> {
    let mut graphs: BTreeMap<ModulePath, Graph> = BTreeMap::new();
    for found in uses {
        let shared = found.user.iter().zip(&found.owner).take_while(|(user, owner)| user == owner).count();
        let lifted = |module: &ModulePath| -> ModulePath { module.iter().take(shared + 1).cloned().collect() };
        let graph = graphs.entry(found.user[..shared].to_vec()).or_default();
        let known = graph.entry((lifted(&found.user), lifted(&found.owner))).or_default();
        if !known
            .iter()
            .any(|other| (&other.file, &other.owner, &other.item) == (&found.file, &found.owner, &found.item))
        {
            known.push(found);
        }
    }
    graphs.into_values().flat_map(cycles_in).collect()
}

fn cycles_in(graph: Graph) -> Vec<Cycle> {
    let ends: Vec<(ModulePath, ModulePath)> = graph.keys().cloned().collect();
    // The members of one cycle all reach the same modules, and those of two cycles do not.
    let mut cycles: BTreeMap<BTreeSet<&ModulePath>, Graph> = BTreeMap::new();
    for ((user, owner), uses) in graph {
        let reached = reachable(&ends, &owner);
        if reached.contains(&user) {
            cycles.entry(reached).or_default().insert((user, owner), uses);
        }
    }
    cycles.into_values().map(Cycle).collect()
}

fn reachable<'e>(ends: &'e [(ModulePath, ModulePath)], start: &ModulePath) -> BTreeSet<&'e ModulePath> {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(module) = pending.pop() {
        for (_, owner) in ends.iter().filter(|(user, _)| user == module) {
            if reached.insert(owner) {
                pending.push(owner);
            }
        }
    }
    reached
}
