//! From fractions back to expressions, term by term.

use rug::Rational;

use crate::algebra::Fraction;
use crate::expr::{Expr, Function, abs, exp};
use crate::kernel::{Monomial, Polynomial};
use crate::normal::tower::{Role, Tower};

impl Tower<'_> {
    pub fn lift_plainly(&self, value: &Fraction) -> Expr {
        match value.denominator.as_integer() {
            Some(denominator) => self.lift_scaled(&value.numerator, &Rational::from((1, denominator))),
            None => self.lift_polynomial(&value.numerator) / self.lift_polynomial(&value.denominator),
        }
    }

    pub fn lift_polynomial(&self, polynomial: &Polynomial) -> Expr {
        self.lift_scaled(polynomial, &Rational::from(1))
    }

    pub fn lift_scaled(&self, polynomial: &Polynomial, scale: &Rational) -> Expr {
        Expr::sum(
            polynomial
                .terms()
                .map(|(coefficient, monomial)| self.lift_monomial(monomial) * (scale.clone() * coefficient)),
        )
    }

    pub fn lift_monomial(&self, mut monomial: Monomial) -> Expr {
        let mut factors = vec![self.take_moduli(&mut monomial)];
        let mut exponents = Vec::new();
        for (slot, power) in monomial {
            let generator = &self.generators[slot];
            match (&generator.role, generator.meaning.argument_of(Function::Exp)) {
                (Role::Root { base, index }, _) => factors.push(self.bases[*base].power(&(power, *index).into())),
                (Role::Exp { .. } | Role::Unity(_), Some(exponent)) => exponents.push(exponent * i64::from(power)),
                _ => factors.push(generator.meaning.pow(i64::from(power))),
            }
        }
        factors.push(exp(Expr::sum(exponents)));
        Expr::product(factors)
    }

    /// Takes each root times its conjugate out of a monomial, as a power of an absolute value.
    pub fn take_moduli(&self, monomial: &mut Monomial) -> Expr {
        let root = |slot: usize| match self.generators[slot].role {
            Role::Root { base, index } => Some((base, index)),
            _ => None,
        };
        let mut moduli = Vec::new();
        for mirror in 0..monomial.len() {
            let Some((base, index)) = root(monomial[mirror].0) else { continue };
            let Some(original) = self.bases[base].mirrors.filter(|_| self.bases[base].offset.is_none()) else {
                continue;
            };
            if let Some(partner) = monomial.iter().position(|(slot, _)| root(*slot) == Some((original, index))) {
                let shared = monomial[mirror].1.min(monomial[partner].1);
                monomial[mirror].1 -= shared;
                monomial[partner].1 -= shared;
                moduli.push(abs(&self.bases[base].source).pow(Rational::from((2 * shared, index))));
            }
        }
        monomial.retain(|(_, power)| *power > 0);
        Expr::product(moduli)
    }
}
