//! How a number prints when no style is asked for.

use std::fmt::{Arguments, Write};

/// Appends `value` in decimal.
pub(crate) fn write_int(value: i32, out: &mut String) {
    if value < 0 {
        out.push('-');
    }
    let mut digits = [0; 12];
    let start = digits_of(value.unsigned_abs(), &mut digits);
    out.extend(digits[start..].iter().map(|&digit| char::from(digit)));
}

/// Puts the digits of a number at the end of an array, and gives the place of the first.
#[inline]
pub(crate) fn digits_of(mut rest: u32, digits: &mut [u8; 12]) -> usize {
    let mut start = digits.len();
    loop {
        start -= 1;
        (digits[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
        if rest == 0 {
            return start;
        }
    }
}

/// Appends the shortest digits that read back as `value`, with an exponent if it is very large or very small.
pub fn write_float(value: f32, out: &mut String) {
    if value.is_nan() {
        out.push_str("NaN");
    } else if value.is_infinite() {
        out.push_str(if value < 0.0 { "-Infinity" } else { "Infinity" });
    } else if value == 0.0 || (1e-4..1e9).contains(&value.abs()) {
        append(out, format_args!("{value}"));
    } else {
        // Rust writes `1E9` and `1E-5`, where Step has a sign and two digits.
        append(out, format_args!("{value:E}"));
        let digits = out.bytes().rev().take_while(u8::is_ascii_digit).count();
        let at = out.len() - digits;
        if digits == 1 {
            out.insert(at, '0');
        }
        if value.abs() > 1.0 {
            out.insert(at, '+');
        }
    }
}

/// Appends `value` to seven significant digits, with an exponent only if it is huge or tiny.
pub(crate) fn write_rounded_float(value: f32, out: &mut String) {
    let start = out.len();
    append(out, format_args!("{value:.6e}"));
    let rounded: f64 = out[start..].parse().unwrap_or(value.into());
    out.truncate(start);
    if rounded == 0.0 {
        out.push('0');
    } else if (1e-7..=1e15).contains(&rounded.abs()) {
        append(out, format_args!("{rounded}"));
    } else {
        write_float(rounded as f32, out);
    }
}

pub(super) fn append(out: &mut String, text: Arguments) {
    // Writing a number to a string cannot fail.
    let _ = out.write_fmt(text);
}
