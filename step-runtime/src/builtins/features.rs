//! Reading and growing feature structures.

use crate::machine::{Flow, Machine, Next, Stop, test};
use crate::term::{Tag, Term};

/// Runs `work` on the `[name value]` pairs that a structure has now.
pub(super) fn with_features(
    m: &mut Machine<'_>,
    user: &str,
    structure: Term,
    work: impl FnOnce(&mut Machine<'_>, &[[Term; 2]]) -> Flow,
) -> Flow {
    let structure = expect_structure(m, user, structure)?;
    m.with_terms(|m, features| {
        let mut link = m.heap.cell(structure, 0);
        while let Some([name, value, next]) = m.heap.feature(link) {
            features.extend([name, value]);
            link = next;
        }
        m.work(features.len())?;
        m.holding(size_of_val(features.as_slice()), |m| work(m, features.as_chunks().0))
    })
}

fn expect_structure(m: &mut Machine<'_>, user: &str, term: Term) -> Result<Term, Stop> {
    let term = m.resolve(term);
    if term.is(Tag::Structure) { Ok(term) } else { Err(m.wrong_type(user, "a feature structure", term)) }
}

fn expect_name(m: &mut Machine<'_>, user: &str, name: Term) -> Result<Term, Stop> {
    let name = m.resolve(name);
    if name.is_string() { Ok(name) } else { Err(m.wrong_type(user, "a string as a feature's name", name)) }
}

fn each_feature(
    m: &mut Machine<'_>,
    user: &str,
    structure: Term,
    [name, value]: [Option<Term>; 2],
    k: Next<'_>,
) -> Flow {
    with_features(m, user, structure, |m, features| {
        m.try_each(features, |m, feature| {
            for (wanted, &part) in [name, value].into_iter().zip(feature) {
                wanted.map_or(Ok(()), |wanted| m.unify(wanted, part))?;
            }
            m.succeed(k)
        })
    })
}

/// `[HasFeature structure name]`
pub fn has_feature(m: &mut Machine<'_>, structure: Term, name: Term, k: Next<'_>) -> Flow {
    const USER: &str = "`HasFeature`";
    test(!m.resolve(structure).is_variable())?;
    if m.resolve(name).is_variable() {
        return each_feature(m, USER, structure, [Some(name), None], k);
    }
    let (structure, name) = (expect_structure(m, USER, structure)?, expect_name(m, USER, name)?);
    test(m.find_feature(structure, name)?.is_ok())?;
    m.succeed(k)
}

/// `[FeatureValue structure name value]`
pub fn feature_value(m: &mut Machine<'_>, structure: Term, name: Term, value: Term, k: Next<'_>) -> Flow {
    const USER: &str = "`FeatureValue`";
    if m.resolve(structure).is_variable() {
        let name = expect_name(m, USER, name)?;
        let built = m.structure(&[name, value]);
        m.unify(structure, built)?;
    } else if m.resolve(name).is_variable() {
        return each_feature(m, USER, structure, [Some(name), Some(value)], k);
    } else {
        let (structure, name) = (expect_structure(m, USER, structure)?, expect_name(m, USER, name)?);
        match m.find_feature(structure, name)? {
            Ok(present) => m.unify(value, present)?,
            Err(end) => m.add_feature(end, name, value),
        }
    }
    m.succeed(k)
}
