//! Rational functions: Hermite's reduction, and then logarithms and inverse tangents in real form (Bronstein, 2005,
//! chapter 2).

use super::{Found, Integrator, has_nested_root};
use crate::algebra::{
    DensePolynomial, Fraction, FunctionField, Generators, PolynomialRing, PrincipalPart, in_lowest_terms,
    partial_fractions, polynomial_at,
};
use crate::calculus::kernels::{is_rational, line};
use crate::calculus::solve::{Naming, polynomial_roots};
use crate::expr::{Condition, Expr, Property, abs, atan, atanh, cos, im, int, log, pi, ratio, re};
use crate::numeric::{Evaluator, SCREENING_PRECISION};
use crate::outcome::{Attempt, Gap, Obstacle, Technique};
use crate::simplify::shortest;
use rug::Integer;
use std::cmp::Ordering;

impl Integrator<'_> {
    pub(super) fn rational(&self, expr: &Expr) -> Found {
        if !is_rational(expr, &self.name) {
            return Ok(None);
        }
        // A high power of a sum stays whole, or is the one in whose powers the rest is written.
        let height = |factor: &&Expr| {
            factor
                .split_exponent()
                .1
                .as_integer()
                .and_then(Integer::to_i64)
                .filter(|_| factor.split_exponent().0.terms().len() > 1)
                .map(i64::abs)
        };
        let highest = expr
            .factors()
            .iter()
            .filter(|factor| height(factor) > Some(1))
            .max_by_key(height)
            .map(Expr::split_exponent);
        let mut short = None;
        if let Some((base, power)) = highest.filter(|_| expr.factors().len() > 1) {
            short = match line(&base, &self.name) {
                Some([start, slope]) if !power.has_minus_sign() && expr.is_total() => {
                    let moved = expr.replace(&|part| {
                        (*part == base)
                            .then(|| self.variable())
                            .or((*part == self.variable()).then(|| (part - &start) / &slope))
                    });
                    Some(self.by_partial_fractions(&(moved / slope))?.at(&self.name, &base))
                }
                Some(_) => None,
                None => self.substitute(expr, &base)?,
            };
        }
        if short.as_ref().is_some_and(|short| short.size() <= 2 * expr.size()) {
            return Ok(short);
        }
        if let Some(found) = self.by_power_substitution(expr)? {
            return Ok(Some(found));
        }
        let long = self.by_partial_fractions(expr)?;
        Ok(short.into_iter().chain([long]).min_by_key(Expr::size))
    }

    /// A polynomial as an expression, with each coefficient in its factors.
    fn written(&self, field: &FunctionField, polynomial: &DensePolynomial) -> Attempt<Expr> {
        let coefficients = polynomial.0.iter().map(|own| field.write_factored(own)).collect::<Result<Vec<_>, _>>()?;
        Ok(polynomial_at(&coefficients, &self.variable()))
    }

    /// A polynomial without its denominators and its common factor.
    fn primitive_part(&self, field: &FunctionField, polynomial: &DensePolynomial) -> Attempt<Expr> {
        let value = PolynomialRing(field).at(polynomial, &field.read(&self.variable())?)?;
        let (_, factors) = field.factors(&value.numerator.into())?;
        Ok(Expr::product(
            factors
                .iter()
                .map(|(factor, count)| field.write_polynomial(factor).pow(*count))
                .filter(|factor| self.varies(factor)),
        ))
    }

    fn by_partial_fractions(&self, expr: &Expr) -> Attempt<Expr> {
        let field = self.field();
        let (ring, slot) = (PolynomialRing(&field), field.slot(&self.name)?);
        let (whole, parts) = partial_fractions(ring, &in_lowest_terms(ring, field.read(expr)?, slot)?, slot)?;
        let raised = whole.0.iter().zip(1..).map(|(own, power)| field.scale(own, (1, power)));
        let raised = [Ok(Fraction::number(0))].into_iter().chain(raised).collect::<Result<_, _>>()?;
        let (mut terms, mut shown) =
            (vec![self.written(&field, &DensePolynomial::new(raised))?], vec![self.written(&field, &whole)?]);
        for PrincipalPart { factor, mut numerators } in parts {
            let (slope, base) =
                (ring.derivative(&factor)?, polynomial_at(&ring.coefficients(&factor), &self.variable()));
            for (numerator, power) in numerators.iter().zip(1..).filter(|_| self.context.explains) {
                shown.push(self.written(&field, numerator)? / base.pow(power));
            }
            // With n = a·p + b·p′, n/pᵏ⁺¹ = (a + b′/k)/pᵏ − (b/(k·pᵏ))′.
            while let [.., before, last] = &numerators[..] {
                let (b, k) = (ring.quotient_modulo(last, &slope, &factor)?, numerators.len() - 1);
                let [a, _] = ring.divide(&ring.subtract(last, &ring.multiply(&b, &slope)?)?, &factor)?;
                let b = ring.scale(&b, &Fraction::number((1, k as u32)))?;
                numerators[k - 1] = ring.add(before, &ring.add(&a, &ring.derivative(&b)?)?)?;
                numerators.pop();
                terms.push(-field.write_factored(&ring.at(&b, &Fraction::generator(slot))?)? / base.pow(k as i64));
            }
            terms.push(self.logarithmic_part(&field, &numerators[0], &factor)?);
        }
        if Expr::sum(shown.clone()).terms().len() > 1 {
            self.note(
                if expr.is_total() { Technique::Expanded } else { Technique::PartialFractions },
                &[expr, &Expr::sum(shown)],
            );
        }
        Ok(Expr::sum(terms))
    }

    /// The integral of a proper fraction whose denominator has no double root.
    fn logarithmic_part(
        &self,
        field: &FunctionField,
        above: &DensePolynomial,
        below: &DensePolynomial,
    ) -> Attempt<Expr> {
        let (ring, slope) = (PolynomialRing(field), PolynomialRing(field).derivative(below)?);
        let [multiple, rest] = ring.divide(above, &slope)?;
        let logarithm = field.write_factored(&multiple.coefficient(0))? * log(self.primitive_part(field, below)?);
        if rest.is_zero() {
            return Ok(logarithm);
        }
        if let [c, b, a] = &ring.coefficients(below)[..] {
            return Ok(
                logarithm + self.over_quadratic(&field.write(&rest.coefficient(0)), [c, b, a], &self.variable())?
            );
        }
        let residue = ring.quotient_modulo(&rest, &slope, below)?;
        if let Some(angles) = self.by_two_residues(field, &residue, below)? {
            return Ok(logarithm + angles);
        }
        let mut terms = vec![logarithm];
        for factor in self.real_factors(&ring.coefficients(below))? {
            let factor = DensePolynomial::new(factor.iter().map(|own| field.read(own)).collect::<Result<_, _>>()?);
            // The sum of residue/(x − α) over the factor's roots α.
            let above = ring.remainder(&ring.multiply(&residue, &ring.derivative(&factor)?)?, &factor)?;
            terms.push(self.logarithmic_part(field, &above, &factor)?);
        }
        Ok(Expr::sum(terms))
    }

    /// The integral of scale/(c + b·u + a·u²) in u.
    pub(super) fn over_quadratic(&self, scale: &Expr, [c, b, a]: [&Expr; 3], u: &Expr) -> Attempt<Expr> {
        let (field, discriminant) = (self.field(), 4 * a * c - b.pow(2));
        let is_hyperbolic = self.looks_negative(&discriminant)?;
        let root = self.some_root(&if is_hyperbolic { -discriminant } else { discriminant }, 2)?;
        let tidy = |value: Expr| {
            if has_nested_root(&value) || value.has_named_root() { Ok(value) } else { self.context.collect(value) }
        };
        let (scale, stand_in) =
            (tidy(2 * field.write_factored(&field.read(scale)?)? / &root)?, Expr::variable("#argument"));
        let argument = tidy((2 * a * &stand_in + b) / root)?.at(&"#argument".into(), u);
        let (scale, argument) = if argument.has_minus_sign() { (-scale, -argument) } else { (scale, argument) };
        Ok(if is_hyperbolic { -scale * atanh(argument) } else { scale * atan(argument) })
    }

    /// If the residues are ±√d, Euclid's algorithm gives the two factors a ± √d·b to which they belong (Cornacchia).
    fn by_two_residues(&self, field: &FunctionField, residue: &DensePolynomial, below: &DensePolynomial) -> Found {
        let ring = PolynomialRing(field);
        let square = ring.remainder(&ring.multiply(residue, residue)?, below)?;
        if square.degree() > 0 {
            return Ok(None);
        }
        let (mut first, mut second) =
            ([below.clone(), DensePolynomial::default()], [residue.clone(), DensePolynomial::one()]);
        while 2 * second[0].degree() > below.degree() {
            let [quotient, remainder] = ring.divide(&first[0], &second[0])?;
            let factor = ring.subtract(&first[1], &ring.multiply(&quotient, &second[1])?)?;
            first = std::mem::replace(&mut second, [remainder, factor]);
        }
        let ([a, b], square) = (second, field.write(&square.coefficient(0)));
        let is_angle = self.looks_negative(&square)?;
        let root = self.some_root(&if is_angle { -square } else { square }, 2)?;
        let b = ring.scale(&b, &field.read(&root)?)?;
        if is_angle {
            return Ok(Some((-2 * root).expanded_product(&self.angle(field, &a, &b)?)));
        }
        let [minus, plus] = [ring.subtract(&a, &b)?, ring.add(&a, &b)?].map(|side| self.primitive_part(field, &side));
        Ok(Some(root * log(minus? / plus?)))
    }

    /// atan(a/b), up to a constant between its jumps, as inverse tangents of polynomials (Rioboo).
    fn angle(&self, field: &FunctionField, a: &DensePolynomial, b: &DensePolynomial) -> Attempt<Expr> {
        let (ring, x) = (PolynomialRing(field), field.read(&self.variable())?);
        let tangent = |polynomial: &DensePolynomial| {
            Ok::<_, Obstacle>(atan(self.context.collect(field.write(&ring.at(polynomial, &x)?))?))
        };
        let [quotient, remainder] = ring.divide(a, b)?;
        if remainder.is_zero() {
            return tangent(&quotient);
        }
        if a.degree() < b.degree() {
            return Ok(-self.angle(field, b, a)?);
        }
        // b·d − a·c = g.
        let [g, d] = ring.gcd(b, a)?;
        let [c, _] = ring.divide(&ring.subtract(&ring.multiply(b, &d)?, &g)?, a)?;
        let [first, _] = ring.divide(&ring.add(&ring.multiply(a, &d)?, &ring.multiply(b, &c)?)?, &g)?;
        Ok(tangent(&first)? + if c.is_zero() { int(0) } else { self.angle(field, &d, &c)? })
    }

    pub(super) fn real_factors(&self, coefficients: &[Expr]) -> Attempt<Vec<Vec<Expr>>> {
        let (degree, context) = (coefficients.len() - 1, &self.context);
        let monic = coefficients
            .iter()
            .map(|own| context.collect(own / &coefficients[degree]))
            .collect::<Result<Vec<_>, _>>()?;
        let pair = |sum: Expr, product: Expr| vec![product, -sum, int(1)];
        if degree <= 2 {
            return Ok(vec![monic]);
        }
        if monic[1..degree].iter().all(|own| own.is(0)) {
            let (is_negative, n) = (self.looks_negative(&monic[0])?, degree as i64);
            let size = self.some_root(&if is_negative { -&monic[0] } else { monic[0].clone() }, n)?;
            let factor = |k: i64| {
                Ok(match k {
                    0 => vec![-&size, int(1)],
                    _ if k == n => vec![size.clone(), int(1)],
                    _ => pair(2 * &size * shortest(&cos(pi() * ratio(k, n)), context)?, size.pow(2)),
                })
            };
            return (i64::from(!is_negative)..=n).step_by(2).map(factor).collect();
        }
        if let [c, odd, b, other, _] = &monic[..]
            && odd.is(0)
            && other.is(0)
        {
            let discriminant = b.pow(2) - 4 * c;
            if !self.looks_negative(&discriminant)?
                || (discriminant.has_variables() && !context.proves(&discriminant.below(0))?)
            {
                let root = self.some_root(&discriminant, 2)?;
                return Ok([1, -1].map(|side| pair(int(0), (b + side * &root) / 2)).into());
            }
            let product = self.some_root(c, 2)?;
            let sum = self.some_root(&(2 * &product - b), 2)?;
            return Ok(vec![pair(sum.clone(), product.clone()), pair(-sum, product)]);
        }
        let roots = polynomial_roots(&monic, &self.name, Naming::Eagerly, context)?.ok_or(Gap::NoMethod)?;
        let is_real = context.proves(&Condition::all(monic.iter().map(|own| own.has(Property::Real))))?;
        let (evaluator, mut factors) = (Evaluator::for_constants(&context.budget), Vec::new());
        for root in &roots {
            let side = (is_real && !root.has_variables())
                .then(|| evaluator.ball(root, SCREENING_PRECISION))
                .transpose()?
                .and_then(|ball| ball.im().sign());
            match side {
                Some(Ordering::Less) => {}
                Some(Ordering::Greater) if degree == 3 => {
                    factors.push(pair(-&monic[2] - &roots[0], &monic[1] + (&monic[2] + &roots[0]) * &roots[0]))
                }
                Some(Ordering::Greater) if root.has_named_root() => {
                    factors.push(pair(2 * re(root), re(root).pow(2) + im(root).pow(2)))
                }
                Some(Ordering::Greater) => {
                    factors.push(pair(shortest(&(2 * re(root)), context)?, shortest(&abs(root).pow(2), context)?))
                }
                _ => factors.push(vec![-root, int(1)]),
            }
        }
        Ok(factors)
    }
}
