use super::Number::{Float, Int};
use super::*;

fn styled(number: Number, style: &str) -> Result<String, &'static str> {
    // The digits already there must not be mistaken for part of the number.
    let mut out = String::from("9.9");
    let result = write_styled(number, style, &mut out);
    assert!(out.starts_with("9.9") && (result.is_ok() || out == "9.9"));
    result.map(|()| out.split_off(3))
}

fn check(cases: &[(Number, &str, &str)]) {
    for &(number, style, expected) in cases {
        assert_eq!(styled(number, style).as_deref(), Ok(expected), "{number:?} as {style}");
    }
}

#[test]
fn ints_print_in_decimal() {
    for value in [0, 7, -7, 10, 99, 100, 1_000_000_000, i32::MAX, i32::MIN] {
        let mut out = String::new();
        write_int(value, &mut out);
        assert_eq!(out, value.to_string());
    }
}

#[test]
fn floats_take_an_exponent_only_at_the_extremes() {
    #[rustfmt::skip]
    let cases = [
        (2.0, "2"), (-7.5, "-7.5"), (2.0 / 3.0, "0.6666667"), (0.0001, "0.0001"), (123_456_789.0, "123456790"),
        (0.00001, "1E-05"), (-0.000025, "-2.5E-05"), (1e9, "1E+09"), (2_147_483_648.0, "2.1474836E+09"),
        (f32::MIN, "-3.4028235E+38"), (1e-45, "1E-45"), (0.0, "0"), (-0.0, "-0"),
        (f32::INFINITY, "Infinity"), (f32::NEG_INFINITY, "-Infinity"), (f32::NAN, "NaN"),
    ];
    for (value, expected) in cases {
        let mut out = String::new();
        write_float(value, &mut out);
        assert_eq!(out, expected);
    }
}

#[test]
#[rustfmt::skip]
fn fixed_styles_round_exact_ties_to_even() {
    check(&[
        (Int(3), "F", "3.00"), (Float(2.5), "F0", "2"), (Float(3.5), "F0", "4"), (Float(0.5), "F0", "0"),
        (Float(0.125), "F2", "0.12"), (Float(-0.375), "f2", "-0.38"), (Float(f32::NAN), "F1", "NaN"),
        (Int(i32::MIN), "N0", "-2,147,483,648"), (Float(1234.5), "N", "1,234.50"), (Int(999), "N1", "999.0"),
    ]);
}

#[test]
#[rustfmt::skip]
fn integer_styles_pad_after_the_sign() {
    check(&[
        (Int(5), "D3", "005"), (Int(-5), "D3", "-005"), (Int(1234), "D2", "1234"), (Int(0), "D", "0"),
        (Int(255), "X4", "00FF"), (Int(255), "x", "ff"), (Int(-1), "X", "FFFFFFFF"), (Int(12), "", "12"),
    ]);
}

#[test]
#[rustfmt::skip]
fn patterns_round_ties_away_from_zero() {
    check(&[
        (Float(2.5), "0", "3"), (Float(-2.5), "0", "-3"), (Float(0.125), "0.00", "0.13"), (Float(9.995), "0.##", "10"),
        (Float(0.5), "#.##", ".5"), (Int(0), "#", ""), (Int(7), "000", "007"), (Int(100), "0.#", "100"),
        (Int(7), "0.", "7"), (Float(1.5), "0.00#", "1.50"), (Float(999_999.9), "#,##0", "1,000,000"),
        (Int(5), "0,000", "0,005"), (Float(12.25), ".0", "12.3"), (Float(1e-10), "0.0", "0.0"),
        (Float(1e10), "#,#", "10,000,000,000"),
    ]);
}

#[test]
fn bad_styles_are_refused() {
    for style in ["D", "x2", "F1001", "F99999999999999999999999", "F-1", "Q", "é", "Fé", &"0".repeat(1001)] {
        assert!(styled(Float(1.0), style).is_err(), "{style}");
    }
    assert_eq!(styled(Int(1), "F1000").map(|text| text.len()), Ok(1002));
}

#[test]
fn templates_split_into_literals_and_slots() {
    let slot = |index, width, style| Segment::Slot { index, width, style };
    let found: Result<Vec<_>, _> = segments("é{{{0}}}{1,-4}{2:#,0}{10, 3:F1}").collect();
    let [e, open, close] = ["é", "{", "}"].map(Segment::Literal);
    assert_eq!(found, Ok(vec![e, open, slot(0, 0, ""), close, slot(1, -4, ""), slot(2, 0, "#,0"), slot(10, 3, "F1")]));
}

#[test]
fn a_bad_template_ends_with_one_error() {
    for template in ["{", "a}b", "{}", "{x}", "{-1}", "{+1}", "{0,}", "{0,2000000}", "{0:{}", "{0}} {1}"] {
        let found: Vec<_> = segments(template).collect();
        assert_eq!(found.iter().position(Result::is_err), Some(found.len() - 1), "{template}");
    }
}
