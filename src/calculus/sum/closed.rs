//! The sums of hypergeometric terms that do not telescope. Each is known to converge.

use super::term::{GosperForm, Summand, antidifference};
use crate::algebra::{any_root, coefficients_in, collected};
use crate::calculus::Subject;
use crate::calculus::derivative::derivative;
use crate::calculus::kernels::line;
use crate::calculus::singular::residue_of_series;
use crate::calculus::solve::poles_of;
use crate::calculus::working::residue_step;
use crate::expr::{
    Expr, Function, Special, atan, atanh, cos, cosh, exp, factorial, i, int, log, pi, ratio, sin, sinh, unit_root, zeta,
};
use crate::outcome::{Attempt, Gap, Obstacle, Remark, Technique};
use rug::Integer;

/// A root of unity of a higher order gives too many terms, and so does a start that is further out.
const HIGHEST_ORDER: i64 = 12;
const FURTHEST_START: i64 = 200;

/// Σ rational(n)·powerⁿ, from a start to an end or on for ever.
pub fn of_rational(subject: &Subject, term: &Summand, start: &Expr, end: Option<&Expr>) -> Attempt<Expr> {
    let (Subject { name, context, .. }, n, q) = (subject, subject.variable(), &term.power);
    let (plain, constant) = (subject.with(term.rational.clone()), (&term.expr / &term.rational).at(name, start));
    let mut terms = Vec::new();
    for pole in poles_of(&plain, &plain.expr)? {
        for (power, own) in plain.ray(Some(&pole), &int(1)).series(&plain.expr, -1)? {
            let order = (-power).numer().to_u32().ok_or(Gap::NoMethod)?;
            let tail = |first: &Expr| Ok::<_, Obstacle>(q.pow(first - start) * lerch(q, order, &(first - &pole))?);
            terms.push(&own * (tail(start)? - end.map_or(Ok(int(0)), |end| tail(&(end + 1)))?));
        }
    }
    let polynomial =
        Expr::sum(plain.ray(None, &int(1)).series(&plain.expr, 0)?.into_iter().map(|(power, own)| own * n.pow(-power)));
    let total = antidifference(&(polynomial * q.pow(&n - start)), name, context)?.ok_or(Gap::NoMethod)?;
    Ok(constant * (Expr::sum(terms) + end.map_or(int(0), |end| total.at(name, &(end + 1))) - total.at(name, start)))
}

/// Σ qᵐ/(m + a)ᵏ from m = 0. For q = k = 1 an infinite constant is left out, which cancels where the whole converges.
fn lerch(q: &Expr, order: u32, a: &Expr) -> Attempt<Expr> {
    let k = i64::from(order);
    if q.is(1) {
        return Ok(int(-1).pow(k) * Special::Polygamma.of(k - 1, a) / factorial(order - 1));
    }
    if q.is(-1) {
        return Ok((lerch(&int(1), order, &(a / 2))? - lerch(&int(1), order, &((a + 1) / 2))?) / int(2).pow(k));
    }
    // With a = p/d and q = wᵈ, the roots of unity pick the powers p + d·m from a polylogarithm.
    let small = |whole: &Integer, most: i64| whole.to_i64().filter(|own| own.abs() <= most);
    let (p, d) = a
        .as_number()
        .and_then(|a| small(a.numer(), FURTHEST_START).zip(small(a.denom(), HIGHEST_ORDER)))
        .ok_or(Gap::NoMethod)?;
    let (w, first) = (any_root(q, d), (p - 1).rem_euclid(d) + 1);
    let polylog = |u: Expr| if order == 1 { -log(1 - u) } else { Special::Polylog.of(k, u) };
    let picked = match (d, order, w.factors().contains(&i())) {
        (2, 1, true) => 2 * i() * atan(&w / i()),
        (2, 1, false) => 2 * atanh(&w),
        _ => {
            Expr::sum((0..d).map(|turn| unit_root(-turn * p, d) * polylog(unit_root(turn, d) * &w))) * int(d).pow(k - 1)
        }
    };
    let own = |power: i64| w.pow(power) * ratio(power, d).pow(-k);
    let between = Expr::sum((first.min(p)..first.max(p)).step_by(d as usize).map(own));
    Ok((picked + if p < first { between } else { -between }) / w.pow(p))
}

/// The sum over all integers is minus that of the residues of rational(z)·π·cot(π·z), or with csc if it alternates.
pub fn over_all_integers(subject: &Subject, term: &Summand, remarks: &mut Vec<Remark>) -> Attempt<Option<Expr>> {
    let (name, z) = (&subject.name, subject.variable());
    let kernel = match (term.gammas.is(1), term.power.is(1), term.power.is(-1)) {
        (true, true, _) => cos(pi() * &z) / sin(pi() * &z),
        (true, _, true) => sin(pi() * &z).recip(),
        _ => return Ok(None),
    };
    let (own, mut residues) =
        (subject.with(pi() * kernel * &term.rational * (&term.expr / &term.rational).at(name, &int(0))), Vec::new());
    subject.context.note(remarks, || Technique::Cotangent.of(&[&own.expr]));
    for point in poles_of(subject, &term.rational)? {
        let residue = residue_of_series(&own, Some(&point))?;
        residues.push(residue.clone());
        subject.context.note(remarks, || residue_step(&own.expr, Some(&point), &residue, &int(1)));
    }
    Ok(Some(-Expr::sum(residues)))
}

/// An even term with parameters has half its sum over all integers, less the terms in the middle. That leaves no
/// polygamma function, whose reflection would need a case of its own.
pub fn of_even(subject: &Subject, term: &Summand, start: &Expr, remarks: &mut Vec<Remark>) -> Attempt<Option<Expr>> {
    let (Subject { name, context, .. }, n) = (subject, subject.variable());
    let Some(first) = start.as_integer().and_then(Integer::to_i64).filter(|first| (0..=HIGHEST_ORDER).contains(first))
    else {
        return Ok(None);
    };
    let is_fit = term.gammas.is(1) && (term.power.is(1) || term.power.is(-1)) && term.rational.variables().len() > 1;
    if !is_fit || !collected(&(term.rational.at(name, &-n) - &term.rational), &context.budget)?.is(0) {
        return Ok(None);
    }
    for index in 0..first {
        if !context.ask(&term.rational.domain().at(name, &int(index)))? {
            return Ok(None);
        }
    }
    let at = |index: i64| term.expr.at(name, &int(index));
    Ok(over_all_integers(subject, term, remarks)?.map(|whole| (whole + at(0)) / 2 - Expr::sum((0..first).map(at))))
}

/// A polynomial times the terms of the exponential series, of every d-th of them, or of the binomial series.
/// Each factor n of the polynomial is x·d/dx on the sum.
pub fn of_power_series(subject: &Subject, term: &Summand, start: &Expr) -> Attempt<Expr> {
    let (Subject { name, context, .. }, n) = (subject, subject.variable());
    let GosperForm { scale, above, below, inner } = term.gosper_form(name, &context.budget)?;
    let offsets = |factors: &[Expr]| {
        factors.iter().map(|factor| line(factor, name).map(|[offset, _]| offset + start)).collect::<Option<Vec<_>>>()
    };
    let (above, mut below) = offsets(&above).zip(offsets(&below)).ok_or(Gap::NoMethod)?;
    below.sort();
    let (d, w) = (below.len() as i64, Expr::variable("#base"));
    let rest = (below.first().ok_or(Gap::NoMethod)? * d - 1)
        .as_integer()
        .and_then(Integer::to_i64)
        .filter(|rest| rest.abs() <= FURTHEST_START)
        .ok_or(Gap::NoMethod)?;
    if rest < 0 || context.is_zero(&inner.at(name, start))?.is_true() {
        context.budget.spend(200)?;
        return Ok(term.expr.at(name, start) + of_power_series(subject, term, &(start + 1))?);
    }
    // The sum of a series in w that starts at 1, and the value of w.
    let (mut sum, base) = match &above[..] {
        [] if d <= HIGHEST_ORDER && (0..d).all(|step| below[step as usize] == ratio(rest + 1 + step, d)) => {
            let (base, class) = (any_root(&scale, d) * d, rest % d);
            let whole = match d {
                2 => [cosh(&w), sinh(&w)][class as usize].clone(),
                _ => Expr::sum((0..d).map(|turn| unit_root(-turn * class, d) * exp(unit_root(turn, d) * &w))) / d,
            };
            let before =
                Expr::sum((class..rest).step_by(d as usize).map(|power| w.pow(power) / factorial(power as u32)));
            ((whole - before) * factorial(rest as u32) / w.pow(rest), base)
        }
        [a] if d == 1 => {
            let rising = |count: i64| Expr::product((0..count).map(|step| a - rest + step)) / factorial(count as u32);
            (
                ((1 - &w).pow(int(rest) - a) - Expr::sum((0..rest).map(|power| rising(power) * w.pow(power))))
                    / (rising(rest) * w.pow(rest)),
                scale,
            )
        }
        _ => return Err(Gap::NoMethod.into()),
    };
    let mut terms = Vec::new();
    for coefficient in coefficients_in(&inner.at(name, &(&n + start)), name, &context.budget)?.ok_or(Gap::NoMethod)? {
        terms.push(coefficient * &sum);
        sum = collected(&(&w / d * derivative(&sum, &"#base".into(), false).ok_or(Gap::NoMethod)?), &context.budget)?;
    }
    let imaginary = |part: &Expr| part.operands().next().filter(|u| u.factors().contains(&i())).cloned();
    let mut circular = |part: Expr| match (part.function(), imaginary(&part)) {
        (Some(Function::Cosh), Some(u)) => cos(u / i()),
        (Some(Function::Sinh), Some(u)) => i() * sin(u / i()),
        _ => part,
    };
    let first = context.normal(&(term.expr.at(name, start) / inner.at(name, start)))?;
    Ok(context.collect(first * Expr::sum(terms).at(&"#base".into(), &base).map_parts(&mut circular))?)
}

/// Σ (±1)ᵐ/(m + start)ˢ from m = 0, for the starts at which Riemann's function gives it.
pub fn hurwitz(s: &Expr, start: &Expr, alternates: bool) -> Option<Expr> {
    if alternates {
        return Some(int(2).pow(-s) * (hurwitz(s, &(start / 2), false)? - hurwitz(s, &((start + 1) / 2), false)?));
    }
    let halves = (2 * start).as_integer()?.to_i64().filter(|halves| (1..=200).contains(halves))?;
    let first = if halves % 2 == 0 { zeta(s) } else { (int(2).pow(s) - 1) * zeta(s) };
    Some(first - Expr::sum((1..halves).filter(|own| (halves - own) % 2 == 0).map(|own| ratio(own, 2).pow(-s))))
}
