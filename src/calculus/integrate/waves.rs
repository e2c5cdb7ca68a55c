//! Exponentials, sines and cosines: times polynomials, and in rational functions.

use super::Formal;
use super::rational::{Reduced, constant_parts, poles_of, product_of, reduce};
use super::rules::{Found, Integrator, rough};
use crate::algebra::{DensePolynomial, Field};
use crate::calculus::derivative::derivative;
use crate::calculus::kernels::{in_one_exponential, kernels, line, read_fraction};
use crate::expr::*;
use crate::normal::as_waves;
use crate::outcome::{Attempt, Obstacle};
use crate::simplify::{Command, Target};

impl Integrator {
    fn real_if(&self, integrand: &Expr, value: Expr) -> Attempt<Expr> {
        let is_real = value.contains(|part| *part == i()) && self.is_real_valued(integrand)?;
        Ok(if is_real {
            if let [real] = &self.context.values(&re(&value))?[..] { real.clone() } else { re(value) }
        } else {
            value
        })
    }

    /// The terms of an expression whose sines and cosines are written as exponentials.
    pub fn exponential_terms(&self, expr: &Expr) -> Attempt<Vec<Expr>> {
        Ok(self.obey(Command::Expand, &self.obey(Command::Rewrite(Target::Exp), expr)?)?.terms().to_vec())
    }

    /// Sums of c·xᵏ·exp(λ·x).
    pub fn exponential_polynomial(&self, expr: &Expr) -> Found {
        use Function::*;
        let is_entire = |kernel: &Expr| match kernel.kind() {
            Kind::Call(Exp | Sin | Cos | Sinh | Cosh, _) | Kind::Variable(_) => true,
            Kind::Power(base, _) => !self.varies(base),
            _ => false,
        };
        let has_pole = expr.domain().variables().contains(&self.name);
        if has_pole || !kernels(expr, &self.name).iter().all(is_entire) {
            return Ok(None);
        }
        let (x, mut terms) = (self.variable(), Vec::new());
        for term in self.exponential_terms(expr)? {
            // x·term′/term = k + λ·x.
            let growth = derivative(&term, &self.name, false)
                .map(|slope| Expr::sum(slope.terms().iter().map(|part| part * &x / &term)));
            let Some(growth) = growth else { return Ok(None) };
            let Some(growth) = self.context.read_polynomial(&self.context.collect(growth)?, &self.name)? else {
                return Ok(None);
            };
            let (Some(power), 0..=1) =
                (growth.coefficient(0).as_integer().and_then(|power| power.to_u16()), growth.degree())
            else {
                return Ok(None);
            };
            let (rate, power) = (growth.coefficient(1), i64::from(power));
            if rate.is(0) {
                terms.push(term * &x / (power + 1));
                continue;
            }
            let mut next = term / &rate;
            for count in (0..=power).rev() {
                terms.push(next.clone());
                next = -next * count / (&rate * &x);
            }
        }
        Ok(Some(Formal { expr: self.real_if(expr, Expr::sum(terms))?, is_smooth: true }))
    }

    /// An even rational function of w, with w put for w².
    fn in_square(&self, expr: &Expr, w: &Expr) -> Attempt<Option<Expr>> {
        let fraction = w.as_variable().map(|name| read_fraction(&self.context, expr, name)).transpose()?.flatten();
        let Some((above, factors)) = fraction else { return Ok(None) };
        let halve = |polynomial: &DensePolynomial| {
            let is_even = polynomial.0.iter().skip(1).step_by(2).all(|coefficient| coefficient.is(0));
            is_even.then(|| DensePolynomial(polynomial.0.iter().step_by(2).cloned().collect()).at(w))
        };
        Ok(halve(&above).zip(halve(&product_of(&self.context, factors)?)).map(|(above, below)| above / below))
    }

    /// With w = exp(u), the integrand is rational in w.
    pub fn rational_in_exponential(&self, expr: &Expr) -> Found {
        let w = Expr::variable(format!("#inner{}", self.depth));
        let Some((exponent, plain)) =
            in_one_exponential(expr, &kernels(expr, &self.name), &self.name, &w, &self.context)?
        else {
            return Ok(None);
        };
        let (exponent, plain) = match self.in_square(&plain, &w)? {
            Some(halved) => (2 * exponent, halved),
            None => (exponent, plain),
        };
        let Some([_, rate]) = line(&exponent, &self.name) else { return Ok(None) };
        let (integrand, inner) = (plain / (&rate * &w), self.substituted(&exp(&exponent))?);
        if self.is_real && self.context.entails(&re(&exponent).equals(0))?.is_true() {
            let Some(reduced) = reduce(&self.context, &integrand, &inner.name)? else { return Ok(None) };
            return self.on_unit_circle(expr, &reduced, &inner.name, &(exponent / i()));
        }
        let Some(found) = inner.rational(&integrand)? else { return Ok(None) };
        let linear = found.expr.replace(&|part| (*part == log(&w) || *part == log(abs(&w))).then(|| exponent.clone()));
        let whole = linear.at(&inner.name, &exp(&exponent));
        Ok(Some(if inner.is_real { Formal { expr: whole, ..found } } else { rough(whole) }))
    }

    /// For w = exp(i·phase), log(w − α) is continuous in the phase as i·phase + log(1 − α/w) if |α| < 1,
    /// and as log(1 − w/α) if |α| > 1.
    fn on_unit_circle(&self, expr: &Expr, reduced: &Reduced, name: &Name, phase: &Expr) -> Found {
        let (context, is_real) = (&self.context, self.is_real_valued(expr)?);
        let (mut terms, mut turning) =
            (vec![self.real_if(expr, reduced.rational.at(name, &exp(i() * phase)))?], Vec::new());
        for (factor, residues) in &reduced.factors {
            let Some(poles) = poles_of(context, factor, residues)? else { return Ok(None) };
            let on_circle = Condition::all(poles.iter().map(|[_, root]| abs(root).equals(1)));
            if residues.degree() == 0 && is_real && context.entails(&on_circle)?.is_true() {
                // The factor is a real wave times a power of w.
                let ([p, q], half) =
                    (constant_parts(context, &residues.coefficient(0))?, ratio(factor.degree() as i64, 2));
                let wave = as_waves(&(factor.at(&exp(i() * phase)) * exp(-i() * phase * &half)), &context.budget)?;
                turning.push(-q * half);
                terms.push(p * log(abs(wave.split_factors(|factor| self.varies(factor)).0)));
                continue;
            }
            for [residue, root] in poles {
                let size = abs(&root);
                let (is_inside, is_outside) = (context.ask(&size.below(1))?, context.ask(&size.above(1))?);
                let [p, q] =
                    if is_real { constant_parts(context, &residue)? } else { [residue.clone(), i() * &residue * -1] };
                if !is_inside && !is_outside {
                    turning.push(-q / 2);
                    terms.push(p * log(abs(sin((phase - context.normal(&arg(root))?) / 2))));
                    continue;
                }
                turning.extend(is_inside.then(|| -&q));
                let ([a, b], side) = (
                    constant_parts(context, &if is_inside { root } else { root.recip() })?,
                    if is_inside { -1 } else { 1 },
                );
                // 1 − (a + i·b)·exp(±i·phase), whose real part is positive.
                let flip = if context.entails(&(side * &a).above(0))?.is_true() || (a.is(0) && !b.has_minus_sign()) {
                    -1
                } else {
                    1
                };
                let real = 1 - &a * cos(phase) + context.normal(&(side * &b))? * sin(phase);
                let imaginary =
                    context.normal(&(-flip * &b))? * cos(phase) + context.normal(&(-flip * side * &a))? * sin(phase);
                let q = q * flip;
                let square = 2 * &real - 1 + a.pow(2) + b.pow(2);
                terms.extend(
                    (!imaginary.is(0))
                        .then(|| Ok::<_, Obstacle>(p * log(context.collect(square)?) / 2 - q * atan(imaginary / real)))
                        .transpose()?,
                );
            }
        }
        terms.push(context.normal(&Expr::sum(turning))? * phase);
        Ok(Some(Formal { expr: Expr::sum(terms), is_smooth: true }))
    }
}
