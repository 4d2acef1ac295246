use super::script::check;
use crate::layout::Layout::Natural;

#[test]
fn literal_text_is_spaced_as_typed() {
    check(
        Natural,
        &[
            ("the twins' room (upstairs) opens at 9:15, for $2.", "The twins' room (upstairs) opens at 9:15, for $2."),
            ("pages 3-4 - or so – aren’t 50% and/or more !", "Pages 3-4 - or so – aren’t 50% and/or more !"),
            ("|one word| then (|another one|)", "One word then (another one)"),
        ],
    );
}

#[test]
fn calls_get_one_space_unless_punctuation_touches_them() {
    check(
        Natural,
        &[
            ("{bram}'s hat ({green}) is {green}-ish.", "Bram's hat (green) is green-ish."),
            ("it costs ${5}, {} friend {}.", "It costs $5, friend."),
            ("{a}{b} the{c}d {e} ! ( {f} ) {g} - {h}", "A b the c d e! (F) g - h"),
            ("so {,} {.5} {?x} {:)} {, and} {...} no", "So, .5 ?x :), and... no"),
            ("{} {}", ""),
        ],
    );
}

#[test]
fn touching_a_marker_does_not_swallow_a_typed_space() {
    check(
        Natural,
        &[
            ("[allCaps]stop![restoreCase] he said", "STOP! He said"),
            (r#"she said [allCaps]"no"[restoreCase] and $[singular]{5}"#, "She said “NO” and $5"),
            (r#"a [allCaps]<b>"{big}[restoreCase]"</b> cat"#, "A <b>“BIG”</b> cat"),
        ],
    );
}

#[test]
fn no_line_starts_or_ends_with_a_space() {
    check(
        Natural,
        &[
            ("up. [newline] down. [paragraph] [paragraph] out. [freshLine] {}", "Up.\nDown.\n\nOut."),
            ("[forceSpace] a [forceSpace] [newline] [forceSpace] b [forceSpace]", "A\nB"),
            ("wait [forceSpace] ! [forceSpace] go || , on [forceSpace] [forceSpace] x", "Wait ! Go , on  x"),
            ("{ a } { b } [freshLine] {c\n} [freshLine] d {\n} e", "A b\nC\nD\nE"),
            ("<b>head [newline]</b> next", "<b>Head\n</b>Next"),
        ],
    );
}

#[test]
fn sentences_start_after_a_stop_and_a_space() {
    check(
        Natural,
        &[
            ("run. now! why?! well... no . . . not… yet", "Run. Now! Why?! Well... no . . . not… yet"),
            ("see example.org. (it is up.) go (now!) please", "See example.org. (It is up.) Go (now!) please"),
            ("3rd place. $2 each. élan. *so* good. — yes", "3rd place. $2 each. Élan. *So* good. — Yes"),
            ("{it is late.} go. {[a b]} x. {<i>so</i>} y", "It is late. Go. [a b] x. <i>So</i> y"),
            ("- axe [newline] - bow", "- axe\n- bow"),
        ],
    );
}

#[test]
fn abbreviations_do_not_end_sentences() {
    check(
        Natural,
        &[
            ("ask Dr. lee, e.g. by post, i.e. soon, vs. never", "Ask Dr. lee, e.g. by post, i.e. soon, vs. never"),
            ("{Mrs}. fen, {St.} fen, <b>Mr</b>. fen, {e}.{g}. so", "Mrs. fen, St. fen, <b>Mr</b>. fen, e.g. so"),
            ("the 1st. so do I. take vitamin e. go", "The 1st. So do I. Take vitamin e. Go"),
            (r"pay approx\. two", "Pay approx. two"),
        ],
    );
}

#[test]
fn quotes_curl_by_what_precedes_them() {
    check(
        Natural,
        &[
            (r#""stop!" she said. "come back." he left."#, "“Stop!” she said. “Come back.” He left."),
            (r#"she said "{hush}" and "{no}," and "{}" too"#, "She said “hush” and “no,” and “” too"),
            (r#"<i>"so"</i> ("twice") [newline]"again""#, "<i>“So”</i> (“twice”)\n“Again”"),
            ("'why?' he asks. 'go.' she goes", "'Why?' he asks. 'Go.' She goes"),
            ("|“sit“| and |”...stay.“| ok", "“Sit” and “...stay.” Ok"),
        ],
    );
}

#[test]
fn tags_take_no_room() {
    check(
        Natural,
        &[
            ("a <b>big</b> cat. <i>yes</i>, big.", "A <b>big</b> cat. <i>Yes</i>, big."),
            ("<b>{one}.</b> two <i> {three} </i> four", "<b>One.</b> Two <i> three </i> four"),
            ("a {<b>}big{</b>} cat", "A <b>big</b> cat"),
        ],
    );
}

#[test]
fn title_case_capitalises_whole_words() {
    check(
        Natural,
        &[
            ("[titleCase] the king's way of war", "The King's Way of War"),
            ("[titleCase] the 3rd man-of-war's 'last' <b>v</b>oyage", "The 3rd Man-of-War's 'Last' <b>V</b>oyage"),
            ("[titleCase] to {bay of storms} |by sea|", "To Bay of Storms By sea"),
            ("[capitalizeAll] it's of use [allCaps] it's <b>so</b>", "It's Of Use IT'S <b>SO</b>"),
        ],
    );
}

#[test]
fn articles_look_through_markers_quotes_and_tags() {
    check(
        Natural,
        &[
            ("[a] {hour}, [an] {useful tool}, [a] {8}, [a] {-8}, [a]", "An hour, a useful tool, an 8, a -8, a"),
            (r#"see [a] <b>imp</b>, [a] "Orc", [a] {} [allCaps] elf"#, "See an <b>imp</b>, an “Orc”, an ELF"),
            ("([a] x-ray) [a] |old hat| [a] $11 fee", "(An x-ray) an old hat an $11 fee"),
        ],
    );
}

#[test]
fn suffixes_respell_the_last_word() {
    check(
        Natural,
        &[
            ("it try[s], stay[es], {watch}[s] and go[s].", "It tries, stays, watches and goes."),
            ("[plural] they try[s].", "They try."),
            ("have[s] it <b>cry</b>[s] [allCaps] fly[s]", "Has it <b>cries</b> FLIES"),
            ("[s] so,[s] run [newline][s]", "So, run\n"),
        ],
    );
}
