//! Real and imaginary parts, as sums of products of real factors.

use rug::Rational;

use crate::algebra::Fraction;
use crate::expr::{Expr, abs, arg, im, int, log, re};
use crate::kernel::{Monomial, Polynomial};
use crate::normal::tower::{I, Role, Run, Sort, Tower};

/// The parts of a higher power stay whole, as one atom of the linear facts each.
const HIGHEST_EXPANDED_POWER: u32 = 6;

fn opaque(value: &Expr) -> [Expr; 2] {
    [re(value), im(value)]
}

impl Tower<'_> {
    pub fn parts(&self, value: &Fraction) -> Run<[Expr; 2]> {
        if !self.all(value.denominator.variables(), |generator| generator.sort != Sort::Complex) {
            return Ok(opaque(&self.restate_plainly(value)?));
        }
        let (content, denominator) =
            (value.denominator.content(), self.lift_polynomial(&value.denominator.primitive()).recip());
        let mut terms = [Vec::new(), Vec::new()];
        for (coefficient, monomial) in value.numerator.terms() {
            // An expression would not cancel e against exp(−1).
            let quotient =
                Polynomial::from_terms([(1.into(), monomial.clone())]).divide(&value.denominator.primitive());
            let cancelled = quotient.and_then(|quotient| quotient.terms().next());
            let (monomial, scale) =
                cancelled.map_or((monomial, denominator.clone()), |(_, monomial)| (monomial, int(1)));
            let (scale, parts) = (scale * Rational::from((coefficient, &content)), self.parts_of_monomial(monomial)?);
            terms
                .iter_mut()
                .zip(&parts)
                .for_each(|(list, part)| list.extend(part.terms().iter().map(|term| term * &scale)));
        }
        Ok(terms.map(Expr::sum))
    }

    /// The meaning of an earlier generator whose conjugate this one is.
    fn mirror_of(&self, slot: usize) -> Option<&Expr> {
        let own = Some(Fraction::generator(slot));
        self.generators[..slot].iter().find(|earlier| earlier.conjugate == own).map(|earlier| &earlier.meaning)
    }

    fn parts_of_monomial(&self, mut monomial: Monomial) -> Run<[Expr; 2]> {
        let mut product = [self.take_moduli(&mut monomial), int(0)];
        let mut rest = Monomial::new();
        for (slot, power) in monomial {
            let generator = &self.generators[slot];
            let parts = match &generator.role {
                _ if generator.sort != Sort::Complex => {
                    product = Expr::complex_product(&product, &[self.lift_monomial(vec![(slot, power)]), int(0)]);
                    continue;
                }
                _ if slot == I => [int(0), int(1)],
                _ if power > HIGHEST_EXPANDED_POWER => {
                    rest.push((slot, power));
                    continue;
                }
                Role::Variable(_) => opaque(&generator.meaning),
                Role::Conjugate(name) => [re(Expr::variable(name.clone())), -im(Expr::variable(name.clone()))],
                // A call and its conjugate share their parts.
                Role::Special(_) if self.mirror_of(slot).is_some() => {
                    let mirror = Expr::sum(self.mirror_of(slot).cloned());
                    [re(&mirror), -im(&mirror)]
                }
                Role::Log(base) => {
                    let base = &self.bases[*base];
                    let own = [log(abs(&base.source)), arg(&base.source) * if base.mirrors.is_some() { -1 } else { 1 }];
                    let offset = base.offset.as_ref().map_or(Ok([int(0), int(0)]), |(offset, _)| self.parts(offset))?;
                    [&own[0] - &offset[0], &own[1] - &offset[1]]
                }
                _ => {
                    rest.push((slot, power));
                    continue;
                }
            };
            for _ in 0..power {
                self.budget.spend(4 * product[0].terms().len() as u64)?;
                product = Expr::complex_product(&product, &parts);
            }
        }
        Ok(if rest.is_empty() { product } else { Expr::complex_product(&product, &opaque(&self.lift_monomial(rest))) })
    }
}
