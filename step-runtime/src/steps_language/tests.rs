use super::collections::{add_item, index, list, set_index, table};
use super::equality::are_equal;
use super::error::Outcome;
use super::limits::MEMORY_BYTES;
use super::memory::Charge;
use super::notation::shown;
use super::numbers::{number_text, parse_number};
use super::operators::{decimal, modulo};
use super::value::Value;

fn nested(depth: usize) -> Value {
    let wrap = |inner, level: usize| match level % 2 {
        0 => list(vec![inner]).unwrap(),
        _ => table(vec![Value::Literal(&"k"), inner]).unwrap(),
    };
    (0..depth).fold(Value::Nothing, wrap)
}

#[test]
fn numbers_display_as_the_language_says() {
    let cases = [
        (-0.0, "0"),
        (-2_147_483_649.0, "-2147483649"),
        (1e23, "99999999999999991611392"),
        (0.0001, "0.0001"),
        (-0.000_012_5, "-1.25e-05"),
        (5e-324, "5e-324"),
        (f64::NEG_INFINITY, "-inf"),
        (f64::NAN, "nan"),
    ];
    for (value, text) in cases {
        assert_eq!(number_text(value), text);
    }
}

#[test]
fn only_plain_numbers_are_read_from_text() {
    for (text, value) in [(" +.5\t", 0.5), ("5.", 5.0), ("-2E3", -2000.0)] {
        assert_eq!(parse_number(text), Some(value));
    }
    for text in ["", ".", "inf", "NaN", "1e999", "1_000", "1,5", "0x10", "1 2"] {
        assert_eq!(parse_number(text), None, "{text}");
    }
}

#[test]
fn remainders_take_the_sign_of_the_divisor() {
    for (left, right, rest) in
        [(-7.0, 3.0, "2"), (7.0, -3.0, "-2"), (-6.0, 3.0, "0"), (-0.5, 2.0, "1.5"), (1e22, 7.0, "4")]
    {
        assert_eq!(shown(&modulo(&Value::Number(left), &Value::Number(right)).unwrap()).unwrap(), rest);
    }
}

#[test]
fn decimals_round_the_exact_value_with_ties_to_even() {
    let places = |value, places| decimal(&Value::Number(value), &Value::Number(places));
    for (value, count, text) in [(2.5, 0.0, "2"), (0.125, 2.0, "0.12"), (2.675, 2.0, "2.67"), (3.5, -1.0, "4")] {
        assert_eq!(places(value, count).unwrap().as_str(), Some(text));
    }
    assert_eq!(places(0.5, 100_000.0).unwrap().length(), Some(100_002));
    assert!(places(0.5, 1e300).is_err());
}

#[test]
fn deep_values_are_shown_compared_and_dropped_without_recursion() {
    let deep = nested(100_000);
    assert_eq!(shown(&deep).unwrap().matches('[').count(), 100_000);
    assert!(are_equal(&deep, &nested(100_000)));
    assert!(!are_equal(&deep, &nested(99_998)));
}

#[test]
fn a_list_may_hold_itself() {
    let circle = |first| {
        let circle = list(vec![Value::Number(first)]).unwrap();
        add_item(circle.clone(), &circle).unwrap();
        circle
    };
    assert_eq!(shown(&circle(1.0)).unwrap(), "[1, [...]]");
    assert!(are_equal(&circle(1.0), &circle(1.0)));
    assert!(!are_equal(&circle(1.0), &circle(2.0)));
}

#[test]
fn much_sharing_does_not_slow_comparison() {
    let doubled = || (0..200).fold(Value::Nothing, |inner, _| list(vec![inner.clone(), inner]).unwrap());
    assert!(are_equal(&doubled(), &doubled()));
}

#[test]
fn a_table_keeps_its_order_as_it_grows_and_may_be_its_own_key() {
    let holder = table(Vec::new()).unwrap();
    set_index(&holder, &holder, Value::Nothing).unwrap();
    for key in (0..10).rev().chain(0..10).map(Value::count) {
        set_index(&holder, &key, key.clone()).unwrap();
    }
    assert!(shown(&holder).unwrap().starts_with(r#"["[]": nothing, "9": 9, "8": 8"#));
    assert_eq!(holder.length(), Some(11));
    assert!((0..10).map(Value::count).all(|key| are_equal(&index(&holder, &key).unwrap(), &key)));
}

#[test]
fn all_values_together_have_a_limit_and_dropping_them_makes_room() {
    // This stands for values that would take seconds to make.
    let _rest = Charge::new(MEMORY_BYTES - (1 << 20));
    let text = || Value::from("x".repeat(1000));
    type Fill = fn(&Value, Value, usize) -> Outcome<()>;
    let fills: [Fill; 2] =
        [|holder, text, _| add_item(text, holder), |holder, text, key| set_index(holder, &Value::count(key), text)];
    for (make, fill) in [list, table].into_iter().zip(fills) {
        let holder = make(Vec::new()).unwrap();
        let count = (0..2000).take_while(|&key| fill(&holder, text(), key).is_ok()).count();
        assert!((700..1000).contains(&count), "{count}");
    }
    let nested = (0..100_000).try_fold(Value::Nothing, |inner, _| list(vec![inner]));
    assert!(nested.is_err_and(|stop| !stop.is_catchable()));
}
