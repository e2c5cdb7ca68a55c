//! Limits along a ray, and from all sides.

use super::Subject;
use super::series::{Approach, Expander, has_log};
use crate::algebra::Field;
use crate::expr::*;
use crate::normal::factored;
use crate::outcome::{Attempt, Gap, Nonexistence, Obstacle, Outcome, Quantity, Remark};
use crate::simplify::{Command, Simplifier, Target, shortest};

#[derive(Clone, Debug, PartialEq)]
pub enum Limit {
    Finite(Expr),
    Unbounded,
}

impl Subject {
    fn limit_by(&self, expander: &mut Expander, expr: &Expr) -> Attempt<Limit> {
        let series = expander.series(expr, (1, 1000))?;
        for coefficient in series.terms.range(..rug::Rational::new()).map(|(_, coefficient)| coefficient) {
            if !expander.vanishes(coefficient)? {
                return Ok(Limit::Unbounded);
            }
        }
        let constant = series.coefficient(0);
        if !has_log(&constant) {
            return Ok(Limit::Finite(constant));
        }
        let (mut far, function) = expander.far_out(&constant);
        self.limit_by(&mut far, &function)
    }

    /// The limit at `start`, or at infinity, along a direction.
    pub fn limit_along(&self, start: Option<&Expr>, direction: &Expr) -> Attempt<Limit> {
        let mut expander = Expander::along(&self.context, &self.name, start, direction);
        expander.is_asymptotic = true;
        match self.limit_by(&mut expander, &self.expr) {
            Err(Obstacle::Gap(Gap::UnboundedExponent)) => {
                self.limit_with_growth(&mut expander, start.is_none().then_some(direction))
            }
            known => known,
        }
    }

    /// Writes each growing exponential as one over a vanishing one, and clears the fractions.
    /// The direction is given if the limit is at infinity.
    fn limit_with_growth(&self, expander: &mut Expander, direction: Option<&Expr>) -> Attempt<Limit> {
        let context = self.context.with_domain(self.domain.clone());
        let plain = Simplifier::new(&self.expr, &context).obey(Command::Rewrite(Target::Exp), &self.expr)?.expr;
        let mut growing: Option<Expr> = None;
        for part in plain.subexpressions() {
            let Some(exponent) = part.argument_of(Function::Exp) else { continue };
            if growing.is_none() && matches!(expander.series(&part, 0), Err(Obstacle::Gap(Gap::UnboundedExponent))) {
                growing = Some(exponent.clone());
            }
        }
        let rate = growing.ok_or(Gap::NoSeries)?;
        let multiple = |part: &Expr| (part.argument_of(Function::Exp)? / &rate).as_number().cloned();
        let multiples: Vec<_> = plain.subexpressions().iter().filter_map(multiple).collect();
        let unit = common_measure(&multiples).denom().clone();
        let (name, small) = (Name::from("#small"), Expr::variable("#small"));
        let in_small = plain.replace(&|part| multiple(part).map(|count| small.pow(-count * &unit)));
        // An exponential of a real multiple of the variable can itself be the small parameter.
        let slope = self.context.collect(&rate / self.variable())?;
        if let Some(direction) = direction.filter(|_| !self.varies(&slope))
            && self.context.entails(&(&slope * direction).above(0))?.is_true()
        {
            let scale = Expr::number(unit.clone());
            let changed = in_small.at(&self.name, &(-log(&small) * scale / slope));
            let mut inner = Expander::along(&self.context, &name, Some(&int(0)), &int(1));
            inner.is_asymptotic = true;
            match self.limit_by(&mut inner, &changed) {
                Err(Obstacle::Gap(Gap::UnboundedExponent | Gap::NoSeries)) => {}
                known => return known,
            }
        }
        let factored = factored(&in_small, &self.context.budget)?;
        let is_growth =
            |factor: &Expr| factor.split_exponent().0 == small && factor.split_exponent().1.has_minus_sign();
        let (growth, rest) = factored.split_factors(is_growth);
        let rest = rest.at(&name, &exp(-rate / Expr::number(unit)));
        if growth.is(1) {
            return self.limit_by(expander, &rest);
        }
        expander.first_term(&rest)?.map(|_| Limit::Unbounded).ok_or(Gap::NoSeries.into())
    }

    fn report(&self, limit: Limit) -> Attempt<Outcome> {
        Ok(match limit {
            Limit::Finite(value) => Outcome::Value(shortest(&value, &self.context.without(&self.name))?),
            Limit::Unbounded => Outcome::Infinite,
        })
    }

    /// At infinity the direction is needed. At a point, none means all that the assumptions allow.
    pub fn limit(&self, point: Option<&Expr>, direction: Option<&Expr>) -> Attempt<Quantity> {
        let (Some(point), None) = (point, direction) else {
            return Ok(self.report(self.limit_along(point, direction.unwrap_or(&int(1)))?)?.into());
        };
        let is_real = self.is_real()?;
        if !is_real && let Some(limit) = self.context.optional(self.limit_in_plane(point))? {
            return Ok(self.report(limit)?.into());
        }
        let (mut found, mut are_all_open, mut are_all_found) = (Vec::new(), true, true);
        let allowed = self.context.on(&self.name).and(&self.confinement());
        for direction in [int(1), int(-1), i(), -i(), 1 + i(), i() - 1].into_iter().take(if is_real { 2 } else { 6 }) {
            // A direction that may be closed can show that the limits agree, but not that they differ.
            let is_open = self.decide_on_ray(Some(point), &direction, &allowed)?;
            if is_open.decided().unwrap_or(is_real) {
                let limit = self.context.optional(self.limit_along(Some(point), &direction))?;
                (are_all_open, are_all_found) = (are_all_open && is_open.is_true(), are_all_found && limit.is_some());
                found.extend(limit.map(|limit| self.report(limit)).transpose()?.map(|outcome| (direction, outcome)));
            }
        }
        for pair in found.windows(2) {
            let differ = match [&pair[0].1, &pair[1].1] {
                [Outcome::Value(a), Outcome::Value(b)] => !self.anywhere().context.ask_zero(&(a - b))?,
                [a, b] => a != b,
            };
            if differ && are_all_open {
                let remarks =
                    found.iter().cloned().map(|(direction, outcome)| Remark::From(direction, outcome)).collect();
                return Ok(Quantity { outcome: Outcome::Nonexistent(Nonexistence::Directions), remarks });
            }
            are_all_found &= !differ;
        }
        Ok(found.pop().filter(|_| are_all_found && is_real).ok_or(Gap::NoMethod)?.1.into())
    }

    fn limit_in_plane(&self, point: &Expr) -> Attempt<Limit> {
        let context = self.context.given(&self.variable().differs_from(point));
        let mut expander = Expander::new(&context, &self.name, Approach::Plane { centre: Some(point.clone()) });
        match context.optional(self.limit_by(&mut expander, &self.expr))? {
            Some(Limit::Finite(value)) if self.varies(&value) => Ok(Limit::Finite(
                Some(expander.settled(value)?).filter(|value| !self.varies(value)).ok_or(Gap::NoMethod)?,
            )),
            Some(limit) => Ok(limit),
            None => self.limit_by_angle(point),
        }
    }

    /// With the angle as a parameter. Each first coefficient is then nonzero for all angles, so the limit is uniform.
    fn limit_by_angle(&self, point: &Expr) -> Attempt<Limit> {
        let (name, angle) = (Name::from("#angle"), Expr::variable("#angle"));
        let context = self.context.given(&angle.has(Property::Real));
        let mut expander = Expander::along(&context, &self.name, Some(point), &exp(i() * angle));
        let has_steps = self.expr.contains(|part| part.family() == Some(Family::Step));
        let Limit::Finite(value) = self.limit_by(&mut expander, &self.expr)? else { return Err(Gap::NoMethod.into()) };
        Ok(Limit::Finite(
            Some(context.normal(&value)?)
                .filter(|value| !has_steps && !value.depends_on(&name))
                .ok_or(Gap::NoMethod)?,
        ))
    }
}
