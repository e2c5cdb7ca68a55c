//! Powers: zᵃ = exp(a·log z), with 0⁰ = 1 and 0ᵃ = 0 for re a > 0.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::{Condition, Constant, Expr, Function, Kind, exp, i, int, re};

/// A power of a number with more bits than this stays a power.
const MOST_BITS: u64 = 1 << 18;
/// Perfect powers of numbers up to this are taken out of a root.
const LARGEST_TRIAL_DIVISOR: u32 = 200;

/// Where `base^exponent` has a value, given that its operands have.
pub fn power_domain(base: &Expr, exponent: &Expr) -> Condition {
    match exponent.as_number() {
        Some(number) if number.is_negative() => base.differs_from(0),
        Some(_) => Condition::TRUE,
        None => Condition::any([base.differs_from(0), re(exponent).above(0), exponent.equals(0)]),
    }
}

impl Expr {
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        let exponent = exponent.into();
        if exponent.is(0) || self.is(1) {
            return int(1);
        }
        if exponent.is(1) {
            return self.clone();
        }
        if self.argument_of(Function::Exp).is_some_and(|argument| argument.is(1)) {
            return exp(exponent);
        }
        let simpler = match (self.kind(), exponent.as_number()) {
            (Kind::Number(base), Some(power)) => power_of_number(base, power),
            (_, Some(power)) if power.is_integer() => self.integer_power(power.numer()),
            _ => None,
        };
        simpler.unwrap_or_else(|| Self::new(Kind::Power(self.clone(), exponent)))
    }

    pub fn recip(&self) -> Self {
        self.pow(-1)
    }

    fn integer_power(&self, power: &Integer) -> Option<Self> {
        let exponent = Self::number(power);
        match self.kind() {
            Kind::Constant(Constant::I) => Some(power_of_i(power)),
            Kind::Power(base, inner) => Some(base.pow(inner * exponent)),
            Kind::Product(factors) => Some(Self::product(factors.iter().map(|factor| factor.pow(&exponent)))),
            _ => None,
        }
    }
}

fn power_of_i(power: &Integer) -> Expr {
    match power.mod_u(4) {
        0 => int(1),
        1 => i(),
        2 => int(-1),
        _ => -i(),
    }
}

fn power_of_number(base: &Rational, power: &Rational) -> Option<Expr> {
    if base.is_zero() {
        return power.is_positive().then(|| int(0));
    }
    if *base == -1 && *power.denom() <= 2 {
        return Some(power_of_i(Rational::from(power * 2).numer()));
    }
    let numerator = power.numer().to_i32()?;
    let bits = u64::from(base.numer().significant_bits() + base.denom().significant_bits());
    if bits * u64::from(numerator.unsigned_abs()) > MOST_BITS {
        return None;
    }
    let index = power.denom().to_u32()?;
    if index == 1 {
        return Some(Expr::number(base.clone().pow(numerator)));
    }
    if base.is_negative() {
        return (index == 2).then(|| power_of_i(power.numer()) * Expr::number(-base.clone()).pow(power));
    }
    let outside = Rational::from((largest_root(base.numer(), index), largest_root(base.denom(), index)));
    if outside == 1 {
        return None;
    }
    let inside = base / outside.clone().pow(index);
    Some(Expr::number(outside.pow(numerator)) * Expr::number(inside).pow(power))
}

/// A large r such that rⁿ divides `number`.
fn largest_root(number: &Integer, index: u32) -> Integer {
    let (mut rest, mut root) = (number.clone(), Integer::from(1));
    for divisor in 2..=LARGEST_TRIAL_DIVISOR {
        if rest.significant_bits() <= index {
            return root;
        }
        let divisor = Integer::from(divisor);
        let count = rest.remove_factor_mut(&divisor);
        root *= divisor.pow(count / index);
    }
    let (last, remainder) = rest.root_rem(Integer::new(), index);
    if remainder == 0 { root * last } else { root }
}
