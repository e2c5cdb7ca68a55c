//! Derivatives, series, limits, residues and integrals.

use super::reason::{Gap, Nonexistence, Refusal};
use super::remark::Remark;
use super::technique::Technique;
use crate::expr::{Condition, Expr};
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
    Infinite(Tendency),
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
    /// A factor of all the terms and the remainder that is no power with a rational exponent.
    pub factor: Expr,
    /// Of a Laurent series: the terms that are left out before the first are of this order and lower.
    pub below: Option<Expr>,
    /// Where the whole series converges to the function, if that was found.
    pub converges: Option<Condition>,
}

/// How something grows without bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Tendency { Plus, Minus, Complex }

/// An outcome, with what is worth saying of it.
#[derive(Clone, Debug)]
pub struct Quantity {
    pub outcome: Outcome,
    pub remarks: Vec<Remark>,
}

impl Outcome {
    /// Its value, if it has one formula.
    pub fn value(&self) -> Option<Expr> {
        match self {
            Self::Value(expr) | Self::Function { expr, .. } => Some(expr.clone()),
            Self::Series(expansion) => Some(&expansion.factor * Expr::sum(expansion.terms.iter().cloned())),
            Self::Cases(_) => self.values().filter(|values| values.len() == 1)?.pop().map(|(_, value)| value),
            _ => None,
        }
    }

    /// Its value, in pieces if it has several formulas.
    pub fn as_expression(&self) -> Option<Expr> {
        let mut pieces: Vec<(Expr, Condition)> =
            self.values()?.into_iter().map(|(when, value)| (value, when)).collect();
        pieces.last_mut()?.1 = Condition::TRUE;
        Some(Expr::piecewise(pieces))
    }

    /// Itself, or else each of its cases.
    pub fn cases(&self) -> Vec<(Condition, &Self)> {
        let Self::Cases(cases) = self else { return vec![(Condition::TRUE, self)] };
        cases.iter().map(|(when, outcome)| (when.clone(), outcome)).collect()
    }

    /// The cases that have a formula. None if another was not found.
    pub fn values(&self) -> Option<Vec<(Condition, Expr)>> {
        let cases = self.cases();
        let is_known = cases.iter().all(|(_, outcome)| {
            !matches!(
                outcome,
                Self::NotFound(_)
                    | Self::Digits(_)
                    | Self::Refused(Refusal::Radius(_) | Refusal::Bound(_) | Refusal::Undefined)
            )
        });
        is_known.then(|| cases.into_iter().filter_map(|(when, outcome)| Some((when, outcome.value()?))).collect())
    }
}

impl From<Outcome> for Quantity {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, remarks: Vec::new() }
    }
}

impl Quantity {
    /// A value, by a technique whose sentence has no operand.
    pub fn by(technique: Technique, value: Expr) -> Self {
        Self::of(value, vec![technique.of(&[])])
    }

    pub fn of(value: Expr, remarks: Vec<Remark>) -> Self {
        Self { outcome: Outcome::Value(value), remarks }
    }
}
