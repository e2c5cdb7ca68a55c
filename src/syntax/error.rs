//! Why a text is not a statement.

use super::scan::DEEPEST_NESTING;
use super::{LARGEST_EXPONENT, Span};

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
    #[error("brackets and powers nest more than {DEEPEST_NESTING} deep")]
    TooDeep { span: Span },
    #[error("the exponent of a decimal must lie between -{LARGEST_EXPONENT} and {LARGEST_EXPONENT}")]
    HugeExponent { span: Span },
}

impl SyntaxError {
    pub fn span(&self) -> Span {
        match self {
            Self::Unexpected { span, .. }
            | Self::Reserved { span, .. }
            | Self::Unfinished { span, .. }
            | Self::Unclosed { span, .. }
            | Self::Unopened { span, .. }
            | Self::TooDeep { span }
            | Self::HugeExponent { span } => *span,
        }
    }

    /// What was probably meant.
    pub fn suggestion(&self) -> Option<&'static str> {
        let Self::Unexpected { found, .. } = self else { return None };
        Some(match found.as_str() {
            "π" => "write `pi`",
            "√" => "write `sqrt(...)`",
            "−" | "–" => "write `-`",
            "×" | "·" => "write `*`",
            "≤" => "write `<=`",
            "≥" => "write `>=`",
            "≠" => "write `!=`",
            "²" | "³" => "write a power with `^`",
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
