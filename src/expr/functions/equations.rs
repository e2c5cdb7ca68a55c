//! The functional equations of the gamma function and its kin (DLMF 5.5, 5.15), and of the polylogarithm (25.12).
//!
//! Each is true on the cuts too, wherever both of its sides are defined and its own comment allows.

use rug::Integer;

use super::special::Special;
use super::table::Function;
use crate::expr::Expr;
use crate::expr::condition::{Condition, Property};
use crate::expr::shorthand::{abs, binomial, exp, factorial, floor, gamma, i, im, int, log, pi, ratio, sin, two_pi_i};
use crate::kernel::bernoulli;

/// Γ, log Γ, or the derivative of digamma of some order.
#[derive(Clone, Copy)]
pub enum GammaKin {
    Gamma,
    Logarithm,
    Derivative(u32),
}

/// The highest order for which a formula is written out.
pub const HIGHEST_ORDER: u32 = 200;

/// An order that is small enough for that.
pub fn small_order(order: &Expr) -> Option<u32> {
    order.as_integer()?.to_u32().filter(|order| *order <= HIGHEST_ORDER)
}

impl GammaKin {
    pub fn new(special: Special, order: &Expr) -> Option<Self> {
        match special {
            Special::Gamma => Some(Self::Gamma),
            Special::LogGamma => Some(Self::Logarithm),
            Special::Polygamma => small_order(order).map(Self::Derivative),
            _ => None,
        }
    }

    pub fn of(self, u: impl Into<Expr>) -> Expr {
        match self {
            Self::Gamma => gamma(u),
            Self::Logarithm => Special::LogGamma.of(0, u),
            Self::Derivative(order) => Special::Polygamma.of(i64::from(order), u),
        }
    }

    /// f(u), by f(u + steps).
    pub fn shifted(self, u: &Expr, steps: i64) -> Expr {
        let (between, side) = ((steps.min(0)..steps.max(0)).map(|step| u + step), -steps.signum());
        match self {
            Self::Gamma => self.of(u + steps) * Expr::product(between).pow(side),
            Self::Logarithm => self.of(u + steps) + Expr::sum(between.map(|w| log(w) * side)),
            Self::Derivative(order) => {
                let scale = factorial(order) * int(-1).pow(i64::from(order)) * side;
                self.of(u + steps) + Expr::sum(between.map(|w| &scale * w.pow(-1 - i64::from(order))))
            }
        }
    }

    /// f(u), by f(1 − u), where u is no integer.
    pub fn reflected(self, u: &Expr) -> Expr {
        let other = self.of(1 - u);
        match self {
            Self::Gamma => pi() / (sin(pi() * u) * other),
            Self::Logarithm => {
                let sum = |w: &Expr| log(2 * pi()) + pi() * i() * (w - ratio(1, 2)) - log(1 - exp(two_pi_i() * w));
                let on_axis = log(pi() / abs(sin(pi() * u))) - pi() * i() * abs(floor(u));
                Expr::piecewise([
                    (on_axis, u.has(Property::Real)),
                    (sum(u), im(u).above(0)),
                    (sum(&(1 - u)), Condition::TRUE),
                ]) - other
            }
            Self::Derivative(order) => other * int(-1).pow(i64::from(order)) - cotangent_derivative(order, u),
        }
    }

    /// f(u), by Gauss's formula in f((u + k)/count).
    pub fn divided(self, u: &Expr, count: i64) -> Expr {
        let (parts, m) = ((0..count).map(|step| self.of((u + step) / count)), int(count));
        match self {
            Self::Gamma => Expr::product(parts) * (2 * pi()).pow(ratio(1 - count, 2)) * m.pow(u - ratio(1, 2)),
            Self::Logarithm => Expr::sum(parts) + log(2 * pi()) * ratio(1 - count, 2) + log(m) * (u - ratio(1, 2)),
            Self::Derivative(0) => Expr::sum(parts) / count + log(m),
            Self::Derivative(order) => Expr::sum(parts) / m.pow(i64::from(order) + 1),
        }
    }
}

/// The derivative of π·cot(π·u) of some order, as a polynomial in the cotangent.
pub fn cotangent_derivative(order: u32, u: &Expr) -> Expr {
    let mut coefficients = vec![Integer::new(), Integer::from(1)];
    for _ in 0..order {
        let slope =
            |power: usize| coefficients.get(power + 1).map_or_else(Integer::new, |next| next.clone() * (power + 1));
        let next = |power: usize| -slope(power) - power.checked_sub(2).map_or_else(Integer::new, slope);
        coefficients = (0..=coefficients.len()).map(next).collect();
    }
    let term = |(coefficient, power): (Integer, i64)| Expr::number(coefficient) * Function::Cot.of(pi() * u).pow(power);
    Expr::sum(coefficients.into_iter().zip(0..).map(term)) * pi().pow(i64::from(order) + 1)
}

pub fn bernoulli_polynomial(degree: u32, x: &Expr) -> Expr {
    Expr::sum((0..=degree).map(|k| binomial(degree, k) * bernoulli(k) * x.pow(i64::from(degree - k))))
}

/// Li(u) by Li(1/u), for u ≠ 0 that is not between 0 and 1.
pub fn polylog_inverted(order: u32, u: &Expr) -> Expr {
    let (s, turns) = (i64::from(order), ratio(1, 2) + log(-u) / two_pi_i());
    -int(-1).pow(s) * Special::Polylog.of(s, u.recip())
        - two_pi_i().pow(s) * bernoulli_polynomial(order, &turns) / factorial(order)
}

/// The polylogarithm of an order up to 1, which is elementary.
pub fn elementary_polylog(order: &Expr, u: &Expr) -> Option<Expr> {
    if order.is(1) {
        return Some(-log(1 - u));
    }
    // With w = u/(1 − u), each order down applies w·(1 + w)·d/dw.
    let mut coefficients = vec![Integer::new(), Integer::from(1)];
    for _ in 0..small_order(&-order)? {
        let part = |power: usize| coefficients.get(power).map_or_else(Integer::new, |own| own.clone() * power);
        coefficients = (0..=coefficients.len()).map(|power| part(power) + part(power.saturating_sub(1))).collect();
    }
    let term = |(coefficient, power): (Integer, i64)| Expr::number(coefficient) * (u / (1 - u)).pow(power);
    Some(Expr::sum(coefficients.into_iter().zip(0..).map(term)))
}

/// ζ(n), at the integers where it is elementary.
pub fn elementary_zeta(n: &Expr) -> Option<Expr> {
    match (small_order(n), small_order(&-n)) {
        (Some(n), _) if n % 2 == 0 => Some(-two_pi_i().pow(i64::from(n)) * bernoulli(n) / (2 * factorial(n))),
        (_, Some(n)) => Some(-Expr::number(bernoulli(n + 1)) / i64::from(n + 1)),
        _ => None,
    }
}
