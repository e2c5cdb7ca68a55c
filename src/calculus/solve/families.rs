//! Families of points: merged, without repeats, and with no idle index.

use std::ops::RangeInclusive;

use rug::Integer;

use crate::calculus::Subject;
use crate::calculus::kernels::line;
use crate::expr::{Condition, Expr, Name, Property, abs, common_measure, floor, int, ratio, re};
use crate::numeric::Evaluator;
use crate::outcome::{Attempt, Gap, Obstacle, PointFamily};
use crate::regions::{Context, join_branches};
use std::collections::BTreeSet;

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

/// Progressions that lie on one lattice are a set of residues. If some overlap, that set is covered anew, by the densest
/// progressions first.
fn without_overlaps(all: Vec<Progression>, context: &Context) -> Attempt<Vec<Progression>> {
    let Some(Progression { start, step }) =
        all.first().filter(|first| all.iter().any(|other| other.step != first.step)).cloned()
    else {
        return Ok(all);
    };
    let mut numbers = Vec::new();
    for value in all.iter().flat_map(|own| [&own.start - &start, own.step.clone()]) {
        let Some(number) = context.collect(value / &step)?.as_number().cloned() else { return Ok(all) };
        numbers.push(number);
    }
    let unit = common_measure(&numbers);
    let wholes = Vec::from_iter(numbers.iter().map(|number| (number.clone() / &unit).into_numer_denom().0));
    let Some(period) = wholes
        .iter()
        .skip(1)
        .step_by(2)
        .fold(Integer::from(1), |all, own| all.lcm(own))
        .to_u32()
        .filter(|period| i64::from(*period) <= MOST_LISTED)
    else {
        return Ok(all);
    };
    let count = |residue: u32| wholes.chunks(2).filter(|own| (own[0].clone() - residue).is_divisible(&own[1])).count();
    if (0..period).all(|residue| count(residue) < 2) {
        return Ok(all);
    }
    let (mut left, mut cover) = (BTreeSet::from_iter((0..period).filter(|residue| count(*residue) > 0)), Vec::new());
    for (first, spacing) in (1..=period)
        .filter(|spacing| period % spacing == 0)
        .flat_map(|spacing| (0..spacing).map(move |first| (first, spacing)))
    {
        if (first..period).step_by(spacing as usize).all(|residue| left.contains(&residue)) {
            left.retain(|residue| residue % spacing != first);
            cover.push(Progression {
                start: context.collect(&start + &step * (unit.clone() * first))?,
                step: &step * (unit.clone() * spacing),
            });
        }
    }
    Ok(cover)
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
    all = without_overlaps(all, context)?;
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

/// Whether floats show that a point is far from a family of one. This only saves a proof that would fail.
fn are_apart(point: &Expr, family: &PointFamily, context: &Context) -> bool {
    let other = family.value().filter(|other| !other.has_variables() && !point.has_variables());
    other.is_some_and(|other| {
        Evaluator::for_constants(&context.budget).ball(&(point - other), 64).is_ok_and(|ball| !ball.contains_zero())
    })
}

/// The members of a family whose condition leaves only a few.
pub fn members(subject: &Subject, family: &PointFamily) -> Attempt<Option<Vec<PointFamily>>> {
    let [index] = &family.indices[..] else { return Ok(None) };
    let (context, n) = (subject.context.without(&subject.name), Expr::variable(index.clone()));
    if family.when == Condition::TRUE || family.when.variables().len() > 1 {
        return Ok(None);
    }
    let counted = context.with_integers(&family.indices).given(&family.when);
    if !counted.proves(&n.above(-MOST_LISTED).and(&n.below(MOST_LISTED)))? {
        return Ok(None);
    }
    let (reach, mut members) =
        (if counted.proves(&n.above(-8).and(&n.below(8)))? { 8 } else { MOST_LISTED }, Vec::new());
    for member in (-reach..=reach).map(|number| family.substitute(&[(index.clone(), int(number))])) {
        let Ok(is_member) = context.decide(&member.when)?.decided() else { return Ok(None) };
        members.extend(is_member.then(|| PointFamily { indices: Vec::new(), when: Condition::TRUE, ..member }));
    }
    Ok(Some(members))
}

/// The results of a job at the members of a family, on parts of it that the indices and the parameters tell apart.
pub fn by_members<T: PartialEq>(
    subject: &Subject,
    family: &PointFamily,
    job: &dyn Fn(&Subject) -> Attempt<T>,
) -> Attempt<Vec<(PointFamily, Result<T, Gap>)>> {
    let context = subject.context.without(&subject.name).with_integers(&family.indices).given(&family.when);
    let branches = context
        .split(subject.parameters().into_iter().chain(family.indices.clone()).collect(), &|context| {
            job(&subject.under(context))
        })?;
    let part = |(when, result)| (PointFamily { when: family.when.and(&when), ..family.clone() }, result);
    Ok(join_branches(&context, branches)?.into_iter().map(part).collect())
}

impl Subject {
    pub fn merge(&self, families: Vec<PointFamily>) -> Attempt<Vec<PointFamily>> {
        let context = self.context.without(&self.name);
        let (mut progressions, mut kept, mut index) = (Vec::new(), Vec::new(), None);
        let kind = families.first().and_then(|family| family.kind);
        for mut family in families {
            let used = Expr::variables_of(family.at.coordinates());
            let conditioned = family.when.variables();
            family.indices.retain(|index| used.contains(index) || conditioned.contains(index));
            match (members(self, &family)?, Progression::of(&family)) {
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
            kept.push(PointFamily {
                kind,
                ..PointFamily::new(start + step * Expr::variable(indices[0].clone()), indices, Condition::TRUE)
            });
        }
        kept.sort_by_key(|family| std::cmp::Reverse(family.indices.len()));
        let mut merged: Vec<PointFamily> = Vec::new();
        for family in kept {
            let mut is_repeat = merged.contains(&family);
            if let (Some(point), true) = (family.value(), family.indices.is_empty()) {
                for other in &merged {
                    is_repeat = is_repeat
                        || (!are_apart(point, other, &context)
                            && is_member(&context.given(&family.when), point, other)?);
                }
            }
            merged.extend((!is_repeat).then_some(family));
        }
        merged.sort_by_key(|family| family.indices.len());
        Ok(merged)
    }
}
