//! Residues.

use super::germ::classify;
use crate::algebra::collected;
use crate::base::Stop;
use crate::calculus::Subject;
use crate::calculus::derivative::derivative;
use crate::calculus::kernels::{by_exponent, is_rough, line};
use crate::calculus::limit::{Limit, coefficient_of, has_levels};
use crate::calculus::solve::{Progression, by_members, is_member, members};
use crate::expr::{Condition, Expr, Function, Property, abs, exp, gamma, int};
use crate::normal::factored;
use crate::outcome::{
    Attempt, Gap, Nonexistence, Outcome, Place, PointFamily, Points, Quantity, Singularity, Technique,
};
use crate::regions::Context;

/// The residue of a function that has a Laurent series with a first term at a point, or at infinity.
pub fn residue_of_series(subject: &Subject, point: Option<&Expr>) -> Attempt<Expr> {
    // A special function has only an asymptotic series at infinity, which says nothing of the other directions.
    for (_, _, argument) in
        subject.expr.subexpressions().iter().filter(|part| subject.varies(part)).filter_map(Expr::as_special)
    {
        if !matches!(subject.ray(point, &int(1)).limit(argument)?, Limit::Finite(_)) {
            return Err(Gap::UnboundedExponent.into());
        }
    }
    let (exponent, sign) = if point.is_some() { (-1, 1) } else { (1, -1) };
    let residue = coefficient_of(&subject.ray(point, &int(1)).series(&subject.expr, exponent)?, exponent) * sign;
    if has_levels(&residue) { Err(Gap::NoMethod.into()) } else { Ok(residue) }
}

/// At a point, or at infinity. Nothing is assumed of the variable.
pub fn residue(subject: &Subject, point: Option<&Expr>) -> Attempt<Outcome> {
    Ok(residue_with_working(subject, point)?.outcome)
}

/// The same, with the method if it is not to read the series.
pub fn residue_with_working(subject: &Subject, point: Option<&Expr>) -> Attempt<Quantity> {
    let (context, name) = (&subject.context, &subject.name);
    if derivative(&subject.expr, name, false).is_none() {
        let expr = subject.analytic_form()?.ok_or_else(|| Gap::Conjugate(name.clone()))?;
        return residue_with_working(&Subject { expr, ..subject.clone() }, point);
    }
    if let Some(found) = point.map(|point| at_pole_of_any_order(subject, point)).transpose()?.flatten() {
        return Ok(Quantity::by(Technique::TaylorCoefficient, found));
    }
    let mut ray = subject.ray(point, &int(1));
    let has_series = context.optional(ray.prepare(&subject.expr))?.is_some();
    // A preparation that broke off may not have reached the cuts.
    if ray.has_met_cut() || !has_series || is_rough(&subject.expr, name) {
        if let Some(Some(Singularity::Branch(_))) = context.optional(classify(subject, point, true))? {
            return Ok(Outcome::Nonexistent(Nonexistence::BranchPoint).into());
        }
        let is_clear = |near: &Context| Ok(subject.has_no_cut(&near.assumptions)?.then_some(()));
        context.near(&subject.distance(point), is_clear)?.ok_or(Gap::CutAtPoint)?;
    }
    context
        .optional(residue_of_series(subject, point))?
        .map_or_else(|| at_essential_point(subject, point), |found| Ok(Outcome::Value(found).into()))
}

/// For g(z)/(z − a)ⁿ⁺¹ with an integer parameter in n, the coefficient of the power n in a sum of terms c·tʲ·exp(λ·t) or
/// c·tʲ·(α + β·t)ᵖ.
fn at_pole_of_any_order(subject: &Subject, point: &Expr) -> Attempt<Option<Expr>> {
    let (context, name, t) = (&subject.context, &subject.name, subject.variable());
    let shifted = subject.expr.at(name, &(point + &t));
    let shifted = shifted.try_map_parts(&mut |part| match part.split_exponent() {
        (base, power)
            if power.has_variables() && base.terms().len() > 1 && context.proves(&power.has(Property::Integer))? =>
        {
            Ok::<_, Stop>(Expr::product(
                factored(&collected(&base, &context.budget)?, &context.budget)?
                    .factors()
                    .iter()
                    .map(Expr::split_exponent)
                    .map(|(own, count)| own.pow(count * &power)),
            ))
        }
        _ => Ok(part),
    })?;
    let has_free_power = |factor: &Expr| factor.split_exponent().0 == t && factor.split_exponent().1.has_variables();
    if !shifted.factors().iter().any(has_free_power) {
        return Ok(None);
    }
    let mut terms = Vec::new();
    for (amplitude, exponent) in by_exponent(&shifted, name, &context.budget)? {
        for term in amplitude.distributed_terms(64).ok_or(Gap::NoMethod)? {
            let (power, rest) = term.split_factors(|factor| factor.split_exponent().0 == t);
            let ((other, scale), n) =
                (rest.split_factors(|factor| subject.varies(factor)), -1 - power.split_exponent().1);
            let (base, p) = other.split_exponent();
            if subject.varies(&n) || subject.varies(&p) || !context.proves(&n.has(Property::Integer))? {
                return Ok(None);
            }
            terms.push(match (line(&exponent, name), line(&base, name)) {
                _ if !context.ask(&n.at_least(0))? => int(0),
                (Some([_, rate]), _) if other.is(1) => scale * rate.pow(&n) / gamma(n + 1),
                (_, Some([start, slope])) if exponent.is(0) && !context.ask(&start.at_most(0))? => {
                    let choices = match context.ask(&Function::Gamma.domain(&[-&p]))? {
                        true => int(-1).pow(&n) * gamma(&n - &p) / gamma(-&p),
                        false if context.ask(&n.above(&p))? => int(0),
                        false => gamma(&p + 1) / gamma(&p - &n + 1),
                    };
                    scale * choices / gamma(&n + 1) * start.pow(p - &n) * slope.pow(n)
                }
                _ => return Err(Gap::NoMethod.into()),
            });
        }
    }
    Ok(Some(Expr::sum(terms)))
}

/// Term by term. For a term with one essential point, all its residues on the sphere sum to zero.
fn at_essential_point(subject: &Subject, point: Option<&Expr>) -> Attempt<Quantity> {
    let (context, points) = (&subject.context, subject.singular_points()?);
    let mut others = Vec::new();
    for family in &points.families {
        let is_here = match (point, family.only_value()) {
            (Some(point), Some(value)) => context.ask_zero(&(value - point))?,
            (Some(point), None) => is_member(context, point, family)?,
            (None, _) => family.at == Place::Infinity && context.ask(&family.when)?,
        };
        if is_here && family.kind == Some(Singularity::Cluster) {
            return Ok(Outcome::Nonexistent(Nonexistence::ClusterPoint).into());
        }
        others.extend((!is_here).then_some(family));
    }
    let is_finite = points.is_complete() && others.iter().all(|family| family.indices.is_empty());
    let mirrored =
        subject.expr.at(&subject.name, &(point.map_or_else(|| int(0), |point| 2 * point) - subject.variable()));
    if is_finite && context.given(&subject.domain).proves(&mirrored.equals(&subject.expr))? {
        // An even function has no odd term.
        return Ok(Quantity::by(Technique::Even, int(0)));
    }
    let is_tame = |family: &&PointFamily| family.kind < Some(Singularity::Essential);
    if is_finite && others.iter().all(is_tame) && subject.has_no_cut(&Condition::TRUE)? {
        let mut terms = Vec::from_iter(point.map(|_| residue_of_series(subject, None)).transpose()?);
        for family in others.iter().filter(|family| family.value().is_some()) {
            terms.extend(context.ask(&family.when)?.then(|| residue_of_series(subject, family.value())).transpose()?);
        }
        return Ok(Quantity::by(Technique::Sphere, -Expr::sum(terms)));
    }
    let terms = by_exponent(&subject.expr, &subject.name, &context.budget)?
        .into_iter()
        .map(|(amplitude, exponent)| amplitude * exp(exponent));
    let terms =
        Some(Vec::from_iter(terms)).filter(|terms| terms.len() > 1).unwrap_or_else(|| subject.expr.terms().to_vec());
    let own = |term: &Expr| Ok(residue(&subject.with(term.clone()), point)?.value().ok_or(Gap::NoMethod)?);
    if terms.len() == 1 {
        Err(Gap::NoMethod.into())
    } else {
        Ok(Quantity::by(Technique::Termwise, Expr::sum(terms.iter().map(own).collect::<Attempt<Vec<_>>>()?)))
    }
}

/// Each finite isolated singular point that the assumptions allow, with its residue.
pub fn residues(subject: &Subject) -> Attempt<Points> {
    let (mut points, free) = (subject.singularities()?, subject.anywhere());
    let is_isolated = |family: &PointFamily| family.value().is_some() && family.kind <= Some(Singularity::Essential);
    points.unclassified.retain(|family| family.value().is_some());
    for family in std::mem::take(&mut points.families).into_iter().filter(is_isolated) {
        let job = |local: &Subject| {
            let point = family.value().map(|point| point.substitute(&local.context.pinned()));
            Ok(local.context.normal(&residue(local, point.as_ref())?.value().ok_or(Gap::NoMethod)?)?)
        };
        for (part, found) in by_members(&free, &family, &job)? {
            let part = PointFamily { residue: found.as_ref().ok().cloned(), ..part };
            if found.is_ok() { &mut points.families } else { &mut points.unclassified }
                .extend(members(subject, &part)?.unwrap_or(vec![part]));
        }
    }
    Ok(points)
}

/// The finite singular points, with at least all that lie in a closed disc.
pub fn members_within(
    subject: &Subject,
    points: &Points,
    centre: &Expr,
    radius: &Expr,
) -> Attempt<Option<Vec<(Expr, Singularity)>>> {
    let (context, mut found) = (&subject.context, Vec::new());
    for family in points.families.iter().filter(|family| family.at != Place::Infinity) {
        let (Some(value), Some(kind)) = (family.value(), family.kind) else { return Ok(None) };
        if family.indices.is_empty() {
            found.extend(context.ask(&family.when)?.then(|| (value.clone(), kind)));
            continue;
        }
        let Some(range) = Progression::of(family).map(|own| own.near(centre, radius, context)).transpose()?.flatten()
        else {
            if context.with_integers(&family.indices).given(&family.when).proves(&abs(value - centre).above(radius))? {
                continue;
            }
            return Ok(None);
        };
        for index in range.map(int) {
            found.extend(
                context
                    .ask(&family.when.at(&family.indices[0], &index))?
                    .then(|| (value.at(&family.indices[0], &index), kind)),
            );
        }
    }
    Ok(Some(found))
}
