//! Whether an integral converges at one end, from the growth of its integrand there.

use crate::calculus::Subject;
use crate::calculus::derivative::derivative;
use crate::calculus::kernels::by_exponent;
use crate::calculus::limit::{Ray, has_levels, has_phases, level, tendency};
use crate::expr::{Expr, Kind, Property, exp, im, int, log, re};
use crate::outcome::{Attempt, Gap, Obstacle, Tendency};

/// How many iterated logarithms the comparison test goes through.
const DEEPEST: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Convergence {
    Converges,
    /// With its growth, if it has a limit.
    Diverges(Option<Tendency>),
}

/// Whether a positive function of the levels has a finite integral, by Bertrand's scale 1/(x·log x·…·(log…log x)ᵖ).
fn has_finite_area(ray: &mut Ray, size: &Expr, is_at_point: bool) -> Attempt<bool> {
    let mut scaled = size * level(0).pow(if is_at_point { -2 } else { 0 });
    for depth in 0..DEEPEST {
        scaled = ray.far.prepare(&(scaled * level(depth)))?;
        if ray.far.dominant(&scaled)?.is_some_and(|first| first.trend.is_ge()) {
            return Ok(false);
        }
        let exponent = ray.far.prepare(&(log(&scaled) / level(depth + 1)))?;
        if ray.far.dominant(&exponent)?.is_some_and(|first| first.trend.is_ge()) {
            return Ok(true);
        }
    }
    Err(Gap::NoMethod.into())
}

/// On the way into `start`, or out to infinity, from a direction along the real axis.
pub fn is_integrable(subject: &Subject, start: Option<&Expr>, direction: &Expr) -> Attempt<Convergence> {
    if let Some(known) = subject.context.optional(by_symbolic_power(subject, start, direction))?.flatten() {
        return Ok(known);
    }
    let mut ray = subject.ray(start, direction);
    match subject.context.optional(ray.dominant(&subject.expr))? {
        Some(None) => return Ok(Convergence::Converges),
        Some(Some(first)) if has_finite_area(&mut ray, &first.size, start.is_some())? => {
            return Ok(Convergence::Converges);
        }
        Some(Some(first)) => {
            let growth = tendency(&first.constant, &ray.far.context)?;
            if !has_phases(&first.constant) || growth != Tendency::Complex {
                return Ok(Convergence::Diverges(Some(growth)));
            }
        }
        None => {}
    }
    by_oscillating_terms(subject, start, direction)
}

/// A product of powers is like one power of the distance, whose real part decides. That is one question on the exponents,
/// where their growth would take several.
fn by_symbolic_power(subject: &Subject, start: Option<&Expr>, direction: &Expr) -> Attempt<Option<Convergence>> {
    let is_symbolic =
        |factor: &Expr| factor.split_exponent().1.has_variables() && !subject.varies(&factor.split_exponent().1);
    let (powers, rest) = subject.expr.split_factors(is_symbolic);
    if !subject.varies(&powers) || rest.contains(|part| is_symbolic(part) && subject.varies(part)) {
        return Ok(None);
    }
    let (mut order, mut has_logarithm) = (int(if start.is_some() { 1 } else { -1 }), false);
    for (base, power) in powers.factors().iter().map(Expr::split_exponent).chain([(rest, int(1))]) {
        let Some((own, first)) = subject.ray(start, direction).first_term(&base)? else { return Ok(None) };
        (order, has_logarithm) = (order + own.expanded_product(&power), has_logarithm || has_levels(&first));
    }
    let (context, is_real) =
        (subject.context.without(&subject.name), subject.context.proves(&order.has(Property::Real))?);
    Ok(match context.ask(&if is_real { order.above(0) } else { re(&order).above(0) })? {
        true => Some(Convergence::Converges),
        false => (!is_real && !has_logarithm).then_some(Convergence::Diverges(None)),
    })
}

/// A term T that keeps turning has an integral of the size of T²/T′, by parts. Terms that turn at different rates
/// cannot make up for one another.
fn by_oscillating_terms(subject: &Subject, start: Option<&Expr>, direction: &Expr) -> Attempt<Convergence> {
    let (name, ray) = (&subject.name, || subject.ray(start, direction));
    let offset = subject.variable() - start.cloned().unwrap_or_else(|| int(0));
    let slope = |expr: &Expr| derivative(expr, name, false).ok_or(Gap::NoMethod);
    let steady = |expr: &Expr| match ray().dominant(expr)? {
        Some(first) if has_phases(&first.constant) => Err(Obstacle::from(Gap::Oscillation)),
        first => Ok(first),
    };
    let plain = subject.expr.map_parts(&mut |part| match part.kind() {
        Kind::Power(base, power) if subject.varies(base) && !power.is_plainly_real() => exp(power * log(base)),
        _ => part,
    });
    // Each term that diverges, with its exponent, the size of its integral, and its direction if that is steady.
    let mut divergent: Vec<(Expr, Expr, Option<Tendency>)> = Vec::new();
    for (amplitude, exponent) in by_exponent(&plain, name, &subject.context.budget)? {
        let (term, mut own) = (&amplitude * exp(&exponent), ray());
        let Some(first) = own.dominant(&term)? else { continue };
        if has_finite_area(&mut own, &first.size, start.is_some())? {
            continue;
        }
        if !has_phases(&first.constant) {
            divergent.push((
                exponent,
                own.in_variable(&first.size) * &offset,
                Some(tendency(&first.constant, &own.far.context)?),
            ));
            continue;
        }
        steady(&amplitude)?;
        steady(&(im(slope(&exponent)?) * &offset))?.filter(|turning| turning.trend.is_ge()).ok_or(Gap::Oscillation)?;
        let area = own.in_variable(&first.size) / (slope(&exponent)? + slope(&amplitude)? / amplitude);
        divergent.extend(steady(&area)?.filter(|first| first.trend.is_ge()).map(|_| (exponent, area, None)));
    }
    for (place, (first, ..)) in divergent.iter().enumerate() {
        for (second, ..) in &divergent[..place] {
            steady(&(first - second))?.filter(|gap| gap.trend.is_gt()).ok_or(Gap::Oscillation)?;
        }
    }
    for (exponent, area, growth) in &divergent {
        let mut is_largest = growth.is_some() || steady(area)?.is_some_and(|first| first.trend.is_gt());
        for (_, other, _) in divergent.iter().filter(|(own, ..)| own != exponent) {
            is_largest = is_largest && steady(&(other / area))?.is_none_or(|first| first.trend.is_lt());
        }
        if is_largest {
            return Ok(Convergence::Diverges(growth.or(Some(Tendency::Complex))));
        }
    }
    Ok(if divergent.is_empty() { Convergence::Converges } else { Convergence::Diverges(None) })
}
