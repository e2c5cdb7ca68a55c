//! The arithmetic of series. Each is kept to a number of terms, and knows the order of what it leaves out.
//!
//! An exponent may hold parameters. Two are then ordered by a question, which may split the context.

use crate::algebra::{Fraction, FunctionField, Generators, collected};
use crate::base::Stop;
use crate::expr::{Expr, int};
use crate::outcome::{Attempt, Gap};
use crate::regions::Context;
use std::cmp::Ordering;

const MOST_TERMS: usize = 4000;

#[derive(Clone, Debug, Default)]
pub struct Series {
    /// Each exponent with its coefficient, the exponents rising. No coefficient is nil.
    pub terms: Vec<(Expr, Fraction)>,
    /// What is left is this power times something slower. None if nothing is left.
    pub order: Option<Expr>,
}

impl Series {
    pub fn monomial(coefficient: Fraction, exponent: Expr) -> Self {
        Self { terms: Vec::from_iter((!coefficient.is_nil()).then_some((exponent, coefficient))), order: None }
    }

    pub fn constant(value: Fraction) -> Self {
        Self::monomial(value, int(0))
    }

    pub fn remainder(order: Expr) -> Self {
        Self { terms: Vec::new(), order: Some(order) }
    }

    /// No term is below this. None for zero.
    pub fn floor(&self) -> Option<&Expr> {
        self.terms.first().map(|(exponent, _)| exponent).or(self.order.as_ref())
    }
}

pub struct SeriesRing {
    pub context: Context,
    pub field: FunctionField,
    /// How many terms are kept.
    pub length: usize,
}

impl SeriesRing {
    pub fn new(context: &Context, length: usize) -> Self {
        Self { context: context.clone(), field: FunctionField::new(&context.budget), length }
    }

    /// By their real parts. Two that are equal there must be the same.
    pub fn compare(&self, left: &Expr, right: &Expr) -> Attempt<Ordering> {
        match (left.as_number(), right.as_number()) {
            (Some(left), Some(right)) => Ok(left.cmp(right)),
            _ if left == right => Ok(Ordering::Equal),
            _ => {
                let difference = collected(&(left - right), &self.context.budget)?;
                match self.context.ask_sign(&difference)? {
                    Ordering::Equal if !self.context.ask_zero(&difference)? => Err(Gap::NoSeries.into()),
                    sign => Ok(sign),
                }
            }
        }
    }

    /// None stands for no bound.
    fn lower(&self, left: Option<Expr>, right: Option<Expr>) -> Attempt<Option<Expr>> {
        Ok(match (left, right) {
            (Some(left), Some(right)) => Some(if self.compare(&left, &right)?.is_le() { left } else { right }),
            (left, right) => left.or(right),
        })
    }

    /// The lowest of some exponents, and the places of all that equal it. None if it is not below `order`.
    fn lowest(&self, exponents: &[Option<Expr>], order: Option<&Expr>) -> Attempt<Option<(Expr, Vec<usize>)>> {
        self.context.budget.spend(1 + exponents.len() as u64 / 16)?;
        let mut best: Option<(&Expr, Vec<usize>)> = None;
        for (place, exponent) in
            exponents.iter().enumerate().filter_map(|(place, exponent)| Some((place, exponent.as_ref()?)))
        {
            match (&mut best, order) {
                (Some((least, places)), _) => match self.compare(exponent, least)? {
                    Ordering::Less => best = Some((exponent, vec![place])),
                    Ordering::Equal => places.push(place),
                    Ordering::Greater => {}
                },
                (None, Some(order)) if self.compare(exponent, order)?.is_ge() => {}
                (None, _) => best = Some((exponent, vec![place])),
            }
        }
        Ok(best.map(|(exponent, places)| (exponent.clone(), places)))
    }

    /// The sum of some series, each times a term.
    fn merge(&self, parts: &[(&Series, &Expr, &Fraction)], mut order: Option<Expr>) -> Attempt<Series> {
        for (series, shift, _) in parts {
            order = self.lower(order, series.order.as_ref().map(|own| own + *shift))?;
        }
        let exponent =
            |place: usize, position: usize| parts[place].0.terms.get(position).map(|(own, _)| own + parts[place].1);
        let (mut positions, mut terms) = (vec![0; parts.len()], Vec::new());
        let mut next: Vec<Option<Expr>> = (0..parts.len()).map(|place| exponent(place, 0)).collect();
        while let Some((least, places)) = self.lowest(&next, order.as_ref())? {
            if terms.len() == self.length {
                return Ok(Series { terms, order: Some(least) });
            }
            let mut products = Vec::new();
            for place in places {
                products.push(self.field.multiply(&parts[place].0.terms[positions[place]].1, parts[place].2)?);
                positions[place] += 1;
                next[place] = exponent(place, positions[place]);
            }
            terms.extend(Some((least, self.field.total(&products)?)).filter(|(_, total)| !total.is_nil()));
        }
        Ok(Series { terms, order })
    }

    pub fn sum(&self, parts: &[Series]) -> Attempt<Series> {
        let (zero, one) = (int(0), Fraction::number(1));
        self.merge(&Vec::from_iter(parts.iter().map(|part| (part, &zero, &one))), None)
    }

    pub fn product(&self, left: &Series, right: &Series) -> Attempt<Series> {
        let (short, long) = if left.terms.len() <= right.terms.len() { (left, right) } else { (right, left) };
        let order = short.order.as_ref().zip(long.floor()).map(|(order, floor)| order + floor);
        self.merge(
            &Vec::from_iter(short.terms.iter().map(|(exponent, coefficient)| (long, exponent, coefficient))),
            order,
        )
    }

    pub fn times(&self, series: &Series, coefficient: &Expr, exponent: &Expr) -> Attempt<Series> {
        self.product(series, &Series::monomial(self.field.read(coefficient)?, exponent.clone()))
    }

    /// Functions of a small series s that start at some values and obey a linear recurrence. The coefficient of the
    /// exponent e in the function n is `step(n, e, sums)`, where `sums[m]` is Σ sⱼ·fₘ(e − eⱼ), without and with the
    /// factor eⱼ. The exponents are the sums of those of s, which are met in order as Hamming's numbers are.
    fn recur<const N: usize>(
        &self,
        small: &Series,
        start: [i32; N],
        step: impl Fn(usize, &Fraction, &[[Fraction; 2]]) -> Result<Fraction, Stop>,
    ) -> Attempt<[Series; N]> {
        let field = &self.field;
        let weighted = small.terms.iter().map(|(exponent, own)| field.multiply(own, &field.read(exponent)?));
        let weighted = weighted.collect::<Result<Vec<_>, _>>()?;
        let (mut rows, mut order) = (vec![(int(0), start.map(Fraction::number))], small.order.clone());
        let mut positions = vec![0; small.terms.len()];
        let mut next: Vec<Option<Expr>> = small.terms.iter().map(|(exponent, _)| Some(exponent.clone())).collect();
        while let Some((least, places)) = self.lowest(&next, order.as_ref())? {
            if rows.len() > self.length.min(MOST_TERMS) {
                order = Some(least);
                break;
            }
            let sum = |function: usize, is_weighted: bool| {
                let factor = |place: usize| if is_weighted { &weighted[place] } else { &small.terms[place].1 };
                let products =
                    places.iter().map(|place| field.multiply(factor(*place), &rows[positions[*place]].1[function]));
                field.total(&products.collect::<Result<Vec<_>, _>>()?)
            };
            let sums = (0..N)
                .map(|function| Ok([sum(function, false)?, sum(function, true)?]))
                .collect::<Result<Vec<_>, Stop>>()?;
            let (exponent, mut values) = (field.read(&least)?, start.map(Fraction::number));
            for (function, value) in values.iter_mut().enumerate() {
                *value = step(function, &exponent, &sums)?;
            }
            rows.push((least, values));
            for place in places {
                positions[place] += 1;
                next[place] = Some(&small.terms[place].0 + &rows[positions[place]].0);
            }
        }
        Ok(std::array::from_fn(|function| {
            let terms = rows.iter().map(|(exponent, values)| (exponent.clone(), values[function].clone()));
            Series { terms: terms.filter(|(_, value)| !value.is_nil()).collect(), order: order.clone() }
        }))
    }

    /// (1 + small)^power.
    pub fn binomial(&self, small: &Series, power: &Expr) -> Attempt<Series> {
        let (field, scale) = (&self.field, self.field.read(&(power + 1))?);
        let step = |_, exponent: &Fraction, sums: &[[Fraction; 2]]| {
            field.subtract(&field.divide(&field.multiply(&scale, &sums[0][1])?, exponent)?, &sums[0][0])
        };
        self.recur(small, [1], step).map(|[series]| series)
    }

    pub fn exponential(&self, small: &Series) -> Attempt<Series> {
        self.recur(small, [1], |_, exponent, sums| self.field.divide(&sums[0][1], exponent)).map(|[series]| series)
    }

    /// The cosine and sine of a small series if `sign` is −1, and their hyperbolic kin if it is 1.
    pub fn waves(&self, small: &Series, sign: i32) -> Attempt<[Series; 2]> {
        self.recur(small, [1, 0], |function, exponent, sums| {
            self.field
                .scale(&self.field.divide(&sums[1 - function][1], exponent)?, if function == 0 { sign } else { 1 })
        })
    }

    /// The integral of a function from the point where a small series is zero, given the function's series.
    pub fn integral(&self, integrand: &Series, small: &Series) -> Attempt<Series> {
        let scaled = |series: &Series, by: &dyn Fn(&Fraction, &Fraction) -> Result<Fraction, Stop>| {
            let term =
                |(exponent, own): &(Expr, Fraction)| Ok((exponent.clone(), by(own, &self.field.read(exponent)?)?));
            Ok::<_, Stop>(Series {
                terms: series.terms.iter().map(term).collect::<Result<_, Stop>>()?,
                order: series.order.clone(),
            })
        };
        let slope = self.product(integrand, &scaled(small, &|own, exponent| self.field.multiply(own, exponent))?)?;
        match slope.floor() {
            Some(floor) if self.compare(floor, &int(0))?.is_le() => Err(Gap::Cancellation.into()),
            _ => Ok(scaled(&slope, &|own, exponent| self.field.divide(own, exponent))?),
        }
    }

    /// log(1 + small).
    pub fn mercator(&self, small: &Series) -> Attempt<Series> {
        self.integral(&self.binomial(small, &int(-1))?, small)
    }

    /// Σ coefficient(k)·smallᵏ, for a series in which at least every other coefficient is not zero.
    pub fn compose(&self, small: &Series, coefficient: &mut dyn FnMut(u32) -> Attempt<Expr>) -> Attempt<Series> {
        let (mut power, mut parts, mut count) = (Series::constant(Fraction::number(1)), Vec::new(), 0);
        for k in 0..2 * self.length as u32 + 2 {
            let own = coefficient(k)?;
            count += usize::from(!own.is(0));
            parts.push(self.times(&power, &own, &int(0))?);
            power = self.product(&power, small)?;
            if count > self.length || power.floor().is_none() {
                break;
            }
        }
        parts.extend(power.floor().cloned().map(Series::remainder));
        self.sum(&parts)
    }
}
