//! Why a text is not a statement.

use super::scan::DEEPEST_NESTING;
use super::{LARGEST_EXPONENT, Span, is_in_word};

#[derive(Debug, thiserror::Error)]
pub enum SyntaxError {
    #[error("unexpected `{found}`")]
    Unexpected { found: String, span: Span },
    #[error("`{word}` is a reserved word and cannot stand here")]
    Reserved { word: String, span: Span },
    #[error("something is missing after `{last}`")]
    Unfinished { last: String, span: Span },
    #[error("this `{bracket}` is never closed")]
    Unclosed { bracket: char, span: Span },
    #[error("this `{bracket}` has no partner")]
    Unopened { bracket: char, span: Span },
    #[error("`{written}` has a decimal comma; write `{}`", written.replace(',', "."))]
    DecimalComma { written: String, span: Span },
    #[error("brackets and powers nest more than {DEEPEST_NESTING} deep")]
    TooDeep { span: Span },
    #[error("the limit of {most} {things} was reached")]
    TooMany { most: usize, things: &'static str, span: Span },
    #[error("the exponent of a decimal must lie between -{LARGEST_EXPONENT} and {LARGEST_EXPONENT}")]
    HugeExponent { span: Span },
}

/// The error for a comma at `position`, if there are digits on both sides of it.
pub fn decimal_comma(text: &str, position: usize) -> Option<SyntaxError> {
    let is_digit = |character: char| character.is_ascii_digit();
    let before = text[..position].trim_end_matches(is_digit);
    let after = text[position..].strip_prefix(',')?.trim_start_matches(is_digit);
    let (start, end) = (before.len(), text.len() - after.len());
    let is_in_name = before.ends_with(is_in_word);
    (start < position && end > position + 1 && !is_in_name)
        .then(|| SyntaxError::DecimalComma { written: text[start..end].into(), span: (start..end).into() })
}

impl SyntaxError {
    pub fn span(&self) -> Span {
        match self {
            Self::Unexpected { span, .. }
            | Self::Reserved { span, .. }
            | Self::Unfinished { span, .. }
            | Self::Unclosed { span, .. }
            | Self::Unopened { span, .. }
            | Self::DecimalComma { span, .. }
            | Self::TooMany { span, .. }
            | Self::TooDeep { span }
            | Self::HugeExponent { span } => *span,
        }
    }

    /// What was probably meant.
    pub fn suggestion(&self) -> Option<&'static str> {
        let Self::Unexpected { found, .. } = self else { return None };
        Some(match found.as_str() {
            "\\" => "at the prompt, Tab turns `\\pi` into `π`",
            "'" | "‘" | "’" => "the name of a file goes between double quotes",
            "|" => "write `abs(z)` for an absolute value, and `or` between conditions",
            "&" | "," => "join conditions with `and`, and statements with `;`",
            "{" | "}" | "[" => "group with `(` and `)`; `[k]` names a branch, as in `log[k](z)`",
            "." => "a point belongs in a decimal, or in a call such as `maple.acot(z)`",
            ":" | ":=" => "a definition is `name := EXPR` or `f(z) := EXPR`",
            number if number.starts_with(|first: char| first.is_ascii_digit()) => {
                "put an operator such as `*` before the number"
            }
            _ => return None,
        })
    }
}
