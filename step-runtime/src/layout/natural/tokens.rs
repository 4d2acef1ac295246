//! Writes one token, and the gap before it.

use super::anatomy::{is_mark, is_plain, is_tag, leading_tag, split, starts_by_closing};
use super::letters::write_words;
use super::state::{
    CAPITAL, FULL_STOP, GLUED, IN_WORD, LINE_START, LOOSELY_GLUED, NEW_LINE, OPEN_TAG, OUTCRY, PARAGRAPH,
    TOUCHING_WORD, WORD_START, after_mark, after_space, follows_dash, is_doubled,
};
use crate::layout::case::Case;
use crate::layout::chars::{is_closer, is_opener, is_unspaced};
use crate::layout::markup::{closes_emphasis, find_markup, split_off_markup};
use crate::layout::pen::{Break, Cursor, FRESH, Pen, STARTED, State};
use crate::layout::{Gap, Style};

#[inline]
pub fn write_token(pen: &mut Pen, token: &str, style: Style) {
    if is_plain(token) && pen.case == Case::Sentence && pen.cursor.gap == Gap::Usual && !style.has_any(Style::IN_MARKUP)
    {
        write_plain(pen, token, style);
    } else {
        write_unusual(pen, token, style);
    }
}

fn write_unusual(pen: &mut Pen, token: &str, mut style: Style) {
    match pen.cursor.gap {
        Gap::InMarkup if !style.has(Style::STARTS_IN_MARKUP) => return pen.out.push_str(token),
        Gap::Firm if !token.is_empty() => style = style.without(Style::TOUCHES_LEFT),
        Gap::Soft
            if token.trim_start_matches(' ').starts_with(is_unspaced)
                && pen.out.last_char().is_some_and(is_unspaced) =>
        {
            pen.cursor.gap = Gap::Tight;
        }
        _ => {}
    }
    if style.has_any(Style::IN_MARKUP) || !style.has(Style::LEADS_WORD) && find_markup(token).is_some() {
        write_marked_up(pen, token, style);
    } else {
        write_text(pen, token, style);
    }
}

fn write_text(pen: &mut Pen, text: &str, style: Style) {
    if is_plain(text) { write_plain(pen, text, style) } else { write_padded(pen, text, style) }
}

/// Writes each stretch of markup or text in a token as if it were a token that touches the last.
fn write_marked_up(pen: &mut Pen, token: &str, style: Style) {
    let token = token.strip_prefix(' ').filter(|_| style.has(Style::BAR_STRING)).unwrap_or(token);
    let [earlier, mut own, later] = split_off_markup(token, style);
    let last_gap = if style.has(Style::ENDS_IN_MARKUP) { Gap::InMarkup } else { Gap::Usual };
    let (mut left, mut style) = (token.len(), style.without(Style::IN_MARKUP));
    let mut write = |pen: &mut Pen, part: &str, write: fn(&mut Pen, &str, Style)| {
        if !part.is_empty() {
            left -= part.len();
            write(pen, part, if left > 0 { style.with(Style::TOUCHES_RIGHT) } else { style });
            style = style.with(Style::TOUCHES_LEFT);
            pen.cursor.gap = if left > 0 { Gap::Tight } else { last_gap };
        }
    };
    let write_own: fn(&mut Pen, &str, Style) =
        |pen, text, style| write_text(pen, text, style.without(Style::BAR_STRING));
    write(pen, earlier, continue_markup);
    while let Some((start, length)) = find_markup(own) {
        write(pen, &own[..start], write_own);
        write(pen, &own[start..start + length], start_markup);
        own = &own[start + length..];
    }
    write(pen, own, write_own);
    write(pen, later, start_markup);
}

/// BBCode is a tag, and a placeholder is a word.
fn start_markup(pen: &mut Pen, markup: &str, style: Style) {
    if markup.starts_with('[') {
        write_tag(pen, markup, style);
    } else {
        write_gap(pen, style, touches_text(pen.cursor.state, style, true));
        pen.out.push_str(markup);
        (pen.cursor.state, pen.small_word) = (STARTED | IN_WORD, None);
    }
    end_markup(pen, markup, style);
}

fn continue_markup(pen: &mut Pen, markup: &str, style: Style) {
    if pen.cursor.state & FRESH != 0 {
        settle_fresh_line(pen);
    }
    pen.out.push_str(if style.has(Style::TOUCHES_LEFT) { "" } else { " " });
    pen.out.push_str(markup);
    end_markup(pen, markup, style);
}

fn end_markup(pen: &mut Pen, markup: &str, style: Style) {
    if markup.ends_with([']', '}']) {
        pen.cursor.state &= !(GLUED | LOOSELY_GLUED);
        pen.cursor.state |= if style.has(Style::TOUCHES_RIGHT) { GLUED | LOOSELY_GLUED } else { 0 };
        if ["[/i]", "[/b]", "[/u]"].iter().any(|tag| pen.out.as_bytes().ends_with(tag.as_bytes())) {
            pen.cursor.state &= !OUTCRY;
        }
    }
}

pub fn line_break(pen: &mut Pen, kind: Break) {
    if pen.drops_breaks() {
        return;
    }
    pen.end_title();
    match kind {
        Break::Line => pen.out.push_str(&pen.formatting.line_separator),
        Break::Paragraph if pen.cursor.state & PARAGRAPH != 0 => {}
        Break::Paragraph => pen.out.push_str(&pen.formatting.paragraph_marker),
    }
    pen.cursor = Cursor::at(STARTED | NEW_LINE | if kind == Break::Paragraph { PARAGRAPH } else { 0 });
}

pub fn force_space(pen: &mut Pen) {
    hold_spaces(pen, pen.cursor.held_spaces as usize + 1);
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
        Some("") if style.has(Style::BAR_STRING) => return force_space(pen),
        Some(contents) if style.has(Style::BAR_STRING) => contents,
        _ => word,
    };
    let unindented = word.trim_start_matches(' ');
    let token = unindented.trim_end_matches(' ');
    hold_spaces(pen, word.len() - unindented.len());
    match token {
        "" => {}
        "," | "."
            if follows_call(token, style) && pen.cursor.gap != Gap::Typed && is_doubled(pen.cursor.state, token) =>
        {
            // The mark that is there already does the work of both.
            let glue = if style.has(Style::TOUCHES_RIGHT) { GLUED | LOOSELY_GLUED } else { 0 };
            pen.cursor = Cursor::at(
                after_mark(STARTED, if token == "," { ',' } else { '.' }, false) | glue | pen.cursor.state & FRESH,
            );
        }
        "“" | "”" if style.has(Style::STRAIGHT_QUOTE) => {
            write_compound(pen, curl(pen.cursor.state, token, style), style)
        }
        _ if is_tag(token) => write_tag(pen, token, style),
        _ => write_compound(pen, token, style),
    }
    hold_spaces(pen, unindented.len() - token.len());
}

/// A comma that is a value may be one of many on purpose, as in a row of CSV.
fn follows_call(mark: &str, style: Style) -> bool {
    !style.has(Style::INSIDE_RUN) && (mark == "." || style.has(Style::TOUCHES_LEFT))
}

fn hold_spaces(pen: &mut Pen, count: usize) {
    if pen.cursor.state & LINE_START == 0 {
        pen.cursor.held_spaces = pen.cursor.held_spaces.max(u32::try_from(count).unwrap_or(u32::MAX));
    }
}

/// `guess` is the lexer's, which goes by the next character.
fn curl(state: State, guess: &str, style: Style) -> &'static str {
    // What touches the quote may be only a bracket, a tag or a break.
    let leads_a_word = state & (WORD_START | FRESH) != 0 && style.has(Style::TOUCHES_RIGHT);
    if leads_a_word || follows_dash(state) && guess == "“" || !style.has(Style::TOUCHES_LEFT) { "“" } else { "”" }
}

/// Writes what goes before a token. One that `clings` takes no space after a call's output.
#[inline]
fn write_gap(pen: &mut Pen, style: Style, clings: bool) {
    if pen.cursor.state & FRESH != 0 {
        settle_fresh_line(pen);
    }
    let Cursor { state, held_spaces, gap } = pen.cursor;
    pen.cursor.gap = Gap::Usual;
    let touches = style.has(Style::TOUCHES_LEFT);
    let is_spaced = if state & (LINE_START | OPEN_TAG) == LINE_START {
        false
    } else if matches!(gap, Gap::Typed | Gap::Tight | Gap::Joined) {
        gap == Gap::Typed
    } else if style.has(Style::INSIDE_RUN) {
        !touches
    } else {
        !(clings || state & GLUED != 0 || (touches && state & OPEN_TAG != 0))
    };
    if is_spaced || held_spaces > 0 {
        pen.out.push(' ');
        if held_spaces > 1 {
            pen.out.extend(std::iter::repeat_n(' ', held_spaces as usize - 1));
        }
        pen.cursor = Cursor::at(after_space(state));
    }
}

#[inline(never)]
pub fn settle_fresh_line(pen: &mut Pen) {
    pen.cursor.state &= !FRESH;
    if pen.cursor.state & LINE_START == 0 {
        line_break(pen, Break::Line);
    }
}

/// Whether a mark or tag was typed against earlier text. One that `opens` may only be touching a case marker.
fn touches_text(state: State, style: Style, opens: bool) -> bool {
    style.has(Style::TOUCHES_LEFT) && !(opens && state & WORD_START != 0)
}

fn write_tag(pen: &mut Pen, tag: &str, style: Style) {
    let is_closing = tag.get(1..2) == Some("/");
    let ends_word = is_closing && pen.cursor.state & TOUCHING_WORD != 0;
    write_gap(pen, style, ends_word || touches_text(pen.cursor.state, style, !is_closing));
    pen.out.push_str(tag);
    pen.cursor.state &= !(GLUED | LOOSELY_GLUED | OPEN_TAG | TOUCHING_WORD);
    if style.has(Style::TOUCHES_RIGHT) {
        pen.cursor.state |= if is_closing { GLUED | LOOSELY_GLUED } else { GLUED };
    }
    if !is_closing {
        pen.cursor.state |= OPEN_TAG;
    } else if closes_emphasis(tag) {
        pen.cursor.state &= !OUTCRY;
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
    write_words(pen, words, if after.is_empty() { style } else { style.with(Style::TOUCHES_RIGHT) });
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
        match tag {
            None => pen.cursor.state = after_mark(pen.cursor.state, mark, touches_next),
            Some(length) if closes_emphasis(&rest[..length]) => pen.cursor.state &= !OUTCRY,
            Some(_) => {}
        }
        let (written, unwritten) = rest.split_at(tag.unwrap_or(mark.len_utf8()));
        pen.out.push_str(written);
        rest = unwritten;
    }
}
