//! Rules that join like functions into one.

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use super::expand::{Logarithms, correction, parity};
use crate::expr::*;

/// A number is not raised to a higher power than this to go inside a logarithm.
const LARGEST_POWER: u32 = 64;

/// A term as a rational, the rest of its coefficient, and the arguments of its one call of `function`.
fn split_call(term: &Expr, function: Function) -> Option<(Rational, Expr, &[Expr])> {
    let mut calls = term.factors().iter().filter_map(|factor| match factor.kind() {
        Kind::Call(called, arguments) if *called == function => Some((factor, arguments)),
        _ => None,
    });
    let (call, arguments) = calls.next().filter(|_| calls.next().is_none())?;
    let (multiple, rest) = (term / call).split_coefficient();
    Some((multiple, rest, arguments))
}

/// log[m](u) + log[n](v) = log[m + n + K(log(u) + log(v))](u·v) (Corless et al., eq. 9, and Jeffrey's rule for
/// indexed logarithms).
pub fn logarithms(expr: &Expr) -> Option<Expr> {
    let mut groups: BTreeMap<Expr, Vec<_>> = BTreeMap::new();
    for term in expr.terms() {
        if let Some((multiple, rest, arguments)) =
            split_call(term, Function::Log).or(split_call(term, Function::LogBranch))
        {
            groups.entry(rest).or_default().push((term, multiple, arguments));
        }
    }
    let (rest, members) = groups.into_iter().find(|(_, members)| members.len() > 1)?;
    let sign = if members.iter().all(|(_, multiple, _)| multiple.is_negative()) { -1 } else { 1 };
    let unit = common_measure(members.iter().map(|(_, multiple, _)| multiple)) * sign;
    let (mut powers, mut index) = (Vec::new(), None);
    for (_, multiple, arguments) in &members {
        let count = Some(multiple.clone() / &unit).filter(|count: &Rational| *count.as_abs() <= LARGEST_POWER)?;
        if let [branch, _] = arguments {
            index = Some(index.unwrap_or_else(|| int(0)) + branch * &count);
        }
        powers.push((arguments.last()?.clone(), Expr::number(count)));
    }
    let product = Expr::product(powers.iter().map(|(base, count)| base.pow(count)));
    let turns = Logarithms { powers }.unwinding();
    let scale = rest * unit;
    let joined = match index {
        Some(index) => &scale * Function::LogBranch.call(vec![index + turns, product]),
        None => &scale * log(product) + scale * two_pi_i() * turns,
    };
    Some(expr - Expr::sum(members.into_iter().map(|(term, ..)| term.clone())) + joined)
}

/// u^c·v^c = (u·v)^c·exp(2·π·i·c·K(log(u) + log(v))).
pub fn powers(expr: &Expr) -> Option<Expr> {
    let mut groups: BTreeMap<Expr, Vec<(Expr, Expr)>> = BTreeMap::new();
    for (base, exponent) in
        expr.factors().iter().map(Expr::split_exponent).filter(|(_, exponent)| exponent.as_integer().is_none())
    {
        let sign = if exponent.terms()[0].has_minus_sign() { -1 } else { 1 };
        groups.entry(exponent * sign).or_default().push((base, int(sign)));
    }
    let (power, mut powers) = groups.into_iter().find(|(_, members)| members.len() > 1)?;
    let is_inverted = powers.iter().all(|(_, sign)| sign.is(-1));
    let power = if is_inverted { -power } else { power };
    powers.iter_mut().filter(|_| is_inverted).for_each(|(_, sign)| *sign = int(1));
    let is_joined = |factor: &Expr| {
        let (own, exponent) = factor.split_exponent();
        exponent.as_integer().is_none() && powers.iter().any(|(base, _)| *base == own)
    };
    let (_, others) = expr.split_factors(is_joined);
    let product = Expr::product(powers.iter().map(|(base, sign)| base.pow(sign)));
    Some(others * product.pow(&power) * correction(&power, &Logarithms { powers }.unwinding()))
}

/// The factors that are whole powers of calls of `function`, as arguments with their powers, and the product of the rest.
fn split_powers(product: &Expr, function: Function) -> (Vec<(Expr, Expr)>, Expr) {
    let (mut powers, mut others) = (Vec::new(), Vec::new());
    for factor in product.factors() {
        let (base, count) = factor.split_exponent();
        match base.argument_of(function).filter(|_| count.as_integer().is_some()) {
            Some(argument) => powers.push((argument.clone(), count)),
            None => others.push(factor.clone()),
        }
    }
    (powers, Expr::product(others))
}

/// exp(u)^n·exp(v) = exp(n·u + v) for an integer n.
pub fn exponentials(expr: &Expr) -> Option<Expr> {
    let (powers, others) = split_powers(expr, Function::Exp);
    Some(others * exp(Expr::sum(powers.iter().map(|(exponent, count)| exponent * count))))
}

/// abs(u)·abs(v) = abs(u·v).
pub fn moduli(expr: &Expr) -> Option<Expr> {
    let (powers, others) = split_powers(expr, Function::Abs);
    (powers.len() > 1).then(|| others * abs(Expr::product(powers.iter().map(|(inner, count)| inner.pow(count)))))
}

/// 2·cos(u)·cos(v) = cos(u − v) + cos(u + v), and its kin, for two factors of each term.
pub fn waves(expr: &Expr) -> Option<Expr> {
    let terms = expr.distributed_terms(LARGEST_POWER as usize).filter(|_| expr.terms().len() == 1)?;
    let joined = Vec::from_iter(terms.iter().map(two_waves));
    let keep = |(joined, term): (&Option<Expr>, &Expr)| joined.as_ref().unwrap_or(term).clone();
    joined.iter().any(Option::is_some).then(|| Expr::sum(joined.iter().zip(&terms).map(keep)))
}

fn two_waves(term: &Expr) -> Option<Expr> {
    use Function::{Cos, Sin};
    let mut factors = term.factors().iter().map(Expr::split_exponent).flat_map(|(base, power)| {
        let count = power
            .as_integer()
            .and_then(Integer::to_u32)
            .filter(|count| *count <= LARGEST_POWER && matches!(base.function(), Some(Sin | Cos)));
        std::iter::repeat_n(base, count.unwrap_or(0) as usize)
    });
    let (first, second) = (factors.next()?, factors.next()?);
    let (u, v) = (first.operands().next()?, second.operands().next()?);
    let wave = |function: Function, angle: Expr| match function {
        _ if angle.is(0) => int(i64::from(function == Cos)),
        _ => parity(&function.of(&angle)).unwrap_or_else(|| function.of(angle)),
    };
    let double = match (first.function()?, second.function()?) {
        (Cos, Cos) => wave(Cos, u - v) + wave(Cos, u + v),
        (Sin, Sin) => wave(Cos, u - v) - wave(Cos, u + v),
        (Sin, _) => wave(Sin, u + v) + wave(Sin, u - v),
        _ => wave(Sin, u + v) - wave(Sin, u - v),
    };
    Some(double.expanded_product(&(term / &first / &second / 2)))
}

/// f(u) + f(v) − f((u + v)/(1 ∓ u·v)), for f = atan or atanh. It follows from their logarithms, since
/// (1 + u)(1 + v)/(1 + u·v) = 1 + (u + v)/(1 + u·v).
pub fn addition_excess(function: Function, u: &Expr, v: &Expr) -> Expr {
    let unit = if function == Function::Atan { i() } else { int(1) };
    let (u, v) = (u * &unit, v * &unit);
    let turns = |sign: i32| unwind(i() * (arg(1 + sign * &u) + arg(1 + sign * &v) - arg(1 + &u * &v)));
    pi() * i() / unit * (turns(1) - turns(-1))
}

/// atanh(u) + atanh(v) = atanh((u + v)/(1 + u·v)) + π·i·(k(1) - k(-1)), where k(s) = K(log(1 + s·u) + log(1 + s·v) -
/// log(1 + u·v)); atan(u) = -i·atanh(i·u).
pub fn inverse_tangents(expr: &Expr) -> Option<Expr> {
    [(Function::Atan, -1), (Function::Atanh, 1)].into_iter().find_map(|(function, sign)| {
        let calls: Vec<_> = expr.terms().iter().filter_map(|term| Some((term, split_call(term, function)?))).collect();
        let mut pairs = calls
            .iter()
            .enumerate()
            .flat_map(|(place, first)| calls[place + 1..].iter().map(move |second| (first, second)));
        let ((first, (multiple, rest, u)), (second, (other, _, v))) =
            pairs.find(|((_, a), (_, b))| a.1 == b.1 && *a.0.as_abs() == *b.0.as_abs())?;
        let (u, v) = (&u[0], &v[0] * (other.clone() / multiple));
        let joined = function.of((u + &v) / (1 + sign * u * &v));
        let scale = rest * multiple;
        Some(expr - *first - *second + &scale * joined + scale * addition_excess(function, u, &v))
    })
}

/// atan(x) + atan(y) = atan2(x + y, 1 - x·y) for real x and y. It has no pole where x·y = 1
pub fn angles(expr: &Expr) -> Option<Expr> {
    let mut calls = expr.terms().iter().filter_map(|term| Some((term, split_call(term, Function::Atan)?)));
    let ((first, (multiple, rest, u)), (second, (other, same, v))) = (calls.next()?, calls.next()?);
    let (u, v) = (&u[0], &v[0] * (other.clone() / &multiple));
    let joined = Function::Atan2.call(vec![u + &v, 1 - u * &v]);
    (rest == same && *multiple.as_abs() == *other.as_abs()).then(|| expr - first - second + rest * multiple * joined)
}

pub fn first_two_tangents_are_real(expr: &Expr) -> Condition {
    let tangents = expr.terms().iter().filter_map(|term| split_call(term, Function::Atan));
    Condition::all(tangents.take(2).map(|(.., arguments)| arguments[0].has(Property::Real)))
}
