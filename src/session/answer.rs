//! What a statement says back, before it is put into words.

use std::collections::BTreeSet;
use std::time::Duration;

use super::help::HelpPage;
use crate::base::Stop;
use crate::branches::{CutSet, Sheets};
use crate::expr::{Condition, Expr, Function, Name};
use crate::numeric::Digits;
use crate::outcome::{Inclusion, Points, Quantity, Remark, Sought, Step};
use crate::plot::Picture;
use crate::query::{Identity, Region, Request, Value};
use crate::simplify::Command;
use crate::syntax::{Convention, Note};

/// The answer to one statement. It displays as text for people, which is empty for `load` and `quit`.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) content: Content,
    /// The assumptions that bear on it.
    pub(crate) assuming: Condition,
    /// Whether its steps are to be shown.
    pub(crate) explains: bool,
    /// The working, if the content has no place for it.
    pub(crate) remarks: Vec<Remark>,
    /// The variable of its command, and the others in it, on which advice depends.
    pub(crate) variable: Option<Name>,
    pub(crate) parameters: Vec<Name>,
    /// The one in which it is to be spelt.
    pub(crate) convention: Convention,
    /// Whether `latex(...)` was put around its statement.
    pub(crate) is_latex: bool,
    pub(crate) notes: Vec<Note>,
    /// The lines to show before it, in a script that shows its statements.
    pub(crate) echo: String,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Value(Value, Command),
    Digits {
        digits: Digits,
        count: u32,
    },
    Identity {
        identity: Identity,
        equation: Condition,
        variables: Vec<Name>,
    },
    /// The steps of `A == B == C`, each as it was typed and as an identity.
    Chain(Vec<(String, Answer)>),
    Cuts(CutSet),
    Sheets(Sheets),
    Quantity {
        quantity: Quantity,
        request: Request,
        defined: Condition,
        limit: Option<Stop>,
    },
    Points {
        points: Points,
        variables: Vec<Name>,
        sought: Sought,
    },
    Region(Region),
    /// Whether the left set of values lies in the right one, and the right in the left.
    Sets([Inclusion; 2]),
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
    Convention(Convention),
    Timeout(Duration),
    Help(Help),
    /// With the file that it was written to, if any.
    Picture {
        picture: Box<Picture>,
        file: Option<String>,
    },
    Load(String),
    Save(String),
    Demo(&'static str),
    Quit,
}

#[derive(Clone, Debug)]
pub(crate) enum Help {
    Overview,
    Functions,
    Demos,
    Topic(HelpPage),
    /// `sqrt` and `root` have no row in the table.
    Function {
        page: HelpPage,
        function: Option<Function>,
        branch: Option<Function>,
        example: String,
        cuts: Option<Box<Picture>>,
        answer: Box<Answer>,
    },
}

impl Answer {
    /// With the names in its question. Those that cannot be typed are left out.
    pub(crate) fn about(self, variable: Option<&Name>, names: BTreeSet<Name>) -> Self {
        let parameters = names.into_iter().filter(|name| Some(name) != variable && !name.starts_with('#')).collect();
        Self { variable: variable.cloned(), parameters, ..self }
    }

    /// Whether the statement was `quit`, after which its script gives no more answers.
    pub fn is_quit(&self) -> bool {
        matches!(self.content, Content::Quit)
    }

    /// The steps that are equations. They are found only for `explain`.
    pub(crate) fn steps(&self) -> &[Step] {
        match &self.content {
            Content::Value(value, _) => &value.steps,
            Content::Identity { identity, .. } => &identity.steps,
            _ => &[],
        }
    }

    /// The other steps, which come before those.
    pub(crate) fn working(&self) -> &[Remark] {
        match &self.content {
            Content::Quantity { quantity, .. } => &quantity.remarks,
            Content::Points { points, .. } => &points.remarks,
            Content::Region(region) => &region.remarks,
            _ => &self.remarks,
        }
    }
}

impl From<Content> for Answer {
    fn from(content: Content) -> Self {
        Self {
            content,
            assuming: Condition::TRUE,
            explains: false,
            remarks: Vec::new(),
            variable: None,
            parameters: Vec::new(),
            convention: Convention::default(),
            is_latex: false,
            notes: Vec::new(),
            echo: String::new(),
        }
    }
}

impl Content {
    pub fn is_mathematics(&self) -> bool {
        !matches!(
            self,
            Self::Convention(_)
                | Self::Timeout(_)
                | Self::Help(_)
                | Self::Load(_)
                | Self::Save(_)
                | Self::Demo(_)
                | Self::Quit
        )
    }
}
