//! Residues.

use super::Subject;
use crate::base::{Effort, Stop, Truth};
use crate::branches::{branching_arguments, cuts};
use crate::calculus::derivative::derivative;
use crate::calculus::series::{Expander, has_log};
use crate::calculus::solve::is_member;
use crate::expr::{Condition, Expr, int};
use crate::outcome::{Attempt, Gap, Nonexistence, Outcome, Place, Quantity, Singularity};
use crate::regions::Context;
use crate::simplify::shortest;

impl Subject {
    /// At a point, or at infinity.
    pub fn residue(&self, point: Option<&Expr>) -> Attempt<Quantity> {
        let free = self.anywhere();
        Ok(match free.raw_residue(point)? {
            Outcome::Value(residue) => Outcome::Value(shortest(&residue, &free.context)?).into(),
            other => other.into(),
        })
    }

    pub fn raw_residue(&self, point: Option<&Expr>) -> Attempt<Outcome> {
        let mut expander = Expander::along(&self.context, &self.name, point, &int(1));
        let series = self.context.optional(expander.series(&self.expr, (if point.is_some() { -1 } else { 3 }, 2)))?;
        derivative(&self.expr, &self.name, false).ok_or_else(|| Gap::Conjugate(self.name.clone()))?;
        // A series that broke off may not have reached the cuts.
        if expander.has_met_cut || series.is_none() {
            if let Some(Some(Singularity::Branch(_))) = self.context.optional(self.classify(point, true))? {
                return Ok(Outcome::Nonexistent(Nonexistence::BranchPoint));
            }
            let is_clear = |near: &Context| Ok(self.has_no_cut(&near.assumptions)?.then_some(()));
            self.context.near(&self.distance(point), is_clear)?.ok_or(Gap::CutAtPoint)?;
        }
        match series.map(|series| if point.is_some() { series.coefficient(-1) } else { -series.coefficient(1) }) {
            Some(residue) if !has_log(&residue) => Ok(Outcome::Value(residue)),
            Some(_) => Err(Gap::NoMethod.into()),
            None => self.essential_residue(point),
        }
    }

    /// Whether the function is proved to have no jump in a region.
    pub fn has_no_cut(&self, region: &Condition) -> Result<bool, Stop> {
        if branching_arguments(&self.expr).iter().all(|argument| !self.varies(argument)) {
            return Ok(true);
        }
        let context = self.context.with_domain(self.domain.clone());
        let Some(cuts) = context.budget.attempt(cuts(&context.share(Effort::Question), &self.expr, &self.name))? else {
            return Ok(false);
        };
        Ok(context.given(region).entails(&!cuts.holds)?.is_true())
    }

    /// Term by term. For a term with one essential point, all its residues on the sphere sum to zero.
    fn essential_residue(&self, point: Option<&Expr>) -> Attempt<Outcome> {
        let points = self.singular_points()?;
        let is_here = |place: &Place| match (place, point) {
            (Place::Finite(value), Some(point)) => self.context.is_zero(&(value - point)).map(Truth::is_true),
            (Place::Infinity, None) => Ok(true),
            _ => Ok(false),
        };
        let mut others = Vec::new();
        for family in &points.families {
            let is_member = point.map_or(Ok(false), |point| is_member(&self.context, point, family))?;
            if family.kind == Some(Singularity::Cluster) && (is_member || is_here(&family.at)?) {
                return match is_member || self.context.ask(&family.when)? {
                    true => Ok(Outcome::Nonexistent(Nonexistence::ClusterPoint)),
                    false => Err(Gap::NoMethod.into()),
                };
            }
            if !is_here(&family.at)? && family.at != Place::Infinity {
                others.push(family);
            }
        }
        let mirrored = self.expr.at(&self.name, &(point.map_or_else(|| int(0), |point| 2 * point) - self.variable()));
        if points.is_complete() && self.context.given(&self.domain).entails(&mirrored.equals(&self.expr))?.is_true() {
            // An even function has no odd term.
            return Ok(Outcome::Value(int(0)));
        }
        if self.expr.terms().len() > 1 {
            let residue = |term: &Expr| Ok(self.with(term.clone()).raw_residue(point)?.value().ok_or(Gap::NoMethod)?);
            return Ok(Outcome::Value(Expr::sum(self.expr.terms().iter().map(residue).collect::<Attempt<Vec<_>>>()?)));
        }
        let is_tame = |kind| matches!(kind, Some(Singularity::Removable | Singularity::Pole(_)));
        let far = points.families.iter().find(|family| family.at == Place::Infinity).filter(|_| point.is_some());
        let is_finite = points.is_complete()
            && others.iter().copied().chain(far).all(|family| is_tame(family.kind) && family.indices.is_empty());
        if !is_finite
            || others.iter().any(|family| family.value().is_none() || family.when != Condition::TRUE)
            || !self.has_no_cut(&Condition::TRUE)?
        {
            return Err(Gap::NoMethod.into());
        }
        let mut sum = int(0);
        for place in others.iter().map(|family| family.value()).chain(point.map(|_| None)) {
            sum = sum - self.raw_residue(place)?.value().ok_or(Gap::NoMethod)?;
        }
        Ok(Outcome::Value(sum))
    }
}
