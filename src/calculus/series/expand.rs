//! From expressions to series.

use super::ring::{Series, SeriesRing};
use super::taylor::{at_infinity, taylor};
use crate::algebra::{Fraction, Generators};
use crate::expr::{Expr, Function, Kind, Meaning, Primitive, Special, exp, int, log};
use crate::outcome::{Attempt, Gap, Obstacle};
use crate::regions::Context;
use rug::Integer;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// A positive whole power up to this is multiplied out, which needs no first term.
const LARGEST_MULTIPLIED: u32 = 8;
/// The number of terms is doubled this often when they cancel.
const MOST_DOUBLINGS: u32 = 5;

/// A series as c·ωᵉ·(1 + small), where c is not zero.
pub struct Head {
    pub exponent: Expr,
    pub coefficient: Expr,
    pub small: Series,
}

/// What the small quantity ω is, and what is known of the coefficients.
pub trait Frame {
    /// Whether an expression changes as fast as ω. Otherwise it is a coefficient.
    fn involves(&self, expr: &Expr) -> bool;

    /// The variable that is involved, as a constant and a power of ω.
    fn variable(&self) -> (Expr, i64);

    /// Whether a coefficient is zero near the point. If not, it may be divided by.
    fn vanishes(&mut self, coefficient: &Expr) -> Attempt<bool>;

    /// exp of a coefficient, as a coefficient and a power of ω.
    fn exponential(&mut self, exponent: &Expr) -> Attempt<(Expr, Expr)>;

    /// The principal logarithm of an argument, less log(1 + small).
    fn logarithm(&mut self, argument: &Expr, head: &Head) -> Attempt<Expr>;

    /// The principal power of a base, over (1 + small)^power and its power of ω.
    fn power(&mut self, base: &Expr, head: &Head, power: &Expr) -> Attempt<Expr>;

    /// A formula for a call that is to be expanded in its place. The argument tends to `point`, which is none at infinity.
    fn other_form(&mut self, call: &Expr, point: Option<&Expr>) -> Attempt<Option<Expr>>;

    /// An expression that a formula has brought in, in the form that this frame expands.
    fn admit(&mut self, expr: &Expr) -> Attempt<Expr>;

    /// A function of coefficients, in a form in which it cancels against its equals.
    fn settle(&mut self, value: Expr) -> Attempt<Expr>;
}

pub struct Expander<F> {
    pub ring: SeriesRing,
    pub frame: F,
    known: FxHashMap<Expr, Series>,
}

impl<F: Frame> Expander<F> {
    pub fn new(context: &Context, frame: F) -> Self {
        Self { ring: SeriesRing::new(context, 2), frame, known: FxHashMap::default() }
    }

    /// Runs a job with more and more terms, until they no longer all cancel.
    pub fn deepen<T>(&mut self, least: usize, mut job: impl FnMut(&mut Self, u32) -> Attempt<T>) -> Attempt<T> {
        let mut length = least.max(self.ring.length);
        for round in 0..=MOST_DOUBLINGS {
            if std::mem::replace(&mut self.ring.length, length) != length {
                self.known.clear();
            }
            match job(self, round) {
                Err(Obstacle::Gap(Gap::Cancellation)) => length += (2 << round).max(length / 2),
                done => return done,
            }
        }
        Err(Gap::Cancellation.into())
    }

    /// All the terms with exponents up to `order`, and maybe more.
    pub fn through(&mut self, expr: &Expr, order: &Expr) -> Attempt<Series> {
        let guess = order.as_number().and_then(|order| order.clone().ceil().numer().to_usize()).unwrap_or(0);
        self.deepen(guess + 1, |expander, _| {
            let series = expander.expand(expr)?;
            match &series.order {
                Some(reached) if expander.ring.compare(reached, order)?.is_le() => Err(Gap::Cancellation.into()),
                _ => Ok(series),
            }
        })
    }

    pub fn write(&self, coefficient: &Fraction) -> Expr {
        self.ring.field.write(coefficient)
    }

    pub fn constant(&self, value: &Expr) -> Attempt<Series> {
        Ok(Series::constant(self.ring.field.read(value)?))
    }

    pub fn vanishes(&mut self, coefficient: &Fraction) -> Attempt<bool> {
        match coefficient.as_number() {
            Some(number) => Ok(number == 0),
            None => self.frame.vanishes(&self.ring.field.write_polynomial(&coefficient.numerator)),
        }
    }

    /// None if the series is zero.
    pub fn head(&mut self, mut series: Series) -> Attempt<Option<Head>> {
        while !series.terms.is_empty() {
            let (exponent, first) = series.terms.remove(0);
            if !self.vanishes(&first)? {
                let inverse = Series::monomial(self.ring.field.divide(&Fraction::number(1), &first)?, -&exponent);
                return Ok(Some(Head {
                    small: self.ring.product(&series, &inverse)?,
                    exponent,
                    coefficient: self.write(&first),
                }));
            }
        }
        if series.order.is_some() { Err(Gap::Cancellation.into()) } else { Ok(None) }
    }

    /// The constant term and the rest. None if the series is not bounded by a coefficient.
    pub fn split(&mut self, series: Series) -> Attempt<Option<(Expr, Series)>> {
        let (mut constant, mut small) = (int(0), Series { terms: Vec::new(), order: series.order.clone() });
        for (exponent, coefficient) in series.terms {
            match if small.terms.is_empty() { self.ring.compare(&exponent, &int(0))? } else { Ordering::Greater } {
                Ordering::Less if self.vanishes(&coefficient)? => {}
                Ordering::Less => return Ok(None),
                Ordering::Equal => constant = self.write(&coefficient),
                Ordering::Greater => small.terms.push((exponent, coefficient)),
            }
        }
        match &small.order {
            Some(order) if small.terms.is_empty() && self.ring.compare(order, &int(0))?.is_le() => {
                Err(Gap::Cancellation.into())
            }
            _ => Ok(Some((constant, small))),
        }
    }

    pub fn expand(&mut self, expr: &Expr) -> Attempt<Series> {
        if let Some(known) = self.known.get(expr) {
            return Ok(known.clone());
        }
        let series = match expr.kind() {
            _ if !self.frame.involves(expr) => self.constant(expr)?,
            Kind::Sum(terms) => {
                let terms = terms.iter().map(|term| self.expand(term)).collect::<Attempt<Vec<_>>>()?;
                self.ring.sum(&terms)?
            }
            Kind::Product(factors) => {
                factors.iter().try_fold(Series::constant(Fraction::number(1)), |product, factor| {
                    let factor = self.expand(factor)?;
                    self.ring.product(&product, &factor)
                })?
            }
            Kind::Power(base, exponent) => self.power(base, exponent)?,
            Kind::Call(function, arguments) => self.call(expr, *function, arguments)?,
            Kind::Piecewise(_) => {
                let chosen = self.frame.other_form(expr, None)?.ok_or(Gap::NoSeries)?;
                self.expand(&chosen)?
            }
            Kind::Variable(_) | Kind::Number(_) | Kind::Constant(_) | Kind::RootOf(_) => {
                let (constant, power) = self.frame.variable();
                self.ring.sum(&[self.constant(&constant)?, Series::monomial(Fraction::number(1), int(power))])?
            }
        };
        self.known.insert(expr.clone(), series.clone());
        Ok(series)
    }

    /// The series of a formula that was not in the input.
    pub fn expand_formula(&mut self, formula: &Expr) -> Attempt<Series> {
        let admitted = self.frame.admit(formula)?;
        self.expand(&admitted)
    }

    fn power(&mut self, base: &Expr, power: &Expr) -> Attempt<Series> {
        if self.frame.involves(power) {
            if !self.frame.involves(base) && self.frame.vanishes(base)? {
                return Err(Gap::NoSeries.into());
            }
            return self.expand(&exp(power * log(base)));
        }
        let series = self.expand(base)?;
        if let Some(count) = power.as_integer().and_then(Integer::to_u32).filter(|count| *count <= LARGEST_MULTIPLIED) {
            return (1..count).try_fold(series.clone(), |all, _| self.ring.product(&all, &series));
        }
        let Some(head) = self.head(series)? else {
            return power
                .as_number()
                .filter(|power| power.is_positive())
                .map(|_| Series::default())
                .ok_or(Gap::NoSeries.into());
        };
        let scale = if power.as_integer().is_some() {
            head.coefficient.pow(power)
        } else {
            self.frame.power(base, &head, power)?
        };
        self.ring.times(&self.ring.binomial(&head.small, power)?, &scale, &power.expanded_product(&head.exponent))
    }

    fn call(&mut self, call: &Expr, function: Function, arguments: &[Expr]) -> Attempt<Series> {
        let (order, u) = Special::split(arguments);
        let primitive = match function.meaning(arguments) {
            Meaning::Primitive(primitive) => Some(primitive),
            Meaning::Defined(definition) if !has_own_series(function) => {
                let form = self.frame.other_form(call, None)?.unwrap_or(definition);
                return self.expand(&form);
            }
            Meaning::Defined(_) => None,
        };
        let series = self.expand(u)?;
        match primitive {
            Some(Primitive::Abs | Primitive::Conj | Primitive::Floor) => {
                let form = self.frame.other_form(call, None)?.ok_or(Gap::NoSeries)?;
                self.expand(&form)
            }
            Some(Primitive::Log) => {
                let head = self.head(series)?.ok_or(Gap::NoSeries)?;
                let first = self.frame.logarithm(u, &head)?;
                self.ring.sum(&[self.constant(&first)?, self.ring.mercator(&head.small)?])
            }
            Some(Primitive::Exp) => {
                let (constant, small) = self.split(series)?.ok_or(Gap::UnboundedExponent)?;
                let (scale, shift) = self.frame.exponential(&constant)?;
                self.ring.times(&self.ring.exponential(&small)?, &scale, &shift)
            }
            Some(Primitive::Special(_)) if self.frame.involves(&order) => Err(Gap::NoSeries.into()),
            Some(Primitive::Special(_)) | None => {
                let parts = self.split(series)?;
                match (self.frame.other_form(call, parts.as_ref().map(|(constant, _)| constant))?, parts) {
                    (Some(form), _) => self.expand(&form),
                    (None, Some((constant, small))) => taylor(self, call, &constant, &small),
                    (None, None) => at_infinity(self, call),
                }
            }
        }
    }
}

/// Whether a function that has a definition is expanded by its own derivative, which keeps a real series real.
pub fn has_own_series(function: Function) -> bool {
    use Function::{Cos, Cosh, Sin, Sinh};
    let has_slope = function.derivative(&int(2)).is_some() && !function.family().is_wave();
    matches!(function, Sin | Cos | Sinh | Cosh) || has_slope
}
