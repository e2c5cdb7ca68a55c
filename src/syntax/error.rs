//! Why a text is not a statement.

use super::{Span, is_in_word};

#[derive(Debug)]
pub enum SyntaxError {
    Unexpected { found: String, span: Span },
    Reserved { word: String, span: Span },
    Unfinished { last: String, span: Span },
    Unclosed { bracket: char, span: Span },
    Unopened { bracket: char, span: Span },
    DecimalComma { written: String, span: Span },
    TooDeep { span: Span },
    TooMany { most: usize, things: Counted, span: Span },
    HugeExponent { span: Span },
    UnknownLatex { name: String, span: Span },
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
            | Self::UnknownLatex { span, .. }
            | Self::TooDeep { span }
            | Self::HugeExponent { span } => *span,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Counted {
    Tokens,
    Bytes,
    Arguments,
}

/// How text that people read in two ways was read.
#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    /// The whole, and its two factors.
    Juxtaposition([String; 3]),
    ImaginaryJ,
    /// The statement in our language, as it was run.
    Translated(String),
    /// A name that was read as a variable, and the statement that was probably meant.
    Suspect {
        name: String,
        line: String,
    },
    /// A word of what may be a sentence, which was read as a factor.
    Prose(String),
    /// `a = 2`, which defines nothing.
    NoDefinition(String),
    Branch(String),
    /// `log[2]`, which is no base.
    NoBase(String),
    ProvisoDropped,
}
