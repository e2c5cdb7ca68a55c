//! What the commands of analysis give.

use crate::base::Stop;
use crate::expr::{Condition, Expr, Name};
use crate::numeric::Digits;
use crate::regions::Case;

#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    Finite(Expr),
    Infinity,
    /// The root of `equation` in `variable` that has these digits.
    Root {
        equation: Expr,
        variable: Name,
        digits: Digits,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Branching {
    /// The function comes back to itself after some number of turns.
    Algebraic,
    /// It never does.
    Logarithmic,
}

/// From the mildest to the one that is named first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Singularity {
    Removable,
    Pole(u32),
    Essential,
    Branch(Option<Branching>),
    Cluster,
}

/// The points `at`, for all integers `indices` that meet `when`.
#[derive(Clone, Debug, PartialEq)]
pub struct Family {
    pub at: Place,
    pub indices: Vec<Name>,
    pub when: Condition,
    pub kind: Option<Singularity>,
}

impl Family {
    pub fn single(at: Place) -> Self {
        Self { at, indices: Vec::new(), when: Condition::TRUE, kind: None }
    }

    pub fn value(&self) -> Option<&Expr> {
        match &self.at {
            Place::Finite(value) => Some(value),
            _ => None,
        }
    }
}

/// Every point listed is a true one. Any others meet one of the conditions that are left over.
#[derive(Clone, Debug, Default)]
pub struct Points {
    pub families: Vec<Family>,
    pub left_over: Vec<Condition>,
    /// Solutions that fill curves or areas. They too make the list incomplete.
    pub region: Option<Condition>,
    /// Points that are singular, or may be, and whose kind was not found.
    pub unclassified: Vec<Family>,
    pub limit: Option<Stop>,
}

impl Points {
    pub fn is_complete(&self) -> bool {
        self.left_over.is_empty() && self.region.is_none() && self.unclassified.is_empty()
    }
}

/// A derivative, series, limit, residue or integral.
#[derive(Clone, Debug, Default)]
pub struct Quantity {
    /// None if it does not exist, or no closed form was found.
    pub result: Option<Expr>,
    /// Says which.
    pub reason: Option<String>,
    pub cases: Vec<Case>,
    /// The terms of a series, from the largest near its point.
    pub terms: Vec<Expr>,
    /// The remainder of a series is of the order of this.
    pub order: Option<Expr>,
    /// Where a derivative exists, or an antiderivative is one.
    pub valid: Option<Condition>,
    /// Where the result has its meaning. A derivative has one on the cuts too.
    pub defined: Option<Condition>,
    /// Whether a derivative is the complex one, so that the function is analytic where it is valid.
    pub is_analytic: bool,
    /// Certified digits, where there is no closed form.
    pub digits: Option<Digits>,
    pub remarks: Vec<String>,
    /// What was done, for `explain`.
    pub working: Vec<String>,
    /// Set if the question makes no sense, as for a path through a pole.
    pub is_refused: bool,
}

impl Quantity {
    pub fn of(result: Expr) -> Self {
        Self { result: Some(result), ..Self::default() }
    }

    pub fn none(reason: impl Into<String>) -> Self {
        Self { reason: Some(reason.into()), ..Self::default() }
    }

    pub fn refusal(reason: String) -> Self {
        Self { is_refused: true, ..Self::none(reason) }
    }
}
