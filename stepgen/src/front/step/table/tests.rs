use super::*;
use crate::common::diagnostic::Diagnostics;
use crate::common::options::Edition;
use crate::common::text::Sources;
use crate::front::step::syntax::outline;

/// The items and the diagnostics of `t.csv`, in outline, when the `.step` files use `T` with `used` arguments.
fn read_used(text: &str, used: Option<usize>) -> (Vec<String>, Vec<String>) {
    let (mut sources, mut diagnostics, mut items) = (Sources::default(), Diagnostics::default(), Vec::new());
    let file = sources.add("data/t.csv".into(), text.into());
    read(
        file,
        &sources,
        Edition::E2026,
        &|task, count| task == "T" && Some(count) == used,
        &mut items,
        &mut Vec::new(),
        &mut diagnostics,
    );
    (items.iter().map(outline::item).collect(), outline::diagnostics(&diagnostics, &sources))
}

#[track_caller]
fn gives(text: &str, expected: &[&str]) {
    let (items, diagnostics) = read_used(text, None);
    assert_eq!(diagnostics, [""; 0], "{text:?}");
    assert_eq!(items, expected, "{text:?}");
}

#[track_caller]
fn reports(text: &str, expected: &str) {
    let (_, diagnostics) = read_used(text, None);
    assert!(matches!(&diagnostics[..], [only] if only.starts_with(expected)), "{diagnostics:?}");
}

#[test]
fn columns_do_their_jobs() {
    gives(
        "[#],name,a[],b[/],[Text],Hot?,@Home[]\n2,big cat,x  y,p q:3//R,\"Hi, ?w.\",YES,m n\n,?w,,,,1,",
        &[
            "Task T/3",
            "Task Hot/1",
            "Task Home/2",
            r#"[2] T big_cat [x y] [[p_q 3] R]: "Hi ," ?w ".""#,
            "Hot big_cat.",
            "Home big_cat [m n].",
            "T ?w [] [].",
            "Home ?w [].",
        ],
    );
}

#[test]
fn cells_are_single_tokens() {
    let cells = [
        ("True", "True"),
        ("TRUE", "Bool(true)"),
        ("null", "Null"),
        ("^Boss", "^Boss"),
        ("<=", "^<="),
        ("+007", "7"),
        ("0x1F", "31"),
        ("5.", "5.0"),
        ("1E2", "100.0"),
        ("\"-12,500\"", "-12500.0"),
        ("\"1,2,3\"", "|1,2,3|"),
        ("-inf", "|-inf|"),
        (".", "|.|"),
        ("7: :45", "[7 || 45]"),
        (" a\"b, \"\"c\"\"\nd\"\u{a0}e ", "ab,_\"c\"_d_e"),
    ];
    for (cell, value) in cells {
        assert_eq!(read_used(&format!("v\n{cell}"), None).0, ["Task T/1", &format!("T {value}.")]);
    }
}

#[test]
fn files_as_spreadsheets_save_them_read_alike() {
    let forms = [
        "a,b\nx y,2.5\nz,",
        " a , b ,\r\n\r\n\"x y\"\t2.5,\r\n,\r\nz,\r\n",
        "a;b\nx y;2,5\nz;",
        "a;b, or so\nx y;2,5\nz;",
        "a\tb\nx y\t2,5\nz\t",
        "sep=|\na|b\nx y|2.5\nz|",
        ",,,\na,b,,\n\"x\ny\",2.5,,\nz,,,",
    ];
    for form in forms {
        gives(form, &["Task T/2", "T x_y 2.5.", "T z ||."]);
    }
}

#[test]
fn a_title_is_skipped_with_a_warning() {
    for title in ["My herbs\n", "Herbs,,\n", "Herbs\n\n"] {
        let (items, diagnostics) = read_used(&format!("{title}a,b,c\nx,y,z"), None);
        assert_eq!(items, ["Task T/3", "T x y z."]);
        assert_eq!(diagnostics, ["1:1 this was skipped as a title"]);
    }
    reports("name\ncat,grey", "2:1 this row has 2 cells, but the table has 1 column");
    reports("My herbs\n\nname\nmint", "1:1 this was taken as the header");
}

#[test]
fn the_step_files_decide_doubtful_columns() {
    assert_eq!(read_used("#,a\n3,x", None).0, ["Task T/1", "[3] T x."]);
    assert_eq!(read_used("#,a\n3,x", Some(2)).0, ["Task T/2", "T 3 x."]);
    assert_eq!(read_used("a,,\nx,,", Some(2)).0, ["Task T/2", "T x ||."]);
}

#[test]
fn a_doubtful_number_follows_the_others_or_is_refused() {
    gives("a;b\n1.250;0,5", &["Task T/2", "T 1250.0 0.5."]);
    gives("a;b\n1.250;0.5", &["Task T/2", "T 1.25 0.5."]);
    reports("a;b\nx;1,250", "2:3 `1,250` could be 1250 or 1.25");
    for cell in ["\"2,5\"", "\u{2212}3", "(3)", "1 200", "#DIV/0!"] {
        reports(&format!("a,b\nx,{cell}"), "2:3 this is read as a string");
    }
}

#[test]
fn mistakes_point_at_their_cell() {
    reports("\n,\n", "1:1 this table is empty");
    reports("a,b\n\"x\ny\",1\nz", "4:1 this row has 1 cell, but the table has 2 columns");
    reports("a;b\nx;1\nz", "3:1 this row has 1 cell");
    reports("a,b\nx,6\" nail", "2:4 this quote is never closed");
    reports("a,b\nx,6\" nail\ny,8\" nail", "2:4 this quote joins its row");
    reports("a,b;c\nx,y;z", "1:1 this table was split at commas, but `;` would fit too");
    reports("a,Hot?,b", "1:8 this column is out of order");
    reports("@Home,Hot?", "1:1 this column describes");
    reports("#,a\nmany,x", "2:1 the weight `many` is not a number");
    reports("a,[text]\nx,\"say \"\"hi\"\"\nand [T\"", "3:5 this `[` is never closed");
}
