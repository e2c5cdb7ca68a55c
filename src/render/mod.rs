//! Answers and errors as text for people, as JSON for programs, and in the languages of other systems.

mod abbreviation;
mod advice;
mod chain;
mod help;
mod json;
mod language;
mod laws;
mod message;
mod page;
mod picture;
mod points;
mod proof;
mod quantity;
mod reason;
mod remark;
mod strips;
mod style;
mod techniques;
mod text;
mod working;
mod wrap;

use crate::numeric::Digits;
use crate::syntax::complex_decimal;

pub use language::Language;
pub use style::{Palette, Style};

fn decimal(digits: &Digits) -> String {
    complex_decimal(&[digits.real.clone(), digits.imaginary.clone()])
}

/// Whether a terminal would act on the character, or reorder the text around it.
fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A user's text with its control characters spelt out, but for those in `kept`.
fn inert(text: &str, kept: &[char]) -> String {
    let mut spelt = String::with_capacity(text.len());
    for character in text.chars() {
        if is_control(character) && !kept.contains(&character) {
            spelt.extend(character.escape_default());
        } else {
            spelt.push(character);
        }
    }
    spelt
}

#[cfg(test)]
mod tests;
