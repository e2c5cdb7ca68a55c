//! Quotients of polynomials in generators, some of which are roots of polynomials in earlier ones.

use crate::base::{Budget, Ceiling, Stop};
use crate::kernel::{Monomial, Polynomial, VariableSet};
use rug::{Integer, Rational};

const HIGHEST_DEGREE: u64 = 10_000;
/// Arithmetic on rational numbers costs a step for so many bits.
const BITS_PER_STEP: u64 = 2048;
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

/// What is known of the generators. Its provided methods are the arithmetic of fractions in them.
pub trait Generators {
    type Error: From<Stop>;

    fn work(&self) -> &Budget;

    /// Its index and its power, if a generator is a root.
    fn relation(&self, slot: usize) -> Option<(u32, Polynomial)>;

    /// Some generators, and all that their relations hold.
    fn foundations(&self, used: VariableSet) -> VariableSet;

    /// Whether a denominator may be multiplied by its mirror image in a square root, which must not be zero.
    fn may_rationalise(&self, denominator: &Polynomial, root: usize, mirror: &Polynomial) -> bool;

    /// A nonzero multiplier that rids a denominator of one radical.
    fn rationaliser(&self, denominator: &Polynomial) -> Option<Polynomial> {
        let radicals = || denominator.variables().iter().rev().filter_map(|slot| Some((slot, self.relation(slot)?.0)));
        for (slot, index) in radicals() {
            let degree = denominator.degree(slot);
            if denominator.coefficient(slot, degree).length() == denominator.length() {
                return Some(Polynomial::variable(slot).pow(index - degree));
            }
        }
        let (slot, _) = radicals().next().filter(|(_, index)| *index == 2)?;
        Some(denominator.reflected(slot)).filter(|mirror| self.may_rationalise(denominator, slot, mirror))
    }

    fn reduce(&self, mut polynomial: Polynomial) -> Result<Polynomial, Self::Error> {
        for slot in self.foundations(polynomial.variables()).iter().rev() {
            if let Some((index, power)) = &self.relation(slot)
                && polynomial.degree(slot) >= *index
            {
                let rounds = u64::from(polynomial.degree(slot) / index);
                self.work().spend(2 + polynomial.weight() * power.weight().saturating_mul(rounds * rounds) / 4)?;
                polynomial = polynomial.reduce_power(slot, *index, power);
            }
        }
        Ok(polynomial)
    }

    fn times(&self, left: &Polynomial, right: &Polynomial) -> Result<Polynomial, Self::Error> {
        if left.is_one() || right.is_one() {
            return Ok(if left.is_one() { right } else { left }.clone());
        }
        self.work().spend(2 + left.weight() * right.weight() / 16)?;
        if left.total_degree() + right.total_degree() > HIGHEST_DEGREE {
            return Err(TOO_HIGH.into());
        }
        self.reduce(left * right)
    }

    fn fraction(&self, mut numerator: Polynomial, mut denominator: Polynomial) -> Result<Fraction, Self::Error> {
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
        let mut common = numerator.gcd(&denominator, self.work())?;
        if denominator.leads_with_minus() {
            common = -&common;
        }
        let part = |whole: &Polynomial| whole.divide(&common).expect("a common divisor divides");
        Ok(Fraction { numerator: part(&numerator), denominator: part(&denominator) })
    }

    fn add(&self, left: &Fraction, right: &Fraction) -> Result<Fraction, Self::Error> {
        if left.is_nil() || right.is_nil() {
            return Ok(if left.is_nil() { right } else { left }.clone());
        }
        if let (Some(a), Some(b)) = (left.as_number(), right.as_number()) {
            return self.number(a + b);
        }
        if left.denominator == right.denominator {
            self.work().spend(1 + (left.numerator.weight() + right.numerator.weight()) / 16)?;
            return self.fraction(&left.numerator + &right.numerator, left.denominator.clone());
        }
        let common = left.denominator.gcd(&right.denominator, self.work())?;
        let rest = |denominator: &Polynomial| denominator.divide(&common).expect("a common divisor divides");
        let (left_rest, right_rest) = (rest(&left.denominator), rest(&right.denominator));
        let numerator = &self.times(&left.numerator, &right_rest)? + &self.times(&right.numerator, &left_rest)?;
        self.fraction(numerator, self.times(&left.denominator, &right_rest)?)
    }

    fn number(&self, value: Rational) -> Result<Fraction, Self::Error> {
        self.work().spend(
            1 + u64::from(value.numer().significant_bits() + value.denom().significant_bits()) / BITS_PER_STEP,
        )?;
        Ok(Fraction::number(value))
    }

    fn subtract(&self, left: &Fraction, right: &Fraction) -> Result<Fraction, Self::Error> {
        self.add(left, &right.negated())
    }

    fn multiply(&self, left: &Fraction, right: &Fraction) -> Result<Fraction, Self::Error> {
        if left.denominator.is_one() && right.denominator.is_one() {
            return Ok(self.times(&left.numerator, &right.numerator)?.into());
        }
        if let (Some(a), Some(b)) = (left.as_number(), right.as_number()) {
            return self.number(a * b);
        }
        // Cancel first: a reduced product may hide a common factor.
        let cancel = |numerator: &Polynomial, denominator: &Polynomial| -> Result<[Polynomial; 2], Self::Error> {
            let common = numerator.gcd(denominator, self.work())?;
            Ok([numerator, denominator].map(|whole| whole.divide(&common).expect("a common divisor divides")))
        };
        let ([a, d], [c, b]) =
            (cancel(&left.numerator, &right.denominator)?, cancel(&right.numerator, &left.denominator)?);
        self.fraction(self.times(&a, &c)?, self.times(&b, &d)?)
    }

    fn scale(&self, value: &Fraction, factor: impl Into<Rational>) -> Result<Fraction, Self::Error> {
        self.multiply(value, &Fraction::number(factor))
    }

    /// The divisor must be nonzero on the region.
    fn divide(&self, left: &Fraction, right: &Fraction) -> Result<Fraction, Self::Error> {
        if right.is_nil() {
            return Err(Stop::Undecided.into());
        }
        self.multiply(left, &Fraction { numerator: right.denominator.clone(), denominator: right.numerator.clone() })
    }

    fn raise(&self, base: &Fraction, exponent: &Integer) -> Result<Fraction, Self::Error> {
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
    fn compose(&self, polynomial: &Polynomial, images: &[(usize, Fraction)]) -> Result<Fraction, Self::Error> {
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

    fn compose_fraction(&self, value: &Fraction, images: &[(usize, Fraction)]) -> Result<Fraction, Self::Error> {
        self.divide(&self.compose(&value.numerator, images)?, &self.compose(&value.denominator, images)?)
    }
}
