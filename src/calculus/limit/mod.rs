//! Limits along a ray, and from all sides.

use super::derivative::is_step;
use super::series::{Approach, Attempt, Expander, Snag, has_log, on_ray, unless_snagged};
use super::{Subject, at, depends};
use crate::base::{Stop, unless_limited};
use crate::expr::*;
use crate::normal::factored;
use crate::outcome::Quantity;
use crate::regions::Purpose;
use crate::simplify::{Command, Simplifier, Target};

#[derive(Clone, Debug, PartialEq)]
pub enum Limit {
    Finite(Expr),
    Unbounded,
}

const UNBOUNDED: &str = "there is no finite limit: the values grow without bound";
const NOT_FOUND: &str = "the limit was not found";

impl Subject<'_> {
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
        let mut expander = Expander::along(&self.ground, &self.name, start, direction);
        expander.is_asymptotic = true;
        match self.limit_by(&mut expander, &self.expr) {
            Err(Snag::Essential) => self.limit_with_growth(&mut expander, start.is_none().then_some(direction)),
            known => known,
        }
    }

    /// Writes each growing exponential as one over a vanishing one, and clears the fractions.
    /// The direction is given if the limit is at infinity.
    fn limit_with_growth(&self, expander: &mut Expander, direction: Option<&Expr>) -> Attempt<Limit> {
        let promise = self.ground.promise(self.domain.clone());
        let plain = Simplifier::new(&self.expr, &promise, self.ground.budget)
            .obey(Command::Rewrite(Target::Exp), &self.expr)?
            .expr;
        let mut growing: Option<Expr> = None;
        for part in plain.subexpressions() {
            let Some(exponent) = part.argument_of(Function::Exp) else { continue };
            if growing.is_none() && matches!(expander.series(&part, 0), Err(Snag::Essential)) {
                growing = Some(exponent.clone());
            }
        }
        let rate = growing.ok_or(Snag::Unsupported)?;
        let multiple = |part: &Expr| (part.argument_of(Function::Exp)? / &rate).as_number().cloned();
        let multiples: Vec<_> = plain.subexpressions().iter().filter_map(multiple).collect();
        let unit = common_measure(&multiples).denom().clone();
        let (name, small) = (Name::from("#small"), Expr::variable("#small"));
        let in_small = plain.replace(&|part| multiple(part).map(|count| small.pow(-count * &unit)));
        // An exponential of a real multiple of the variable can itself be the small parameter.
        let slope = self.ground.collect(&rate / self.variable())?;
        if let Some(direction) = direction.filter(|_| !self.varies(&slope))
            && self.ground.proves(&(&slope * direction).above(0))?
        {
            let scale = Expr::number(unit.clone());
            let changed = at(&in_small, &self.name, &(-log(&small) * scale / slope));
            let mut inner = Expander::along(&self.ground, &name, Some(&int(0)), &int(1));
            inner.is_asymptotic = true;
            match self.limit_by(&mut inner, &changed) {
                Err(Snag::Essential | Snag::Unsupported) => {}
                known => return known,
            }
        }
        let factored = factored(&in_small, self.ground.budget)?;
        let is_growth =
            |factor: &Expr| factor.split_exponent().0 == small && factor.split_exponent().1.has_minus_sign();
        let (growth, rest) = factored.split_factors(is_growth);
        let rest = at(&rest, &name, &exp(-rate / Expr::number(unit)));
        if growth.is(1) {
            return self.limit_by(expander, &rest);
        }
        expander.first_term(&rest)?.map(|_| Limit::Unbounded).ok_or(Snag::Unsupported)
    }

    fn report(&self, limit: Option<Limit>) -> Result<Quantity, Stop> {
        Ok(match limit {
            Some(Limit::Finite(value)) => Quantity::of(self.ground.without(&self.name).short(&value)?),
            Some(Limit::Unbounded) => Quantity::none(UNBOUNDED),
            None => Quantity::none(NOT_FOUND),
        })
    }

    /// At infinity the direction is needed. At a point, none means all that the assumptions allow.
    pub fn limit(&self, point: Option<&Expr>, direction: Option<&Expr>) -> Result<Quantity, Stop> {
        let (t, near) = self.ground.without(&self.name).with_small_parameter();
        let (Some(point), None) = (point, direction) else {
            let direction = direction.cloned().unwrap_or_else(|| int(1));
            return self.report(unless_snagged(self.limit_along(point, &direction))?);
        };
        let is_real = self.is_real()?;
        if !is_real && let Some(answer) = self.limit_in_plane(point)? {
            return Ok(answer);
        }
        let (mut found, mut are_all_open) = (Vec::new(), true);
        let allowed = self.ground.on(&self.name).and(&self.confinement());
        for direction in [int(1), int(-1), i(), -i(), 1 + i(), i() - 1].into_iter().take(if is_real { 2 } else { 6 }) {
            // A direction that may be closed can show that the limits agree, but not that they differ.
            let is_open = near.decide(&self.condition_at(&allowed, &on_ray(Some(point), &direction, &t)))?;
            if is_open.unwrap_or(is_real) {
                are_all_open &= is_open.is_some();
                let limit = match unless_snagged(self.limit_along(Some(point), &direction))? {
                    Some(Limit::Finite(value)) => Some(Limit::Finite(near.short(&value)?)),
                    other => other,
                };
                found.push((direction, limit));
            }
        }
        let known: Vec<&Limit> = found.iter().filter_map(|(_, limit)| limit.as_ref()).collect();
        let mut agree = known.len() == found.len() && !known.is_empty();
        for pair in known.windows(2) {
            let same = match pair {
                [Limit::Finite(a), Limit::Finite(b)] => near.is_zero(&(a - b))?,
                _ => Some(pair[0] == pair[1]),
            };
            if same == Some(false) && are_all_open {
                return Ok(Self::by_directions(&found));
            }
            agree &= same == Some(true);
        }
        self.report(known.first().filter(|_| agree && is_real).map(|limit| (*limit).clone()))
    }

    fn by_directions(found: &[(Expr, Option<Limit>)]) -> Quantity {
        let remark = |(direction, limit): &(Expr, Option<Limit>)| match limit.as_ref()? {
            Limit::Finite(value) => Some(format!("from the direction {direction} it is {value}")),
            Limit::Unbounded => Some(format!("from the direction {direction} the values grow without bound")),
        };
        Quantity {
            remarks: found.iter().filter_map(remark).collect(),
            ..Quantity::none("there is no limit: it depends on the direction")
        }
    }

    fn limit_in_plane(&self, point: &Expr) -> Result<Option<Quantity>, Stop> {
        let variable = self.variable();
        let ground = self.ground.given(&variable.differs_from(point));
        let mut expander = Expander::new(&ground, &self.name, Approach::Plane { centre: Some(point.clone()) });
        let value = match unless_snagged(self.limit_by(&mut expander, &self.expr))? {
            Some(Limit::Finite(value)) if self.varies(&value) => unless_snagged(expander.settled(value))?,
            Some(limit) => return self.report(Some(limit)).map(Some),
            None => None,
        };
        let Some(value) = value else { return self.limit_by_angle(point) };
        if !self.varies(&value) {
            return self.report(Some(Limit::Finite(value))).map(Some);
        }
        // The directions show that the limits differ; the cases say where each is met.
        let analysis =
            unless_limited(ground.promise(value.domain()).analyse(&value, Purpose::Values, &ground.budget.share(4)))?;
        let cases =
            analysis.map(|analysis| analysis.cases).filter(|cases| cases.iter().all(|case| !self.varies(&case.value)));
        let is_free = self.ground.on(&self.name).and(&self.confinement()) == Condition::TRUE;
        let mut limits = Vec::new();
        for direction in [int(1), int(-1), i(), -i()].iter().filter(|_| is_free) {
            limits.extend(unless_snagged(self.limit_along(Some(point), direction))?);
        }
        let mut differ = false;
        for pair in limits.windows(2) {
            differ |= matches!(pair, [Limit::Finite(a), Limit::Finite(b)] if ground.is_zero(&(a - b))? == Some(false));
        }
        Ok(cases
            .filter(|_| differ)
            .map(|cases| Quantity { cases, ..Quantity::none("there is no limit: it depends on the direction") }))
    }

    /// With the angle as a parameter. Each first coefficient is then nonzero for all angles, so the limit is uniform.
    fn limit_by_angle(&self, point: &Expr) -> Result<Option<Quantity>, Stop> {
        let (name, angle) = (Name::from("#angle"), Expr::variable("#angle"));
        let ground = self.ground.given(&angle.has(Property::Real));
        let mut expander = Expander::along(&ground, &self.name, Some(point), &exp(i() * angle));
        let steps = |part: &Expr| matches!(part.kind(), Kind::Call(function, _) if is_step(*function));
        Ok(match unless_snagged(self.limit_by(&mut expander, &self.expr))? {
            Some(Limit::Finite(value)) if !self.expr.contains(steps) => {
                let value = ground.normal(&value)?;
                (!depends(&value, &name)).then(|| self.report(Some(Limit::Finite(value)))).transpose()?
            }
            _ => None,
        })
    }
}
