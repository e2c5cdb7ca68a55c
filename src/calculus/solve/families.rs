//! Families of points: merged, without repeats, and with no idle index.

use std::ops::RangeInclusive;

use rug::Integer;

use crate::algebra::Field;
use crate::base::Truth;
use crate::calculus::Subject;
use crate::calculus::kernels::line;
use crate::expr::{Condition, Expr, Name, Property, Relation, abs, floor, int, ratio, re};
use crate::numeric::Evaluator;
use crate::outcome::{Attempt, Obstacle, Place, PointFamily};
use crate::regions::Context;
use crate::simplify::shortest;

/// At most this many progressions interleave to one.
const MOST_INTERLEAVED: i64 = 12;
/// A family with at most this many members is listed.
const MOST_LISTED: i64 = 200;

/// `start` + `step`·n, for all integers n.
#[derive(Clone, Debug)]
pub struct Progression {
    pub start: Expr,
    pub step: Expr,
}

impl Progression {
    /// None unless the family has one index and is linear in it. Its condition is not looked at.
    pub fn of(family: &PointFamily) -> Option<Self> {
        let ([index], value) = (&family.indices[..], family.value()?) else { return None };
        let [start, step] = line(value, index)?;
        (!step.is(0)).then_some(Self { start, step })
    }

    /// The indices of all members within `radius` of `centre`, and maybe a few more.
    pub fn near(&self, centre: &Expr, radius: &Expr, context: &Context) -> Attempt<Option<RangeInclusive<i64>>> {
        let evaluator = Evaluator::for_constants(&context.budget);
        let whole = |value: Expr| evaluator.round(&value).ok().as_ref().and_then(Integer::to_i32).map(i64::from);
        let (middle, reach) = (whole((centre - &self.start) / &self.step), whole(abs(radius / &self.step)));
        context.budget.spend(1)?;
        Ok(middle
            .zip(reach)
            .filter(|(_, reach)| *reach <= 50 * MOST_LISTED)
            .map(|(middle, reach)| middle - reach - 2..=middle + reach + 2))
    }
}

fn is_whole(context: &Context, value: Expr) -> Attempt<bool> {
    Ok(context.given(&value.domain()).entails(&context.collect(value)?.has(Property::Integer))?.is_true())
}

fn holds_progression(context: &Context, wide: &Progression, narrow: &Progression) -> Attempt<bool> {
    Ok(is_whole(context, &narrow.step / &wide.step)? && is_whole(context, (&narrow.start - &wide.start) / &wide.step)?)
}

pub fn merge_progressions(context: &Context, mut all: Vec<Progression>) -> Attempt<Vec<Progression>> {
    let mut place = 0;
    while place < all.len() {
        for count in (2..=MOST_INTERLEAVED.min(all.len() as i64)).rev() {
            let (own, mut is_filled) = (all[place].clone(), true);
            for shift in 1..count {
                let shifted =
                    Progression { start: &own.start + &own.step * ratio(shift, count), step: own.step.clone() };
                is_filled = is_filled
                    && all.iter().try_fold(false, |found, other| {
                        Ok::<_, Obstacle>(found || holds_progression(context, other, &shifted)?)
                    })?;
            }
            if is_filled {
                all[place].step = own.step / count;
                break;
            }
        }
        let wide = all[place].clone();
        for other in (0..all.len()).rev() {
            if other != place && holds_progression(context, &wide, &all[other])? {
                all.remove(other);
                place -= usize::from(other < place);
            }
        }
        place += 1;
    }
    // Each starts from its member nearest to zero.
    for progression in
        all.iter_mut().filter(|progression| !progression.start.has_variables() && !progression.step.has_variables())
    {
        if progression.step.has_minus_sign() {
            progression.step = -&progression.step;
        }
        let shift = context.normal(&floor(ratio(1, 2) - re(&progression.start / &progression.step)))?;
        if shift.as_integer().is_some() && !shift.is(0) {
            progression.start = context.normal(&(&progression.start + shift * &progression.step))?;
        }
    }
    Ok(all)
}

/// Whether a point is proved to be a member of a family. Of a family that is not linear, only the first few are tried.
pub fn is_member(context: &Context, point: &Expr, family: &PointFamily) -> Attempt<bool> {
    let Some(value) = family.value() else { return Ok(false) };
    let indices: Vec<Expr> = match Progression::of(family) {
        Some(Progression { start, step }) => vec![context.normal(&((point - start) / step))?],
        None if family.indices.len() == 1 => (-2..=2).map(int).collect(),
        None if family.indices.is_empty() => {
            return Ok(context.entails(&family.when)?.is_true() && context.is_zero(&(point - value))?.is_true());
        }
        None => Vec::new(),
    };
    for index in indices {
        let member = family.when.and(&value.equals(point)).substitute(&[(family.indices[0].clone(), index.clone())]);
        if context.entails(&index.has(Property::Integer).and(&member))?.is_true() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A bound on an index, rounded to an integer.
fn between_integers(atom: &Condition, indices: &[Name]) -> Condition {
    let Condition::Compare(index, relation, bound) = atom else { return atom.clone() };
    match (
        index.as_variable().filter(|name| indices.contains(name)),
        bound.as_number().filter(|bound| !bound.is_integer()),
        relation,
    ) {
        (Some(_), Some(bound), Relation::Greater | Relation::AtLeast) => {
            index.compare(Relation::AtLeast, bound.clone().ceil())
        }
        (Some(_), Some(bound), Relation::Less | Relation::AtMost) => {
            index.compare(Relation::AtMost, bound.clone().floor())
        }
        _ => atom.clone(),
    }
}

impl Subject {
    /// The members of a family whose condition leaves only a few.
    fn members(&self, family: &PointFamily) -> Attempt<Option<Vec<PointFamily>>> {
        let ([index], Some(value)) = (&family.indices[..], family.value()) else { return Ok(None) };
        let (context, n) = (self.context.without(&self.name), Expr::variable(index.clone()));
        if family.when == Condition::TRUE || family.when.variables().len() > 1 {
            return Ok(None);
        }
        let counted = context.with_integers(&family.indices).given(&family.when);
        for reach in [8, MOST_LISTED] {
            if counted.entails(&n.above(-reach).and(&n.below(reach)))?.is_true() {
                let mut members = Vec::new();
                for number in (-reach..=reach).map(int) {
                    match context.decide(&family.when.substitute(&[(index.clone(), number.clone())]))? {
                        Truth::True => members.push(PointFamily {
                            kind: family.kind,
                            ..PointFamily::single(Place::Finite(value.at(index, &number)))
                        }),
                        Truth::False => {}
                        Truth::Unknown => return Ok(None),
                    }
                }
                return Ok(Some(members));
            }
        }
        Ok(None)
    }

    pub fn merge(&self, families: Vec<PointFamily>) -> Attempt<Vec<PointFamily>> {
        let context = self.context.without(&self.name);
        let (mut progressions, mut kept, mut index) = (Vec::new(), Vec::new(), None);
        let kind = families.first().and_then(|family| family.kind);
        for mut family in families {
            let used = family.value().map(Expr::variables).unwrap_or_default();
            let conditioned = family.when.variables();
            family.indices.retain(|index| used.contains(index) || conditioned.contains(index));
            match (self.members(&family)?, Progression::of(&family)) {
                (Some(members), _) => kept.extend(members),
                (_, Some(progression)) if family.when == Condition::TRUE => {
                    index = family.indices.pop();
                    progressions.push(progression);
                }
                _ => kept.push(family),
            }
        }
        for Progression { start, step } in merge_progressions(&context, progressions)? {
            let indices: Vec<Name> = index.iter().cloned().collect();
            let at = Place::Finite(start + step * Expr::variable(indices[0].clone()));
            kept.push(PointFamily { at, indices, when: Condition::TRUE, kind });
        }
        kept.sort_by_key(|family| std::cmp::Reverse(family.indices.len()));
        let mut merged: Vec<PointFamily> = Vec::new();
        for family in kept {
            let mut is_repeat = merged.contains(&family);
            if let (Some(point), true) = (family.value(), family.indices.is_empty()) {
                for other in &merged {
                    is_repeat = is_repeat || is_member(&context.given(&family.when), point, other)?;
                }
            }
            merged.extend((!is_repeat).then_some(family));
        }
        merged.sort_by_key(|family| family.indices.len());
        Ok(merged)
    }

    /// A short form of a family's formula. A progression stays a start plus a multiple.
    pub fn tidy(&self, value: &Expr, family: &PointFamily) -> Attempt<Expr> {
        let context = self.context.without(&self.name).with_integers(&family.indices).given(&family.when);
        match Progression::of(family) {
            Some(Progression { start, step }) => {
                Ok(shortest(&start, &context)? + shortest(&step, &context)? * Expr::variable(family.indices[0].clone()))
            }
            None if family.indices.is_empty() => Ok(shortest(value, &context)?),
            None => Ok(std::cmp::min_by_key(value.clone(), context.collect(value.clone())?, Expr::size)),
        }
    }

    /// Gives the indices names that the statement does not use.
    pub fn name_indices(&self, families: &mut [PointFamily]) {
        let taken = &(&self.expr.variables() | &self.domain.variables()) | &self.context.assumptions.variables();
        let letters =
            ["n", "m", "k", "j"].map(String::from).into_iter().chain((1..).map(|number| format!("n{number}")));
        let free = letters.map(Name::from).filter(|name| !taken.contains(name) && *name != self.name);
        for family in families {
            let names: Vec<Name> = free.clone().take(family.indices.len()).collect();
            let change: Vec<(Name, Expr)> =
                family.indices.iter().cloned().zip(names.iter().cloned().map(Expr::variable)).collect();
            if let Place::Finite(value) = &family.at {
                family.at = Place::Finite(value.substitute(&change));
            }
            family.when = family.when.map_atoms(&mut |atom| between_integers(atom, &family.indices));
            (family.when, family.indices) = (family.when.map_sides(&mut |side| side.substitute(&change)), names);
        }
    }
}
