//! What is worth saying of an answer, and the working that `explain` shows.

use super::quantity::Outcome;
use crate::expr::{Condition, Expr, Name, Property};
use rug::Rational;

/// One way to near a point.
#[derive(Clone, Debug, PartialEq)]
pub enum Way {
    Direction(Expr),
    /// The points at which an angle is this part of a turn, up to whole turns.
    Sequence {
        angle: Expr,
        turns: Rational,
    },
    Integers(Property),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Remark {
    /// The limit on one way.
    From(Way, Outcome),
    CrossesCut(Name, Expr),
    /// Along a path, a part crosses its cut at these points, each exact or not, and ends as this formula.
    Continued {
        part: Expr,
        crossings: Vec<(Expr, bool)>,
        formula: Expr,
    },

    /// The series is asymptotic, and is true along the positive axis.
    OnPositiveAxis,
    // The rest are shown by `explain` alone.
    /// A technique, and what it gives.
    Applied(Technique, Expr, Expr),
    /// The first term near the point.
    Dominant(Expr),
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
    /// A candidate that the equation, or the assumptions, rule out.
    Rejected(Expr),
}

/// What a teacher would call a step. Each relates two expressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Technique {
    // The second is the derivative of the first.
    SumRule, ProductRule, PowerRule, ChainRule, CauchyRiemann,
    // The second is an integral of the first.
    PowerIntegral, PartialFractions, Reduction, Parts, Exponentials, Ansatz, SpecialIntegral, EulerIntegral, Jensen,
    /// The first is the new variable, and the second the new integrand.
    Substitution,
    /// The first is the mirror image of the variable, and the second the mean of the integrand and its image.
    Reflection,
    // The second is the sum of the first.
    Telescoping, Polygamma, PowerSeries,
    // The first is zero only where the second is.
    Factoring, Inverting, Eliminating, Lambert,
    /// The second is the start of the series of the first.
    KnownSeries,
    /// The first is singular, if anywhere, where the second is zero.
    Critical,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub enum ContourKind { Empty, AroundCuts, AroundAll, HalfPlanes, Indented, Keyhole, UnitCircle }

impl Remark {
    /// Whether only `explain` shows it.
    pub fn is_working(&self) -> bool {
        !matches!(self, Self::From(..) | Self::CrossesCut(..) | Self::Continued { .. } | Self::OnPositiveAxis)
    }

    /// With each value changed.
    pub fn map(&self, change: &dyn Fn(&Expr) -> Expr) -> Self {
        match self {
            Self::From(way, Outcome::Value(value)) => Self::From(way.clone(), Outcome::Value(change(value))),
            Self::CrossesCut(name, point) => Self::CrossesCut(name.clone(), change(point)),
            Self::MayJump(name, point) => Self::MayJump(name.clone(), change(point)),
            Self::Residue { point, residue, weight } => {
                Self::Residue { point: point.as_ref().map(change), residue: change(residue), weight: weight.clone() }
            }
            Self::ResidueOf { expr, point, residue } => {
                Self::ResidueOf { expr: change(expr), point: change(point), residue: change(residue) }
            }
            Self::Continued { part, crossings, formula } => {
                let crossings = crossings
                    .iter()
                    .map(|(point, is_exact)| (if *is_exact { change(point) } else { point.clone() }, *is_exact))
                    .collect();
                Self::Continued { part: part.clone(), crossings, formula: formula.clone() }
            }
            Self::Rejected(value) => Self::Rejected(change(value)),
            _ => self.clone(),
        }
    }
}
