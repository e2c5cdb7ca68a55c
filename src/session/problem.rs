//! Everything that can be wrong with a statement, and what to suggest.

use std::io;
use std::ops::RangeInclusive;

use super::Answer;
use super::scope::Operation;
use crate::base::Stop;
use crate::expr::{Condition, Expr, Name};
use crate::syntax::{Convention, Span, SyntaxError};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Problem {
    #[error(transparent)]
    Syntax(SyntaxError),
    #[error("unknown {kind} `{name}`")]
    Unknown { kind: &'static str, name: String, suggestion: String },
    #[error("`{name}` takes {}, not {given}", count_of_arguments(.expected))]
    ArgumentCount { name: String, expected: RangeInclusive<usize>, given: usize, usage: String },
    #[error("`{name}` needs its arguments in brackets")]
    NotCalled { name: String, usage: String },
    #[error("`{0}` has no indexed branches")]
    NotIndexed(String),
    #[error("`{0}` gives no value, so it must be a statement of its own")]
    NotNestable(String),
    #[error("`{0}` has no steps to show")]
    NotExplainable(String),
    #[error("expected {0}")]
    Expected(&'static str),
    #[error("expected an expression, found a condition")]
    NotAnExpression,
    #[error("expected a condition, found an expression")]
    NotACondition,
    #[error("{0}")]
    NoValue(String),
    #[error("`infinity` is not a number; it can only be a bound, as in `0 < x < infinity`")]
    Infinity,
    #[error("`numeric` needs a constant, but this depends on `{0}`")]
    NotConstant(String),
    #[error("the number of digits must be a whole number from 1 to {0}")]
    DigitCount(u32),
    #[error("there is no result yet for `ans` to stand for")]
    NoResult,
    #[error("`{0}` is built in and cannot be given another meaning")]
    BuiltIn(String),
    #[error("`{0}` is named twice")]
    Repeated(String),
    #[error("`{0}` is defined in terms of itself")]
    Recursive(String),
    #[error("`{0}` cannot be defined while something is assumed of it")]
    Assumed(String),
    #[error("`{0}` has a definition, so it is not a variable")]
    Defined(String),
    #[error("{0}")]
    Undefined(Operation),
    #[error("this is undefined at every point")]
    NowhereDefined,
    #[error("cannot tell whether this is defined")]
    PerhapsUndefined,
    #[error("cannot certify the digits: a value could not be told from zero, or from a point on a cut")]
    Uncertified,
    #[error("no point meets this condition")]
    Impossible,
    #[error("this contradicts the assumption {0}")]
    Contradiction(Condition),
    #[error("assertion failed")]
    Assertion(Box<Answer>),
    #[error("cannot read `{file}`: {cause}")]
    Unreadable { file: String, cause: String },
    #[error("cannot write `{file}`: {cause}")]
    Unwritable { file: String, cause: String },
    #[error("`{0}` was not written by `save`, or has been edited since, so it is left as it is")]
    NotOurs(String),
    #[error("`{0}` is not a PNG or SVG image, so it is left as it is")]
    NotAnImage(String),
    #[error("the definition of `{0}` is too large to be read back, so nothing is saved")]
    Unsavable(String),
    #[error("a picture has no room for all the variables {}", .0.join(", "))]
    TooManyAxes(Vec<Name>),
    #[error("`{0}` is already being loaded, so it would load itself for ever")]
    LoadsItself(String),
    #[error("{0}")]
    Stopped(Stop),
    #[error("internal error: {0}")]
    Internal(String),
}

fn count_of_arguments(expected: &RangeInclusive<usize>) -> String {
    match (*expected.start(), *expected.end()) {
        (1, 1) => "1 argument".into(),
        (least, usize::MAX) => format!("at least {least} arguments"),
        (least, most) if least == most => format!("{least} arguments"),
        (least, most) => format!("{least} or {most} arguments"),
    }
}

impl Problem {
    pub fn at(self, span: Span) -> Fault {
        Fault { problem: Box::new(self), span: Some(span) }
    }

    pub fn unknown_convention(name: &str) -> Self {
        let suggestion = format!("the conventions are: {}", Convention::ALL.map(Convention::name).join(", "));
        Self::Unknown { kind: "convention", name: name.into(), suggestion }
    }

    pub fn unreadable(file: &str, error: &io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "there is no such file".into(),
            io::ErrorKind::IsADirectory => "it is a folder".into(),
            _ => error.to_string(),
        };
        Self::Unreadable { file: file.into(), cause }
    }

    pub fn suggestion(&self) -> Option<String> {
        Some(match self {
            Self::Syntax(error) => error.suggestion()?.into(),
            Self::Unknown { suggestion, .. } => suggestion.clone(),
            Self::NotOurs(_) | Self::NotAnImage(_) => "choose another name, or delete that file first".into(),
            Self::TooManyAxes(_) => {
                "give the others values with subs(...); a region may have two variables that are assumed real".into()
            }
            Self::ArgumentCount { usage, .. } | Self::NotCalled { usage, .. } => format!("write {usage}"),
            Self::NotIndexed(_) => "log, root, asin, acos, atan, asinh, acosh and atanh have them".into(),
            Self::NotExplainable(_) => "`explain` takes an expression or an identity".into(),
            Self::NotAnExpression => "a condition goes after `assume` or `where`; `==` tests an identity".into(),
            Self::NotACondition => "a condition is such as `x > 0`, `abs(z) < 1` or `n integer`".into(),
            Self::NotConstant(name) => format!("give it a value with subs(E, {name} = V)"),
            Self::Assumed(name) | Self::Defined(name) | Self::Unsavable(name) => {
                format!("`forget {name}` frees the name")
            }
            Self::Contradiction(_) => "`forget NAME` drops the assumptions on a name".into(),
            Self::Undefined(Operation::Power) => "0^a needs a = 0 or re(a) > 0".into(),
            Self::Undefined(Operation::Call(function)) => {
                let parameters: Vec<Expr> = function.parameters().iter().map(|&name| Expr::variable(name)).collect();
                format!("{} needs {}", function.call(parameters.clone()), function.domain(&parameters))
            }
            Self::Stopped(stop) => how_to_raise(*stop)?.into(),
            Self::Internal(_) => "this is a fault in branchwise; definitions and assumptions are as they were".into(),
            _ => return None,
        })
    }
}

/// None for a limit that is fixed.
pub(crate) fn how_to_raise(limit: Stop) -> Option<&'static str> {
    matches!(limit, Stop::Steps | Stop::Time).then_some("raise it with `timeout SECONDS` or --timeout")
}

/// A problem and its span in the statement. With no span it is the whole statement's.
#[derive(Debug)]
pub(crate) struct Fault {
    pub problem: Box<Problem>,
    pub span: Option<Span>,
}

pub(super) type Checked<T> = Result<T, Fault>;

impl From<Problem> for Fault {
    fn from(problem: Problem) -> Self {
        Self { problem: Box::new(problem), span: None }
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Problem::Stopped(stop).into()
    }
}

impl From<SyntaxError> for Fault {
    fn from(error: SyntaxError) -> Self {
        let span = error.span();
        Problem::Syntax(error).at(span)
    }
}
