//! Answers that say something of each point: values, cases, regions and solutions.

use super::roots::has_zero_where;
use super::search::finds;
use crate::calculus::line;
use crate::expr::{Condition, Expr, Name, Property, Relation, i, int};
use crate::outcome::{Place, PointFamily, Points, Singularity};
use crate::regions::Context;

fn differs(left: &Condition, right: &Condition) -> Condition {
    Condition::any([left.and(&!right.clone()), right.and(&!left.clone())])
}

/// That a formula has no value, or another one than an expression.
fn fails(formula: &Expr, expr: &Expr) -> Condition {
    if formula == expr { Condition::FALSE } else { Condition::any([!formula.domain(), formula.differs_from(expr)]) }
}

/// The claim that an expression has a value just where it is `defined`, and then has each of some values under its condition.
/// Some condition must hold at each point.
pub fn values(expr: &Expr, claims: &[(&Expr, &Condition)], defined: &Condition, context: &Context) -> bool {
    let uncovered = if claims.is_empty() {
        Condition::FALSE
    } else {
        !Condition::any(claims.iter().map(|(_, when)| (*when).clone()))
    };
    let falsity = Condition::any(claims.iter().map(|(value, when)| when.and(&fails(value, expr))).chain([uncovered]));
    finds(context, &falsity) || equivalence(defined, &context.domain, &context.with_domain(Condition::TRUE))
}

/// The claim that two conditions agree.
pub fn equivalence(left: &Condition, right: &Condition, context: &Context) -> bool {
    left != right && finds(context, &differs(left, right))
}

/// The claim that each value of an expression meets a condition on `target`.
pub fn image(expr: &Expr, target: &Name, holds: &Condition, context: &Context) -> bool {
    finds(context, &!holds.at(target, expr))
}

/// What is assumed of the parameters, for the members of one family.
fn of_members(family: &PointFamily, unknowns: &[Name], context: &Context) -> Context {
    let is_outer = |part: &Condition| unknowns.iter().all(|name| !part.variables().contains(name));
    let outer = Context::new(context.assumptions.keeping(is_outer), &context.budget)
        .with_domain(context.domain.keeping(is_outer));
    outer.with_integers(&family.indices).given(&family.when)
}

/// That a point is in none of the families. This is never said beside one whose members are not evenly spaced.
fn is_unlisted(point: &[Expr], points: &Points) -> Condition {
    let is_other = |family: &PointFamily| match (&family.indices[..], family.value(), point) {
        ([], ..) => {
            let apart = point.iter().zip(family.at.coordinates()).map(|(own, value)| own.differs_from(value));
            Condition::any(apart.chain([!family.when.clone()]))
        }
        ([index], Some(value), [own]) => line(value, index).map_or(Condition::FALSE, |[start, step]| {
            let count = (own - start) / &step;
            step.differs_from(0).and(&!count.has(Property::Integer).and(&family.when.at(index, &count)))
        }),
        _ => Condition::FALSE,
    };
    Condition::all(points.families.iter().filter(|family| family.at != Place::Infinity).map(is_other))
}

/// The claim that a complete list has the values on the principal branches, and on those next to them.
pub fn branches(expr: &Expr, indices: &[Name], points: &Points, context: &Context) -> bool {
    let is_missing = |stepped: Option<&Name>| {
        let value = expr.substitute(&Vec::from_iter(
            indices.iter().map(|name| (name.clone(), int(i64::from(stepped == Some(name))))),
        ));
        finds(context, &value.domain().and(&is_unlisted(&[value], points)))
    };
    points.is_complete() && indices.iter().map(Some).chain([None]).any(is_missing)
}

/// The claim that a complete list has each point at which a function has no value, although it has one close by.
pub fn singularities(name: &Name, points: &Points, context: &Context) -> bool {
    let (z, domain) = (Expr::variable(name.clone()), &context.domain);
    let is_gap = domain.at(name, &(&z + (1 + 2 * i()) / 97)).and(&!domain.clone());
    let unlisted = is_unlisted(&[z], points);
    let is_missed = |need: &Condition| matches!(need, Condition::Compare(left, Relation::Unequal, right) if has_zero_where(&(left - right), name, &context.assumptions.and(&unlisted), context));
    points.is_complete() && (finds(&context.with_domain(is_gap), &unlisted) || domain.conjuncts().iter().any(is_missed))
}

/// The claim that a formula has a value at each point.
pub fn existence(value: &Expr, context: &Context) -> bool {
    finds(context, &!value.domain())
}

/// The claim that each point listed solves the equations, and that a complete list has no other.
pub fn solutions(equations: &[Expr], unknowns: &[Name], points: &Points, context: &Context) -> bool {
    let is_false = |family: &PointFamily| {
        let point = Vec::from_iter(unknowns.iter().cloned().zip(family.at.coordinates().iter().cloned()));
        let missed = equations.iter().map(|equation| equation.differs_from(0)).chain([!context.condition()]);
        finds(&of_members(family, unknowns, context), &Condition::any(missed).substitute(&point))
    };
    let point = Vec::from_iter(unknowns.iter().cloned().map(Expr::variable));
    let unlisted = is_unlisted(&point, points);
    let is_missing = || {
        finds(context, &Condition::all(equations.iter().map(|equation| equation.equals(0))).and(&unlisted))
            || matches!((equations, unknowns), ([function], [name]) if has_zero_where(function, name, &context.condition().and(&unlisted), context))
    };
    points.families.iter().any(is_false) || (points.is_complete() && is_missing())
}

/// The claims on the orders and the residues of some points.
pub fn points(expr: &Expr, name: &Name, points: &Points, context: &Context) -> bool {
    points.families.iter().any(|family| {
        let (own, Some(point)) = (of_members(family, std::slice::from_ref(name), context), family.value()) else {
            return false;
        };
        let power = match family.kind {
            Some(Singularity::Pole(order)) => Some(-i64::from(order)),
            _ => family.order.map(i64::from),
        };
        power.is_some_and(|power| super::approach::order(expr, name, point, power, &own))
            || family.residue.as_ref().is_some_and(|value| super::residue(expr, name, Some(point), value, &own))
    })
}
