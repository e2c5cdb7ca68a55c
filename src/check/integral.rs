//! Integrals and sums. A short rule in floats finds a suspect, and a certified quadrature confirms it.

use super::search::{finds, is_confirmed, is_modest, is_on, suspects};
use crate::base::{Effort, Stop};
use crate::branches::{Arc, Path, parameter};
use crate::expr::{Condition, Expr, Name, Property, abs, i, int, ratio, two_pi_i};
use crate::numeric::fast::{Program, Values};
use crate::numeric::{Evaluator, Leg, Quadrature};
use crate::outcome::End;
use crate::regions::{Assignment, Context};
use num_complex::Complex64;
use rug::Integer;
use std::collections::BTreeSet;

/// The double exponential rule takes this many steps to each side, of this length. It is trusted if every other step
/// gives the same.
const STEPS: i32 = 56;
const STEP: f64 = 1.0 / 16.0;
const TOLERANCE: f64 = 1e-5;
/// The radii of the circles around a point, as powers of a half: for floats, and for balls.
const RADII: [u32; 2] = [5, 20];
/// A sum is written out to this many terms. One that goes on is trusted if the later half of them adds next to nothing.
const MOST_TERMS: i64 = 80;

/// Takahashi and Mori's rule (1974). None unless it has converged.
fn estimate((expr, ends): &Leg, name: &Name) -> Option<Complex64> {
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
    ((sums[0] - sums[1]).norm() < TOLERANCE * (1.0 + sums[0].norm())).then(|| sums[0] + sums[1])
}

/// A few values of the parameters.
fn settings(exprs: &[&Expr], name: &Name, context: &Context) -> Vec<Assignment> {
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

/// Floats try the first list of pieces, and balls the second.
fn refutes([rough, fine]: [&[Leg]; 2], name: &Name, value: &Expr, context: &Context) -> bool {
    let exprs = Vec::from_iter(fine.iter().flat_map(|(expr, ends)| ends.iter().flatten().chain([expr])).chain([value]));
    settings(&exprs, name, context).iter().any(|point| {
        let put = |(expr, ends): &Leg| {
            (expr.substitute(point), ends.each_ref().map(|end| end.as_ref().map(|end| end.substitute(point))))
        };
        let (value, budget) = (value.substitute(point), context.budget.share(Effort::Polish));
        let (estimate, claimed) = (
            rough.iter().map(|piece| estimate(&put(piece), name)).sum::<Option<Complex64>>(),
            Program::constant(&value),
        );
        let confirm = || {
            let whole = Quadrature { name, slope: &|_| None, is_nil: &|_| false, budget: &budget }
                .ball(&Vec::from_iter(fine.iter().map(put)), 0)?;
            Ok::<_, Stop>(
                !(&whole - &Evaluator::for_constants(&budget).ball(&value, whole.precision())?).contains_zero(),
            )
        };
        estimate.is_some_and(|estimate| (estimate - claimed).norm() > 10.0 * TOLERANCE * (1.0 + claimed.norm()))
            && confirm() == Ok(true)
    })
}

/// The claim that an integral along the real axis has a value. A principal value that floats can find is an integral.
pub fn integral(expr: &Expr, name: &Name, [from, to]: [&End; 2], value: &Expr, context: &Context) -> bool {
    let pieces = [(expr.clone(), [from, to].map(|end| end.point().cloned()))];
    *from != End::Infinity && *to != End::MinusInfinity && refutes([&pieces; 2], name, value, context)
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
    refutes([&along(expr, name, path); 2], &parameter(), value, &context.without(name).with_domain(Condition::TRUE))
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
            &(two_pi_i() * side * value),
            &context.without(name).with_domain(Condition::TRUE),
        )
}

/// The claim that a function has the integrand as its slope where it is `valid`, and no jump if that is the whole axis.
pub fn antiderivative(expr: &Expr, name: &Name, found: &Expr, valid: &Condition, context: &Context) -> bool {
    // The points are moved off the grid, on which the integrand may have steps.
    let (x, given) = (Expr::variable(name.clone()), context.condition().and(valid));
    let moved = &x + ratio(1, 97);
    let beside = Context::new(given.at(name, &moved), &context.budget);
    let is_whole_axis =
        given.conjuncts().iter().all(|part| !part.variables().contains(name) || *part == x.has(Property::Real));
    let grows_otherwise = |[from, to]: [Expr; 2]| {
        let growth = found.at(name, &to) - found.at(name, &from);
        integral(expr, name, [&End::At(from), &End::At(to)], &growth, &context.given(valid))
    };
    super::derivative(&found.at(name, &moved), name, 1, &expr.at(name, &moved), &beside)
        || (is_whole_axis
            && given.conjuncts().contains(&x.has(Property::Real))
            && grows_otherwise([ratio(-5, 7), ratio(24, 7)]))
}

/// The claim that a sum from a start has a value.
pub fn sum(expr: &Expr, name: &Name, [from, to]: [&End; 2], value: &Expr, context: &Context) -> bool {
    let End::At(start) = from else { return false };
    settings(&Vec::from_iter([expr, start, value].into_iter().chain(to.point())), name, context).iter().any(|point| {
        let (term, start, value) = (expr.substitute(point), start.substitute(point), value.substitute(point));
        let first = |count: i64| Expr::sum((0..count).map(|step| term.at(name, &(&start + step))));
        let falsity = match to.point() {
            Some(end) => (end.substitute(point) - &start + 1)
                .as_integer()
                .and_then(Integer::to_i64)
                .filter(|count| *count <= MOST_TERMS)
                .map(|count| first(count).differs_from(value)),
            None => is_modest(expr).then(|| {
                abs(first(MOST_TERMS) - first(MOST_TERMS / 2)).below(abs(first(MOST_TERMS) - value) / (1 << 20))
            }),
        };
        falsity.is_some_and(|falsity| finds(&Context::new(Condition::TRUE, &context.budget), &falsity))
    })
}
