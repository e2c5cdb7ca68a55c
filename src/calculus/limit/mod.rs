//! Limits along a ray, along the integers, and from all sides.

mod growth;
mod prepare;
mod ray;

use super::Subject;
use super::series::{Plane, log_name};
use crate::base::Stop;
use crate::expr::{Expr, Family, Function, Property, i, int};
use crate::outcome::{Attempt, Gap, Nonexistence, Obstacle, Outcome, Quantity, Remark, Tendency, Way};
use crate::regions::Context;
use rug::Rational;

pub use growth::{Limit, at_level, has_levels, has_phases, level};
pub use ray::{Ray, coefficient_of};

/// The parts of a turn at which an oscillation is held, to find two sequences that disagree.
const HELD_TURNS: [(i32, i32); 6] = [(0, 1), (1, 4), (1, 2), (3, 4), (1, 8), (1, 3)];

/// A limit, with the way on which it was found.
type LimitOnWay = (Way, Outcome);

fn outcome(limit: Limit, context: &Context) -> Attempt<Outcome> {
    Ok(match limit {
        Limit::Finite(value) => Outcome::Value(value),
        Limit::Infinite(direction) => Outcome::Infinite(tendency(&direction, context)?),
    })
}

/// How something grows in a direction that is not zero. A direction that hangs on a parameter is not split on.
pub fn tendency(direction: &Expr, context: &Context) -> Result<Tendency, Stop> {
    Ok(match () {
        () if context.proves(&direction.above(0))? => Tendency::Plus,
        () if context.proves(&direction.below(0))? => Tendency::Minus,
        () => Tendency::Complex,
    })
}

/// What two ways of approach have in common. None if they are proved to disagree.
fn common(first: &Outcome, second: &Outcome, context: &Context) -> Attempt<Option<Outcome>> {
    Ok(match (first, second) {
        (Outcome::Value(a), Outcome::Value(b)) => context.ask_zero(&(a - b))?.then(|| first.clone()),
        (Outcome::Infinite(a), Outcome::Infinite(b)) => {
            Some(Outcome::Infinite(if a == b { *a } else { Tendency::Complex }))
        }
        _ => None,
    })
}

/// The outcome on all of some ways together.
fn joined(found: Vec<LimitOnWay>, reason: Nonexistence, context: &Context) -> Attempt<Quantity> {
    let mut all = found.first().ok_or(Gap::NoMethod)?.1.clone();
    for (place, (_, next)) in found.iter().enumerate().skip(1) {
        let Some(both) = common(&all, next, context)? else {
            let remarks = [&found[0], &found[place]].map(|(way, outcome)| Remark::From(way.clone(), outcome.clone()));
            return Ok(Quantity { outcome: Outcome::Nonexistent(reason), remarks: remarks.into() });
        };
        all = both;
    }
    Ok(all.into())
}

/// The limit at `start`, or at infinity, along a direction.
pub fn along(subject: &Subject, start: Option<&Expr>, direction: &Expr) -> Attempt<Quantity> {
    let ray = || Ray::new(&subject.context, &subject.name, start, direction);
    let mut whole = ray();
    let gap = match whole.limit(&subject.expr) {
        Ok(limit) => return Ok(outcome(limit, &whole.far.context)?.into()),
        Err(Obstacle::Gap(gap)) if whole.first_angle().is_some() => gap,
        Err(obstacle) => return Err(obstacle),
    };
    let (context, mut found) = (subject.context.without(&subject.name), Vec::new());
    for turns in HELD_TURNS.map(Rational::from) {
        let mut sequence = ray().held_at(turns.clone());
        let Some(limit) = context.optional(sequence.limit(&subject.expr))? else { continue };
        let angle = sequence.first_angle().ok_or(Gap::Oscillation)?;
        found.push((Way::Sequence { angle, turns }, outcome(limit, &sequence.far.context)?));
        let together = joined(found.clone(), Nonexistence::Oscillation, &context)?;
        if matches!(together.outcome, Outcome::Nonexistent(_)) {
            return Ok(together);
        }
    }
    Err(gap.into())
}

/// Along the even and the odd integers, each of which may free the expression of its signs.
fn along_integers(subject: &Subject, direction: &Expr) -> Attempt<Quantity> {
    let (context, mut found) = (subject.context.without(&subject.name), Vec::new());
    let far =
        context.with_integers(std::slice::from_ref(&subject.name)).given(&(subject.variable() * direction).above(0));
    for (parity, offset) in [(Property::Even, 0), (Property::Odd, 1)] {
        if subject.context.decide(&subject.variable().has(parity))?.is_false() {
            continue;
        }
        let own = subject.expr.at(&subject.name, &(2 * subject.variable() + offset));
        let is_wave = |part: &Expr| {
            part.wave_exponent().is_some()
                || part.family() == Some(Family::Step)
                || part.function() == Some(Function::Mod)
        };
        let plain = own.try_map_parts(&mut |part| if is_wave(&part) { far.normal(&part) } else { Ok(part) })?;
        let limit = Ray::new(&context, &subject.name, None, direction).limit(&plain)?;
        found.push((Way::Integers(parity), outcome(limit, &context)?));
    }
    joined(found, Nonexistence::Oscillation, &context)
}

/// At infinity the direction is needed. At a point, none means all that the assumptions allow.
pub fn limit(subject: &Subject, point: Option<&Expr>, direction: Option<&Expr>) -> Attempt<Quantity> {
    let (Some(point), None) = (point, direction) else {
        let direction = direction.cloned().unwrap_or_else(|| int(1));
        let is_whole = point.is_none() && subject.is_assumed(Property::Integer)?;
        return if is_whole { along_integers(subject, &direction) } else { along(subject, point, &direction) };
    };
    let (is_real, outer) = (subject.is_assumed(Property::Real)?, subject.context.without(&subject.name));
    if !is_real && let Some(outcome) = subject.context.optional(in_plane(subject, point))? {
        return Ok(outcome.into());
    }
    let (mut found, mut are_all_open, mut are_all_found) = (Vec::new(), true, true);
    let allowed = subject.context.on(&subject.name).and(&subject.confinement());
    for direction in [int(1), int(-1), i(), -i(), 1 + i(), i() - 1].into_iter().take(if is_real { 2 } else { 6 }) {
        // A direction that may be closed can show that the limits agree, but not that they differ.
        let is_open = subject.decide_on_ray(Some(point), &direction, &allowed)?;
        if !is_open.decided().unwrap_or(is_real) {
            continue;
        }
        let limit = subject.context.optional(along(subject, Some(point), &direction))?;
        (are_all_open, are_all_found) = (are_all_open && is_open.is_true(), are_all_found && limit.is_some());
        match limit {
            Some(own) if matches!(own.outcome, Outcome::Nonexistent(_)) && is_open.is_true() => return Ok(own),
            Some(Quantity { outcome: Outcome::Nonexistent(_), .. }) => are_all_found = false,
            Some(own) => found.push((Way::Direction(direction), own.outcome)),
            None => {}
        }
        if are_all_open && found.len() > 1 {
            let together = joined(found.clone(), Nonexistence::Directions, &outer)?;
            if matches!(together.outcome, Outcome::Nonexistent(_)) {
                return Ok(together);
            }
        }
    }
    let together = joined(found, Nonexistence::Directions, &outer)?;
    let is_proved = are_all_found && is_real && !matches!(together.outcome, Outcome::Nonexistent(_));
    if is_proved { Ok(together) } else { Err(Gap::NoMethod.into()) }
}

/// With the direction as a phase, or else by a series whose coefficients are constant between cuts.
fn in_plane(subject: &Subject, point: &Expr) -> Attempt<Outcome> {
    let mut ray = Ray::from_all_sides(&subject.context, &subject.name, point);
    if let Some(limit) = subject.context.optional(ray.limit(&subject.expr))? {
        return outcome(limit, &ray.far.context);
    }
    let context = subject.context.given(&subject.variable().differs_from(point));
    let mut expander = Plane::expander(&context, &subject.name, Some(point));
    let series = expander.through(&subject.expr, &int(0))?;
    match expander.split(series)? {
        None => Ok(Outcome::Infinite(Tendency::Complex)),
        Some((constant, _)) => {
            let value = expander.frame.settled(constant)?;
            let is_constant = !subject.varies(&value) && !value.depends_on(&log_name());
            if is_constant { Ok(Outcome::Value(value)) } else { Err(Gap::NoMethod.into()) }
        }
    }
}
