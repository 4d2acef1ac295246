use super::{analyse, findings};

/// Makes the first edit that the only error suggests. The result must be `mended`, and have no findings.
#[track_caller]
fn mends(name: &str, text: &str, mended: &str) {
    let analysis = analyse(&[(name, text)]);
    let (place, replacement) = analysis.compilation().messages().find_map(|message| message.edits().next()).unwrap();
    let mut edited = text.to_owned();
    edited.replace_range(place.bytes, replacement);
    assert_eq!(edited, mended);
    assert_eq!(findings(&analyse(&[(name, mended)])), [""; 0]);
}

#[test]
fn a_near_name_comes_as_an_edit() {
    let slips = [
        ("Greet: hi\r\n[main] Go: [‸]", "Gret", "Greet"),
        ("initially: [set Weather = 1]\n[main] Go: ^‸", "Wether", "Weather"),
        ("[main] Go ?count: ?count [> ?‸ 1]", "cuont", "count"),
        ("[main] Go ?count: ?count [> ‸ 1]", "count", "?count"),
        ("Pet otter: eek\n[main] Go: [Pet ‸]", "ottre", "otter"),
        ("[main] [‸] Go: hi", "randomyl", "randomly"),
        ("task Pay (‸ ?n).\nPay ?: ok", "Strnig", "String"),
        ("[main] Go ‸: hi", "?spare", "?"),
    ];
    for (text, slip, mend) in slips {
        mends("a.step", &text.replace('‸', slip), &text.replace('‸', mend));
    }
    mends("a.bot", "likes(a)\nmain <-- lieks(a)", "likes(a)\nmain <-- likes(a)");
    mends("a.bot", "global turns = 0\nmain <-- $turms = 0", "global turns = 0\nmain <-- $turns = 0");
    mends("p.building", "building: p\n    call rounf with 1\n", "building: p\n    call round with 1\n");
}

#[test]
fn a_beginners_syntax_is_mended() {
    let slips = [
        ("[main] Go ?n: ‸", "[?n != 5]", "[Different ?n 5]"),
        ("[main] Go ?n: [Not ‸]", "[5 <= ?n]", "[<= 5 ?n]"),
        ("[main] Go ‸: big", "(?n > 5)", "(> ?n 5)"),
        ("[main] Go ?n: [case ?n] ‸ : big [else] small [end]", "[?n > 5]", "[> 5]"),
        ("[main] Go ?c: [Member ?c ‸]", "[red,green, [1 2],]", "[red green [1 2]]"),
        ("Bow ? ?.\n[main] Go: ‸", "[Bow kit, bram]", "[Bow kit bram]"),
        ("[main] [fallible] ‸hi", "[once] Go: ", "Go: [once] "),
        ("[fallible]\n‸hi\n[end]", "[cool 2]\n[main] Go:\n  ", "[main] Go:\n  [cool 2] "),
        ("[main] Go: well‸friend.\r\n[main] Stop.", "\r\n  met, old\r\n  ", " met, old "),
    ];
    for (text, slip, mend) in slips {
        mends("a.step", &text.replace('‸', slip), &text.replace('‸', mend));
    }
}

#[test]
fn a_diagnostic_has_its_parts_as_data() {
    let analysis = analyse(&[("a.step", "[predicate] Pet otter.\n[main] Go: [Pet a b] [Pet newt]")]);
    let messages: Vec<_> = analysis.compilation().messages().collect();
    let related: Vec<_> = messages[0].related().map(|(place, label)| (place.line, place.column, label)).collect();
    assert_eq!(related, [(1, 13, "defined here")]);
    assert_eq!(messages[0].hints()[0], "its form is `[Pet ?]`");
    assert_eq!(messages[1].label(), Some("so this call always fails"));
}
