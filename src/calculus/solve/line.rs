//! Conditions on one real variable, as intervals.
//!
//! Between two points at which a side is singular, jumps, leaves the real axis or meets the other side, a comparison has
//! one truth value. So one sample decides each interval.

use super::families::Progression;
use crate::base::{Budget, Effort, Stop};
use crate::calculus::Subject;
use crate::calculus::crossings::crossings;
use crate::calculus::kernels::{edges, thin_failures};
use crate::calculus::realness::Realness;
use crate::expr::{Condition, Expr, Function, Name, Property, Relation, abs, common_measure, im};
use crate::kernel::simplest_between;
use crate::numeric::Evaluator;
use crate::outcome::{Attempt, Gap, Operand, PointFamily, Remark, Technique};
use crate::regions::Context;
use crate::simplify::shortest;
use std::cmp::Ordering;
use std::collections::BTreeSet;

/// Rising points, and a truth for the interval before each, for each point, and for the interval after the last. A truth
/// is none outside the assumptions.
pub struct Intervals {
    pub points: Vec<Expr>,
    pub truths: Vec<Option<bool>>,
}

impl Intervals {
    /// A point of the piece with this number.
    pub fn sample(points: &[Expr], piece: usize, budget: &Budget) -> Attempt<Expr> {
        if piece % 2 == 1 {
            return Ok(points[piece / 2].clone());
        }
        let (evaluator, ends) = (Evaluator::for_constants(budget), [points[..piece / 2].last(), points.get(piece / 2)]);
        for precision in [64, 1024] {
            let bounds = |end: Option<&Expr>| {
                end.map(|end| evaluator.ball(end, precision)?.ends().ok_or(Stop::Undecided)).transpose()
            };
            let (low, high) = (bounds(ends[0])?.map(|(_, high)| high), bounds(ends[1])?.map(|(low, _)| low));
            if low.as_ref().zip(high.as_ref()).is_none_or(|(low, high)| low < high) {
                return Ok(Expr::number(simplest_between(low.as_ref(), high.as_ref())));
            }
        }
        Err(Gap::NoMethod.into())
    }

    /// The points, and the sample that decided each interval between them.
    fn note(&self, x: &Expr, context: &Context, remarks: &mut Vec<Remark>) -> Attempt<()> {
        if self.points.is_empty() {
            remarks.push(Technique::NoChange.of(&[]));
            return Ok(());
        }
        remarks.push(Technique::Changes.of(&[x, &Operand::Values(self.points.clone())]));
        for (piece, truth) in self.truths.iter().enumerate().step_by(2) {
            let Some(truth) = truth else { continue };
            let (low, high) = (self.points[..piece / 2].last(), self.points.get(piece / 2));
            let low = low.map(|low| if high.is_some() { low.below(x) } else { x.above(low) });
            let between = Condition::all(low.into_iter().chain(high.map(|high| x.below(high))));
            let technique = if *truth { Technique::Sample } else { Technique::FailedSample };
            remarks.push(technique.of(&[x, &Self::sample(&self.points, piece, &context.budget)?, &between]));
        }
        Ok(())
    }

    /// The true pieces, as bounds on an expression. A single false point inside an interval is an exception to it.
    pub fn words(&self, x: &Expr) -> Condition {
        let (truths, last) = (&self.truths, self.truths.len() - 1);
        let is_hole = |piece: usize| {
            piece % 2 == 1 && truths[piece] == Some(false) && [truths[piece - 1], truths[piece + 1]] == [Some(true); 2]
        };
        let mut runs = Vec::new();
        for run in Vec::from_iter(0..=last).split(|piece| truths[*piece] == Some(false) && !is_hole(*piece)) {
            let mut inside = run.iter().filter(|piece| truths[**piece] == Some(true));
            let (Some(&first), end) = (inside.next(), inside.next_back()) else { continue };
            let end = *end.unwrap_or(&first);
            let holes = Condition::all(
                (first..end).filter(|piece| is_hole(*piece)).map(|piece| x.differs_from(&self.points[piece / 2])),
            );
            let low = (run[0] > 0).then(|| {
                (&self.points[(first - 1) / 2], if first % 2 == 1 { Relation::AtMost } else { Relation::Less })
            });
            let high = (run[run.len() - 1] < last).then(|| {
                x.compare(if end % 2 == 1 { Relation::AtMost } else { Relation::Less }, &self.points[end / 2])
            });
            runs.push(match (low, high) {
                _ if first == end && first % 2 == 1 => x.equals(&self.points[first / 2]),
                (Some((point, relation)), Some(high)) => Condition::all([point.compare(relation, x), high, holes]),
                (Some((point, relation)), None) => x.compare(relation.mirrored(), point).and(&holes),
                (None, high) => Condition::all(high.into_iter().chain([holes])),
            });
        }
        Condition::any(runs)
    }
}

/// Puts a point into a rising list, unless it is there.
pub fn insert_in_order(points: &mut Vec<Expr>, point: &Expr, context: &Context) -> Attempt<()> {
    for place in 0..points.len() {
        match context.ask_sign(&(point - &points[place]))? {
            Ordering::Less => {
                points.insert(place, point.clone());
                return Ok(());
            }
            Ordering::Equal => return Ok(()),
            Ordering::Greater => {}
        }
    }
    points.push(point.clone());
    Ok(())
}

/// The real zeros of some expressions that the assumptions allow, with some other points perhaps.
pub fn critical_points(subject: &Subject, exprs: &[Expr]) -> Attempt<Vec<PointFamily>> {
    let (mut families, mut pending, mut seen) = (Vec::new(), exprs.to_vec(), BTreeSet::new());
    while let Some(expr) = pending.pop() {
        // The zeros of an absolute value or a sign are those of its argument.
        let bare = |factor: &Expr| {
            let (base, power) = factor.split_exponent();
            base.argument_of(Function::Abs)
                .or(base.argument_of(Function::Sign))
                .map_or(factor.clone(), |inner| inner.pow(power))
        };
        let expr = Expr::product(expr.factors().iter().map(bare));
        if !subject.varies(&expr) || !seen.insert(expr.split_coefficient().1) {
            continue;
        }
        let is_small = expr.size() <= 40 && expr.variables().len() <= 3;
        if Realness::new(&subject.context).is_positive(&expr)?
            || (is_small
                && subject.context.share(Effort::Polish).given(&expr.domain()).proves(&expr.differs_from(0))?)
        {
            continue;
        }
        let zeros = subject.with(expr.clone()).zeros()?;
        if zeros.is_complete() {
            families.extend(zeros.families);
            continue;
        }
        // It may be zero on a stretch, and analytic on each of the others.
        let values = Some(subject.context.values(&expr)?)
            .filter(|values| zeros.left_over.is_empty() && !values.is_empty() && !values.contains(&expr));
        pending.extend(values.ok_or(Gap::NoMethod)?.into_iter().chain(crossings(&subject.with(expr))?));
    }
    subject.merge(families)
}

/// The least period of some progressions, if that or its double is one of all the expressions.
pub fn common_period(subject: &Subject, families: &[PointFamily], exprs: &[&Expr]) -> Attempt<Expr> {
    let steps = families
        .iter()
        .map(|family| Progression::of(family).filter(|_| family.when == Condition::TRUE).map(|own| own.step));
    let steps = steps.collect::<Option<Vec<_>>>().ok_or(Gap::NoMethod)?;
    let unit = steps.first().ok_or(Gap::NoMethod)?;
    let inverses =
        steps.iter().map(|step| (unit / step).as_number().cloned()).collect::<Option<Vec<_>>>().ok_or(Gap::NoMethod)?;
    let least = subject.context.normal(&(abs(unit) / common_measure(&inverses)))?;
    for period in [1, 2, 4].map(|count| &least * count) {
        let shifted = |expr: &&Expr| expr.at(&subject.name, &(subject.variable() + &period)).equals(*expr);
        let context = subject.context.given(&Condition::all(exprs.iter().map(|expr| expr.domain())));
        if context.proves(&Condition::all(exprs.iter().map(shifted)))? {
            return Ok(period);
        }
    }
    Err(Gap::NoMethod.into())
}

/// The points of some families in rising order, if they are finitely many.
pub fn in_order(families: &[PointFamily], context: &Context) -> Attempt<Vec<Expr>> {
    let mut points = Vec::new();
    for family in families {
        let point = family.value().filter(|_| family.indices.is_empty()).ok_or(Gap::NoMethod)?;
        if context.ask(&family.when)? {
            insert_in_order(&mut points, point, context)?;
        }
    }
    Ok(points)
}

/// The expressions at whose zeros a condition may change.
fn changes(subject: &Subject, condition: &Condition) -> Attempt<Vec<Expr>> {
    let mut found = edges(condition);
    for side in condition.sides().into_iter().filter(|side| subject.varies(side) && side.as_variable().is_none()) {
        found.extend(crossings(&subject.with(side.clone()))?);
        found.extend(
            Some(subject.context.values(&im(side))?).filter(|heights| !heights.is_empty()).ok_or(Gap::NoMethod)?,
        );
    }
    Ok(found)
}

/// A condition whose only variable is real, as intervals of that variable or of its place in a period.
pub fn on_real_line(
    condition: &Condition,
    name: &Name,
    context: &Context,
    remarks: &mut Vec<Remark>,
) -> Attempt<Condition> {
    let (x, condition) = (Expr::variable(name.clone()), condition.map_sides(&mut Expr::unabbreviated));
    let (allowed, outer) = (context.on(name).and(&context.domain), context.without(name).with_domain(Condition::TRUE));
    let (line, within) = (
        Subject::new(&x, name, &outer.given(&x.has(Property::Real))),
        Subject::new(&x, name, &outer.given(&context.on(name)).given(&x.has(Property::Real))),
    );
    let exprs = changes(&line, &condition)?;
    let mut families = critical_points(&within, &exprs)?;
    let (subject, allowed) = match families.iter().all(|family| family.indices.is_empty()) {
        true => (x.clone(), allowed),
        false => {
            let period = common_period(&line, &critical_points(&line, &exprs)?, &condition.sides())?;
            let window = x.at_least(0).and(&x.below(&period));
            families = critical_points(&line.given(&window), &exprs)?;
            (Function::Mod.call(vec![x.clone(), period]), window)
        }
    };
    families.extend(critical_points(&line, &changes(&line, &allowed.keeping(|part| thin_failures(part).is_none()))?)?);
    let points = in_order(&families, &outer)?;
    let mut truths = Vec::new();
    for piece in 0..=2 * points.len() {
        let sample = Intervals::sample(&points, piece, &context.budget)?;
        let is_allowed =
            outer.ask(&allowed.keeping(|part| piece % 2 == 1 || thin_failures(part).is_none()).at(name, &sample))?;
        truths.push(is_allowed.then(|| outer.ask(&condition.at(name, &sample))).transpose()?);
    }
    let points = points.iter().map(|point| shortest(point, &outer)).collect::<Result<_, _>>()?;
    let intervals = Intervals { points, truths };
    remarks.extend(context.working(|context, remarks| intervals.note(&subject, context, remarks)));
    Ok(intervals.words(&subject))
}
