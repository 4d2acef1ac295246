use super::script::check;
use crate::layout::Layout::Classic;

#[test]
fn spacing_depends_on_the_kind_of_token() {
    check(
        Classic,
        &[
            ("the cats' toy (red) at 9:15, $2", "The cats'toy( red) at 9: 15, $ 2"),
            ("one - two — three’s", "One-two— three’ s"),
            (r#""stop," said Dr. lee. "now." ok"#, "“stop,” said Dr. lee.  “now.” ok"),
            (r#"he said, {"} go. {"} then"#, "He said, \"go.\"  Then"),
            ("a <b>big</b> cat. <i>yes</i>", "A<b> big</b> cat.<i>  Yes</i>"),
            ("before |in the middle.| after. |next| word", "Before  in the middle. after.   next word"),
            ("one {\n} two", "One\ntwo"),
        ],
    );
}

#[test]
fn only_full_stops_and_breaks_end_sentences() {
    check(
        Classic,
        &[
            ("go. now! why? well... no", "Go.  Now! why? well...  No"),
            ("... and then", "... And then"),
            ("mr. ash bowed to mr. elm.", "Mr. ash bowed to mr.  Elm."),
            ("stop. {} go", "Stop. go"),
            ("étape. ça va. ßeta", "Étape.  Ça va.  ßeta"),
        ],
    );
}

#[test]
fn breaks_and_forced_spaces() {
    check(
        Classic,
        &[
            ("up. [newline] on. [freshLine] in", "Up. \nOn.\nIn"),
            ("[newline] [paragraph] [freshLine] top [newline]", "Top\n"),
            ("a [paragraph] [paragraph] b [newline] [paragraph] c", "A\n\nB\n\n\nC"),
            ("a [freshLine] [freshLine] [paragraph] b [freshLine] , c [freshLine]", "A\n\nB\n, c"),
            ("* [newline] starred [newline] * item", "*Starred\n* item"),
            ("stop. [forceSpace] go || , on", "Stop.  go , on"),
            ("[forceSpace] indented", " indented"),
        ],
    );
}

#[test]
fn case_modes_nest_and_see_whole_tokens() {
    check(
        Classic,
        &[
            ("[titleCase] the king's way of {old war}", "The King'S Way of Old war"),
            ("[allCaps] ask Dr. fen [allLower] NOW [restoreCase] or [restoreCase] not", "ASK DR.  FEN now OR not"),
            ("[allCaps] [a] owl hoot[s] <b>twice</b>", "AN OWL HOOTS<b> TWICE</b>"),
        ],
    );
}

#[test]
fn articles_and_suffixes_see_only_the_neighbouring_token() {
    check(
        Classic,
        &[
            ("[a] egg, [an] Egg, [a] [singular] egg, [a] {} egg, [a]", "An egg, a Egg, a egg, a egg, a"),
            ("he try[s], stay[es] and go[es][s]", "He trys, staies and goes"),
            ("[s] run [allCaps][s] on [has][s]", "Run ON HAS"),
            ("[firstPerson] I [is] [has] go[es] [plural] [is] [thirdPerson] [singular] [is]", "I am have go are is"),
        ],
    );
}
