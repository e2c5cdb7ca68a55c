//! The words for text that could not be read, or could be read in two ways.

use std::fmt::{self, Display, Formatter};

use crate::syntax::{Counted, DEEPEST_NESTING, LARGEST_EXPONENT, Note, SyntaxError};

impl Display for SyntaxError {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unexpected { found, .. } => write!(out, "unexpected `{found}`"),
            Self::Reserved { word, .. } => write!(out, "`{word}` is a reserved word and cannot stand here"),
            Self::Unfinished { last, .. } => write!(out, "something is missing after `{last}`"),
            Self::Unclosed { bracket, .. } => write!(out, "this `{bracket}` is never closed"),
            Self::Unopened { bracket, .. } => write!(out, "this `{bracket}` has no partner"),
            Self::DecimalComma { written, .. } => {
                write!(out, "`{written}` has a decimal comma; write `{}`", written.replace(',', "."))
            }
            Self::UnknownLatex { name, .. } => write!(out, "`\\{name}` is not a command of LaTeX that can be read"),
            Self::TooDeep { .. } => write!(out, "brackets and powers nest more than {DEEPEST_NESTING} deep"),
            Self::TooMany { most, things, .. } => write!(out, "the limit of {most} {things} was reached"),
            Self::HugeExponent { .. } => {
                write!(out, "the exponent of a decimal must lie between -{LARGEST_EXPONENT} and {LARGEST_EXPONENT}")
            }
        }
    }
}

impl Display for Counted {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tokens => write!(out, "names, numbers and signs in a statement"),
            Self::Bytes => write!(out, "bytes in a statement"),
            Self::Arguments => write!(out, "arguments in a call"),
        }
    }
}

impl Display for Note {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Juxtaposition([whole, left, right]) => write!(out, "{whole} is read as ({left})*{right}"),
            Self::Translated(line) => write!(out, "read as `{line}`"),
            Self::Suspect { name, line } => {
                write!(out, "`{name}` is read as a variable; if that was not meant, type `{line}`")
            }
            Self::Prose(word) => {
                write!(out, "`{word}` is read as a variable in a product, not as a word; `help` lists the commands")
            }
            Self::NoDefinition(name) => {
                write!(out, "this is an equation; `{name} := ...` gives `{name}` a value")
            }
            Self::ImaginaryJ => write!(out, "`j` after a number is read as the imaginary unit"),
            Self::Branch(call) => write!(out, "{call}(...) is read as a branch; for a product, write {call}*(...)"),
            Self::NoBase(base) => {
                write!(out, "log[{base}] is a branch; the logarithm to base {base} is log{base}(...)")
            }
            Self::ProvisoDropped => write!(out, "a definition does not keep the condition after `where`"),
        }
    }
}

/// What was probably meant.
pub fn after_syntax_error(error: &SyntaxError) -> Option<&'static str> {
    let SyntaxError::Unexpected { found, .. } = error else { return None };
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
