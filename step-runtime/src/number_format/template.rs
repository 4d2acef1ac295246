//! Reads the template of the `Format` built-in.

const MAX_WIDTH: i32 = 1_000_000;

/// One piece of a template.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Segment<'a> {
    Literal(&'a str),
    /// `{index,width:style}`. An absent width is 0 and an absent style is empty.
    Slot {
        index: usize,
        width: i32,
        style: &'a str,
    },
}

/// The pieces of `template`, in order. An error gives its cause and is the last item.
pub(crate) fn segments(template: &str) -> impl Iterator<Item = Result<Segment<'_>, &'static str>> {
    let mut rest = template;
    std::iter::from_fn(move || {
        let text = std::mem::take(&mut rest);
        (!text.is_empty()).then(|| {
            let (segment, after) = first_segment(text)?;
            rest = after;
            Ok(segment)
        })
    })
}

fn first_segment(text: &str) -> Result<(Segment<'_>, &str), &'static str> {
    match text.as_bytes() {
        [b'{', b'{', ..] | [b'}', b'}', ..] => Ok((Segment::Literal(&text[..1]), &text[2..])),
        [b'}', ..] => Err("a `}` closes no placeholder; write `}}` for a brace"),
        [b'{', ..] => {
            let closed = text[1..].split_once('}').filter(|(inside, _)| !inside.contains('{'));
            let (inside, rest) = closed.ok_or("a `{` is never closed; write `{{` for a brace")?;
            Ok((slot(inside)?, rest))
        }
        _ => {
            let (literal, rest) = text.split_at(text.find(['{', '}']).unwrap_or(text.len()));
            Ok((Segment::Literal(literal), rest))
        }
    }
}

fn slot(inside: &str) -> Result<Segment<'_>, &'static str> {
    let (position, style) = inside.split_once(':').unwrap_or((inside, ""));
    let (index, width) = position.split_once(',').unwrap_or((position, "0"));
    let index = index.trim_end_matches(' ').parse().ok().filter(|_| !index.starts_with('+'));
    let width = width.trim_matches(' ').parse().ok().filter(|width| (-MAX_WIDTH..=MAX_WIDTH).contains(width));
    Ok(Segment::Slot {
        index: index.ok_or("a placeholder must start with the index of an element, as in `{0}`")?,
        width: width.ok_or("the width of a placeholder must be a whole number, and no more than a million")?,
        style,
    })
}
