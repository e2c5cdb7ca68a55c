//! Polynomials in one variable over a field of functions of the others.

use super::field::FunctionField;
use super::fraction::{Fraction, Generators};
use crate::base::{Budget, Ceiling, Stop};
use crate::expr::{Expr, Name};
use crate::kernel::Polynomial;

/// A division takes the square of this in steps.
const HIGHEST_DEGREE: u32 = 2000;

/// The coefficients, constant first. The last is not nil.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DensePolynomial(pub Vec<Fraction>);

impl DensePolynomial {
    pub fn new(mut coefficients: Vec<Fraction>) -> Self {
        while coefficients.pop_if(|last| last.is_nil()).is_some() {}
        Self(coefficients)
    }

    pub fn constant(value: Fraction) -> Self {
        Self::new(vec![value])
    }

    pub fn one() -> Self {
        Self::constant(Fraction::number(1))
    }

    /// With the coefficients of one generator.
    pub fn of(polynomial: &Polynomial, slot: usize) -> Result<Self, Stop> {
        if polynomial.degree(slot) > HIGHEST_DEGREE {
            return Err(Stop::Size(Ceiling::Degree));
        }
        Ok(Self::new(polynomial.coefficients(slot).into_iter().map(Fraction::from).collect()))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn coefficient(&self, power: usize) -> Fraction {
        self.0.get(power).cloned().unwrap_or_else(|| Fraction::number(0))
    }

    pub fn lead(&self) -> Fraction {
        self.coefficient(self.degree())
    }
}

/// The arithmetic of polynomials over a field.
#[derive(Clone, Copy)]
pub struct PolynomialRing<'a>(pub &'a FunctionField);

impl PolynomialRing<'_> {
    fn collect(coefficients: impl Iterator<Item = Result<Fraction, Stop>>) -> Result<DensePolynomial, Stop> {
        coefficients.collect::<Result<_, _>>().map(DensePolynomial::new)
    }

    /// None unless the value is a polynomial in the variable, with coefficients that are free of it.
    pub fn read(self, expr: &Expr, name: &Name) -> Result<Option<DensePolynomial>, Stop> {
        let (slot, value) = (self.0.slot(name)?, self.0.read(expr)?);
        if value.denominator.degree(slot) > 0
            || self.0.has_kernel(&value, |kernel| kernel.as_variable().is_none() && kernel.depends_on(name))
        {
            return Ok(None);
        }
        let scale = self.0.fraction(Polynomial::one(), value.denominator)?;
        self.scale(&DensePolynomial::of(&value.numerator, slot)?, &scale).map(Some)
    }

    pub fn coefficients(self, polynomial: &DensePolynomial) -> Vec<Expr> {
        polynomial.0.iter().map(|coefficient| self.0.write(coefficient)).collect()
    }

    pub fn at(self, polynomial: &DensePolynomial, point: &Fraction) -> Result<Fraction, Stop> {
        polynomial
            .0
            .iter()
            .rev()
            .try_fold(Fraction::number(0), |all, next| self.0.add(&self.0.multiply(&all, point)?, next))
    }

    pub fn scale(self, polynomial: &DensePolynomial, factor: &Fraction) -> Result<DensePolynomial, Stop> {
        Self::collect(polynomial.0.iter().map(|coefficient| self.0.multiply(coefficient, factor)))
    }

    pub fn derivative(self, polynomial: &DensePolynomial) -> Result<DensePolynomial, Stop> {
        Self::collect(
            polynomial.0.iter().zip(0_u32..).skip(1).map(|(coefficient, power)| self.0.scale(coefficient, power)),
        )
    }

    pub fn add(self, left: &DensePolynomial, right: &DensePolynomial) -> Result<DensePolynomial, Stop> {
        Self::collect(
            (0..left.0.len().max(right.0.len()))
                .map(|power| self.0.add(&left.coefficient(power), &right.coefficient(power))),
        )
    }

    pub fn subtract(self, left: &DensePolynomial, right: &DensePolynomial) -> Result<DensePolynomial, Stop> {
        self.add(left, &DensePolynomial(right.0.iter().map(Fraction::negated).collect()))
    }

    pub fn multiply(self, left: &DensePolynomial, right: &DensePolynomial) -> Result<DensePolynomial, Stop> {
        let mut product = vec![Fraction::number(0); (left.0.len() + right.0.len()).saturating_sub(1)];
        for (low, a) in left.0.iter().enumerate().filter(|(_, a)| !a.is_nil()) {
            for (high, b) in right.0.iter().enumerate().filter(|(_, b)| !b.is_nil()) {
                product[low + high] = self.0.add(&product[low + high], &self.0.multiply(a, b)?)?;
            }
        }
        Ok(DensePolynomial::new(product))
    }

    /// The quotient and the remainder. The divisor must not be zero.
    pub fn divide(self, whole: &DensePolynomial, divisor: &DensePolynomial) -> Result<[DensePolynomial; 2], Stop> {
        let inverse = self.0.divide(&Fraction::number(1), &divisor.lead())?;
        let (mut rest, mut quotient) = (whole.0.clone(), Vec::new());
        while let Some(top) = (rest.len() >= divisor.0.len()).then(|| rest.pop()).flatten() {
            let next = self.0.multiply(&top, &inverse)?;
            for (own, other) in rest.iter_mut().rev().zip(divisor.0.iter().rev().skip(1)).filter(|_| !next.is_nil()) {
                *own = self.0.subtract(own, &self.0.multiply(&next, other)?)?;
            }
            quotient.push(next);
        }
        quotient.reverse();
        Ok([quotient, rest].map(DensePolynomial::new))
    }

    pub fn remainder(self, whole: &DensePolynomial, divisor: &DensePolynomial) -> Result<DensePolynomial, Stop> {
        self.divide(whole, divisor).map(|[_, remainder]| remainder)
    }

    /// The monic greatest common divisor g, and s with s·`left` ≡ g modulo `right`.
    pub fn gcd(self, left: &DensePolynomial, right: &DensePolynomial) -> Result<[DensePolynomial; 2], Stop> {
        let (mut first, mut second) =
            ([left.clone(), DensePolynomial::one()], [right.clone(), DensePolynomial::default()]);
        while !second[0].is_zero() {
            let [quotient, remainder] = self.divide(&first[0], &second[0])?;
            let factor = self.subtract(&first[1], &self.multiply(&quotient, &second[1])?)?;
            first = std::mem::replace(&mut second, [remainder, factor]);
        }
        let scale = self.0.divide(&Fraction::number(1), &first[0].lead())?;
        Ok([self.scale(&first[0], &scale)?, self.scale(&first[1], &scale)?])
    }

    /// `above`/`below` modulo a polynomial that is coprime to `below`.
    pub fn quotient_modulo(
        self,
        above: &DensePolynomial,
        below: &DensePolynomial,
        modulus: &DensePolynomial,
    ) -> Result<DensePolynomial, Stop> {
        let [common, inverse] = self.gcd(&self.remainder(below, modulus)?, modulus)?;
        if common.degree() > 0 {
            return Err(Stop::Undecided);
        }
        self.remainder(&self.multiply(&self.remainder(above, modulus)?, &inverse)?, modulus)
    }
}

/// Σ coefficient·pointᵏ, with the constant first.
pub fn polynomial_at(coefficients: &[Expr], point: &Expr) -> Expr {
    Expr::sum(coefficients.iter().zip(0..).map(|(coefficient, power): (&Expr, i64)| coefficient * point.pow(power)))
}

/// The coefficients of an expression that is a polynomial in a variable, constant first.
pub fn coefficients_in(expr: &Expr, name: &Name, budget: &Budget) -> Result<Option<Vec<Expr>>, Stop> {
    let field = FunctionField::new(budget);
    Ok(PolynomialRing(&field).read(expr, name)?.map(|polynomial| PolynomialRing(&field).coefficients(&polynomial)))
}
