//! All solutions of an equation.
//!
//! Each step gives candidates, with the exact condition under which each solves what it came from. The
//! conditions are then decided, or put in plain words.

mod candidates;
mod families;
mod invert;
mod isolate;

use super::Subject;
use crate::base::Effort;
use crate::expr::{Condition, Expr, Relation};
use crate::outcome::{Attempt, Place, PointFamily, Points};
use crate::regions::{Purpose, analyse};
use candidates::Candidates;

pub use families::{Progression, is_member};

impl Subject {
    pub fn solve(&self) -> Attempt<Points> {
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
    pub fn zeros(&self) -> Attempt<Points> {
        let found = Candidates::of(self, &self.expr)?;
        let mut points = Points::default();
        let allowed = self.domain.and(&self.context.on(&self.name));
        let outer = self.context.without(&self.name);
        for PointFamily { at, indices, when, .. } in found.families {
            let Place::Finite(value) = &at else { continue };
            let condition = when.and(&allowed.at(&self.name, value));
            let when = outer.with_integers(&indices).describe(&condition)?;
            match when {
                Condition::Constant(false) => {}
                _ if when != Condition::TRUE && when.variables().is_empty() => {
                    points.left_over.push(self.variable().equals(value))
                }
                _ => points.families.push(PointFamily { at, indices, when, kind: None }),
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
    fn add_region(&self, points: &mut Points, equations: &[Expr]) -> Attempt<()> {
        let context = self.context.with_domain(self.domain.clone()).share(Effort::Method);
        let product = Expr::product(equations.iter().cloned());
        match self.context.optional(analyse(&context, &product, Purpose::Zeros, false))? {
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
                let allowed = self.domain.and(&self.context.on(&self.name));
                for value in parts.iter().filter_map(point) {
                    if self.context.entails(&allowed.at(&self.name, &value))?.is_true() {
                        points.families.push(PointFamily::single(Place::Finite(value)));
                    }
                }
                let rest = Condition::any(parts.into_iter().filter(|part| point(part).is_none()));
                if rest != Condition::FALSE {
                    points.region = Some(self.context.describe(&rest.and(&self.domain))?);
                }
            }
            None => points.left_over.push(product.equals(0)),
        }
        Ok(())
    }
}
