//! Random values, and counting attempts.

use super::features::with_features;
use crate::ErrorKind;
use crate::machine::{Flow, Machine, Next, unless_failed};
use crate::term::Term;

fn random_integer(m: &mut Machine<'_>, user: &str, [low, high, out]: [Term; 3], extra: i64) -> Flow {
    let (low, high) = (m.expect_int(user, low)?, m.expect_int(user, high)?);
    let Ok(count) = u64::try_from(i64::from(high) - i64::from(low) + extra) else {
        return Err(m.raise(ErrorKind::Other, format!("{user} has no numbers from {low} to {high}")));
    };
    let drawn = i64::from(low) + m.state.random.below(count) as i64;
    m.unify(out, Term::int(drawn as i32))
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
        (f64::from(m.expect_number("`RandomFloat`", low)?), f64::from(m.expect_number("`RandomFloat`", high)?));
    let drawn = low + m.state.random.fraction() * (high - low);
    m.unify(out, Term::float(drawn as f32))
}

/// `[Gaussian mean deviation ?x]`
pub fn gaussian(m: &mut Machine<'_>, mean: Term, deviation: Term, out: Term) -> Flow {
    let (mean, deviation) = (m.expect_number("`Gaussian`", mean)?, m.expect_number("`Gaussian`", deviation)?);
    let drawn = f64::from(mean) + f64::from(deviation) * m.state.random.normal();
    m.unify(out, Term::float(drawn as f32))
}

/// `[RandomElement sequence x]`
pub fn random_element(m: &mut Machine<'_>, sequence: Term, x: Term, k: Next<'_>) -> Flow {
    if m.resolve(sequence).is_variable() {
        return Err(m.unbound("`RandomElement`", sequence));
    }
    let elements = m.expect_sequence("`RandomElement`", sequence)?;
    if !m.resolve(x).is_variable() {
        return m.fast_member(x, elements, k);
    }
    let elements = m.flatten(elements)?;
    m.shuffle(elements.size() as u32, &mut |m, index| {
        m.unify(x, m.heap.cell(elements, index))?;
        m.succeed(k)
    })
}

/// `[SampleFeatures structure name]`
pub fn sample_features(m: &mut Machine<'_>, structure: Term, name: Term, k: Next<'_>) -> Flow {
    with_features(m, "`SampleFeatures`", structure, |m, features| {
        m.with_terms(|m, weights| {
            for &[_, value] in features {
                weights.push(Term::float(m.expect_number("`SampleFeatures`", value)?));
            }
            m.draw(features.len() as u32, Some(&|index| weights[index as usize].as_float()), None, &mut |m, index| {
                unless_failed(m.unify(name, features[index as usize][0]).and_then(|()| m.succeed(k)))
            })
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
    m.expect_variable("`CountAttempts`", counter)?;
    let end = end.map_or(Ok(i64::MAX), |count| m.expect_int("`CountAttempts`", count).map(i64::from))?;
    m.try_each(0..end, |m, attempt| {
        m.unify(counter, Term::int(attempt as i32))?;
        m.succeed(k)
    })
}
