//! Writes words in the present case.

use super::anatomy::is_mark;
use super::state::{CAPITAL, IN_WORD, after_words};
use crate::layout::Style;
use crate::layout::case::{Case, has_inner_capital, is_small_in_title};
use crate::layout::pen::Pen;

#[inline]
pub fn write_words(pen: &mut Pen, words: &str, style: Style) {
    let state = pen.cursor.state;
    match pen.case {
        Case::Sentence if state & CAPITAL == 0 => pen.out.push_str(words),
        Case::Title | Case::CapitalizeAll => write_title(pen, words, style),
        case => write_in(case, pen, words, state & CAPITAL != 0),
    }
    pen.cursor.state = after_words(state, words, style.has(Style::TOUCHES_RIGHT), pen.lexicon);
}

fn write_in(case: Case, pen: &mut Pen, words: &str, starts_sentence: bool) {
    pen.small_word = None;
    match case {
        Case::AllCaps => {
            for part in words.split_inclusive('ß') {
                case.write(part.trim_end_matches('ß'), false, pen.out);
                pen.out.push_str(if part.ends_with('ß') { "SS" } else { "" });
            }
        }
        Case::Sentence | Case::Title | Case::CapitalizeAll if has_inner_capital(words) => pen.out.push_str(words),
        Case::Title if !starts_sentence && is_small_in_title(words) && !pen.out.as_bytes().ends_with(b": ") => {
            pen.small_word = Some(pen.out.len());
            pen.out.push_str(words);
        }
        _ => case.write(words, starts_sentence || case == Case::Title, pen.out),
    }
}

/// Capitalises each word of a printed name. A bar string counts as one word.
fn write_title(pen: &mut Pen, words: &str, style: Style) {
    let state = pen.cursor.state;
    let first_end = if style.has(Style::BAR_STRING) { None } else { words.find(' ') };
    let (first, rest) = words.split_at(first_end.unwrap_or(words.len()));
    write_in(if state & IN_WORD != 0 { Case::Verbatim } else { pen.case }, pen, first, state & CAPITAL != 0);
    // Later words may be the attributes of a tag.
    if rest.contains('<') {
        return write_in(Case::Verbatim, pen, rest, false);
    }
    for word in rest.split(' ').skip(1) {
        let letters = word.trim_start_matches(is_mark);
        pen.out.push(' ');
        pen.out.push_str(&word[..word.len() - letters.len()]);
        write_in(pen.case, pen, letters, false);
    }
}
