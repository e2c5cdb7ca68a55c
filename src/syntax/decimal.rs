//! Decimals as exact rationals.

use rug::ops::Pow;
use rug::{Integer, Rational};

/// The exponent after `e` in a number is at most this, up or down.
pub const LARGEST_EXPONENT: u32 = 100_000;

/// Reads a number such as `-1.25e-30` or `²`. None if it is not one, or if its exponent is too large.
pub fn read_decimal(text: &str) -> Option<Rational> {
    if let Ok(small) = text.parse::<u64>() {
        return Some(small.into());
    }
    let plain = |character| match "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9').find(|(raised, _)| *raised == character)
    {
        Some((_, digit)) => digit,
        None if character == '−' => '-',
        None => character,
    };
    let text: String = text.chars().map(plain).collect();
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let exponent = exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() <= LARGEST_EXPONENT)?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Integer = format!("{whole}{fraction}").parse().ok()?;
    let scale = exponent.checked_sub(fraction.len().try_into().ok()?)?;
    Some(Rational::from(10).pow(scale) * digits)
}

/// A real and an imaginary part, each none if it is zero, as a number that reads back as input.
pub fn complex_decimal(parts: &[Option<String>; 2]) -> String {
    match parts {
        [None, None] => "0".into(),
        [Some(real), None] => real.clone(),
        [None, Some(imaginary)] => format!("{imaginary}*i"),
        [Some(real), Some(imaginary)] => match imaginary.strip_prefix('-') {
            Some(magnitude) => format!("{real} - {magnitude}*i"),
            None => format!("{real} + {imaginary}*i"),
        },
    }
}
