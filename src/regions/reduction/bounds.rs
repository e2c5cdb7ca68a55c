//! Planar lemmas: bounds on the parts of an inverse function, each proved in the plane of its own argument.

use super::principal::Principal;
use super::subterm::{Prover, StandIn, position};
use crate::base::Stop;
use crate::expr::{Condition, Expr, Function, Property, Relation, im, int, pi, ratio};
use crate::regions::context::Context;
use std::cmp::Ordering;

/// In twelfths of a half turn, the angles at which the inverse functions have the simplest arguments.
const ANGLES: [i64; 13] = [-12, -6, -4, -3, -2, 0, 2, 3, 4, 6, 8, 9, 12];

/// The bounds that a context puts on the parts of g(`argument`), said of `name`. If it says nothing of the
/// argument they are those of the range, and are sought only if `is_needed`.
pub fn bounds(
    context: &Context,
    principal: Principal,
    argument: &Expr,
    name: &Expr,
    is_needed: bool,
) -> Result<Condition, Stop> {
    let (assumptions, argument) = plane(context, argument)?;
    if assumptions == Condition::TRUE && !is_needed {
        return Ok(Condition::TRUE);
    }
    let call = principal.at(&argument);
    let prover = Prover::new(Context::new(assumptions, &context.budget).with_domain(call.domain()), &call)?;

    let is_real = prover.proves(&im(&call), Relation::Equal, &int(0))?;
    let mut found = vec![if is_real { name.has(Property::Real) } else { Condition::TRUE }];
    for part in [Function::Re, Function::Im].into_iter().take(if is_real { 1 } else { 2 }) {
        let is_angle = principal.angular_part() == Some(part);
        let mut ends = if is_angle { ANGLES.map(|twelfths| pi() * ratio(twelfths, 12)).to_vec() } else { vec![int(0)] };
        for side in [Ordering::Greater, Ordering::Less] {
            found.push(prover.bound(&part.of(&call), &part.of(name), side, &ends)?);
            ends.reverse();
        }
    }
    Ok(Condition::all(found))
}

/// An argument in one variable, and assumptions on that alone which the context implies.
fn plane(context: &Context, argument: &Expr) -> Result<(Condition, Expr), Stop> {
    let names = argument.variables();
    let Some(name) = names.first().filter(|_| names.len() == 1) else {
        let stand_in = StandIn::new(argument);
        let is_own = |part: &Condition| part.variables().iter().all(|name| *name == stand_in.name);
        return Ok((stand_in.assumptions(&context.with_domain(Condition::TRUE))?.keeping(is_own), stand_in.variable()));
    };
    let (all, variable) = (context.on(name), Expr::variable(name.clone()));
    let own = all.keeping(|part| part.variables() == names);
    let implied = if own == all {
        Condition::TRUE
    } else {
        position(&context.with_domain(Condition::TRUE), &variable, &variable)?
    };
    Ok((own.and(&implied), argument.clone()))
}
