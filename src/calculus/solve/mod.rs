//! All solutions of an equation.
//!
//! Each step gives candidates, with the exact condition under which each solves what it came from. The
//! conditions are then decided, or put in plain words.

mod candidates;
mod conjugate;
mod families;
mod image;
mod invert;
mod isolate;
mod lambert;
mod line;
mod polynomial;
mod system;

use super::Subject;
use super::kernels::is_rough;
use crate::base::Effort;
use crate::expr::{Condition, Expr, Name, abs, int, ratio};
use crate::numeric::Evaluator;
use crate::outcome::{Attempt, Gap, PointFamily, Points, Remark, Technique, shortened};
use crate::regions::{Purpose, analyse};
use candidates::Candidates;
use isolate::{bounding_disc, isolate};
use std::collections::BTreeSet;

pub use families::{Progression, by_members, is_member, members};
pub use image::image;
pub use line::{critical_points, in_order, insert_in_order, on_real_line};
pub use polynomial::{Naming, linear_factors, poles_of, polynomial_roots};
pub use system::solve_system;

impl Subject {
    /// The solutions, with their indices not yet named.
    pub fn zeros(&self) -> Attempt<Points> {
        let Candidates { families, unsolved, degenerate, remarks } = Candidates::of(self)?;
        let mut points = Points { remarks, ..Points::default() };
        for family in families {
            self.keep_if_allowed(family, &mut points)?;
        }
        for (equation, needed) in &unsolved {
            let own = self.with(equation.clone());
            let Some(roots) = bounding_disc(self)?.map(|disc| isolate(&own, &disc)).transpose()?.flatten() else {
                self.context.note(&mut points.remarks, || Technique::Unsolved.of(&[equation]));
                points.left_over.push(equation.equals(0).and(&self.outer_part(needed)));
                continue;
            };
            self.context.note(&mut points.remarks, || Technique::Isolated.of(&[equation]));
            for root in roots {
                self.keep_if_allowed(
                    PointFamily::new(root.clone(), Vec::new(), needed.at(&self.name, &root)),
                    &mut points,
                )?;
            }
        }
        if !degenerate.is_empty() {
            self.add_region(&mut points, &degenerate)?;
        }
        points.families = self.merge(points.families)?;
        Ok(points)
    }

    /// A candidate is dropped only on a proof. Otherwise it keeps its condition, or is left over.
    fn keep_if_allowed(&self, family: PointFamily, points: &mut Points) -> Attempt<()> {
        let value = family.value().ok_or(Gap::NoMethod)?;
        let condition = family.when.and(&self.domain.and(&self.context.on(&self.name)).at(&self.name, value));
        match self.context.without(&self.name).with_integers(&family.indices).describe(&condition)? {
            Condition::Constant(false) => points.remarks.extend(self.rejection(value, &family.indices)),
            when if when != Condition::TRUE && when.variables().is_empty() => {
                points.left_over.push(self.variable().equals(value))
            }
            when => points.families.push(PointFamily { when, ..family }),
        }
        Ok(())
    }

    /// Why a candidate was dropped, for `explain`.
    fn rejection(&self, value: &Expr, indices: &[Name]) -> Vec<Remark> {
        self.context.without(&self.name).with_integers(indices).working(|context, remarks| {
            let truth = |condition: &Condition| context.decide(&condition.at(&self.name, value));
            let defined = truth(&self.domain)?;
            let technique = match () {
                () if defined.is_false() => Technique::Undefined,
                () if truth(&self.context.on(&self.name))?.is_false() => Technique::NotAssumed,
                () if defined.is_true() && truth(&self.expr.equals(0))?.is_false() => Technique::Extraneous,
                () => Technique::Rejected,
            };
            let rest = if technique == Technique::Extraneous { self.expr.at(&self.name, value) } else { int(0) };
            remarks.push(technique.of(&[&self.name, &shortened(value), &shortened(&rest)]));
            Ok(())
        })
    }

    /// Where elimination shows nothing, the solutions may fill a region.
    fn add_region(&self, points: &mut Points, equations: &[Expr]) -> Attempt<()> {
        let context = self.context.with_domain(self.domain.clone()).share(Effort::Method);
        let product = Expr::product(BTreeSet::from_iter(equations.iter().cloned()));
        self.context.note(&mut points.remarks, || Technique::Filled.of(&[&product]));
        let Some(analysis) = self.context.optional(analyse(&context, &product, Purpose::Zeros, false))? else {
            points.left_over.push(product.equals(0));
            return Ok(());
        };
        let mut rest = Vec::new();
        for part in analysis.cases.iter().filter(|case| case.value.is(0)).flat_map(|case| case.when.disjuncts()) {
            // The words for a region are free where the equation is undefined, so each point is checked.
            let Some(values) = part.conjuncts().iter().find_map(|atom| self.points_of(atom)) else {
                rest.push(part.clone());
                continue;
            };
            for value in values {
                self.keep_if_allowed(PointFamily::new(value.clone(), Vec::new(), part.at(&self.name, &value)), points)?;
            }
        }
        let region = self.context.describe(&Condition::any(rest).and(&self.domain))?;
        if region != Condition::FALSE {
            let outer = self.context.without(&self.name);
            let is_inside = |point: &Expr| outer.proves(&region.at(&self.name, point)) == Ok(true);
            points.families.retain(|family| !family.value().is_some_and(is_inside));
            points.region = Some(region);
        }
        Ok(())
    }

    /// The zeros, each with its order where the function is analytic.
    pub fn zeros_with_orders(&self) -> Attempt<Points> {
        let mut points = self.zeros()?;
        for family in std::mem::take(&mut points.families) {
            let order = |local: &Self| {
                let point = family.value().map(|point| point.substitute(&local.context.pinned()));
                let mut ray = local.ray(point.as_ref(), &int(1));
                let first =
                    ray.first_term(&local.expr)?.filter(|_| !ray.has_met_cut() && !is_rough(&local.expr, &local.name));
                Ok(first.and_then(|(order, _)| order.as_integer()?.to_u32()))
            };
            for (part, order) in by_members(self, &family, &order)? {
                let part = PointFamily { order: order.ok().flatten(), ..part };
                points.families.extend(members(self, &part)?.unwrap_or(vec![part]));
            }
        }
        points.families.sort_by_key(|family| family.indices.len());
        Ok(points)
    }
}

/// The zero that is within 1/10000 of some digits, and at most half as far from them as any other.
pub fn nearest_zero(subject: &Subject, near: &Expr) -> Attempt<Option<Expr>> {
    let points = subject.given(&abs(subject.variable() - near).below(ratio(1, 10_000))).zeros()?;
    let Some(mut zeros) = points
        .families
        .iter()
        .map(PointFamily::only_value)
        .collect::<Option<Vec<_>>>()
        .filter(|_| points.is_complete())
    else {
        return Ok(None);
    };
    let evaluator = Evaluator::for_constants(&subject.context.budget);
    let distance =
        |zero: &Expr| evaluator.ball(&abs(zero - near), 1024).map_or(f64::INFINITY, |ball| ball.approximate());
    zeros.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    Ok(zeros
        .first()
        .filter(|first| zeros.get(1).is_none_or(|second| 2.0 * distance(first) < distance(second)))
        .copied()
        .cloned())
}
