//! Derivatives, series, limits, residues and integrals.

use super::reason::{Gap, Nonexistence, Refusal};
use crate::expr::{Condition, Expr, Name};
use crate::numeric::Digits;

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Value(Expr),
    /// A derivative or an antiderivative. It is one where it is `valid`, and has a meaning where it is `defined`.
    Function {
        expr: Expr,
        valid: Condition,
        defined: Condition,
        is_analytic: bool,
    },
    Series(Expansion),
    /// Certified digits, where no closed form was found.
    Digits(Digits),
    /// Different outcomes, none of them cases, for parts of the parameters that partition them.
    Cases(Vec<(Condition, Outcome)>),
    Infinite,
    Nonexistent(Nonexistence),
    NotFound(Gap),
    Refused(Refusal),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expansion {
    /// From the largest near the point.
    pub terms: Vec<Expr>,
    /// What is left is of the order of this.
    pub remainder: Expr,
    /// The sum of the terms on each side of a cut, if it has a step.
    pub sides: Vec<(Condition, Expr)>,
}

/// An outcome, with what is worth saying of it.
#[derive(Clone, Debug)]
pub struct Quantity {
    pub outcome: Outcome,
    pub remarks: Vec<Remark>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Remark {
    /// The limit along one direction.
    From(Expr, Outcome),
    CrossesCut(Name, Expr),
    // The rest are shown by `explain` alone.
    Differentiated(Expr),
    MayJump(Name, Expr),
    Rectified {
        jumps: Condition,
        correction: Expr,
    },
    /// The point is none at infinity.
    Residue {
        point: Option<Expr>,
        residue: Expr,
        weight: Expr,
    },
    ResidueOf {
        expr: Expr,
        point: Expr,
        residue: Expr,
    },
    Contour(ContourKind),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ContourKind {
    Empty,
    AroundCuts,
    AroundAll,
    HalfPlanes,
    Keyhole,
}

impl Outcome {
    /// Its value, if it has one formula.
    pub fn value(&self) -> Option<Expr> {
        match self {
            Self::Value(expr) | Self::Function { expr, .. } => Some(expr.clone()),
            Self::Series(expansion) => Some(Expr::sum(expansion.terms.iter().cloned())),
            Self::Cases(_) => self.values().filter(|values| values.len() == 1)?.pop().map(|(_, value)| value),
            _ => None,
        }
    }

    /// Itself, or else each of its cases.
    pub fn cases(&self) -> Vec<(Condition, &Self)> {
        let Self::Cases(cases) = self else { return vec![(Condition::TRUE, self)] };
        cases.iter().map(|(when, outcome)| (when.clone(), outcome)).collect()
    }

    /// The cases that have a formula. None if another was not found.
    pub fn values(&self) -> Option<Vec<(Condition, Expr)>> {
        let cases = self.cases();
        let is_known = cases.iter().all(|(_, outcome)| !matches!(outcome, Self::NotFound(_) | Self::Digits(_)));
        is_known.then(|| cases.into_iter().filter_map(|(when, outcome)| Some((when, outcome.value()?))).collect())
    }
}

impl From<Outcome> for Quantity {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, remarks: Vec::new() }
    }
}

impl Quantity {
    pub fn of(value: Expr, remarks: Vec<Remark>) -> Self {
        Self { outcome: Outcome::Value(value), remarks }
    }
}
