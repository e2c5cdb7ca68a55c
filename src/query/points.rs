//! The questions whose answer is a list of points.

use super::working::{all_branches, with_local_behaviour};
use crate::base::Stop;
use crate::calculus::Subject;
use crate::expr::{Condition, Expr, Name};
use crate::outcome::{Attempt, Inclusion, Obstacle, Points, Sought};
use crate::regions::Context;
use crate::{calculus, check, present};

pub fn points(expr: &Expr, variable: &Name, sought: Sought, context: &Context) -> Result<Points, Stop> {
    let subject = Subject::new(expr, variable, context);
    let (found, left_over) = match sought {
        Sought::Solutions | Sought::Values => (subject.zeros(), expr.equals(0)),
        Sought::Zeros => (subject.zeros_with_orders(), expr.equals(0)),
        Sought::Singularities => (subject.singularities(), Condition::TRUE),
        Sought::Residues => (calculus::residues(&subject), Condition::TRUE),
    };
    let (unknowns, are_roots) =
        (std::slice::from_ref(variable), !matches!(sought, Sought::Singularities | Sought::Residues));
    let points = finished(found, left_over, &[expr], unknowns, context)?;
    let is_refuted = (are_roots && check::solutions(std::slice::from_ref(expr), unknowns, &points, context))
        || (sought == Sought::Singularities && check::singularities(variable, &points, context))
        || check::points(expr, variable, &points, context);
    Ok(if is_refuted { withdrawn() } else { with_local_behaviour(points, &subject) })
}

fn withdrawn() -> Points {
    Points { left_over: vec![Condition::TRUE], limit: Some(Stop::Refuted), ..Points::default() }
}

pub fn system(equations: &[Expr], unknowns: &[Name], context: &Context) -> Result<Points, Stop> {
    let points = finished(
        calculus::solve_system(equations, unknowns, context),
        Condition::TRUE,
        &Vec::from_iter(equations),
        unknowns,
        context,
    )?;
    Ok(if check::solutions(equations, unknowns, &points, context) { withdrawn() } else { points })
}

pub type BranchIndices = [(Name, Option<u32>)];

pub fn values(expr: &Expr, indices: &BranchIndices, context: &Context) -> Result<Points, Stop> {
    let own = context
        .with_domain(context.domain.keeping(|part| indices.iter().all(|(name, _)| !part.variables().contains(name))));
    let mut points = finished(calculus::values(expr, indices, context), Condition::TRUE, &[expr], &[], &own)?;
    context.note(&mut points.remarks, || all_branches(expr, indices));
    let names = Vec::from_iter(indices.iter().map(|(name, _)| name.clone()));
    Ok(if check::branches(expr, &names, &points, &own) { withdrawn() } else { points })
}

/// Whether the values of each of two expressions are among those of the other.
pub fn inclusions(sides: [(&Expr, &BranchIndices); 2], context: &Context) -> Result<[Inclusion; 2], Stop> {
    let context =
        &context.with_domain(context.domain.keeping(|part| !part.variables().iter().any(|name| name.starts_with('#'))));
    let one_way = |[inner, outer]: [(&Expr, &BranchIndices); 2]| {
        let found = || {
            calculus::inclusion(
                &calculus::values(inner.0, inner.1, context)?,
                &calculus::values(outer.0, outer.1, context)?,
                context,
            )
        };
        Ok(match settled(found(), context)? {
            Some(Inclusion::Refuted { point, value }) => {
                Inclusion::Refuted { point, value: present::expression(&value, context)? }
            }
            other => other.unwrap_or(Inclusion::Unknown),
        })
    };
    Ok([one_way(sides)?, one_way([sides[1], sides[0]])?])
}

/// The zero that some digits name.
pub fn nearest_zero(expr: &Expr, variable: &Name, near: &Expr, context: &Context) -> Result<Option<Expr>, Stop> {
    Ok(settled(calculus::nearest_zero(&Subject::new(expr, variable, context), near), context)?.flatten())
}

/// The result of an attempt in a context that is not split.
pub(super) fn settled<T>(attempt: Attempt<T>, context: &Context) -> Result<Option<T>, Stop> {
    match context.optional(attempt) {
        Err(Obstacle::Stop(stop)) => Err(stop),
        found => Ok(found.ok().flatten()),
    }
}

/// A list that is not complete names the limit that was met.
fn finished(
    attempt: Attempt<Points>,
    left_over: Condition,
    exprs: &[&Expr],
    unknowns: &[Name],
    context: &Context,
) -> Result<Points, Stop> {
    let points = settled(attempt, context)?.unwrap_or(Points { left_over: vec![left_over], ..Points::default() });
    let limit = context.budget.limit().filter(|_| !points.is_complete());
    present::points(Points { limit, ..points }, &[&context.names(exprs), unknowns].concat(), unknowns, context)
}
