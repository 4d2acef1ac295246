//! Finds where arguments and definitions end, from the look of the text. A wrong guess only makes a slip that does
//! not build, which is not counted.

use std::ops::Range;

/// The language of a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Step,
    Botl,
    Table,
}

impl Form {
    pub fn of(file: &str) -> Self {
        match file.rsplit('.').next().map(str::to_lowercase).as_deref() {
            Some("bot") => Self::Botl,
            Some("csv") => Self::Table,
            _ => Self::Step,
        }
    }
}

pub fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |at| at + 1)
}

/// The end of the line, before its line break.
pub fn line_end(text: &str, offset: usize) -> usize {
    offset + text[offset..].find(['\r', '\n']).unwrap_or(text.len() - offset)
}

/// A line of Step without its comment.
pub fn code(line: &str) -> &str {
    line.split('#').next().unwrap_or(line).trim_end()
}

/// The arguments after a task's name, if it stands in a call.
pub fn arguments(text: &str, name: Range<usize>, form: Form) -> Option<Vec<Range<usize>>> {
    let start = match form {
        Form::Step if text[..name.start].trim_end().ends_with(['[', '(']) => name.end,
        Form::Botl if text[name.end..].starts_with('(') => name.end + 1,
        _ => return None,
    };
    let (mut arguments, mut current, mut depth, mut closer) = (Vec::new(), None::<Range<usize>>, 0_usize, None);
    for (offset, character) in text[start..].char_indices().map(|(offset, character)| (start + offset, character)) {
        let end = offset + character.len_utf8();
        let opens_bar_string = form == Form::Step && !text[end..].starts_with([' ', '?']);
        let is_separator = if form == Form::Step { character.is_whitespace() } else { character == ',' };
        match character {
            _ if closer.is_some() => closer = closer.filter(|&closer| closer != character),
            '"' => closer = Some('"'),
            '“' => closer = Some('”'),
            '|' if opens_bar_string => closer = Some('|'),
            '[' | '(' | '{' => depth += 1,
            ']' | ')' | '}' if depth == 0 => return Some(arguments.into_iter().chain(current).collect()),
            ']' | ')' | '}' => depth -= 1,
            _ if depth == 0 && is_separator => {
                arguments.extend(current.take());
                continue;
            }
            _ if character.is_whitespace() => continue,
            _ => {}
        }
        current.get_or_insert(offset..end).end = end;
    }
    None
}

/// The end of the method, clause or row that starts at `start`. `next` is where the one after it does.
pub fn definition_end(text: &str, start: usize, next: usize, form: Form) -> usize {
    let head_end = line_end(text, start);
    if form == Form::Table {
        return head_end;
    }
    if next <= head_end {
        return next;
    }
    if form == Form::Step && !code(&text[start..head_end]).ends_with(':') {
        return head_end;
    }
    let (mut offset, mut last_indented, mut last_closer, mut is_indented) = (head_end, head_end, None, true);
    for line in text[head_end..line_start(text, next).max(head_end)].split_inclusive('\n') {
        if line.starts_with("initially") {
            break;
        }
        if !line.trim().is_empty() {
            is_indented &= line.starts_with(char::is_whitespace);
            last_indented = if is_indented { offset + line.trim_end().len() } else { last_indented };
        }
        if form == Form::Step && code(line).ends_with("[end]") {
            last_closer = Some(offset + code(line).len());
        }
        offset += line.len();
    }
    last_indented.max(last_closer.unwrap_or(0))
}

/// Where the annotations before a Step method's name begin, looking up past comments.
pub fn annotations_start(text: &str, name_start: usize) -> usize {
    let is_annotations = |code: &str| {
        let is_annotation = |part: &str| {
            part.trim().strip_prefix('[').is_some_and(|word| !word.starts_with(char::is_uppercase) && word != "end]")
        };
        code.split_inclusive(']').all(|part| part.ends_with(']') && is_annotation(part))
    };
    let mut offset = line_start(text, name_start);
    if !is_annotations(text[offset..name_start].trim()) {
        return name_start;
    }
    let mut start = offset;
    for line in text[..offset].split_inclusive('\n').rev().take_while(|line| is_annotations(code(line))) {
        offset -= line.len();
        start = if code(line).is_empty() { start } else { offset };
    }
    start
}
