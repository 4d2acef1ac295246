//! The styles that may follow the colon in a `Format` placeholder.

use std::iter::repeat_n;

use super::notation::{append, write_float, write_int};

const MAX_DIGITS: usize = 1000;
const TOO_MANY_DIGITS: &str = "a number style can ask for at most 1000 digits";
const UNKNOWN_STYLE: &str = "a number style is F, N, D, X or x with an optional count, or a pattern of 0 # . and ,";

/// A number to be styled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Int(i32),
    Float(f32),
}

/// Appends `number` in `style`; the empty style is the plain notation. An error gives its cause and appends nothing.
pub(crate) fn write_styled(number: Number, style: &str, out: &mut String) -> Result<(), &'static str> {
    match (NumberStyle::parse(style)?, number) {
        (NumberStyle::Decimal(_) | NumberStyle::Hex { .. }, Number::Float(_)) => {
            return Err("the D and X styles need an integer, not a float");
        }
        (NumberStyle::Plain, Number::Int(value)) => write_int(value, out),
        (NumberStyle::Plain, Number::Float(value)) => write_float(value, out),
        (_, Number::Float(value)) if !value.is_finite() => write_float(value, out),
        (NumberStyle::Decimal(width), Number::Int(value)) => {
            append(out, format_args!("{}{:0width$}", if value < 0 { "-" } else { "" }, value.unsigned_abs()));
        }
        (NumberStyle::Hex { width, is_upper: true }, Number::Int(value)) => {
            append(out, format_args!("{value:0width$X}"))
        }
        (NumberStyle::Hex { width, .. }, Number::Int(value)) => append(out, format_args!("{value:0width$x}")),
        (NumberStyle::Fixed { decimals, is_grouped }, _) => write_fixed(number, decimals, is_grouped, out),
        (NumberStyle::Pattern(pattern), _) => pattern.write(number, out),
    }
    Ok(())
}

enum NumberStyle {
    Plain,
    Fixed { decimals: usize, is_grouped: bool },
    Decimal(usize),
    Hex { width: usize, is_upper: bool },
    Pattern(Pattern),
}

impl NumberStyle {
    fn parse(style: &str) -> Result<Self, &'static str> {
        let Some(letter) = style.bytes().next() else { return Ok(Self::Plain) };
        let count_or = |default: usize| match &style[1..] {
            "" => Ok(default),
            digits if !digits.bytes().all(|byte| byte.is_ascii_digit()) => Err(UNKNOWN_STYLE),
            digits => digits.parse().ok().filter(|&count| count <= MAX_DIGITS).ok_or(TOO_MANY_DIGITS),
        };
        Ok(match letter {
            b'F' | b'f' => Self::Fixed { decimals: count_or(2)?, is_grouped: false },
            b'N' | b'n' => Self::Fixed { decimals: count_or(2)?, is_grouped: true },
            b'D' | b'd' => Self::Decimal(count_or(0)?),
            b'X' | b'x' => Self::Hex { width: count_or(0)?, is_upper: letter == b'X' },
            _ => Self::Pattern(Pattern::parse(style)?),
        })
    }
}

fn write_fixed(number: Number, decimals: usize, is_grouped: bool, out: &mut String) {
    let value = match number {
        Number::Int(value) => f64::from(value),
        Number::Float(value) => f64::from(value),
    };
    if value.is_sign_negative() {
        out.push('-');
    }
    let start = out.len();
    append(out, format_args!("{:.decimals$}", value.abs()));
    if is_grouped {
        group_thousands(start, out);
    }
}

/// Puts commas into the run of digits at `start`.
fn group_thousands(start: usize, out: &mut String) {
    let digits = out[start..].bytes().take_while(u8::is_ascii_digit).count();
    for from_right in (3..digits).step_by(3) {
        out.insert(start + digits - from_right, ',');
    }
}

/// A style made of `0`, `#`, `.` and `,`.
struct Pattern {
    min_whole_digits: usize,
    min_decimals: usize,
    max_decimals: usize,
    is_grouped: bool,
}

impl Pattern {
    fn parse(style: &str) -> Result<Self, &'static str> {
        if !style.bytes().all(|byte| b"0#.,".contains(&byte)) {
            return Err(UNKNOWN_STYLE);
        }
        let places = |part: &str| part.bytes().filter(|byte| b"0#".contains(byte)).count();
        if places(style) > MAX_DIGITS {
            return Err(TOO_MANY_DIGITS);
        }
        let (whole, fraction) = style.split_once('.').unwrap_or((style, ""));
        Ok(Self {
            min_whole_digits: places(whole.trim_start_matches(|c| c != '0')),
            min_decimals: places(fraction.trim_end_matches(|c| c != '0')),
            max_decimals: places(fraction),
            is_grouped: whole.contains(','),
        })
    }

    fn write(&self, number: Number, out: &mut String) {
        let is_negative = match number {
            Number::Int(value) => value < 0,
            Number::Float(value) => value.is_sign_negative(),
        };
        if is_negative {
            out.push('-');
        }
        // The leading zero takes any carry. A float is rounded from its shortest digits, so 2.675 is a tie.
        let start = out.len();
        match number {
            Number::Int(value) => append(out, format_args!("0{}", value.unsigned_abs())),
            Number::Float(value) => append(out, format_args!("0{}", value.abs())),
        }
        let point = out[start..].find('.').map_or(out.len(), |at| start + at);
        if point < out.len() {
            out.remove(point);
        }
        round_digits(point + self.max_decimals, out);

        let decimals = out[point..].trim_end_matches('0').len();
        out.truncate(point + decimals);
        out.extend(repeat_n('0', self.min_decimals.saturating_sub(decimals)));
        if out.len() > point {
            out.insert(point, '.');
        }
        let whole_digits = out[start..point].trim_start_matches('0').len();
        out.drain(start..point - whole_digits);
        for _ in whole_digits..self.min_whole_digits {
            out.insert(start, '0');
        }
        if self.is_grouped {
            group_thousands(start, out);
        }
    }
}

/// Cuts the digits that end `out` off at `end`, rounding half up. They must start with a zero.
fn round_digits(end: usize, out: &mut String) {
    let rounds_up = out.as_bytes().get(end).is_some_and(|&digit| digit >= b'5');
    out.truncate(end);
    if rounds_up {
        out.truncate(out.trim_end_matches('9').len());
        if let Some(digit) = out.pop() {
            out.push(char::from(digit as u8 + 1));
        }
        out.extend(repeat_n('0', end - out.len()));
    }
}
