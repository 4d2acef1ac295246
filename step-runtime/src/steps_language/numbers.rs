//! Numbers as text, in both directions.

use std::fmt::Write;

pub(super) fn number_text(number: f64) -> String {
    let mut text = String::new();
    write_number(number, &mut text);
    text
}

pub(super) fn write_number(number: f64, out: &mut String) {
    let _ = if number.is_nan() {
        out.write_str("nan")
    } else if number == (number as i32).into() {
        write!(out, "{}", number as i32)
    } else if number == number.trunc() {
        write!(out, "{number:.0}")
    } else if number.abs() < 1e-4 {
        let scientific = format!("{number:e}");
        let (digits, exponent) = scientific.split_once("e-").unwrap_or_default();
        write!(out, "{digits}e-{exponent:0>2}")
    } else {
        write!(out, "{number}")
    };
}

/// Rust's own reader takes the same forms, and also words such as `inf`, which are not finite.
pub(super) fn parse_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}
