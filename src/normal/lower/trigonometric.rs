//! Exponentials written as sines and cosines, circular or hyperbolic.

use std::collections::BTreeMap;

use rug::Rational;

use crate::expr::{Expr, Function, Kind, exp, i, int};
use crate::kernel::{Monomial, Polynomial};
use crate::normal::tower::{I, Role, Tower};

impl Tower<'_> {
    /// Centres the powers of each exponential, and pairs opposite ones:
    /// a·exp(t) + b·exp(−t) = (a + b)·cosh t + (a − b)·sinh t.
    pub fn trigonometric(&self, polynomial: &Polynomial) -> Expr {
        let exponent = |slot: usize| {
            let generator = &self.generators[slot];
            generator.meaning.argument_of(Function::Exp).filter(|_| matches!(generator.role, Role::Exp { .. }))
        };
        let slots: Vec<usize> = polynomial.variables().iter().filter(|slot| exponent(*slot).is_some()).collect();
        let power = |monomial: &Monomial, slot| {
            monomial.iter().find(|(used, _)| *used == slot).map_or(0, |(_, k)| i64::from(*k))
        };
        let spans: Vec<i64> = slots.iter().map(|slot| i64::from(polynomial.degree(*slot))).collect();
        let angle = |halves: &[i64]| {
            let term = |(slot, count): (&usize, &i64)| exponent(*slot).map(|unit| unit * Rational::from((*count, 2)));
            Expr::sum(slots.iter().zip(halves).filter_map(term))
        };
        // For each frequency, the even and the odd coefficient.
        let mut waves: BTreeMap<Vec<i64>, [Polynomial; 2]> = BTreeMap::new();
        for (coefficient, mut monomial) in polynomial.terms() {
            let halves: Vec<i64> =
                slots.iter().zip(&spans).map(|(slot, span)| 2 * power(&monomial, *slot) - span).collect();
            let side = halves.iter().find(|count| **count != 0).map_or(0, |count| count.signum());
            monomial.retain(|(slot, _)| !slots.contains(slot));
            let term = Polynomial::from_terms([(coefficient, monomial)]);
            let key = halves.iter().map(|count| count * side).collect();
            let [even, odd] = waves.entry(key).or_insert_with(|| [Polynomial::zero(), Polynomial::zero()]);
            (*even, *odd) = (&*even + &term, &*odd + &(&term * &Polynomial::integer(side)));
        }
        let mut terms: Vec<(Polynomial, Expr)> = Vec::new();
        for (halves, [even, odd]) in waves {
            let angle = angle(&halves);
            let turned = Expr::sum(angle.terms().iter().map(|term| term / i()));
            if angle.is(0) {
                terms.push((even, int(1)));
            } else if angle.terms().iter().all(|term| term.factors().contains(&i())) {
                let odd = (&odd * &Polynomial::variable(I)).reduce_power(I, 2, &Polynomial::integer(-1));
                terms.extend([(even, Function::Cos.of(&turned)), (odd, Function::Sin.of(turned))]);
            } else {
                terms.extend([(even, Function::Cosh.of(&angle)), (odd, Function::Sinh.of(angle))]);
            }
        }
        terms.retain(|(coefficient, _)| !coefficient.is_zero());
        let gcd = |all: Polynomial, (next, _): &(Polynomial, Expr)| {
            all.gcd(next, self.budget).unwrap_or_else(|_| Polynomial::one())
        };
        let common = terms.iter().fold(Polynomial::zero(), gcd);
        let term = |(coefficient, wave): &(Polynomial, Expr)| {
            self.lift_polynomial(&coefficient.divide(&common).expect("a common divisor divides")) * wave
        };
        self.lift_polynomial(&common) * exp(angle(&spans)) * Expr::sum(terms.iter().map(term))
    }
}

/// Joins the exponentials of a product into one, and its quotients of sines and cosines into tangents.
pub fn with_tangents(product: &Expr) -> Expr {
    use Function::*;
    let mut exponents = Vec::new();
    let mut powers: BTreeMap<Expr, i64> = BTreeMap::new();
    let mut factors = Vec::new();
    for factor in product.factors() {
        let (base, exponent) = factor.split_exponent();
        match (base.kind(), exponent.as_integer().and_then(|whole| whole.to_i32())) {
            (Kind::Call(Exp, arguments), Some(count)) => {
                exponents.extend(arguments[0].terms().iter().map(|term| term * count))
            }
            (Kind::Call(Sin | Cos | Sinh | Cosh, _), Some(count)) => {
                *powers.entry(base.clone()).or_default() += i64::from(count)
            }
            _ => factors.push(factor.clone()),
        }
    }
    for [sine, cosine, tangent, cotangent, secant, cosecant] in
        [[Sin, Cos, Tan, Cot, Sec, Csc], [Sinh, Cosh, Tanh, Coth, Sech, Csch]]
    {
        let angles: Vec<Expr> =
            powers.keys().filter_map(|call| call.argument_of(sine).or(call.argument_of(cosine))).cloned().collect();
        for angle in angles {
            let [mut numerator, mut denominator] =
                [sine, cosine].map(|function| powers.remove(&function.of(&angle)).unwrap_or(0));
            if numerator.signum() * denominator.signum() < 0 {
                let shared = numerator.abs().min(denominator.abs());
                factors.push(if numerator > 0 { tangent } else { cotangent }.of(&angle).pow(shared));
                (numerator, denominator) =
                    (numerator - shared * numerator.signum(), denominator - shared * denominator.signum());
            }
            for (count, direct, inverse) in [(numerator, sine, cosecant), (denominator, cosine, secant)] {
                factors.push(if count < 0 { inverse } else { direct }.of(&angle).pow(count.abs()));
            }
        }
    }
    factors.push(exp(Expr::sum(exponents)));
    Expr::product(factors)
}
