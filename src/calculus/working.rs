//! How a function behaves near a point, as steps for `explain`. They are read from the same series and dominant terms
//! that give limits, residues and the kinds of singular points.

use super::kernels::is_meromorphic;
use super::limit::{Ray, along, has_levels, has_phases, level};
use super::{Subject, is_rational};
use crate::expr::{Expr, Function, Kind, Property, Side, exp, int, log};
use crate::outcome::{
    Attempt, End, Nonexistence, Operand, Outcome, PointFamily, Quotable, Remark, Singularity, Technique, Tendency,
    shortened,
};
use crate::simplify::shortest;
use rug::Rational;

/// So many terms of a series are shown, of those whose exponent is at most this much above the first.
const TERMS_SHOWN: usize = 3;
const DEPTH_SHOWN: i32 = 4;

/// In the variable, with the logarithm of the distance and not of its reciprocal.
fn written(ray: &Ray, expr: &Expr) -> Expr {
    let large = ray.in_variable(&level(0));
    let is_reciprocal =
        large.factors().iter().any(|factor| factor.split_exponent().1.has_minus_sign() && factor.has_variables());
    ray.in_variable(expr).replace(&|part| (is_reciprocal && *part == log(&large)).then(|| -log(large.recip())))
}

/// The terms of a series along a ray: the first few, and all up to an exponent.
fn first_terms(
    subject: &Subject,
    expr: &Expr,
    point: Option<&Expr>,
    direction: &Expr,
    through: Option<i32>,
) -> Option<Vec<Expr>> {
    let (mut ray, z) = (subject.ray(point, direction), subject.variable());
    let first = ray.first_term(expr).ok()??.0.as_number()?.clone();
    let through = through.map_or(first.clone(), Rational::from);
    let all = ray.series(expr, (first + DEPTH_SHOWN).max(through.clone())).ok()?;
    let count = all.iter().filter(|(power, _)| *power <= through).count().max(TERMS_SHOWN);
    let term = |(power, own): (Rational, Expr)| {
        let own = if has_levels(&own) { written(&ray, &own) } else { shortest(&own, &ray.far.context).ok()? };
        Some(
            own * point.map_or_else(
                || (&z / direction).pow(-power.clone()),
                |point| ((&z - point) / direction).pow(power.clone()),
            ),
        )
    };
    let terms = all.into_iter().take(count).map(term).collect::<Option<Vec<_>>>()?;
    Some(Vec::from_iter(terms.into_iter().filter(|term| !term.is(0)))).filter(|terms| !terms.is_empty())
}

fn dominant_term(subject: &Subject, expr: &Expr, point: Option<&Expr>, direction: &Expr) -> Option<Expr> {
    let mut ray = subject.ray(point, direction);
    let first = ray.dominant(expr).ok()??;
    let term = written(&ray, &(first.constant * first.size));
    let from_series = first_terms(subject, expr, point, direction, None).map(|mut terms| terms.swap_remove(0));
    Some(from_series.filter(|own| own.size() <= term.size()).unwrap_or(term)).filter(|term| !has_phases(term))
}

fn place(point: Option<&Expr>, direction: &Expr) -> End {
    point.cloned().map_or(if direction.is(-1) { End::MinusInfinity } else { End::Infinity }, End::At)
}

/// None if the expression is its own dominant term.
pub fn dominant_step(subject: &Subject, expr: &Expr, point: Option<&Expr>, direction: &Expr) -> Option<Remark> {
    let term = dominant_term(subject, expr, point, direction).filter(|term| term != expr)?;
    Some(Technique::Dominant.of(&[&subject.name, &place(point, direction), expr, &term]))
}

/// The limit of one factor, or that it is a wave which stays bounded.
fn factor_step(subject: &Subject, factor: &Expr, point: Option<&Expr>, direction: &Expr) -> Option<Remark> {
    let found = along(&subject.with(factor.clone()), point, direction).ok();
    if let Some(limit) = found.and_then(|found| Operand::limit(&found.outcome)) {
        return Some(Technique::Tends.of(&[&subject.name, &place(point, direction), factor, &limit]));
    }
    let is_wave = matches!(factor.function(), Some(Function::Sin | Function::Cos));
    (is_wave && subject.ray(point, direction).dominant(factor).ok()??.trend.is_eq())
        .then(|| Technique::Bounded.of(&[factor]))
}

/// The series of the functions in an expression, and the dominant terms above and below its line.
fn note_parts(subject: &Subject, expr: &Expr, point: Option<&Expr>, direction: &Expr, remarks: &mut Vec<Remark>) {
    let end = place(point, direction);
    let exponent = match expr.kind() {
        Kind::Power(base, power) if subject.varies(power) => Some(power * log(base)),
        _ => expr.argument_of(Function::Exp).cloned(),
    };
    if let Some(exponent) = exponent {
        remarks.extend(expr.function().is_none().then(|| Technique::AsExponential.of(&[expr, &exp(&exponent)])));
        note_parts(subject, &exponent, point, direction, remarks);
        let limit = along(&subject.with(exponent.clone()), point, direction)
            .ok()
            .and_then(|found| Operand::limit(&found.outcome));
        return remarks.extend(limit.map(|limit| Technique::Tends.of(&[&subject.name, &end, &exponent, &limit])));
    }
    let mut shown = Vec::new();
    for part in expr
        .subexpressions()
        .into_iter()
        .filter(|part| subject.varies(part) && (part.function().is_some() || part.is_root()))
    {
        if let Some(terms) = first_terms(subject, &part, point, direction, None).filter(|terms| terms.len() > 1) {
            remarks.push(Technique::KnownSeries.of(&[&subject.name, &end, &part, &Operand::Series(terms)]));
            shown.push(part);
        }
    }
    if shown.is_empty()
        && expr.factors().iter().filter(|factor| subject.varies(factor)).count() > 1
        && !is_rational(expr, &subject.name)
    {
        remarks.extend(
            expr.factors()
                .iter()
                .filter(|factor| subject.varies(factor))
                .filter_map(|factor| factor_step(subject, factor, point, direction)),
        );
        remarks.push(Technique::Growth.of(&[]));
    }
    let (below, above) =
        expr.split_factors(|factor| subject.varies(factor) && factor.split_exponent().1.has_minus_sign());
    if !below.is(1) && subject.varies(&above) {
        let sides = [above, below.recip()].into_iter().filter(|side| !shown.contains(side));
        remarks.extend(sides.filter_map(|side| dominant_step(subject, &side, point, direction)));
    }
    remarks.extend(
        dominant_step(subject, expr, point, direction)
            .filter(|_| dominant_term(subject, expr, point, direction).is_some_and(|term| subject.varies(&term))),
    );
}

pub fn note_limit(
    subject: &Subject,
    point: Option<&Expr>,
    direction: Option<&Expr>,
    outcome: &Outcome,
    remarks: &mut Vec<Remark>,
) -> Attempt<()> {
    let (Subject { expr, name, .. }, outer) = (subject, subject.context.without(&subject.name));
    let Some(limit) = Operand::limit(outcome) else {
        let disagrees = matches!(outcome, Outcome::Nonexistent(Nonexistence::Directions | Nonexistence::Oscillation));
        remarks.extend(disagrees.then(|| Technique::Disagreement.of(&[])));
        return Ok(());
    };
    if let (Some(point), Some(value)) = (point, outcome.value())
        && outer.proves(&subject.domain.and(&expr.domain()).at(name, point))?
        && outer.proves(&expr.at(name, point).equals(value))?
    {
        remarks.push(Technique::Continuous.of(&[name, point, &limit]));
        return Ok(());
    }
    let is_real = subject.is_assumed(Property::Real)?;
    let is_from_left = point.map_or(Ok(false), |point| subject.context.proves(&subject.variable().at_most(point)))?;
    let way = direction.cloned().unwrap_or_else(|| int(if is_from_left { -1 } else { 1 }));
    let is_one_sided = point.is_some() && (direction.is_some() || is_real || !is_meromorphic(expr, name));
    if is_one_sided || !(way.is(1) || way.is(-1)) {
        remarks.push(Technique::Ray.of(&[name, &point, &way]));
    }
    if point.is_none() && subject.is_assumed(Property::Integer)? {
        remarks.push(Technique::Parities.of(&[]));
    }
    note_parts(subject, expr, point, &way, remarks);
    remarks.push(Technique::Tends.of(&[name, &place(point, &way), expr, &limit]));
    if is_one_sided && direction.is_none() {
        remarks.push(if is_real { Technique::BothSides } else { Technique::AllSides }.of(&[]));
    }
    Ok(())
}

/// The growth of an integrand at a place where its integral diverges, from each side that lies between the bounds.
pub fn note_divergence(subject: &Subject, bounds: [&End; 2], end: &End, remarks: &mut Vec<Remark>) -> Attempt<()> {
    for (inward, far, side) in [(-1, End::MinusInfinity, Side::Below), (1, End::Infinity, Side::Above)] {
        let is_beyond = |bound: &&End| match (bound.point(), end.point()) {
            (Some(bound), Some(point)) => subject.context.proves(&((bound - point) * inward).above(0)) == Ok(true),
            _ => *end != far && (**bound == far || end.point().is_none()),
        };
        let (start, direction) = end.ray(inward);
        let term = bounds.iter().any(is_beyond).then(|| dominant_term(subject, &subject.expr, start, &direction));
        remarks.extend(term.flatten().map(|term| match start {
            Some(_) => Technique::Beside.of(&[&subject.name, end, &Operand::Side(side), &term]),
            None => Technique::FarOut.of(&[&subject.name, end, &term]),
        }));
    }
    let p = Expr::variable("#power");
    remarks.push(Technique::Comparison.of(&[&subject.variable().pow(-&p), &p.below(1), &p.above(1)]));
    Ok(())
}

/// The Laurent series as far as the term that gives a residue.
pub fn note_residue(subject: &Subject, point: Option<&Expr>, residue: &Expr, remarks: &mut Vec<Remark>) {
    let (z, through) = (subject.variable(), if point.is_some() { -1 } else { 1 });
    if let Some(terms) = first_terms(subject, &subject.expr, point, &int(1), Some(through)) {
        remarks.push(Technique::KnownSeries.of(&[&subject.name, &point, &subject.expr, &Operand::Series(terms)]));
        remarks.push(match point {
            Some(point) => Technique::Coefficient.of(&[&(z - point).recip(), residue]),
            None => Technique::CoefficientAtInfinity.of(&[&z.recip(), residue]),
        });
    }
}

pub fn principal_part_step(subject: &Subject, pole: &Expr) -> Option<Remark> {
    let terms = first_terms(subject, &subject.expr, Some(pole), &int(1), Some(0))?;
    Some(Technique::PrincipalPart.of(&[&subject.name, &shortened(pole), &Operand::Series(terms)]))
}

pub fn residue_step(expr: &Expr, point: Option<&Expr>, residue: &Expr, weight: &Expr) -> Remark {
    let technique = if weight.is(1) { Technique::Residue } else { Technique::WeightedResidue };
    technique.of(&[expr, &point, &shortened(residue), weight])
}

/// Why a zero has its order, or a singular point its kind and its residue.
pub fn note_point(subject: &Subject, family: &PointFamily, remarks: &mut Vec<Remark>) {
    let context = subject.context.without(&subject.name).with_integers(&family.indices).given(&family.when);
    let (local, point) = (subject.under(&context), family.value());
    let series = || first_terms(&local, &local.expr, point, &int(1), family.residue.as_ref().map(|_| -1));
    let is_branching = |term: &Expr| term.contains(|part| local.varies(part) && (part.is_root() || part.is_branch()));
    let (technique, terms, order) = match (family.kind, family.order) {
        (None, None) => return,
        (None, Some(order)) => (Technique::Zero, series(), order),
        (Some(Singularity::Removable), _) => (Technique::Removable, series(), 0),
        (Some(Singularity::Pole(order)), _) => (Technique::Pole, series(), order),
        (Some(Singularity::Essential), _) => (Technique::Essential, Some(Vec::new()), 0),
        (Some(Singularity::Cluster), _) => (Technique::Cluster, Some(Vec::new()), 0),
        (Some(Singularity::Branch(_)), _) => match series().filter(|terms| terms.iter().any(is_branching)) {
            None => (Technique::Branch, Some(Vec::new()), 0),
            terms => (Technique::Branching, terms, 0),
        },
    };
    let Some(mut terms) = terms else { return };
    if family.residue.is_none() {
        terms.truncate(
            terms
                .iter()
                .position(|term| technique != Technique::Branching || is_branching(term))
                .map_or(0, |last| last + 1),
        );
    }
    let place = point.map_or(Operand::Infinite(Tendency::Plus), Quotable::operand);
    let kind = technique.of(&[
        &subject.name,
        &place,
        &Operand::Proviso(family.when.clone()),
        &Operand::Series(terms),
        &int(order.into()),
    ]);
    let residue = point
        .zip(family.residue.as_ref())
        .map(|(point, residue)| Technique::Coefficient.of(&[&(subject.variable() - point).recip(), residue]));
    // The indices get their letters again when the steps are shown.
    let unnamed = Vec::from_iter(
        family.indices.iter().zip(0..).map(|(index, place)| (index.clone(), Expr::variable(format!("#index{place}")))),
    );
    remarks.extend([kind].into_iter().chain(residue).map(|step| step.substitute(&unnamed)));
}
