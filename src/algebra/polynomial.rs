//! Polynomials in one variable whose coefficients are expressions.

use crate::base::{Budget, Ceiling, Stop, Truth};
use crate::expr::{Expr, Kind, Name, int};

/// A product takes the square of this in steps.
const HIGHEST_DEGREE: usize = 2000;

/// The coefficients, constant first. The last is not zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DensePolynomial(pub Vec<Expr>);

impl DensePolynomial {
    pub fn constant(value: Expr) -> Self {
        Self(if value.is(0) { Vec::new() } else { vec![value] })
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn coefficient(&self, power: usize) -> Expr {
        self.0.get(power).cloned().unwrap_or_else(|| int(0))
    }

    pub fn at(&self, value: &Expr) -> Expr {
        Expr::sum(self.0.iter().zip(0..).map(|(coefficient, power): (&Expr, i64)| coefficient * value.pow(power)))
    }

    pub fn derivative(&self) -> Self {
        Self(self.0.iter().zip(0..).skip(1).map(|(coefficient, power): (&Expr, i64)| coefficient * power).collect())
    }
}

/// The coefficients, as far as they are known. Its provided methods are the arithmetic of polynomials over them.
pub trait Field {
    fn budget(&self) -> &Budget;

    /// Collects an expression as a rational function of its calls and roots.
    fn collect(&self, expr: Expr) -> Result<Expr, Stop>;

    /// Whether an expression is zero wherever it is defined.
    fn is_nil(&self, expr: &Expr) -> Result<Truth, Stop>;

    /// A last coefficient that is zero for some values of the parameters only is kept.
    fn polynomial(&self, coefficients: impl IntoIterator<Item = Expr>) -> Result<DensePolynomial, Stop> {
        let mut kept =
            coefficients.into_iter().map(|coefficient| self.collect(coefficient)).collect::<Result<Vec<_>, _>>()?;
        while let Some(last) = kept.last() {
            if !self.is_nil(last)?.is_true() {
                break;
            }
            kept.pop();
        }
        Ok(DensePolynomial(kept))
    }

    /// None if the expression is not a polynomial in the variable, as it is written.
    fn read_polynomial(&self, expr: &Expr, name: &Name) -> Result<Option<DensePolynomial>, Stop> {
        if !expr.depends_on(name) {
            return Ok(Some(DensePolynomial::constant(expr.clone())));
        }
        let (operands, count): (Vec<&Expr>, _) = match expr.kind() {
            Kind::Variable(_) => return Ok(Some(DensePolynomial(vec![int(0), int(1)]))),
            Kind::Sum(list) | Kind::Product(list) => (list.iter().collect(), 1),
            Kind::Power(base, exponent) => match exponent.as_integer().and_then(|count| count.to_usize()) {
                Some(count) if count > HIGHEST_DEGREE => return Err(Stop::Size(Ceiling::Degree)),
                Some(count) if base.as_variable().is_some() => {
                    return Ok(Some(DensePolynomial([vec![int(0); count], vec![int(1)]].concat())));
                }
                Some(count) => (vec![base], count),
                None => return Ok(None),
            },
            _ => return Ok(None),
        };
        let is_sum = matches!(expr.kind(), Kind::Sum(_));
        let mut whole = DensePolynomial::constant(int((!is_sum).into()));
        for operand in operands {
            let Some(part) = self.read_polynomial(operand, name)? else { return Ok(None) };
            for _ in 0..count {
                whole = if is_sum { self.add(&whole, &part, &int(1))? } else { self.multiply(&whole, &part)? };
            }
        }
        Ok(Some(whole))
    }

    /// `left` + `factor`·`right`.
    fn add(&self, left: &DensePolynomial, right: &DensePolynomial, factor: &Expr) -> Result<DensePolynomial, Stop> {
        self.budget().spend(left.0.len().max(right.0.len()) as u64)?;
        self.polynomial(
            (0..left.0.len().max(right.0.len()))
                .map(|power| left.coefficient(power) + factor * right.coefficient(power)),
        )
    }

    fn multiply(&self, left: &DensePolynomial, right: &DensePolynomial) -> Result<DensePolynomial, Stop> {
        self.budget().spend((left.0.len() * right.0.len()) as u64)?;
        let coefficient = |power: usize| {
            Expr::sum(left.0.iter().take(power + 1).enumerate().map(|(k, own)| own * right.coefficient(power - k)))
        };
        self.polynomial((0..(left.0.len() + right.0.len()).saturating_sub(1)).map(coefficient))
    }

    /// The quotient and the remainder. The divisor must not be zero.
    fn divide(&self, whole: &DensePolynomial, divisor: &DensePolynomial) -> Result<[DensePolynomial; 2], Stop> {
        let lead = divisor.0.last().ok_or(Stop::Undecided)?;
        let (mut rest, mut quotient) = (whole.0.clone(), Vec::new());
        while rest.len() >= divisor.0.len() {
            self.budget().spend(divisor.0.len() as u64)?;
            let next = self.collect(rest.pop().unwrap_or_else(|| int(0)) / lead)?;
            for (own, other) in rest.iter_mut().rev().zip(divisor.0.iter().rev().skip(1)) {
                *own = self.collect(&*own - &next * other)?;
            }
            quotient.push(next);
        }
        Ok([self.polynomial(quotient.into_iter().rev())?, self.polynomial(rest)?])
    }

    /// A greatest common divisor g, and s with s·`left` ≡ g modulo `right`.
    fn gcd(&self, left: &DensePolynomial, right: &DensePolynomial) -> Result<[DensePolynomial; 2], Stop> {
        let (mut first, mut second) =
            ([left.clone(), DensePolynomial::constant(int(1))], [right.clone(), DensePolynomial::default()]);
        while !second[0].is_zero() {
            let [quotient, remainder] = self.divide(&first[0], &second[0])?;
            let factor = self.add(&first[1], &self.multiply(&quotient, &second[1])?, &int(-1))?;
            first = std::mem::replace(&mut second, [remainder, factor]);
        }
        let scale = first[0].0.last().map_or_else(|| int(1), Expr::recip);
        Ok([
            self.add(&DensePolynomial::default(), &first[0], &scale)?,
            self.add(&DensePolynomial::default(), &first[1], &scale)?,
        ])
    }

    /// s and t with s·`left` + t·`right` = `target` and s of lower degree than `right`, for coprime polynomials.
    fn bezout(
        &self,
        left: &DensePolynomial,
        right: &DensePolynomial,
        target: &DensePolynomial,
    ) -> Result<[DensePolynomial; 2], Stop> {
        let [_, inverse] = self.gcd(left, right)?;
        let [_, first] = self.divide(&self.multiply(&inverse, target)?, right)?;
        let [second, _] = self.divide(&self.add(target, &self.multiply(&first, left)?, &int(-1))?, right)?;
        Ok([first, second])
    }
}
