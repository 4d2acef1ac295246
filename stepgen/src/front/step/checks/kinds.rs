//! What kind of value a term is sure to have, and whether that suits a declared type.

use crate::front::step::ast::{Operator, Term, TermKind};
use crate::front::step::scope::{Meaning, Scope};
use crate::ir::{INT, Kind, NUMBER, SEQUENCE, Type};

impl Kind {
    /// `None` if it is known only at run time.
    pub(super) fn of(term: &Term, scope: &Scope<'_>) -> Option<Self> {
        Some(match &term.kind {
            TermKind::Local(_) | TermKind::Anonymous => return None,
            TermKind::Global(name) => match scope.fixed_meaning(name)? {
                Meaning::Task(_) | Meaning::Builtin(_) => Self::Task,
                Meaning::EmptyList | Meaning::EmptyQueue(_) => Self::List,
                Meaning::Nothing => return None,
            },
            TermKind::Null => Self::Null,
            TermKind::Bool(_) => Self::Bool,
            TermKind::EmptyList => Self::List,
            TermKind::Int(_) | TermKind::Formula(Operator::Round | Operator::Quotient, _) => Self::Int,
            TermKind::Float(_) => Self::Float,
            TermKind::Formula(operator, operands) => {
                let is_int = |operand| Self::of(operand, scope) == Some(Self::Int);
                if *operator != Operator::Divide && operands.iter().all(is_int) { Self::Int } else { Self::Number }
            }
            TermKind::String(_) => Self::String,
            TermKind::Text(_) => Self::Text,
            TermKind::Tuple(..) => Self::Tuple,
            TermKind::Structure(_) => Self::Structure,
            TermKind::Lambda(..) => Self::Task,
        })
    }
}

/// The part of a term that cannot cross to Rust as a declared type, and its kind. Where `is_rehearsal`, there is no
/// game to make values of its own types, so anything may stand for one.
pub(super) fn misfit<'t>(
    term: &'t Term,
    declared: &Type,
    scope: &Scope<'_>,
    is_rehearsal: bool,
) -> Option<(&'t Term, Kind)> {
    let kind = Kind::of(term, scope)?;
    let fits = match (declared, &term.kind) {
        (Type::Any, _) | (Type::Option(_), TermKind::Null) => true,
        (Type::Option(inner), _) => return misfit(term, inner, scope, is_rehearsal),
        (Type::Bool, _) => kind == Kind::Bool,
        (Type::Int, _) => INT.kinds.contains(&kind),
        (Type::Float, _) => NUMBER.kinds.contains(&kind),
        (Type::String, _) => matches!(kind, Kind::String | Kind::Text),
        (Type::Text, _) => kind == Kind::Text,
        (Type::Handle(_), _) => is_rehearsal,
        (Type::Map(..), _) => kind == Kind::Structure,
        (Type::List(item) | Type::Set(item) | Type::Stack(item) | Type::Queue(item), TermKind::Tuple(elements, _)) => {
            return elements.iter().find_map(|element| misfit(element, item, scope, is_rehearsal));
        }
        (Type::Tuple(items), TermKind::Tuple(elements, None)) if items.len() != elements.len() => false,
        (Type::Tuple(items), TermKind::Tuple(elements, _)) => {
            return elements.iter().zip(items).find_map(|(element, item)| misfit(element, item, scope, is_rehearsal));
        }
        _ => SEQUENCE.kinds.contains(&kind),
    };
    (!fits).then_some((term, kind))
}
