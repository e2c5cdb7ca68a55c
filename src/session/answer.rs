//! What a statement says back, before it is put into words.

use std::time::Duration;

use crate::expr::{Condition, Expr, Name};
use crate::query::{Cuts, Digits, Identity, Sheets, Value};

/// The answer to one statement. It displays as text for people, which is empty for `load` and `quit`.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) content: Content,
    /// The assumptions that bear on it.
    pub(crate) assuming: Condition,
    pub(crate) notes: Vec<String>,
    /// The lines to show before it, in a script that shows its statements.
    pub(crate) echo: String,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Value(Value),
    Digits {
        digits: Digits,
        count: u32,
    },
    Identity {
        identity: Identity,
        equation: Condition,
        variables: Vec<Name>,
    },
    Cuts(Cuts),
    Sheets(Sheets),
    Definition {
        name: Name,
        parameters: Vec<Name>,
        body: Expr,
        domain: Condition,
    },
    /// All that are in force, and the name whose definition was just dropped.
    Assumptions {
        all: Vec<Condition>,
        undefined: Option<Name>,
    },
    Timeout(Duration),
    Help(String),
    Load(String),
    Demo(&'static str),
    Quit,
}

impl Answer {
    /// Whether the statement was `quit`, after which its script gives no more answers.
    pub fn is_quit(&self) -> bool {
        matches!(self.content, Content::Quit)
    }
}

impl From<Content> for Answer {
    fn from(content: Content) -> Self {
        Self { content, assuming: Condition::TRUE, notes: Vec::new(), echo: String::new() }
    }
}
