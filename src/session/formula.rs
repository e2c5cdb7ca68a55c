//! An expression together with what its text required, which cancelling may have hidden.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt;

use crate::budget::Stop;
use crate::expr::{Condition, Expr, Function, Name};
use crate::syntax::Span;

/// Definitions can double an expression at each step. These bound it as it would be printed.
const MOST_PARTS: usize = 1_000_000;
pub(super) const MOST_LEVELS: usize = 1000;

/// Something that is not defined everywhere. It displays as the message for where it is not.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation {
    Division,
    Power,
    Call(Function),
    /// A definition with `defined where`.
    Restriction,
    /// A derivative or an antiderivative, outside the set on which it is one.
    Command,
}

impl fmt::Display for Operation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Division => write!(out, "division by zero"),
            Self::Command => write!(out, "this result is not valid here"),
            Self::Power => write!(out, "this power of zero is undefined"),
            Self::Restriction => write!(out, "the condition after `defined where` is not met"),
            Self::Call(function) => write!(out, "`{}` is undefined here", function.name()),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Requirement {
    pub condition: Condition,
    pub operation: Operation,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(super) struct Formula {
    pub expr: Expr,
    /// All different, inner ones first.
    pub requirements: Vec<Requirement>,
}

impl Formula {
    pub fn new(expr: Expr, mut requirements: Vec<Requirement>) -> Self {
        let mut seen = HashSet::from([Condition::TRUE]);
        requirements.retain(|requirement| seen.insert(requirement.condition.clone()));
        Self { expr, requirements }
    }

    pub fn variables(&self) -> BTreeSet<Name> {
        let required = self.requirements.iter().flat_map(|requirement| requirement.condition.variables());
        required.chain(self.expr.variables()).collect()
    }

    /// Puts values for variables, all at once. What the values themselves require is not added.
    pub fn substitute(&self, values: &[(Name, Expr)]) -> Result<Self, Stop> {
        if values.is_empty() {
            return Ok(self.clone());
        }
        let expr = self.expr.substitute(values);
        let mut extents = HashMap::new();
        extent(&expr, &mut extents)?;
        let mut requirements = self.requirements.clone();
        for requirement in &mut requirements {
            requirement.condition = requirement.condition.substitute(values);
            for side in requirement.condition.sides() {
                extent(side, &mut extents)?;
            }
        }
        Ok(Self::new(expr, requirements))
    }

    pub fn check_extent(&self) -> Result<(), Stop> {
        extent(&self.expr, &mut HashMap::new()).map(drop)
    }
}

/// Where all the requirements are met.
pub(super) fn domain(requirements: &[Requirement]) -> Condition {
    Condition::all(requirements.iter().map(|requirement| requirement.condition.clone()))
}

/// About how many digits a number has. Anything else has none.
pub(super) fn digit_count(expr: &Expr) -> usize {
    expr.as_number()
        .map_or(0, |number| (number.numer().significant_bits() / 4 + number.denom().significant_bits() / 4) as usize)
}

#[derive(Clone, Copy)]
struct Extent {
    parts: usize,
    levels: usize,
}

fn extent(expr: &Expr, known: &mut HashMap<Expr, Extent>) -> Result<Extent, Stop> {
    if let Some(extent) = known.get(expr) {
        return Ok(*extent);
    }
    let mut total = Extent { parts: 1 + digit_count(expr), levels: 1 };
    for operand in expr.operands() {
        let inner = extent(operand, known)?;
        total = Extent { parts: total.parts.saturating_add(inner.parts), levels: total.levels.max(inner.levels + 1) };
    }
    if total.parts > MOST_PARTS {
        return Err(Stop::Size("the size of an expression"));
    }
    if total.levels > MOST_LEVELS {
        return Err(Stop::Size("the depth of an expression"));
    }
    known.insert(expr.clone(), total);
    Ok(total)
}
