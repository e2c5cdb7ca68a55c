//! Rules that take a function of a compound apart.

use rug::Integer;

use super::combine::addition_excess;
use crate::expr::Parity;
use crate::expr::*;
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

/// log(u^a·v^b) = a·log(u) + b·log(v) - 2·π·i·K(a·log(u) + b·log(v)), and K(log(u) + log(v)) = -ppe(u, v) (Corless et
/// al., eq. 9 and 12).
pub fn log_of_product(expr: &Expr) -> Option<Expr> {
    let argument = expr.argument_of(Function::Log)?;
    let logarithms = Logarithms::of(argument);
    let is_whole = argument.as_integer().is_some_and(Integer::is_positive);
    (!is_whole && (!logarithms.is_single() || !argument.has_variables() && logarithms.sum() != *expr))
        .then(|| logarithms.sum() - two_pi_i() * logarithms.unwinding())
}

/// log(exp(u)) = u - 2·π·i·K(u).
pub fn log_of_exponential(expr: &Expr) -> Option<Expr> {
    let u = expr.argument_of(Function::Log)?.argument_of(Function::Exp)?;
    Some(u - two_pi_i() * unwind(u))
}

/// log(conj(u)) = conj(log(u)) - 2·π·i·K(-i·arg(u)).
pub fn log_of_conjugate(expr: &Expr) -> Option<Expr> {
    let u = expr.argument_of(Function::Log)?.argument_of(Function::Conj)?;
    Some(conj(log(u)) - two_pi_i() * unwind(-i() * arg(u)))
}

/// (u^a·v^b)^c = u^(a·c)·v^(b·c)·exp(-2·π·i·c·K(a·log(u) + b·log(v))) (Aslaksen, theorems 5 to 7).
pub fn power_of_product(expr: &Expr) -> Option<Expr> {
    let Kind::Power(base, power) = expr.kind() else { return None };
    let logarithms = Logarithms::of(base);
    let powers = Expr::product(logarithms.powers.iter().map(|(base, exponent)| base.pow(exponent * power)));
    (!logarithms.is_single()).then(|| powers * correction(power, &-logarithms.unwinding()))
}

/// conj(u)^c = conj(u^conj(c))·exp(-2·π·i·c·K(-i·arg(u))).
pub fn power_of_conjugate(expr: &Expr) -> Option<Expr> {
    let Kind::Power(base, power) = expr.kind() else { return None };
    let u = base.argument_of(Function::Conj).filter(|_| power.as_integer().is_none())?;
    let mirrored = if power.as_number().is_some() { power.clone() } else { conj(power) };
    Some(conj(u.pow(mirrored)) * correction(power, &-unwind(-i() * arg(u))))
}

/// sqrt(u^2) = csgn(u)·u.
pub fn root_of_square(expr: &Expr) -> Option<Expr> {
    let Kind::Power(base, power) = expr.kind() else { return None };
    let halves = power.as_number().filter(|power| *power.denom() == 2)?.numer();
    let half = |factor: &Expr| match (factor.split_exponent(), factor.as_number()) {
        (_, Some(number)) => number.is_positive().then(|| sqrt(factor)),
        ((base, exponent), _) => exponent.as_integer().filter(|whole| whole.is_even()).map(|_| base.pow(&exponent / 2)),
    };
    let root = Expr::product(base.factors().iter().map(half).collect::<Option<Vec<_>>>()?);
    let is_positive = |factor: &Expr| factor.split_exponent().0.as_number().is_some_and(|base| base.is_positive());
    let (_, varying) = root.split_factors(is_positive);
    (!varying.is(1)).then(|| csgn(varying) * root.pow(Expr::number(halves)))
}

/// exp(u + v) = exp(u)·exp(v).
pub fn exp_of_sum(expr: &Expr) -> Option<Expr> {
    let exponent = expr.argument_of(Function::Exp).filter(|exponent| exponent.terms().len() > 1)?;
    Some(Expr::product(exponent.terms().iter().map(exp)))
}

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

/// sin(u + v) = sin(u)·cos(v) + cos(u)·sin(v), and its kin.
pub fn addition(expr: &Expr) -> Option<Expr> {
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
}

/// f(-u) = -f(u) for an odd function, and f(u) for an even one.
pub fn parity(expr: &Expr) -> Option<Expr> {
    let Kind::Call(function, arguments) = expr.kind() else { return None };
    let mirrored = arguments[0].terms().iter().all(Expr::has_minus_sign).then(|| -&arguments[0])?;
    function.parity().map(|parity| function.of(mirrored) * if parity == Parity::Odd { -1 } else { 1 })
}

/// conj, re and im of a sum, and conj, abs and sign of a product, act on each part.
pub fn linearity(expr: &Expr) -> Option<Expr> {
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
}

/// The u and v of an argument (u + v)/(1 + `sign`·u·v).
fn addends(argument: &Expr, sign: i32) -> Option<(Expr, Expr)> {
    let (below, above) = argument.split_factors(|factor| factor.split_exponent().1.is(-1));
    let below = below.recip();
    [1, -1].into_iter().find_map(|flip| match (&above * flip).terms() {
        [u, v] if 1 + sign * u * v == &below * flip => Some((u.clone(), v.clone())),
        _ => None,
    })
}

/// The same law as `combine::inverse_tangents`, read from the right.
pub fn inverse_tangent_of_sum(expr: &Expr) -> Option<Expr> {
    let Kind::Call(function @ (Function::Atan | Function::Atanh), arguments) = expr.kind() else { return None };
    let (u, v) = addends(&arguments[0], if *function == Function::Atan { -1 } else { 1 })?;
    Some(function.of(&u) + function.of(&v) - addition_excess(*function, &u, &v))
}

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

/// a·(b + c) = a·b + a·c.
pub fn distribution(expr: &Expr) -> Option<Expr> {
    match expr.kind() {
        Kind::Product(factors) => factors.iter().try_fold(int(1), |product, factor| multiply_out(&product, factor)),
        Kind::Power(base, exponent) if base.terms().len() > 1 => {
            let count = exponent.as_integer()?.to_i32().filter(|count| (2..=LARGEST_MULTIPLE).contains(count))?;
            binomial(base.terms(), count as u32)
        }
        _ => None,
    }
}
