//! `stepgen graph`

use crate::project::{Outcome, Project};

const STORY: &str = "\
Tale: [Ship] [Twice [Gull]] [Not [Feud ona pim]]
Ship: [firstOf] a sloop [or] [Ship] [end]
Twice ?goal: [Call ?goal] [Call ?goal]
Gull: caw
[predicate] [fluent]
Feud ona pim.
Feud pim [old 7].
Feud ona pim.
Epilogue: [Ship]
";

fn graph(script: &str, flags: &str) -> Outcome {
    Project::new(script).stepgen(format!("graph story --allow never-called {flags}").trim())
}

#[test]
fn draws_calls_solid_and_tasks_passed_as_values_dashed() {
    let expected = r#"flowchart LR
  n0["Tale"]
  n1["Ship"]
  n2["Twice"]
  n3["Gull"]
  n4["Feud"]
  n5["Epilogue"]
  n0 --> n1
  n0 --> n2
  n0 -.-> n3
  n0 --> n4
  n1 --> n1
  n5 --> n1
"#;
    assert_eq!(graph(STORY, "").stdout, expected);
}

#[test]
fn draws_only_what_one_task_reaches() {
    let expected = r#"digraph {
  rankdir=LR;
  node [shape=box];
  n0 [label="Ship"];
  n1 [label="Epilogue"];
  n0 -> n0;
  n1 -> n0;
}
"#;
    assert_eq!(graph(STORY, "--from Epilogue --format dot").stdout, expected);
}

#[test]
fn draws_each_solution_of_a_relation_once() {
    let expected = "flowchart LR\n  n0[\"ona\"]\n  n1[\"pim\"]\n  n2[\"#91;old 7#93;\"]\n  n0 --> n1\n  n1 --> n2\n";
    assert_eq!(graph(STORY, "--relation Feud").stdout, expected);
}

#[test]
fn values_stay_data() {
    let project = Project::new("predicate Link ?a ?b.\nLink end |7|.\n");
    project.write("story/more/link.csv", "from,to\n7,\"a\"\"];<b>\"\n");
    let text = |format| project.stepgen(&format!("graph story --relation Link --format {format}")).stdout;
    let (mermaid, dot) = (text("mermaid"), text("dot"));
    assert!(mermaid.contains("n0[\"end\"]\n  n1[\"7\"]\n  n2[\"7\"]\n  n3[\"a#34;#93;#59;#60;b#62;\"]\n"), "{mermaid}");
    assert!(dot.contains(r#"n3 [label="a\"];<b>"];"#), "{dot}");
}

#[test]
fn says_why_it_cannot_draw() {
    graph(STORY, "--from Tail").assert_refused("no task `Tail`");
    graph(STORY, "--relation Tail").assert_refused("a predicate of two arguments");
    graph(STORY, "--relation Twice").assert_refused("a predicate of two arguments");
    let endless = graph("[predicate]\nOn a b.\nOn ?x ?y: [On ?x ?y]\n", "--relation On --limit 500");
    assert!(endless.status == Some(1) && endless.stderr.contains("may be endless"), "{endless:#?}");
}
