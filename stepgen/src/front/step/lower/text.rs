//! Lowers running text and its markers.

use step_runtime::Layout;
use step_runtime::internal::{Marker, Style, Term};

use super::body::MethodLowering;
use super::spacing::Spacing;
use crate::front::step::ast::{Statement, StatementKind, Token};
use crate::ir::builtins::{Form, SOFT_SPACE};
use crate::ir::{Action, GoalKind};

/// Whether a statement never prints, so that punctuation typed against it touches nothing.
fn is_silent(statement: &Statement) -> bool {
    use StatementKind::{Add, Cool, Now, Once, RemoveNext, Set};
    matches!(statement.kind, Cool(_) | Once | Set(..) | Add(..) | RemoveNext(..) | Now(_))
}

impl MethodLowering<'_, '_> {
    fn is_natural(&self) -> bool {
        self.lowering.program.pool.layout == Layout::Natural
    }

    /// What goes with each statement of a body.
    pub fn spacing(&self, body: &[Statement]) -> Vec<Spacing> {
        if self.is_natural() && body.iter().any(|statement| statement.gap.is_some()) {
            return self.lowering.spacing(body);
        }
        let silent = |neighbour: Option<usize>| neighbour.and_then(|at| body.get(at)).is_some_and(is_silent);
        let spacing = |index: usize| Spacing {
            is_free: [silent(index.checked_sub(1)), silent(Some(index + 1))],
            ..Spacing::default()
        };
        (0..body.len()).map(spacing).collect()
    }

    /// The marker that a statement starts with, or that it calls.
    fn leading_marker(&self, statement: &Statement) -> Option<Marker> {
        match &statement.kind {
            StatementKind::Text(tokens) => {
                if let Token::Marker(marker) = tokens.first()? {
                    Some(*marker)
                } else {
                    None
                }
            }
            _ => match self.lowering.form_of(statement)? {
                Form::Marker(marker) => Some(marker),
                _ => None,
            },
        }
    }

    /// The text that is the statement at `index`.
    pub fn text(
        &mut self,
        tokens: &[Token],
        body: &[Statement],
        index: usize,
        [is_free_left, is_free_right]: [bool; 2],
    ) {
        let mut words = Vec::new();
        let called_marker = index
            .checked_sub(1)
            .filter(|&before| body[before].gap.is_none())
            .and_then(|before| self.leading_marker(&body[before]));
        let mut follows_marker = called_marker == Some(Marker::Was);
        let next_marker = body.get(index + 1).and_then(|next| self.leading_marker(next));
        for (place, token) in tokens.iter().enumerate() {
            let (word, mut style) = match token {
                Token::Word(word, style) => (word.as_str(), *style),
                &Token::Marker(marker) => {
                    self.say(&mut words);
                    self.marker(marker);
                    follows_marker = true;
                    continue;
                }
            };
            if std::mem::take(&mut follows_marker) && self.is_natural() && is_contraction(&tokens[place..]) {
                self.marker(Marker::Touch);
            }
            let is_last = place + 1 == tokens.len();
            style = if is_free_left && place == 0 { style.without(Style::TOUCHES_LEFT) } else { style };
            style = if is_free_right && is_last { style.without(Style::TOUCHES_RIGHT) } else { style };
            let marker = if let Some(&Token::Marker(marker)) = tokens.get(place + 1) {
                Some(marker)
            } else {
                next_marker.filter(|_| is_last)
            };
            // A verb stands alone, so that only it takes the slow path through layout.
            if matches!(marker, Some(Marker::S | Marker::Es | Marker::Ed)) {
                self.say(&mut words);
            }
            words.push((word, style));
        }
        self.say(&mut words);
    }

    fn say(&mut self, words: &mut Vec<(&str, Style)>) {
        if !words.is_empty() {
            let phrase = self.lowering.program.pool.phrase(words);
            self.act(Action::Say(phrase), Vec::new());
            words.clear();
        }
    }

    pub fn marker(&mut self, marker: Marker) {
        const SWITCH: &str = "ThirdPersonSingular";
        let action = match marker {
            Marker::SoftSpace => return self.add(GoalKind::Builtin(&SOFT_SPACE, Vec::new())),
            Marker::S | Marker::Es if self.lowering.scope.assigned.contains(SWITCH) => {
                Action::Conjugate(Term::marker(marker), self.lowering.global_slot(SWITCH))
            }
            _ => Action::Say(Term::marker(marker)),
        };
        self.act(action, Vec::new());
    }
}

/// Whether the tokens start with an `n't` that touches what is before it.
fn is_contraction(tokens: &[Token]) -> bool {
    let is_part = |(token, spellings): (&Token, [&str; 2])| match token {
        Token::Word(word, style) => spellings.contains(&word.as_str()) && style.has(Style::TOUCHES_LEFT),
        Token::Marker(_) => false,
    };
    tokens.len() >= 3 && tokens.iter().zip([["n", "N"], ["'", "’"], ["t", "T"]]).all(is_part)
}
