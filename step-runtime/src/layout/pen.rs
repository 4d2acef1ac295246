//! What the two layouts have in common: a place to write, and the questions each must answer.

use super::case::Case;
use super::sheet::Sheet;
use super::{Formatting, Gap, Marker, Style};
use crate::english::Lexicon;

/// What a layout remembers of the text so far, as flags. Each layout defines its own from bit 2 up.
pub(super) type State = u16;

/// The first word has been written.
pub(super) const STARTED: State = 1;
/// A `[FreshLine]` waits for the next token.
pub(super) const FRESH: State = 1 << 1;

/// Everything about the text so far that affects the next token, but for the case mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cursor {
    pub state: State,
    /// Forced spaces held back in case the line ends here.
    pub held_spaces: u32,
    pub gap: Gap,
}

impl Cursor {
    pub const fn at(state: State) -> Self {
        Self { state, held_spaces: 0, gap: Gap::Usual }
    }

    /// Whether its state is all there is to know.
    #[inline]
    pub fn is_plain(self) -> bool {
        self.held_spaces == 0 && self.gap == Gap::Usual
    }
}

/// Writes tokens. It only ever appends, so restoring the cursor and the length of `out` undoes any writing.
pub(super) struct Pen<'a> {
    pub out: &'a mut Sheet,
    pub formatting: &'a Formatting,
    pub lexicon: &'a Lexicon,
    pub cursor: Cursor,
    pub case: Case,
    /// Where the last word starts, if title case has left it small.
    pub small_word: Option<usize>,
}

impl<'a> Pen<'a> {
    pub fn new(
        out: &'a mut Sheet,
        formatting: &'a Formatting,
        lexicon: &'a Lexicon,
        cursor: Cursor,
        case: Case,
    ) -> Self {
        Self { out, formatting, lexicon, cursor, case, small_word: None }
    }

    /// Gives the last word of a title its capital.
    pub fn end_title(&mut self) {
        if let Some(first) = self.small_word.take().and_then(|start| self.out.bytes[..self.out.length].get_mut(start)) {
            first.make_ascii_uppercase();
        }
    }

    /// Whether a break here would come before the first word, and the host wants none there.
    pub fn drops_breaks(&self) -> bool {
        self.cursor.state & STARTED == 0 && self.formatting.suppress_leading_breaks
    }

    pub fn fresh_line(&mut self) {
        if !self.drops_breaks() {
            self.cursor.state |= FRESH;
        }
    }
}

/// The two kinds of line break.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Break {
    Line,
    Paragraph,
}

/// One layout, a token at a time.
pub(super) trait Rules {
    /// The state before any token.
    const BEGINNING: State;
    /// The states from which a phrase can be written whole. The first is the middle of a sentence.
    const COMMON_STATES: &[State];
    /// Whether only the very next token decides an article.
    const ARTICLE_IS_SHORT_SIGHTED: bool;

    /// Whether phrases joined with the default options are still right under these.
    fn joins_hold(formatting: &Formatting) -> bool;

    fn word(pen: &mut Pen, word: &str, style: Style);

    fn line_break(pen: &mut Pen, kind: Break);

    fn force_space(pen: &mut Pen);
    /// Obeys `[join]`.
    fn join(pen: &mut Pen);
    /// Takes the gap that a spacing marker has led to.
    fn set_gap(_pen: &mut Pen, _gap: Gap) {}

    /// Does what a waiting `[FreshLine]` calls for before a word.
    fn settle_fresh_line(pen: &mut Pen);

    /// Runs once any marker has been obeyed.
    fn after_marker(_pen: &mut Pen, _marker: Marker) {}

    /// Whether the article before `word` is `an`; `None` if a later word decides.
    fn takes_an(word: &str, style: Style, lexicon: &Lexicon) -> Option<bool>;

    /// Whether `[s]` applies to `word`, rather than to a word before it.
    fn is_stem(word: &str, style: Style) -> bool;

    /// The ending that `[s]` or `[es]` gives a verb that has no spelling rule of its own.
    fn plain_ending(suffix: Marker) -> &'static str;

    /// Appends `stem` with an ending.
    fn inflect(stem: &str, style: Style, inflection: Inflection, lexicon: &Lexicon, out: &mut String);
}

/// What an ending asks of its verb.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Inflection {
    S,
    Es,
    Past { takes_were: bool },
}
