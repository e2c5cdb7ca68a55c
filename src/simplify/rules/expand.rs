//! Rules that take a function of a compound apart.

use rug::Integer;

use super::combine::addition_excess;
use super::{Rule, anywhere};
use crate::expr::Parity;
use crate::expr::*;
use crate::outcome::Law;
use crate::syntax::name_order;

/// Multiple angles and powers of sums are expanded up to this.
const LARGEST_MULTIPLE: i32 = 1000;
const MOST_TERMS: usize = 100_000;

/// A logarithm of a product of powers, and its unwinding number.
pub struct Logarithms {
    /// Each base with its exponent. The base of exp(u) is e.
    pub powers: Vec<(Expr, Expr)>,
}

impl Logarithms {
    pub fn of(product: &Expr) -> Self {
        let split = |factor: &Expr| match factor.argument_of(Function::Exp) {
            Some(exponent) => (exp(1), exponent.clone()),
            None => factor.split_exponent(),
        };
        Self { powers: product.factors().iter().map(split).collect() }
    }

    fn is_single(&self) -> bool {
        matches!(&self.powers[..], [(_, exponent)] if exponent.is(1))
    }

    fn sum(&self) -> Expr {
        let term = |(base, exponent): &(Expr, Expr)| match base.as_number() {
            _ if *base == exp(1) => exponent.clone(),
            _ if *base == i() => exponent * pi() * i() / 2,
            Some(number) => {
                let angle = if number.is_negative() { pi() * i() } else { int(0) };
                exponent * (log(Expr::number(number.numer().clone().abs())) - log(Expr::number(number.denom())) + angle)
            }
            None => exponent * log(base),
        };
        Expr::sum(self.powers.iter().map(term))
    }

    /// K(Σ exponent·log base). With angles in place of logarithms where it can be, so that it is defined at zero too.
    pub fn unwinding(&self) -> Expr {
        let turning: Vec<_> = self
            .powers
            .iter()
            .filter(|(base, exponent)| {
                !(exponent.as_number().is_some() && base.as_number().is_some_and(|n| n.is_positive()))
            })
            .collect();
        match &turning[..] {
            [(_, exponent)] if exponent.is(1) => return int(0),
            [(u, a), (v, b)] if a.is(1) && b.is(1) => {
                let mut pair = vec![u.clone(), v.clone()];
                pair.sort_by_cached_key(|base| base.variables().iter().map(|name| name_order(name).0).min());
                return -Function::Ppe.call(pair);
            }
            [] => return int(0),
            _ => {}
        }
        let (plain, other): (Vec<_>, Vec<_>) =
            turning.into_iter().partition(|(base, exponent)| exponent.as_number().is_some() && *base != exp(1));
        let angle = Expr::sum(plain.into_iter().map(|(base, exponent)| exponent * arg(base)));
        unwind(
            i() * angle
                + Expr::sum(
                    other
                        .into_iter()
                        .map(|(base, exponent)| if *base == exp(1) { exponent.clone() } else { exponent * log(base) }),
                ),
        )
    }
}

/// exp(2πi·`power`·`turns`), as a power of −1 if that is what it is.
pub fn correction(power: &Expr, turns: &Expr) -> Expr {
    match power.as_number() {
        _ if turns.is(0) => int(1),
        Some(number) if number.is_integer() => int(1),
        Some(number) if *number.denom() == 2 => {
            int(-1).pow(if turns.has_minus_sign() { -turns } else { turns.clone() })
        }
        _ => exp(two_pi_i() * power * turns),
    }
}

/// Corless et al., eq. 9 and 12.
static LOG_OF_PRODUCT: Rule = Rule {
    law: Law::LogOfProduct,
    apply: |expr| {
        let argument = expr.argument_of(Function::Log)?;
        let logarithms = Logarithms::of(argument);
        let is_whole = argument.as_integer().is_some_and(Integer::is_positive);
        (!is_whole && (!logarithms.is_single() || !argument.has_variables() && logarithms.sum() != *expr))
            .then(|| logarithms.sum() - two_pi_i() * logarithms.unwinding())
    },
    guard: anywhere,
};

pub static LOG_OF_EXPONENTIAL: Rule = Rule {
    law: Law::LogOfExponential,
    apply: |expr| {
        let u = expr.argument_of(Function::Log)?.argument_of(Function::Exp)?;
        Some(u - two_pi_i() * unwind(u))
    },
    guard: anywhere,
};

static LOG_OF_CONJUGATE: Rule = Rule {
    law: Law::LogOfConjugate,
    apply: |expr| {
        let u = expr.argument_of(Function::Log)?.argument_of(Function::Conj)?;
        Some(conj(log(u)) - two_pi_i() * unwind(-i() * arg(u)))
    },
    guard: anywhere,
};

/// Aslaksen, theorems 5 to 7.
static POWER_OF_PRODUCT: Rule = Rule {
    law: Law::PowerOfProduct,
    apply: |expr| {
        let Kind::Power(base, power) = expr.kind() else { return None };
        let logarithms = Logarithms::of(base);
        let powers = Expr::product(logarithms.powers.iter().map(|(base, exponent)| base.pow(exponent * power)));
        (!logarithms.is_single()).then(|| powers * correction(power, &-logarithms.unwinding()))
    },
    guard: anywhere,
};

static POWER_OF_CONJUGATE: Rule = Rule {
    law: Law::PowerOfConjugate,
    apply: |expr| {
        let Kind::Power(base, power) = expr.kind() else { return None };
        let u = base.argument_of(Function::Conj).filter(|_| power.as_integer().is_none())?;
        let mirrored = if power.as_number().is_some() { power.clone() } else { conj(power) };
        Some(conj(u.pow(mirrored)) * correction(power, &-unwind(-i() * arg(u))))
    },
    guard: anywhere,
};

static ROOT_OF_SQUARE: Rule = Rule {
    law: Law::RootOfSquare,
    apply: |expr| {
        let Kind::Power(base, power) = expr.kind() else { return None };
        let halves = power.as_number().filter(|power| *power.denom() == 2)?.numer();
        let half = |factor: &Expr| match (factor.split_exponent(), factor.as_number()) {
            (_, Some(number)) => number.is_positive().then(|| sqrt(factor)),
            ((base, exponent), _) => {
                exponent.as_integer().filter(|whole| whole.is_even()).map(|_| base.pow(&exponent / 2))
            }
        };
        let root = Expr::product(base.factors().iter().map(half).collect::<Option<Vec<_>>>()?);
        let is_positive = |factor: &Expr| factor.split_exponent().0.as_number().is_some_and(|base| base.is_positive());
        let (_, varying) = root.split_factors(is_positive);
        (!varying.is(1)).then(|| csgn(varying) * root.pow(Expr::number(halves)))
    },
    guard: anywhere,
};

static EXP_OF_SUM: Rule = Rule {
    law: Law::ExpOfSum,
    apply: |expr| {
        let exponent = expr.argument_of(Function::Exp).filter(|exponent| exponent.terms().len() > 1)?;
        Some(Expr::product(exponent.terms().iter().map(exp)))
    },
    guard: anywhere,
};

/// The argument as two parts: a first term and the rest, or two whole multiples of one thing.
fn two_parts(argument: &Expr) -> Option<(Expr, Expr)> {
    let first = match (argument.terms(), argument.split_coefficient()) {
        ([first, _, ..], _) => first.clone(),
        (_, (multiple, unit)) => {
            let count = multiple
                .numer()
                .to_i32()
                .filter(|count| (2..=LARGEST_MULTIPLE).contains(&count.abs()) && unit.has_variables())?;
            unit * (multiple / count * (count / 2))
        }
    };
    Some((first.clone(), argument - first))
}

static ADDITION: Rule = Rule {
    law: Law::Addition,
    apply: |expr| {
        use Function::*;
        let Kind::Call(function @ (Sin | Cos | Sinh | Cosh | Tan | Tanh), arguments) = expr.kind() else { return None };
        let (u, v) = two_parts(&arguments[0])?;
        let (odd, even, sign) = if matches!(function, Sin | Cos | Tan) { (Sin, Cos, -1) } else { (Sinh, Cosh, 1) };
        let sine = odd.of(&u) * even.of(&v) + even.of(&u) * odd.of(&v);
        let cosine = even.of(&u) * even.of(&v) + sign * odd.of(u) * odd.of(v);
        Some(if *function == odd {
            sine
        } else if *function == even {
            cosine
        } else {
            sine / cosine
        })
    },
    guard: anywhere,
};

pub static PARITY: Rule = Rule {
    law: Law::Parity,
    apply: |expr| {
        let Kind::Call(function, arguments) = expr.kind() else { return None };
        let mirrored = arguments[0].terms().iter().all(Expr::has_minus_sign).then(|| -&arguments[0])?;
        function.parity().map(|parity| function.of(mirrored) * if parity == Parity::Odd { -1 } else { 1 })
    },
    guard: anywhere,
};

static LINEARITY: Rule = Rule {
    law: Law::Linearity,
    apply: |expr| {
        use Function::*;
        let Kind::Call(function, arguments) = expr.kind() else { return None };
        let each = |part: &Expr| match (part.as_number(), function) {
            (Some(_), Im) => int(0),
            (Some(number), Abs) => Expr::number(number.clone().abs()),
            (Some(number), Sign) => int(number.cmp0() as i64),
            (Some(_), _) => part.clone(),
            (None, _) => function.of(part),
        };
        match (function, arguments[0].kind()) {
            (Conj | Re | Im, Kind::Sum(terms)) => Some(Expr::sum(terms.iter().map(each))),
            (Conj | Abs | Sign, Kind::Product(factors)) => Some(Expr::product(factors.iter().map(each))),
            (Re | Im, Kind::Product(_)) => {
                Some(arguments[0].split_coefficient()).map(|(multiple, rest)| function.of(rest) * multiple)
            }
            (Conj | Abs, Kind::Power(base, exponent)) if exponent.as_integer().is_some() => {
                Some(function.of(base).pow(exponent))
            }
            _ => None,
        }
    },
    guard: anywhere,
};

/// The u and v of an argument (u + v)/(1 + `sign`·u·v).
fn addends(argument: &Expr, sign: i32) -> Option<(Expr, Expr)> {
    let (below, above) = argument.split_factors(|factor| factor.split_exponent().1.is(-1));
    let below = below.recip();
    [1, -1].into_iter().find_map(|flip| match (&above * flip).terms() {
        [u, v] if 1 + sign * u * v == &below * flip => Some((u.clone(), v.clone())),
        _ => None,
    })
}

static INVERSE_TANGENT_OF_SUM: Rule = Rule {
    law: Law::InverseTangents,
    apply: |expr| {
        let Kind::Call(function @ (Function::Atan | Function::Atanh), arguments) = expr.kind() else { return None };
        let (u, v) = addends(&arguments[0], if *function == Function::Atan { -1 } else { 1 })?;
        Some(function.of(&u) + function.of(&v) - addition_excess(*function, &u, &v))
    },
    guard: anywhere,
};

fn multiply_out(left: &Expr, right: &Expr) -> Option<Expr> {
    (left.terms().len() * right.terms().len() <= MOST_TERMS).then(|| left.expanded_product(right))
}

/// (first + rest)^n by the binomial theorem, if the whole expansion is not too long.
fn binomial(terms: &[Expr], count: u32) -> Option<Expr> {
    let length = Integer::from(Integer::binomial_u(count + terms.len() as u32 - 1, count));
    let rest = Expr::sum(terms[1..].iter().cloned());
    let term = |k: u32| {
        terms[0].pow(i64::from(k))
            * rest.pow(i64::from(count - k))
            * Expr::number(Integer::from(Integer::binomial_u(count, k)))
    };
    (length <= MOST_TERMS).then(|| Expr::sum((0..=count).map(term)))
}

pub static DISTRIBUTION: Rule = Rule {
    law: Law::Distribution,
    apply: |expr| match expr.kind() {
        Kind::Product(factors) => factors.iter().try_fold(int(1), |product, factor| multiply_out(&product, factor)),
        Kind::Power(base, exponent) if base.terms().len() > 1 => {
            let count = exponent.as_integer()?.to_i32().filter(|count| (2..=LARGEST_MULTIPLE).contains(count))?;
            binomial(base.terms(), count as u32)
        }
        _ => None,
    },
    guard: anywhere,
};

/// The rules that insert unwinding numbers.
pub static UNWINDING: [&Rule; 6] =
    [&LOG_OF_EXPONENTIAL, &LOG_OF_PRODUCT, &LOG_OF_CONJUGATE, &ROOT_OF_SQUARE, &POWER_OF_PRODUCT, &POWER_OF_CONJUGATE];

/// Distribution comes last.
pub static ALL: [&Rule; 12] = [
    &LOG_OF_EXPONENTIAL,
    &LOG_OF_PRODUCT,
    &LOG_OF_CONJUGATE,
    &ROOT_OF_SQUARE,
    &POWER_OF_PRODUCT,
    &POWER_OF_CONJUGATE,
    &EXP_OF_SUM,
    &PARITY,
    &ADDITION,
    &LINEARITY,
    &INVERSE_TANGENT_OF_SUM,
    &DISTRIBUTION,
];
