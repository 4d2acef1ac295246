use stepgen::internal::Occurrence;

use super::analyse;

/// Every occurrence of the name at the first `marker` in the first file, as `file:line role text`.
#[track_caller]
fn places(files: &[(&str, &str)], marker: &str) -> (String, Vec<String>) {
    let analysis = analyse(files);
    let (name, text) = files[0];
    let found = analysis.occurrence_at(&format!("p/{name}"), text.find(marker).unwrap()).unwrap();
    let show = |occurrence: Occurrence<'_>| {
        let place = occurrence.place();
        let file = place.file.trim_start_matches("p/");
        let (_, text) = files.iter().find(|(name, _)| *name == file).unwrap();
        format!("{file}:{} {:?} {}", place.line, occurrence.role(), &text[place.bytes])
    };
    (format!("{:?} {}", found.kind(), found.name()), found.all_alike().map(show).collect())
}

#[track_caller]
fn finds(files: &[(&str, &str)], marker: &str, entity: &str, expected: &[&str]) {
    let (found, places) = places(files, marker);
    assert_eq!((found.as_str(), places), (entity, expected.iter().map(|&line| line.to_owned()).collect()));
}

const STORY: &[(&str, &str)] = &[
    (
        "a.step",
        "fluent Met ?guest.\n\
        initially: [set Gold = 1]\n\
        [main] Go (+ ?who): [Ship tug_boat ?size] ?size ?who/Port [now [Not [Met ?who]]] [inc Gold] ^Gold\n\
        [main] Ask ?who: [Met ?who] [Write |tug_boat|] [Nobody]\n",
    ),
    ("ship.csv", "name,size,@Port[/]\ntug boat,2,hull/hull\nyawl,1,tug boat\n"),
];

#[test]
fn tasks_are_found_in_heads_calls_and_tables() {
    let met = ["a.step:1 Declaration Met", "a.step:3 Change Met", "a.step:4 Use Met"];
    finds(STORY, "Met", "Task Met", &met);
    let ship = [
        "a.step:3 Use Ship",
        "ship.csv:1 Declaration name,size,@Port[/]",
        "ship.csv:2 Definition tug boat,2,hull/hull",
        "ship.csv:3 Definition yawl,1,tug boat",
    ];
    finds(STORY, "Ship", "Task Ship", &ship);
    let port = [
        "a.step:3 Use Port",
        "ship.csv:1 Declaration Port",
        "ship.csv:2 Definition hull/hull",
        "ship.csv:3 Definition tug boat",
    ];
    finds(STORY, "Port", "Task Port", &port);
    finds(STORY, "Nobody", "Task Nobody", &["a.step:4 Use Nobody"]);
    finds(STORY, "Write", "Builtin Write", &["a.step:4 Use Write"]);
}

#[test]
fn a_global_has_its_changes_and_its_uses() {
    finds(STORY, "Gold", "Global Gold", &["a.step:2 Change Gold", "a.step:3 Change Gold", "a.step:3 Use Gold"]);
}

#[test]
fn a_variable_belongs_to_its_method() {
    finds(STORY, "who", "Variable who", &["a.step:3 Definition who", "a.step:3 Use who", "a.step:3 Use who"]);
    finds(STORY, "guest", "Variable guest", &["a.step:1 Definition guest"]);
}

#[test]
fn a_symbol_is_found_in_cells_however_it_is_written() {
    let tug = ["a.step:3 Use tug_boat", "a.step:4 Use tug_boat", "ship.csv:2 Use tug boat", "ship.csv:3 Use tug boat"];
    finds(STORY, "tug_boat", "Symbol tug_boat", &tug);
    finds(&[STORY[1], STORY[0]], "hull", "Symbol hull", &["ship.csv:2 Use hull", "ship.csv:2 Use hull"]);
}

#[test]
fn a_hole_keeps_the_names_that_can_be_made_out() {
    let files = &[("a.step", "Bow ?who: Bow to ?who [Bow ?who\nNod (x): Nod\n[main] Go: [Nod]\n")];
    finds(files, "Bow", "Task Bow", &["a.step:1 Definition Bow", "a.step:1 Use Bow"]);
    finds(files, "who", "Variable who", &["a.step:1 Definition who", "a.step:1 Use who", "a.step:1 Use who"]);
    finds(files, "Nod", "Task Nod", &["a.step:2 Definition Nod", "a.step:3 Use Nod"]);
}

#[test]
fn prose_and_comments_hold_no_names() {
    let text = "# Go\n[main] Go: Go on\n";
    let analysis = analyse(&[("a.step", text)]);
    assert_eq!(analysis.occurrences().map(|found| found.place().bytes).collect::<Vec<_>>(), vec![12..14]);
    assert!(analysis.occurrence_at("p/a.step", 17).is_none() && analysis.occurrence_at("p/b.step", 12).is_none());
}

const CAMP: &[(&str, &str)] = &[
    (
        "main.bot",
        "table \"kit.csv\"\nglobal turn = 0\nhas_axe(Who) <-- kit(Who, axe), $turn < 9\n\
        main <-- has_axe(_), assert(kit(bo, axe)), set($turn = 1), tell\n",
    ),
    ("kit.csv", "who (symbol),what (symbol)\n\"al\",axe\n"),
    ("tell.step", "Tell: [HasAxe ?who] ?who has an [Write axe]\n"),
];

#[test]
fn botl_is_indexed_with_its_tables_and_with_step() {
    finds(
        CAMP,
        "has_axe",
        "Task has_axe/1",
        &["main.bot:3 Definition has_axe", "main.bot:4 Use has_axe", "tell.step:1 Use HasAxe"],
    );
    finds(CAMP, "tell", "Task Tell", &["main.bot:4 Use tell", "tell.step:1 Definition Tell"]);
    let kit = [
        "main.bot:1 Declaration kit",
        "main.bot:3 Use kit",
        "main.bot:4 Change kit",
        "kit.csv:2 Definition \"al\",axe",
    ];
    finds(CAMP, "kit", "Task kit/2", &kit);
    finds(
        CAMP,
        "turn",
        "Global $turn",
        &["main.bot:2 Declaration turn", "main.bot:3 Use turn", "main.bot:4 Change turn"],
    );
    finds(CAMP, "Who", "Variable Who", &["main.bot:3 Definition Who", "main.bot:3 Use Who"]);
    finds(
        CAMP,
        "axe),",
        "Symbol axe",
        &["main.bot:3 Use axe", "main.bot:4 Use axe", "kit.csv:2 Use axe", "tell.step:1 Use axe"],
    );
}

#[test]
fn a_building_is_indexed() {
    let files = &[
        ("f/mend.step", "step: mend\n    belongs to: f\n    expects: part\n    do:\n        display part + total\n"),
        ("p.building", "building: p\n    set total to 1\n    call mend with total\n"),
        ("f/f.floor", "floor: f\n    step: mend\n"),
    ];
    finds(files, "mend", "Task mend", &["p.building:3 Use mend", "f/mend.step:1 Definition mend"]);
    finds(files, "part", "Variable part", &["f/mend.step:3 Definition part", "f/mend.step:5 Use part"]);
    finds(
        files,
        "total",
        "Global total",
        &["p.building:2 Change total", "p.building:3 Use total", "f/mend.step:5 Use total"],
    );
}
