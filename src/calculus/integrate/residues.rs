//! Real integrals by residues: over whole periods, and along the whole axis.

use super::contour::by_residues;
use super::definite::Integral;
use crate::algebra::coefficients_in;
use crate::branches::Path;
use crate::calculus::Subject;
use crate::calculus::kernels::{by_exponent, in_one_exponential, is_meromorphic, is_rational, line};
use crate::calculus::singular::residue_of_series;
use crate::calculus::solve::{Naming, poles_of, polynomial_roots};
use crate::calculus::working::residue_step;
use crate::expr::{Expr, Function, Name, Property, abs, arg, exp, i, im, int, log, pi, ratio, two_pi_i};
use crate::normal::factored;
use crate::outcome::{Attempt, End, Gap, Outcome, Quantity, Refusal, Singularity, Technique, new_variable, shortened};
use std::cmp::Ordering;

/// An integrand that is a function of z = exp(i·k·x), over a range on which z goes round the unit circle.
struct OnCircle {
    /// With the variable for z.
    plain: Subject,
    /// i·k.
    rate: Expr,
    turns: Expr,
}

impl OnCircle {
    fn of(integral: &Integral, expr: &Expr) -> Attempt<Option<Self>> {
        let (Subject { name, .. }, outer) = (&integral.subject, integral.outer());
        let (End::At(low), End::At(high)) = (&integral.low, &integral.high) else { return Ok(None) };
        let is_wave =
            |part: &Expr| part.wave_exponent().is_some_and(|own| own.depends_on(name) && line(&own, name).is_some());
        let (waves, z) = (Vec::from_iter(expr.subexpressions().into_iter().filter(is_wave)), Name::from("#circle"));
        let found = in_one_exponential(expr, &waves, name, &Expr::variable(z.clone()), &outer)?;
        let Some((exponent, plain)) = found.filter(|(_, plain)| !plain.depends_on(name)) else { return Ok(None) };
        let [_, rate] = line(&exponent, name).ok_or(Gap::NoMethod)?;
        let turns = outer.normal(&(&rate * (high - low) / two_pi_i()))?;
        let is_even = || {
            outer
                .given(&integral.subject.variable().has(Property::Real))
                .given(&expr.domain())
                .proves(&expr.at(name, &(2 * low - integral.subject.variable())).equals(expr))
        };
        let is_closed = turns.as_integer().is_some() || ((2 * &turns).as_integer().is_some() && is_even()?);
        let plain = Subject { context: outer, ..integral.subject.with(plain.at(&z, &integral.subject.variable())) };
        Ok(is_closed.then_some(Self { plain, rate, turns }))
    }
}

pub fn over_periods(integral: &Integral) -> Attempt<Option<Quantity>> {
    let Subject { expr, name, .. } = &integral.subject;
    let circle = (is_meromorphic(expr, name) && !integral.is_principal)
        .then(|| OnCircle::of(integral, expr))
        .transpose()?
        .flatten();
    let Some(OnCircle { plain, rate, turns }) = circle else { return Ok(None) };
    let (context, z) = (&plain.context, plain.variable());
    let integrand = &plain.expr / (&rate * &z);
    let integrand =
        plain.with(if is_rational(&integrand, name) { factored(&integrand, &context.budget)? } else { integrand });
    let Quantity { outcome, remarks } =
        by_residues(&integrand, &Path::Circle { centre: int(0), radius: int(1) })?.ok_or(Gap::NoMethod)?;
    let mut steps = Vec::new();
    if context.explains {
        let change = [(name.clone(), new_variable(1))];
        let substitution =
            Technique::Substitution.of(&[&change[0].1, &exp(&rate * &z), expr, &integrand.expr.substitute(&change)]);
        steps.extend([Technique::UnitCircle.of(&[]), substitution]);
        steps.extend(remarks.iter().map(|remark| remark.substitute(&change)));
        steps.extend((!turns.is(1)).then(|| Technique::Turns.of(&[&turns])));
    }
    Ok(match outcome {
        Outcome::Value(value) => Some(Quantity::of(value * turns, steps)),
        Outcome::Refused(Refusal::Through(Singularity::Pole(_), _, point))
            if !integral.subject.parameters().is_empty() =>
        {
            Some(integral.diverges(&End::At(arg(point) * i() / rate), None))
        }
        _ => None,
    })
}

/// The mean of log|z − a| on the unit circle is the logarithm of the larger of 1 and |a| (Jensen).
pub fn by_jensen(integral: &Integral) -> Attempt<Option<Quantity>> {
    let (subject, outer) = (&integral.subject, integral.outer());
    let (logarithm, scale) = subject.expr.split_factors(|factor| subject.varies(factor));
    let Some(u) = logarithm.argument_of(Function::Log) else { return Ok(None) };
    let inner = u.argument_of(Function::Abs).unwrap_or(u);
    let Some(OnCircle { plain, rate, turns }) =
        OnCircle::of(integral, inner)?.filter(|circle| is_rational(&circle.plain.expr, &subject.name))
    else {
        return Ok(None);
    };
    if inner == u && !subject.context.with_domain(u.domain()).proves(&u.at_least(0))? {
        return Ok(None);
    }
    let mut terms = Vec::new();
    for factor in factored(&plain.expr, &outer.budget)?.factors() {
        let (base, count) = factor.split_exponent();
        let mut coefficients = coefficients_in(&base, &subject.name, &outer.budget)?.ok_or(Gap::NoMethod)?;
        while coefficients.last().map_or(Ok(false), |lead| outer.ask_zero(lead))? {
            coefficients.pop();
        }
        let mut size = coefficients.last().ok_or(Gap::NoMethod)?.clone();
        for root in polynomial_roots(&coefficients, &subject.name, Naming::Gladly, &outer)?.ok_or(Gap::NoMethod)? {
            size = if outer.ask(&abs(&root).above(1))? { size * root } else { size };
        }
        terms.push(count * log(abs(outer.collect(size)?)));
    }
    let value = scale * two_pi_i() * turns / rate * Expr::sum(terms);
    Ok(Some(Quantity::of(value.clone(), vec![Technique::Jensen.of(&[&subject.expr, &value])])))
}

/// Sums of R(x)·exp(i·λ·x) along the whole axis, each closed in the half plane in which it decays (Jordan's lemma).
/// The path is indented at each real pole, which then counts by half.
pub fn by_half_planes(integral: &Integral) -> Attempt<Option<Quantity>> {
    let (free, x) = (integral.subject.anywhere(), integral.subject.variable());
    let (Subject { expr, name, context, .. }, mut weighted) = (&free, Vec::new());
    let is_even =
        || context.given(&x.has(Property::Real)).given(&free.domain).proves(&expr.at(name, &-&x).equals(expr));
    let is_half_line = [&integral.low, &integral.high].iter().all(|end| end.point().is_none_or(|point| point.is(0)));
    let groups = if is_half_line && is_meromorphic(expr, name) {
        by_exponent(expr, name, &context.budget)?
    } else {
        return Ok(None);
    };
    if !groups.iter().all(|(amplitude, exponent)| is_rational(amplitude, name) && line(exponent, name).is_some())
        || (!integral.is_whole_line() && !is_even()?)
    {
        return Ok(None);
    }
    let mut terms = Vec::new();
    for (amplitude, exponent) in groups {
        let frequency = context.collect(&exponent / (i() * &x))?;
        if !context.proves(&frequency.has(Property::Real))? {
            return Ok(None);
        }
        let (side, term) = (context.ask_sign(&frequency)?, free.with(&amplitude * exp(&exponent)));
        let Some((decay, first)) = free.ray(None, &int(1)).first_term(&amplitude)? else { continue };
        if !context.ask(&decay.at_least(1))? {
            return Ok(None);
        }
        // With no exponential, the large arc is worth half of a residue at infinity.
        terms.extend((side.is_eq() && decay.is(1)).then(|| -pi() * i() * first));
        let side = if side.is_lt() { -1 } else { 1 };
        for pole in poles_of(&free, &amplitude)? {
            let weight = match context.ask_sign(&(im(&pole) * side))? {
                Ordering::Greater => int(side),
                Ordering::Equal => ratio(side, 2),
                Ordering::Less => continue,
            };
            weighted.push((term.expr.clone(), context.normal(&residue_of_series(&term, Some(&pole))?)?, pole, weight));
        }
    }
    let is_indented = weighted.iter().any(|(.., weight)| weight.as_integer().is_none());
    let kinds = [
        (Technique::HalfLine, !integral.is_whole_line()),
        (Technique::HalfPlanes, true),
        (Technique::Indented, is_indented),
    ];
    let mut remarks = Vec::from_iter(kinds.into_iter().filter(|(_, applies)| *applies).map(|(kind, _)| kind.of(&[])));
    let arcs = Expr::sum(terms.clone());
    for (expr, residue, point, weight) in weighted {
        context.note(&mut remarks, || residue_step(&expr, Some(&point), &residue, &weight));
        terms.push(two_pi_i() * weight * residue);
    }
    context.note(&mut remarks, || Technique::ResidueTheorem.of(&[&two_pi_i()]));
    remarks.extend((!arcs.is(0)).then(|| Technique::LargeArc.of(&[&shortened(&arcs)])));
    Ok(Some(Quantity::of(Expr::sum(terms) / if integral.is_whole_line() { 1 } else { 2 }, remarks)))
}
