//! Numbers in words, and ordinals.

use crate::number_format::write_int;

#[rustfmt::skip]
const SMALL: [&str; 20] = [
    "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve",
    "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
];
const TENS: [&str; 8] = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];
const SCALES: [(u32, &str); 4] =
    [(1_000_000_000, " billion"), (1_000_000, " million"), (1000, " thousand"), (100, " hundred")];

/// The endings of a number's words, and what each becomes in an ordinal. Any other takes `th`.
#[rustfmt::skip]
const ORDINAL_ENDINGS: [(&str, &str); 8] = [
    ("one", "first"), ("two", "second"), ("three", "third"), ("five", "fifth"), ("eight", "eighth"), ("nine", "ninth"),
    ("twelve", "twelfth"), ("y", "ieth"),
];

/// Appends `twenty-one` or `one hundred and five`.
pub(crate) fn write_number_words(number: i32, out: &mut String) {
    out.extend((number < 0).then_some("minus "));
    write_unsigned(number.unsigned_abs(), out);
}

fn write_unsigned(number: u32, out: &mut String) {
    let Some((scale, name)) = SCALES.into_iter().find(|&(scale, _)| number >= scale) else {
        return match (number as usize / 10, number as usize % 10) {
            (0 | 1, _) => out.push_str(SMALL[number as usize]),
            (tens, 0) => out.push_str(TENS[tens - 2]),
            (tens, units) => out.extend([TENS[tens - 2], "-", SMALL[units]]),
        };
    };
    write_unsigned(number / scale, out);
    out.push_str(name);
    if let rest @ 1.. = number % scale {
        out.push_str(if rest < 100 { " and " } else { " " });
        write_unsigned(rest, out);
    }
}

/// Appends `twenty-first`.
pub(crate) fn write_ordinal_words(number: i32, out: &mut String) {
    write_number_words(number, out);
    let (old, new) = ORDINAL_ENDINGS.into_iter().find(|(old, _)| out.ends_with(old)).unwrap_or(("", "th"));
    out.truncate(out.len() - old.len());
    out.push_str(new);
}

/// Appends `21st`.
pub(crate) fn write_ordinal(number: i32, out: &mut String) {
    write_int(number, out);
    out.push_str(match (number.unsigned_abs() % 100, number.unsigned_abs() % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    });
}
