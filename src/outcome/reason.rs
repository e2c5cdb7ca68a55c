//! Why there is no value: it was not found, it does not exist, or the question makes no sense.

use super::points::Singularity;
use super::quantity::Tendency;
use crate::base::Stop;
use crate::expr::{Condition, Expr, Name, int};

/// Why something was not found. It says nothing of whether that exists.
#[derive(Clone, Debug, PartialEq)]
pub enum Gap {
    Stopped(Stop),
    /// It hangs on this condition, which could be neither decided nor split on.
    Undecided(Condition),
    NoMethod,
    /// All the terms of a series that were kept cancelled.
    Cancellation,
    UnboundedExponent,
    NoSeries,
    /// The expression is not written as an analytic function of this variable.
    Conjugate(Name),
    MaybeUndefined,
    CutAtPoint,
    /// This is an antiderivative on each interval on which the condition holds. It may jump between them.
    Jumps(Expr, Condition),
    /// It hangs on the values of something that oscillates.
    Oscillation,
    /// It is proved that no antiderivative is elementary, and none in special functions was found.
    NotElementary,
    /// The method works on numbers, and the question has parameters.
    Parameters,
}

/// What is proved to stand in the way of a value.
#[derive(Clone, Debug, PartialEq)]
pub enum Nonexistence {
    Directions,
    Undefined,
    BranchPoint,
    ClusterPoint,
    Oscillation,
    /// It is complex differentiable at no point.
    Nowhere,
    /// At one place or another, by the parameters.
    Diverges,
    /// With its growth, if it has a limit.
    Divergent(Name, End, Option<Tendency>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    Radius(Expr),
    Bound(Expr),
    Through(Singularity, Name, Expr),
    /// The ring of a Laurent series holds this singular point.
    InRing(Name, Expr),
    /// A bound of a sum.
    NotWhole(Expr),
    /// A term of a sum.
    Term(Name, Expr),
    /// No branch jumps only on the cuts that were asked for: it changes on a path around this point.
    Uncut(Name, Option<Expr>),
    Undefined,
}

/// An end of an interval of the real axis.
#[derive(Clone, Debug, PartialEq)]
pub enum End {
    MinusInfinity,
    At(Expr),
    Infinity,
}

impl End {
    pub fn point(&self) -> Option<&Expr> {
        if let Self::At(point) = self { Some(point) } else { None }
    }

    pub fn map(&self, mut change: impl FnMut(&Expr) -> Expr) -> Self {
        self.point().map_or_else(|| self.clone(), |point| Self::At(change(point)))
    }

    /// The start and the direction of a ray that nears this end from the side `inward`.
    pub fn ray(&self, inward: i64) -> (Option<&Expr>, Expr) {
        match self {
            Self::At(point) => (Some(point), int(inward)),
            _ => (None, int(-inward)),
        }
    }
}

/// Why an attempt ended early.
#[derive(Debug)]
pub enum Obstacle {
    Stop(Stop),
    /// It is to be made again where this condition on the parameters holds, and where it does not.
    Depends(Condition),
    Gap(Gap),
}

pub type Attempt<T> = Result<T, Obstacle>;

impl From<Stop> for Obstacle {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl From<Gap> for Obstacle {
    fn from(gap: Gap) -> Self {
        Self::Gap(gap)
    }
}
