//! A problem together with its place in a script.

use std::sync::Arc;

use super::problem::Problem;
use crate::syntax::{Convention, Span};

/// Why a statement failed. It displays as a message of one line; [`Error::report`] marks the place.
#[derive(Debug)]
pub struct Error(pub(crate) Box<Details>);

#[derive(Debug)]
pub(crate) struct Details {
    pub problem: Problem,
    /// The one in which its mathematics is to be spelt.
    pub convention: Convention,
    /// None if a script could not be opened or read at all.
    pub place: Option<Location>,
    /// How to write the statement that it seems to be.
    pub usage: Option<&'static str>,
    /// The lines to show before it, in a script that shows its statements.
    pub echo: String,
}

/// Some whole lines of a script, and a part of them.
#[derive(Clone, Debug)]
pub(crate) struct Location {
    pub file: Arc<str>,
    pub first_line: usize,
    pub lines: Arc<str>,
    pub span: Span,
}

impl Location {
    pub fn text(&self) -> &str {
        &self.lines[self.span.range()]
    }

    /// The place of a span within this one's text.
    pub fn narrowed(self, inner: Span) -> Self {
        Self { span: (self.span.start + inner.start..self.span.start + inner.end).into(), ..self }
    }

    /// Both count from 1, and the column counts characters.
    pub fn line_and_column(&self) -> (usize, usize) {
        let before = &self.lines[..self.span.start];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        (self.first_line + before.matches('\n').count(), 1 + before[line_start..].chars().count())
    }
}

impl Error {
    pub(crate) fn new(problem: Problem, place: Option<Location>) -> Self {
        Self(Box::new(Details { problem, convention: Convention::default(), place, usage: None, echo: String::new() }))
    }
}

impl std::error::Error for Error {}
