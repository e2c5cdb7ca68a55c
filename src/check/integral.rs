//! Integrals. A short rule in floats finds a suspect, and a certified quadrature confirms it.

use super::approach::jumps_on_axis;
use super::search::{is_confirmed, is_modest, is_on, suspects};
use crate::base::{Effort, Stop};
use crate::branches::{Arc, Path, parameter};
use crate::calculus;
use crate::expr::{Condition, Expr, Name, Property, i, int, ratio, two_pi_i};
use crate::numeric::fast::{Program, Values};
use crate::numeric::{Evaluator, Leg, Quadrature};
use crate::outcome::End;
use crate::regions::{Assignment, Context};
use num_complex::Complex64;
use rug::Rational;
use std::collections::BTreeSet;

/// The double exponential rule takes this many steps to each side, of this length. It is trusted if every other step
/// gives the same.
const STEPS: i32 = 56;
const STEP: f64 = 1.0 / 16.0;
const TOLERANCE: f64 = 1e-5;
/// The rule is no better than this across a corner or a step.
const ROUGH_TOLERANCE: f64 = 0.05;
/// Told to expect a value of 2^this, the certified quadrature stops at about seven digits.
const COARSE_SCALE: i64 = 56;
/// The radii of the circles around a point, as powers of a half: for floats, and for balls.
const RADII: [u32; 2] = [5, 20];
/// In sevenths, radii of which one is likely to lie in a ring.
const RING_RADII: [i64; 4] = [3, 10, 17, 40];

/// Takahashi and Mori's rule (1974): an estimate, and by how much every other step would change it.
fn estimate((expr, ends): &Leg, name: &Name) -> (Complex64, f64) {
    let (mut program, mut values) = (Program::new(std::slice::from_ref(name)), Values::default());
    let (slot, ends) = (program.add(expr), ends.each_ref().map(|end| end.as_ref().map(Program::constant)));
    let mut sums = [Complex64::ZERO; 2];
    for step in -STEPS..=STEPS {
        let t = f64::from(step) * STEP;
        let (u, speed) = (t.sinh() * std::f64::consts::FRAC_PI_2, t.cosh() * std::f64::consts::FRAC_PI_2);
        let (place, weight): (Complex64, Complex64) = match ends {
            [Some(low), Some(high)] => {
                (low + (high - low) / (1.0 + (-2.0 * u).exp()), (high - low) / (2.0 * u.cosh().powi(2)))
            }
            [Some(low), None] => (low + u.exp(), u.exp().into()),
            [None, Some(high)] => (high - u.exp(), u.exp().into()),
            [None, None] => (u.sinh().into(), u.cosh().into()),
        };
        program.run(&[place], 0.0, &mut values);
        let term = values.get(slot) * weight * speed * STEP;
        sums[usize::from(step % 2 == 0)] += if term.is_finite() { term } else { Complex64::ZERO };
    }
    (sums[0] + sums[1], (sums[0] - sums[1]).norm())
}

/// A few values of the parameters.
pub fn settings(exprs: &[&Expr], name: &Name, context: &Context) -> Vec<Assignment> {
    let given = context.condition().keeping(|part| !part.variables().contains(name));
    let names =
        given.variables().into_iter().chain(Expr::variables_of(exprs.iter().copied())).filter(|own| own != name);
    if is_on() {
        suspects(&given, &Vec::from_iter(BTreeSet::from_iter(names)))
            .into_iter()
            .filter(|point| is_confirmed(&given.substitute(point), &context.budget))
            .collect()
    } else {
        Vec::new()
    }
}

/// Floats try the first list of legs, and balls the second. With no value, the claim is that the integral diverges.
fn refutes([rough, fine]: [&[Leg]; 2], name: &Name, value: Option<&Expr>, context: &Context) -> bool {
    let exprs = Vec::from_iter(fine.iter().flat_map(|(expr, ends)| ends.iter().flatten().chain([expr])).chain(value));
    settings(&exprs, name, context).iter().any(|point| {
        let put = |(expr, ends): &Leg| {
            (expr.substitute(point), ends.each_ref().map(|end| end.as_ref().map(|end| end.substitute(point))))
        };
        let (value, budget) = (value.map(|value| value.substitute(point)), context.budget.share(Effort::Question));
        let estimates = rough.iter().map(|leg| estimate(&put(leg), name));
        let (estimate, error) = estimates.fold((Complex64::ZERO, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
        let (scale, is_bounded) =
            (1.0 + estimate.norm(), rough.iter().all(|(_, ends)| ends.iter().all(Option::is_some)));
        let is_trusted = error < scale * if is_bounded && value.is_some() { ROUGH_TOLERANCE } else { TOLERANCE };
        let is_far = |claimed: Complex64| (estimate - claimed).norm() > 10.0 * (error + TOLERANCE * scale);
        let confirm = || {
            let whole = Quadrature {
                name,
                slope: &|expr| calculus::derivative(expr, name, false),
                is_nil: &|_| false,
                budget: &budget,
            }
            .ball(&Vec::from_iter(fine.iter().map(put)), COARSE_SCALE)?;
            let Some(value) = &value else { return Ok(whole.is_finite()) };
            Ok::<_, Stop>(
                !(&whole - &Evaluator::for_constants(&budget).ball(value, whole.precision())?).contains_zero(),
            )
        };
        is_trusted && value.as_ref().map(Program::constant).is_none_or(is_far) && confirm() == Ok(true)
    })
}

/// The claim that an integral along the real axis has a value, or none. A principal value that floats can find is an
/// integral.
pub fn integral(expr: &Expr, name: &Name, [from, to]: [&End; 2], value: Option<&Expr>, context: &Context) -> bool {
    let legs = [(expr.clone(), [from, to].map(|end| end.point().cloned()))];
    *from != End::Infinity && *to != End::MinusInfinity && refutes([&legs; 2], name, value, context)
}

fn along(expr: &Expr, name: &Name, path: &Path) -> Vec<Leg> {
    let piece = |arc: Arc| {
        let speed = match path {
            Path::Circle { centre, .. } | Path::Arc { centre, .. } => i() * (&arc.place - centre),
            Path::Line(_) => arc.place.at(&parameter(), &int(1)) - arc.place.at(&parameter(), &int(0)),
        };
        (expr.at(name, &arc.place) * speed, [Some(arc.from), Some(arc.to)])
    };
    path.arcs().into_iter().map(piece).collect()
}

pub fn contour(expr: &Expr, name: &Name, path: &Path, value: &Expr, context: &Context) -> bool {
    refutes(
        [&along(expr, name, path); 2],
        &parameter(),
        Some(value),
        &context.without(name).with_domain(Condition::TRUE),
    )
}

/// The claim that a function has a residue at a point, or at infinity.
pub fn residue(expr: &Expr, name: &Name, point: Option<&Expr>, value: &Expr, context: &Context) -> bool {
    let side = if point.is_some() { 1 } else { -1 };
    let circle = |bits: u32| Path::Circle {
        centre: point.cloned().unwrap_or_else(|| int(0)),
        radius: ratio(1, 1 << bits).pow(side),
    };
    let [rough, fine] = RADII.map(|bits| along(expr, name, &circle(bits)));
    is_modest(expr)
        && refutes(
            [&rough, &fine],
            &parameter(),
            Some(&(two_pi_i() * side * value)),
            &context.without(name).with_domain(Condition::TRUE),
        )
}

/// The claim that a function has the integrand as its slope where it is `valid`, and on the real axis no jump there.
pub fn antiderivative(expr: &Expr, name: &Name, found: &Expr, valid: &Condition, context: &Context) -> bool {
    // The points are moved off the grid, on which the integrand may have steps.
    let (x, given) = (Expr::variable(name.clone()), context.condition().and(valid));
    let moved = &x + ratio(1, 97);
    let beside = Context::new(given.at(name, &moved), &context.budget);
    let is_whole_axis =
        given.conjuncts().iter().all(|part| !part.variables().contains(name) || *part == x.has(Property::Real));
    let grows_otherwise = |[from, to]: [Expr; 2]| {
        let growth = found.at(name, &to) - found.at(name, &from);
        integral(expr, name, [&End::At(from), &End::At(to)], Some(&growth), &context.given(valid))
    };
    let is_real = given.conjuncts().contains(&x.has(Property::Real));
    super::derivative(&found.at(name, &moved), name, 1, &expr.at(name, &moved), &beside)
        || (is_real && jumps_on_axis(found, name, &Context::new(given.clone(), &context.budget)))
        || (is_whole_axis && is_real && grows_otherwise([ratio(-5, 7), ratio(24, 7)]))
}

/// The claim that some terms are those of the Laurent series in the ring that is assumed, for the exponents between
/// -`order` and `order`. What is left then has the integral 0 against the powers that pick those out.
pub fn laurent(expr: &Expr, name: &Name, centre: &Expr, terms: &Expr, order: &Rational, context: &Context) -> bool {
    let (offset, ring) = (Expr::variable(name.clone()) - centre, context.on(name));
    let weight = Expr::sum(
        (-1..=1_i64).filter(|power| *order > power.abs()).map(|power| offset.pow(-power - 1) * ratio(3 + power, 7)),
    );
    let is_inside = |radius: &Expr| is_confirmed(&ring.at(name, &(centre + radius)), &context.budget);
    let on_circle = |radius| {
        contour(&((expr - terms) * weight), name, &Path::Circle { centre: centre.clone(), radius }, &int(0), context)
    };
    is_on()
        && ring != Condition::TRUE
        && RING_RADII.map(|sevenths| ratio(sevenths, 7)).into_iter().find(is_inside).is_some_and(on_circle)
}
