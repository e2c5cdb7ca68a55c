//! Whether a function is defined near a point. Its formula may have values where it has none.

use super::kernels::is_meromorphic;
use super::series::on_ray;
use super::{Ground, Subject};
use crate::base::Stop;
use crate::expr::{Condition, Expr, Property, Relation, i, int};
use crate::outcome::{Family, Place, Points, Quantity};

/// The ways to a point on which a function must be defined.
#[derive(Clone, Copy)]
pub enum Reach<'a> {
    Along(&'a Expr),
    FromSomeSide,
    FromAllSides,
}

/// A part of the set that a condition describes, in which each point has a neighbourhood. The ground is open.
fn interior(condition: &Condition, ground: &Ground) -> Result<Condition, Stop> {
    let ground = ground.given(&Condition::all(condition.sides().into_iter().map(Expr::domain)));
    let each = |parts: &[Condition]| parts.iter().map(|part| interior(part, &ground)).collect::<Result<Vec<_>, _>>();
    Ok(match condition {
        Condition::And(parts) => Condition::all(each(parts)?),
        _ if ground.proves(condition)? => Condition::TRUE,
        Condition::Or(parts) => Condition::any(each(parts)?),
        Condition::Not(inner) if is_closed(inner) => condition.clone(),
        Condition::Compare(_, Relation::Unequal, _) => condition.clone(),
        Condition::Compare(left, _, right) if ground.proves(&(left - right).has(Property::Real))? => {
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

impl Subject<'_> {
    /// Where the confinement holds all around, on the open set that the ground describes.
    pub fn well_inside(&self, around: &Ground) -> Result<Condition, Stop> {
        interior(&self.confinement(), around)
    }

    /// A point has a kind only if the function is defined all around it.
    pub fn keep_reachable(&self, points: &mut Points) -> Result<(), Stop> {
        if self.confinement() == Condition::TRUE {
            return Ok(());
        }
        for family in std::mem::take(&mut points.families) {
            let local = Self { ground: self.ground.with_integers(&family.indices).given(&family.when), ..self.clone() };
            let is_reached = !matches!(family.at, Place::Root { .. })
                && local.out_of_reach(family.value(), Reach::FromAllSides)?.is_none();
            if is_reached {
                points.families.push(family);
            } else {
                points.unclassified.push(Family { kind: None, ..family });
            }
        }
        Ok(())
    }

    /// What the domain asks of the variable that can fail on whole stretches, as `surd(z, 3)` asks that z be real.
    pub fn confinement(&self) -> Condition {
        let is_unequal = |part: &Condition| matches!(part, Condition::Compare(_, Relation::Unequal, _));
        let confines = |part: &&Condition| match part {
            _ if !part.variables().contains(&self.name) => false,
            Condition::Or(choices) => !choices.iter().any(is_unequal),
            _ => !is_unequal(part),
        };
        Condition::all(self.domain.conjuncts().iter().filter(confines).cloned())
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

    /// The answer to give if the function is not known to be defined on the way to a point, or to infinity.
    pub fn out_of_reach(&self, point: Option<&Expr>, reach: Reach) -> Result<Option<Quantity>, Stop> {
        let nonzero = self.hidden_divisors().into_iter().map(|divisor| divisor.differs_from(0));
        let wanted = self.confinement().and(&Condition::all(nonzero));
        if wanted == Condition::TRUE {
            return Ok(None);
        }
        let (t, near) = self.ground.without(&self.name).given(&self.outer_domain()).with_small_parameter();
        let directions = match reach {
            Reach::Along(direction) => vec![direction.clone()],
            _ => vec![int(1), int(-1), i(), -i(), 1 + i(), i() - 1, 1 - i(), -1 - i()],
        };
        let mut answers = Vec::new();
        for direction in &directions {
            answers.push(near.decide(&self.condition_at(&wanted, &on_ray(point, direction, &t)))?);
            if answers.last() == Some(&Some(true)) && !matches!(reach, Reach::FromAllSides) {
                return Ok(None);
            }
        }
        let reason = match (reach, &answers[..]) {
            _ if answers.iter().all(|answer| *answer == Some(true)) => return Ok(None),
            (Reach::Along(_), [Some(false)]) => "there is no limit: the expression is undefined in this direction",
            _ => "no value was found: the expression is not known to be defined near the point",
        };
        Ok(Some(Quantity::none(reason)))
    }
}
