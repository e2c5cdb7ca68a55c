//! From expressions to series.

use std::cmp::Ordering;

use rug::Rational;

use super::{Approach, Expander, Series, has_log, log_name, log_symbol, on_ray};
use crate::algebra::Field;
use crate::calculus::kernels::line;
use crate::expr::Function::*;
use crate::expr::*;
use crate::outcome::{Attempt, Gap};

/// A positive whole power up to this is multiplied out, which needs no first term.
const LARGEST_MULTIPLIED: u32 = 8;
/// A vanishing exponential counts as this much smaller than the depth asks.
const FLATNESS: u32 = 1000;

impl Expander {
    pub fn expand(&mut self, expr: &Expr) -> Attempt<Series> {
        if !expr.depends_on(&self.name) {
            return Ok(Series::constant(expr.clone()));
        }
        if let Some((known, has_met_cut)) = self.known.get(expr) {
            self.has_met_cut |= has_met_cut;
            return Ok(known.clone());
        }
        let before = std::mem::take(&mut self.has_met_cut);
        let series = self.expand_afresh(expr);
        let has_met_cut = self.has_met_cut;
        self.has_met_cut |= before;
        series.inspect(|series| drop(self.known.insert(expr.clone(), (series.clone(), has_met_cut))))
    }

    fn expand_afresh(&mut self, expr: &Expr) -> Attempt<Series> {
        let mut series = match expr.kind() {
            Kind::Sum(terms) => {
                let terms = terms.iter().map(|term| self.expand(term)).collect::<Attempt<Vec<_>>>()?;
                self.sum(&terms)?
            }
            Kind::Product(factors) => factors.iter().try_fold(Series::constant(int(1)), |product, factor| {
                let factor = self.expand(factor)?;
                self.product(&product, &factor)
            })?,
            Kind::Power(base, exponent) => self.power(base, exponent)?,
            Kind::Call(function, arguments) => self.call(*function, arguments)?,
            _ => match self.approach.clone() {
                Approach::Ray { start: Some(start), direction } => {
                    self.sum(&[Series::constant(start), Series::monomial(direction, 1)])?
                }
                Approach::Ray { start: None, direction } => Series::monomial(direction, -1),
                Approach::Plane { centre: Some(centre) } => {
                    self.sum(&[Series::constant(centre), Series::monomial(int(1), 1)])?
                }
                Approach::Plane { centre: None } => Series::monomial(int(1), -1),
            },
        };
        if let Some(lowest) = series.terms.keys().next().cloned() {
            series.truncate(lowest.max(Rational::new()) + &self.depth);
        }
        Ok(series)
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Attempt<Series> {
        if exponent.depends_on(&self.name) {
            if !base.depends_on(&self.name) && self.context.ask_zero(base)? {
                return Err(Gap::NoSeries.into());
            }
            return self.expand(&exp(exponent * log(base)));
        }
        let series = self.expand(base)?;
        if let Some(count) =
            exponent.as_integer().and_then(|count| count.to_u32()).filter(|count| *count <= LARGEST_MULTIPLIED)
        {
            return (1..count).try_fold(series.clone(), |power, _| self.product(&power, &series));
        }
        self.principal_power(base, series, exponent)
    }

    /// The terms below zero, the constant term, and the rest.
    pub fn split(&self, mut series: Series) -> Attempt<(Vec<Expr>, Expr, Series)> {
        if series.order.as_ref().is_some_and(|order| *order <= 0) {
            return Err(Gap::Cancellation.into());
        }
        let mut small = Series { terms: series.terms.split_off(&Rational::new()), order: series.order };
        let constant = small.terms.remove(&Rational::new()).unwrap_or_else(|| int(0));
        let mut large = Vec::new();
        for coefficient in series.terms.into_values() {
            if !self.vanishes(&coefficient)? {
                large.push(coefficient);
            }
        }
        Ok((large, constant, small))
    }

    /// The sign of a real coefficient, once t is small enough for log t to be far below zero.
    pub fn sign(&mut self, value: &Expr) -> Attempt<Ordering> {
        if has_log(value) {
            let (mut far, function) = self.far_out(value);
            return match far.first_term(&function)? {
                Some((_, first)) if !has_log(&first) => self.sign(&first),
                Some(_) => Err(Gap::NoSeries.into()),
                None => Ok(Ordering::Equal),
            };
        }
        Ok(match self.context.ask_zero(value)? {
            true => Ordering::Equal,
            false if self.context.ask(&value.above(0))? => Ordering::Greater,
            false => Ordering::Less,
        })
    }

    /// The conjugate of a coefficient, in which log t is real.
    pub fn conjugate(&self, coefficient: &Expr) -> Attempt<Expr> {
        Ok(self.context.given(&log_symbol().has(Property::Real)).normal(&conj(coefficient))?)
    }

    /// exp of a series that is not bounded, as a remainder. `rates` are the terms below zero.
    fn unbounded_exponential(&mut self, rates: &[Expr], constant: &Expr) -> Attempt<Series> {
        if !self.is_asymptotic {
            return Err(Gap::UnboundedExponent.into());
        }
        for rate in rates {
            let growth = (rate + self.conjugate(rate)?) / 2;
            match self.sign(&growth)? {
                Ordering::Less => return Ok(Series::remainder(self.depth.clone() + FLATNESS)),
                Ordering::Greater => return Err(Gap::UnboundedExponent.into()),
                Ordering::Equal => {}
            }
        }
        // It only turns, and its size is that of exp(q·log t).
        let [_, slope] = line(constant, &log_name()).ok_or(Gap::NoSeries)?;
        Ok(Series::remainder(self.context.normal(&re(slope))?.as_number().ok_or(Gap::NoSeries)?))
    }

    fn exponential(&mut self, argument: Series) -> Attempt<Series> {
        let (large, constant, small) = self.split(argument)?;
        if !large.is_empty() {
            return self.unbounded_exponential(&large, &constant);
        }
        // exp(q·log t) is a power of t.
        let [start, slope] = line(&constant, &log_name()).ok_or(Gap::NoSeries)?;
        let shift = self.context.collect(slope)?.as_number().cloned().ok_or(Gap::NoSeries)?;
        let scale = self.context.normal(&exp(start))?;
        self.times(&self.sum(&self.waves(&small, 1)?)?, scale, shift)
    }

    fn wave(&mut self, function: Function, argument: &Expr) -> Attempt<Series> {
        let series = self.expand(argument)?;
        let (large, constant, small) = self.split(series)?;
        if !large.is_empty() || has_log(&constant) {
            return self.expand(&function.definition(std::slice::from_ref(argument)).ok_or(Gap::NoSeries)?);
        }
        let (even, odd, sign) = if matches!(function, Sin | Cos) { (Cos, Sin, -1) } else { (Cosh, Sinh, 1) };
        let [at_even, at_odd] = [self.context.normal(&even.of(&constant))?, self.context.normal(&odd.of(&constant))?];
        let [cosine, sine] = self.waves(&small, sign)?;
        let weights = if function == odd { [at_odd, at_even] } else { [at_even, at_odd * sign] };
        self.sum(&[self.times(&cosine, weights[0].clone(), 0)?, self.times(&sine, weights[1].clone(), 0)?])
    }

    fn call(&mut self, function: Function, arguments: &[Expr]) -> Attempt<Series> {
        let u = &arguments[0];
        let is_ray = matches!(self.approach, Approach::Ray { .. });
        match function.meaning(arguments) {
            Meaning::Primitive(Primitive::Exp) => self.expand(u).and_then(|series| self.exponential(series)),
            Meaning::Primitive(Primitive::Log) => self.expand(u).and_then(|series| self.logarithm(u, series)),
            Meaning::Primitive(Primitive::Conj | Primitive::Floor) if !is_ray => Err(Gap::NoSeries.into()),
            Meaning::Primitive(Primitive::Conj) => {
                let mut series = self.expand(u)?;
                for coefficient in series.terms.values_mut() {
                    *coefficient = self.conjugate(coefficient)?;
                }
                Ok(series)
            }
            Meaning::Primitive(Primitive::Abs) => self.expand(&sqrt(u * conj(u))),
            Meaning::Primitive(Primitive::Floor) => {
                Ok(Series::constant(self.floor(&re(u))? + i() * self.floor(&im(u))?))
            }
            _ if matches!(function, Sin | Cos | Sinh | Cosh) => self.wave(function, u),
            _ if function == Unwind && !is_ray => self.expand(&((u - log(exp(u))) / two_pi_i())),
            Meaning::Defined(definition) => {
                let mut inner = self.expand(u)?;
                if let Some(value) = function.at_zero()
                    && self.leading(&mut inner)?.is_none()
                {
                    return Ok(Series::constant(value));
                }
                let mut series = self.expand(&definition)?;
                // Away from its cuts, a function starts with its own value.
                if function.cut().is_some() && !self.has_met_cut && inner.floor().is_some_and(|lowest| *lowest >= 0) {
                    let start = inner.coefficient(0);
                    if !start.has_variables() || (!has_log(&start) && !start.depends_on(&self.name)) {
                        series.terms.insert(Rational::new(), self.context.normal(&function.of(start))?);
                    }
                }
                Ok(series)
            }
        }
    }

    fn floor(&mut self, real: &Expr) -> Attempt<Expr> {
        let series = self.expand(real)?;
        let (large, constant, small) = self.split(series)?;
        if !large.is_empty() || has_log(&constant) {
            return Err(Gap::NoSeries.into());
        }
        let whole = self.context.normal(&floor(&constant))?;
        if !self.vanishes(&(&constant - &whole))? {
            return Ok(whole);
        }
        self.has_met_cut = true;
        Ok(if self.side(small, &(real - constant))?.is_lt() { whole - 1 } else { whole })
    }

    /// The sign of a real series, which is that of the expression `exact`.
    pub fn side(&mut self, series: Series, exact: &Expr) -> Attempt<Ordering> {
        for coefficient in series.terms.values() {
            match self.sign(coefficient)? {
                Ordering::Equal => {}
                sign => return Ok(sign),
            }
        }
        let Approach::Ray { start, direction } = &self.approach else { return Err(Gap::NoSeries.into()) };
        let t = Expr::variable("#t");
        let point = on_ray(start.as_ref(), direction, &t);
        if series.order.is_none() || self.context.decide_near(&t, &exact.at(&self.name, &point).equals(0))?.is_true() {
            Ok(Ordering::Equal)
        } else {
            Err(Gap::Cancellation.into())
        }
    }
}
