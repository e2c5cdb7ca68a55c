//! What is worth saying of an answer, and the working that `explain` shows.

use super::quantity::{Outcome, Tendency};
use super::reason::End;
use super::technique::Technique;
use crate::expr::{Condition, Expr, Name, Property, Side};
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
    Applied(Technique, Vec<Operand>),
    Rectified {
        jumps: Condition,
        correction: Expr,
    },
}

/// The mathematics in the sentence of a step. A variable whose name cannot be typed gets a letter when it is shown.
#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    /// It is shown as it stands.
    Formula(Expr),
    /// It is shortened first.
    Value(Expr),
    Values(Vec<Expr>),
    /// The first terms of a series, in order.
    Series(Vec<Expr>),
    Condition(Condition),
    /// A condition that goes unsaid if it is `true`.
    Proviso(Condition),
    Infinite(Tendency),
    Side(Side),
}

/// What can stand in the sentence of a step.
pub trait Quotable {
    fn operand(&self) -> Operand;
}

impl Quotable for Operand {
    fn operand(&self) -> Operand {
        self.clone()
    }
}

impl Quotable for Expr {
    fn operand(&self) -> Operand {
        Operand::Formula(self.clone())
    }
}

impl Quotable for Name {
    fn operand(&self) -> Operand {
        Operand::Formula(Expr::variable(self.clone()))
    }
}

impl Quotable for Condition {
    fn operand(&self) -> Operand {
        Operand::Condition(self.clone())
    }
}

/// A point, which is none at infinity.
impl Quotable for Option<&Expr> {
    fn operand(&self) -> Operand {
        self.map_or(Operand::Infinite(Tendency::Plus), shortened)
    }
}

impl Quotable for End {
    fn operand(&self) -> Operand {
        if *self == Self::MinusInfinity { Operand::Infinite(Tendency::Minus) } else { self.point().operand() }
    }
}

impl<T: Quotable> Quotable for &T {
    fn operand(&self) -> Operand {
        (*self).operand()
    }
}

pub fn shortened(value: &Expr) -> Operand {
    Operand::Value(value.clone())
}

/// The variable that the substitution with this number brings in.
pub fn new_variable(number: usize) -> Expr {
    Expr::variable(format!("#new{number}"))
}

impl Technique {
    pub fn of(self, operands: &[&dyn Quotable]) -> Remark {
        Remark::Applied(self, operands.iter().map(|own| own.operand()).collect())
    }
}

impl Operand {
    /// The value or the growth in an outcome, if it is a limit.
    pub fn limit(outcome: &Outcome) -> Option<Self> {
        if let Outcome::Infinite(growth) = outcome {
            Some(Self::Infinite(*growth))
        } else {
            outcome.value().map(Self::Value)
        }
    }

    pub fn map(&self, mut change: &mut dyn FnMut(&Expr) -> Expr) -> Self {
        match self {
            Self::Formula(expr) => Self::Formula(change(expr)),
            Self::Value(expr) => Self::Value(change(expr)),
            Self::Values(all) => Self::Values(all.iter().map(change).collect()),
            Self::Series(terms) => Self::Series(terms.iter().map(change).collect()),
            Self::Condition(condition) => Self::Condition(condition.map_sides(&mut change)),
            Self::Proviso(condition) => Self::Proviso(condition.map_sides(&mut change)),
            Self::Infinite(_) | Self::Side(_) => self.clone(),
        }
    }
}

impl Remark {
    /// Whether only `explain` shows it.
    pub fn is_working(&self) -> bool {
        matches!(self, Self::Applied(..) | Self::Rectified { .. })
    }

    /// With values put for some variables of a step.
    pub fn substitute(&self, values: &[(Name, Expr)]) -> Self {
        let Self::Applied(technique, operands) = self else { return self.clone() };
        Self::Applied(*technique, operands.iter().map(|own| own.map(&mut |expr| expr.substitute(values))).collect())
    }

    /// With each value changed.
    pub fn map(&self, change: &dyn Fn(&Expr) -> Expr) -> Self {
        match self {
            Self::From(way, Outcome::Value(value)) => Self::From(way.clone(), Outcome::Value(change(value))),
            Self::CrossesCut(name, point) => Self::CrossesCut(name.clone(), change(point)),
            Self::Continued { part, crossings, formula } => {
                let crossings = crossings
                    .iter()
                    .map(|(point, is_exact)| (if *is_exact { change(point) } else { point.clone() }, *is_exact))
                    .collect();
                Self::Continued { part: part.clone(), crossings, formula: formula.clone() }
            }
            Self::Applied(technique, operands) => {
                let changed = |own: &Operand| match own {
                    Operand::Value(_) | Operand::Values(_) => own.map(&mut |expr| change(expr)),
                    _ => own.clone(),
                };
                Self::Applied(*technique, operands.iter().map(changed).collect())
            }
            _ => self.clone(),
        }
    }
}
