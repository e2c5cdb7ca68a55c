//! A branch with other cuts. Each linear factor under a logarithm or a root gets a ray of its own choice;
//! where rays overlap, their jumps may cancel. Failing that, the cuts are gathered at one point.

use super::cuts::cuts;
use crate::base::Effort;
use crate::expr::{Condition, Expr, Function, Kind, Name, exp, i, int, log, pi};
use crate::numeric::{Program, Values};
use crate::outcome::Attempt;
use crate::regions::Context;
use num_complex::Complex64;
use std::collections::BTreeSet;

/// The choices of rays multiply.
const MOST_CHOICES: usize = 4000;
/// Floats look for a jump at this many points of each ray.
const PROBES: i32 = 24;

/// Each argument of a logarithm or a root, as a constant and the powers of linear factors, by their zeros.
pub type Factored = Vec<(Expr, Expr, Vec<(Expr, Expr)>)>;

/// The expression in which only logarithms and powers have cuts.
pub fn in_logarithms(expr: &Expr, name: &Name) -> Expr {
    expr.replace(&|part| match part.kind() {
        Kind::Call(function, arguments) if function.is_multivalued() && part.depends_on(name) => {
            function.definition(arguments).map(|definition| in_logarithms(&definition, name))
        }
        _ => None,
    })
}

/// The formula in which the factor at each point is cut along a direction. With a hub, it is cut straight to that, and
/// on from there.
fn with_rays(
    expr: &Expr,
    z: &Expr,
    factored: &Factored,
    hub: Option<&Expr>,
    direction: &dyn Fn(&Expr) -> Expr,
) -> Expr {
    expr.replace(&|part| {
        let argument = part.argument_of(Function::Log).cloned().or(part.is_root().then(|| part.split_exponent().0))?;
        let (_, scale, factors) = factored.iter().find(|(own, ..)| *own == argument)?;
        let total = hub.map(|hub| vec![(hub.clone(), Expr::sum(factors.iter().map(|(_, count)| count.clone())))]);
        let rays = total.as_ref().unwrap_or(factors);
        let lines = rays.iter().map(|(point, count)| ((point - z).expanded_product(&direction(point).recip()), count));
        let spokes =
            hub.into_iter().flat_map(|hub| factors.iter().map(move |(point, count)| ((z - point) / (z - hub), count)));
        let (lines, constant) = (
            lines.chain(spokes),
            scale * Expr::product(rays.iter().map(|(point, count)| (-direction(point)).pow(count))),
        );
        Some(match (part.is_root(), part.split_exponent().1) {
            (true, power) => constant.pow(&power) * Expr::product(lines.map(|(line, count)| line.pow(count * &power))),
            (false, _) => log(constant) + Expr::sum(lines.map(|(line, count)| count * log(line))),
        })
    })
}

/// Whether floats find a jump on a ray, outside the allowed set. This only saves a proof that would fail.
fn seems_to_stray(formula: &Expr, name: &Name, allowed: &Condition, rays: &[[Complex64; 2]]) -> bool {
    let (mut program, mut values) = (Program::new(std::slice::from_ref(name)), Values::default());
    let (slot, test) = (program.add(formula), program.test(allowed));
    let mut at = |point: Complex64| {
        program.run(&[point], Program::TOLERANCE, &mut values);
        (values.get(slot), values.pass(&test))
    };
    // The distances are not round, so that no probe meets a branch point.
    rays.iter().flat_map(|ray| (0..PROBES).map(move |probe| (ray, 0.0137 * 1.5_f64.powi(probe)))).any(
        |([start, direction], distance)| {
            let (point, aside) = (start + direction * distance, direction * Complex64::I * 1e-7 * distance);
            let ((left, _), (right, _)) = (at(point + aside), at(point - aside));
            !at(point).1 && (left - right).norm() > 1e-4 * (left.norm() + right.norm())
        },
    )
}

/// A branch that is proved to jump only where a condition holds, if one is found.
pub fn recut(
    expr: &Expr,
    name: &Name,
    factored: &Factored,
    allowed: &Condition,
    context: &Context,
) -> Attempt<Option<Expr>> {
    let z = Expr::variable(name.clone());
    let points = Vec::from_iter(BTreeSet::from_iter(
        factored.iter().flat_map(|(.., factors)| factors.iter().map(|(point, _)| point.clone())),
    ));
    let angles = allowed.sides().into_iter().filter(|side| {
        !side.has_variables()
            && side.factors().contains(&pi())
            && allowed.sides().iter().any(|own| own.function() == Some(Function::Arg))
    });
    let mut directions =
        Vec::from_iter([int(-1), int(1), -i(), i()].into_iter().chain(angles.map(|angle| exp(i() * angle))));
    for between in points
        .iter()
        .flat_map(|a| points.iter().chain([&int(0)]).map(|b| a - b).collect::<Vec<_>>())
        .chain([1 + i(), 1 - i()])
        .flat_map(|way| [-&way, way])
    {
        let is_new = |known: &Expr| (Program::constant(&between) / Program::constant(known)).arg().abs() > 1e-9;
        if !between.is(0) && directions.iter().all(is_new) {
            directions.push(context.normal(&between)?);
        }
    }
    // Parallel rays come first, since they give the shortest formulas.
    let count = directions.len().saturating_pow(points.len() as u32).min(MOST_CHOICES);
    let digits = |number: usize| {
        Vec::from_iter(
            (0..points.len()).map(|place| number / directions.len().saturating_pow(place as u32) % directions.len()),
        )
    };
    for choice in (0..directions.len()).map(|all| vec![all; points.len()]).chain((0..count).map(digits)) {
        context.budget.spend(20 * expr.size() as u64)?;
        let direction =
            |point: &Expr| directions[choice[points.iter().position(|own| own == point).unwrap_or(0)]].clone();
        let formula = with_rays(expr, &z, factored, None, &direction);
        let rays = Vec::from_iter(
            points.iter().map(|point| [point.clone(), direction(point)].map(|own| Program::constant(&own))),
        );
        if !seems_to_stray(&formula, name, allowed, &rays) && jumps_only_within(&formula, name, allowed, context)? {
            return Ok(Some(formula));
        }
    }
    // The hub is given the principal value, and so must be on a cut.
    for hub in points.iter().chain([&int(0)]).filter(|_| points.len() > 1) {
        for direction in &directions {
            context.budget.spend(20 * expr.size() as u64)?;
            let (formula, start) =
                (with_rays(expr, &z, factored, Some(hub), &|_| direction.clone()), Program::constant(hub));
            let ways = points.iter().map(|point| point - hub).chain([direction.clone()]);
            let rays = Vec::from_iter(ways.map(|way| [start, Program::constant(&way)]));
            if !seems_to_stray(&formula, name, allowed, &rays)
                && context.proves(&allowed.at(name, hub))?
                && jumps_only_within(&formula, name, allowed, context)?
            {
                let has_value = context.proves(&expr.domain().at(name, hub))?;
                return Ok(Some(if has_value {
                    Expr::either(z.equals(hub), context.normal(&expr.at(name, hub))?, formula)
                } else {
                    formula
                }));
            }
        }
    }
    Ok(None)
}

pub fn jumps_only_within(formula: &Expr, name: &Name, allowed: &Condition, context: &Context) -> Attempt<bool> {
    let context = context.with_domain(formula.domain());
    let found = context.optional(cuts(&context.share(Effort::Question), formula, name))?;
    Ok(found.map_or(Ok(false), |found| context.given(&found.holds).proves(allowed))?)
}
