//! Whether a function is defined near a point. Its formula may have values where it has none.

use super::Subject;
use super::kernels::{is_meromorphic, thin_failures};
use crate::base::{Effort, Stop, Truth};
use crate::branches::{branching_arguments, cuts};
use crate::expr::{Condition, Expr, Kind, Property, Relation, i, int};
use crate::outcome::{Attempt, PointFamily, Points};
use crate::regions::Context;

/// The ways to a point on which a function must be defined.
#[derive(Clone, Copy)]
pub enum Reach<'a> {
    Along(&'a Expr),
    FromSomeSide,
    FromAllSides,
}

/// A part of the set that a condition describes, in which each point has a neighbourhood. The context is open.
fn interior(condition: &Condition, context: &Context) -> Attempt<Condition> {
    let context = context.given(&Condition::all(condition.sides().into_iter().map(Expr::domain)));
    let each = |parts: &[Condition]| parts.iter().map(|part| interior(part, &context)).collect::<Result<Vec<_>, _>>();
    Ok(match condition {
        Condition::And(parts) => Condition::all(each(parts)?),
        _ if context.entails(condition)?.is_true() => Condition::TRUE,
        Condition::Or(parts) => Condition::any(each(parts)?),
        Condition::Not(inner) if is_closed(inner) => condition.clone(),
        Condition::Compare(_, Relation::Unequal, _) => condition.clone(),
        Condition::Compare(left, _, right) if context.entails(&(left - right).has(Property::Real))?.is_true() => {
            condition.and(&left.differs_from(right))
        }
        _ => Condition::FALSE,
    })
}

fn is_closed(condition: &Condition) -> bool {
    match condition {
        Condition::And(parts) | Condition::Or(parts) => parts.iter().all(is_closed),
        Condition::Compare(_, relation, _) => relation.accepts(std::cmp::Ordering::Equal),
        _ => matches!(condition, Condition::Is(..)),
    }
}

impl Subject {
    /// Where the confinement holds all around, on the open set that the context describes.
    pub fn well_inside(&self, around: &Context) -> Attempt<Condition> {
        interior(&self.confinement(), around)
    }

    /// A point has a kind only if the function is defined all around it.
    pub fn keep_reachable(&self, points: &mut Points) -> Attempt<()> {
        if self.confinement() == Condition::TRUE {
            return Ok(());
        }
        for family in std::mem::take(&mut points.families) {
            let local =
                Self { context: self.context.with_integers(&family.indices).given(&family.when), ..self.clone() };
            let is_reached = local.is_reached(family.value(), Reach::FromAllSides)?.is_true();
            if is_reached {
                points.families.push(family);
            } else {
                points.unclassified.push(PointFamily { kind: None, ..family });
            }
        }
        Ok(())
    }

    /// What the domain asks of the variable that can fail on whole stretches, as `surd(z, 3)` asks that z be real.
    pub fn confinement(&self) -> Condition {
        self.domain.keeping(|part| part.variables().contains(&self.name) && thin_failures(part).is_none())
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

    /// The expressions at whose zeros the function may be singular.
    pub fn critical_expressions(&self) -> Vec<Expr> {
        let unequal =
            self.domain.atoms().into_iter().filter(|atom| matches!(atom, Condition::Compare(_, Relation::Unequal, _)));
        let mut found = unequal.chain(self.domain.conjuncts()).filter_map(thin_failures).collect::<Vec<_>>().concat();
        let mut pending = vec![self.expr.clone()];
        while let Some(expr) = pending.pop() {
            for part in expr.subexpressions() {
                match (part.kind(), part.as_special()) {
                    (_, Some((special, order, u))) => found.extend(special.branch_points(&order, u)),
                    (Kind::Power(base, _), _) if part.is_root() => found.push(base.clone()),
                    (Kind::Call(function, arguments), _) => match function.cut() {
                        Some(cut) => found.extend(cut.ends.iter().map(|end| &arguments[0] - cut.point(*end))),
                        None => pending.extend(function.definition(arguments).filter(|_| function.is_multivalued())),
                    },
                    _ => {}
                }
            }
        }
        found.retain(|expr| self.varies(expr));
        found.sort_by_cached_key(|expr| (expr.size(), expr.clone()));
        found.dedup();
        found
    }

    /// The divisors that have cancelled, and so are met nowhere else, and that may be zero on a stretch since they have
    /// a corner or a cut.
    pub fn hidden_divisors(&self) -> Vec<Expr> {
        let kept = self.expr.domain();
        let divisor = |requirement: &Condition| match requirement {
            Condition::Compare(left, Relation::Unequal, right) if !kept.conjuncts().contains(requirement) => {
                Some(left - right).filter(|divisor| !is_meromorphic(divisor, &self.name))
            }
            _ => None,
        };
        self.domain.conjuncts().iter().filter_map(divisor).collect()
    }

    /// What the domain asks of the parameters alone.
    pub fn outer_domain(&self) -> Condition {
        self.outer_part(&self.domain)
    }

    /// The conjuncts that mention parameters, and not the variable.
    pub fn outer_part(&self, condition: &Condition) -> Condition {
        let is_outer = |part: &&Condition| !part.variables().is_empty() && !part.variables().contains(&self.name);
        Condition::all(condition.conjuncts().iter().filter(is_outer).cloned())
    }

    /// Whether the function is defined on the way to a point, or to infinity.
    pub fn is_reached(&self, point: Option<&Expr>, reach: Reach) -> Result<Truth, Stop> {
        let nonzero = self.hidden_divisors().into_iter().map(|divisor| divisor.differs_from(0));
        let wanted = self.confinement().and(&Condition::all(nonzero));
        match reach {
            _ if wanted == Condition::TRUE => Ok(Truth::True),
            Reach::Along(direction) => self.decide_on_ray(point, direction, &wanted),
            Reach::FromAllSides => {
                self.anywhere().context.given(&self.outer_domain()).decide_near(&self.distance(point), &wanted)
            }
            // One open side is a witness. That none of these is proves nothing.
            Reach::FromSomeSide => {
                let sides = [int(1), int(-1), i(), -i()].map(|side| self.decide_on_ray(point, &side, &wanted));
                sides
                    .into_iter()
                    .find(|truth| !matches!(truth, Ok(Truth::False | Truth::Unknown)))
                    .unwrap_or(Ok(Truth::Unknown))
            }
        }
    }
}
