//! An expression together with what its text required, which cancelling may have hidden.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::extent::{Gauge, MOST_PARTS, Substitution};
use crate::base::{Budget, Stop};
use crate::expr::{Condition, Expr, Function, Name};
use crate::syntax::Span;

/// Something that is not defined everywhere.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation {
    Division,
    Power,
    Call(Function),
    /// A definition with `defined where`.
    Restriction,
    /// A derivative or an antiderivative, outside the set on which it is one.
    Command,
    Pieces,
}

#[derive(Clone, Debug)]
pub struct Requirement {
    pub condition: Condition,
    pub operation: Operation,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Formula {
    pub expr: Expr,
    /// All different, inner ones first.
    pub requirements: Vec<Requirement>,
}

impl Formula {
    pub fn new(expr: Expr, mut requirements: Vec<Requirement>) -> Self {
        let mut seen = FxHashSet::default();
        requirements
            .retain(|Requirement { condition, .. }| *condition != Condition::TRUE && seen.insert(condition.clone()));
        Self { expr, requirements }
    }

    pub fn variables(&self) -> BTreeSet<Name> {
        let required = self.requirements.iter().flat_map(|requirement| requirement.condition.variables());
        required.chain(self.expr.variables()).collect()
    }

    /// Puts values for variables, all at once. What the values themselves require is not added.
    pub fn substitute(&self, values: &[(Name, Expr)], budget: &Budget) -> Result<Self, Stop> {
        if values.is_empty() {
            return Ok(self.clone());
        }
        let mut substitution = Substitution::new(values, budget);
        let expr = substitution.apply(&self.expr)?;
        let sides = self.sides().map(|side| substitution.apply(side)).collect::<Result<Vec<_>, _>>()?;
        Gauge::new(MOST_PARTS).parts(sides.iter().chain([&expr]))?;
        let mut requirements = self.requirements.clone();
        for Requirement { condition, .. } in &mut requirements {
            let with_value = |name| substitution.value_of(&name).map(|value| (name, value.clone()));
            *condition =
                condition.substitute(&Vec::from_iter(condition.variables().into_iter().filter_map(with_value)));
        }
        Ok(Self::new(expr, requirements))
    }

    /// Its size, if that is within the limit on an input.
    pub fn parts(&self) -> Result<usize, Stop> {
        Gauge::new(MOST_PARTS).parts(self.sides().chain([&self.expr]))
    }

    fn sides(&self) -> impl Iterator<Item = &Expr> {
        self.requirements.iter().flat_map(|requirement| requirement.condition.sides())
    }
}

/// Where all the requirements are met.
pub fn domain(requirements: &[Requirement]) -> Condition {
    Condition::all(requirements.iter().map(|requirement| requirement.condition.clone()))
}

/// Those of the required conditions that are not among the parts of `shown`.
pub fn hidden<'a>(required: impl IntoIterator<Item = &'a Condition>, shown: &Condition) -> Vec<Condition> {
    let shown: FxHashSet<_> = shown.conjuncts().iter().filter(|&part| *part != Condition::FALSE).collect();
    required.into_iter().filter(|condition| !shown.contains(condition)).cloned().collect()
}
