//! Reading and growing feature structures.

use crate::machine::{Flow, Machine, Next, Stop, test};
use crate::operations::{
    add_feature, charge_work, find_feature, new_structure, succeed, try_each, type_error, unify, with_bytes_held,
    with_terms,
};
use crate::term::{Tag, Term};

/// Runs `work` on the `[name value]` pairs that a structure has now.
pub(super) fn with_features(
    m: &mut Machine<'_>,
    user: &str,
    structure: Term,
    work: impl FnOnce(&mut Machine<'_>, &[[Term; 2]]) -> Flow,
) -> Flow {
    let structure = expect_structure(m, user, structure)?;
    with_terms(m, |m, features| {
        let mut link = m.heap.cell(structure, 0);
        while let Some([name, value, next]) = m.heap.feature(link) {
            features.extend([name, value]);
            link = next;
        }
        charge_work(m, features.len())?;
        with_bytes_held(m, size_of_val(features.as_slice()), |m| work(m, features.as_chunks().0))
    })
}

fn expect_structure(m: &mut Machine<'_>, user: &str, term: Term) -> Result<Term, Stop> {
    let term = m.resolve(term);
    if term.is(Tag::Structure) { Ok(term) } else { Err(type_error(m, user, "a feature structure", term)) }
}

fn expect_name(m: &mut Machine<'_>, user: &str, name: Term) -> Result<Term, Stop> {
    let name = m.resolve(name);
    if name.is_string() { Ok(name) } else { Err(type_error(m, user, "a string as a feature's name", name)) }
}

fn each_feature(
    m: &mut Machine<'_>,
    user: &str,
    structure: Term,
    [name, value]: [Option<Term>; 2],
    k: Next<'_>,
) -> Flow {
    with_features(m, user, structure, |m, features| {
        try_each(m, features, |m, feature| {
            for (wanted, &part) in [name, value].into_iter().zip(feature) {
                wanted.map_or(Ok(()), |wanted| unify(m, wanted, part))?;
            }
            succeed(m, k)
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
    test(find_feature(m, structure, name)?.is_ok())?;
    succeed(m, k)
}

/// `[FeatureValue structure name value]`
pub fn feature_value(m: &mut Machine<'_>, structure: Term, name: Term, value: Term, k: Next<'_>) -> Flow {
    const USER: &str = "`FeatureValue`";
    if m.resolve(structure).is_variable() {
        let name = expect_name(m, USER, name)?;
        let built = new_structure(m, &[name, value]);
        unify(m, structure, built)?;
    } else if m.resolve(name).is_variable() {
        return each_feature(m, USER, structure, [Some(name), Some(value)], k);
    } else {
        let (structure, name) = (expect_structure(m, USER, structure)?, expect_name(m, USER, name)?);
        match find_feature(m, structure, name)? {
            Ok(present) => unify(m, value, present)?,
            Err(end) => add_feature(m, end, name, value),
        }
    }
    succeed(m, k)
}
