//! A finding of each lint in Step. Those of `file-form` are in `file_errors`.

use std::fs;
use std::path::Path;

use stepgen::Lint;

snapshot!(undefined_task, diagnostics, "main.step" => "[main] Go: [Greet] [Gret] [Gret]\nGreet: Hello.\n");
snapshot!(unset_global, diagnostics, "main.step" => "[main] Go: [Write Weather]\n");
snapshot!(argument_count, diagnostics, "main.step" => "[main] Go: [Greet] [Write a b]\nGreet ?who: Hello, ?who.\n");
snapshot!(certain_error_of_kind, diagnostics, "main.step" => "[main] Go ?n: [> ?n many] [set N = 1 / 0]\n");
snapshot!(certain_error_of_matching, diagnostics, "main.step" => "Noun animal: otter\n[main] Go: [Noun aminal]\n");
snapshot!(certain_error_of_type, diagnostics, "main.step" => "task Pay (Int ?coins).\nPay ?.\n[main] Go: [Pay ten]\n");
snapshot!(no_matching_method, diagnostics, "main.step" => "[predicate] Tame otter.\n[main] Go: [Tame wolf]\n");
snapshot!(singleton_variable, diagnostics, "main.step" => "[main] Go ?name: ?name and ?nmae\n");
snapshot!(never_called, diagnostics, "main.step" => "[main] Go: Off.\nLost: Nobody asks.\n");
snapshot!(unreachable_method, diagnostics, "main.step" => "[main] Hi: hello\nHi: hey\nHi: yo\n");
snapshot!(now_in_initially, diagnostics, "main.step" => "[main] fluent Open.\ninitially: [now [Open]]\n");
snapshot!(missing_end, diagnostics, "main.step" => "[main] Go:\n    Off we go.\nStop: Halt.\n");
snapshot!(foreign_syntax, diagnostics, "main.step" => "initially: [set Gold = 3]
[main] Buy: [Gold > 5] [RandomElement [red, green, blue] ?colour] ?colour
[main] Greet: Well met, my
    old friend.
");
snapshot!(foreign_syntax_that_is_refused, diagnostics, "main.step" => "[main] Go ?n: [Not [5 != ?n]] [Bow kit, bram]
[once] Bow ? ?: They bow.
[main] Greet: Well met,
    [Bow kit bram]
[main] Leave: Farewell.
");
snapshot!(unhandled_value, diagnostics,
    "main.step" => "[randomly] predicate Pet ?kind.
[predicate]
Food otter fish.
Food heron frogs.
Feed ?pet: [Food ?pet ?food] Give it ?food.
Visit ?pet: You go to the pond. [Feed ?pet]
[main] Go: [Pet ?pet] [Visit ?pet]
",
    "Pet.csv" => "kind\notter\nhreon\n",
);
snapshot!(wrong_kind, diagnostics,
    "main.step" => "[randomly] predicate Ware ?name ?price.
Tax ?price: [set ?tax = ?price / 10] ?tax
[main] Go: [Ware ?name ?price] ?name [Tax ?price]
",
    "Ware.csv" => "name,price\nrope,3\nlamp,tbd\n",
);
snapshot!(unbound_variable, diagnostics, "main.step" => "Hail ?who: Hello, ?who.\n[main] Go ?name: ?name [Hail ?nmae] [Hail ?nmae]\n");
snapshot!(never_passes, diagnostics, "main.step" => "initially: [set Sky = clear]
[main] Turn: [set Sky = cloudy]
[main] Look: [firstOf] [= Sky cluody] grey [or] blue [end]
");
snapshot!(test_cannot_fail, diagnostics, "main.step" => "Tame otter.\n[main] Go ?pet: [Not [Tame ?pet]] Run.\nGo ?: Stay.\n");
snapshot!(runs_out, diagnostics, "main.step" => "Knock: [sequence] tap [then] thump [end]\n[main] Go: [Knock]\n");
snapshot!(endless_recursion, diagnostics, "main.step" => "Mention ?thing: the ?thing\n[main] Go: [Mention otter]\n");
snapshot!(lost_text, diagnostics,
    "main.step" => "[main] Go: Room #4 is free.\n[main] Stats: HP|MP|XP\n[main] task Note ?text.\n",
    "Note.csv" => "text\nWarning: frays easily\n",
);
snapshot!(findings_in_two_files, diagnostics,
    "a.step" => "[main] Go: [Greet]\n",
    "inn/b.step" => "Greet ?who: Hello.\n",
);

#[test]
fn every_lint_is_in_a_snapshot() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots/recorded");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let snapshots = paths.filter(|path| path.extension().is_some_and(|extension| extension == "snap"));
    let recorded: String = snapshots.map(|path| fs::read_to_string(path).unwrap()).collect();
    let missing: Vec<_> = Lint::ALL.iter().filter(|lint| !recorded.contains(&format!("[{lint}]: "))).collect();
    assert!(missing.is_empty(), "no snapshot shows {missing:?}");
}
