//! Analytic continuation along a path.
//!
//! Balls show that a formula is analytic around each step. Where an argument nears its cut, its function is replaced by
//! another formula that agrees with it on that side and has its cut elsewhere: log u by log(−u) ± πi.

use super::path::parameter;
use super::{Arc, Path};
use crate::base::Stop;
use crate::expr::{
    Axis, Cut, Expr, Function, GammaKin, Kind, Name, Property, Side, Special, abs, elementary_polylog, exp, i,
    lambert_branch_point, log, pi, polylog_inverted, small_order, unit_root,
};
use crate::kernel::{Ball, simplest_between};
use crate::numeric::Evaluator;
use crate::outcome::{Attempt, Gap, Remark};
use crate::regions::Context;
use rug::Rational;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

const PRECISION: u32 = 96;
/// The first step is this part of an arc, and a step is halved at most this often.
const FIRST_STEPS: u32 = 16;
const MOST_HALVINGS: u32 = 36;

/// A formula for the end of a path need hold only within 2 to minus this power of it.
const NEARNESS: u32 = 16;

pub struct Continuation {
    /// True at the end, and on the way into it.
    pub formula: Expr,
    /// Parts of the path, each with a formula that is analytic around it but for poles. None if it has parameters.
    pub stretches: Option<Vec<(Expr, Arc)>>,
    /// Whether some step was not proved free of poles.
    pub meets_pole: bool,
    pub start: Expr,
    pub end: Expr,
    pub remarks: Vec<Remark>,
}

/// The formula that could not be taken further, and about where.
pub struct Blocked {
    pub formula: Expr,
    pub near: Expr,
}

struct Walk<'a> {
    name: &'a Name,
    context: &'a Context,
    formula: Expr,
    stretches: Vec<(Expr, Arc)>,
    meets_pole: bool,
    /// The points between which the steps went.
    points: Vec<(Arc, Rational)>,
}

impl Arc {
    /// The parameter at a part of the way.
    fn time(&self, part: &Rational) -> Expr {
        &self.from + (&self.to - &self.from) * part
    }

    fn point(&self, part: &Rational) -> Expr {
        self.place.at(&parameter(), &self.time(part))
    }
}

fn has_cut(part: &Expr, name: &Name) -> bool {
    (part.is_branch() && part.depends_on(name)) || (part.is_root() && part.split_exponent().0.depends_on(name))
}

impl<'a> Walk<'a> {
    fn along(expr: &Expr, name: &'a Name, path: &Path, context: &'a Context) -> Attempt<Result<Self, Blocked>> {
        let mut walk =
            Self { name, context, formula: expr.clone(), stretches: Vec::new(), meets_pole: false, points: Vec::new() };
        for arc in path.arcs() {
            let (mut done, mut since, mut halvings) = (Rational::new(), Rational::new(), 0_u32);
            while done < 1 {
                let next = (done.clone() + (Rational::from((1, FIRST_STEPS)) >> halvings)).min(1.into());
                let before = walk.formula.clone();
                if walk.step(&arc, [&done, &next], halvings > MOST_HALVINGS / 2)? {
                    walk.points.push((arc.clone(), next.clone()));
                    (done, halvings) = (next, halvings.saturating_sub(1));
                } else if walk.formula == before {
                    halvings += 1;
                }
                if walk.formula != before || done == 1 {
                    walk.stretches.push((before, Arc { from: arc.time(&since), to: arc.time(&done), ..arc.clone() }));
                    since = done.clone();
                }
                if halvings > MOST_HALVINGS {
                    return Ok(Err(Blocked { formula: walk.formula, near: arc.point(&done) }));
                }
            }
        }
        walk.stretches.retain(|(_, arc)| arc.from != arc.to);
        Ok(Ok(walk))
    }

    fn value(&self, expr: &Expr, point: &Expr) -> Result<Ball, Stop> {
        Evaluator::for_constants(&self.context.budget).roughly().ball(&expr.at(self.name, point), PRECISION)
    }

    /// Whether the formula is analytic around a step. If not, a part of it may be replaced.
    fn step(&mut self, arc: &Arc, [from, to]: [&Rational; 2], is_short: bool) -> Attempt<bool> {
        let (budget, start) = (&self.context.budget, arc.point(from));
        let times = self.value(&arc.time(from), &start)?.hull(&self.value(&arc.time(to), &start)?);
        let places = Evaluator::on_ball(&parameter(), &times, false, budget).ball(&arc.place, PRECISION)?;
        let around = Evaluator::on_ball(self.name, &places, true, budget);
        let parts = Vec::from_iter(self.formula.subexpressions().into_iter().filter(|part| has_cut(part, self.name)));
        let mut stepped = self.formula.clone();
        for part in &parts {
            if around.ball(part, PRECISION)?.is_finite() {
                continue;
            }
            if let Some((Special::LambertW, index, u)) = part.as_special()
                && parts.iter().all(|other| other == part || !other.contains(|inner| inner == part))
            {
                let Some(next) = self.lambert_index(&index, u, &around, [&start, &arc.point(to)])? else {
                    return Ok(false);
                };
                stepped = stepped.replace(&|own| (own == part).then(|| Special::LambertW.of(&next, u)));
                self.meets_pole = true;
                continue;
            }
            if let Some(other) = self.across(part, &start)? {
                self.formula = self.formula.replace(&|own| (own == part).then(|| other.clone()));
            }
            return Ok(false);
        }
        let is_finite = self.meets_pole || around.ball(&self.formula, PRECISION)?.is_finite();
        (self.meets_pole, self.formula) = (self.meets_pole || (!is_finite && is_short), stepped);
        Ok(is_finite || is_short)
    }

    /// Which side of the real axis a value is on at a point. On the axis it counts as above.
    fn side(&self, u: &Expr, point: &Expr) -> Attempt<Option<i32>> {
        Ok(match self.value(u, point)?.im().sign() {
            Some(side) => Some(if side.is_lt() { -1 } else { 1 }),
            None => self.context.proves(&u.at(self.name, point).has(Property::Real))?.then_some(1),
        })
    }

    /// Another formula for a part, which agrees with it at a point and has no cut on that side of zero.
    fn across(&self, part: &Expr, point: &Expr) -> Attempt<Option<Expr>> {
        let Kind::Call(function, arguments) = part.kind() else {
            let (u, power) = part.split_exponent();
            let Some(side) = self.turn(&u, point)? else { return Ok(None) };
            return Ok(Some((-u).pow(&power) * self.context.normal(&exp(pi() * i() * side * power))?));
        };
        let (order, u) = Special::split(arguments);
        Ok(match (function, function.special(), small_order(&order)) {
            (Function::Log, ..) => self.turn(u, point)?.map(|side| log(-u) + pi() * i() * side),
            (_, Some(Special::Polylog), Some(order @ 2..)) => {
                self.turn(&(1 - u), point)?.map(|_| polylog_inverted(order, u))
            }
            (_, Some(Special::Polylog), _) => elementary_polylog(&order, u),
            (_, Some(Special::LogGamma), _) => self.turn(u, point)?.map(|_| GammaKin::Logarithm.shifted(u, 1)),
            _ => function.definition(arguments).filter(|_| function.family().is_analytic()),
        })
    }

    /// The side of the negative axis, if a value is nearer to that than to the positive one.
    fn turn(&self, u: &Expr, point: &Expr) -> Attempt<Option<i32>> {
        if self.value(u, point)?.sign() == Some(Ordering::Less) { self.side(u, point) } else { Ok(None) }
    }

    /// The index of Lambert's function after a step that meets the negative axis on one side of −1/e.
    fn lambert_index(&self, index: &Expr, u: &Expr, around: &Evaluator, ends: [&Expr; 2]) -> Attempt<Option<Expr>> {
        let sides = (around.ball(u, PRECISION)?.sign(), around.ball(&(u - lambert_branch_point()), PRECISION)?.sign());
        let ((Some(Ordering::Less), Some(far)), Some(before), Some(after)) =
            (sides, self.side(u, ends[0])?, self.side(u, ends[1])?)
        else {
            return Ok(None);
        };
        let step = if far.is_gt() && index.is(0) { 0 } else { (before - after) / 2 };
        Ok(Some(if far.is_gt() && (index + step).is(0) { index + 2 * step } else { index + step }))
    }

    /// The points at which an argument crosses a cut of its function, and whether each seems exact.
    fn crossings(&self, argument: &Expr, cut: Cut, start: &Expr) -> Attempt<Vec<(Expr, bool)>> {
        let along = if cut.axis == Axis::Real { argument.clone() } else { argument / i() };
        let is_below = |point: &Expr| Ok::<_, Stop>(self.value(&along, point)?.im().approximate() < -1e-20);
        let (mut was_below, mut last, mut found) = (is_below(start)?, Rational::new(), Vec::new());
        for (arc, part) in &self.points {
            let (mut low, mut high) = (if last < *part { last } else { Rational::new() }, part.clone());
            last = part.clone();
            if is_below(&arc.point(part))? == was_below {
                continue;
            }
            for _ in 0..MOST_HALVINGS {
                let middle = (low.clone() + &high) / 2u8;
                if is_below(&arc.point(&middle))? == was_below { low = middle } else { high = middle }
            }
            was_below = !was_below;
            let margin = Rational::from(1) >> MOST_HALVINGS;
            let point = arc.point(&simplest_between(Some(&(low - &margin)), Some(&(high + margin))));
            let there = self.value(&along, &point)?;
            let is_within = |([low, high], _): ([Option<i32>; 2], Side)| {
                low.is_none_or(|low| there.approximate() > f64::from(low))
                    && high.is_none_or(|high| there.approximate() < f64::from(high))
            };
            found.extend(cut.stretches().any(is_within).then(|| (point, there.im().contains_zero())));
        }
        Ok(found)
    }
}

/// The function goes on from its principal value at the start.
pub fn continuation(
    expr: &Expr,
    name: &Name,
    path: &Path,
    context: &Context,
) -> Attempt<Result<Continuation, Blocked>> {
    let arcs = path.arcs();
    let is_free = |part: &Expr| part.variables().iter().any(|own| own != name);
    // With parameters, only what has a cut is walked. A power then follows the logarithm of its base.
    let walked = |part: &Expr| {
        if part.is_root() && is_free(&part.split_exponent().1) { log(part.split_exponent().0) } else { part.clone() }
    };
    let whole = match is_free(expr) {
        true => Expr::sum(expr.subexpressions().iter().filter(|part| has_cut(part, name)).map(walked)),
        false => expr.clone(),
    };
    let has_parameters = path.operands().iter().any(Expr::has_variables) || is_free(&whole);
    if has_parameters
        || expr.contains(|part| {
            part.depends_on(name)
                && (part.pieces().is_some() || part.family().is_some_and(|family| !family.is_analytic()))
        })
    {
        return Err(if has_parameters { Gap::Parameters } else { Gap::Conjugate(name.clone()) }.into());
    }
    let ends = arcs.first().zip(arcs.last()).map(|(first, last)| [first.point(&0.into()), last.point(&1.into())]);
    let [start, end] = ends
        .unwrap_or_else(|| [path.operands()[0].clone(), path.operands()[0].clone()])
        .map(|point| context.normal(&point));
    let (start, end) = (start?, end?);
    let (stretches, meets_pole) = match Walk::along(&whole, name, path, context)? {
        Ok(_) if whole != *expr => (None, true),
        Ok(walk) => (Some(walk.stretches), walk.meets_pole),
        Err(blocked) => return Ok(Err(blocked)),
    };
    // Each part is then named by the branch of its own function that it has come to.
    let (mut remarks, mut named) = (Vec::new(), FxHashMap::<Expr, Expr>::default());
    for part in expr.subexpressions() {
        let plain = part.map_operands(|operand| named[operand].clone());
        if !has_cut(&part, name) {
            named.insert(part, plain);
            continue;
        }
        let walk = Walk::along(&walked(&part), name, path, context)?.map_err(|_| Gap::NoMethod)?;
        let formula = if walked(&part) == part {
            branch_like(&plain, &walk, &end)?
        } else {
            let (base, power) = plain.split_exponent();
            let logarithm = branch_like(&log(&base), &walk, &end)?;
            let turns = context.collect(&logarithm - log(base))?;
            if turns.has_variables() { exp(power * logarithm) } else { &plain * exp(power * turns) }
        };
        let (argument, cut) = match part.as_special() {
            Some((special, order, u)) => (special.cut_argument(&order, u), Cut::NEGATIVE_AXIS),
            None => {
                (part.operands().next().cloned(), part.function().and_then(Function::cut).unwrap_or(Cut::NEGATIVE_AXIS))
            }
        };
        let argument = argument.filter(|argument| !argument.contains(|inner| has_cut(inner, name)));
        let crossings =
            argument.map(|argument| walk.crossings(&argument, cut, &start)).transpose()?.unwrap_or_default();
        if formula != plain || !crossings.is_empty() {
            remarks.push(Remark::Continued { part: part.clone(), crossings, formula: formula.clone() });
        }
        named.insert(part, formula);
    }
    Ok(Ok(Continuation { formula: named[expr].clone(), stretches, meets_pole, start, end, remarks }))
}

/// The branch of a call or a power that a walk has come to. Its branches differ at the end, so a ball tells which.
fn branch_like(plain: &Expr, walk: &Walk, end: &Expr) -> Attempt<Expr> {
    let (name, context) = (walk.name, walk.context);
    let near = walk.value(&Expr::variable(name.clone()), end)?.widened(-i64::from(MOST_HALVINGS));
    if !Evaluator::on_ball(name, &near, true, &context.budget).ball(plain, PRECISION)?.is_finite() {
        return shortened(plain, walk, end);
    }
    let (u, power) = (plain.operands().next().cloned().ok_or(Gap::NoMethod)?, plain.split_exponent().1);
    let mut candidates = Vec::new();
    if let Some((offsets, period)) =
        plain.function().and_then(Function::inverse).and_then(|direct| direct.preimages(&u))
    {
        for offset in offsets {
            let count = Evaluator::for_constants(&context.budget)
                .round(&((&walk.formula - &offset).at(name, end) / &period))?;
            candidates.push(offset + &period * Expr::number(count));
        }
    } else if let Some(count) =
        power.as_number().and_then(|power| power.denom().to_i64()).filter(|count| plain.is_root() && *count <= 64)
    {
        candidates.extend((0..count).map(|turn| plain * unit_root(turn, count)));
    }
    let mut fitting = Vec::new();
    for candidate in candidates {
        fitting.extend(walk.value(&(&candidate - &walk.formula), end)?.contains_zero().then_some(candidate));
    }
    if let [only] = &fitting[..] { Ok(only.clone()) } else { shortened(plain, walk, end) }
}

/// The formula of a walk as the principal value and a correction, where that is one formula near the end, and shorter.
fn shortened(plain: &Expr, walk: &Walk, end: &Expr) -> Attempt<Expr> {
    let (distance, formula) = (abs(Expr::variable(walk.name.clone()) - end), &walk.formula);
    let near = walk.context.given(&distance.below(Rational::from(1) >> NEARNESS));
    let mut forms = vec![walk.context.collect(formula.clone())?];
    for side in [1, -1] {
        if let [correction] = &near.values(&(formula - side * plain))?[..] {
            forms.push(side * plain + correction);
        }
    }
    Ok(forms.into_iter().min_by_key(Expr::cost).unwrap_or_else(|| formula.clone()))
}
