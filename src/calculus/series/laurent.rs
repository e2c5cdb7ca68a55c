//! Laurent series on a ring, by residues, and the ring on which a series converges.

use crate::base::{Ceiling, Stop, Truth};
use crate::calculus::Subject;
use crate::calculus::singular::{members_within, residue_of_series};
use crate::calculus::solve::Progression;
use crate::expr::{Condition, Expr, Function, Relation, abs, int};
use crate::outcome::{
    Attempt, Expansion, Gap, Obstacle, Operand, Outcome, PointFamily, Points, Quantity, Refusal, Remark, Singularity,
    Technique,
};
use rug::Rational;

/// Each term takes a residue at each singular point.
const MOST_TERMS: i64 = 200;

/// The radii. An outer one of zero stands for any that is small enough.
pub struct Ring {
    pub inner: Expr,
    pub outer: Option<Expr>,
}

impl Ring {
    /// The ring around a centre that the assumptions give, if they give its inner radius.
    pub fn of(subject: &Subject, centre: &Expr) -> Option<Self> {
        let (offset, mut inner, mut outer) = (subject.variable() - centre, None, None);
        let is_distance =
            |side: &Expr| side.argument_of(Function::Abs).is_some_and(|own| *own == offset || *own == -&offset);
        for assumption in subject.context.on(&subject.name).conjuncts() {
            let (relation, radius) = match assumption {
                Condition::Compare(left, relation, right) if is_distance(left) => (*relation, right),
                Condition::Compare(left, relation, right) if is_distance(right) => (relation.mirrored(), left),
                _ => continue,
            };
            match relation {
                Relation::Greater | Relation::AtLeast => inner = Some(radius.clone()),
                Relation::Less | Relation::AtMost => outer = Some(radius.clone()),
                Relation::Equal | Relation::Unequal => {}
            }
        }
        Some(Self { inner: inner?, outer })
    }
}

/// The coefficients of the powers in a range. Each is the sum of the residues of f/(z − a)ᵏ⁺¹ inside the ring, and also
/// minus the sum of those outside.
fn coefficients(
    subject: &Subject,
    centre: &Expr,
    ring: &Ring,
    powers: &[i64],
    remarks: &mut Vec<Remark>,
) -> Attempt<Result<Vec<Expr>, Refusal>> {
    let (context, offset) = (&subject.context, subject.variable() - centre);
    let points = Some(subject.singular_points()?).filter(Points::is_complete).ok_or(Gap::NoMethod)?;
    let reach = ring.outer.as_ref().unwrap_or(&ring.inner);
    let (mut inside, mut outside) = (vec![Some(centre.clone())], vec![None]);
    for (point, kind) in members_within(subject, &points, centre, reach)?.ok_or(Gap::NoMethod)? {
        let distance = abs(&point - centre);
        if context.ask_zero(&distance)? || kind == Singularity::Removable {
            continue;
        }
        match (context.ask(&distance.at_most(&ring.inner))?, &ring.outer) {
            (true, _) => inside.push(Some(point)),
            (false, Some(outer)) if context.ask(&distance.at_least(outer))? => outside.push(Some(point)),
            (false, _) => return Ok(Err(Refusal::InRing(subject.name.clone(), point))),
        }
    }
    let is_endless =
        points.families.iter().any(|family| !family.indices.is_empty() && family.kind != Some(Singularity::Removable));
    if is_endless && ring.outer.is_none() {
        return Err(Gap::NoMethod.into());
    }
    let beyond = abs(&offset).above(&ring.inner);
    let within =
        ring.outer.as_ref().filter(|outer| !outer.is(0)).map_or(Condition::TRUE, |outer| abs(&offset).below(outer));
    let is_tame = |kind: Singularity, point: Option<&Expr>| {
        let at = |family: &&PointFamily| family.value() == point && family.kind > Some(kind);
        !points.families.iter().any(|family| at(&family))
    };
    let is_plain =
        |side: &[Option<Expr>]| side.iter().all(|point| is_tame(Singularity::Pole(u32::MAX), point.as_ref()));
    let (side, sign) = match () {
        () if is_plain(&inside) && subject.has_no_cut(&within)? => (inside, 1),
        () if !is_endless && is_plain(&outside) && subject.has_no_cut(&beyond)? => (outside, -1),
        () => return Err(Gap::NoMethod.into()),
    };
    context.note(remarks, || {
        let (k, finite) = (Expr::variable("#index0"), Vec::from_iter(side.iter().flatten().cloned()));
        let (technique, points) = if sign == 1 {
            (Technique::RingInside, Operand::Values(finite))
        } else if finite.is_empty() {
            (Technique::RingFar, Operand::Values(finite))
        } else {
            (Technique::RingOutside, Operand::Values(finite))
        };
        technique.of(&[&subject.expr, &offset.pow(&k), &(&subject.expr / offset.pow(k + 1)), &points])
    });
    let coefficient = |power: &i64| {
        let own = subject.with(&subject.expr / offset.pow(power + 1));
        let residues = side.iter().map(|point| residue_of_series(&own, point.as_ref()));
        Ok(sign * Expr::sum(residues.collect::<Attempt<Vec<_>>>()?))
    };
    powers.iter().map(coefficient).collect::<Attempt<_>>().map(Ok)
}

/// The terms with exponents above −`order` and below `order`.
pub fn laurent(subject: &Subject, centre: &Expr, ring: &Ring, order: &Rational) -> Attempt<Quantity> {
    let bound =
        order.clone().ceil().numer().to_i64().filter(|bound| *bound <= MOST_TERMS).ok_or(Stop::Size(Ceiling::Terms))?;
    if bound < 1 {
        return Err(Gap::NoSeries.into());
    }
    let (powers, offset) = (Vec::from_iter(1 - bound..bound), subject.variable() - centre);
    let mut remarks = Vec::new();
    let all = match subject.context.optional(coefficients(subject, centre, ring, &powers, &mut remarks))? {
        Some(Ok(all)) => all,
        Some(Err(refusal)) => return Ok(Outcome::Refused(refusal).into()),
        None if subject.expr.terms().len() == 1 => return Err(Gap::NoMethod.into()),
        // Each term may have its essential point on another side.
        None => {
            remarks.clear();
            subject.expr.terms().iter().try_fold(vec![int(0); powers.len()], |all, term| {
                let own = coefficients(&subject.with(term.clone()), centre, ring, &powers, &mut remarks)?
                    .map_err(|_| Gap::NoMethod)?;
                Ok::<_, Obstacle>(all.iter().zip(own).map(|(sum, next)| sum + next).collect())
            })?
        }
    };
    let terms = all
        .iter()
        .zip(&powers)
        .map(|(coefficient, power)| Ok(subject.context.normal(coefficient)? * offset.pow(*power)));
    let terms = terms.filter(|term| !term.as_ref().is_ok_and(|term: &Expr| term.is(0))).collect::<Attempt<_>>()?;
    let converges = if ring.inner.is(0) { subject.context.optional(convergence(subject, Some(centre)))? } else { None };
    let (remainder, below) = (offset.pow(bound), Some(offset.pow(-bound)));
    Ok(Quantity {
        outcome: Outcome::Series(Expansion { terms, remainder, below, converges, sides: Vec::new(), factor: int(1) }),
        remarks,
    })
}

/// The largest disc or ring around a point, or around infinity, that holds no singular point and no cut. The series
/// converges to the function there (Taylor and Laurent).
pub fn convergence(subject: &Subject, centre: Option<&Expr>) -> Attempt<Condition> {
    let (context, middle) = (&subject.context, centre.cloned().unwrap_or_else(|| int(0)));
    let points = Some(subject.singular_points()?).filter(Points::is_complete).ok_or(Gap::NoMethod)?;
    let (mut radius, mut is_singular, distance) = (None::<Expr>, false, abs(subject.variable() - &middle));
    for family in points.families.iter().filter(|family| family.kind != Some(Singularity::Removable)) {
        let near = match (family.value(), Progression::of(family)) {
            (None, _) if centre.is_some() || family.kind <= Some(Singularity::Essential) => continue,
            (Some(point), _) if family.indices.is_empty() => vec![point.clone()],
            (Some(point), Some(progression)) if centre.is_some() => {
                let range = progression.near(&middle, &int(0), context)?.ok_or(Gap::NoMethod)?.map(int);
                let members = range.filter(|index| {
                    !context.decide(&family.when.at(&family.indices[0], index)).is_ok_and(Truth::is_false)
                });
                Some(Vec::from_iter(members.map(|index| point.at(&family.indices[0], &index))))
                    .filter(|near| near.len() > 1)
                    .ok_or(Gap::NoMethod)?
            }
            _ => return Err(Gap::NoMethod.into()),
        };
        for own in near.iter().map(|point| abs(point - &middle)) {
            if centre.is_some() && context.ask_zero(&own)? {
                if family.kind > Some(Singularity::Essential) {
                    return Err(Gap::NoMethod.into());
                }
                is_singular = true;
            } else if radius.as_ref().map_or(Ok(true), |known| {
                context.ask(&if centre.is_some() { own.below(known) } else { own.above(known) })
            })? {
                radius = Some(context.normal(&own)?);
            }
        }
    }
    let region = match (centre, radius) {
        (Some(centre), None) if is_singular => subject.variable().differs_from(centre),
        (_, None) => Condition::TRUE,
        (Some(_), Some(radius)) => {
            (if is_singular { int(0).below(&distance) } else { Condition::TRUE }).and(&distance.below(radius))
        }
        (None, Some(radius)) => distance.above(radius),
    };
    if subject.has_no_cut(&region)? { Ok(region) } else { Err(Gap::NoMethod.into()) }
}
