//! Random values, and counting attempts.

use super::features::with_features;
use crate::ErrorKind;
use crate::machine::{Flow, Machine, Next};
use crate::operations::{
    Shuffle, expect_int, expect_number, expect_sequence, expect_variable, flatten, succeed, test_or_each_member,
    try_each, try_in_random_order, unbound_error, unify, with_terms,
};
use crate::term::Term;

fn random_integer(m: &mut Machine<'_>, user: &str, [low, high, out]: [Term; 3], extra: i64) -> Flow {
    let (low, high) = (expect_int(m, user, low)?, expect_int(m, user, high)?);
    let Ok(count) = u64::try_from(i64::from(high) - i64::from(low) + extra) else {
        return Err(m.raise(ErrorKind::Other, format!("{user} has no numbers from {low} to {high}")));
    };
    let drawn = i64::from(low) + m.state.random.below(count) as i64;
    unify(m, out, Term::int(drawn as i32))
}

/// `[RandomIntegerInclusive low high ?n]`
pub fn random_integer_inclusive(m: &mut Machine<'_>, low: Term, high: Term, out: Term) -> Flow {
    random_integer(m, "`RandomIntegerInclusive`", [low, high, out], 1)
}

/// `[RandomIntegerExclusive low high ?n]`
pub fn random_integer_exclusive(m: &mut Machine<'_>, low: Term, high: Term, out: Term) -> Flow {
    random_integer(m, "`RandomIntegerExclusive`", [low, high, out], 0)
}

/// `[RandomFloat low high ?x]`
pub fn random_float(m: &mut Machine<'_>, low: Term, high: Term, out: Term) -> Flow {
    let (low, high) =
        (f64::from(expect_number(m, "`RandomFloat`", low)?), f64::from(expect_number(m, "`RandomFloat`", high)?));
    let drawn = low + m.state.random.fraction() * (high - low);
    unify(m, out, Term::float(drawn as f32))
}

/// `[Gaussian mean deviation ?x]`
pub fn gaussian(m: &mut Machine<'_>, mean: Term, deviation: Term, out: Term) -> Flow {
    let (mean, deviation) = (expect_number(m, "`Gaussian`", mean)?, expect_number(m, "`Gaussian`", deviation)?);
    let drawn = f64::from(mean) + f64::from(deviation) * m.state.random.normal();
    unify(m, out, Term::float(drawn as f32))
}

/// `[RandomElement sequence x]`
pub fn random_element(m: &mut Machine<'_>, sequence: Term, x: Term, k: Next<'_>) -> Flow {
    if m.resolve(sequence).is_variable() {
        return Err(unbound_error(m, "`RandomElement`", sequence));
    }
    let elements = expect_sequence(m, "`RandomElement`", sequence)?;
    if !m.resolve(x).is_variable() {
        return test_or_each_member(m, x, elements, k);
    }
    let elements = flatten(m, elements)?;
    try_in_random_order(m, elements.size() as u32, |m, index| {
        unify(m, x, m.heap.cell(elements, index))?;
        succeed(m, k)
    })
}

/// `[SampleFeatures structure name]`
pub fn sample_features(m: &mut Machine<'_>, structure: Term, name: Term, k: Next<'_>) -> Flow {
    with_features(m, "`SampleFeatures`", structure, |m, features| {
        with_terms(m, |m, weights| {
            for &[_, value] in features {
                weights.push(Term::float(expect_number(m, "`SampleFeatures`", value)?));
            }
            let mut order = Shuffle::new(m, features.len() as u32);
            while let Some(index) = order.next_weighted(m, |_, index| weights[index as usize].as_float(), |_| None) {
                if unify(m, name, features[index as usize][0]).and_then(|()| succeed(m, k)).is_ok() {
                    return Ok(());
                }
            }
            Err(m.stop())
        })
    })
}

/// `[CountAttempts ?i]` and `[CountAttempts ?i count]`
pub fn count_attempts(m: &mut Machine<'_>, arguments: &[Term], k: Next<'_>) -> Flow {
    let (counter, end) = match *arguments {
        [counter] => (counter, None),
        [counter, count] => (counter, Some(count)),
        _ => return Err(m.raise(ErrorKind::Arity, "`CountAttempts` takes one or two arguments")),
    };
    expect_variable(m, "`CountAttempts`", counter)?;
    let end = end.map_or(Ok(i64::MAX), |count| expect_int(m, "`CountAttempts`", count).map(i64::from))?;
    try_each(m, 0..end, |m, attempt| {
        unify(m, counter, Term::int(attempt as i32))?;
        succeed(m, k)
    })
}
