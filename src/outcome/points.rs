//! Sets of points: solutions and singularities.

use crate::base::Stop;
use crate::expr::{Condition, Expr, Name};
use crate::numeric::Digits;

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
pub struct PointFamily {
    pub at: Place,
    pub indices: Vec<Name>,
    pub when: Condition,
    pub kind: Option<Singularity>,
}

impl PointFamily {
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
    pub families: Vec<PointFamily>,
    pub left_over: Vec<Condition>,
    /// Solutions that fill curves or areas. They too make the list incomplete.
    pub region: Option<Condition>,
    /// Points that are singular, or may be, and whose kind was not found.
    pub unclassified: Vec<PointFamily>,
    pub limit: Option<Stop>,
}

impl Points {
    pub fn is_complete(&self) -> bool {
        self.left_over.is_empty() && self.region.is_none() && self.unclassified.is_empty()
    }
}
