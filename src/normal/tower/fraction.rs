//! Rational functions in the generators, reduced by their relations.
//!
//! A denominator is rationalised only if it is constant: 1/(√z + 1) is defined at 1, and
//! (√z − 1)/(z − 1) is not.

use rug::{Integer, Rational};

use super::generator::{I, PI};
use super::{Run, Tower};
use crate::base::{Ceiling, Stop, Truth};
use crate::kernel::{Monomial, Polynomial, VariableSet};

const HIGHEST_DEGREE: u64 = 10_000;
const TOO_HIGH: Stop = Stop::Size(Ceiling::Degree);

/// In lowest terms, with a positive leading coefficient below.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Polynomial::one() }
    }
}

impl Fraction {
    pub fn number(value: impl Into<Rational>) -> Self {
        let (numerator, denominator) = value.into().into_numer_denom();
        Self { numerator: Polynomial::integer(numerator), denominator: Polynomial::integer(denominator) }
    }

    pub fn generator(slot: usize) -> Self {
        Polynomial::variable(slot).into()
    }

    pub fn pi_i() -> Self {
        (&Polynomial::variable(PI) * &Polynomial::variable(I)).into()
    }

    pub fn generators(&self) -> VariableSet {
        self.numerator.variables() | self.denominator.variables()
    }

    pub fn as_number(&self) -> Option<Rational> {
        self.generators()
            .is_empty()
            .then(|| (self.numerator.leading_integer(), self.denominator.leading_integer()).into())
    }

    pub fn as_term(&self) -> Option<(Integer, Monomial)> {
        self.numerator.terms().next().filter(|_| self.numerator.length() == 1 && self.denominator.is_one())
    }

    pub fn negated(&self) -> Self {
        Self { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    /// Whether this is zero by its form alone.
    pub fn is_nil(&self) -> bool {
        self.numerator.is_zero()
    }
}

impl Tower<'_> {
    pub fn reduce(&self, mut polynomial: Polynomial) -> Run<Polynomial> {
        for slot in self.ancestry(polynomial.variables()).iter().rev() {
            if let Some((index, power)) = &self.generators[slot].relation
                && polynomial.degree(slot) >= *index
            {
                let rounds = u64::from(polynomial.degree(slot) / index);
                self.budget.spend(2 + polynomial.weight() * power.weight().saturating_mul(rounds * rounds) / 4)?;
                polynomial = polynomial.reduce_power(slot, *index, power);
            }
        }
        Ok(polynomial)
    }

    pub fn times(&self, left: &Polynomial, right: &Polynomial) -> Run<Polynomial> {
        if left.is_one() || right.is_one() {
            return Ok(if left.is_one() { right } else { left }.clone());
        }
        self.budget.spend(2 + left.weight() * right.weight() / 16)?;
        if left.total_degree() + right.total_degree() > HIGHEST_DEGREE {
            return Err(TOO_HIGH.into());
        }
        self.reduce(left * right)
    }

    pub fn fraction(&self, mut numerator: Polynomial, mut denominator: Polynomial) -> Run<Fraction> {
        if denominator.is_zero() {
            return Err(Stop::Undecided.into());
        }
        if denominator.is_one() {
            return Ok(numerator.into());
        }
        while let Some(multiplier) = self.rationaliser(&denominator) {
            let product = self.times(&denominator, &multiplier)?;
            if product.is_zero() {
                break;
            }
            (numerator, denominator) = (self.times(&numerator, &multiplier)?, product);
        }
        let mut common = numerator.gcd(&denominator, self.budget)?;
        if denominator.leads_with_minus() {
            common = -&common;
        }
        let part = |whole: &Polynomial| whole.divide(&common).expect("a common divisor divides");
        Ok(Fraction { numerator: part(&numerator), denominator: part(&denominator) })
    }

    /// A nonzero multiplier that rids a denominator of one radical.
    fn rationaliser(&self, denominator: &Polynomial) -> Option<Polynomial> {
        let used = denominator.variables();
        let radicals = || used.iter().rev().filter_map(|slot| Some((slot, self.generators[slot].relation.as_ref()?.0)));
        for (slot, index) in radicals() {
            let degree = denominator.degree(slot);
            if denominator.coefficient(slot, degree).length() == denominator.length() {
                return Some(Polynomial::variable(slot).pow(index - degree));
            }
        }
        let (slot, index) = radicals().next()?;
        let is_simple = self.is_constant(used) && self.is_local(used) && denominator.length() <= 8 && index == 2;
        is_simple.then(|| denominator.reflected(slot)).filter(|other| {
            let root = &self.generators[slot];
            root.ancestry.count() == 1 && used.iter().all(|slot| self.is_independent(slot))
                || self.constants.is_zero(&self.lift_polynomial(other)) == Ok(Truth::False)
        })
    }

    pub fn add(&self, left: &Fraction, right: &Fraction) -> Run<Fraction> {
        if left.is_nil() || right.is_nil() {
            return Ok(if left.is_nil() { right } else { left }.clone());
        }
        if left.denominator == right.denominator {
            self.budget.spend(1 + (left.numerator.weight() + right.numerator.weight()) / 16)?;
            return self.fraction(&left.numerator + &right.numerator, left.denominator.clone());
        }
        let common = left.denominator.gcd(&right.denominator, self.budget)?;
        let rest = |denominator: &Polynomial| denominator.divide(&common).expect("a common divisor divides");
        let (left_rest, right_rest) = (rest(&left.denominator), rest(&right.denominator));
        let numerator = &self.times(&left.numerator, &right_rest)? + &self.times(&right.numerator, &left_rest)?;
        self.fraction(numerator, self.times(&left.denominator, &right_rest)?)
    }

    pub fn subtract(&self, left: &Fraction, right: &Fraction) -> Run<Fraction> {
        self.add(left, &right.negated())
    }

    pub fn multiply(&self, left: &Fraction, right: &Fraction) -> Run<Fraction> {
        if left.denominator.is_one() && right.denominator.is_one() {
            return Ok(self.times(&left.numerator, &right.numerator)?.into());
        }
        // Cancel first: a reduced product may hide a common factor.
        let cancel = |numerator: &Polynomial, denominator: &Polynomial| -> Run<[Polynomial; 2]> {
            let common = numerator.gcd(denominator, self.budget)?;
            Ok([numerator, denominator].map(|whole| whole.divide(&common).expect("a common divisor divides")))
        };
        let ([a, d], [c, b]) =
            (cancel(&left.numerator, &right.denominator)?, cancel(&right.numerator, &left.denominator)?);
        self.fraction(self.times(&a, &c)?, self.times(&b, &d)?)
    }

    pub fn scale(&self, value: &Fraction, factor: impl Into<Rational>) -> Run<Fraction> {
        self.multiply(value, &Fraction::number(factor))
    }

    /// The divisor must be nonzero on the region.
    pub fn divide(&self, left: &Fraction, right: &Fraction) -> Run<Fraction> {
        if right.is_nil() {
            return Err(Stop::Undecided.into());
        }
        self.multiply(left, &Fraction { numerator: right.denominator.clone(), denominator: right.numerator.clone() })
    }

    pub fn raise(&self, base: &Fraction, exponent: &Integer) -> Run<Fraction> {
        let limit = if base.generators().is_empty() { Stop::Size(Ceiling::Digits) } else { TOO_HIGH };
        let count = exponent.as_abs().to_u32().filter(|count| u64::from(*count) <= HIGHEST_DEGREE).ok_or(limit)?;
        let Some(top) = count.checked_ilog2() else { return Ok(Polynomial::one().into()) };
        let mut power = base.clone();
        for bit in (0..top).rev() {
            power = self.multiply(&power, &power)?;
            if count >> bit & 1 == 1 {
                power = self.multiply(&power, base)?;
            }
        }
        if exponent.is_negative() { self.divide(&Fraction::number(1), &power) } else { Ok(power) }
    }

    /// A polynomial with each generator replaced.
    pub fn compose(&self, polynomial: &Polynomial, images: &[(usize, Fraction)]) -> Run<Fraction> {
        let Some(((slot, image), others)) = images.split_first() else {
            return Ok(polynomial.clone().into());
        };
        let mut value = Fraction::number(0);
        for coefficient in polynomial.coefficients(*slot).iter().rev() {
            value = self.multiply(&value, image)?;
            if !coefficient.is_zero() {
                value = self.add(&value, &self.compose(coefficient, others)?)?;
            }
        }
        Ok(value)
    }

    pub fn compose_fraction(&self, value: &Fraction, images: &[(usize, Fraction)]) -> Run<Fraction> {
        self.divide(&self.compose(&value.numerator, images)?, &self.compose(&value.denominator, images)?)
    }
}
