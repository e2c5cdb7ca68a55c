//! Integrals of the oracle's values by Gauss's rule, with bisection where the rule has not settled.

use std::cell::Cell;
use std::sync::LazyLock;

use rug::{Complex, Float};

use super::{Check, ensure};
use crate::oracle::{Failure, Number, Point, Term};

/// The bits of a node or a weight.
const PRECISION: u32 = 64;
const TOLERANCE: f64 = 1e-9;
/// Enough bisections to pin a jump to within the tolerance.
const DEEPEST: u32 = 45;
/// An integrand that oscillates without end is given up on.
const MOST_VALUES: u32 = 12_000;
/// So large a mean on a tiny panel betrays a singular point, at which the rule may settle on a false value.
const LARGEST_MEAN: f64 = 3e3;
const NODES: u32 = 12;

/// The nodes and weights of Gauss and Lobatto on [-1, 1]. Both ends are nodes, so no jump can hide beside them.
static RULE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| {
    let count = f64::from(NODES);
    let node = |place: u32| {
        let mut x = -(std::f64::consts::PI * f64::from(place) / (count - 1.0)).cos();
        for _ in 0..30 {
            let (lower, upper) = legendre(x);
            x -= (x * upper - lower) / (count * upper);
        }
        (x, 2.0 / (count * (count - 1.0) * legendre(x).1.powi(2)))
    };
    (0..NODES).map(node).collect()
});

/// Legendre's polynomials of the degrees `NODES - 2` and `NODES - 1`.
fn legendre(x: f64) -> (f64, f64) {
    let next = |(lower, upper): (f64, f64), n: f64| (upper, ((2.0 * n - 1.0) * x * upper - (n - 1.0) * lower) / n);
    (2..NODES).map(f64::from).fold((1.0, x), next)
}

type Integrand<'a> = &'a dyn Fn(f64) -> Result<Complex, Failure>;

fn panel(integrand: Integrand, from: f64, to: f64) -> Result<Complex, Failure> {
    let (middle, radius) = ((from + to) / 2.0, (to - from) / 2.0);
    RULE.iter().try_fold(Complex::new(PRECISION), |sum, &(node, weight)| {
        // The oracle may decline at a node that is all but a zero of the integrand.
        let place = middle + radius * node;
        Ok(sum + integrand(place).or_else(|_| integrand(place + 1e-8))? * (weight * radius))
    })
}

fn refined(integrand: Integrand, from: f64, to: f64, whole: &Complex, depth: u32) -> Result<Complex, Failure> {
    // Off the centre, so that the errors at evenly spaced jumps do not cancel.
    let middle = from + 0.4873 * (to - from);
    let (left, right) = (panel(integrand, from, middle)?, panel(integrand, middle, to)?);
    let sum = left.clone() + &right;
    if depth > DEEPEST / 2 && size(&sum) > LARGEST_MEAN * (to - from).abs() {
        return Err(Failure::Unreliable);
    }
    if size(&(sum.clone() - whole)) <= TOLERANCE * (1.0 + size(&sum)) {
        return Ok(sum);
    }
    if depth == DEEPEST {
        return Err(Failure::Unreliable);
    }
    Ok(refined(integrand, from, middle, &left, depth + 1)? + refined(integrand, middle, to, &right, depth + 1)?)
}

pub fn size(value: &Complex) -> f64 {
    Float::with_val(PRECISION, value.abs_ref()).to_f64()
}

/// The integral of a bounded function, which may jump. It is unreliable if a node has no value.
fn integral(integrand: Integrand, from: f64, to: f64) -> Result<Number, Failure> {
    let count = Cell::new(0);
    let integrand: Integrand =
        &|place| if count.replace(count.get() + 1) < MOST_VALUES { integrand(place) } else { Err(Failure::Unreliable) };
    let sum = panel(integrand, from, to).and_then(|whole| refined(integrand, from, to, &whole, 0));
    Number::new(sum.map_err(|_| Failure::Unreliable)?)
}

/// The integral over real `x`.
pub fn along_axis(integrand: &Term, from: f64, to: f64) -> Result<Number, Failure> {
    let origin = Point::default().with("x", "0")?;
    integral(&|x| Ok(integrand.value(&origin.moved(&Complex::with_val(PRECISION, x)))?.0), from, to)
}

/// The integral over `z`, once anticlockwise around a point.
pub fn around(integrand: &Term, centre: &Point, radius: f64) -> Result<Number, Failure> {
    let on_circle = |angle: f64| {
        let step = Complex::with_val(PRECISION, (0, angle)).exp() * radius;
        Ok(integrand.value(&centre.moved(&step))?.0 * step.mul_i(false))
    };
    integral(&on_circle, 1.0, 1.0 + std::f64::consts::TAU)
}

/// The integral over `z`, along a segment.
pub fn between(integrand: &Term, from: &str, to: &str) -> Result<Number, Failure> {
    let start = Point::default().with("z", from)?;
    let step = Term::read(&format!("{to} - z")).value(&start)?.0;
    integral(&|share| Ok(integrand.value(&start.moved(&(step.clone() * share)))?.0 * &step), 0.0, 1.0)
}

/// Whether an answer agrees with a value that is good to some digits only.
pub fn agrees(answer: &Number, estimate: &Number) -> Check {
    let is_near = answer.distance(estimate) <= 1e-6 * (1.0 + size(&estimate.0));
    ensure(is_near, &format!("the answer is {:.10}, but the oracle has {:.10}", answer.0, estimate.0))
}

#[test]
fn quadrature_copes_with_corners_jumps_and_cuts() {
    let origin = Point::default().with("z", "0").unwrap();
    let integrals = [
        (along_axis(&Term::read("abs(x - 1/3)"), 0.0, 1.0), "5/18"),
        (along_axis(&Term::read("floor(x)"), 0.0, 3.5), "9/2"),
        (along_axis(&Term::read("floor(x)"), -2.0, 2.0), "-2"),
        (around(&Term::read("log(z)"), &origin, 1.0), "-2*pi*i"),
        (between(&Term::read("1/z"), "1", "i"), "pi*i/2"),
    ];
    for (estimate, exact) in integrals {
        assert!(estimate.unwrap().distance(&Term::read(exact).value(&origin).unwrap()) < 1e-8, "{exact}");
    }
}
