//! Rational functions of x and of a root of a linear or a quadratic polynomial.

use rug::Integer;

use super::rational::product_of;
use super::rules::{Found, Integrator, rough};
use crate::algebra::{DensePolynomial, Field};
use crate::base::Stop;
use crate::calculus::derivative::derivative;
use crate::calculus::kernels::{read_fraction, roots_of};
use crate::calculus::series::Expander;
use crate::expr::*;
use crate::outcome::{Attempt, Obstacle};

impl Integrator {
    /// The bases whose roots occur, and their common index.
    fn radicands(&self, expr: &Expr) -> (Vec<Expr>, Integer) {
        let (mut bases, mut index) = (Vec::new(), Integer::from(1));
        for (base, power) in expr.subexpressions().iter().filter(|part| self.varies(part)).map(Expr::split_exponent) {
            if let Some(power) = power.as_number().filter(|power| !power.is_integer()) {
                index.lcm_mut(power.denom());
                bases.extend((!bases.contains(&base)).then_some(base));
            }
        }
        (bases, index)
    }

    fn with_root(expr: &Expr, base: &Expr, index: &Integer, root: &Expr) -> Expr {
        expr.replace(&|part| match part.kind() {
            Kind::Power(own, power) if own == base && power.as_number().is_some() => {
                Some(root.pow(power * Expr::number(index)))
            }
            _ => None,
        })
    }

    /// A root s of (a·x + b)/(c·x + d) makes x a rational function of s.
    pub fn linear_root(&self, expr: &Expr) -> Found {
        let (bases, index) = self.radicands(expr);
        let [base] = &bases[..] else { return Ok(None) };
        let Some((above, factors)) = read_fraction(&self.context, base, &self.name)? else { return Ok(None) };
        let below = product_of(&self.context, factors)?;
        if above.degree().max(below.degree()) != 1 {
            return Ok(None);
        }
        let (count, root) = (Expr::number(&index), base.pow(Expr::number(&index).recip()));
        let inner = self.substituted(&root)?;
        let power = inner.variable().pow(count);
        let inverse = (below.coefficient(0) * &power - above.coefficient(0))
            / (above.coefficient(1) - below.coefficient(1) * power);
        let speed = derivative(&inverse, &inner.name, false).ok_or(Stop::Undecided)?;
        let found = inner
            .integrate(&(Self::with_root(expr, base, &index, &inner.variable()).at(&self.name, &inverse) * speed))?;
        Ok(found.map(|found| rough(found.expr.at(&inner.name, &root))))
    }

    /// The integrand is A + B/r, with A and B rational. The root r is √Q, or √u·√v with Q = u·v.
    pub fn quadratic_root(&self, expr: &Expr) -> Found {
        let ((bases, index), context, name) = (self.radicands(expr), &self.context, Name::from("#root"));
        let (base, root) = (Expr::product(bases.clone()), Expr::product(bases.iter().map(sqrt)));
        let quadratic = context.read_polynomial(&base, &self.name)?.filter(|own| own.degree() == 2 && index == 2);
        let (Some(quadratic), Some(first)) = (quadratic, bases.first()) else { return Ok(None) };
        let plain = Self::with_root(expr, first, &index, &(Expr::variable(name.clone()) * sqrt(first) / &root));
        let Some((mut above, factors)) = read_fraction(context, &plain, &name)? else { return Ok(None) };
        let every_other = |polynomial: &DensePolynomial, first: usize| {
            DensePolynomial(polynomial.0.iter().skip(first).step_by(2).cloned().collect()).at(&base)
        };
        let mut below = int(1);
        for (factor, count) in factors {
            let mirror = DensePolynomial(
                factor
                    .0
                    .iter()
                    .zip([1, -1].into_iter().cycle())
                    .map(|(coefficient, side)| coefficient * side)
                    .collect(),
            );
            for _ in 0..count {
                (above, below) =
                    (context.multiply(&above, &mirror)?, below * every_other(&context.multiply(&factor, &mirror)?, 0));
            }
        }
        let (plain, odd) = (every_other(&above, 0) / &below, every_other(&above, 1) * &base / below);
        let (Some(plain), Some((above, factors))) = (self.rational(&plain)?, read_fraction(context, &odd, &self.name)?)
        else {
            return Ok(None);
        };
        let mut whole = above;
        let mut terms = vec![plain.expr];
        for (factor, count) in &factors {
            for _ in 0..*count {
                [whole, _] = context.divide(&whole, factor)?;
            }
            let Some(poles) = roots_of(context, factor)? else { return Ok(None) };
            for pole in poles {
                let Some(series) =
                    context.optional(Expander::along(context, &self.name, Some(&pole), &int(1)).series(&odd, 0))?
                else {
                    return Ok(None);
                };
                for power in 1..=i64::from(*count) {
                    terms.push(
                        context.normal(&series.coefficient(-power))?
                            * self.power_over_root(&root, &quadratic, &pole, -power)?,
                    );
                }
            }
        }
        for (coefficient, power) in whole.0.iter().zip(0..) {
            terms.push(coefficient * self.power_over_root(&root, &quadratic, &int(0), power)?);
        }
        Ok(Some(rough(context.collect(Expr::sum(terms))?)))
    }

    /// Iₖ = ∫ yᵏ/√Q, with y = x − centre and Q = c + b·y + a·y². From the derivative of yᵏ·√Q,
    /// yᵏ·√Q = k·c·Iₖ₋₁ + (k + ½)·b·Iₖ + (k + 1)·a·Iₖ₊₁.
    fn power_over_root(&self, root: &Expr, quadratic: &DensePolynomial, centre: &Expr, power: i64) -> Attempt<Expr> {
        let (context, y, is_principal) = (&self.context, self.variable() - centre, root.factors().len() == 1);
        context.budget.spend(200)?;
        let (a, b, c) = (
            quadratic.coefficient(2),
            context.normal(&quadratic.derivative().at(centre))?,
            context.normal(&quadratic.at(centre))?,
        );
        let other = |weight: Expr, power| {
            if weight.is(0) {
                Ok(weight)
            } else {
                Ok::<_, Obstacle>(weight * self.power_over_root(root, quadratic, centre, power)?)
            }
        };
        let (half, k) = (|k: i64| ratio(2 * k + 1, 2), power);
        Ok(match power {
            0 => {
                let (slope, gap) = (2 * &a * &y + &b, context.collect(b.pow(2) - 4 * &a * &c)?);
                match (
                    context.entails(&a.below(0))?.is_true(),
                    context.entails(&gap.above(0))?.is_true(),
                    context.entails(&gap.below(0))?.is_true() && context.entails(&a.above(0))?.is_true(),
                ) {
                    (true, true, _) if is_principal => -asin(context.collect(slope / sqrt(gap))?) / sqrt(-a),
                    (.., true) if is_principal => asinh(context.collect(slope / sqrt(-gap))?) / sqrt(a),
                    _ => log(context.collect(slope / (2 * sqrt(&a)) + root)?) / sqrt(a),
                }
            }
            1.. => (y.pow(k - 1) * root - other(&c * (k - 1), k - 2)? - other(half(k - 1) * b, k - 1)?) / (a * k),
            _ if context.is_zero(&c)?.is_true() => (y.pow(k) * root - other(a * (k + 1), k + 1)?) / (half(k) * b),
            -1 if context.entails(&c.below(0))?.is_true() => {
                atan(context.collect((2 * &c + b * y) / (2 * sqrt(-&c) * root))?) / sqrt(-c)
            }
            -1 => -log(context.collect((2 * &c + b * &y + 2 * sqrt(&c) * root) / y)?) / sqrt(c),
            _ => (y.pow(k + 1) * root - other(half(k + 1) * b, k + 1)? - other(a * (k + 2), k + 2)?) / (c * (k + 1)),
        })
    }
}
