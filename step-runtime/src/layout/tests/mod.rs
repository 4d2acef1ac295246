mod classic;
mod natural;
mod phrases;
mod script;

use super::passes::UnmatchedRestoreCase;
use super::*;
use script::{Entry, render, text_with};

#[test]
fn ascii_classes_agree_with_unicode() {
    use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};
    for c in '\0'..='\u{ff}' {
        assert_eq!(is_punctuation(c), c.general_category_group() == GeneralCategoryGroup::Punctuation, "{c:?}");
        assert_eq!(is_symbol(c), c.general_category_group() == GeneralCategoryGroup::Symbol, "{c:?}");
    }
    assert!(is_symbol('☺') && !is_symbol('😀'));
}

#[test]
fn both_layouts_honour_the_options() {
    let body = "[newline] [a] owl hoot[s] [newline] it [is] late. go [paragraph] on";
    let default = Formatting::default;
    let cases = [
        (Formatting { capitalize: false, ..default() }, "an owl hoots\nit is late. go\n\non"),
        (Formatting { suppress_leading_breaks: false, ..default() }, "\nAn owl hoots\nIt is late. Go\n\nOn"),
        (Formatting { articles: false, ..default() }, "Owl hoots\nIt is late. Go\n\nOn"),
        (Formatting { verbs: false, ..default() }, "An owl hoot\nIt late. Go\n\nOn"),
        (
            Formatting { line_separator: "<br>".into(), paragraph_marker: "<p>".into(), ..default() },
            "An owl hoots<br>It is late. Go<p>On",
        ),
    ];
    for (formatting, expected) in cases {
        assert_eq!(text_with(Layout::Natural, &formatting, body), expected);
        assert_eq!(text_with(Layout::Classic, &Formatting { double_space: false, ..formatting }, body), expected);
    }
}

#[test]
fn restoring_the_outermost_case_is_an_error() {
    let entries = vec![Entry::Word("far".into(), Style::PLAIN), Entry::Marker(Marker::RestoreCase)];
    for layout in [Layout::Natural, Layout::Classic] {
        assert_eq!(render(&entries, layout, &Formatting::default()), Err(UnmatchedRestoreCase));
    }
}

/// These would not finish if any search started again from each item or character.
#[test]
fn long_rows_of_one_thing_are_laid_out() {
    const COUNT: usize = 200_000;
    let length = |entries: Vec<Entry>| render(&entries, Layout::Natural, &Formatting::default()).map(|text| text.len());
    let word = |text: &str| Entry::Word(text.into(), Style::PLAIN);
    assert_eq!(length(vec![Entry::Marker(Marker::A); COUNT]), Ok(3 * COUNT - 2));
    assert_eq!(
        length([vec![word("go")], vec![word(""); COUNT], vec![Entry::Marker(Marker::S); COUNT]].concat()),
        Ok(4)
    );
    assert_eq!(length(vec![word(&"</".repeat(COUNT))]), Ok(2 * COUNT));
    assert_eq!(length(vec![word(&format!("a{}", ">".repeat(COUNT)))]), Ok(COUNT + 1));
}
