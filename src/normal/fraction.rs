//! Rational functions in the generators, reduced by their relations.
//!
//! A denominator is rationalised only if it is constant: 1/(√z + 1) is defined at 1, and
//! (√z − 1)/(z − 1) is not.

use rug::{Integer, Rational};

use super::generator::{I, PI};
use super::{Outcome, Tower};
use crate::budget::Stop;
use crate::kernel::{Monomial, Polynomial, VariableSet};

const HIGHEST_DEGREE: u64 = 10_000;
const TOO_HIGH: Stop = Stop::Size("the degree of a polynomial");

/// In lowest terms, with a positive leading coefficient below.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub(super) above: Polynomial,
    pub(super) below: Polynomial,
}

impl From<Polynomial> for Fraction {
    fn from(above: Polynomial) -> Self {
        Self { above, below: Polynomial::one() }
    }
}

impl Fraction {
    pub(super) fn number(value: impl Into<Rational>) -> Self {
        let (above, below) = value.into().into_numer_denom();
        Self { above: Polynomial::integer(above), below: Polynomial::integer(below) }
    }

    pub(super) fn generator(place: usize) -> Self {
        Polynomial::variable(place).into()
    }

    pub(super) fn pi_i() -> Self {
        (&Polynomial::variable(PI) * &Polynomial::variable(I)).into()
    }

    pub(super) fn generators(&self) -> VariableSet {
        self.above.variables() | self.below.variables()
    }

    pub(super) fn as_number(&self) -> Option<Rational> {
        self.generators().is_empty().then(|| (self.above.leading_integer(), self.below.leading_integer()).into())
    }

    pub(super) fn as_term(&self) -> Option<(Integer, Monomial)> {
        self.above.terms().next().filter(|_| self.above.length() == 1 && self.below.is_one())
    }

    pub(super) fn negated(&self) -> Self {
        Self { above: -&self.above, below: self.below.clone() }
    }

    /// Whether this is zero by its form alone.
    pub fn is_nil(&self) -> bool {
        self.above.is_zero()
    }
}

impl Tower<'_> {
    fn reduce(&self, mut polynomial: Polynomial) -> Outcome<Polynomial> {
        for place in self.ancestry(polynomial.variables()).iter().rev() {
            if let Some((index, power)) = &self.generators[place].relation
                && polynomial.degree(place) >= *index
            {
                let rounds = u64::from(polynomial.degree(place) / index);
                self.budget.spend(2 + polynomial.weight() * power.weight().saturating_mul(rounds * rounds) / 4)?;
                polynomial = polynomial.reduce_power(place, *index, power);
            }
        }
        Ok(polynomial)
    }

    pub(super) fn times(&self, left: &Polynomial, right: &Polynomial) -> Outcome<Polynomial> {
        if left.is_one() || right.is_one() {
            return Ok(if left.is_one() { right } else { left }.clone());
        }
        self.budget.spend(2 + left.weight() * right.weight() / 16)?;
        if left.total_degree() + right.total_degree() > HIGHEST_DEGREE {
            return Err(TOO_HIGH.into());
        }
        self.reduce(left * right)
    }

    pub(super) fn fraction(&self, mut above: Polynomial, mut below: Polynomial) -> Outcome<Fraction> {
        if below.is_zero() {
            return Err(Stop::Undecided.into());
        }
        if below.is_one() {
            return Ok(above.into());
        }
        while let Some(multiplier) = self.rationaliser(&below) {
            let product = self.times(&below, &multiplier)?;
            if product.is_zero() {
                break;
            }
            (above, below) = (self.times(&above, &multiplier)?, product);
        }
        let mut common = above.gcd(&below, self.budget)?;
        if below.leads_with_minus() {
            common = -&common;
        }
        let part = |whole: &Polynomial| whole.divide(&common).expect("a common divisor divides");
        Ok(Fraction { above: part(&above), below: part(&below) })
    }

    /// A nonzero multiplier that rids a denominator of one radical.
    fn rationaliser(&self, below: &Polynomial) -> Option<Polynomial> {
        let used = below.variables();
        let radicals =
            || used.iter().rev().filter_map(|place| Some((place, self.generators[place].relation.as_ref()?.0)));
        for (place, index) in radicals() {
            let degree = below.degree(place);
            if below.coefficient(place, degree).length() == below.length() {
                return Some(Polynomial::variable(place).pow(index - degree));
            }
        }
        let (place, index) = radicals().next()?;
        let is_simple = self.is_constant(used) && self.is_local(used) && below.length() <= 8 && index == 2;
        is_simple.then(|| below.reflected(place)).filter(|other| {
            let root = &self.generators[place];
            root.ancestry.count() == 1 && used.iter().all(|place| self.is_independent(place))
                || self.constants.is_zero(&self.lift_polynomial(other)) == Ok(false)
        })
    }

    pub(super) fn add(&self, left: &Fraction, right: &Fraction) -> Outcome<Fraction> {
        if left.is_nil() || right.is_nil() {
            return Ok(if left.is_nil() { right } else { left }.clone());
        }
        if left.below == right.below {
            self.budget.spend(1 + (left.above.weight() + right.above.weight()) / 16)?;
            return self.fraction(&left.above + &right.above, left.below.clone());
        }
        let common = left.below.gcd(&right.below, self.budget)?;
        let rest = |below: &Polynomial| below.divide(&common).expect("a common divisor divides");
        let (left_rest, right_rest) = (rest(&left.below), rest(&right.below));
        let above = &self.times(&left.above, &right_rest)? + &self.times(&right.above, &left_rest)?;
        self.fraction(above, self.times(&left.below, &right_rest)?)
    }

    pub fn subtract(&self, left: &Fraction, right: &Fraction) -> Outcome<Fraction> {
        self.add(left, &right.negated())
    }

    pub(super) fn multiply(&self, left: &Fraction, right: &Fraction) -> Outcome<Fraction> {
        if left.below.is_one() && right.below.is_one() {
            return Ok(self.times(&left.above, &right.above)?.into());
        }
        // Cancel first: a reduced product may hide a common factor.
        let cancel = |above: &Polynomial, below: &Polynomial| -> Outcome<[Polynomial; 2]> {
            let common = above.gcd(below, self.budget)?;
            Ok([above, below].map(|whole| whole.divide(&common).expect("a common divisor divides")))
        };
        let ([a, d], [c, b]) = (cancel(&left.above, &right.below)?, cancel(&right.above, &left.below)?);
        self.fraction(self.times(&a, &c)?, self.times(&b, &d)?)
    }

    pub(super) fn scale(&self, value: &Fraction, factor: impl Into<Rational>) -> Outcome<Fraction> {
        self.multiply(value, &Fraction::number(factor))
    }

    /// The divisor must be nonzero on the region.
    pub(super) fn divide(&self, left: &Fraction, right: &Fraction) -> Outcome<Fraction> {
        if right.is_nil() {
            return Err(Stop::Undecided.into());
        }
        self.multiply(left, &Fraction { above: right.below.clone(), below: right.above.clone() })
    }

    pub(super) fn raise(&self, base: &Fraction, exponent: &Integer) -> Outcome<Fraction> {
        let count = exponent.as_abs().to_u32().filter(|count| u64::from(*count) <= HIGHEST_DEGREE).ok_or(TOO_HIGH)?;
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
    pub(super) fn compose(&self, polynomial: &Polynomial, images: &[(usize, Fraction)]) -> Outcome<Fraction> {
        let Some(((place, image), others)) = images.split_first() else {
            return Ok(polynomial.clone().into());
        };
        let mut value = Fraction::number(0);
        for coefficient in polynomial.coefficients(*place).iter().rev() {
            value = self.multiply(&value, image)?;
            if !coefficient.is_zero() {
                value = self.add(&value, &self.compose(coefficient, others)?)?;
            }
        }
        Ok(value)
    }

    pub(super) fn compose_fraction(&self, value: &Fraction, images: &[(usize, Fraction)]) -> Outcome<Fraction> {
        self.divide(&self.compose(&value.above, images)?, &self.compose(&value.below, images)?)
    }
}
