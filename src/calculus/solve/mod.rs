//! All solutions of an equation.
//!
//! Each step gives candidates, with the exact condition under which each solves what it came from. The
//! conditions are then decided, or put in plain words.

mod candidates;
mod families;
mod invert;
mod isolate;
mod radicals;

use super::Subject;
use crate::base::{Stop, unless_limited};
use crate::expr::{Condition, Expr, Relation};
use crate::outcome::{Family, Place, Points};
use crate::regions::Purpose;
use candidates::Candidates;

pub use families::Progression;

impl Subject<'_> {
    pub fn solve(&self) -> Result<Points, Stop> {
        let mut points = self.zeros()?;
        for family in &mut points.families {
            if let Place::Finite(value) = &family.at {
                family.at = Place::Finite(self.tidy(value, family)?);
            }
        }
        self.name_indices(&mut points.families);
        Ok(points)
    }

    /// The solutions, with their indices not yet named.
    pub fn zeros(&self) -> Result<Points, Stop> {
        let found = Candidates::of(self, &self.expr)?;
        let mut points = Points::default();
        let allowed = self.domain.and(&self.ground.on(&self.name));
        let outer = self.ground.without(&self.name);
        for Family { at, indices, when, .. } in found.families {
            let Place::Finite(value) = &at else { continue };
            let condition = when.and(&self.condition_at(&allowed, value));
            let when = outer.with_integers(&indices).plain(&condition)?;
            match when {
                Condition::Constant(false) => {}
                _ if when != Condition::TRUE && when.variables().is_empty() => {
                    points.left_over.push(self.variable().equals(value))
                }
                _ => points.families.push(Family { at, indices, when, kind: None }),
            }
        }
        for (equation, needed) in &found.unsolved {
            match self.isolate(equation, &needed.and(&allowed))? {
                Some(roots) => points.families.extend(roots),
                None => points.left_over.push(equation.equals(0)),
            }
        }
        if !found.degenerate.is_empty() {
            self.add_region(&mut points, &found.degenerate)?;
        }
        points.families = self.merge(points.families)?;
        Ok(points)
    }

    /// Where elimination shows nothing, the solutions may fill a region.
    fn add_region(&self, points: &mut Points, equations: &[Expr]) -> Result<(), Stop> {
        let (promise, budget) = (self.ground.promise(self.domain.clone()), self.ground.budget.share(4));
        let product = Expr::product(equations.iter().cloned());
        match unless_limited(promise.analyse(&product, Purpose::Zeros, &budget))? {
            Some(analysis) => {
                let region = analysis.cases.into_iter().find(|case| case.value.is(0)).map(|case| case.when);
                let parts = match &region {
                    Some(Condition::Or(parts)) => parts.clone(),
                    other => other.iter().cloned().collect(),
                };
                let point = |part: &Condition| match part {
                    Condition::Compare(left, Relation::Equal, value)
                        if *left == self.variable() && !value.has_variables() =>
                    {
                        Some(value.clone())
                    }
                    _ => None,
                };
                // The words for a region are free where the equation is undefined, so each point is checked.
                let allowed = self.domain.and(&self.ground.on(&self.name));
                for value in parts.iter().filter_map(point) {
                    if self.ground.proves(&self.condition_at(&allowed, &value))? {
                        points.families.push(Family::single(Place::Finite(value)));
                    }
                }
                let rest = Condition::any(parts.into_iter().filter(|part| point(part).is_none()));
                if rest != Condition::FALSE {
                    points.region = Some(self.ground.plain(&rest.and(&self.domain))?);
                }
            }
            None => points.left_over.push(product.equals(0)),
        }
        Ok(())
    }
}
