//! Everything that can be wrong with a statement, and what to suggest.

use std::io;
use std::ops::RangeInclusive;

use super::Answer;
use super::scope::Operation;
use crate::base::Stop;
use crate::expr::{Condition, Name};
use crate::outcome::Outcome;
use crate::query::Request;
use crate::syntax::{Span, SyntaxError};

#[derive(Debug)]
pub(crate) enum Problem {
    Syntax(SyntaxError),
    UnknownFunction { name: String, nearest: Option<String> },
    UnknownTopic { name: String, nearest: Option<String> },
    UnknownConvention(String),
    UnknownDemo(String),
    ArgumentCount { name: String, expected: RangeInclusive<usize>, given: usize, usage: String },
    NotCalled { name: String, usage: String },
    NotIndexed(String),
    NotNestable(String),
    NotExplainable(String),
    NoFamily,
    Expected(Wanted),
    NotAnExpression,
    NotACondition,
    NoValue(Box<(Outcome, Request)>),
    Infinity,
    NotConstant(String),
    DigitCount(u32),
    NoResult,
    BuiltIn(String),
    Repeated(String),
    Recursive(String),
    Assumed(String),
    Defined(String),
    Undefined(Operation),
    NowhereDefined,
    PerhapsUndefined,
    Uncertified,
    Impossible,
    Contradiction(Condition),
    Assertion(Box<Answer>),
    Unreadable { file: String, cause: Cause },
    Unwritable { file: String, cause: Cause },
    NotOurs(String),
    NothingToSave(String),
    NotOurPicture(String),
    Unsavable(String),
    TooManyAxes(Vec<Name>),
    LoadsItself(String),
    Stopped(Stop),
    Internal(Breakdown),
}

impl Problem {
    pub fn at(self, span: Span) -> Fault {
        Fault { problem: Box::new(self), span: Some(span) }
    }

    /// Whether it may come of writing in another system's way.
    pub fn is_of_spelling(&self) -> bool {
        matches!(
            self,
            Self::Syntax(_)
                | Self::UnknownFunction { .. }
                | Self::ArgumentCount { .. }
                | Self::NotCalled { .. }
                | Self::Expected(_)
                | Self::NotACondition
                | Self::NotAnExpression
                | Self::UnknownConvention(_)
                | Self::Infinity
                | Self::NoValue(_)
        )
    }

    pub fn unreadable(file: &str, error: io::Error) -> Self {
        Self::Unreadable { file: file.into(), cause: Cause::Reading(error) }
    }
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

/// What should have stood in the place of an argument.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub(crate) enum Wanted {
    Direction, ImageFile, Seconds, Path, SeriesOrder, Substitution, DerivativeOrder, Identity, Bounds, Form,
    Plot, Fixed, Variable, NoList, Unknowns, Angles, Continued, OneRoot, Ruling,
}

/// Why a file could not be used.
#[derive(Debug)]
pub(crate) enum Cause {
    Reading(io::Error),
    Writing(io::Error),
    NotPlain,
    NotText,
    ReadOnly,
    TooLarge { megabytes: u64 },
    LongLine { line: usize, megabytes: usize },
}

/// A failure of the program itself.
#[derive(Debug)]
pub(crate) enum Breakdown {
    ThreadLost,
    NoThread(io::Error),
    Flint,
    Panic(String),
}
