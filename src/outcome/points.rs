//! Sets of points: solutions and singularities.

use super::remark::Remark;
use crate::base::Stop;
use crate::expr::{Condition, Expr, Name};
use std::convert::Infallible;

#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    Finite(Expr),
    Infinity,
    /// A solution of a system, with a value for each unknown.
    Tuple(Vec<Expr>),
}

impl Place {
    pub fn coordinates(&self) -> &[Expr] {
        match self {
            Self::Finite(value) => std::slice::from_ref(value),
            Self::Infinity => &[],
            Self::Tuple(values) => values,
        }
    }

    pub fn try_map<E>(&self, mut change: impl FnMut(&Expr) -> Result<Expr, E>) -> Result<Self, E> {
        Ok(match self {
            Self::Finite(value) => Self::Finite(change(value)?),
            Self::Infinity => Self::Infinity,
            Self::Tuple(values) => Self::Tuple(values.iter().map(change).collect::<Result<_, _>>()?),
        })
    }
}

/// What a list of points is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Sought { Solutions, Zeros, Singularities, Residues, Values }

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
    /// The order of a zero, where that was asked for and is a whole number.
    pub order: Option<u32>,
    pub residue: Option<Expr>,
}

impl PointFamily {
    pub fn single(at: Place) -> Self {
        Self { at, indices: Vec::new(), when: Condition::TRUE, kind: None, order: None, residue: None }
    }

    pub fn new(value: Expr, indices: Vec<Name>, when: Condition) -> Self {
        Self { indices, when, ..Self::single(Place::Finite(value)) }
    }

    /// With a value put for some indices, which are not taken from the list.
    pub fn substitute(&self, values: &[(Name, Expr)]) -> Self {
        let Ok(at) = self.at.try_map(|value| Ok::<_, Infallible>(value.substitute(values)));
        let residue = self.residue.as_ref().map(|residue| residue.substitute(values));
        Self { at, residue, when: self.when.substitute(values), ..self.clone() }
    }

    /// Its point, if it is just one, whatever the parameters are.
    pub fn only_value(&self) -> Option<&Expr> {
        self.value().filter(|_| self.indices.is_empty() && self.when == Condition::TRUE)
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

    pub remarks: Vec<Remark>,
}

impl Points {
    pub fn is_complete(&self) -> bool {
        self.left_over.is_empty() && self.region.is_none() && self.unclassified.is_empty()
    }

    /// How many zeros there are with their orders, if that is known and finite.
    pub fn count(&self) -> Option<u32> {
        let order = |family: &PointFamily| family.only_value().and(family.order);
        self.families.iter().map(order).sum::<Option<u32>>().filter(|_| self.is_complete())
    }
}

/// Whether one set of values lies in another.
#[derive(Clone, Debug, PartialEq)]
pub enum Inclusion {
    Proved,
    /// At this point it has this value, and the other has not.
    Refuted {
        point: Vec<(Name, Expr)>,
        value: Expr,
    },
    Unknown,
}
