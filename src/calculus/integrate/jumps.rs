//! The real points at which a formal antiderivative may jump, and their repair (Jeffrey, 1993).

use crate::base::{Effort, Stop};
use crate::calculus::Subject;
use crate::calculus::crossings::crossings;
use crate::calculus::kernels::{multiplied_out, thin_failures};
use crate::calculus::limit::{Limit, Ray};
use crate::calculus::realness::Realness;
use crate::calculus::solve::{Progression, critical_points};
use crate::calculus::sum::antidifference;
use crate::expr::{Condition, Cuts, Expr, Function, Kind, Property, Special, ceil, floor, i, int, ratio, sign};
use crate::normal::factored;
use crate::outcome::{Attempt, Gap, PointFamily, Remark};
use crate::regions::Context;
use crate::simplify::shortest;
use std::collections::BTreeSet;

/// Families of jumps are split into even and odd members at most this often.
const MOST_SPLITS: usize = 3;

/// Where a function of a real variable may fail to be continuous.
pub struct Suspects {
    /// It is continuous, except at the zeros of these.
    pub exprs: Vec<Expr>,
    /// Whether it is continuous wherever it is defined.
    pub is_smooth: bool,
}

/// The parts of an expression whose arguments may cross a cut. One that stays on a ray from zero crosses none.
pub fn crossing_parts(subject: &Subject) -> Result<Vec<Expr>, Stop> {
    let (context, mut found) = (subject.context.share(Effort::Question), Vec::new());
    let realness = Realness::new(&context);
    for part in subject.expr.subexpressions().into_iter().filter(|part| subject.varies(part)) {
        let is_steady = match part.kind() {
            Kind::Power(base, power) if part.is_root() => {
                realness.is_radial(base, &subject.name)? && (!subject.varies(power) || !subject.varies(base))
            }
            Kind::Piecewise(_) => false,
            Kind::Call(function, arguments) => match function.cuts() {
                Cuts::Nowhere => true,
                Cuts::Along(_) | Cuts::OfSpecial if function.family().is_analytic() && function.at_zero().is_none() => {
                    let u = Special::split(arguments).1;
                    if *function == Function::Acosh {
                        realness.is_real(u)?
                    } else {
                        realness.is_radial(u, &subject.name)?
                    }
                }
                Cuts::Along(_) | Cuts::OfSpecial | Cuts::Inherited | Cuts::Lattice => false,
            },
            _ => true,
        };
        found.extend((!is_steady).then_some(part));
    }
    Ok(found)
}

pub fn suspects(subject: &Subject) -> Attempt<Suspects> {
    let (parts, domain) = (crossing_parts(subject)?, subject.expr.domain());
    let mut exprs = domain.conjuncts().iter().filter_map(thin_failures).collect::<Vec<_>>().concat();
    for part in &parts {
        exprs.extend(crossings(&subject.with(part.clone()))?);
    }
    Ok(Suspects { exprs, is_smooth: parts.is_empty() })
}

struct Rectification {
    /// It has the jumps of one family, and is constant between them.
    correction: Expr,
    /// Where the antiderivative is continuous once that is taken from it.
    valid: Condition,
}

/// The antiderivative with its finite jumps taken out, and where it is then continuous. A point at which the integrand has
/// no value is looked at only if `is_thorough`.
pub fn rectified(
    integrand: &Subject,
    formal: &Expr,
    is_thorough: bool,
    remarks: &mut Vec<Remark>,
) -> Attempt<(Expr, Condition)> {
    let (own, budget) = (integrand.with(formal.clone()), &integrand.context.budget);
    let bases = |exprs: Vec<Expr>| {
        let products = exprs.iter().map(|expr| factored(expr, budget)).collect::<Result<Vec<_>, _>>()?;
        let factors =
            products.iter().flat_map(Expr::factors).filter(|factor| !factor.split_exponent().1.has_minus_sign());
        let bare = |base: Expr| base.argument_of(Function::Abs).unwrap_or(&base).clone();
        Ok::<_, Stop>(BTreeSet::from_iter(factors.map(|factor| bare(factor.split_exponent().0))))
    };

    let excused = bases(
        integrand
            .domain
            .conjuncts()
            .iter()
            .filter(|part| !is_thorough && matches!(part, Condition::Compare(..)))
            .filter_map(thin_failures)
            .flatten()
            .collect(),
    )?;
    let mut exprs = Vec::new();
    for suspect in suspects(&own)?.exprs.into_iter().filter(|suspect| own.varies(suspect)) {
        let factors = bases(vec![suspect.clone()])?;
        let is_open = |factor: &&Expr| own.varies(factor) && !excused.contains(factor) && !excused.contains(&-*factor);
        exprs.extend(factors.iter().filter(is_open).cloned());
    }
    let mut pending = critical_points(integrand, &exprs)?;
    let (mut repaired, mut valid, mut splits) = (formal.clone(), Vec::new(), 0);
    while let Some(family) = pending.pop() {
        if let Some(found) = integrand.context.optional(rectify(integrand, &own, &family, is_thorough, remarks))? {
            repaired = repaired - found.correction;
            valid.push(found.valid);
            continue;
        }
        // The even and the odd members may each be regular.
        let ([index], 0..MOST_SPLITS) = (&family.indices[..], splits) else { return Err(Gap::NoMethod.into()) };
        pending.splice(
            0..0,
            [0, 1].map(|parity| family.substitute(&[(index.clone(), 2 * Expr::variable(index.clone()) + parity)])),
        );
        splits += 1;
    }
    if splits > 0 {
        repaired = with_stairs_joined(&repaired)
            .terms()
            .iter()
            .filter(|term| own.varies(term))
            .fold(int(0), |sum, term| sum + term);
    }
    Ok((in_pieces(formal, &repaired, &integrand.context)?, Condition::all(valid)))
}

/// ⌊u⌋ + ⌊u + 1/2⌋ = ⌊2u⌋ for a real u (Hermite), and the same for ⌈u⌉ up to a constant.
fn with_stairs_joined(sum: &Expr) -> Expr {
    let joined = |low: &Expr, high: &Expr| {
        let [(height, lower), (other, upper)] =
            [low, high].map(|term| term.split_factors(|factor| !factor.has_variables()));
        let function = lower.function().filter(|own| matches!(own, Function::Floor | Function::Ceil))?;
        let (u, v) = (lower.argument_of(function)?, upper.argument_of(function)?);
        (height == other && multiplied_out(&(v - u)) == ratio(1, 2)).then(|| {
            let double = [u, v].map(|own| multiplied_out(&(2 * own))).into_iter().min_by_key(Expr::size);
            double.map(|double| sum - low - high + height * function.of(double))
        })?
    };
    let mut pairs = sum.terms().iter().flat_map(|low| sum.terms().iter().map(move |high| (low, high)));
    pairs.find_map(|(low, high)| joined(low, high)).map_or_else(|| sum.clone(), |shorter| with_stairs_joined(&shorter))
}

/// A formula in pieces takes the corrections into each piece, if they are constant there.
fn in_pieces(formal: &Expr, repaired: &Expr, context: &Context) -> Result<Expr, Stop> {
    let (Some(pieces), correction) = (formal.pieces().filter(|_| formal != repaired), repaired - formal) else {
        return Ok(repaired.clone());
    };
    let mut joined = Vec::new();
    for ((value, when), (_, own)) in pieces.as_written().into_iter().zip(pieces.cases()) {
        let [constant] = &context.given(&own).values(&correction)?[..] else { return Ok(repaired.clone()) };
        joined.push((value + constant, when));
    }
    Ok(Expr::piecewise(joined))
}

fn rectify(
    integrand: &Subject,
    formal: &Subject,
    family: &PointFamily,
    is_thorough: bool,
    remarks: &mut Vec<Remark>,
) -> Attempt<Rectification> {
    let (name, x, point) = (&formal.name, formal.variable(), family.value().ok_or(Gap::NoMethod)?);
    let context = formal.context.without(name).with_integers(&family.indices).given(&family.when);
    let is_gap = context.decide(&integrand.domain.at(name, point))?.is_false();
    if is_gap && !is_thorough {
        return Ok(Rectification { correction: int(0), valid: Condition::TRUE });
    }
    let progression = Progression::of(family).filter(|own| context.proves(&own.step.has(Property::Real)) == Ok(true));
    let turns =
        progression.as_ref().map(|Progression { start, step }| context.collect((&x - start) / step)).transpose()?;
    let turns = turns.map(|turns| std::cmp::min_by_key(multiplied_out(&turns), turns, Expr::size));
    let away = match &turns {
        Some(turns) => !turns.has(Property::Integer),
        None if family.indices.is_empty() => x.differs_from(point),
        None => return Err(Gap::NoMethod.into()),
    };
    let forward = progression.map_or(Ok(true), |own| context.ask(&own.step.above(0)))?;
    let side =
        |direction: i64| Ray::new(&context, name, Some(point), &int(if forward { direction } else { -direction }));
    let (Limit::Finite(before), Limit::Finite(after)) = (side(-1).limit(&formal.expr)?, side(1).limit(&formal.expr)?)
    else {
        return Ok(Rectification { correction: int(0), valid: away });
    };
    let jump = shortest(&(&after - &before), &context)?;
    // A real formula does not get an `i` for the sake of a point at which the integrand jumps too.
    if jump.contains(|part| *part == i())
        && let [Limit::Finite(left), Limit::Finite(right)] =
            [side(-1).limit(&integrand.expr)?, side(1).limit(&integrand.expr)?]
        && context.is_zero(&(left - right))?.is_false()
    {
        return Ok(Rectification { correction: int(0), valid: away });
    }
    // The correction takes the same mix of its two sides at the point as the antiderivative does.
    let is_mixed = |share: &Expr| {
        context.proves(&formal.domain.at(name, point).and(&formal.expr.at(name, point).equals(&before + share * &jump)))
            == Ok(true)
    };
    let weight = [ratio(1, 2), int(1), int(0)].into_iter().find(is_mixed);
    let valid = if weight.is_some() || is_gap { Condition::TRUE } else { away.clone() };
    let weight = weight.unwrap_or_else(|| if turns.is_some() { int(1) } else { ratio(1, 2) });
    let correction = match (&turns, &family.indices[..]) {
        _ if jump.is(0) => return Ok(Rectification { correction: int(0), valid }),
        _ if family.when != Condition::TRUE => return Err(Gap::NoMethod.into()),
        (Some(turns), [index]) => {
            let total = antidifference(&jump, index, &context)?.ok_or(Gap::NoMethod)?;
            // Both sums rise by the jump of the index n at the point n.
            let next =
                context.collect(total.at(index, &(Expr::variable(index.clone()) + 1)) - total.at(index, &int(1)))?;
            &weight * next.at(index, &floor(turns))
                + (1 - weight) * (total.at(index, &ceil(turns)) - total.at(index, &int(1)))
        }
        _ if weight != ratio(1, 2) => {
            -Expr::either(if weight.is(1) { x.at_least(point) } else { x.above(point) }, -jump, 0)
        }
        _ => jump * sign(&x - point) / 2,
    };
    let correction = std::cmp::min_by_key(multiplied_out(&correction), correction, Expr::size);
    remarks.push(Remark::Rectified { jumps: !away, correction: correction.clone() });
    Ok(Rectification { correction, valid })
}
