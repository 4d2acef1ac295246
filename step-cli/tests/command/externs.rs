//! Running a script that has externs, with no game to supply them.

use crate::project::{Outcome, Project};

const STORY: &str = "\
extern type Boat.
extern global Weather.
extern predicate Deep (Int ?fathoms).
extern function Tide (Int ?height).
extern text Motto.
extern choice Hail.
extern relation Sails (String ?who) (Boat ?boat).
extern effect Ring (String ?bell).

[main]
Report:
    [Tide ?height] [Deep ?height] [DoAll [Hail]] [Motto] [Ring noon]
    [ForEach [Sails ?who ?] [Write ?who]] [Write Weather]
[end]
";

const STAND_INS: &str = "\
initially: [set Weather = fog]
Deep 4.
Tide 4.
Motto: onward
Hail: ahoy
Hail: hello
Sails ann skiff.
Sails bo punt.
Ring ?bell: ?bell rings
";

#[test]
fn an_extern_is_named_when_it_is_reached() {
    let project = Project::new(STORY);
    for flags in ["--json", "--json --live"] {
        let outcome = project.call(flags, &["Calm.", "[Report]", "[Ring noon]", "[Write Weather]"]);
        let lines = outcome.json_lines();
        assert_eq!((outcome.status, lines[0]["text"].as_str()), (Some(1), Some("Calm.")), "{outcome:#?}");
        for (line, start) in lines[1..].iter().zip(["`Tide` is an extern", "`Ring` is an extern", "`Weather`"]) {
            assert!(line["error"] == "undefined" && line["message"].as_str().unwrap().contains(start), "{line}");
        }
    }
}

#[test]
fn methods_in_an_extra_file_stand_in_for_every_kind() {
    let project = Project::new(STORY);
    project.write("pretend.step", STAND_INS);
    for arguments in ["story pretend.step", "pretend.step story --live"] {
        let outcome = project.stepgen(&format!("run {arguments}"));
        assert_eq!(outcome, Outcome::printing("Ahoy hello onward noon rings ann bo fog\n"));
    }
}
