//! Answers that say what happens near a point. Two small distances stand for the way there, so that a function which
//! settles and then changes its mind could lose a right answer. One with a large number in it is therefore not tried.

use super::search::{finds_by, is_modest};
use crate::expr::{Condition, Expr, Name, abs, binomial, i, int, re};
use crate::outcome::{Expansion, Tendency};
use crate::regions::Context;
use rug::Rational;

/// Two distances as powers of a half, for floats and for balls.
const ROUGH: [u32; 2] = [12, 16];
const FINE: [u32; 2] = [30, 45];
/// A slow term may overtake another long after the fine distances.
const REMOTE: [u32; 2] = [1024, 2048];
/// Values have settled if they are this many bits nearer to one another than to what is claimed.
const ROUGH_SETTLED: u32 = 7;
const FINE_SETTLED: u32 = 20;
/// Between the two fine distances, a quotient that should be bounded may grow by this factor.
const MOST_GROWTH: i32 = 16;
/// A difference quotient of a higher order loses more bits than the balls have.
const HIGHEST_DERIVATIVE: u32 = 3;

fn small(bits: u32) -> Expr {
    (Rational::from(1) >> bits).into()
}

fn direction() -> Expr {
    Expr::variable("#direction")
}

/// A point near another, or near infinity.
fn beside(point: Option<&Expr>, direction: &Expr, distance: &Expr) -> Expr {
    point.map_or_else(|| direction / distance, |point| point + direction * distance)
}

/// That a function of a small distance settles at something other than `claimed`.
fn settles_elsewhere(at: &dyn Fn(&Expr) -> Expr, claimed: &Expr, distances: [u32; 2], bits: u32) -> Condition {
    let [far, near] = distances.map(|bits| at(&small(bits)));
    (abs(far - &near) + small(4 * bits) * (1 + abs(claimed))).below(abs(near - claimed) * small(bits))
}

fn tends_elsewhere(at: &dyn Fn(&Expr) -> Expr, claimed: &Expr, context: &Context) -> bool {
    finds_by(context, &settles_elsewhere(at, claimed, ROUGH, ROUGH_SETTLED), || {
        settles_elsewhere(at, claimed, FINE, FINE_SETTLED)
    })
}

/// The context of a way to a point: what it asks of the variable is asked on that way.
fn on_the_way(name: &Name, place: &dyn Fn(&Expr) -> Expr, context: &Context) -> Context {
    let way = FINE.map(|bits| context.condition().at(name, &place(&small(bits))));
    Context::new(Condition::all(way), &context.budget)
}

/// The claim that a function has a limit along a direction, or along each one that the context allows.
pub fn limit(
    expr: &Expr,
    name: &Name,
    point: Option<&Expr>,
    way: Option<&Expr>,
    value: &Expr,
    context: &Context,
) -> bool {
    let way = way.cloned().unwrap_or_else(direction);
    let place = |distance: &Expr| beside(point, &way, distance);
    let context = on_the_way(name, &place, context).given(&way.differs_from(0));
    is_modest(expr) && tends_elsewhere(&|distance| expr.at(name, &place(distance)), value, &context)
}

/// The claim that a function grows without bound. Values that settle away from zero speak against it, and so do those
/// that grow the other way.
pub fn growth(
    expr: &Expr,
    name: &Name,
    point: Option<&Expr>,
    way: Option<&Expr>,
    tendency: Tendency,
    context: &Context,
) -> bool {
    let sign = match tendency {
        Tendency::Plus => 1,
        Tendency::Minus => -1,
        Tendency::Complex => 0,
    };
    let falls_along = |way: &Expr| {
        let falls = |distances: [u32; 2]| {
            let [far, near] = distances.map(|bits| sign * re(expr.at(name, &beside(point, way, &small(bits)))));
            near.below(&far).and(&far.below(0))
        };
        finds_by(&on_the_way(name, &|distance| beside(point, way, distance), context), &falls(ROUGH), || falls(REMOTE))
    };
    limit(expr, name, point, way, &int(0), context) || (sign != 0 && is_modest(expr) && way.is_some_and(falls_along))
}

/// The claim that a function is the derivative of another, of some order. The quotient is to one side, so it sees a corner.
pub fn derivative(expr: &Expr, name: &Name, order: u32, value: &Expr, context: &Context) -> bool {
    let quotient = |step: &Expr| {
        let term = |k: u32| {
            int(-1).pow(i64::from(k))
                * binomial(order, k)
                * expr.at(name, &(Expr::variable(name.clone()) + step * i64::from(order - k)))
        };
        Expr::sum((0..=order).map(term)) / step.pow(i64::from(order))
    };
    let falsity = || settles_elsewhere(&quotient, value, FINE, FINE_SETTLED);
    match order {
        1 => is_modest(expr) && tends_elsewhere(&quotient, value, context),
        _ => order <= HIGHEST_DERIVATIVE && is_modest(expr) && finds_by(context, &expr.differs_from(0), falsity),
    }
}

/// The claim that a function is continuous outside a region.
pub fn jumps_outside(expr: &Expr, name: &Name, region: &Condition, context: &Context) -> bool {
    let (z, outside) = (Expr::variable(name.clone()), context.given(&!region.clone()));
    is_modest(expr)
        && [1 + i(), -1 - i()]
            .iter()
            .any(|way| tends_elsewhere(&|distance| expr.at(name, &(&z + way * distance)), expr, &outside))
}

/// The claim that a function of a real variable is continuous.
pub fn jumps_on_axis(expr: &Expr, name: &Name, context: &Context) -> bool {
    let jumps = |side: i32| {
        let place = |distance: &Expr| Expr::variable(name.clone()) + side * distance;
        tends_elsewhere(
            &|distance| expr.at(name, &place(distance)),
            expr,
            &on_the_way(name, &place, context).given(&context.condition()),
        )
    };
    is_modest(expr) && [1, -1].into_iter().any(jumps)
}

/// Whether a quotient grows on some way into a point.
fn is_unbounded(quotient: &Expr, name: &Name, point: Option<&Expr>, way: &Expr, context: &Context) -> bool {
    let place = |distance: &Expr| beside(point, way, distance);
    let [far, near] = FINE.map(|bits| abs(quotient.at(name, &place(&small(bits)))));
    let named = Condition::all(
        quotient
            .variables()
            .into_iter()
            .chain(Expr::variables_of(point))
            .filter(|own| own != name)
            .map(|own| abs(Expr::variable(own)).at_least(0)),
    );
    finds_by(&on_the_way(name, &place, context), &named.and(&way.differs_from(0)), || {
        near.above(MOST_GROWTH * (far + 1))
    })
}

/// The claim that a function is some terms and a remainder, from all sides or else along the positive axis.
pub fn series(
    expr: &Expr,
    name: &Name,
    centre: Option<&Expr>,
    found: &Expansion,
    is_on_axis: bool,
    context: &Context,
) -> bool {
    let rest = (expr / &found.factor - Expr::sum(found.terms.iter().cloned())) / &found.remainder;
    found.below.is_none()
        && is_modest(expr)
        && is_unbounded(&rest, name, centre, &if is_on_axis { int(1) } else { direction() }, context)
}

/// The claim that a function is like a power of the distance from a point.
pub fn order(expr: &Expr, name: &Name, point: &Expr, power: i64, context: &Context) -> bool {
    let (quotient, way) = (expr / (Expr::variable(name.clone()) - point).pow(power), 2 + i());
    is_modest(expr)
        && [quotient.recip(), quotient].iter().any(|own| is_unbounded(own, name, Some(point), &way, context))
}
