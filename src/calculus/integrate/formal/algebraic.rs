//! What Hermite's reduction leaves of a rational function times a root: logarithms and inverse tangents, if anything.

use super::reduction::Hyperexponential;
use super::{Found, Integrator};
use crate::algebra::{
    DensePolynomial, Fraction, Generators, PolynomialRing, PrincipalPart, coefficients_in, combination,
    coprime_factors, partial_fractions, polynomial_at, radical_roots,
};
use crate::calculus::kernels::{is_rational, line};
use crate::expr::{Expr, asin, asinh, atan, common_measure, int, log, ratio, sqrt};
use crate::outcome::{Attempt, Gap};
use rug::{Integer, Rational};

/// A root y of a polynomial, as it stands in the integrand.
struct Curve<'a> {
    root: Expr,
    index: i64,
    /// Its power.
    radicand: Expr,
    powers: &'a [(Expr, Expr)],
}

impl Integrator<'_> {
    pub(super) fn algebraic(&self, rational: &Expr, factor: &Hyperexponential) -> Found {
        let exponents =
            factor.powers.iter().map(|(_, exponent)| exponent.as_number().cloned()).collect::<Option<Vec<_>>>();
        let Some(index) = exponents.and_then(|all| common_measure(&all).denom().to_i64()) else { return Ok(None) };
        let plain = Expr::product(factor.powers.iter().map(|(base, exponent)| base.pow(exponent * index)));
        // If the power of H is no polynomial, H is the principal root times something constant between its jumps.
        let scale = self.as_rational(&(factor.value.pow(index) / &plain))?.filter(|scale| !self.varies(scale));
        let (root, radicand) = scale.map_or_else(
            || (plain.pow(ratio(1, index)), plain.clone()),
            |scale| (factor.value.clone(), scale * &plain),
        );
        let (outside, curve) = (&factor.value / &root, Curve { root, index, radicand, powers: &factor.powers });
        let degrees = factor.powers.iter().map(|(base, _)| {
            Ok(coefficients_in(base, &self.name, &self.context.budget)?.map_or(0, |all| all.len() - 1))
        });
        let found = match (index, &degrees.collect::<Attempt<Vec<_>>>()?[..]) {
            (2, [2] | [1, 1]) => self.over_conic(&(rational * &curve.radicand), &curve)?,
            (_, [1]) => self.by_rationalising(rational, &curve)?,
            (_, [1, 1]) if (&factor.powers[0].1 + &factor.powers[1].1).is(1) => {
                self.by_rationalising(rational, &curve)?
            }
            _ => match self.context.optional(self.by_symmetry(rational, &curve))?.flatten() {
                None if index == 2 => self.by_tangents(&(rational * &curve.radicand), &curve)?,
                found => found,
            },
        };
        Ok(found.map(|found| found.expanded_product(&outside)))
    }

    /// An expression as a rational function, if its roots cancel.
    pub(super) fn as_rational(&self, expr: &Expr) -> Attempt<Option<Expr>> {
        let field = self.field();
        field.expect_roots(expr)?;
        Ok(Some(field.write_factored(&field.read(expr)?)?).filter(|value| is_rational(value, &self.name)))
    }

    /// A root s of a line, or of a quotient of two, makes x a rational function of s.
    fn by_rationalising(&self, rational: &Expr, curve: &Curve) -> Found {
        let (n, t, (first, exponent)) = (curve.index, self.variable(), &curve.powers[0]);
        let j = (exponent * n).as_integer().and_then(Integer::to_i64).ok_or(Gap::NoMethod)?;
        let m = (1..n).find(|m| m * j % n == 1).ok_or(Gap::NoMethod)?;
        let second = curve.powers.get(1).map_or(int(1), |(base, _)| base.clone());
        let s = curve.root.pow(m) / (first.pow(m * j / n) * second.pow(m - m * j / n));
        let scale = self.as_rational(&(s.pow(n) * &second / first))?.ok_or(Gap::NoMethod)?;
        let cofactor = self.as_rational(&(&curve.root / s.pow(j)))?.ok_or(Gap::NoMethod)?;
        let ([a, b], [c, d]) =
            line(&(scale * first), &self.name).zip(line(&second, &self.name)).ok_or(Gap::NoMethod)?;
        let inverse = (c * t.pow(n) - a) / (b - d * t.pow(n));
        let integrand = self
            .as_rational(&((rational * cofactor).at(&self.name, &inverse) * t.pow(j) * self.slope(&inverse)?))?
            .ok_or(Gap::NoMethod)?;
        Ok(self
            .substituting(&s, &(rational * &curve.root), &integrand)
            .integrate(&integrand)?
            .map(|found| found.at(&self.name, &s)))
    }

    /// The integral of r/y, where y² is quadratic and r has simple poles and is bounded at infinity.
    fn over_conic(&self, rational: &Expr, curve: &Curve) -> Found {
        let field = self.field();
        let ring = PolynomialRing(&field);
        let (whole, parts) = partial_fractions(ring, &field.read(rational)?, field.slot(&self.name)?)?;
        let conic = ring.read(&curve.radicand, &self.name)?.ok_or(Gap::NoMethod)?;
        let mut terms = vec![
            field.write_factored(&whole.coefficient(0))?
                * if whole.is_zero() { int(0) } else { self.over_root(&ring.coefficients(&conic), curve)? },
        ];
        for PrincipalPart { factor, numerators } in parts {
            let residue = ring.quotient_modulo(&numerators[0], &ring.derivative(&factor)?, &factor)?;
            for own in self.real_factors(&ring.coefficients(&factor))? {
                let own = DensePolynomial::new(
                    own.iter().map(|coefficient| field.read(coefficient)).collect::<Result<_, _>>()?,
                );
                let above = ring.remainder(&ring.multiply(&residue, &ring.derivative(&own)?)?, &own)?;
                terms.push(self.at_poles(ring, [&above, &own], &conic, &curve.root)?);
            }
        }
        Ok(Some(Expr::sum(terms)))
    }

    /// The integral of 1/y.
    fn over_root(&self, coefficients: &[Expr], curve: &Curve) -> Attempt<Expr> {
        let ([c, b, a], y, x) =
            (<&[Expr; 3]>::try_from(coefficients).map_err(|_| Gap::NoMethod)?, &curve.root, self.variable());
        let (slope, gap, (base, power)) =
            (2 * a * &x + b, self.context.collect(b.pow(2) - 4 * a * c)?, y.split_exponent());
        let is_principal = power == ratio(1, 2) && (self.is_principal || base == 1 - x.pow(2) || base == 1 + x.pow(2));
        let tidy = |value: Expr| self.context.collect(value);
        if self.looks_negative(a)? {
            let root = self.some_root(&-a, 2)?;
            return Ok(if is_principal && self.context.proves(&a.below(0).and(&gap.above(0)))? {
                let argument = tidy(-slope / self.context.normal(&sqrt(gap))?)?;
                asin(argument) / sqrt(-a)
            } else if is_principal && self.is_principal && !c.is(0) && !self.looks_negative(c)? {
                // By the half angle, which has no pole at the ends.
                2 * atan(&root * x / (sqrt(c) + y)) / root
            } else {
                atan(tidy(-slope / (2 * &root))? / y) / root
            });
        }
        if is_principal && self.context.proves(&a.above(0).and(&gap.below(0)))? {
            return Ok(asinh(tidy(slope / self.context.normal(&sqrt(-gap))?)?) / sqrt(a));
        }
        let root = self.some_root(a, 2)?;
        Ok(log(tidy(slope / (2 * &root))? + y) / root)
    }

    /// The integral of n/(q·y), for q of degree one or two. Two members q − λ·y² of the pencil are squares κ·l², and
    /// u = l/y has the differential of 1/(λ + κ·u²).
    fn at_poles(
        &self,
        ring: PolynomialRing,
        [above, below]: [&DensePolynomial; 2],
        conic: &DensePolynomial,
        y: &Expr,
    ) -> Attempt<Expr> {
        let (field, x) = (ring.0, self.variable());
        let (q, p) = (ring.coefficients(below), ring.coefficients(conic));
        if let [start, slope] = &q[..] {
            // The polar line l of the pole r has l² − y(r)²·y² = (b² − 4·a·c)·(x − r)²/4.
            let (r, scale) = (-start / slope, field.write(&above.coefficient(0)) / slope);
            let (polar, square) =
                (&p[0] + &p[1] * (&x + &r) / 2 + &p[2] * &r * &x, self.context.collect(polynomial_at(&p, &r))?);
            return self.over_quadratic(&-scale, [&square, &int(0), &int(-1)], &(self.context.collect(polar)? / y));
        }
        let pencil = [
            q[1].pow(2) - 4 * &q[0] * &q[2],
            4 * (&q[0] * &p[2] + &q[2] * &p[0]) - 2 * &q[1] * &p[1],
            p[1].pow(2) - 4 * &p[0] * &p[2],
        ];
        let root = self.some_root(&(pencil[1].pow(2) - 4 * &pencil[0] * &pencil[2]), 2)?;
        let (mut columns, mut parts) = (Vec::new(), Vec::new());
        for side in [1, -1] {
            let lambda = field.read(&((side * &root - &pencil[1]) / (2 * &pencil[2])))?;
            let square = ring.subtract(below, &ring.scale(conic, &lambda)?)?;
            let l = if square.degree() == 2 {
                &x + field.write(&field.divide(&square.coefficient(1), &square.lead())?) / 2
            } else {
                int(1)
            };
            let radicand = polynomial_at(&p, &x);
            columns.push(field.read(&(self.slope(&l)? * &radicand - &l * self.slope(&radicand)? / 2))?);
            parts.push(([field.write(&lambda), field.write(&square.lead())], l));
        }
        let slot = field.slot(&self.name)?;
        let weights = combination(field, &columns, &ring.at(above, &Fraction::generator(slot))?, &|own| own == slot)?
            .ok_or(Gap::NoMethod)?;
        let term = |(weight, ([lambda, kappa], l)): (&Fraction, ([Expr; 2], Expr))| {
            self.over_quadratic(&field.write(weight), [&lambda, &int(0), &kappa], &(l / y))
        };
        Ok(Expr::sum(
            weights.iter().zip(parts).filter(|(weight, _)| !weight.is_nil()).map(term).collect::<Attempt<Vec<_>>>()?,
        ))
    }

    /// If yⁿ is xᵐ times a polynomial in xᵏ, each part of the integrand with one residue of its powers is a function of
    /// xᵏ times a root. This covers Chebyshev's binomials.
    fn by_symmetry(&self, rational: &Expr, curve: &Curve) -> Found {
        let (field, x, n) = (self.field(), self.variable(), curve.index);
        let (ring, slot) = (PolynomialRing(&field), field.slot(&self.name)?);
        let used = |polynomial: &DensePolynomial| {
            Vec::from_iter((0..=polynomial.degree()).filter(|power| !polynomial.coefficient(*power).is_nil()))
        };
        let spacing =
            |powers: &[usize]| powers.iter().fold(Integer::new(), |all, power| all.gcd_u((power - powers[0]) as u32));
        let (radicand, value) =
            (ring.read(&curve.radicand, &self.name)?.ok_or(Gap::NoMethod)?, field.read(&(rational * &x))?);
        let (above, below) =
            (DensePolynomial::of(&value.numerator, slot)?, DensePolynomial::of(&value.denominator, slot)?);
        let Some(k) = spacing(&used(&radicand)).gcd(&spacing(&used(&below))).to_usize().filter(|k| *k > 1) else {
            return Ok(None);
        };
        let thinned = |polynomial: &DensePolynomial, first: usize| {
            polynomial_at(&Vec::from_iter(ring.coefficients(polynomial).into_iter().skip(first).step_by(k)), &x)
        };
        let (m, lowest, mut terms) = (used(&radicand)[0], used(&below)[0], Vec::new());
        let (inner, base) = (x.pow(k as i64), self.context.collect(thinned(&radicand, m))?);
        for class in (0..k).filter(|class| used(&above).iter().any(|power| power % k == *class)) {
            // The root x^shift·y has the power u^exponent·base for u = xᵏ, once it is raised to `order`.
            let shift = class as i64 - lowest as i64;
            let exponent = Rational::from((shift * n + m as i64, k as i64));
            let order = exponent.denom().to_i64().ok_or(Gap::NoMethod)?;
            let formal = x.pow(exponent.numer().to_i64().ok_or(Gap::NoMethod)?) * base.pow(order);
            let integrand =
                thinned(&above, class) / (thinned(&below, lowest) * k as i64 * &x) * formal.pow(ratio(1, n * order));
            let back = |part: &Expr| match part.split_exponent() {
                _ if *part == x => Some(inner.clone()),
                (own, power) => {
                    (own == formal && part.is_root()).then(|| (x.pow(shift) * &curve.root).pow(power * n * order))
                }
            };
            let Some(found) = self.on_any_branch().integrate(&integrand)? else { return Ok(None) };
            terms.push(found.replace(&back));
        }
        Ok(Some(Expr::sum(terms)))
    }

    /// r/y on a curve of higher genus is elementary only where its poles are points of finite order. Then it is a sum of
    /// differentials of atanh(l/y), where l touches y at a pole.
    fn by_tangents(&self, rational: &Expr, curve: &Curve) -> Found {
        let (field, x) = (self.field(), self.variable());
        let (ring, slot) = (PolynomialRing(&field), field.slot(&self.name)?);
        let (radicand, target) = (&curve.radicand, field.read(rational)?);
        let (mut columns, mut parts) = (Vec::new(), Vec::new());
        for (factor, _) in coprime_factors(ring, &target.denominator, slot)? {
            for pole in radical_roots(&ring.coefficients(&factor)).filter(|_| factor.degree() <= 2).unwrap_or_default()
            {
                let square = field.write(&field.read(&radicand.at(&self.name, &pole))?);
                let [first, second] = [self.slope(radicand)?, self.slope(&self.slope(radicand)?)?]
                    .map(|own| own.at(&self.name, &pole) / &square);
                let (t, mut l) = (&x - &pole, int(0));
                for term in [int(1), &first * &t / 2, (second / 4 - first.pow(2) / 8) * t.pow(2)] {
                    l = field.write_factored(&field.read(&(l + term))?)?;
                    columns.push(field.read(
                        &((self.slope(&l)? * radicand - &l * self.slope(radicand)? / 2)
                            / (radicand - &square * l.pow(2))),
                    )?);
                    parts.push((square.clone(), l.clone()));
                }
            }
        }
        let Some(weights) = combination(&field, &columns, &target, &|own| own == slot)? else { return Ok(None) };
        let term = |(weight, (square, l)): (&Fraction, (Expr, Expr))| {
            self.over_quadratic(&field.write(weight), [&int(1), &int(0), &-square], &(l / &curve.root))
        };
        Ok(Some(Expr::sum(
            weights.iter().zip(parts).filter(|(weight, _)| !weight.is_nil()).map(term).collect::<Attempt<Vec<_>>>()?,
        )))
    }
}
