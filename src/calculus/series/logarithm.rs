//! Principal logarithms and powers of a series u = c·tᵠ·(1 + small).
//!
//! Along a ray, the side of the cut is that of the first imaginary term. From all sides,
//! log u = log(c·tᵠ) + log(1 + small) + 2πi·ppe(c·tᵠ, 1 + small).

use rug::Rational;

use super::{Approach, Expander, Series, has_log, log_symbol};
use crate::algebra::Field;
use crate::expr::*;
use crate::outcome::{Attempt, Gap};
use crate::regions::Context;
use crate::simplify::correction;

struct Head {
    exponent: Rational,
    coefficient: Expr,
    small: Series,
}

impl Expander {
    fn head(&mut self, mut series: Series) -> Attempt<Option<Head>> {
        let Some((exponent, coefficient)) = self.leading(&mut series)? else { return Ok(None) };
        series.terms.pop_first();
        let small = self.times(&series, coefficient.recip(), -exponent.clone())?;
        Ok(Some(Head { exponent, coefficient, small }))
    }

    /// The first term as an expression that needs no series, and the turns that its logarithm lacks.
    fn turns(&mut self, argument: &Expr, head: &Head) -> Attempt<(Expr, Expr)> {
        let on_cut = if has_log(&head.coefficient) {
            // Along a ray, a real function of log t settles on one side of zero.
            let is_real = self.vanishes(&(&head.coefficient - self.conjugate(&head.coefficient)?))?;
            if !is_real || !matches!(self.approach, Approach::Ray { .. }) {
                return Err(Gap::NoSeries.into());
            }
            self.sign(&head.coefficient)?.is_lt().into()
        } else {
            self.context.decide(&head.coefficient.below(0))?
        };
        if head.exponent == 0 && on_cut.is_false() {
            return Ok((head.coefficient.clone(), int(0)));
        }
        self.has_met_cut = true;
        if matches!(self.approach, Approach::Ray { .. }) {
            if !on_cut.decided().or_else(|_| self.context.ask(&head.coefficient.below(0)))? {
                return Ok((head.coefficient.clone(), int(0)));
            }
            let mut height = head.small.clone();
            for coefficient in height.terms.values_mut() {
                *coefficient = (&*coefficient - self.conjugate(coefficient)?) / (2 * i());
            }
            // The first term is negative, so the argument is below the axis where the rest is above it.
            return Ok((head.coefficient.clone(), int(-i64::from(self.side(height, &im(argument))?.is_gt()))));
        }
        let first = &head.coefficient * self.power_of_parameter(&head.exponent);
        if head.small.floor().is_none() {
            return Ok((first, int(0)));
        }
        let turns = Function::Ppe.call(vec![first.clone(), self.context.collect(argument / &first)?]);
        Ok((first, self.settled(turns)?))
    }

    /// The one value that a piecewise constant has near the point, or else itself.
    pub fn settled(&self, step: Expr) -> Attempt<Expr> {
        if has_log(&step) {
            return Ok(step);
        }
        if !step.depends_on(&self.name) {
            return Ok(self.context.normal(&step)?);
        }
        let only = |near: &Context| {
            Ok(Some(near.values(&step)?).filter(|values| values.len() == 1).and_then(|mut values| values.pop()))
        };
        let value = self.context.near(&abs(self.power_of_parameter(&1.into())), only)?;
        Ok(value.filter(|value| !value.depends_on(&self.name)).unwrap_or(step))
    }

    pub fn logarithm(&mut self, argument: &Expr, series: Series) -> Attempt<Series> {
        let head = self.head(series)?.ok_or(Gap::NoSeries)?;
        let (first, turns) = self.turns(argument, &head)?;
        let is_ray = matches!(self.approach, Approach::Ray { .. });
        let own = if is_ray { log(first) } else { log(first) - self.log_of_parameter() * &head.exponent };
        let constant = self.settled(own)? + two_pi_i() * turns + log_symbol() * &head.exponent;
        self.sum(&[Series::constant(constant), self.mercator(&head.small)?])
    }

    pub fn principal_power(&mut self, base: &Expr, series: Series, power: &Expr) -> Attempt<Series> {
        let Some(head) = self.head(series)? else {
            return power
                .as_number()
                .filter(|power| power.is_positive())
                .map(|_| Series::constant(int(0)))
                .ok_or(Gap::NoSeries.into());
        };
        let exponent = (power * &head.exponent).as_number().cloned().ok_or(Gap::NoSeries)?;
        let scale = if power.as_integer().is_some() {
            head.coefficient.pow(power)
        } else {
            let (first, turns) = self.turns(base, &head)?;
            let is_ray = matches!(self.approach, Approach::Ray { .. });
            let own = if is_ray { first.pow(power) } else { first.pow(power) / self.power_of_parameter(&exponent) };
            self.settled(own)? * self.settled(correction(power, &turns))?
        };
        self.times(&self.binomial(&head.small, power)?, scale, exponent)
    }
}
