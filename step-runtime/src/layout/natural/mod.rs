//! The natural layout: spaces where the author typed them, and capitals where a reader expects them.

mod anatomy;
mod state;

use super::case::Case;
use super::chars::{is_closer, is_opener};
use super::pen::{Break, Cursor, FRESH, Pen, Rules, STARTED, State};
use super::{Formatting, Marker, Style};
use crate::english::{starts_with_vowel_sound, third_person_of};
pub(crate) use anatomy::starts_by_closing;
use anatomy::{is_mark, is_plain, is_tag, leading_tag, split};
use state::{
    CAPITAL, FULL_STOP, GLUED, IN_WORD, LINE_START, LOOSELY_GLUED, NEW_LINE, ONE_DOT, OPEN_TAG, OUTCRY, PARAGRAPH,
    TOUCHING_WORD, WORD_START, after_mark, after_space, after_word,
};

pub(super) struct Natural;

impl Rules for Natural {
    const BEGINNING: State = NEW_LINE;
    const COMMON_STATES: &[State] = &[
        STARTED | IN_WORD,
        STARTED,
        STARTED | FULL_STOP | ONE_DOT,
        Self::BEGINNING,
        STARTED | IN_WORD | TOUCHING_WORD,
        STARTED | OUTCRY,
        STARTED | NEW_LINE,
        STARTED | NEW_LINE | PARAGRAPH,
    ];
    const ARTICLE_IS_SHORT_SIGHTED: bool = false;

    fn joins_hold(_: &Formatting) -> bool {
        true
    }

    #[inline]
    fn word(pen: &mut Pen, word: &str, style: Style) {
        if is_plain(word) { write_plain(pen, word, style) } else { write_padded(pen, word, style) }
    }

    fn line_break(pen: &mut Pen, kind: Break) {
        if pen.drops_breaks() {
            return;
        }
        match kind {
            Break::Line => pen.out.push_str(&pen.formatting.line_separator),
            Break::Paragraph if pen.cursor.state & PARAGRAPH != 0 => {}
            Break::Paragraph => pen.out.push_str(&pen.formatting.paragraph_marker),
        }
        pen.cursor = Cursor::at(STARTED | NEW_LINE | if kind == Break::Paragraph { PARAGRAPH } else { 0 });
    }

    fn force_space(pen: &mut Pen) {
        hold_spaces(pen, pen.cursor.held_spaces + 1);
    }

    fn settle_fresh_line(pen: &mut Pen) {
        settle_fresh_line(pen);
    }

    /// A marker is typed like a call but prints nothing, so touching one says less about spacing.
    fn after_marker(pen: &mut Pen, marker: Marker) {
        use Marker::{AllCaps, AllLower, CapitalizeAll, SentenceCase, TitleCase, VerbatimCase};
        let state = &mut pen.cursor.state;
        if *state & LOOSELY_GLUED != 0 {
            *state &= !(GLUED | LOOSELY_GLUED);
        }
        let opens = matches!(marker, SentenceCase | VerbatimCase | TitleCase | CapitalizeAll | AllCaps | AllLower);
        if opens && *state & (GLUED | TOUCHING_WORD) == 0 {
            *state |= WORD_START;
        }
    }

    fn takes_an(word: &str) -> Option<bool> {
        if is_plain(word) {
            return Some(starts_with_vowel_sound(word));
        }
        let (before, words, _) = split(word);
        let is_signed = before.ends_with(['-', '+']) && words.starts_with(|c: char| c.is_ascii_digit());
        (!words.is_empty()).then(|| !is_signed && starts_with_vowel_sound(words))
    }

    #[inline]
    fn is_stem(word: &str) -> bool {
        is_plain(word) || !(word.is_empty() || is_tag(word))
    }

    fn plain_ending(_: Marker) -> &'static str {
        "s"
    }

    fn inflect(stem: &str, suffix: Marker, out: &mut String) {
        if is_plain(stem) {
            return third_person_of(stem, suffix == Marker::Es, out);
        }
        let (before, words, after) = split(stem);
        out.push_str(before);
        if !words.is_empty() {
            third_person_of(words, suffix == Marker::Es, out);
        }
        out.push_str(after);
    }
}

#[inline]
fn write_plain(pen: &mut Pen, word: &str, style: Style) {
    write_gap(pen, style, false);
    write_words(pen, word, style);
    if style.has(Style::TOUCHES_RIGHT) {
        pen.cursor.state |= TOUCHING_WORD;
    }
}

/// Spaces at the ends of a token count as forced, so they neither double a space nor start or end a line.
fn write_padded(pen: &mut Pen, word: &str, style: Style) {
    let word = match word.strip_prefix(' ') {
        Some("") if style.has(Style::BAR_STRING) => return Natural::force_space(pen),
        Some(contents) if style.has(Style::BAR_STRING) => contents,
        _ => word,
    };
    let unindented = word.trim_start_matches(' ');
    let token = unindented.trim_end_matches(' ');
    hold_spaces(pen, word.len() - unindented.len());
    match token {
        "" => {}
        "“" | "”" if style.has(Style::STRAIGHT_QUOTE) => write_compound(pen, curl(pen.cursor.state, style), style),
        _ if is_tag(token) => write_tag(pen, token, style),
        _ => write_compound(pen, token, style),
    }
    hold_spaces(pen, unindented.len() - token.len());
}

fn hold_spaces(pen: &mut Pen, count: usize) {
    if pen.cursor.state & LINE_START == 0 {
        pen.cursor.held_spaces = pen.cursor.held_spaces.max(count);
    }
}

fn curl(state: State, style: Style) -> &'static str {
    // What touches the quote may be only a bracket, a tag or a break.
    let leads_a_word = state & (WORD_START | FRESH) != 0 && style.has(Style::TOUCHES_RIGHT);
    if leads_a_word || !style.has(Style::TOUCHES_LEFT) { "“" } else { "”" }
}

/// Writes what goes before a token. One that `clings` takes no space after a call's output.
#[inline]
fn write_gap(pen: &mut Pen, style: Style, clings: bool) {
    if pen.cursor.state & FRESH != 0 {
        settle_fresh_line(pen);
    }
    let Cursor { state, held_spaces } = pen.cursor;
    let touches = style.has(Style::TOUCHES_LEFT);
    let is_spaced = if state & (LINE_START | OPEN_TAG) == LINE_START {
        false
    } else if style.has(Style::INSIDE_RUN) {
        !touches
    } else {
        !(clings || state & GLUED != 0 || (touches && state & OPEN_TAG != 0))
    };
    if is_spaced || held_spaces > 0 {
        pen.out.push(' ');
        if held_spaces > 1 {
            pen.out.extend(std::iter::repeat_n(' ', held_spaces - 1));
        }
        pen.cursor = Cursor::at(after_space(state));
    }
}

#[inline(never)]
fn settle_fresh_line(pen: &mut Pen) {
    pen.cursor.state &= !FRESH;
    if pen.cursor.state & LINE_START == 0 {
        Natural::line_break(pen, Break::Line);
    }
}

/// Whether a mark or tag was typed against earlier text. One that `opens` may only be touching a case marker.
fn touches_text(state: State, style: Style, opens: bool) -> bool {
    style.has(Style::TOUCHES_LEFT) && !(opens && state & WORD_START != 0)
}

fn write_tag(pen: &mut Pen, tag: &str, style: Style) {
    let is_closing = tag.starts_with("</");
    let ends_word = is_closing && pen.cursor.state & TOUCHING_WORD != 0;
    write_gap(pen, style, ends_word || touches_text(pen.cursor.state, style, !is_closing));
    pen.out.push_str(tag);
    pen.cursor.state &= !(GLUED | LOOSELY_GLUED | OPEN_TAG | TOUCHING_WORD);
    if style.has(Style::TOUCHES_RIGHT) {
        pen.cursor.state |= if is_closing { GLUED | LOOSELY_GLUED } else { GLUED };
    }
    if !is_closing {
        pen.cursor.state |= OPEN_TAG;
    }
}

/// Writes any mixture of marks, tags and words; most often, one mark.
fn write_compound(pen: &mut Pen, token: &str, style: Style) {
    let (before, words, after) = split(token);
    if token.starts_with('\n') {
        pen.cursor = Cursor::at(pen.cursor.state & !FRESH);
    } else {
        let leads_word = style.has(Style::LEADS_WORD) || (token == "’" && style.has(Style::TOUCHES_RIGHT));
        let touches = !before.is_empty() && touches_text(pen.cursor.state, style, before.starts_with(is_opener));
        write_gap(pen, style, touches || (starts_by_closing(token) && !leads_word));
    }
    let touches_right = style.has(Style::TOUCHES_RIGHT);
    if words.is_empty() {
        write_marks(pen, before, touches_right);
    } else {
        write_enclosed(pen, (before, words, after), style);
    }
    if touches_right {
        pen.cursor.state |= match token.chars().next_back() {
            Some(last) if ".,;:!?…".contains(last) || is_closer(last) => GLUED | LOOSELY_GLUED,
            Some(last) if is_mark(last) => GLUED,
            _ => TOUCHING_WORD,
        };
    }
}

fn write_enclosed(pen: &mut Pen, (before, words, after): (&str, &str, &str), style: Style) {
    let is_bar_string = style.has(Style::BAR_STRING);
    // The lexer curls a quote by the character after it, which misleads it at both ends of a bar string.
    let opens = before.starts_with(['“', '”']) || words.contains('“');
    let (opener, before) = before.strip_prefix('”').map_or(("", before), |rest| ("“", rest));
    let (after, closer) = match after.strip_suffix('“') {
        Some(rest) if opens && !words.contains('„') && !rest.ends_with(|c| c == ' ' || is_opener(c)) => (rest, "”"),
        _ => (after, ""),
    };
    write_marks(pen, opener, true);
    write_marks(pen, before, true);
    if !is_bar_string && before.starts_with(['[', '(', '{']) {
        // A printed tuple or list is data, not the start of a sentence.
        pen.cursor.state &= !CAPITAL;
    }
    write_words(pen, words, style);
    write_marks(pen, after, style.has(Style::TOUCHES_RIGHT));
    write_marks(pen, closer, false);
    if !is_bar_string && style.has(Style::INSIDE_RUN) {
        // Only an escape puts a stop inside a typed word, and authors use it to keep the sentence going.
        pen.cursor.state &= !(FULL_STOP | OUTCRY);
    }
}

fn write_marks(pen: &mut Pen, marks: &str, touches_next: bool) {
    let mut rest = marks;
    while let Some(mark) = rest.chars().next() {
        let tag = leading_tag(rest);
        if tag.is_none() {
            pen.cursor.state = after_mark(pen.cursor.state, mark, touches_next);
        }
        let (written, unwritten) = rest.split_at(tag.unwrap_or(mark.len_utf8()));
        pen.out.push_str(written);
        rest = unwritten;
    }
}

#[inline]
fn write_words(pen: &mut Pen, words: &str, style: Style) {
    let state = pen.cursor.state;
    match pen.case {
        Case::Title | Case::CapitalizeAll => write_title(pen, words, style),
        case => case.write(words, state & CAPITAL != 0, pen.out),
    }
    pen.cursor.state = after_word(state, words);
}

/// Capitalises each word of a printed name. A bar string counts as one word.
fn write_title(pen: &mut Pen, words: &str, style: Style) {
    let state = pen.cursor.state;
    let first_end = if style.has(Style::BAR_STRING) { None } else { words.find(' ') };
    let (first, rest) = words.split_at(first_end.unwrap_or(words.len()));
    let first_case = if state & IN_WORD != 0 { Case::Verbatim } else { pen.case };
    first_case.write(first, state & CAPITAL != 0, pen.out);
    // Later words may be the attributes of a tag.
    if rest.contains('<') {
        return pen.out.push_str(rest);
    }
    for word in rest.split(' ').skip(1) {
        let letters = word.trim_start_matches(is_mark);
        pen.out.push(' ');
        pen.out.push_str(&word[..word.len() - letters.len()]);
        pen.case.write(letters, false, pen.out);
    }
}
