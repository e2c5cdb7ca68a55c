//! Sums, products, and functions of a series that tends to zero.

use std::collections::BTreeMap;

use rug::Rational;

use super::{Expander, Series, has_log, log_name};
use crate::algebra::Field;
use crate::base::{Ceiling, Stop};
use crate::calculus::kernels::kernels;
use crate::expr::{Expr, common_measure, int};
use crate::outcome::{Attempt, Gap};

const MOST_TERMS: usize = 4000;
/// Adding fractions costs a step for so many bits of their denominators.
const BITS_PER_STEP: u64 = 256;

/// The coefficients of a series with positive exponents, on an even grid from zero.
struct EvenGrid {
    step: Rational,
    coefficients: Vec<Expr>,
    order: Rational,
}

impl Expander {
    fn gather(&self, terms: impl IntoIterator<Item = Expr>) -> Attempt<Expr> {
        let terms: Vec<Expr> = terms.into_iter().collect();
        let numbers = terms.iter().filter_map(|term| term.factors()[0].as_number());
        let bits: u64 = numbers.map(|number| u64::from(number.denom().significant_bits())).sum();
        self.context.budget.spend(1 + terms.len() as u64 / 2 + bits / BITS_PER_STEP)?;
        Ok(self.context.collect(Expr::sum(terms))?)
    }

    fn assemble(&self, terms: impl IntoIterator<Item = (Rational, Expr)>, order: Option<Rational>) -> Attempt<Series> {
        let mut groups: BTreeMap<Rational, Vec<Expr>> = BTreeMap::new();
        for (exponent, term) in
            terms.into_iter().filter(|(exponent, _)| order.as_ref().is_none_or(|order| exponent < order))
        {
            groups.entry(exponent).or_default().push(term);
        }
        let mut terms = groups
            .into_iter()
            .map(|(exponent, group)| Ok((exponent, self.gather(group)?)))
            .collect::<Attempt<BTreeMap<_, _>>>()?;
        terms.retain(|_, coefficient| !coefficient.is(0));
        Ok(Series { terms, order })
    }

    pub fn sum(&self, parts: &[Series]) -> Attempt<Series> {
        let order = parts.iter().filter_map(|part| part.order.clone()).min();
        self.assemble(parts.iter().flat_map(|part| part.terms.clone()), order)
    }

    pub fn product(&self, left: &Series, right: &Series) -> Attempt<Series> {
        let (Some(low), Some(other)) = (left.floor(), right.floor()) else { return Ok(Series::constant(int(0))) };
        let ends = [
            left.order.as_ref().map(|order| order.clone() + other),
            right.order.as_ref().map(|order| order.clone() + low),
        ];
        let horizon = low.clone() + other + &self.depth;
        let top = left.terms.keys().next_back().zip(right.terms.keys().next_back()).map(|(a, b)| a.clone() + b);
        let order = ends.into_iter().flatten().chain(top.is_some_and(|top| top >= horizon).then_some(horizon)).min();
        self.context.budget.spend((left.terms.len() * right.terms.len() / 4) as u64)?;
        let pairs = left.terms.iter().flat_map(|(p, a)| right.terms.iter().map(move |(q, b)| (p.clone() + q, a, b)));
        let kept = pairs.filter(|(exponent, ..)| order.as_ref().is_none_or(|order| exponent < order));
        self.assemble(kept.map(|(exponent, a, b)| (exponent, a * b)).collect::<Vec<_>>(), order.clone())
    }

    pub fn times(&self, series: &Series, coefficient: Expr, exponent: impl Into<Rational>) -> Attempt<Series> {
        self.product(series, &Series::monomial(coefficient, exponent))
    }

    /// Whether a coefficient is zero. One with log t in it is zero only if it is so for all small t.
    pub fn vanishes(&self, coefficient: &Expr) -> Attempt<bool> {
        if has_log(coefficient) && self.context.entails(&coefficient.equals(0))?.is_true() {
            return Ok(true);
        }
        // One value speaks for a rational function of log t, and for no other.
        if kernels(coefficient, &log_name()).iter().any(|kernel| kernel.as_variable().is_none()) {
            let (mut far, function) = self.far_out(coefficient);
            return Ok(far.first_term(&function)?.is_none());
        }
        let generic = coefficient.at(&log_name(), &Expr::number((-1009, 97)));
        match self.context.ask_zero(&generic)? {
            true if has_log(coefficient) => Err(Gap::NoSeries.into()),
            known => Ok(known),
        }
    }

    /// Drops first terms that are zero, and gives the next. None if the series is zero.
    pub fn leading(&self, series: &mut Series) -> Attempt<Option<(Rational, Expr)>> {
        while let Some((exponent, coefficient)) = series.terms.first_key_value() {
            if !self.vanishes(coefficient)? {
                return Ok(Some((exponent.clone(), coefficient.clone())));
            }
            series.terms.pop_first();
        }
        if series.order.is_some() { Err(Gap::Cancellation.into()) } else { Ok(None) }
    }

    fn grid(&self, small: &Series) -> Attempt<EvenGrid> {
        let order = small.order.iter().chain([&self.depth]).min().cloned().unwrap_or_default();
        let measure = common_measure(small.terms.keys().filter(|exponent| **exponent < order));
        let step = if measure == 0 { order.clone().max(1.into()) } else { measure };
        let count = (order.clone() / &step).ceil().numer().to_usize().filter(|count| *count <= MOST_TERMS);
        let count = count.ok_or(Stop::Size(Ceiling::Terms))?;
        Ok(EvenGrid {
            coefficients: (0..count).map(|place| small.coefficient(step.clone() * place as u32)).collect(),
            step,
            order,
        })
    }

    fn off_grid(&self, grid: &EvenGrid, small: &Series, values: Vec<Expr>) -> Series {
        let terms = values.into_iter().zip(0u32..).map(|(value, place)| (grid.step.clone() * place, value));
        Series {
            terms: terms.filter(|(_, value)| !value.is(0)).collect(),
            order: small.floor().map(|_| grid.order.clone()),
        }
    }

    /// Σ weight(k)·aₖ·bₙ₋ₖ over k from 1 to n, where n is the length of b.
    fn convolve(&self, a: &[Expr], b: &[Expr], weight: impl Fn(i64, i64) -> Expr) -> Attempt<Expr> {
        let n = b.len();
        let used = (1..=n).filter(|k| !a[*k].is(0) && !b[n - k].is(0));
        self.gather(used.map(|k| Expr::product([weight(k as i64, n as i64), a[k].clone(), b[n - k].clone()])))
    }

    /// (1 + small)^power.
    pub fn binomial(&self, small: &Series, power: &Expr) -> Attempt<Series> {
        let (grid, mut values) = (self.grid(small)?, vec![int(1)]);
        while values.len() < grid.coefficients.len() {
            values.push(self.convolve(&grid.coefficients, &values, |k, n| (power * k - (n - k)) / n)?);
        }
        Ok(self.off_grid(&grid, small, values))
    }

    /// log(1 + small).
    pub fn mercator(&self, small: &Series) -> Attempt<Series> {
        let (grid, mut values) = (self.grid(small)?, vec![int(0)]);
        while values.len() < grid.coefficients.len() {
            let rest = self.convolve(&grid.coefficients, &values, |k, n| int(k - n) / n)?;
            values.push(self.gather([grid.coefficients[values.len()].clone(), rest])?);
        }
        Ok(self.off_grid(&grid, small, values))
    }

    /// The cosine and sine of a small series if `sign` is −1, and their hyperbolic kin if it is 1.
    pub fn waves(&self, small: &Series, sign: i64) -> Attempt<[Series; 2]> {
        let (grid, mut even, mut odd) = (self.grid(small)?, vec![int(1)], vec![int(0)]);
        while even.len() < grid.coefficients.len() {
            let next = self.convolve(&grid.coefficients, &odd, |k, n| int(sign * k) / n)?;
            odd.push(self.convolve(&grid.coefficients, &even, |k, n| int(k) / n)?);
            even.push(next);
        }
        Ok([even, odd].map(|values| self.off_grid(&grid, small, values)))
    }
}
