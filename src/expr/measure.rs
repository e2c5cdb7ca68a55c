//! Common measures, and the exponents of functions that are rational in one exponential.

use rug::{Integer, Rational};

use super::{Expr, Function, Kind, i, log};

/// The largest positive rational of which all these are whole multiples. Zero if they are all zero.
pub fn common_measure<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Rational {
    let join = |(numerator, denominator): (Integer, Integer), next: &Rational| {
        (numerator.gcd(next.numer()), denominator.lcm(next.denom()))
    };
    numbers.into_iter().fold((Integer::new(), Integer::from(1)), join).into()
}

impl Expr {
    /// The u for which this call or power is a rational function of exp(u).
    pub fn wave_exponent(&self) -> Option<Self> {
        use Function::*;
        match self.kind() {
            Kind::Call(Exp | Sinh | Cosh | Tanh | Coth | Sech | Csch, arguments) => Some(arguments[0].clone()),
            Kind::Call(Sin | Cos | Tan | Cot | Sec | Csc, arguments) => Some(i() * &arguments[0]),
            Kind::Power(base, power) if !base.has_variables() && !base.is(0) && power.has_variables() => {
                Some(power * log(base))
            }
            _ => None,
        }
    }

    /// The product of the factors that are wanted, and that of the others.
    pub fn split_factors(&self, is_wanted: impl Fn(&Self) -> bool) -> (Self, Self) {
        let (wanted, others): (Vec<Self>, Vec<Self>) = self.factors().iter().cloned().partition(is_wanted);
        (Self::product(wanted), Self::product(others))
    }

    /// The terms of a product of sums, multiplied out at the top level only. None if there would be more than `most`.
    pub fn distributed_terms(&self, most: usize) -> Option<Vec<Self>> {
        let spread = |all: Vec<Self>, factor: &Self| {
            let products = all.iter().flat_map(|a| factor.terms().iter().map(move |b| a * b));
            (all.len() * factor.terms().len() <= most).then(|| products.collect())
        };
        self.factors().iter().try_fold(vec![Self::number(1)], spread)
    }
}
