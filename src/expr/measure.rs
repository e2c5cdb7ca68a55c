//! Common measures, and the exponents of functions that are rational in one exponential.

use rug::{Integer, Rational};

use super::functions::Family;
use super::shorthand::pi;
use super::{Constant, Expr, Function, Kind, i, log};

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
        match self.kind() {
            Kind::Call(function, arguments) if function.family() == Family::Circular => Some(i() * &arguments[0]),
            Kind::Call(function, arguments)
                if matches!(function.family(), Family::Exponential | Family::Hyperbolic) =>
            {
                Some(arguments[0].clone())
            }
            Kind::Power(base, power) if !base.has_variables() && !base.is(0) && power.has_variables() => {
                let is_negative = base.as_number().is_some_and(Rational::is_negative);
                Some(power * if is_negative { log(-base) + pi() * i() } else { log(base) })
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

    pub fn function(&self) -> Option<Function> {
        if let Kind::Call(function, _) = self.kind() { Some(*function) } else { None }
    }

    pub fn family(&self) -> Option<Family> {
        self.function().map(Function::family)
    }

    /// Whether its form shows that it is real wherever it is defined.
    pub fn is_plainly_real(&self) -> bool {
        use Function::{Abs, Arg, Atan2, Cos, Csgn, Exp, Floor, Im, Imr, Log, Ppe, Re, Sin, Surd, Unwind};
        match self.kind() {
            Kind::Number(_) | Kind::Constant(Constant::Pi) => true,
            Kind::RootOf(root) => root.is_real(),
            Kind::Call(Re | Im | Abs | Arg | Csgn | Unwind | Imr | Ppe | Atan2 | Surd, _) => true,
            Kind::Call(Log, inner) => inner[0].function() == Some(Abs) || inner[0].as_number().is_some_and(|u| *u > 0),
            Kind::Sum(_) | Kind::Product(_) | Kind::Call(Exp | Sin | Cos | Floor, _) => {
                self.operands().all(Self::is_plainly_real)
            }
            Kind::Power(base, exponent) if exponent.as_integer().is_some() => base.is_plainly_real(),
            Kind::Power(base, exponent) => base.as_number().is_some_and(|base| *base > 0) && exponent.is_plainly_real(),
            _ => false,
        }
    }

    /// Whether this is a call of a multivalued function.
    pub fn is_branch(&self) -> bool {
        self.function().is_some_and(Function::is_multivalued)
    }

    /// Whether this is a power whose exponent is not written as an integer.
    pub fn is_root(&self) -> bool {
        matches!(self.kind(), Kind::Power(_, exponent) if exponent.as_integer().is_none())
    }
}
