//! Rational functions: Hermite's reduction, and then logarithms and inverse tangents that do not jump.

use super::Formal;
use super::rules::{Found, Integrator};
use crate::algebra::{DensePolynomial, Field};
use crate::base::Truth;
use crate::calculus::kernels::{read_fraction, roots_of};
use crate::expr::{Expr, Name, Property, abs, atan, im, int, log, re};
use crate::outcome::Attempt;
use crate::regions::Context;

/// ∫ = `rational` + Σ over the factors of ∫ numerator/factor.
pub struct Reduced {
    pub rational: Expr,
    /// Each irreducible factor of the denominator, with the polynomial that gives the residue at its roots.
    pub factors: Vec<(DensePolynomial, DensePolynomial)>,
}

pub fn product_of(
    context: &Context,
    factors: impl IntoIterator<Item = (DensePolynomial, u32)>,
) -> Attempt<DensePolynomial> {
    let mut each = factors.into_iter().flat_map(|(factor, count)| std::iter::repeat_n(factor, count as usize));
    each.try_fold(DensePolynomial::constant(int(1)), |product, factor| Ok(context.multiply(&product, &factor)?))
}

pub fn reduce(context: &Context, expr: &Expr, name: &Name) -> Attempt<Option<Reduced>> {
    let Some((above, mut factors)) = read_fraction(context, expr, name)? else { return Ok(None) };
    let x = Expr::variable(name.clone());
    let [whole, mut above] = context.divide(&above, &product_of(context, factors.clone())?)?;
    let mut rational =
        Expr::sum(whole.0.iter().zip(1..).map(|(coefficient, power): (&Expr, i64)| coefficient * x.pow(power) / power));
    for place in 0..factors.len() {
        let (factor, count) = factors[place].clone();
        factors[place].1 = 0;
        let others = product_of(context, factors.clone())?;
        for power in (1..i64::from(count)).rev() {
            let target = context.add(&DensePolynomial::default(), &above, &(int(-1) / power))?;
            let [b, c] = context.bezout(&context.multiply(&others, &factor.derivative())?, &factor, &target)?;
            rational = rational + b.at(&x) / factor.at(&x).pow(power);
            let scaled = context.add(&DensePolynomial::default(), &c, &int(-power))?;
            above = context.add(&scaled, &context.multiply(&others, &b.derivative())?, &int(-1))?;
        }
        factors[place].1 = 1;
    }
    let slope = product_of(context, factors.clone())?.derivative();
    let mut residues = Vec::new();
    for (factor, _) in factors {
        let [residue, _] = context.bezout(&slope, &factor, &above)?;
        residues.extend((!residue.is_zero()).then_some((factor, residue)));
    }
    Ok(Some(Reduced { rational, factors: residues }))
}

/// Each root with its residue.
pub fn poles_of(
    context: &Context,
    factor: &DensePolynomial,
    residue: &DensePolynomial,
) -> Attempt<Option<Vec<[Expr; 2]>>> {
    let pole = |root: Expr| Ok([context.normal(&residue.at(&root))?, root]);
    roots_of(context, factor)?.map(|roots| roots.into_iter().map(pole).collect()).transpose()
}

pub fn constant_parts(context: &Context, value: &Expr) -> Attempt<[Expr; 2]> {
    Ok([context.normal(&re(value))?, context.normal(&im(value))?])
}

impl Integrator {
    pub fn rational(&self, expr: &Expr) -> Found {
        let Some(Reduced { mut rational, factors }) = reduce(&self.context, expr, &self.name)? else { return Ok(None) };
        for (factor, residue) in &factors {
            let Some(part) = self.logarithmic_part(factor, residue)? else { return Ok(None) };
            rational = rational + part;
        }
        let is_plain = |(factor, _): &(DensePolynomial, DensePolynomial)| {
            factor.0.iter().all(|coefficient| coefficient.as_number().is_some())
        };
        Ok(Some(Formal { expr: rational, is_smooth: self.is_real && factors.iter().all(is_plain) }))
    }

    fn has_real_coefficients(&self, polynomial: &DensePolynomial) -> Attempt<bool> {
        polynomial.0.iter().try_fold(true, |all, coefficient| {
            Ok(all && self.context.entails(&coefficient.has(Property::Real))?.is_true())
        })
    }

    fn logarithm(&self, polynomial: &DensePolynomial) -> Attempt<Expr> {
        let value = polynomial.at(&self.variable());
        let may_change_sign = self.is_real
            && self.has_real_coefficients(polynomial)?
            && !self.context.entails(&value.above(0))?.is_true();
        Ok(log(if may_change_sign { abs(value) } else { value }))
    }

    fn logarithmic_part(&self, factor: &DensePolynomial, residue: &DensePolynomial) -> Attempt<Option<Expr>> {
        let (context, x) = (&self.context, self.variable());
        let is_real = self.has_real_coefficients(factor)? && self.has_real_coefficients(residue)?;
        if residue.degree() == 0 && (is_real || factor.degree() == 1) {
            return Ok(Some(residue.coefficient(0) * self.logarithm(factor)?));
        }
        if is_real
            && factor.degree() > 2
            && let Some(part) = self.by_two_residues(factor, residue)?
        {
            return Ok(Some(part));
        }
        let Some(poles) = poles_of(context, factor, residue)? else { return self.over_cubic(factor, residue) };
        let mut sides = Vec::new();
        for [_, root] in &poles {
            let height = im(root);
            sides.push(
                context
                    .decide(&height.above(0))?
                    .decided()
                    .ok()
                    .zip(context.decide(&height.below(0))?.decided().ok())
                    .filter(|_| is_real),
            );
        }
        let mut terms = Vec::new();
        for ([residue, root], side) in poles.iter().zip(&sides) {
            terms.push(match side.filter(|_| !sides.contains(&None)) {
                Some((false, true)) => continue,
                // A root and its conjugate together.
                Some((true, _)) => {
                    let ([a, b], [p, q]) = (constant_parts(context, root)?, constant_parts(context, residue)?);
                    let square = context.polynomial([a.pow(2) + b.pow(2), -2 * &a, int(1)])?;
                    p * log(square.at(&x)) - 2 * q * atan(context.collect((&x - a) / b)?)
                }
                _ => residue * self.logarithm(&DensePolynomial(vec![-root, int(1)]))?,
            });
        }
        Ok(Some(Expr::sum(terms)))
    }

    /// If the residues are the two roots of a quadratic, each is the coefficient of the logarithm of a
    /// common divisor (Rothstein and Trager).
    fn by_two_residues(&self, factor: &DensePolynomial, residue: &DensePolynomial) -> Attempt<Option<Expr>> {
        let context = &self.context;
        let [_, square] = context.divide(&context.multiply(residue, residue)?, factor)?;
        let [slope, rest] = context.divide(&square, residue)?;
        if slope.degree() > 0 || rest.degree() > 0 {
            return Ok(None);
        }
        let quadratic = DensePolynomial(vec![-rest.coefficient(0), -slope.coefficient(0), int(1)]);
        let mut terms = Vec::new();
        for value in roots_of(context, &quadratic)?.unwrap_or_default() {
            let [divisor, _] =
                context.gcd(factor, &context.add(residue, &DensePolynomial::constant(value.clone()), &int(-1))?)?;
            let [p, q] = constant_parts(context, &value)?;
            match context.is_zero(&q)? {
                Truth::Unknown => return Ok(None),
                Truth::True => terms.push(value * self.logarithm(&divisor)?),
                Truth::False => {
                    let parts = divisor
                        .0
                        .iter()
                        .map(|coefficient| constant_parts(context, coefficient))
                        .collect::<Result<Vec<_>, _>>()?;
                    let [real, imaginary] =
                        [0, 1].map(|side| context.polynomial(parts.iter().map(|pair| pair[side].clone())));
                    return Ok(Some(p * self.logarithm(factor)? + q * self.angle(&real?, &imaginary?)?));
                }
            }
        }
        Ok(Some(Expr::sum(terms)))
    }

    /// i·log((a + i·b)/(a − i·b)) as inverse tangents of polynomials, up to a constant (Rioboo).
    fn angle(&self, a: &DensePolynomial, b: &DensePolynomial) -> Attempt<Expr> {
        let (context, x) = (&self.context, self.variable());
        let negated = |polynomial: &DensePolynomial| context.add(&DensePolynomial::default(), polynomial, &int(-1));
        let [quotient, remainder] = context.divide(a, b)?;
        if remainder.is_zero() {
            return Ok(2 * atan(quotient.at(&x)));
        }
        if a.degree() < b.degree() {
            return self.angle(&negated(b)?, a);
        }
        // b·d − a·c = g.
        let [g, d] = context.gcd(b, a)?;
        let [c, _] = context.divide(&context.add(&context.multiply(b, &d)?, &g, &int(-1))?, a)?;
        let [tangent, _] =
            context.divide(&context.add(&context.multiply(a, &d)?, &context.multiply(b, &c)?, &int(1))?, &g)?;
        Ok(2 * atan(tangent.at(&x)) + if c.is_zero() { int(0) } else { self.angle(&d, &c)? })
    }
}
