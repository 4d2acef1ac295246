//! The spacing of edition 2027: a space where the author typed one, and nowhere else.
//!
//! The layout puts a space between any two things, except next to punctuation. So this adds a marker only where that
//! would be wrong, which most English bodies never are.

use step_runtime::internal::{Marker, Style, is_opener, is_unspaced, starts_by_closing};

use super::context::Lowering;
use crate::front::step::ast::{Gap, Statement, StatementKind, Token};
use crate::front::step::scope::Meaning;
use crate::ir::builtins::{Form, Higher, HigherCode};

/// What goes with one statement.
#[derive(Clone, Default)]
pub(super) struct Spacing {
    pub before: Vec<Marker>,
    pub after: Vec<Marker>,
    /// Whether its first and its last word touch nothing that prints, whatever they were typed against.
    pub is_free: [bool; 2],
    /// Whether it is a loop whose rounds may print.
    pub has_rounds: bool,
}

/// What a statement is to its neighbours.
#[derive(Clone, Copy)]
enum Part<'s> {
    /// Its first and its last word.
    Words([(&'s str, Style); 2]),
    /// `[is]` and its kin, which are sure to print one word.
    Verb,
    Article,
    /// Whatever stands on either side of it, it settles the gap.
    Break,
    /// It may print something or nothing.
    Call,
    Silent,
}

impl Part<'_> {
    fn is_call(self) -> bool {
        matches!(self, Self::Call)
    }

    /// Whether it starts with punctuation that takes no space before it, unless one was typed.
    fn closes(self) -> bool {
        let Self::Words([(word, style), _]) = self else { return false };
        starts_by_closing(word) && !(word == "’" && style.has(Style::TOUCHES_RIGHT))
    }

    /// Likewise after it.
    fn opens(self) -> bool {
        matches!(self, Self::Words([_, (word, _)]) if word.ends_with(is_opener))
    }

    fn is_unspaced(self, end: usize) -> Option<bool> {
        match self {
            Self::Words([(word, _), _]) if end == 0 => Some(word.starts_with(is_unspaced)),
            Self::Words([_, (word, _)]) => Some(word.ends_with(is_unspaced)),
            Self::Call => None,
            _ => Some(false),
        }
    }
}

/// A statement that may print.
#[derive(Clone, Copy)]
struct Member<'s> {
    index: usize,
    part: Part<'s>,
    /// The widest gap since the member before it.
    gap: Gap,
}

impl Lowering<'_> {
    pub fn spacing(&self, body: &[Statement]) -> Vec<Spacing> {
        let (mut spacing, mut members, mut gap) = (vec![Spacing::default(); body.len()], Vec::new(), Gap::Space);
        for (index, statement) in body.iter().enumerate() {
            gap = gap.max(statement.gap.unwrap_or(Gap::Space));
            match self.part(statement) {
                // An ending joins its word, whatever comes between.
                None => gap = Gap::Nothing,
                Some(Part::Silent) => {}
                Some(part) => {
                    spacing[index].has_rounds = part.is_call() && self.is_loop(statement);
                    members.push(Member { index, part, gap: std::mem::replace(&mut gap, Gap::Nothing) });
                }
            }
        }
        for (place, member) in members.iter().enumerate() {
            let is_free = |place: usize| members.get(place).is_none_or(|later| later.gap > Gap::Nothing);
            // A quote curls by what it was typed against, and punctuation that clings to a silent call stays so.
            let is_quote =
                |end: usize| matches!(member.part, Part::Words(ends) if ends[end].1.has(Style::STRAIGHT_QUOTE));
            spacing[member.index].is_free = [place == 0 || is_free(place), is_free(place + 1)];
            spacing[member.index].is_free[0] &= !member.part.closes() && !is_quote(0) || place == 0;
            spacing[member.index].is_free[1] &= !is_quote(1);
        }
        members.windows(2).for_each(|pair| mark_gap([pair[0], pair[1]], body, &mut spacing));
        mark_opening_punctuation(&members, &mut spacing);
        members
            .chunk_by(|&earlier, &later| needs_touch(earlier, later))
            .for_each(|group| mark_group(group, &mut spacing));
        spacing
    }

    /// An ending is none.
    fn part<'s>(&self, statement: &'s Statement) -> Option<Part<'s>> {
        let marker = match &statement.kind {
            StatementKind::Text(tokens) => match (tokens.first()?, tokens.last()?) {
                (Token::Word(first, first_style), Token::Word(last, last_style)) => {
                    return Some(Part::Words([(first, *first_style), (last, *last_style)]));
                }
                (&Token::Marker(marker), _) | (_, &Token::Marker(marker)) => marker,
            },
            _ => match self.form_of(statement) {
                Some(Form::Marker(marker)) => marker,
                _ => return Some(if self.may_print(statement) { Part::Call } else { Part::Silent }),
            },
        };
        Some(match marker {
            Marker::S | Marker::Es | Marker::Ed => return None,
            Marker::A | Marker::An => Part::Article,
            Marker::Is | Marker::Has | Marker::Was => Part::Verb,
            Marker::NewLine | Marker::Paragraph | Marker::FreshLine | Marker::ForceSpace | Marker::Join => Part::Break,
            _ => Part::Silent,
        })
    }

    /// The form of the built-in task that a statement calls.
    pub fn form_of(&self, statement: &Statement) -> Option<Form> {
        let StatementKind::Call(call) = &statement.kind else { return None };
        let Meaning::Builtin(builtin) = self.scope.fixed_meaning(call.task.global()?)? else { return None };
        Some(builtin.form)
    }

    fn is_loop(&self, statement: &Statement) -> bool {
        matches!(
            self.form_of(statement),
            Some(Form::Higher(Higher { code: HigherCode::Loop(_), .. } | Higher { function: "goals::do_all", .. }))
        )
    }
}

/// Whether two members touch where the layout would not see that by itself.
fn needs_touch(earlier: Member<'_>, later: Member<'_>) -> bool {
    let is_settled = matches!((earlier.part, later.part), (Part::Article | Part::Break, _) | (_, Part::Break));
    later.gap == Gap::Nothing && !is_settled && !later.part.closes() && !earlier.part.opens()
}

fn mark_group(group: &[Member<'_>], spacing: &mut [Spacing]) {
    let [first, .., last] = group else { return };
    spacing[first.index].before.extend(first.part.is_call().then_some(Marker::OpenGroup));
    group[1..].iter().for_each(|member| spacing[member.index].before.push(Marker::Touch));
    spacing[last.index].after.extend(last.part.is_call().then_some(Marker::CloseGroup));
}

/// Keeps a typed space that the layout would drop, and marks a line break that it may.
fn mark_gap([earlier, later]: [Member<'_>; 2], body: &[Statement], spacing: &mut [Spacing]) {
    if later.gap == Gap::Nothing || matches!((earlier.part, later.part), (Part::Break, _) | (_, Part::Break)) {
        return;
    }
    let sides = [earlier.part.is_unspaced(1), later.part.is_unspaced(0)];
    let is_soft = later.gap == Gap::LineBreak && !sides.contains(&Some(false));
    let is_kept = later.gap == Gap::Space && sides[1] == Some(true) || later.part.closes() && !is_soft;
    // Punctuation that touches something silent clings to what came before that.
    if is_kept && !(later.part.closes() && body[later.index].gap == Some(Gap::Nothing)) {
        spacing[later.index].before.push(Marker::Space);
    } else if is_soft {
        spacing[later.index].before.push(Marker::SoftSpace);
    }
    let is_typed_after = body[earlier.index + 1].gap != Some(Gap::Nothing);
    if !is_soft && is_typed_after && (earlier.part.opens() || sides[0] == Some(true)) {
        // A group of nothing but itself leaves it joined to nothing.
        spacing[earlier.index].after.extend([Marker::Touch, Marker::CloseGroup]);
    }
}

/// Punctuation that starts a body's text clings to the caller's, and it does if the calls before it print nothing.
fn mark_opening_punctuation(members: &[Member<'_>], spacing: &mut [Spacing]) {
    let calls = members.iter().take_while(|member| member.part.is_call()).count();
    if calls > 0 && members.get(calls).is_some_and(|words| spacing[words.index].before.contains(&Marker::Space)) {
        spacing[members[0].index].before.insert(0, Marker::OpenGroup);
    }
}
