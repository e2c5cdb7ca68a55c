//! Gamma, loggamma and the polygammas, under shifts, reflection and multiplication of the argument.

use rug::Rational;

use super::SpecialCall;
use crate::algebra::{Fraction, Generators};
use crate::expr::{
    Expr, GammaKin, Property, Special, abs, common_measure, cos, cotangent_derivative, euler, factorial, gamma, i, int,
    log, pi, ratio, re, sin, sqrt, two_pi_i, unwind, zeta,
};
use crate::kernel::Polynomial;
use crate::normal::tower::{Run, Tower};

/// A shift by more than this is not written out.
const LONGEST_SHIFT: i64 = 1000;
/// The largest number whose factorial is worked out. It has 35,660 digits.
const LARGEST_FACTORIAL: u32 = 10_000;
/// Gauss's formulas have as many terms as a denominator or a multiple is large.
const MOST_TERMS: i64 = 24;

fn small(number: &Rational, most: i64) -> Option<i64> {
    number.numer().to_i64().filter(|whole| number.is_integer() && whole.abs() <= most)
}

/// At a rational point: in terms of the point with the same denominator, or a smaller one, between 0 and 1/2.
fn at_rational(kin: GammaKin, point: &Rational) -> Option<Expr> {
    let (u, below) = (Expr::number(point), point.denom().to_i64()?);
    if let (GammaKin::Gamma, Some(whole)) = (kin, small(point, LARGEST_FACTORIAL.into())) {
        return Some(factorial(u32::try_from(whole - 1).ok()?));
    }
    if let GammaKin::Logarithm = kin {
        return Some(log(abs(gamma(&u))) + pi() * i() * Expr::number(point.clone().floor().min(0.into())));
    }
    let steps = small(&(1 - point.clone().ceil()), LONGEST_SHIFT)?;
    Some(match kin {
        _ if steps != 0 => kin.shifted(&u, steps),
        GammaKin::Gamma if below == 2 => sqrt(pi()),
        GammaKin::Derivative(0) if below == 1 => return None,
        GammaKin::Derivative(0) if below <= MOST_TERMS => {
            let term = |k: i64| 2 * cos(2 * pi() * k * &u) * log(sin(pi() * ratio(k, below)));
            Expr::sum((1..=(below - 1) / 2).map(term)) - euler() - log(2 * below) - cotangent_derivative(0, &u) / 2
        }
        GammaKin::Derivative(order) if below <= 2 => {
            let n = i64::from(order) + 1;
            int(-1).pow(n) * factorial(order) * zeta(n) * (int(below).pow(n) - (below - 1))
        }
        _ if *point > Rational::from((1, 2)) => kin.reflected(&u),
        // With two points of this denominator, reflection gives their difference and multiplication their sum.
        GammaKin::Derivative(order) if order % 2 == 0 && [3, 4, 6].contains(&below) => {
            let n = i64::from(order) + 1;
            let primes = [2, 3].into_iter().filter(|prime| below % prime == 0);
            let count = int(below).pow(n) * Expr::product(primes.map(|prime| 1 - int(prime).pow(-n)));
            (count * kin.of(1) - cotangent_derivative(order, &u)) / 2
        }
        GammaKin::Gamma if below % 4 == 2 => {
            int(2).pow(1 - 2 * &u) * sqrt(pi()) * gamma(2 * &u) / gamma(&u + ratio(1, 2))
        }
        _ => return None,
    })
}

impl Tower<'_> {
    pub(super) fn reduce_gamma(&mut self, call: &SpecialCall) -> Run<Option<Expr>> {
        let (u, Some(kin)) = (&call.written, GammaKin::new(call.special, &call.order)) else { return Ok(None) };
        if let Some(point) = call.argument.as_number() {
            return Ok(at_rational(kin, &point));
        }
        if let Some(count) = self.multiple_of_grain(call)? {
            return Ok(Some(kin.divided(u, count)));
        }
        for (_, other) in self.siblings(call) {
            let whole = |value: Fraction| small(&value.as_number()?, LONGEST_SHIFT);
            if let Some(steps) = whole(self.subtract(&other.argument, &call.argument)?) {
                return Ok(Some(kin.shifted(u, steps)));
            }
            if whole(self.add(&other.argument, &call.argument)?).is_some() && !self.holds(&u.has(Property::Integer))? {
                return Ok(Some(kin.reflected(u)));
            }
        }
        Ok(None)
    }

    /// The principal logarithm of a base that is ±Γ(u), by loggamma. At a rational point it is the other way round.
    pub fn logarithm_of_gamma(&self, base: &Polynomial, is_positive: bool) -> Option<Expr> {
        let call = self.as_call_of(Special::Gamma, base).filter(|call| call.argument.as_number().is_none())?;
        let own = Special::LogGamma.of(0, call.written);
        let turned = &own + pi() * i() * i64::from(base.leads_with_minus());
        Some(if is_positive { re(own) } else { &turned - two_pi_i() * unwind(&turned) })
    }

    /// An argument without its rational term, as a positive rational times what is left.
    fn scale_and_direction(&self, argument: &Fraction) -> Option<(Rational, Polynomial)> {
        let varying = Polynomial::from_terms(argument.numerator.terms().filter(|(_, monomial)| !monomial.is_empty()));
        let scale = Rational::from((varying.content().abs(), argument.denominator.as_integer()?));
        (!varying.is_zero()).then(|| (scale, varying.primitive()))
    }

    /// How many times the argument is the finest in its direction, if that is more than once.
    fn multiple_of_grain(&mut self, call: &SpecialCall) -> Run<Option<i64>> {
        let Some((scale, direction)) = self.scale_and_direction(&call.argument) else { return Ok(None) };
        let others = self.siblings(call).into_iter().filter_map(|(_, other)| self.scale_and_direction(&other.argument));
        let in_use = others.filter(|(_, own)| *own == direction).map(|(scale, _)| scale).min();
        let finest = common_measure(in_use.iter().chain([&scale]));
        if in_use.iter().chain([&scale]).any(|own| small(&(own.clone() / &finest), MOST_TERMS).is_none()) {
            return Ok(None);
        }
        let grain =
            self.grain(&call.special.of(&call.order, self.lift_polynomial(&direction)), &scale, in_use.as_ref())?;
        Ok(small(&(scale / grain), MOST_TERMS).filter(|count| *count > 1))
    }
}
